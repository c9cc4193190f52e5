#include "linalg/ordering/dissection.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "linalg/ordering/separator.hpp"
#include "model/sparse.hpp"

namespace fdipa {
namespace {

/// Minimum fill orders a part as well as dissection would, from this size or this share of the graph down.
constexpr Index kSmallPart = 200;
constexpr double kSmallShare = 1.0 / 128;
constexpr Index kDeepest = 24;
/// The dense vertices and the first separator go last. Minimum fill chooses among the other separators, which
/// on the graphs of linear programs fills less than their nested order (Ashcraft and Liu, 1998).
constexpr Index kOrderedLevels = 2;
/// A vertex is dense, and goes last, if its degree passes both these multiples: of the square root of the
/// graph's size, and of the mean degree.
constexpr double kDensePerRoot = 10;
constexpr double kDensePerMean = 10;

/// A connected subgraph.
struct Part {
  WeightedGraph graph;
  std::vector<Index> vertices;  ///< In the whole graph's numbering.
  Index depth = 0;
};

/// Shared by the tasks of one dissection.
struct Dissector : std::enable_shared_from_this<Dissector> {
  Dissector(TaskQueue& queue, std::vector<Index>& stages, std::function<void()> sequel)
      : tasks(queue),
        stage(stages),
        small_part(std::max(kSmallPart, static_cast<Index>(kSmallShare * length(stages)))),
        then(std::move(sequel)) {}

  TaskQueue& tasks;
  std::vector<Index>& stage;
  Index small_part;
  std::function<void()> then;
  std::atomic<int> unfinished = 0;

  void add(std::function<void(Dissector&)> task) {
    ++unfinished;
    tasks.add([self = shared_from_this(), task = std::move(task)]() mutable {
      std::exchange(task, {})(*self);
      if (--self->unfinished == 0 && !self->tasks.stop().is_raised()) self->then();
    });
  }

  /// Takes the separator out, and adds a task for each large component that is left.
  void split(const Graph& graph, std::span<const Index> vertices, std::vector<std::uint8_t> side,
             Index depth) {
    constexpr Index kUnreached = -1;
    std::vector<Index> place(graph.size(), kUnreached);
    std::vector<Index> component;
    for (Index root = 0; root < graph.size(); ++root) {
      if (side[root] == Separation::kSeparator)
        stage[vertices[root]] = std::max(1, kOrderedLevels + 1 - depth);
      if (side[root] == Separation::kSeparator || place[root] != kUnreached) continue;
      auto part = std::make_shared<Part>();
      component.assign(1, root);
      place[root] = 0;
      for (std::size_t next = 0; next < component.size(); ++next) {
        for (const Index u : graph.neighbours(component[next])) {
          if (side[u] == Separation::kSeparator || place[u] != kUnreached) continue;
          place[u] = length(component);
          component.push_back(u);
        }
      }
      if (length(component) <= small_part || depth == kDeepest) continue;
      Offset entries = 0;
      for (const Index v : component) entries += graph.degree(v);
      part->graph.adjacent.reserve(entries);
      for (const Index v : component) {
        for (const Index u : graph.neighbours(v)) {
          if (side[u] != Separation::kSeparator) part->graph.adjacent.push_back(place[u]);
        }
        part->graph.finish_vertex();
        part->vertices.push_back(vertices[v]);
      }
      part->graph.weight.assign(component.size(), 1);
      part->depth = depth + 1;
      add([part](Dissector& self) { self.bisect(*part); });
    }
  }

  void bisect(const Part& part) {
    std::optional<Separation> cut = find_separator(part.graph, part.vertices[0], tasks.stop());
    if (!cut || std::min(cut->weight[0], cut->weight[1]) == 0) return;
    split(part.graph, part.vertices, std::move(cut->side), part.depth);
  }
};

}  // namespace

void dissect(const Graph& graph, TaskQueue& tasks, std::vector<Index>& stage, std::function<void()> then) {
  stage.assign(graph.size(), 0);
  std::make_shared<Dissector>(tasks, stage, std::move(then))->add([&graph](Dissector& dissector) {
    const double size = graph.size();
    const double dense = std::max(kDensePerRoot * std::sqrt(size),
                                  kDensePerMean * static_cast<double>(graph.entries()) / size);
    std::vector<std::uint8_t> side(graph.size());
    for (Index v = 0; v < graph.size(); ++v) side[v] = graph.degree(v) > dense ? Separation::kSeparator : 0;
    std::vector<Index> vertices(graph.size());
    std::iota(vertices.begin(), vertices.end(), 0);
    dissector.split(graph, vertices, std::move(side), 0);
  });
}

}  // namespace fdipa
