// Included once for each instruction set, in a namespace that defines kName, kLanes and kGroupVectors.
// It has no lambdas, which Clang would not compile for that set.

using Lanes = double __attribute__((vector_size(kLanes * sizeof(double))));
// Clang lowers the alignment only in a typedef.
typedef double UnalignedLanes __attribute__((vector_size(kLanes * sizeof(double)), aligned(sizeof(double))));

[[gnu::always_inline]] inline Lanes load(const double* from) {
  return *reinterpret_cast<const UnalignedLanes*>(from);
}
[[gnu::always_inline]] inline void store(double* to, Lanes lanes) {
  *reinterpret_cast<UnalignedLanes*>(to) = lanes;
}

/// The entry may lie outside its array, where pointer arithmetic is not defined.
template <class Entry>
[[gnu::always_inline]] inline void fetch(const Entry* base, Offset entries) {
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(base) + entries * sizeof(Entry);
  __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
}

constexpr Index vectors_for(Index count) { return (count + kLanes - 1) / kLanes; }

// These two take at least kLanes entries, and end with a vector that overlaps the one before.
[[gnu::always_inline]] inline void copy_row(const double* from, Index count, double* to) {
  for (Index j = 0; j + kLanes < count; j += kLanes) store(to + j, load(from + j));
  store(to + count - kLanes, load(from + count - kLanes));
}

[[gnu::always_inline]] inline void scale_row(const double* from, const double* factor, Index count,
                                             double* to) {
  for (Index j = 0; j + kLanes < count; j += kLanes) store(to + j, load(from + j) * load(factor + j));
  store(to + count - kLanes, load(from + count - kLanes) * load(factor + count - kLanes));
}

[[gnu::always_inline]] inline double sum_of(Lanes lanes) {
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));
  Pair pair[kLanes / 2];
  std::memcpy(pair, &lanes, sizeof pair);
  if constexpr (kLanes == 8)
    pair[0] = (pair[0] + pair[kLanes / 4]) + (pair[kLanes / 8] + pair[kLanes / 2 - 1]);
  if constexpr (kLanes == 4) pair[0] += pair[kLanes / 2 - 1];
  return pair[0][0] + pair[0][1];
}

[[gnu::always_inline]] inline double inner_product(const double* a, const double* b, Index count) {
  Lanes sum{};
  Index j = 0;
  for (; j + kLanes <= count; j += kLanes) sum += load(a + j) * load(b + j);
  double rest = 0;
  FDIPA_UNROLL
  for (int k = 0; k + 1 < kLanes; ++k) {
    if (j + k >= count) break;
    rest += a[j + k] * b[j + k];
  }
  return j > 0 ? rest + sum_of(sum) : rest;
}

/// With kGroupVectors vectors each, and those of one row of B, these fill the registers.
constexpr int kTileRows = 6;
constexpr int kGroupColumns = kGroupVectors * kLanes;

template <int kVectors>
struct Tile {
  Lanes at[kTileRows][kVectors];
};

/// A B, for `rows` rows of A, at most kTileRows, and kVectors vectors of B. Both lie row by row.
template <int kVectors>
[[gnu::always_inline]] inline void multiply_tile(const double* a, Index a_stride, Index rows, const double* b,
                                                 Index b_stride, Index depth, Tile<kVectors>& product) {
  const double* row[kTileRows];
  FDIPA_UNROLL
  for (int r = 0; r < kTileRows; ++r) {
    row[r] = a + Offset{r < rows ? r : 0} * a_stride;
    FDIPA_UNROLL
    for (int v = 0; v < kVectors; ++v) product.at[r][v] = Lanes{};
  }
  const double* next = a + Offset{kTileRows} * a_stride;
  for (Offset k = 0; k < depth; ++k, b += b_stride) {
    Lanes right[kVectors];
    __builtin_prefetch(next + kTileRows * k);
    FDIPA_UNROLL
    for (int v = 0; v < kVectors; ++v) right[v] = load(b + v * kLanes);
    FDIPA_UNROLL
    for (int r = 0; r < kTileRows; ++r) {
      const double left = row[r][k];
      FDIPA_UNROLL
      for (int v = 0; v < kVectors; ++v) product.at[r][v] += left * right[v];
    }
  }
}

#include "linalg/cholesky/kernels/eliminate.inc"
#include "linalg/cholesky/kernels/solve.inc"
#include "linalg/cholesky/kernels/update.inc"

constexpr PanelKernels kKernels{kName,    add_products,   update,       eliminate,     forward,
                                backward, forward_square, forward_rows, backward_rows, backward_square};
