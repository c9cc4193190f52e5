#pragma once

#include <optional>

#include "mpi/mumps.hpp"
#include "mpi/world.hpp"

namespace fdipa::mpi {

/// One rank's part of one factor. Every call is collective, and only the first rank's arguments count.
///
/// What travels is the terms of the ProductSum: its pattern once, and then a few numbers for each row
/// and column. The product itself is formed where it is factored.
class RankFactor {
 public:
  RankFactor(const World& world, ProductSum matrix, bool definite, MumpsSettings settings);

  /// As MatrixShare::assemble() and Mumps::factor().
  [[nodiscard]] bool factor(const ProductSum& matrix, View least_pivot, double shift);
  void solve(MutableView x) { mumps_->solve(x); }
  /// The largest figures of any rank.
  MumpsUsage usage() const;

 private:
  const World& world_;
  ProductSum matrix_;
  Vector least_pivot_;
  int blas_threads_ = 1;
  std::optional<MatrixShare> share_;
  std::optional<Mumps> mumps_;
};

}  // namespace fdipa::mpi
