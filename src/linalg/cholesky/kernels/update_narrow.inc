// Updates from a source of a few columns. It has too few terms for a tile to repay its set-up.

constexpr Index kNarrow = 4;

/// Source rows `top` to top + kColumns - 1, times all from `top` on.
template <int kWidth, int kColumns>
[[gnu::always_inline]] inline void update_by_scalars(const PanelTarget& target, const UpdateSource& source,
                                                     Index top) {
  const double* values = source.values;
  const Index* rows = source.rows;
  const Index* slot = target.slot;
  double* column[kColumns];
  double factor[kColumns][kWidth];
  FDIPA_UNROLL
  for (int c = 0; c < kColumns; ++c) {
    const double* row = values + Offset{top + c} * kWidth;
    const Index own = rows[top + c] - target.first;
    column[c] = target.values + own;
    double magnitude = target.magnitude[own];
    FDIPA_UNROLL
    for (int k = 0; k < kWidth; ++k) {
      factor[c][k] = row[k] * source.pivots[k];
      magnitude += std::abs(factor[c][k] * row[k]);
    }
    target.magnitude[own] = magnitude;
    FDIPA_UNROLL
    for (int left = 0; left <= c; ++left) {
      double entry = column[left][own * target.width];
      FDIPA_UNROLL
      for (int k = 0; k < kWidth; ++k) entry -= factor[left][k] * row[k];
      column[left][own * target.width] = entry;
    }
  }
  for (Offset r = top + kColumns, end = source.height; r < end; ++r) {
    const Index place = slot[rows[r]];
    double row[kWidth];
    FDIPA_UNROLL
    for (int k = 0; k < kWidth; ++k) row[k] = values[r * kWidth + k];
    FDIPA_UNROLL
    for (int c = 0; c < kColumns; ++c) {
      double entry = column[c][place];
      FDIPA_UNROLL
      for (int k = 0; k < kWidth; ++k) entry -= factor[c][k] * row[k];
      column[c][place] = entry;
    }
  }
}

template <int kWidth>
[[gnu::always_inline]] inline void update_by_scalars(const PanelTarget& target, const UpdateSource& source) {
  constexpr int kMostColumns = kWidth <= 2 ? 4 : 2;
  Index top = 0;
  for (; top + kMostColumns <= source.columns; top += kMostColumns)
    update_by_scalars<kWidth, kMostColumns>(target, source, top);
  const Index left = source.columns - top;
  if (left == 1) return update_by_scalars<kWidth, 1>(target, source, top);
  if constexpr (kMostColumns == 4) {
    if (left == 2) return update_by_scalars<kWidth, 2>(target, source, top);
    if (left == 3) return update_by_scalars<kWidth, 3>(target, source, top);
  }
}

inline void update_narrow_by_scalars(const PanelTarget& target, const UpdateSource& source) {
  if (source.width == 1) return update_by_scalars<1>(target, source);
  if (source.width == 2) return update_by_scalars<2>(target, source);
  if (source.width == 3) return update_by_scalars<3>(target, source);
  update_by_scalars<kNarrow>(target, source);
}

/// Source rows from `begin` on, times kVectors windows whose factors stay in registers.
template <int kWidth, int kVectors>
[[gnu::always_inline]] inline void update_windows(const PanelTarget& target, const UpdateSource& source,
                                                  const double* packed, const Index* window, Index begin) {
  Lanes right[kVectors][kWidth];
  double* column[kVectors];
  FDIPA_UNROLL
  for (int v = 0; v < kVectors; ++v) {
    column[v] = target.values + window[v];
    FDIPA_UNROLL
    for (int k = 0; k < kWidth; ++k) right[v][k] = load(packed + (v * kWidth + k) * kLanes);
  }
  const double* values = source.values;
  const Index* rows = source.rows;
  const Index* slot = target.slot;
  for (Offset r = begin, end = source.height; r < end; ++r) {
    const Index place = slot[rows[r]];
    double left[kWidth];
    FDIPA_UNROLL
    for (int k = 0; k < kWidth; ++k) left[k] = values[r * kWidth + k];
    FDIPA_UNROLL
    for (int v = 0; v < kVectors; ++v) {
      Lanes entries = load(column[v] + place);
      FDIPA_UNROLL
      for (int k = 0; k < kWidth; ++k) entries -= left[k] * right[v][k];
      store(column[v] + place, entries);
    }
  }
}

template <int kWidth>
void update_by_windows(const PanelTarget& target, const UpdateSource& source, const Packing& packing) {
  constexpr int kMostVectors = kWidth * 4 <= kTileRows * kGroupVectors ? 4 : 2;
  double* packed = target.packed;
  for (Index v = 0; v < packing.vectors * kWidth; ++v) store(packed + v * kLanes, Lanes{});
  for (Index c = 0; c < source.columns; ++c) {
    const double* row = source.values + Offset{c} * kWidth;
    const auto lane = static_cast<unsigned>(packing.lane[c]);
    double* to = packed + lane / kLanes * kLanes * kWidth + lane % kLanes;
    double magnitude = 0;
    FDIPA_UNROLL
    for (int k = 0; k < kWidth; ++k)
      magnitude += std::abs(row[k] * (to[k * kLanes] = row[k] * source.pivots[k]));
    target.magnitude[source.rows[c] - target.first] += magnitude;
  }
  for (Index v = 0, diagonal = 0; v < packing.vectors; v += kMostVectors) {
    while (packing.lane[diagonal] < v * kLanes) ++diagonal;
    const double* right = packed + v * kWidth * kLanes;
    const Index left = packing.vectors - v;
    if (left >= kMostVectors) {
      update_windows<kWidth, kMostVectors>(target, source, right, packing.column + v, diagonal);
    } else if (left == 1) {
      update_windows<kWidth, 1>(target, source, right, packing.column + v, diagonal);
    } else if constexpr (kMostVectors == 4) {
      left == 2 ? update_windows<kWidth, 2>(target, source, right, packing.column + v, diagonal)
                : update_windows<kWidth, 3>(target, source, right, packing.column + v, diagonal);
    }
  }
}

inline void update_narrow_by_windows(const PanelTarget& target, const UpdateSource& source,
                                     const Packing& packing) {
  if (source.width == 1) return update_by_windows<1>(target, source, packing);
  if (source.width == 2) return update_by_windows<2>(target, source, packing);
  if (source.width == 3) return update_by_windows<3>(target, source, packing);
  update_by_windows<kNarrow>(target, source, packing);
}
