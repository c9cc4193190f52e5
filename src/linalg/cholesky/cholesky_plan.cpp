#include "linalg/cholesky/cholesky_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "linalg/cholesky/border.hpp"
#include "linalg/cholesky/kept_plan.hpp"
#include "linalg/ordering/dissection.hpp"
#include "linalg/ordering/staged_ordering.hpp"

namespace fdipa {
namespace {

// Costs of one iteration, in flops of the dense kernel, as fitted to timings of the factorization and its
// solves.
constexpr double kCostPerFactorEntry = 400;  // Its solves and its indexed updates.
constexpr double kCostPerVertex = 3000;
constexpr double kCostPerProduct = 50;  // One term of A Theta A'.
/// A border makes the factor less accurate, which costs steps of refinement: up to one a solve as the
/// border grows to the whole matrix, and this factor besides.
constexpr double kBorderPenalty = 1.3;

// Another ordering is tried when an iteration costs this much for each entry that it would read.
constexpr double kCostPerEntryForFullBorder = 6000;
constexpr double kCostPerEntryForDissection = 6000;
/// On a graph that is far larger than the caches an iteration costs more than predicted, and there are more.
constexpr double kCostPerEntryForDissectionIfLarge = 2500;
constexpr double kLargeGraph = 4e5;
constexpr double kEntriesPerVertex = 3;
/// A candidate may be the one to dissect if it costs less than this multiple of the best. They are compared
/// as if dissection divided their entries by the next, and their flops by its square.
constexpr double kCloseSecond = 1.5;
constexpr double kUsualGain = 2;
/// Dissection may save this factor, so a first ordering that passes the limits by less goes on.
constexpr double kGainOfDissection = 3;
/// Candidates are ordered side by side if their graphs are sure to have no more entries than this multiple
/// of A's. A larger one waits for the others' cost, which may rule it out before it is formed.
constexpr double kModestGraph = 4;
/// Q is taken to be dense, which spares finding its pattern, if that adds only this share to its assembly.
constexpr double kDenseShareOfAssembly = 0.3;
/// Threads share an ordering of more entries than this.
constexpr double kEntriesPerThread = 5e3;

constexpr double kBytesPerFactorEntry = 9.5;  // With the zeros that pad the panels, and their rows.
constexpr double kBytesPerVertex = 200;
constexpr double kBytesPerEntryOfA = 28;

struct Candidate {
  Border border;
  std::optional<Graph> graph;
  std::optional<Ordering> ordering;
  std::vector<Index> stage;
  double cost = kInfinity;
  double work = 0;  ///< Spent on it, and not yet counted by the planner.
};

class Planner {
 public:
  Planner(const NewtonProblem& problem, const PlanLimits& limits)
      : problem_(problem),
        context_(problem.context),
        limits_(limits),
        entries_(static_cast<double>(problem.a.nonzeros() + problem.hessian.nonzeros())),
        is_tall_(is_tall(problem.a)),
        tasks_(context_.limits) {}

  std::optional<CholeskyPlan> run() && {
    propose_first_candidates();
    while (ordered_ < candidates_.size() && !(has_threads() && best().ordering)) order_next_round();
    if (!is_tall_ && best().cost > kCostPerEntryForFullBorder * entries_) propose(1);
    while (ordered_ < candidates_.size()) order_next_round();
    if (const int tasks = queue_dissection(); tasks > 0) finish_tasks(tasks);
    if (Candidate& chosen = best(); chosen.ordering && drop_leaves(problem_, chosen.border, *chosen.ordering))
      chosen.graph = bordered_graph(problem_, chosen.border, kInfinity, tasks_.stop());
    if (tasks_.stop().is_raised()) return std::nullopt;
    if (best().ordering) return plan_of(best());
    if (bytes_lacking_ < kInfinity && limits_.bytes == kInfinity)
      context_.memory.refuse(bytes_lacking_, "the ordering");
    return std::nullopt;
  }

 private:
  Candidate& best() {
    return *std::min_element(candidates_.begin(), candidates_.end(),
                             [](const auto& a, const auto& b) { return a.cost < b.cost; });
  }

  double vertices(const Border& border) const { return problem_.a.rows + length(border.columns); }
  double most_graph_entries(const Border& border) const {
    return std::min(border.products, triangle(problem_.a.rows)) + border.entries + vertices(border);
  }

  double cost_of(const Border& border, double flops, double entries) const {
    const double passes = kCostPerFactorEntry * entries + kCostPerVertex * vertices(border);
    const double cost = flops + passes + kCostPerProduct * border.products;
    if (border.columns.empty()) return cost;
    return kBorderPenalty * (cost + std::sqrt(length(border.columns) / vertices(border)) * passes);
  }

