// The quotient graph has variables, not yet eliminated, and elements, the cliques that pivots have left. A
// variable lists its elements and then its other neighbours; an element lists its variables.
//
// Reading a long list at each elimination of a neighbour would take quadratic time. So such a variable is
// dormant: it counts in its neighbours' degrees, while its own list goes stale until the next review.
#include "linalg/ordering/minimum_fill.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "linalg/ordering/bucket_queue.hpp"
#include "model/sparse.hpp"
#include "runtime/large_array.hpp"

namespace fdipa {
namespace {

/// A list is long from this length, and from this multiple of the mean length.
constexpr double kShortestLongList = 40;
constexpr double kLongListPerMean = 3;
/// A variable wakes once its list is no longer than this multiple of the pivots' degree.
constexpr double kWakingListPerDegree = 0.3;
/// The queue's key is this multiple of the square root of the score, which is then like a degree.
constexpr Index kKeysPerDegree = 4;
constexpr double kWorkPerPoll = 2e6;
constexpr double kWorkPerVariable = 12;

class MinimumFill {
 public:
  MinimumFill(const Graph& graph, std::span<const Index> stage)
      : size_(graph.size()),
        stage_(stage),
        nodes_(large_vector<Node>(size_)),
        weight_(size_, 1),
        mark_(large_vector(size_, kLive)),
        is_dormant_(size_, 0),
        queue_(size_, kKeysPerDegree * size_ + 1),
        remaining_(size_),
        used_(graph.entries()) {
    reserve_large(lists_, room_for(used_));
    lists_ = graph.adjacent;
    lists_.resize(room_for(used_));
    long_list_ =
        std::max(kShortestLongList, kLongListPerMean * static_cast<double>(used_) / std::max(size_, 1));
    for (Index v = 0; v < size_; ++v) {
      const Index degree = graph.degree(v);
      nodes_[v] = {.start = graph.start[v], .length = degree, .degree = degree, .last_member = v};
      nodes_[v].key = key_of(static_cast<double>(degree) * (degree - 1), 1);
      if (degree > long_list_) put_to_sleep(v);
    }
    ordering_.order.reserve(size_);
    ordering_.below.reserve(size_);
  }

  OrderingAttempt run(const FillLimits& limits, StopFlag& stop) && {
    double next_poll = 0;
    const auto halo = std::ranges::count(stage_, kHaloStage);
    while (remaining_ > halo) {
      if (queue_.empty()) {
        open_next_stage();
        continue;
      }
      const double clique = eliminate(queue_.pop_least());
      const double entries = ordering_.factor_entries + clique * clique / 2;
      const double cost = ordering_.flops + clique * clique * clique / 3 + limits.cost_per_entry * entries;
      if (entries > limits.entries || cost > limits.cost || work_ > limits.work) return {std::nullopt, work_};
      if (work_ >= next_poll) {
        if (stop.is_raised()) return {std::nullopt, work_};
        next_poll = work_ + kWorkPerPoll;
      }
      if (!dormant_.empty() &&
          (remaining_ <= review_at_ || kWakingListPerDegree * clique > 2 * least_dormant_))
        review_dormant(std::max(long_list_, kWakingListPerDegree * clique));
    }
    return {std::move(ordering_), work_};
  }

 private:
  static constexpr Index kNone = -1;
  /// An element's mark is kAbsorbed, or else above stamp_ by its weight outside the newest element.
  static constexpr Offset kAbsorbed = 0;
  static constexpr Offset kLive = 1;

  struct Node {
    Offset start = 0;
    Index length = 0;
    Index front =
        0;  ///< The list begins with so many elements, or an element's with so many dormant variables.
    Index degree = 0;  ///< A bound on a variable's neighbours' weight; the weight of an element's variables.
    Index key = 0;
    Index next_member = kNone;  ///< Indistinguishable variables form a chain, and its first stands for all.
    Index last_member = kNone;
  };

