// The last iterations, where the gap has closed and Ax = b lags. On large models with a large b that takes
// ten iterations and more.
#include "interior/regularisation.hpp"
#include "interior/termination.hpp"
#include "linalg/cholesky/cholesky_system.hpp"
#include "support/catch.hpp"
#include "support/models.hpp"

using namespace fdipa;

namespace {

class Doubter final : public Supervisor {
 public:
  std::optional<Status> observe_start(const Progress& /*progress*/) override { return std::nullopt; }
  std::optional<Status> observe(const Progress& /*progress*/) override { return std::nullopt; }
  bool accepts(const Outcome& /*claim*/) override { return false; }
  Context& context() override { return context_; }

 private:
  Context context_;
};

struct Endgame {
  Endgame() {
    now.objective = now.dual_objective = 1e10;
    now.mu = 1;
    now.gap = now.complementarity = 1e-10;
    point.x.assign(point.x.size(), 1);
  }

  void set_residual(double size) {
    now.rb_norm = size;
    now.primal_error = size / now.size_b;
  }

  Model model = testing::dense_model({1, 2}, {{1e7, {1, 1}, 1e7}});
  StandardForm form{model};
  Doubter doubter;
  ThreadPool& pool = doubter.context().pool;
  Residuals now{form, pool};
  Point point{form.rows(), form.columns(), pool};
  Direction d{form.rows(), form.columns(), pool};
};

}  // namespace

TEST_CASE_METHOD(Endgame, "refused optima count only once the residual has stopped falling") {
  TerminationCheck check(model, form, Options{}.tolerance, doubter);
  set_residual(1);
  for (int iteration = 0; iteration < 12; ++iteration) {
    set_residual(now.rb_norm / 2);
    CHECK_FALSE(check.proven(point, now, d));
  }
  CHECK(check.refusals() == 0);
  for (const double change : {1.0, 10.0, 0.2}) {
    set_residual(now.rb_norm * change);
    CHECK_FALSE(check.proven(point, now, d));
  }
  CHECK(check.refusals() == 3);
}

TEST_CASE_METHOD(Endgame, "the proximal term stays while the rows are further off than the duals") {
  const NewtonProblem problem{form.a, form.hessian, doubter.context()};
  const auto system = make_cholesky_system(problem, plan_cholesky(problem).value());
  double boost = 900;
  Regularisation regularisation(now, {}, pool, boost);
  const double raised = regularisation.proximal();
  d.dx[0] = 10 * Options{}.tolerance / raised;

  set_residual(1e-2);
  regularisation.adapt(point, d, 0, *system);
  CHECK(regularisation.proximal() == raised);

  set_residual(1e-6);
  regularisation.adapt(point, d, 0, *system);
  CHECK(regularisation.proximal() < raised);
}
