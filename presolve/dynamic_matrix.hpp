#pragma once

#include <span>
#include <vector>

#include "fdipa/model.hpp"
#include "runtime/large_vector.hpp"

namespace fdipa::presolving {

struct Entry {
  Index index;  ///< The crossing line: a column in a row, a row in a column.
  Index mate;   ///< The place of this entry in the crossing line.
  double value;
};

/// A row or a column, in no order. It is valid until the matrix changes.
using Line = std::span<const Entry>;

double largest_magnitude(Line line);

/// A sparse matrix held by rows and by columns, in which an entry comes or goes in constant time.
class DynamicMatrix {
 public:
  DynamicMatrix(const SparseMatrix& a, ThreadPool& pool);

  Line row(Index i) const { return rows_.line(i); }
  Line column(Index j) const { return columns_.line(j); }
  Offset nonzeros() const { return nonzeros_; }

  bool contains(Index i, Index j) { return find(i, j) != nullptr; }
  /// Adds to entry (i, j), which goes if it cancels.
  void add(Index i, Index j, double value);
  void clear_row(Index i);
  void clear_column(Index j);

 private:
  /// All rows or all columns, in one array. A line that outgrows its room moves to the end.
  struct Lines {
    struct Room {
      Offset start = 0;
      Index size = 0;
      Index capacity = 0;
    };
    LargeVector<Room> rooms;
    LargeVector<Entry> pool;

    Line line(Index k) const {
      return {pool.data() + rooms[k].start, static_cast<std::size_t>(rooms[k].size)};
    }
    Entry& at(Index k, Index place) { return pool[rooms[k].start + place]; }
    void append(Index k, Entry entry);
    void erase(Index k, Index place, Lines& crossing);
    Entry* find(Index k, Index index, Lines& crossing);
  };

  /// The row's copy of the entry, or null.
  Entry* find(Index i, Index j);

  Lines rows_;
  Lines columns_;
  Offset nonzeros_ = 0;
};

}  // namespace fdipa::presolving
