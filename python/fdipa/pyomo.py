"""fdipa for Pyomo: after this import, both of its solver factories know "fdipa".

`options` or `solver_options` are those of `fdipa.Options`.
"""

import datetime
import time
from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse
from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core import Constraint, LogicalConstraint, SOSConstraint, maximize
from pyomo.core.staleflag import StaleFlagManager
from pyomo.gdp import Disjunction
from pyomo.repn import generate_standard_repn

from . import _core
from ._arrays import Floats
from ._model import Model
from ._plugin import Entries, solve_for_tool
from ._result import Result

__all__ = ["FDIPA"]

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "interrupted": TerminationCondition.interrupted,
    "numerical_trouble": TerminationCondition.error,
}


class _Translation:
    """A Pyomo model as a `Model`, with the variable of each column and the constraint of each row."""

    def __init__(self, block: Any) -> None:
        for kind in SOSConstraint, LogicalConstraint, Disjunction:
            for component in block.component_data_objects(kind, active=True):
                raise util.IncompatibleModelError(f"fdipa takes no {kind.__name__}, such as {component.name}")
        self.columns = ComponentMap()
        self.constraints = list(block.component_data_objects(Constraint, active=True))
        self.objective = util.get_objective(block)

        entries, row_lower, row_upper = Entries(), [], []
        for constraint in self.constraints:
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            terms = generate_standard_repn(body, quadratic=False)
            if terms.nonlinear_expr is not None:
                raise util.IncompatibleModelError(f"constraint {constraint.name} is not linear")
            entries.add_row(self._columns_of(terms.linear_vars), terms.linear_coefs)
            row_lower.append(-np.inf if lower is None else lower - terms.constant)
            row_upper.append(np.inf if upper is None else upper - terms.constant)

        cost, hessian, offset = self._objective_terms()
        bounds = [variable.bounds for variable in self.columns]
        self.model = Model(
            cost,
            entries.matrix(len(self.columns)),
            row_lower,
            row_upper,
            [-np.inf if lower is None else lower for lower, _ in bounds],
            [np.inf if upper is None else upper for _, upper in bounds],
            hessian=hessian,
            sense="maximize"
            if self.objective is not None and self.objective.sense == maximize
            else "minimize",
            offset=offset,
        )

    def _columns_of(self, variables: Iterable[Any]) -> list[int]:
        return [self.columns.setdefault(variable, len(self.columns)) for variable in variables]

    def _objective_terms(self) -> tuple[Floats, Any, float]:
        terms = generate_standard_repn(0 if self.objective is None else self.objective.expr)
        if terms.nonlinear_expr is not None:
            raise util.IncompatibleModelError(
                f"objective {self.objective.name} is neither linear nor quadratic"
            )
        linear = self._columns_of(terms.linear_vars)
        first = self._columns_of(variable for variable, _ in terms.quadratic_vars)
        second = self._columns_of(variable for _, variable in terms.quadratic_vars)
        n = len(self.columns)
        cost = np.zeros(n)
        cost[linear] = terms.linear_coefs
        if not first:
            return cost, None, terms.constant
        products = scipy.sparse.coo_array((list(terms.quadratic_coefs), (first, second)), shape=(n, n))
        return cost, products + products.T, terms.constant


class _Loader(SolutionLoader):
    def __init__(self, block: Any, translation: _Translation, result: Result) -> None:
        self._pyomo_model = block
        self._columns = translation.columns
        self._constraints = translation.constraints
        self._result = result

    def get_number_of_solutions(self) -> int:
        return int(self._result.feasible)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if not self._result.feasible:
            raise util.NoSolutionError()
        return self._by_variable(self._result.x, vars_to_load)

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if not self._has_multipliers():
            raise util.NoReducedCostsError()
        return self._by_variable(self._result.columns.reduced_cost, vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        if not self._has_multipliers():
            raise util.NoDualsError()
        duals = dict(zip(self._constraints, self._result.rows.dual.tolist(), strict=True))
        return (
            duals if cons_to_load is None else {constraint: duals[constraint] for constraint in cons_to_load}
        )

    def load_import_suffixes(self) -> None:
        if self._has_multipliers():
            super().load_import_suffixes()
        else:
            self._collect_and_clear_import_suffixes()

    def _has_multipliers(self) -> bool:
        sizes = self._result.columns.reduced_cost.size, self._result.rows.dual.size
        return sizes == (len(self._columns), len(self._constraints))

    def _by_variable(self, values: Floats, wanted: Iterable[Any] | None) -> Any:
        """Fixed and unused variables have no column, and are left out."""
        variables = self._columns if wanted is None else [v for v in wanted if v in self._columns]
        return ComponentMap((variable, float(values[self._columns[variable]])) for variable in variables)


class FDIPA(SolverBase):
    """Linear constraints with a linear or quadratic objective, solved in process."""

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in _core.version.split("."))

    def solve(self, model: Any, **settings: Any) -> Any:
        started, clock = datetime.datetime.now(datetime.timezone.utc), time.perf_counter()
        config = self.config(value=settings, preserve_implicit=True)
        options = {
            "time_limit": config.time_limit,
            "threads": config.threads,
            **config.solver_options.value(),
        }
        StaleFlagManager.mark_all_as_stale()
        translation = _Translation(model)
        discrete = next((variable for variable in translation.columns if not variable.is_continuous()), None)
        if discrete is not None and not options.get("relax"):
            message = f"{discrete.name} is an integer variable; the option relax=True drops integrality"
            raise util.IncompatibleModelError(message)

        lines: list[str] = []

        def log(line: str) -> None:
            lines.append(line)
            for stream in config.tee:
                stream.write(line + "\n")
                stream.flush()

        result = solve_for_tool(translation.model, options, log)
        results = self._results(result, has_objective=translation.objective is not None)
        results.solution_loader = _Loader(model, translation, result)
        results.solver_config = config
        results.solver_log = "\n".join(lines)
        results.timing_info.start_timestamp = started
        results.timing_info.timer = config.timer

        if config.raise_exception_on_nonoptimal_result and result.status != "optimal":
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if not result.feasible:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        results.timing_info.wall_time = time.perf_counter() - clock
        return results

    def _results(self, result: Result, has_objective: bool) -> Any:
        results = Results()
        results.solver_name = self.name
        results.solver_version = self.version()
        results.termination_condition = _CONDITIONS[result.status]
        if result.feasible:
            is_optimal = result.status == "optimal" and not result.local
            results.solution_status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
        if has_objective and result.status != "unbounded":
            results.incumbent_objective = result.objective if result.feasible else None
            results.objective_bound = result.bound
        results.extra_info.iteration_count = result.iterations
        results.timing_info.fdipa_time = result.seconds
        return results


SolverFactory.register("fdipa", doc="The fdipa LP and QP solver")(FDIPA)
