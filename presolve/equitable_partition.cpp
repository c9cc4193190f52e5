#include "presolve/equitable_partition.hpp"

#include <algorithm>

#include "model/passes.hpp"
#include "presolve/hashing.hpp"

namespace fdipa::presolving {
namespace {

/// Bounds and costs may have been summed in different orders.
constexpr int kUncolouredBits = 10;
/// Plain rounds over all entries come first. They are cheap, and end the search on most models.
constexpr int kPlainRounds = 3;

Hash colour_of(double value) { return scrambled(rounded_bits(value, kUncolouredBits)); }

/// Rows and columns as the vertices of one graph: the columns first.
class Graph {
 public:
  explicit Graph(Workspace& work) : work_(work) {}

  Index size() const { return work_.columns() + work_.rows(); }
  Index first_row() const { return work_.columns(); }
  bool has(Index v) const { return is_column(v) ? work_.has_column(v) : work_.has_row(row(v)); }
  Line edges(Index v) const { return is_column(v) ? work_.column(v) : work_.row(row(v)); }
  bool may_visit(Index v) const { return work_.may_visit(edges(v)); }
  /// Added to the index of one of its edges, it gives the neighbour.
  Index neighbour_base(Index v) const { return is_column(v) ? work_.columns() : 0; }

  /// On the pool, unless a limit has been reached.
  template <class Visit>
  void for_vertices(Index first, Index last, const Visit& visit) const {
    work_.poll_limits();
    if (work_.is_stopped()) return;
    for_each_range(work_.context().pool, last - first, [&](IndexRange range) {
      for (Index v = first + range.begin; v < first + range.end; ++v) visit(v);
    });
  }

  Hash own_colour(Index v) const {
    const Bounds bounds = is_column(v) ? work_.column_bounds(v) : work_.row_bounds(row(v));
    const Hash colour = colour_of(bounds.lower) + rounded_bits(bounds.upper, kUncolouredBits);
    if (!is_column(v)) return scrambled(colour);
    return scrambled(work_.is_linear(v) ? colour + 3 * colour_of(work_.cost(v)) : Hash(v));
  }

 private:
  bool is_column(Index v) const { return v < work_.columns(); }
  Index row(Index v) const { return v - work_.columns(); }

  Workspace& work_;
};

/// Mixes the colours of its neighbours and edges into that of each vertex from `first` to `last`.
void recolour(const Graph& graph, Index first, Index last, LargeVector<Hash>& colour) {
  graph.for_vertices(first, last, [&](Index v) {
    const Hash* neighbours = colour.data() + graph.neighbour_base(v);
    Hash sum = colour[v];
    for (const Entry& edge : graph.edges(v)) {
      sum += scrambled(neighbours[edge.index] ^ rounded_bits(edge.value, kUncolouredBits));
    }
    colour[v] = scrambled(sum);
  });
}

/// Numbers the colours from `first` to `last`, going on from `count`. False if they are too many.
bool number_colours(const Graph& graph, Index first, Index last, const LargeVector<Hash>& colour,
                    double largest_share, std::vector<Index>& class_of, Index& count) {
  FirstByHash seen(last - first);
  const Index before = count;
  Index present = 0;
  for (Index v = first; v < last; ++v) {
    seen.prefetch(colour[std::min(v + FirstByHash::kPrefetchDistance, last - 1)]);
    if (!graph.has(v)) continue;
    ++present;
    class_of[v] = seen.first(colour[v], count);
    if (class_of[v] == count) ++count;
  }
  return count - before <= largest_share * present;
}

/// Each vertex's class, numbered from zero, unless the rows fall into too many. Columns that are
/// alike while their rows are not are left to the rule for parallel columns.
std::optional<std::vector<Index>> first_classes(const Graph& graph, double largest_share) {
  LargeVector<Hash> colour(graph.size());
  graph.for_vertices(0, graph.size(), [&](Index v) {
    if (graph.has(v)) colour[v] = graph.own_colour(v);
  });
  std::vector<Index> class_of(graph.size(), -1);
  Index count = 0;
  for (int round = 0; round < kPlainRounds; ++round) {
    recolour(graph, graph.first_row(), graph.size(), colour);
    count = 0;
    if (!number_colours(graph, graph.first_row(), graph.size(), colour, largest_share, class_of, count)) {
      return std::nullopt;
    }
    recolour(graph, 0, graph.first_row(), colour);
  }
  number_colours(graph, 0, graph.first_row(), colour, 1, class_of, count);
  return class_of;
}

/// Splits classes by their edges into one class at a time. The largest piece of a class that has
/// served need not serve again, so that each edge is read a logarithmic number of times.
class Refinement {
 public:
  Refinement(const Graph& graph, std::vector<Index> class_of)
      : graph_(graph), class_of_(std::move(class_of)), place_(graph.size()), signature_(graph.size()) {
    cells_.resize(*std::max_element(class_of_.begin(), class_of_.end()) + 1);
    for (const Index c : class_of_) {
      if (c >= 0) ++cells_[c].size;
    }
    Index total = 0;
    for (Index c = 0; c < length(cells_); ++c) {
      cells_[c].begin = total;
      total += std::exchange(cells_[c].size, 0);
      pending_.push_back(c);
    }
    order_.resize(total);
    for (Index v = 0; v < graph.size(); ++v) {
      if (class_of_[v] < 0) continue;
      Cell& cell = cells_[class_of_[v]];
      put(v, cell.begin + cell.size++);
    }
  }

