// How the columns of an update are laid out in vectors.

/// How the lanes of the packed columns map to the target's.
struct Packing {
  Index vectors;
  /// Each vector is a window of neighbouring columns of the target, with zeros for those that the source
  /// lacks. Otherwise the source's columns lie side by side, and are scattered one by one.
  bool windows;
  const Index* lane;    ///< For each column of the update.
  const Index* column;  ///< The target's column at the start of each window, or in each lane.
};

inline Index cover_by_windows(const PanelTarget& target, const UpdateSource& source, Index* lane,
                              Index* window) {
  Index count = 0;
  Index start = -kLanes;
  for (Index c = 0; c < source.columns; ++c) {
    const Index own = source.rows[c] - target.first;
    if (own >= start + kLanes) {
      start =
          std::min(target.width % kLanes == 0 && source.columns > kGroupColumns ? own / kLanes * kLanes : own,
                   target.width - kLanes);
      window[count++] = start;
    }
    lane[c] = (count - 1) * kLanes + own - start;
  }
  return count;
}
