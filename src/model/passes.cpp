#include "model/passes.hpp"

namespace fdipa {
namespace {

template <class Span>
Span stretch(Span values, IndexRange range) {
  return values.subspan(range.begin, range.end - range.begin);
}

}  // namespace

double dot(ThreadPool& pool, View a, View b) {
  const auto kernel = [=](IndexRange range) {
    return SumAndLargest{dot(stretch(a, range), stretch(b, range))};
  };
  return merge_ranges(pool, length(a), kernel).sum;
}

double max_norm(ThreadPool& pool, View a) {
  const auto kernel = [=](IndexRange range) { return SumAndLargest{0, max_norm(stretch(a, range))}; };
  return merge_ranges(pool, length(a), kernel).largest;
}

void add_scaled(ThreadPool& pool, MutableView y, double factor, View x) {
  for_each_range(pool, length(y),
                 [=](IndexRange range) { add_scaled(stretch(y, range), factor, stretch(x, range)); });
}

void copy_vector(ThreadPool& pool, View from, MutableView to) {
  for_each_range(pool, length(from), [=](IndexRange range) {
    std::ranges::copy(stretch(from, range), to.begin() + range.begin);
  });
}

}  // namespace fdipa
