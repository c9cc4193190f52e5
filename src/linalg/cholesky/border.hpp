// The borders that a CholeskyPlan chooses from.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "linalg/newton_system.hpp"
#include "linalg/ordering/ordering.hpp"

namespace fdipa {

/// The columns longer than some length, and those that H couples.
struct Border {
  Border(const NewtonProblem& problem, Index longest);
  Border(const NewtonProblem& problem, const std::function<bool(Index)>& is_member);

  std::vector<Index> columns;
  double entries = 0;       ///< In those columns of A and H.
  double products = 0;      ///< Terms of the other columns' A Theta A'.
  Index widest_clique = 0;  ///< The longest of the others.
};

/// The graph of K, or none as soon as it passes `entry_limit` entries in one triangle or `stop` is raised.
std::optional<Graph> bordered_graph(const NewtonProblem& problem, const Border& border, double entry_limit,
                                    StopFlag& stop);

/// A short column that `ordering` takes before all its rows is eliminated more cheaply beforehand. If there
/// are many, this takes them out of the border and the ordering, and returns true. The graph is then stale.
bool drop_leaves(const NewtonProblem& problem, Border& border, Ordering& ordering);

/// The length above which columns look dense, if any.
std::optional<Index> dense_threshold(const SparseMatrix& a);

/// The rows outnumber the columns that are not slacks, so that the other side's matrix is the smaller.
bool is_tall(const SparseMatrix& a);

inline double triangle(double size) { return size * (size + 1) / 2; }

}  // namespace fdipa
