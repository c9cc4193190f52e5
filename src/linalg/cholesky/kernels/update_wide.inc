// Updates from a source of many columns.

/// By inner products along a wide source's rows, which suits an update of a column or two.
inline void update_by_inner_products(const PanelTarget& target, const UpdateSource& source) {
  const Index width = source.width;
  double* factor = target.packed;
  for (Index c = 0; c < source.columns; ++c) {
    const double* row = source.values + Offset{c} * width;
    const Index own = source.rows[c] - target.first;
    double magnitude = 0;
#pragma omp simd reduction(+ : magnitude)
    for (Index k = 0; k < width; ++k) {
      factor[k] = row[k] * source.pivots[k];
      magnitude += std::abs(factor[k] * row[k]);
    }
    target.magnitude[own] += magnitude;
    for (Index r = c; r < source.height; ++r, row += width)
      target.values[target.slot[source.rows[r]] + own] -= inner_product(row, factor, width);
  }
}

/// packed := D times the transpose of the source's first rows, in groups of kGroupColumns columns.
inline void pack(const PanelTarget& target, const UpdateSource& source, const Packing& packing) {
  const Index width = source.width;
  const double* pivots = source.pivots;
  for (Index v = 0, c = 0; v < packing.vectors; ++v) {
    // A lane without a column reads the next one's row, and takes none of it.
    const Index first = c;
    const double* row[kLanes];
    Lanes present;
    FDIPA_UNROLL
    for (int lane = 0; lane < kLanes; ++lane) {
      const Index next = std::min(c, source.columns - 1);
      const bool has_column = packing.lane[next] == v * kLanes + lane;
      row[lane] = source.values + Offset{next} * width;
      present[lane] = has_column;
      c += has_column;
    }
    double* to = target.packed + v / kGroupVectors * kGroupColumns * width + v % kGroupVectors * kLanes;
    Lanes magnitude{};
    for (Index k = 0; k < width; ++k) {
      Lanes entries;
      FDIPA_UNROLL
      for (int lane = 0; lane < kLanes; ++lane) entries[lane] = row[lane][k];
      entries *= present;
      store(to + k * kGroupColumns, entries * pivots[k]);
      magnitude += entries * (entries * std::abs(pivots[k]));
    }
    if (packing.windows) {
      double* sum = target.magnitude + packing.column[v];
      store(sum, load(sum) + magnitude);
    } else {
      for (Index own = first; own < c; ++own) target.magnitude[packing.column[own]] += magnitude[own - first];
    }
  }
}

/// Source rows from `top` on, which go to the target's `row`s, times kVectors packed vectors from `vector`
/// on.
template <int kVectors, bool kWindows>
[[gnu::always_inline]] inline void update_tile(const UpdateSource& source, const Packing& packing,
                                               const double* packed, Index top, double* const* row,
                                               Index vector) {
  const Index width = source.width;
  const Index* column = packing.column + (kWindows ? vector : vector * kLanes);
  if constexpr (kWindows) {
    FDIPA_UNROLL
    for (int r = 0; r < kTileRows; ++r) {
      FDIPA_UNROLL
      for (int v = 0; v < kVectors; v += kMostLanes / kLanes) fetch(row[r], column[v] + kMostLanes - 1);
    }
  }
  Tile<kVectors> product;
  multiply_tile(source.values + Offset{top} * width, width, source.height - top,
                packed + vector * kLanes * width, kGroupColumns, width, product);
  if constexpr (kWindows) {
    FDIPA_UNROLL
    for (int v = 0; v < kVectors; ++v) {
      const Index start = column[v];
      FDIPA_UNROLL
      for (int r = 0; r < kTileRows; ++r) store(row[r] + start, load(row[r] + start) - product.at[r][v]);
    }
  } else {
    alignas(Lanes) double terms[kTileRows][kVectors * kLanes];
    FDIPA_UNROLL
    for (int r = 0; r < kTileRows; ++r) {
      FDIPA_UNROLL
      for (int v = 0; v < kVectors; ++v) store(&terms[r][v * kLanes], product.at[r][v]);
    }
    for (Index c = 0, count = std::min(kVectors * kLanes, source.columns - vector * kLanes); c < count; ++c) {
      const Index own = column[c];
      FDIPA_UNROLL
      for (int r = 0; r < kTileRows; ++r) row[r][own] -= terms[r][c];
    }
  }
}

template <Index kRows, int kVectors, bool kWindows>
[[gnu::always_inline]] inline void update_strip(const UpdateSource& source, const Packing& packing,
                                                const double* packed, Index begin, double* const* row,
                                                Index vector) {
  for (Index r = 0; r < kRows && begin + r < source.height; r += kTileRows)
    update_tile<kVectors, kWindows>(source, packing, packed, begin + r, row + r, vector);
}

template <bool kWindows>
[[gnu::noinline]] void update_by_tiles(const PanelTarget& target, const UpdateSource& source,
                                       const Packing& packing) {
  // Tiles follow the target's rows, while the packed columns stream from the second-level cache. That cannot
  // feed the longest vectors, for which a group of them serves several tiles.
  constexpr Index kRows = kLanes == kMostLanes ? kStripRows / 2 : kTileRows;
  pack(target, source, packing);
  for (Index begin = 0; begin < source.height; begin += kRows) {
    double* row[kRows];  // The last tile's spare rows go to scratch.
    FDIPA_UNROLL
    for (Index r = 0; r < kRows; ++r)
      row[r] = begin + r < source.height ? target.values + target.slot[source.rows[begin + r]] : target.strip;
    // Further vectors lie above the diagonal.
    const Index vectors = packing.lane[std::min(begin + kRows, source.columns) - 1] / kLanes + 1;
    Index v = 0;
    for (; v + kGroupVectors <= vectors; v += kGroupVectors)
      update_strip<kRows, kGroupVectors, kWindows>(source, packing, target.packed, begin, row, v);
    if (vectors - v == 1) update_strip<kRows, 1, kWindows>(source, packing, target.packed, begin, row, v);
    if constexpr (kGroupVectors == 4) {
      if (vectors - v == 2) update_strip<kRows, 2, kWindows>(source, packing, target.packed, begin, row, v);
      if (vectors - v == 3) update_strip<kRows, 3, kWindows>(source, packing, target.packed, begin, row, v);
    }
  }
}
