"""How far a returned point is from an optimum, computed from the model and trusting no reported figure."""

from typing import NamedTuple

import numpy as np

from .answer import Point
from .model import Model, Vector

ROUNDING = 1e-10  # forgiven, of the sum of the magnitudes that went into a row or a reduced cost


class Residuals(NamedTuple):
    """Each is the worst over all rows and columns, relative to 1 + the size of its own datum."""

    primal: float
    dual: float
    gap: float


def residuals(model: Model, point: Point, objective: float) -> Residuals:
    x, y, z = point.value, model.sense * point.dual, model.sense * point.reduced_cost
    if not all(np.isfinite(vector).all() for vector in (x, y, z)):
        return Residuals(np.inf, np.inf, np.inf)
    magnitudes = abs(model.matrix)
    primal = max(
        _violation(x, model.lower, model.upper, np.zeros_like(x)),
        _violation(model.matrix @ x, model.row_lower, model.row_upper, ROUNDING * (magnitudes @ abs(x))),
    )

    curvature, summed = np.zeros_like(x), magnitudes.T @ abs(y)
    if model.hessian is not None:
        curvature, summed = model.hessian @ x, summed + abs(model.hessian) @ abs(x)
    gradient = model.sense * (model.cost + curvature)
    row_worth, row_misfit = _price_bounds(y, model.row_lower, model.row_upper)
    column_worth, column_misfit = _price_bounds(z, model.lower, model.upper)
    error = np.maximum(abs(gradient - model.matrix.T @ y - z), column_misfit)
    dual = max(_worst(row_misfit), _worst((error - ROUNDING * summed) / (1 + abs(gradient))))

    attained = model.offset + (model.cost + curvature / 2) @ x
    gap = max(abs(gradient @ x - row_worth - column_worth), abs(attained - objective))
    return Residuals(primal, dual, float(gap / (1 + abs(attained))))


def _worst(values: Vector) -> float:
    return float(values.max(initial=0.0))


def _violation(values: Vector, lower: Vector, upper: Vector, forgiven: Vector) -> float:
    nearest = np.clip(values, lower, upper)
    return _worst((abs(values - nearest) - forgiven) / (1 + abs(nearest)))


def _price_bounds(multipliers: Vector, lower: Vector, upper: Vector) -> tuple[float, Vector]:
    """The multipliers' part of the dual objective, and the sizes of those that price an infinite bound."""
    priced = np.where(multipliers > 0, lower, upper)
    missing = np.isinf(priced)
    return float(multipliers[~missing] @ priced[~missing]), abs(multipliers) * missing