  bool run(Index class_limit) {
    while (!pending_.empty() && length(cells_) <= class_limit) {
      const Cell splitter = cells_[pending_.back()];
      pending_.pop_back();
      for (Index k = splitter.begin; k < splitter.begin + splitter.size; ++k) {
        if (!graph_.may_visit(order_[k])) return false;
        mark_neighbours(order_[k]);
      }
      for (const Index c : marked_cells_) split(c);
      marked_cells_.clear();
    }
    return length(cells_) <= class_limit;
  }

  const std::vector<Index>& class_of() const { return class_of_; }

 private:
  /// A class, as a stretch of order_. Its marked members come first.
  struct Cell {
    Index begin = 0;
    Index size = 0;
    Index marked = 0;
  };

  void put(Index v, Index place) {
    order_[place] = v;
    place_[v] = place;
  }

  void mark_neighbours(Index v) {
    for (const Entry& edge : graph_.edges(v)) {
      const Index u = graph_.neighbour_base(v) + edge.index;
      Cell& cell = cells_[class_of_[u]];
      if (cell.size == 1) continue;
      const Index front = cell.begin + cell.marked;
      if (place_[u] >= front) {
        if (cell.marked++ == 0) marked_cells_.push_back(class_of_[u]);
        put(order_[front], place_[u]);
        put(u, front);
        signature_[u] = 0;
      }
      signature_[u] += colour_of(edge.value);
    }
  }

  /// The largest piece keeps the class's number, and with it its place in pending_ or its absence.
  void split(Index c) {
    const Cell whole = cells_[c];
    const auto first = order_.begin() + whole.begin;
    const auto by_signature = [this](Index a, Index b) { return signature_[a] < signature_[b]; };
    if (!std::is_sorted(first, first + whole.marked, by_signature)) {
      std::sort(first, first + whole.marked, by_signature);
      for (Index k = 0; k < whole.marked; ++k) place_[first[k]] = whole.begin + k;
    }
    Cell largest{whole.begin + whole.marked, whole.size - whole.marked};
    for (Index k = 0; k < whole.marked;) {
      Cell piece{whole.begin + k, 0};
      for (const Hash same = signature_[first[k]]; k < whole.marked && signature_[first[k]] == same; ++k) {
        ++piece.size;
      }
      if (piece.size > largest.size) std::swap(piece, largest);
      if (piece.size > 0) add_class(piece);
    }
    cells_[c] = largest;
  }

  void add_class(const Cell& cell) {
    for (Index k = 0; k < cell.size; ++k) class_of_[order_[cell.begin + k]] = length(cells_);
    pending_.push_back(length(cells_));
    cells_.push_back(cell);
  }

  const Graph& graph_;
  std::vector<Index> class_of_;
  std::vector<Index> order_;
  std::vector<Index> place_;
  LargeVector<Hash> signature_;
  LargeVector<Cell> cells_;
  std::vector<Index> pending_;
  std::vector<Index> marked_cells_;
};

std::vector<Index> representatives(std::span<const Index> class_of, Index classes) {
  std::vector<Index> first(classes, -1);
  std::vector<Index> result(class_of.size(), -1);
  for (Index k = 0; k < length(class_of); ++k) {
    if (class_of[k] < 0) continue;
    if (first[class_of[k]] < 0) first[class_of[k]] = k;
    result[k] = first[class_of[k]];
  }
  return result;
}

}  // namespace

std::optional<Classes> equitable_partition(Workspace& work, double largest_share) {
  const auto class_limit = static_cast<Index>(largest_share * static_cast<double>(work.lines_left()));
  const Graph graph(work);
  std::optional<std::vector<Index>> start = first_classes(graph, largest_share);
  if (!start || work.is_stopped() || work.lines_left() == 0) return std::nullopt;
  Refinement refinement(graph, std::move(*start));
  if (!refinement.run(class_limit)) return std::nullopt;
  const std::span<const Index> class_of = refinement.class_of();
  return Classes{representatives(class_of.subspan(work.columns()), class_limit),
                 representatives(class_of.first(work.columns()), class_limit)};
}

}  // namespace fdipa::presolving
