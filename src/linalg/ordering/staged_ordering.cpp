// A domain is a connected set of vertices of stage 0. Whatever its order, it leaves one clique on its
// neighbours, as a single vertex in its place would. So the separators are ordered with each domain
// contracted to one vertex, while groups of domains are ordered with those neighbours as a halo.
#include "linalg/ordering/staged_ordering.hpp"

#include <algorithm>
#include <atomic>
#include <memory>
#include <utility>

#include "model/sparse.hpp"

namespace fdipa {
namespace {

/// Domains are grouped up to this share of the graph's entries, and to no fewer than the second number.
constexpr double kGroupShare = 1.0 / 64;
constexpr double kLeastGroupEntries = 2e4;

constexpr Index kNone = -1;

class StagedOrdering {
 public:
  StagedOrdering(const Graph& graph, std::span<const Index> stage, const FillLimits& limits, StopFlag& stop)
      : graph_(graph), stage_(stage), limits_(limits), stop_(stop), place_(graph.size()), members_(1) {
    const std::vector<Index> group_of_domain = find_domains();
    for (Index v = 0; v < graph.size(); ++v) {
      std::vector<Index>& members = members_[stage[v] > 0 ? kSeparators : group_of_domain[domain_of_[v]]];
      place_[v] = length(members);
      members.push_back(v);
    }
    attempts_.resize(members_.size());
  }

  Index pieces() const { return length(members_); }

  void order(Index piece) {
    if (has_failed_) return;
    attempts_[piece] = piece == kSeparators ? order_separators() : order_group(members_[piece]);
    if (!attempts_[piece].ordering) has_failed_ = true;
  }

  OrderingAttempt joined() const {
    if (has_failed_) return {};  // Which pieces ran is a matter of timing, so their work is not told.
    OrderingAttempt whole{Ordering{OrderingMethod::dissection}};
    for (Index turn = 1; turn <= pieces(); ++turn) {
      const Index piece = turn % pieces();
      const Ordering& own = *attempts_[piece].ordering;
      for (Index k = 0; k < length(own.order); ++k) {
        if (own.order[k] < length(members_[piece]))
          whole.ordering->append(members_[piece][own.order[k]], own.below[k]);
      }
      whole.work += attempts_[piece].work;
    }
    return whole;
  }

 private:
  static constexpr Index kSeparators = 0;

  /// Returns the group of each.
  std::vector<Index> find_domains() {
    const double full = std::max(kLeastGroupEntries, kGroupShare * static_cast<double>(graph_.entries()));
    double entries = full;
    std::vector<Index> group_of_domain, reached;
    domain_of_.assign(graph_.size(), kNone);
    for (Index root = 0; root < graph_.size(); ++root) {
      if (stage_[root] > 0 || domain_of_[root] != kNone) continue;
      if (entries >= full) {
        members_.emplace_back();
        entries = 0;
      }
      group_of_domain.push_back(pieces() - 1);
      domain_of_[root] = domains_;
      reached.assign(1, root);
      for (std::size_t next = 0; next < reached.size(); ++next) {
        entries += graph_.degree(reached[next]) + 1;
        for (const Index u : graph_.neighbours(reached[next])) {
          if (domain_of_[u] != kNone || stage_[u] > 0) continue;
          domain_of_[u] = domains_;
          reached.push_back(u);
        }
      }
      ++domains_;
    }
    return group_of_domain;
  }

  /// The graph of `members`, followed by `others` vertices that have no edges among themselves.
  /// `number_of` gives each neighbour's place in it, and may give one place to several.
  template <class Numbering>
  Graph graph_around(std::span<const Index> members, Index others, Numbering number_of) const {
    Graph graph;
    Offset entries = 0;
    for (const Index v : members) entries += graph_.degree(v);
    graph.adjacent.reserve(entries);
    std::vector<std::vector<Index>> of_other(others);
    for (Index k = 0; k < length(members); ++k) {
      for (const Index neighbour : graph_.neighbours(members[k])) {
        const Index u = number_of(neighbour);
        if (u >= length(members)) {
          std::vector<Index>& list = of_other[u - length(members)];
          if (!list.empty() && list.back() == k) continue;
          list.push_back(k);
        }
        graph.adjacent.push_back(u);
      }
      graph.finish_vertex();
    }
    for (const std::vector<Index>& list : of_other) {
      graph.adjacent.insert(graph.adjacent.end(), list.begin(), list.end());
      graph.finish_vertex();
    }
    return graph;
  }

  OrderingAttempt order_separators() const {
    const std::vector<Index>& members = members_[kSeparators];
    std::vector<Index> stage(members.size() + domains_, 0);
    for (Index k = 0; k < length(members); ++k) stage[k] = stage_[members[k]];
    const Graph graph = graph_around(members, domains_, [&](Index v) {
      return stage_[v] > 0 ? place_[v] : length(members) + domain_of_[v];
    });
    return order_by_minimum_fill(graph, stage, limits_, stop_);
  }

  OrderingAttempt order_group(std::span<const Index> members) const {
    std::vector<Index> in_halo(members_[kSeparators].size(), kNone);
    std::vector<Index> stage(members.size(), 0);
    for (const Index v : members) {
      for (const Index u : graph_.neighbours(v)) {
        if (stage_[u] == 0 || in_halo[place_[u]] != kNone) continue;
        in_halo[place_[u]] = length(stage);
        stage.push_back(kHaloStage);
      }
    }
    const Graph graph = graph_around(members, length(stage) - length(members),
                                     [&](Index v) { return stage_[v] > 0 ? in_halo[place_[v]] : place_[v]; });
    return order_by_minimum_fill(graph, stage, limits_, stop_);
  }

  const Graph& graph_;
  std::span<const Index> stage_;
  FillLimits limits_;
  StopFlag& stop_;
  Index domains_ = 0;
  std::vector<Index> domain_of_;
  std::vector<Index> place_;                 ///< Of a vertex among its piece's members.
  std::vector<std::vector<Index>> members_;  ///< Of each piece: the separators, and then the groups.
  std::vector<OrderingAttempt> attempts_;
  std::atomic<bool> has_failed_ = false;
};

}  // namespace

void order_by_stages(const Graph& graph, std::span<const Index> stage, const FillLimits& limits,
                     TaskQueue& tasks, const std::function<void(OrderingAttempt)>& then) {
  const auto staged = std::make_shared<StagedOrdering>(graph, stage, limits, tasks.stop());
  const auto unfinished = std::make_shared<std::atomic<Index>>(staged->pieces());
  for (Index piece = 0; piece < staged->pieces(); ++piece) {
    tasks.add([staged, unfinished, piece, then] {
      staged->order(piece);
      if (--*unfinished == 0) then(staged->joined());
    });
  }
}

}  // namespace fdipa