  /// What the factor may have if the candidate is to cost less than `cost`.
  FillLimits fill_limits(const Border& border, double cost, double slack) const {
    const double fixed = cost_of(border, 0, 0);
    const double per_flop = border.columns.empty() ? 1 : kBorderPenalty;
    constexpr double kSample = 1e6;
    return {
        .entries = slack * limits_.bytes / kBytesPerFactorEntry,
        .cost = (std::min({cost, slack * limits_.iteration_work, limits_.hopeless_work}) - fixed) / per_flop,
        .cost_per_entry = (cost_of(border, 0, kSample) - fixed) / (kSample * per_flop),
        .work = limits_.ordering_work - work_};
  }

  /// The sparsest matrices go first, so that their cost rules out a dense Q before it is formed.
  void propose_first_candidates() {
    if (is_tall_) propose(1);
    if (const auto longest = dense_threshold(problem_.a)) propose(*longest);
    propose(problem_.a.rows);
  }

  void propose(Index longest) {
    Border border(problem_, longest);
    const auto is_same = [&](const Candidate& other) {
      return other.border.columns.size() == border.columns.size();
    };
    if (std::ranges::none_of(candidates_, is_same)) candidates_.push_back({std::move(border)});
  }

  bool has_threads() const { return context_.pool.parts_for(entries_, kEntriesPerThread) > 1; }
  bool is_modest(const Border& border) const { return most_graph_entries(border) <= kModestGraph * entries_; }

  /// One thread orders one candidate. Several take all that are modest or have a cost to beat, and dissect
  /// the best so far meanwhile.
  void order_next_round() {
    const bool has_rival = best().cost < kInfinity;
    std::size_t end = ordered_ + 1;
    while (has_threads() && end < candidates_.size() && (has_rival || is_modest(candidates_[end].border)))
      ++end;
    const auto count = static_cast<int>(end - ordered_);
    const int dissectors = has_threads() ? queue_dissection() : 0;
    for (; ordered_ < end; ++ordered_) queue_ordering(candidates_[ordered_], count);
    finish_tasks(count + dissectors);
  }

  /// `count` candidates share the memory.
  void queue_ordering(Candidate& candidate, int count) {
    const Border& border = candidate.border;
    const double rival = best().cost;
    const FillLimits fill =
        fill_limits(border, rival * (is_worth_dissecting(best()) ? kCloseSecond : 1), kGainOfDissection);
    const double clique = border.widest_clique;
    const double cost_left = fill.cost - clique * clique * clique / 3;
    double entries =
        std::min({most_graph_entries(border), fill.entries, cost_left / fill.cost_per_entry, fill.work});
    if (rival < kInfinity)
      entries = std::min(entries,
                         kBorderPenalty * (best().ordering->factor_entries +
                                           kCostPerVertex / kCostPerFactorEntry * vertices(best().border)));
    // After one hopeless candidate, a far larger graph is not worth forming.
    if (limits_.hopeless_work < kInfinity && rival == kInfinity && ordered_ > 0 &&
        most_graph_entries(border) > kModestGraph * (is_tall_ ? 1 : kModestGraph) * entries_)
      return;
    if (entries < triangle(clique) || border.products > fill.work) return;
    if (const double bytes = count * kMinimumFillBytesPerEntry * entries; !context_.memory.allows(bytes)) {
      entries *= context_.memory.available() / bytes;
      bytes_lacking_ = std::min(bytes_lacking_, bytes);
      if (entries < triangle(clique)) return;
    }
    context_.log.stage(
        fmt::format("Ordering {} rows and a border of {} columns", problem_.a.rows, border.columns.size()),
        static_cast<Offset>(entries_));
    tasks_.add([this, &candidate, fill, entries] {
      candidate.graph = is_as_good_as_dense(candidate.border, entries)
                            ? complete_graph(problem_.a.rows)
                            : bordered_graph(problem_, candidate.border, entries, tasks_.stop());
      candidate.work += candidate.graph ? candidate.border.products : entries;
      if (candidate.graph) offer(candidate, order_by_minimum_fill(*candidate.graph, {}, fill, tasks_.stop()));
    });
  }

  bool is_as_good_as_dense(const Border& border, double entry_limit) const {
    const double size = vertices(border);
    const double assembly = cost_of(border, 0, 0);
    return border.columns.empty() && triangle(size) <= entry_limit &&
           cost_of(border, size * size * size / 3, triangle(size)) <= (1 + kDenseShareOfAssembly) * assembly;
  }

