// Updates of a panel. Vectors run along the target's rows, so a scattered row costs nothing more than a near
// one, and the product goes from the registers straight to its place.

#include "linalg/cholesky/kernels/packing.inc"
#include "linalg/cholesky/kernels/update_narrow.inc"
#include "linalg/cholesky/kernels/update_wide.inc"

/// An update of fewer entries does not repay packing.
constexpr Index kLeastPackedEntries = 96;
/// A window costs a narrow source as much as this many scalars.
constexpr double kScalarsPerWindow = 1.5;

constexpr Offset kUpdatesAhead = 4;

/// Takes the way that needs the fewest half cycles a row.
[[gnu::noinline]] inline void update_large(const PanelTarget& target, const UpdateSource& source) {
  const Index width = source.width;
  Index* lane = target.columns;
  Index* column = lane + source.columns;
  const Index windows = target.width >= kLanes ? cover_by_windows(target, source, lane, column) : 0;
  if (width <= kNarrow) {
    if (windows == 0 || kScalarsPerWindow * windows > source.columns)
      return update_narrow_by_scalars(target, source);
    return update_narrow_by_windows(target, source, {windows, true, lane, column});
  }
  const Index by_windows = windows > 0 ? windows * (width + 4) : std::numeric_limits<Index>::max();
  const Index by_scatter = vectors_for(source.columns) * (width + 2) + 3 * source.columns;
  const Index by_inner_products = source.columns * (8 + 2 * width / kLanes);
  // Packing a column costs about as much as this many rows.
  constexpr Index kRowsPerPacking = 2;
  if (Offset{by_inner_products} * source.height <=
      Offset{std::min(by_windows, by_scatter)} * source.height + kRowsPerPacking * width * source.columns)
    return update_by_inner_products(target, source);
  if (by_windows <= by_scatter) return update_by_tiles<true>(target, source, {windows, true, lane, column});
  for (Index c = 0; c < source.columns; ++c) {
    lane[c] = c;
    column[c] = source.rows[c] - target.first;
  }
  update_by_tiles<false>(target, source, {vectors_for(source.columns), false, lane, column});
}

inline bool is_small(const UpdateSource& source) {
  return source.columns < 3 || Offset{source.columns} * source.height * source.width < kLeastPackedEntries;
}

inline void update(const PanelTarget& given, const PanelStore& factor, std::span<const PanelUpdate> updates) {
  const PanelTarget target = given;
  for (const PanelUpdate& next : updates) {
    if (updates.data() + updates.size() - &next > 2 * kUpdatesAhead) {
      __builtin_prefetch(factor.panels + (&next)[2 * kUpdatesAhead].source);
      const PanelUpdate& later = (&next)[kUpdatesAhead];
      const Panel& far = factor.panels[later.source];
      const double* values = factor.values + far.values + Offset{far.width + later.begin} * far.width;
      __builtin_prefetch(factor.rows + far.rows + later.begin);
      __builtin_prefetch(far.width == 1 ? factor.values + far.values : factor.pivots + far.first);
      for (int line = 0; line < 3; ++line) __builtin_prefetch(values + line * kMostLanes);
    }
    const Panel& panel = factor.panels[next.source];
    const UpdateSource source{factor.values + panel.values + Offset{panel.width + next.begin} * panel.width,
                              factor.rows + panel.rows + next.begin,
                              panel.width == 1 ? factor.values + panel.values : factor.pivots + panel.first,
                              panel.width,
                              panel.below - next.begin,
                              next.end - next.begin};
    if (panel.width <= kNarrow && is_small(source)) {
      update_narrow_by_scalars(target, source);
    } else {
      update_large(given, source);
    }
  }
}

inline void add_products(const PanelTarget& given, const OuterProducts& products,
                         std::span<const ColumnTail> tails) {
  const PanelTarget target = given;
  for (const ColumnTail& tail : tails) {
    const ColumnTail& later = (&tail)[kTailsAhead];
    __builtin_prefetch(products.rows + later.position);
    __builtin_prefetch(products.values + later.position);
    __builtin_prefetch(products.weight + later.column);
    const double pivot = -products.weight[tail.column];
    UpdateSource source{
        products.values + tail.position, products.rows + tail.position, &pivot, 1, tail.length, 1};
    while (source.columns < tail.length && source.rows[source.columns] < target.first + target.width)
      ++source.columns;
    if (source.columns < 2 * kLanes) {
      update_by_scalars<1>(target, source);
    } else {
      update_large(given, source);
    }
  }
}
