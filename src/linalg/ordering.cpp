#include "linalg/ordering.hpp"

#include <mutex>

#include "linalg/cholmod_context.hpp"
#include "model/sparse.hpp"

namespace fdipa {
namespace {

/// METIS is tried when a factorization takes more flops than this for each entry of the pattern.
constexpr double kFlopsPerEntryForMetis = 2000;

/// METIS draws from the process's one rand(), so two calls at once would not be repeatable.
std::mutex& metis_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace

std::optional<SparseMatrix> product_pattern(const SparseMatrix& a, Offset entry_limit) {
  const SparseMatrix by_row = transposed(a);
  std::vector<Offset> first(a.start.begin(), a.start.end() - 1);
  std::vector<Index> seen_in(a.rows, -1);
  SparseMatrix pattern;
  pattern.rows = a.rows;
  for (Index k = 0; k < a.rows; ++k) {
    pattern.index.push_back(k);
    for (const Index j : column_indices(by_row, k)) {
      for (Offset p = ++first[j]; p < a.start[j + 1]; ++p) {
        const Index i = a.index[p];
        if (seen_in[i] == k) continue;
        seen_in[i] = k;
        pattern.index.push_back(i);
      }
    }
    finish_column(pattern);
    if (pattern.nonzeros() > entry_limit) return std::nullopt;
  }
  return pattern;
}

Ordering find_ordering(const SparseMatrix& pattern, OrderingMethod method) {
  if (pattern.rows == 0) return {};
  CholmodContext cholmod;
  cholmod->nmethods = 1;
  cholmod->method[0].ordering = method == OrderingMethod::amd ? CHOLMOD_AMD : CHOLMOD_METIS;
  cholmod->supernodal = CHOLMOD_SIMPLICIAL;
  const auto matrix = cholmod.copy(pattern, -1);
  std::unique_lock lock(metis_mutex(), std::defer_lock);
  if (method == OrderingMethod::metis) lock.lock();
  const auto factor = cholmod.own(cholmod_l_analyze(matrix.get(), cholmod.get()), "cholmod_analyze");
  const auto* order = static_cast<const CholmodIndex*>(factor->Perm);
  return {method, std::vector<Index>(order, order + pattern.rows), cholmod->lnz, cholmod->fl};
}

Ordering best_ordering(const SparseMatrix& pattern) {
  Ordering amd = find_ordering(pattern, OrderingMethod::amd);
  if (amd.flops <= kFlopsPerEntryForMetis * static_cast<double>(pattern.nonzeros())) return amd;
  Ordering metis = find_ordering(pattern, OrderingMethod::metis);
  if (metis.flops < amd.flops) return metis;
  return amd;
}

}  // namespace fdipa
