// The point of a triangle that is nearest to (1, 2), from Eigen's matrices.
#include <cstdio>
#include <fdipa/eigen.hpp>
#include <fdipa/fdipa.hpp>

int main() {
  using Eigen::Vector2d, Eigen::VectorXd, fdipa::kInfinity;

  const Vector2d target(1, 2);
  const Eigen::RowVector2d sum(1, 1);
  fdipa::Model model =
      fdipa::make_model(-target, sum, VectorXd::Constant(1, -kInfinity), VectorXd::Constant(1, 2),
                        Vector2d::Zero(), Vector2d::Constant(kInfinity));
  model.hessian = fdipa::to_sparse(Eigen::Matrix2d::Identity());

  const fdipa::Result result = fdipa::solve(model);
  if (result.status != fdipa::Status::optimal) return 1;
  const Vector2d nearest = fdipa::as_eigen(result.columns.value);
  std::printf("nearest: (%.2f, %.2f)\n", nearest.x(), nearest.y());
}
