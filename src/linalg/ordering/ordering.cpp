#include "linalg/ordering/ordering.hpp"

#include "linalg/ordering/dissection.hpp"
#include "linalg/ordering/staged_ordering.hpp"

namespace fdipa {

std::optional<Ordering> find_ordering(const SparseMatrix& pattern, OrderingMethod method,
                                      const Limits& limits) {
  const Graph graph = graph_of(pattern);
  TaskQueue tasks(limits);
  if (method == OrderingMethod::minimum_fill)
    return order_by_minimum_fill(graph, {}, {}, tasks.stop()).ordering;
  std::vector<Index> stage;
  OrderingAttempt attempt;
  dissect(graph, tasks, stage, [&] {
    order_by_stages(graph, stage, {}, tasks, [&](OrderingAttempt found) { attempt = std::move(found); });
  });
  ThreadPool alone(1);
  return tasks.run(alone, 1) ? std::move(attempt.ordering) : std::nullopt;
}

}  // namespace fdipa