  void offer(Candidate& candidate, OrderingAttempt attempt) const {
    candidate.work += attempt.work;
    if (!attempt.ordering) return;
    const double cost = cost_of(candidate.border, attempt.ordering->flops, attempt.ordering->factor_entries);
    if (cost >= candidate.cost) return;
    candidate.cost = cost;
    candidate.ordering = std::move(attempt.ordering);
  }

  void finish_tasks(int threads) {
    if (!tasks_.run(context_.pool, threads > 1 ? std::min(threads, context_.pool.size()) : 1)) return;
    for (Candidate& candidate : candidates_) {
      work_ += std::exchange(candidate.work, 0);
      if (candidate.ordering && candidate.cost <= kCloseSecond * best().cost) continue;
      candidate = {std::move(candidate.border)};
    }
  }

  static double size_of(const Graph& graph) {
    return static_cast<double>(graph.entries()) / 2 + kEntriesPerVertex * graph.size();
  }

  bool is_worth_dissecting(const Candidate& candidate) {
    if (!candidate.ordering) return false;
    const double size = size_of(*candidate.graph);
    return best().cost - kCostPerProduct * candidate.border.products >
           size * (size > kLargeGraph ? kCostPerEntryForDissectionIfLarge : kCostPerEntryForDissection);
  }

  /// What a candidate is likely to cost once it is dissected.
  double promise_of(const Candidate& candidate) const {
    if (!candidate.ordering || !candidate.stage.empty()) return candidate.cost;
    return cost_of(candidate.border, candidate.ordering->flops / (kUsualGain * kUsualGain),
                   candidate.ordering->factor_entries / kUsualGain);
  }

  /// Of the most promising candidate, if that is worth it. Returns how many threads it can use.
  int queue_dissection() {
    Candidate& candidate =
        *std::ranges::min_element(candidates_, {}, [this](const auto& c) { return promise_of(c); });
    if (!candidate.stage.empty() || !is_worth_dissecting(candidate)) return 0;
    const double size = size_of(*candidate.graph);
    if (work_ + kDissectionWorkPerEntry * size > limits_.ordering_work ||
        !context_.memory.allows(kDissectionBytesPerEntry * size))
      return 0;
    context_.log.stage("Ordering by nested dissection", static_cast<Offset>(size));
    work_ += kDissectionWorkPerEntry * size;
    const FillLimits fill = fill_limits(candidate.border, best().cost, 1);
    dissect(*candidate.graph, tasks_, candidate.stage, [this, &candidate, fill] {
      order_by_stages(*candidate.graph, candidate.stage, fill, tasks_,
                      [this, &candidate](OrderingAttempt found) { offer(candidate, std::move(found)); });
    });
    return context_.pool.parts_for(size, kEntriesPerThread);
  }

  std::optional<CholeskyPlan> plan_of(Candidate& candidate) const {
    const double entries = candidate.ordering->factor_entries;
    const double bytes = kBytesPerFactorEntry * entries + kBytesPerVertex * vertices(candidate.border) +
                         kBytesPerEntryOfA * entries_;
    if (candidate.cost > limits_.iteration_work || bytes > limits_.bytes) return std::nullopt;
    const double flops = candidate.ordering->flops;
    return CholeskyPlan{std::move(candidate.border.columns),
                        std::move(*candidate.graph),
                        std::move(*candidate.ordering),
                        flops,
                        entries,
                        kCostPerProduct * candidate.border.products,
                        candidate.cost,
                        bytes,
                        work_};
  }

  const NewtonProblem& problem_;
  Context& context_;
  PlanLimits limits_;
  double entries_;  ///< Of A and H.
  bool is_tall_;
  TaskQueue tasks_;
  std::deque<Candidate> candidates_;
  std::size_t ordered_ = 0;
  double work_ = 0;
  double bytes_lacking_ = kInfinity;
};

}  // namespace

std::optional<CholeskyPlan> plan_cholesky(const NewtonProblem& problem, const PlanLimits& limits) {
  if (const CholeskyPlan* kept = problem.kept_plan != nullptr ? problem.kept_plan->find(problem) : nullptr) {
    if (kept->iteration_work > limits.iteration_work || kept->bytes > limits.bytes) return std::nullopt;
    problem.context.log.line("Keeping the last ordering");
    return *kept;
  }
  std::optional<CholeskyPlan> plan = Planner(problem, limits).run();
  if (plan && problem.kept_plan != nullptr) problem.kept_plan->keep(problem, *plan);
  return plan;
}

}  // namespace fdipa
