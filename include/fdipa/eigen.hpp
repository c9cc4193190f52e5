// Models from Eigen's matrices. Only those who include this header need Eigen.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <vector>

#include "fdipa/error.hpp"
#include "fdipa/model.hpp"

namespace fdipa {

/// Takes any sparse expression, stored by rows or by columns.
template <class Derived>
SparseMatrix to_sparse(const Eigen::SparseMatrixBase<Derived>& matrix) {
  using Stored = Eigen::SparseMatrix<double, Eigen::ColMajor, typename Derived::StorageIndex>;
  const Stored stored = matrix.template cast<double>();
  std::vector<Triplet> entries;
  entries.reserve(stored.nonZeros());
  for (Index j = 0; j < stored.cols(); ++j) {
    for (typename Stored::InnerIterator entry(stored, j); entry; ++entry) {
      entries.push_back({static_cast<Index>(entry.row()), j, entry.value()});
    }
  }
  return SparseMatrix::from_triplets(static_cast<Index>(stored.rows()), static_cast<Index>(stored.cols()),
                                     entries);
}

/// Takes any dense expression and keeps its nonzeros.
template <class Derived>
SparseMatrix to_sparse(const Eigen::DenseBase<Derived>& matrix) {
  const auto& stored = matrix.eval();
  std::vector<Triplet> entries;
  for (Index j = 0; j < stored.cols(); ++j) {
    for (Index i = 0; i < stored.rows(); ++i) {
      if (stored(i, j) != 0) entries.push_back({i, j, static_cast<double>(stored(i, j))});
    }
  }
  return SparseMatrix::from_triplets(static_cast<Index>(stored.rows()), static_cast<Index>(stored.cols()),
                                     entries);
}

using EigenVector = Eigen::Ref<const Eigen::VectorXd>;

inline std::vector<double> to_vector(const EigenVector& vector) {
  return {vector.data(), vector.data() + vector.size()};
}

/// A view of one of a Result's vectors, for as long as that lives.
inline Eigen::Map<const Eigen::VectorXd> as_eigen(const std::vector<double>& vector) {
  return {vector.data(), static_cast<Eigen::Index>(vector.size())};
}
void as_eigen(std::vector<double>&&) = delete;

/// Minimise cost'x over row_lower <= matrix x <= row_upper and column_lower <= x <= column_upper.
/// Throws InputError as validate() does.
template <class Matrix>
Model make_model(const EigenVector& cost, const Matrix& matrix, const EigenVector& row_lower,
                 const EigenVector& row_upper, const EigenVector& column_lower,
                 const EigenVector& column_upper) {
  Model model;
  model.cost = to_vector(cost);
  model.matrix = to_sparse(matrix);
  model.row_lower = to_vector(row_lower);
  model.row_upper = to_vector(row_upper);
  model.column_lower = to_vector(column_lower);
  model.column_upper = to_vector(column_upper);
  validate(model);
  return model;
}

}  // namespace fdipa