  /// A variable of the newest element.
  struct Touched {
    Index variable;
    Index outside;        ///< A bound on its neighbours' weight outside that element.
    std::uint32_t hash;   ///< Of its list.
    Index same_hash;      ///< The next in its chain of the hash table.
    double joined_pairs;  ///< Twice the pairs of those neighbours that older elements join already.
  };

  std::span<Index> list(Index v) { return {lists_.data() + nodes_[v].start, std::size_t(nodes_[v].length)}; }
  Index stage_of(Index v) const { return stage_.empty() ? 0 : stage_[v]; }
  Offset room_for(Offset entries) const { return entries + entries / 4 + 2 * Offset{size_}; }

  Index key_of(double twice_fill, Index weight) const {
    const double key = kKeysPerDegree * std::sqrt(std::max(0.0, twice_fill) / std::sqrt(weight));
    return static_cast<Index>(std::min<double>(key, kKeysPerDegree * size_));
  }

  void put_to_sleep(Index v) {
    is_dormant_[v] = 1;
    dormant_.push_back(v);
    least_dormant_ = std::min<double>(least_dormant_, nodes_[v].length);
  }

  void open_next_stage() {
    const auto is_due = [&](Index v) { return stage_of(v) <= open_stage_; };
    if (std::any_of(dormant_.begin(), dormant_.end(), is_due)) return review_dormant(2 * least_dormant_);
    ++open_stage_;
    for (Index v = 0; v < size_; ++v) {
      if (weight_[v] > 0 && !is_dormant_[v] && is_due(v)) queue_.insert(v, nodes_[v].key);
    }
  }

  /// Returns the weight of the clique that is left.
  Index eliminate(Index pivot) {
    Index block = std::exchange(weight_[pivot], 0);
    form_element(pivot);
    measure_elements();
    for (Touched& touched : touched_) {
      const Index v = touched.variable;
      if (update_list(touched, pivot) || stage_of(v) == kHaloStage) continue;
      block -= weight_[v];  // Its neighbours are all in the element, so it follows the pivot without fill.
      nodes_[pivot].degree += weight_[v];
      merge(v, pivot);
    }
    stamp_ += size_ + 1;
    merge_indistinguishable();
    remaining_ -= block;
    score_variables(pivot);

    const Index clique = nodes_[pivot].degree;
    for (Index v = pivot; v != kNone; v = nodes_[v].next_member) ordering_.append(v, clique + --block);
    return clique;
  }

  /// Turns the pivot into an element that absorbs its own. The weights of its variables are negated.
  void form_element(Index pivot) {
    if (used_ + remaining_ > std::ssize(lists_)) compact();
    touched_.clear();
    Index* const members = lists_.data() + used_;
    Index dormant = 0;
    Index degree = 0;
    const auto include = [&](std::span<const Index> variables) {
      work_ += length(variables);
      for (const Index v : variables) {
        if (weight_[v] <= 0) continue;
        degree += weight_[v];
        weight_[v] = -weight_[v];
        if (is_dormant_[v]) {
          members[dormant++] = v;
        } else {
          touched_.push_back({v});
          __builtin_prefetch(&nodes_[v]);
        }
      }
    };
    Node& node = nodes_[pivot];
    for (const Index e : list(pivot).first(node.front)) {
      if (mark_[e] == kAbsorbed) continue;
      include(list(e));
      absorb(e);
    }
    include(list(pivot).subspan(node.front));
    for (const Touched& touched : touched_) {
      __builtin_prefetch(lists_.data() + nodes_[touched.variable].start);
      queue_.remove(touched.variable);
    }
    node.start = used_;
    node.length = node.front = dormant;
    node.degree = degree;
    mark_[pivot] = kLive;
    if (!dormant_.empty() && dormant > 0) with_dormant_.push_back(pivot);
  }

  void absorb(Index e) {
    mark_[e] = kAbsorbed;
    nodes_[e].length = 0;
  }

