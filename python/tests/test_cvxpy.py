import cvxpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

import fdipa.cvxpy  # noqa: F401


def build(program, curvature=None):
    x = cvxpy.Variable(8, bounds=[program.lower, program.upper])
    linear = program.cost @ x + 7
    bowl = 0 if curvature is None else curvature * cvxpy.sum_squares(x - 1)
    objective = cvxpy.Maximize(linear - bowl) if program.maximize else cvxpy.Minimize(linear + bowl)
    return cvxpy.Problem(objective, list(program.constraints(lambda row: np.array(row) @ x)))


def answer(problem, solver):
    problem.solve(solver=solver)
    assert problem.status == cvxpy.OPTIMAL
    duals = [constraint.dual_value for constraint in problem.constraints]
    return [problem.solution.opt_val, *problem.variables()[0].value, *duals]


@pytest.mark.parametrize(("curvature", "tolerance"), [(None, 1e-7), (0.5, 1e-4)])
def test_values_and_duals_agree_with_highs(solvable, curvature, tolerance):
    ours, theirs = (answer(build(solvable, curvature), solver) for solver in ("fdipa", "HIGHS"))
    assert_allclose(ours, theirs, atol=tolerance)


def test_infeasible_and_unbounded_agree_with_highs(hopeless):
    status, program = hopeless
    ours, theirs = build(program), build(program)
    assert ours.solve(solver="fdipa") == theirs.solve(solver="HIGHS")
    assert ours.status == theirs.status == status


def test_parameters_and_problems_without_constraints():
    x, target = cvxpy.Variable(2), cvxpy.Parameter(2)
    problem = cvxpy.Problem(cvxpy.Minimize(cvxpy.sum_squares(x) - 2 * target @ x))
    for target.value in np.array([1, 2]), np.array([-3, 4]):
        problem.solve(solver="fdipa")
        assert_allclose(x.value, target.value, atol=1e-5)
    assert "FDIPA" in cvxpy.installed_solvers()


def test_a_limit_returns_the_best_point(program):
    problem = build(program)
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver="fdipa", iteration_limit=2)
    assert (problem.status, problem.solver_stats.num_iters) == (cvxpy.USER_LIMIT, 2)
    assert problem.variables()[0].value is not None


def test_what_fdipa_cannot_solve_is_refused(program):
    with pytest.raises(ValueError, match="colour"):
        build(program).solve(solver="fdipa", colour="red")
    for objective in cvxpy.norm(cvxpy.Variable(2)), cvxpy.abs(cvxpy.Variable(integer=True)):
        with pytest.raises(cvxpy.SolverError):
            cvxpy.Problem(cvxpy.Minimize(objective)).solve(solver="fdipa")
