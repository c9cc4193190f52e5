#include "presolve/workspace.hpp"

namespace fdipa::presolving {
namespace {

/// The budget, in visits to each entry, row and column of the input.
constexpr Offset kBudgetPerEntry = 60;

/// Both copies of the matrix with room to grow, the reduced one, the postsolve stack, and each line's state.
const Model& within_budget(const Model& input, const MemoryBudget& memory) {
  constexpr double kBytesPerEntry = 80;
  constexpr double kBytesPerLine = 160;
  memory.require(kBytesPerEntry * static_cast<double>(input.matrix.nonzeros()) +
                     kBytesPerLine * (static_cast<double>(input.rows()) + input.columns()),
                 "presolve");
  return input;
}

}  // namespace

Workspace::Workspace(const Model& input, double tolerance, Context& context)
    : input_(&within_budget(input, context.memory)),
      context_(&context),
      margins_{tolerance},
      matrix_(input.matrix, context.pool),
      offset_(input.offset),
      lines_left_(Offset{input.rows()} + input.columns()),
      budget_(kBudgetPerEntry * (lines_left_ + input.matrix.nonzeros())),
      changed_rows_(input.rows()),
      changed_columns_(input.columns()) {
  resize_mapped(activities_, rows(), context.pool);
  resize_mapped(rows_, rows(), context.pool);
  resize_mapped(columns_, columns(), context.pool);
  resize_mapped(column_bounds_, columns(), context.pool);
  for (Index i = 0; i < rows(); ++i) rows_[i].bounds = {input.row_lower[i], input.row_upper[i]};
  for (Index j = 0; j < columns(); ++j) {
    const bool linear = !input.is_quadratic() || column_length(input.hessian, j) == 0;
    column_bounds_[j] = {input.column_lower[j], input.column_upper[j]};
    columns_[j] = {input.cost[j], std::abs(input.cost[j]), linear};
  }
  poll_limits();
}

const Activity& Workspace::fresh_activity(Index i) {
  rows_[i].credit = -1;
  return activities_[i] = activity_of(row(i), [this](Index j) { return column_bounds_[j]; });
}

void Workspace::touch_row(Index i) {
  rows_[i].credit = std::max(rows_[i].credit, 0);
  changed_rows_.push(i, row(i).size());
}

void Workspace::touch_column(Index j) {
  columns_[j].candidate = true;
  changed_columns_.push(j, is_point(column_bounds_[j]) ? 0 : column(j).size());
}

void Workspace::touch_rows_of(Index j) {
  columns_[j].published = true;
  for (const Entry& entry : column(j)) touch_row(entry.index);
}

void Workspace::set_row_bounds(Index i, Bounds bounds) {
  const Bounds old = std::exchange(rows_[i].bounds, bounds);
  changed_rows_.push(i, row(i).size());
  if (is_finite(old.lower) == is_finite(bounds.lower) && is_finite(old.upper) == is_finite(bounds.upper))
    return;
  for (const Entry& entry : row(i)) touch_column(entry.index);
}

void Workspace::shift_row(Index i, double amount) {
  if (amount == 0) return;
  RowState& state = rows_[i];
  state.history += std::abs(amount);
  for (const Side side : kSides) {
    state.bounds[side] = Total{state.bounds[side] - amount, state.history}.value();
  }
}

void Workspace::tighten_column(Index j, Bounds bounds) {
  column_bounds_[j] = bounds;
  columns_[j].published = false;
  touch_column(j);
}

void Workspace::set_column_bounds(Index j, Bounds bounds) {
  tighten_column(j, bounds);
  publish(j);
}

void Workspace::add_cost(Index j, double amount) {
  ColumnState& state = columns_[j];
  state.history += std::abs(amount);
  state.cost = Total{state.cost + amount, state.history}.value();
  touch_column(j);
}

void Workspace::add_to_row(Index i, double factor, Line line, double constant) {
  for (const Entry& entry : line) {
    matrix_.add(i, entry.index, factor * entry.value);
    touch_column(entry.index);
  }
  shift_row(i, -factor * constant);
  touch_row(i);
}

void Workspace::add_to_objective(double factor, Line line, double constant) {
  if (factor == 0) return;
  for (const Entry& entry : line) add_cost(entry.index, factor * entry.value);
  offset_ -= factor * constant;
}

void Workspace::move_entries(Index from, Index to) {
  for (std::size_t k = 0; k < column(from).size(); ++k) {
    const Entry entry = column(from)[k];  // Each addition may move the line.
    matrix_.add(entry.index, to, entry.value);
  }
  touch_column(to);
  remove_column(from);
}

void Workspace::remove_row(Index i) {
  const Line entries = row(i);  // Clearing leaves them in place.
  matrix_.clear_row(i);
  for (const Entry& entry : entries) touch_column(entry.index);
  rows_[i].present = false;
  --lines_left_;
}

void Workspace::remove_column(Index j) {
  const Line entries = column(j);
  matrix_.clear_column(j);
  for (const Entry& entry : entries) touch_row(entry.index);
  columns_[j].present = false;
  --lines_left_;
}

Statistics Workspace::counts() const {
  Statistics counts;
  for (std::size_t rule = 0; rule < counts_.size(); ++rule) {
    if (counts_[rule] > 0) counts.emplace(kRuleNames[rule], static_cast<double>(counts_[rule]));
  }
  return counts;
}

}  // namespace fdipa::presolving