  /// Marks each element that meets the newest with its weight outside it.
  void measure_elements() {
    const Offset stamp = stamp_;
    for (const Touched& touched : touched_) {
      const Index v = touched.variable;
      const Index minus_weight = weight_[v];
      for (const Index e : list(v).first(nodes_[v].front)) {
        Offset mark = mark_[e];
        if (mark < stamp) {
          if (mark == kAbsorbed) continue;
          mark = stamp + nodes_[e].degree;
          for (const Index u : list(e).first(nodes_[e].front)) mark += std::min(weight_[u], 0);
          work_ += nodes_[e].front;
        }
        mark_[e] = mark + minus_weight;
      }
    }
  }

  /// Drops what the pivot's element covers, and adds that element. False if nothing else is left.
  bool update_list(Touched& touched, Index pivot) {
    Node& node = nodes_[touched.variable];
    Index* const entries = lists_.data() + node.start;
    const Offset stamp = stamp_;
    work_ += kWorkPerVariable + node.length + node.front;
    const Index own_weight = -weight_[touched.variable];
    Index kept = 0;
    Offset outside = 0;
    Offset pairs = 0;
    std::uint32_t hash = 0;
    for (Index p = 0; p < node.front; ++p) {
      const Index e = entries[p];
      const Offset weight = mark_[e] - stamp;
      if (weight <= 0) {
        if (weight == 0) absorb(e);
        continue;
      }
      outside += weight;
      pairs += weight * (2 * Offset{nodes_[e].degree - own_weight} - weight - 1);
      hash += e;
      entries[kept++] = e;
    }
    const Index elements = kept;
    for (Index p = node.front, end = node.length; p < end; ++p) {
      const Index u = entries[p];
      const Index weight = std::max(weight_[u], 0);
      entries[kept] = u;
      kept += weight > 0 ? 1 : 0;
      hash += weight > 0 ? u : 0;
      outside += weight;
    }
    // There is room, as the list has lost the pivot or one of the pivot's elements.
    entries[kept] = entries[elements];
    entries[elements] = entries[0];
    entries[0] = pivot;
    node.front = elements + 1;
    node.length = kept + 1;
    touched.outside = static_cast<Index>(std::min<Offset>(outside, node.degree));
    touched.joined_pairs = outside > node.degree ? 0 : static_cast<double>(pairs);
    touched.hash = hash;
    return kept > 0;
  }

  void merge(Index v, Index into) {
    nodes_[nodes_[into].last_member].next_member = v;
    nodes_[into].last_member = nodes_[v].last_member;
    nodes_[v].length = weight_[v] = 0;
  }

  void merge_indistinguishable() {
    const std::size_t buckets = std::bit_ceil(2 * touched_.size());
    table_.assign(buckets, kNone);
    for (Index t = 0; t < length(touched_); ++t) {
      const Index v = touched_[t].variable;
      if (weight_[v] == 0) continue;
      Index& head = table_[touched_[t].hash & (buckets - 1)];
      Index s = head;
      while (s != kNone && !(touched_[s].hash == touched_[t].hash && are_alike(v, touched_[s].variable)))
        s = touched_[s].same_hash;
      if (s == kNone) {
        touched_[t].same_hash = std::exchange(head, t);
      } else {
        weight_[touched_[s].variable] += weight_[v];
        merge(v, touched_[s].variable);
      }
    }
  }

  bool are_alike(Index u, Index v) {
    if (nodes_[u].length != nodes_[v].length || stage_of(u) != stage_of(v)) return false;
    const Offset stamp = stamp_++;
    work_ += 2 * nodes_[u].length;
    for (const Index x : list(u)) mark_[x] = stamp;
    const auto other = list(v);
    return std::all_of(other.begin(), other.end(), [&](Index x) { return mark_[x] == stamp; });
  }

