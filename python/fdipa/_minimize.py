import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult

from . import _arrays, _core, _solve
from ._arrays import Floats, MatrixLike
from ._core import InputError
from ._result import Iterate
from ._scipy_style import asks_to_stop, has_point, outcome, translate_options

# What Python's arithmetic raises outside a function's domain, as in math.log(0) or 1 / 0.
_OUTSIDE_THE_DOMAIN = (ArithmeticError, ValueError)


def minimize(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: tuple[Any, ...] = (),
    method: str | None = None,
    jac: Callable[..., ArrayLike] | Literal[True] | None = None,
    hess: Callable[..., MatrixLike] | None = None,
    *,
    hess_sparsity: MatrixLike | None = None,
    bounds: Bounds | Iterable[tuple[float | None, float | None]] | None = None,
    constraints: LinearConstraint | Iterable[LinearConstraint] = (),
    tol: float | None = None,
    callback: Callable[..., object] | None = None,
    options: Mapping[str, object] | None = None,
) -> OptimizeResult:
    """Minimises a smooth function over linear constraints, in the manner of `scipy.optimize.minimize`.

    The functions are called only at feasible points; `x0` need not be one. NaN, an infinity, an
    ArithmeticError or a ValueError marks a point as unusable, and the solver takes a shorter step. Any
    other exception ends the solve and is raised.

    method: "fdipa" (the default), "unified", "fdc" or "rosen".
    jac: the gradient, or True if `fun` returns (value, gradient). It is required, since finite
        differences would leave the feasible set.
    hess: returns the symmetric Hessian, dense or sparse. Without it the solver builds a quasi-Newton model.
    hess_sparsity: a matrix that is nonzero wherever the Hessian may be. Without it that is everywhere.
    callback, options: as for SciPy's `minimize` and for `fdipa.linprog`.

    The result has `x`, `fun`, `nit`, `nfev`, `njev`, `nhev`, `feasible`, and the `status`, `success` and
    `message` of `fdipa.linprog`. Success means a first-order point, where the gradient is
    A' `dual` + `reduced_cost` and A stacks the constraints' matrices.
    """
    start = _arrays.vector(x0, "x0")
    if not np.isfinite(start).all():
        raise InputError("x0 must not contain inf, NaN or None")
    objective = _Objective(fun, jac, hess, args if isinstance(args, tuple) else (args,), start.size)
    if hess is not None:
        objective.pattern = _lower_triangle(hess_sparsity, start.size)
    settings, log = translate_options(options)
    result = _solve.solve(
        _feasible_set(bounds, constraints, start.size),
        {"method": method and method.lower(), "tolerance": tol, **settings},
        start=(start, np.empty(0)),
        log=log,
        callback=_watcher(callback) if callback else None,
        smooth=objective,
    )
    found = has_point(result)
    return OptimizeResult(
        x=result.x if found else None,
        fun=result.objective if found else None,
        **outcome(result.status, result.warnings),
        nit=result.iterations,
        **objective.calls,
        feasible=result.feasible,
        dual=result.rows.dual,
        reduced_cost=result.columns.reduced_cost,
    )


