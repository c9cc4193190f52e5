#include "presolve/parallel_lines.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "model/passes.hpp"
#include "presolve/hashing.hpp"

namespace fdipa::presolving {
namespace {

/// Entries of parallel lines agree to this share.
constexpr double kParallelError = 1e-13;
/// Lines further apart in scale are left alone: a violation of one would grow too much in the other.
constexpr double kLargestParallelFactor = 1e6;
/// The low bits of a double that the hash ignores, since rounding may change them.
constexpr int kUnhashedBits = 24;

/// The same for all multiples of a line, in whatever order its entries are.
Hash direction_hash(Line line) {
  Hash pattern = 0;
  double weighted = 0;
  const Entry* first = line.data();
  for (const Entry& entry : line) {
    const Hash key = scrambled(entry.index);
    pattern += key;
    weighted += entry.value * static_cast<double>(static_cast<std::int64_t>(key >> 11));
    if (entry.index < first->index) first = &entry;
  }
  return scrambled(pattern + rounded_bits(weighted / first->value, kUnhashedBits));
}

/// The factor that takes `leader` to `member`, or zero. `dense` is zero before and after.
double parallel_factor(Line leader, Line member, Vector& dense) {
  if (leader.size() != member.size()) return 0;
  for (const Entry& entry : leader) dense[entry.index] = entry.value;
  const double base = dense[member[0].index];
  const double factor = base == 0 ? 0 : member[0].value / base;
  const bool parallel = std::all_of(member.begin(), member.end(), [&](const Entry& entry) {
    return std::abs(entry.value - factor * dense[entry.index]) <= kParallelError * std::abs(entry.value);
  });
  for (const Entry& entry : leader) dense[entry.index] = 0;
  const double size = std::abs(factor);
  return parallel && size <= kLargestParallelFactor && size >= 1 / kLargestParallelFactor ? factor : 0;
}

}  // namespace

std::vector<Parallel> find_parallel(std::span<const NumberedLine> lines, Index dimension, ThreadPool& pool) {
  LargeVector<Hash> hashes(lines.size() + FirstByHash::kPrefetchDistance);
  for_each_range(pool, length(lines), [&](IndexRange range) {
    for (Index k = range.begin; k < range.end; ++k) hashes[k] = direction_hash(lines[k].line);
  });
  FirstByHash seen(lines.size());
  std::vector<Parallel> found;
  Vector dense;
  for (Index k = 0; k < length(lines); ++k) {
    seen.prefetch(hashes[k + FirstByHash::kPrefetchDistance]);
    const Index first = seen.first(hashes[k], k);
    if (first == k) continue;
    dense.resize(dimension);
    const NumberedLine& leader = lines[first];
    const double factor = parallel_factor(leader.line, lines[k].line, dense);
    if (factor != 0) found.push_back({leader.number, lines[k].number, factor});
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const Parallel& a, const Parallel& b) { return a.leader < b.leader; });
  return found;
}

}  // namespace fdipa::presolving