  /// Completes the pivot's element, and puts its variables back in the queue.
  void score_variables(Index pivot) {
    Node& element = nodes_[pivot];
    for (const Index v : list(pivot)) weight_[v] = -weight_[v];
    for (const Touched& touched : touched_) {
      const Index v = touched.variable;
      const Index weight = weight_[v] = -weight_[v];
      if (weight == 0) continue;
      lists_[element.start + element.length++] = v;
      Node& node = nodes_[v];
      const Index inside = element.degree - weight;
      const Index outside = std::min(touched.outside, remaining_ - element.degree);
      node.degree = inside + outside;
      const double joined = outside < touched.outside ? 0 : touched.joined_pairs;
      node.key = key_of(outside * (outside - 1.0 + 2.0 * inside) - joined, weight);
      if (stage_of(v) <= open_stage_) queue_.insert(v, node.key);
    }
    used_ += element.length;
  }

  /// Brings the dormant variables' lists up to date, and wakes those that are no longer than `longest`.
  /// Each element of a variable stems from a neighbour that has gone, so the lists do not grow.
  void review_dormant(double longest) {
    const auto is_gone = [&](Index u) { return weight_[u] == 0; };
    for (const Index v : dormant_) {
      const auto entries = list(v);
      work_ += length(entries);
      Index kept = 0;
      for (const Index u : entries.subspan(std::exchange(nodes_[v].front, 0))) {
        if (!is_gone(u)) entries[kept++] = u;
      }
      nodes_[v].length = kept;
    }
    std::erase_if(with_dormant_, [&](Index e) { return mark_[e] == kAbsorbed || nodes_[e].front == 0; });
    for (const Index e : with_dormant_) {
      for (const Index v : list(e).first(nodes_[e].front)) {
        Node& node = nodes_[v];
        lists_[node.start + node.length++] = lists_[node.start + node.front];
        lists_[node.start + node.front++] = e;
      }
    }
    least_dormant_ = kInfinity;
    for (const Index v : std::exchange(dormant_, {})) nodes_[v].length > longest ? put_to_sleep(v) : wake(v);
    for (const Index e : with_dormant_) {
      const auto front = list(e).first(nodes_[e].front);
      Index dormant = 0;
      for (Index& v : front) {
        if (is_dormant_[v]) std::swap(v, front[dormant++]);
      }
      nodes_[e].front = dormant;
    }
    review_at_ = remaining_ / 2;
  }

  void wake(Index v) {
    Node& node = nodes_[v];
    Offset degree = 0;
    for (const Index e : list(v).first(node.front)) degree += nodes_[e].degree - 1;
    for (const Index u : list(v).subspan(node.front)) degree += weight_[u];
    node.degree = static_cast<Index>(std::min<Offset>(degree, remaining_ - 1));
    node.key = key_of(node.degree * (node.degree - 1.0), 1);
    is_dormant_[v] = 0;
    if (stage_of(v) <= open_stage_) queue_.insert(v, node.key);
  }

  void compact() {
    Offset live = 0;
    for (const Node& node : nodes_) live += node.length;
    std::vector<Index> lists = large_vector<Index>(room_for(live));
    used_ = 0;
    for (Node& node : nodes_) {
      std::copy_n(lists_.begin() + std::exchange(node.start, used_), node.length, lists.begin() + used_);
      used_ += node.length;
    }
    lists_ = std::move(lists);
  }

  Index size_;
  std::span<const Index> stage_;
  std::vector<Node> nodes_;
  std::vector<Index> lists_;
  std::vector<Index> weight_;  ///< How many variables one stands for; 0 once it is eliminated or merged.
  std::vector<Offset> mark_;
  std::vector<char> is_dormant_;
  std::vector<Index> dormant_;
  std::vector<Index> with_dormant_;  ///< Elements.
  std::vector<Touched> touched_;
  std::vector<Index> table_;
  BucketQueue queue_;
  Ordering ordering_;
  Index remaining_;
  Index review_at_ = remaining_ / 2;
  Index open_stage_ = -1;
  Offset used_;
  Offset stamp_ = kLive + 1;
  double long_list_ = 0;
  double least_dormant_ = kInfinity;
  double work_ = 0;
};

}  // namespace

OrderingAttempt order_by_minimum_fill(const Graph& graph, std::span<const Index> stage,
                                      const FillLimits& limits, StopFlag& stop) {
  return MinimumFill(graph, stage).run(limits, stop);
}

}  // namespace fdipa
