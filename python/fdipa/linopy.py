"""fdipa for linopy: after this import, `model.solve("fdipa")` solves in process, whatever the `io_api`.

Further keyword arguments of `solve` are those of `fdipa.Options`, and `log_to_console`.
"""

import functools
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from linopy import constants, solvers
from linopy.common import values_to_lookup_array

from ._model import Model
from ._plugin import logging_to, solve_for_tool
from ._result import Result

__all__ = ["FDIPA"]

_CONDITIONS = {"interrupted": "user_interrupt", "numerical_trouble": "internal_solver_error"}  # Others match.


class FDIPA(solvers.Solver):
    display_name = "fdipa"
    features = frozenset(
        {
            solvers.SolverFeature.DIRECT_API,
            solvers.SolverFeature.QUADRATIC_OBJECTIVE,
            solvers.SolverFeature.SOLUTION_FILE_NOT_NEEDED,
        }
    )

    @classmethod
    @functools.cache
    def is_available(cls) -> bool:
        return True

    def _build_file(self, problem_fn: Path | None = None, **_: Any) -> None:
        self._problem_fn = problem_fn  # linopy has made it already, and removes what this names.
        self._build_direct()

    def _build_direct(self, **_: Any) -> None:
        arrays = self.model.matrices
        constrained = arrays.A is not None
        model = Model(
            arrays.c,
            arrays.A,
            np.where(arrays.sense == "<", -np.inf, arrays.b) if constrained else -np.inf,
            np.where(arrays.sense == ">", np.inf, arrays.b) if constrained else np.inf,
            arrays.lb,
            arrays.ub,
            hessian=arrays.Q,
            sense="maximize" if self.model.sense == "max" else "minimize",
        )
        model.integer_columns = np.flatnonzero(arrays.vtypes != "C").tolist()
        self.solver_model = model
        self.sense = self.model.sense
        self._cache_model_labels(self.model)

    def _run_direct(self, log_fn: Path | None = None, **files: Any) -> Any:
        for name in "basis_fn", "warmstart_fn":
            if files.get(name) is not None:
                warnings.warn(f"fdipa ignores {name}", stacklevel=2)
        options = dict(self.solver_options)
        with logging_to(options.pop("log_to_console", True), log_fn) as log:
            result = solve_for_tool(self.solver_model, options, log)

        status = constants.Status.from_termination_condition(_CONDITIONS.get(result.status, result.status))
        status.legacy_status = result.status
        if status.is_ok and not result.feasible:  # linopy takes "ok" to mean that there is a solution.
            status.status = constants.SolverStatus.warning
        report = constants.SolverReport(
            runtime=result.seconds, dual_bound=result.bound, barrier_iterations=result.iterations
        )
        solution = self._solution(result) if status.is_ok else constants.Solution()
        return self._make_result(status, solution, solver_model=self.solver_model, report=report)

    def _solution(self, result: Result) -> Any:
        primal = values_to_lookup_array(result.x, self._vlabels, size=self._n_vars)
        dual = result.rows.dual
        if dual.size > 0:
            dual = values_to_lookup_array(dual, self._clabels, size=self._n_cons)
        return constants.Solution(primal, dual, result.objective)


def _register() -> None:
    """linopy has no hook for other solvers. It finds a class by its member of a closed enumeration."""
    names = solvers.SolverName
    member = object.__new__(names)
    vars(member).update(_name_="FDIPA", _value_="fdipa", _sort_order_=len(names))
    type.__setattr__(names, "FDIPA", member)
    names._member_map_["FDIPA"] = names._value2member_map_["fdipa"] = member
    names._member_names_.append("FDIPA")

    solvers.FDIPA = FDIPA
    solvers._SOLVER_PROBE_ORDER += ("fdipa",)
    solvers.QUADRATIC_SOLVERS.append("fdipa")
    solvers.NO_SOLUTION_FILE_SOLVERS.append("fdipa")
    solvers._QuadraticSolvers._filter |= {"fdipa"}
    for listing in solvers.available_solvers, solvers.quadratic_solvers, solvers.licensed_solvers:
        listing.refresh()


_register()
