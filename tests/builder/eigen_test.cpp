#include "fdipa/eigen.hpp"

#include <cmath>

#include "support/catch.hpp"
#include "support/models.hpp"

namespace fdipa {
namespace {

TEST_CASE("every kind of Eigen matrix gives the same entries") {
  Eigen::Matrix<double, 2, 3> dense;
  dense << 1, 0, 2, 0, 0, -3;
  const SparseMatrix expected =
      SparseMatrix::from_triplets(2, 3, std::vector<Triplet>{{0, 0, 1}, {0, 2, 2}, {1, 2, -3}});
  CHECK(to_sparse(dense) == expected);
  CHECK(to_sparse(dense.cast<int>().array()) == expected);

  Eigen::SparseMatrix<double, Eigen::RowMajor> uncompressed(2, 3);
  uncompressed.insert(1, 2) = -3;
  uncompressed.insert(0, 2) = 2;
  uncompressed.insert(0, 1) = 0;
  uncompressed.insert(0, 0) = 1;
  CHECK(to_sparse(uncompressed) == expected);
  CHECK(to_sparse(uncompressed.transpose()) == to_sparse(dense.transpose()));
}

TEST_CASE("make_model checks shapes and numbers") {
  using Eigen::Vector2d;
  Eigen::Matrix2d matrix;
  matrix << 1, 1, 3, 0;
  const auto make = [&](const EigenVector& cost) {
    return make_model(cost, matrix, Vector2d(1, -kInfinity), Vector2d(kInfinity, 6), Vector2d::Zero(),
                      Vector2d::Constant(kInfinity));
  };
  const Model model = make(Vector2d(1, 2));
  CHECK(model == testing::dense_model({1, 2}, {{1, {1, 1}, kInfinity}, {-kInfinity, {3, 0}, 6}}));
  CHECK(as_eigen(model.cost).sum() == 3);
  CHECK_THROWS_WITH(make(Eigen::Vector3d::Ones()), ContainsSubstring("cost has 3 entries"));
  matrix(1, 1) = NAN;
  CHECK_THROWS_WITH(make(Vector2d(1, 2)), ContainsSubstring("entry (1, 1) is nan"));
}

}  // namespace
}  // namespace fdipa