class _Objective:
    """The caller's functions as a `_core.Smooth`."""

    def __init__(
        self, fun: Callable[..., Any], jac: Any, hess: Any, args: tuple[Any, ...], size: int
    ) -> None:
        if jac is not True and not callable(jac):
            raise InputError("jac must be the gradient function, or True if fun returns (value, gradient)")
        if hess is not None and not callable(hess):
            raise InputError("hess must be a function, or None for a quasi-Newton model")
        self.pattern: tuple[NDArray[np.int32], NDArray[np.int32]] | None = None
        self.calls = {"nfev": 0, "njev": 0, "nhev": 0}
        self._fun, self._jac, self._hess, self._args, self._size = fun, jac, hess, args, size
        self._latest: tuple[Floats, Any] | None = None  # Under jac=True: a point, and what fun gave there.

    def value(self, x: Floats) -> Floats | str:
        return self._answer("nfev", self._fun, x, self._checked_value)

    def gradient(self, x: Floats) -> Floats | str:
        function = self._fun if self._jac is True else self._jac
        return self._answer("njev", function, x, self._checked_gradient)

    def hessian(self, x: Floats) -> Floats | str:
        return self._answer("nhev", self._hess, x, self._checked_hessian)

    def _answer(
        self, counter: str, function: Any, x: Floats, checked: Callable[[Any], Floats]
    ) -> Floats | str:
        self.calls[counter] += 1
        gives_both = self._jac is True and function is self._fun
        if gives_both and self._latest and np.array_equal(self._latest[0], x):
            return checked(self._latest[1])
        try:
            answer = function(x.copy(), *self._args)
        except _OUTSIDE_THE_DOMAIN as error:
            return f"{type(error).__name__}: {error}"
        if gives_both:
            self._latest = x, answer
        return checked(answer)

    def _checked_value(self, answer: Any) -> Floats:
        return _arrays.sized(answer[0] if self._jac is True else answer, "the result of fun", 1, "value")

    def _checked_gradient(self, answer: Any) -> Floats:
        return _arrays.sized(
            answer[1] if self._jac is True else answer, "the gradient", self._size, "variables"
        )

    def _checked_hessian(self, answer: Any) -> Floats:
        assert self.pattern is not None
        hessian = _square(answer, "the Hessian", self._size)
        if isinstance(hessian, np.ndarray):
            nonzeros = np.count_nonzero(np.tril(hessian))
        else:
            hessian = scipy.sparse.csr_array(hessian)
            nonzeros = scipy.sparse.tril(hessian).count_nonzero()
        entries = (
            _arrays.vector(hessian[self.pattern], "the Hessian") if self.pattern[0].size else np.empty(0)
        )
        if np.count_nonzero(entries) != nonzeros:
            raise InputError("the Hessian has a nonzero outside hess_sparsity")
        return entries


def _square(values: object, name: str, size: int) -> Any:
    matrix = _arrays.matrix(values, name, size)
    if matrix.shape[0] != size:
        raise InputError(f"{name} has {matrix.shape[0]} rows for {size} variables")
    return matrix


def _lower_triangle(sparsity: MatrixLike | None, size: int) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    if sparsity is None:
        rows, columns = np.tril_indices(size)
    else:
        magnitudes = abs(scipy.sparse.csr_array(_square(sparsity, "hess_sparsity", size)))
        rows, columns = scipy.sparse.tril(magnitudes + magnitudes.T).nonzero()
    return rows.astype(np.int32), columns.astype(np.int32)


def _feasible_set(bounds: Any, constraints: Any, size: int) -> _core.Model:
    given = list(constraints) if isinstance(constraints, Iterable) else [constraints]
    if not all(isinstance(constraint, LinearConstraint) for constraint in given):
        raise InputError("each constraint must be a scipy.optimize.LinearConstraint")
    blocks = [_arrays.matrix(constraint.A, "a constraint's matrix", size) for constraint in given]
    row_lower = np.concatenate([np.empty(0), *(constraint.lb for constraint in given)])
    row_upper = np.concatenate([np.empty(0), *(constraint.ub for constraint in given)])

    lower: ArrayLike
    upper: ArrayLike
    if bounds is None:
        lower, upper = -np.inf, np.inf
    elif isinstance(bounds, Bounds):
        lower, upper = np.squeeze(bounds.lb), np.squeeze(bounds.ub)
    else:
        pairs = list(bounds)
        lower = np.squeeze([-np.inf if low is None else low for low, _ in pairs])
        upper = np.squeeze([np.inf if high is None else high for _, high in pairs])
    return _core.Model(
        np.zeros(size),
        _arrays.to_core(_arrays.stacked(blocks, size)),
        row_lower,
        row_upper,
        _arrays.spread(lower, "bounds", size, "variables"),
        _arrays.spread(upper, "bounds", size, "variables"),
    )


def _watcher(callback: Callable[..., object]) -> Callable[[Iterate], bool]:
    """SciPy passes a result to a callback whose parameter is named intermediate_result, and otherwise x."""
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # Some built-in functions have no signature.
        wants_result = False

    def show(iterate: Iterate) -> None:
        if wants_result:
            callback(intermediate_result=OptimizeResult(x=iterate.value, fun=iterate.objective))
        else:
            callback(iterate.value)

    # The search for a feasible point does not evaluate the function, even where it ends.
    return lambda iterate: (
        iterate.feasible and math.isfinite(iterate.objective) and asks_to_stop(show, iterate)
    )
