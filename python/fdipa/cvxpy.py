"""fdipa for CVXPY: after this import, `problem.solve(solver="fdipa")` takes linear and quadratic programs.

Further keyword arguments of `solve` are those of `fdipa.Options`.
"""

from typing import Any

import cvxpy.settings as keys
import numpy as np
import scipy.sparse
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import defines, utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from ._arrays import Floats
from ._model import Model
from ._plugin import solve_for_tool
from ._result import Result
from ._solve import print_line

__all__ = ["FDIPA"]

_STATUSES = {
    "optimal": keys.OPTIMAL,
    "infeasible": keys.INFEASIBLE,
    "unbounded": keys.UNBOUNDED,
    "time_limit": keys.USER_LIMIT,
    "iteration_limit": keys.USER_LIMIT,
    "interrupted": keys.USER_LIMIT,
    "numerical_trouble": keys.SOLVER_ERROR,
}

_CITATION = """@misc{fdipa,
  title = {fdipa: a feasible-direction interior solver for sparse linear programs},
  author = {{The fdipa authors}}
}
"""


class FDIPA(QpSolver):
    BOUNDED_VARIABLES = True

    def name(self) -> str:
        return "FDIPA"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: dict[str, Any]) -> str:
        return _CITATION

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Result] | None = None,
    ) -> Result:
        cache = {} if solver_cache is None else solver_cache
        earlier = cache.get(self.name()) if warm_start else None
        options = {
            name: value for name, value in solver_opts.items() if name != "use_quad_obj"
        }  # CVXPY's own.
        result = solve_for_tool(_to_model(data), options, print_line if verbose else None, earlier)
        if result.status == "optimal":
            cache[self.name()] = result
        return result

    def invert(self, result: Result, inverse_data: Any) -> Solution:
        status = _STATUSES[result.status]
        stats = {keys.SOLVE_TIME: result.seconds, keys.NUM_ITERS: result.iterations, keys.EXTRA_STATS: result}
        if status not in keys.SOLUTION_PRESENT:
            failure = failure_solution(status, stats)
            failure.dual_vars = self._by_constraint(result.rows.ray, inverse_data)
            return failure
        if result.objective is None:  # CVXPY has no status for a stop without a point.
            return failure_solution(keys.SOLVER_ERROR, stats)
        objective = result.objective + inverse_data[keys.OFFSET]
        duals = self._by_constraint(result.rows.dual, inverse_data)
        return Solution(status, objective, {inverse_data[self.VAR_ID]: result.x}, duals, stats)

    def _by_constraint(self, multipliers: Floats, inverse_data: Any) -> Any:
        """CVXPY's multipliers have the opposite sign."""
        if multipliers.size == 0:
            return {}
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return utilities.get_dual_values(-multipliers, utilities.extract_dual_value, constraints)


def _to_model(data: dict[str, Any]) -> Model:
    """CVXPY's form is x'Px / 2 + q'x over Ax = b and Fx <= g."""
    b, g, hessian = data[keys.B], data[keys.G], data[keys.P]
    lower, upper = data[keys.LOWER_BOUNDS], data[keys.UPPER_BOUNDS]
    return Model(
        data[keys.Q],
        scipy.sparse.vstack([data[keys.A], data[keys.F]]),
        np.concatenate([b, np.full(len(g), -np.inf)]),
        np.concatenate([b, g]),
        -np.inf if lower is None else lower,
        np.inf if upper is None else upper,
        hessian=(hessian + hessian.T) / 2 if hessian.count_nonzero() else None,
    )


defines.SOLVER_MAP_QP["FDIPA"] = FDIPA()
defines.QP_SOLVERS.append("FDIPA")
defines.INSTALLED_SOLVERS.append("FDIPA")
