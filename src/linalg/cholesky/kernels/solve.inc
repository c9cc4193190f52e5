// Triangular solves. They are bound by memory and by the overhead of short columns, so they read the factor
// as one stream, and choose their loop once for a run of panels.

/// How far ahead the stream is fetched, in entries. The processor's own fetching stops at the end of a page.
constexpr Offset kFetchAhead = 384;
constexpr int kRunsAhead = 4;

template <int kWidth>
void forward_narrow(const PanelStore& factor, const Panel& panel, Index count, double* x, TrunkShift shift) {
  const double* row = factor.values + panel.values;
  const Index* rows = factor.rows + panel.rows;
  const Index below = panel.below;
  double* own = x + panel.first;
  for (Index done = 0; done < count; ++done, own += kWidth, rows += below) {
    double known[kWidth];
    fetch(rows, kFetchAhead);
    fetch(own, kFetchAhead);
    FDIPA_UNROLL
    for (int i = 0; i < kWidth; ++i, row += kWidth) {
      known[i] = own[i];
      FDIPA_UNROLL
      for (int k = 0; k < i; ++k) known[i] -= row[k] * known[k];
      own[i] = known[i] / row[i];
    }
    for (Index r = 0; r < below; ++r, row += kWidth) {
      fetch(row, kFetchAhead);
      double sum = row[0] * known[0];
      FDIPA_UNROLL
      for (int k = 1; k < kWidth; ++k) sum += row[k] * known[k];
      x[shift(rows[r])] -= sum;
    }
  }
}

template <int kWidth>
void backward_narrow(const PanelStore& factor, const Panel& panel, Index count, double* x) {
  const Index below = panel.below;
  for (Offset k = count - 1; k >= 0; --k) {
    const double* square = factor.values + panel.values + k * kWidth * (kWidth + below);
    const Index* rows = factor.rows + panel.rows + k * below;
    double* own = x + panel.first + k * kWidth;
    double value[kWidth];
    fetch(rows, -kFetchAhead);
    fetch(own, -kFetchAhead);
    FDIPA_UNROLL
    for (int i = 0; i < kWidth; ++i) value[i] = own[i];
    for (Offset r = below - 1; r >= 0; --r) {
      fetch(square + (kWidth + r) * kWidth, -kFetchAhead);
      const double known = x[rows[r]];
      FDIPA_UNROLL
      for (int i = 0; i < kWidth; ++i) value[i] -= square[(kWidth + r) * kWidth + i] * known;
    }
    FDIPA_UNROLL
    for (int i = kWidth - 1; i >= 0; --i) {
      own[i] = value[i];
      FDIPA_UNROLL
      for (int j = 0; j < i; ++j) value[j] -= square[i * kWidth + j] * value[i];
    }
  }
}

/// Rows that the wide loops take together.
constexpr int kSolveRows = 4;

inline void forward_square(const PanelStore& factor, const Panel& panel, double* x, double* known) {
  const Index width = panel.width;
  const double* row = factor.values + panel.values;
  double* own = x + panel.first;
  store(known + (vectors_for(width) - 1) * kLanes, Lanes{});
  for (Index i = 0; i < width; ++i, row += width) {
    for (Index j = 0; j < width; j += kMostLanes) __builtin_prefetch(row + kFetchAhead + j);
    known[i] = own[i] - inner_product(row, known, i);
    own[i] = known[i] / row[i];
  }
}

/// A row's last vector runs into the next row, where `known` has zeros.
template <int kRows>
[[gnu::always_inline]] inline void forward_some_rows(const double* row, const Index* rows, Index width,
                                                     const double* known, double* x, TrunkShift shift) {
  Lanes sum[kRows] = {};
  for (Index j = 0; j < width; j += kLanes) {
    FDIPA_UNROLL
    for (int r = 0; r < kRows; ++r) {
      if (r * kLanes % kMostLanes == 0) __builtin_prefetch(row + 2 * kFetchAhead + kRows * j + r * kLanes);
      sum[r] += load(row + r * width + j) * load(known + j);
    }
  }
  FDIPA_UNROLL
  for (int r = 0; r < kRows; ++r) x[shift(rows[r])] -= sum_of(sum[r]);
}

inline void forward_rows(const PanelStore& factor, const Panel& panel, Index begin, Index end,
                         const double* known, double* x, TrunkShift shift) {
  const Index width = panel.width;
  const double* values = factor.values + panel.values + Offset{width} * width;
  const Index* rows = factor.rows + panel.rows;
  Offset r = begin;
  for (; r + kSolveRows <= end; r += kSolveRows)
    forward_some_rows<kSolveRows>(values + r * width, rows + r, width, known, x, shift);
  for (; r < end; ++r) forward_some_rows<1>(values + r * width, rows + r, width, known, x, shift);
}

