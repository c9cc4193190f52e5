#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "model/sparse.hpp"
#include "runtime/thread_pool.hpp"

namespace fdipa {

/// What goes to a row from `trunk` on goes `shift` entries further.
struct TrunkShift {
  Index trunk;
  Index shift;

  Index operator()(Index row) const { return row + (row >= trunk ? shift : 0); }
};

/// The pivots, cut into a range for each thread and the trunk of the elimination tree. A column of L or of
/// the matrix that begins in one range has entries only there and in the trunk. So threads can scatter
/// into one vector, if it is extended by a copy of the trunk for each.
class PivotParts {
 public:
  /// `start` has the first pivot of each part, and then of the trunk.
  PivotParts(std::vector<Index> start, Index size) : start_(std::move(start)), size_(size) {}

  int count() const { return length(start_) - 1; }
  Index trunk() const { return start_.back(); }
  Index extended_size() const { return size_ + shift(count() - 1).shift; }
  TrunkShift shift(int part) const { return {trunk(), count() > 1 ? (part + 1) * (size_ - trunk()) : 0}; }

  /// Calls job(shift(part)), with a shift that costs nothing where there is one part.
  template <class Job>
  void with_shift(int part, const Job& job) const {
    count() == 1 ? job(std::identity()) : job(shift(part));
  }

  /// count() for a pivot of the trunk.
  int part_of(Index pivot) const {
    return static_cast<int>(std::upper_bound(start_.begin(), start_.end(), pivot) - start_.begin()) - 1;
  }

  /// Visits the part's own pivots and an even share of the trunk's.
  template <class Visit>
  void for_pivots(int part, const Visit& visit) const {
    for (Index k = start_[part], end = start_[part + 1]; k < end; ++k) visit(k);
    for (Index k = trunk_cut(part), end = trunk_cut(part + 1); k < end; ++k) visit(k);
  }

  /// Combines the copies of the trunk into it, and leaves `neutral` in them.
  template <class Combine>
  void fold(ThreadPool& pool, MutableView x, double neutral, const Combine& combine) const {
    constexpr double kEntriesPerThread = 2e4;
    if (count() == 1) return;
    const Index size = size_ - trunk();
    pool.for_ranges(pool.parts_for(1.0 * size * count(), kEntriesPerThread), size,
                    [&](int, Index begin, Index end) {
                      for (int part = 0; part < count(); ++part) {
                        double* copy = x.data() + shift(part).shift;
                        for (Index k = trunk() + begin; k < trunk() + end; ++k)
                          x[k] = combine(x[k], std::exchange(copy[k], neutral));
                      }
                    });
  }

  void add_up(ThreadPool& pool, MutableView x) const {
    fold(pool, x, 0, [](double a, double b) { return a + b; });
  }

 private:
  Index trunk_cut(int part) const {
    return trunk() + static_cast<Index>(Offset{size_ - trunk()} * part / count());
  }

  std::vector<Index> start_;
  Index size_;
};

}  // namespace fdipa
