#include "linalg/cholesky/ldl.hpp"

#include <algorithm>
#include <numeric>
#include <thread>

#include "runtime/task_queue.hpp"

namespace fdipa {
namespace {

/// A factorization with less work than this ends too soon to need polling.
constexpr double kLeastPolledWork = 1e9;
/// A panel with this many entries polls after so many updates.
constexpr Offset kLeastPolledEntries = 1'000'000;
constexpr std::size_t kUpdatesPerPoll = 64;
constexpr Offset kEntriesAhead = 256;

PivotParts parts_of(const PanelLayout& layout) {
  std::vector<Index> start;
  for (const Index run : layout.part_start)
    start.push_back(run < length(layout.runs) ? layout.panels[layout.runs[run].first_panel].first
                                              : length(layout.order));
  return {std::move(start), length(layout.order)};
}

Offset padded_width(const PanelLayout& layout) {
  return (Offset{layout.max_width} / kMostGroupColumns + 2) * kMostGroupColumns;
}

}  // namespace

struct Ldl::Job {
  const ProductSum& matrix;
  View least_pivot;
  StopFlag stop;
  std::atomic<std::size_t> next_task = 0;

  /// False if the job was stopped first.
  bool await(const std::atomic<int>& finished_in_round, int round) {
    constexpr int kSpinsPerYield = 2000;
    for (int spins = 1; finished_in_round.load(std::memory_order_acquire) != round; ++spins) {
      if (spins < kSpinsPerYield) continue;
      if (stop.is_raised()) return false;
      std::this_thread::yield();
      spins = 0;
    }
    return true;
  }
};

Ldl::Workspace::Workspace(const PanelLayout& layout)
    : slot(large_array<Index>(layout.order.size())),
      columns(large_array<Index>(2 * padded_width(layout))),
      magnitude(large_array<double>(padded_width(layout))),
      packed(large_array<double>(padded_width(layout) * layout.max_width)),
      strip(large_array<double>(padded_width(layout) * kStripRows)) {}

Ldl::Ldl(PanelLayout layout, Context& context, const PanelKernels& kernels)
    : layout_(std::move(layout)),
      context_(context),
      kernels_(kernels),
      parts_(parts_of(layout_)),
      schedule_(schedule_panels(layout_, parts_.count())),
      pivots_(layout_.order.size()),
      finished_in_round_(parts_.count() > 1 ? layout_.panels.size() + schedule_.buffer_start.size() : 0) {
  const Offset values = layout_.value_count + kMostLanes;
  const Offset slots = parts_.count() * std::ssize(pivots_);
  context.memory.require(
      static_cast<double>(sizeof(double) * (values + schedule_.buffer_start.back()) + sizeof(Index) * slots),
      "the Cholesky factor");
  values_ = large_array<double>(values);
  buffers_ = large_array<double>(schedule_.buffer_start.back());
  // Solves read a little past a panel's end, and must find numbers there.
  for (Index k = 0; k < length(layout_.panels); ++k) {
    const Offset end = layout_.panels[k].values + layout_.panels[k].entries();
    std::fill(values_.get() + end,
              values_.get() + (k + 1 < length(layout_.panels) ? layout_.panels[k + 1].values : values), 0.0);
  }
  for (int part = 0; part < parts_.count(); ++part) workspaces_.emplace_back(layout_);
  plan_trunk_steps();
}

void Ldl::list_tails(const SparseMatrix& vectors) {
  const std::vector<Index> panel_of = panel_of_pivots(layout_);
  const auto for_each_tail = [&](auto visit) {
    for (Index j = 0; j < vectors.columns; ++j) {
      Index last = -1;
      for (Offset p = vectors.start[j]; p < vectors.start[j + 1]; ++p) {
        const Index panel = panel_of[vectors.index[p]];
        if (std::exchange(last, panel) != panel)
          visit(panel, ColumnTail{p, j, static_cast<Index>(vectors.start[j + 1] - p)});
      }
    }
  };
  tail_start_.assign(layout_.panels.size() + 2, 0);
  for_each_tail([&](Index panel, const ColumnTail&) { ++tail_start_[panel + 2]; });
  std::partial_sum(tail_start_.begin(), tail_start_.end(), tail_start_.begin());
  context_.memory.require(static_cast<double>(sizeof(ColumnTail) * tail_start_.back()),
                          "the Cholesky factor");
  tails_ = large_vector<ColumnTail>(tail_start_.back() + kTailsAhead, context_.pool);
  for_each_tail([&](Index panel, const ColumnTail& tail) { tails_[tail_start_[panel + 1]++] = tail; });
}

bool Ldl::factor(const ProductSum& matrix, View least_pivot, const Limits& limits) {
  if (round_++ == 0) list_tails(matrix.vectors);
  Job job{matrix, least_pivot, StopFlag(limits)};
  context_.pool.run(parts_.count(), [this, &job](int part) {
    try {
      work(job, workspaces_[part]);
    } catch (...) {  // From the caller's should_stop.
      job.stop.raise();
      throw;
    }
  });
  for (Workspace& workspace : workspaces_) replaced_pivots_ += std::exchange(workspace.replaced_pivots, 0);
  return !job.stop.was_raised();
}

void Ldl::work(Job& job, Workspace& workspace) {
  for (std::size_t next = job.next_task++; next < schedule_.tasks.size(); next = job.next_task++) {
    if (schedule_.work > kLeastPolledWork && job.stop.is_raised()) return;
    const PanelTask& task = schedule_.tasks[next];
    for (Index k = task.begin; k < task.end; ++k) {
      if (!compute(job, k, task, workspace)) return;
    }
  }
}

bool Ldl::compute(Job& job, Index k, const PanelTask& task, Workspace& workspace) {
  const Panel& panel = layout_.panels[k];
  const bool helps = task.piece + 1 < task.pieces;
  const Index helper = task.first_helper + task.piece;
  double* values = helps ? buffers_.get() + schedule_.buffer_start[helper] : values_.get() + panel.values;
  const PanelTarget target{panel.first,
                           panel.width,
                           values,
                           helps ? values + panel.entries() : workspace.magnitude.get(),
                           workspace.slot.get(),
                           workspace.packed.get(),
                           workspace.strip.get(),
                           workspace.columns.get()};
  Index* slot = workspace.slot.get();
  const Index* rows = layout_.rows.data() + panel.rows;
  __builtin_prefetch(values + kEntriesAhead, 1);
  __builtin_prefetch(rows + kEntriesAhead);
  std::fill_n(values, panel.entries(), 0.0);
  for (Index r = 0; r < panel.below; ++r) slot[rows[r]] = (panel.width + r) * panel.width;
  for (Index c = 0; c < panel.width; ++c) {
    slot[panel.first + c] = c * panel.width;
    target.magnitude[c] =
        helps ? 0 : std::abs(values[c * panel.width + c] = job.matrix.diagonal[panel.first + c]);
  }
  const SparseMatrix& below = job.matrix.below;
  for (Index c = 0; c < panel.width && !helps && below.nonzeros() > 0; ++c) {
    for (Offset p = below.start[panel.first + c]; p < below.start[panel.first + c + 1]; ++p)
      values[slot[below.index[p]] + c] = below.value[p];
  }
  const std::span<const ColumnTail> tails(tails_.data() + tail_start_[k], tails_.data() + tail_start_[k + 1]);
  const SparseMatrix& vectors = job.matrix.vectors;
  kernels_.add_products(target, {vectors.index.data(), vectors.value.data(), job.matrix.weight.data()},
                        piece_of(tails, task.piece, task.pieces));

  const std::span<const PanelUpdate> updates = piece_of(layout_.updates_of(k), task.piece, task.pieces);
  if (k >= layout_.bundle_start.back()) {
    if (!receive_updates(job, target, updates, task.begin) || (!helps && !add_buffers(job, target, task)))
      return false;
  } else if (!updates.empty()) {
    kernels_.update(target, store(), updates);
  }
  if (!helps)
    workspace.replaced_pivots += kernels_.eliminate(target, panel.below, job.least_pivot.data() + panel.first,
                                                    pivots_.data() + panel.first);
  if (!finished_in_round_.empty())
    finished_in_round_[helps ? length(layout_.panels) + helper : k].store(round_, std::memory_order_release);
  return true;
}

bool Ldl::receive_updates(Job& job, const PanelTarget& target, std::span<const PanelUpdate> updates,
                          Index first_own) {
  const bool polls = layout_.panels[first_own].entries() >= kLeastPolledEntries;
  while (!updates.empty()) {
    std::size_t ready = polls ? std::min(updates.size(), kUpdatesPerPoll) : updates.size();
    if (polls && job.stop.is_raised()) return false;
    if (!finished_in_round_.empty()) {
      if (!job.await(finished_in_round_[updates[0].source], round_)) return false;
      const auto is_late = [&](const PanelUpdate& update) {
        return finished_in_round_[update.source].load(std::memory_order_acquire) != round_;
      };
      ready = std::find_if(updates.begin(), updates.begin() + static_cast<Offset>(ready), is_late) -
              updates.begin();
    }
    kernels_.update(target, store(), updates.first(ready));
    updates = updates.subspan(ready);
  }
  return true;
}

bool Ldl::add_buffers(Job& job, const PanelTarget& target, const PanelTask& task) {
  const auto entries = static_cast<std::size_t>(layout_.panels[task.begin].entries());
  const auto width = static_cast<std::size_t>(target.width);
  for (Index helper = task.first_helper; helper + 1 < task.first_helper + task.pieces; ++helper) {
    if (!job.await(finished_in_round_[layout_.panels.size() + helper], round_)) return false;
    const double* buffer = buffers_.get() + schedule_.buffer_start[helper];
    add_scaled({target.values, entries}, 1, {buffer, entries});
    add_scaled({target.magnitude, width}, 1, {buffer + entries, width});
  }
  return true;
}

void Ldl::report(Statistics& statistics) const {
  statistics["replaced_pivots"] += replaced_pivots_;
  statistics["factor_threads"] = parts_.count();
  if (parts_.count() == 1) return;
  statistics["factor_critical_path"] = schedule_.critical_path / schedule_.work;
  statistics["solve_serial_share"] = serial_solve_share_;
}

}  // namespace fdipa