template <int kRows>
[[gnu::always_inline]] inline void backward_some_rows(const double* row, const Index* rows, Index width,
                                                      const double* x, double* sum) {
  double known[kRows];
  FDIPA_UNROLL
  for (int r = 0; r < kRows; ++r) known[r] = x[rows[r]];
  for (Index j = 0; j < width; j += kLanes) {
    FDIPA_UNROLL
    for (int r = 0; r < kRows * kLanes; r += kMostLanes)
      fetch(row, -kFetchAhead - kRows * j - r);
    Lanes terms = known[0] * load(row + j);
    FDIPA_UNROLL
    for (int r = 1; r < kRows; ++r) terms += known[r] * load(row + r * width + j);
    store(sum + j, load(sum + j) + terms);
  }
}

inline void backward_rows(const PanelStore& factor, const Panel& panel, Index begin, Index end,
                          const double* x, double* sum) {
  const Index width = panel.width;
  const double* values = factor.values + panel.values + Offset{width} * width;
  const Index* rows = factor.rows + panel.rows;
  for (Index j = 0; j < width; j += kLanes) store(sum + j, Lanes{});
  Offset r = end - kSolveRows;
  for (; r >= begin; r -= kSolveRows)
    backward_some_rows<kSolveRows>(values + r * width, rows + r, width, x, sum);
  for (r += kSolveRows - 1; r >= begin; --r)
    backward_some_rows<1>(values + r * width, rows + r, width, x, sum);
}

/// What a row's last vector adds from the diagonal on is never read.
inline void backward_square(const PanelStore& factor, const Panel& panel, double* sum, double* x) {
  double* own = x + panel.first;
  for (Index i = panel.width - 1; i >= 0; --i) {
    const double* row = factor.values + panel.values + i * panel.width;
    for (Index j = 0; j < panel.width; j += kMostLanes) fetch(row, -kFetchAhead - j);
    const double known = own[i] -= sum[i];
    for (Index j = (i + kLanes - 1) / kLanes * kLanes - kLanes; j >= 0; j -= kLanes)
      store(sum + j, load(sum + j) + known * load(row + j));
  }
}

inline void forward(const PanelStore& factor, std::span<const PanelRun> runs, double* x, TrunkShift shift,
                    double* work) {
  for (const PanelRun& run : runs) {
    if (&runs.back() - &run >= kRunsAhead) __builtin_prefetch(factor.panels + (&run)[kRunsAhead].first_panel);
    const Panel* panel = factor.panels + run.first_panel;
    switch (panel->width) {
      case 1:
        forward_narrow<1>(factor, *panel, run.count, x, shift);
        break;
      case 2:
        forward_narrow<2>(factor, *panel, run.count, x, shift);
        break;
      case 3:
        forward_narrow<3>(factor, *panel, run.count, x, shift);
        break;
      case 4:
        forward_narrow<4>(factor, *panel, run.count, x, shift);
        break;
      case 5:
        forward_narrow<5>(factor, *panel, run.count, x, shift);
        break;
      case 6:
        forward_narrow<6>(factor, *panel, run.count, x, shift);
        break;
      default:
        for (Index k = 0; k < run.count; ++k) {
          forward_square(factor, panel[k], x, work);
          forward_rows(factor, panel[k], 0, panel->below, work, x, shift);
        }
    }
  }
}

inline void backward(const PanelStore& factor, std::span<const PanelRun> runs, double* x, double* work) {
  for (std::size_t next = runs.size(); next-- > 0;) {
    const PanelRun run = runs[next];
    if (next >= kRunsAhead) __builtin_prefetch(factor.panels + runs[next - kRunsAhead].first_panel);
    const Panel* panel = factor.panels + run.first_panel;
    switch (panel->width) {
      case 1:
        backward_narrow<1>(factor, *panel, run.count, x);
        break;
      case 2:
        backward_narrow<2>(factor, *panel, run.count, x);
        break;
      case 3:
        backward_narrow<3>(factor, *panel, run.count, x);
        break;
      case 4:
        backward_narrow<4>(factor, *panel, run.count, x);
        break;
      case 5:
        backward_narrow<5>(factor, *panel, run.count, x);
        break;
      case 6:
        backward_narrow<6>(factor, *panel, run.count, x);
        break;
      default:
        for (Index k = run.count - 1; k >= 0; --k) {
          backward_rows(factor, panel[k], 0, panel->below, x, work);
          backward_square(factor, panel[k], work, x);
        }
    }
  }
}
