#include "linalg/cholesky/border.hpp"

#include <algorithm>
#include <utility>

#include "linalg/cholesky/cholesky_plan.hpp"

namespace fdipa {
namespace {

/// A column shorter than this is never dense.
constexpr Index kShortestDense = 16;
/// A border must cut the work of forming Q to this share.
constexpr double kWorthwhileBorder = 0.8;
/// Dropping leaves repays forming the graph again if they are this share of its vertices.
constexpr double kWorthwhileLeaves = 0.1;
/// A matrix is tall when its columns other than slacks are fewer than this share of its rows.
constexpr double kTallShare = 0.8;

}  // namespace

bool is_coupled(const SparseMatrix& hessian, Index j) {
  if (hessian.columns == 0) return false;
  const auto rows = column_indices(hessian, j);
  return rows.size() > 1 || (rows.size() == 1 && rows[0] != j);
}

Border::Border(const NewtonProblem& problem, Index longest)
    : Border(problem, [&](Index j) { return column_length(problem.a, j) > longest; }) {}

Border::Border(const NewtonProblem& problem, const std::function<bool(Index)>& is_member) {
  for (Index j = 0; j < problem.a.columns; ++j) {
    const Index size = column_length(problem.a, j);
    if (is_member(j) || is_coupled(problem.hessian, j)) {
      columns.push_back(j);
      entries += size + (problem.hessian.columns > 0 ? column_length(problem.hessian, j) / 2.0 : 0);
    } else {
      products += triangle(size);
      widest_clique = std::max(widest_clique, size);
    }
  }
}

std::optional<Graph> bordered_graph(const NewtonProblem& problem, const Border& border, double entry_limit,
                                    StopFlag& stop) {
  const SparseMatrix& a = problem.a;
  const auto product_limit = static_cast<Offset>(std::min(entry_limit - border.entries, 1e18));
  if (border.columns.empty()) {
    const std::optional<SparseMatrix> product = product_pattern(a, product_limit, &stop);
    return product ? std::optional(graph_of(*product)) : std::nullopt;
  }
  std::vector<Index> vertex_of(a.columns, -1);
  for (Index k = 0; k < length(border.columns); ++k) vertex_of[border.columns[k]] = a.rows + k;
  SparseMatrix eliminated{a.rows};
  for (Index j = 0; j < a.columns; ++j) {
    const auto rows = column_indices(a, j);
    if (vertex_of[j] >= 0 || rows.size() < 2) continue;
    eliminated.index.insert(eliminated.index.end(), rows.begin(), rows.end());
    finish_column(eliminated);
  }
  std::optional<SparseMatrix> pattern = product_pattern(std::exchange(eliminated, {}), product_limit, &stop);
  if (!pattern) return std::nullopt;
  for (const Index j : border.columns) {
    const auto rows = column_indices(a, j);
    pattern->index.insert(pattern->index.end(), rows.begin(), rows.end());
    if (is_coupled(problem.hessian, j)) {
      for (const Index other : column_indices(problem.hessian, j)) {
        if (other > j) pattern->index.push_back(vertex_of[other]);
      }
    }
    finish_column(*pattern);
  }
  return graph_of(*pattern);
}

bool drop_leaves(const NewtonProblem& problem, Border& border, Ordering& ordering) {
  const SparseMatrix& a = problem.a;
  std::vector<char> is_eliminated(a.rows, 0), stays(a.columns, 0);
  Index leaves = 0;
  for (const Index v : ordering.order) {
    if (v < a.rows) {
      is_eliminated[v] = 1;
      continue;
    }
    const Index j = border.columns[v - a.rows];
    const bool is_leaf =
        column_length(a, j) < kShortestDense && !is_coupled(problem.hessian, j) &&
        std::ranges::none_of(column_indices(a, j), [&](Index i) { return is_eliminated[i]; });
    is_leaf ? ++leaves : stays[j] = 1;
  }
  if (leaves <= kWorthwhileLeaves * length(ordering.order)) return false;

  const std::vector<Index> before =
      std::exchange(border, Border(problem, [&](Index j) { return stays[j]; })).columns;
  std::vector<Index> vertex_of(a.columns, -1);
  for (Index v = a.rows; const Index j : border.columns) vertex_of[j] = v++;
  Ordering rest{ordering.method};
  for (Index k = 0; k < length(ordering.order); ++k) {
    const Index v =
        ordering.order[k] < a.rows ? ordering.order[k] : vertex_of[before[ordering.order[k] - a.rows]];
    if (v >= 0) rest.append(v, ordering.below[k]);
  }
  ordering = std::move(rest);
  return true;
}

/// A border of k columns adds at most k entries to each column of the factor, so a column is worth moving
/// there only if few others are as long.
std::optional<Index> dense_threshold(const SparseMatrix& a) {
  std::vector<Index> count(a.rows + 1, 0);
  for (Index j = 0; j < a.columns; ++j) ++count[column_length(a, j)];
  double all_products = 0;
  for (Index size = 1; size <= a.rows; ++size) all_products += count[size] * triangle(size);

  double products = all_products;
  double border_entries = 0;
  double border_size = 0;
  double best_estimate = all_products;
  Index best = a.rows;
  for (Index size = a.rows; size >= kShortestDense; --size) {
    if (count[size] == 0) continue;
    products -= count[size] * triangle(size);
    border_entries += static_cast<double>(count[size]) * size;
    border_size += count[size];
    const double estimate = products + 4 * border_entries + triangle(border_size);
    if (estimate < best_estimate) {
      best_estimate = estimate;
      best = size - 1;
    }
  }
  if (best_estimate < kWorthwhileBorder * all_products) return best;
  return std::nullopt;
}

bool is_tall(const SparseMatrix& a) {
  Index structural = 0;
  for (Index j = 0; j < a.columns; ++j) structural += column_length(a, j) > 1 ? 1 : 0;
  return structural < kTallShare * a.rows;
}

}  // namespace fdipa
