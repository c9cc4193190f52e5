"""PIQP and Clarabel, the peers for quadratic programs, at their default settings.

Their time includes their own set-up (scaling, ordering), but not our stacking of the rows for them.
"""

import importlib
import importlib.metadata

import numpy as np
from scipy import sparse

from ..answer import Answer, Limits, Point
from ..model import Model, Vector
from .meter import Meter

PIQP_STATUSES = {
    "PIQP_SOLVED": "optimal",
    "PIQP_PRIMAL_INFEASIBLE": "infeasible",
    "PIQP_DUAL_INFEASIBLE": "unbounded",
    "PIQP_MAX_ITER_REACHED": "iteration_limit",
}
CLARABEL_STATUSES = {
    "Solved": "optimal",
    "PrimalInfeasible": "infeasible",
    "DualInfeasible": "unbounded",
    "MaxIterations": "iteration_limit",
    "MaxTime": "time_limit",
}


def version(package: str) -> str:
    return f"{package} {importlib.metadata.version(package)}"


def solve_piqp(model: Model, limits: Limits) -> Answer:
    """PIQP has no time limit of its own: the runner's deadline ends it."""
    piqp = importlib.import_module("piqp")
    meter = Meter()
    rows = sparse.csr_array(model.matrix)
    equal = np.flatnonzero(model.row_lower == model.row_upper)
    ranged = np.flatnonzero(model.row_lower != model.row_upper)
    objective = _upper_triangle(model), model.sense * model.cost
    equalities = sparse.csc_matrix(rows[equal, :]), model.row_upper[equal]
    inequalities = sparse.csc_matrix(rows[ranged, :]), model.row_lower[ranged], model.row_upper[ranged]
    solver = piqp.SparseSolver()
    with meter.solving():
        solver.setup(*objective, *equalities, *inequalities, model.lower, model.upper)
        status = solver.solve()
    result = solver.result
    dual = np.zeros(rows.shape[0])
    dual[equal], dual[ranged] = -result.y, result.z_l - result.z_u
    meter.answer.status = PIQP_STATUSES.get(status.name, "numerical_trouble")
    meter.answer.iterations = result.info.iter
    return _with_point(meter.answer, model, np.array(result.x), np.r_[dual, result.z_bl - result.z_bu])


def solve_clarabel(model: Model, limits: Limits) -> Answer:
    clarabel = importlib.import_module("clarabel")
    meter = Meter()
    # Clarabel takes Gx + s = h, s zero or nonnegative. Each finite side of a row or a bound is a row of G.
    lower, upper = np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper]
    equal = np.flatnonzero(lower == upper)
    above, below = (np.flatnonzero(np.isfinite(side) & (lower != upper)) for side in (upper, lower))
    chosen = np.r_[equal, above, below]
    signs = np.r_[np.ones(len(equal) + len(above)), -np.ones(len(below))]
    pick = sparse.csr_array((signs, (np.arange(len(chosen)), chosen)), shape=(len(chosen), len(lower)))
    matrix = sparse.csc_matrix(pick @ sparse.vstack([model.matrix, sparse.identity(len(model.cost))]))
    sides = np.r_[upper[equal], upper[above], -lower[below]]
    cones = [clarabel.ZeroConeT(len(equal)), clarabel.NonnegativeConeT(len(above) + len(below))]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit, settings.max_threads = False, limits.seconds, limits.threads
    hessian = _upper_triangle(model)
    with meter.solving():
        solution = clarabel.DefaultSolver(
            hessian, model.sense * model.cost, matrix, sides, cones, settings
        ).solve()
    meter.answer.status = CLARABEL_STATUSES.get(str(solution.status), "numerical_trouble")
    meter.answer.iterations = solution.iterations
    return _with_point(meter.answer, model, np.array(solution.x), -(pick.T @ np.array(solution.z)))


def _upper_triangle(model: Model) -> sparse.csc_matrix:
    if model.hessian is None:
        return sparse.csc_matrix((len(model.cost), len(model.cost)))
    return sparse.csc_matrix(sparse.triu(model.sense * model.hessian))


def _with_point(answer: Answer, model: Model, value: Vector, multipliers: Vector) -> Answer:
    """The multipliers are those of the minimisation: the rows', then the bounds'."""
    if answer.status == "optimal":
        curvature = 0 if model.hessian is None else value @ (model.hessian @ value)
        answer.objective = float(model.offset + model.cost @ value + curvature / 2)
        rows = model.matrix.shape[0]
        answer.point = Point(value, model.sense * multipliers[:rows], model.sense * multipliers[rows:])
    return answer
