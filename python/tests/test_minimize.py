import math

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import fdipa

TARGET = np.array([1.0, 2.0, -1.0])
PROJECTION = {"x0": [5, 5, 5], "bounds": [(0, None)] * 3, "constraints": LinearConstraint([1, 1, 1], ub=2)}


def distance(x):
    return (x - TARGET) @ (x - TARGET) / 2


def slope(x):
    return x - TARGET


@pytest.mark.parametrize(
    "derivatives",
    [
        {"fun": distance, "jac": slope},
        {"fun": lambda x: (distance(x), slope(x)), "jac": True},
        {"fun": distance, "jac": slope, "hess": lambda x: np.eye(3)},
        {"fun": distance, "jac": slope, "hess": lambda x: scipy.sparse.eye(3), "hess_sparsity": np.eye(3)},
        {
            "fun": lambda x, a: a + distance(x) - 3,
            "jac": lambda x, a: slope(x),
            "args": (3,),
            "method": "fdc",
        },
    ],
)
def test_a_projection_with_its_multipliers(derivatives):
    result = fdipa.minimize(**PROJECTION, **derivatives)
    assert result.success, result.message
    assert result.fun == pytest.approx(0.75, abs=1e-6)
    assert_allclose(result.x, [0.5, 1.5, 0], atol=1e-5)
    assert_allclose(result.dual, [-0.5], atol=1e-5)
    assert_allclose(result.reduced_cost, [0, 0, 1.5], atol=1e-5)
    assert (result.nhev > 0) == ("hess" in derivatives)


def test_a_domain_error_only_shortens_the_step():
    refused = []

    def value(x):
        if x[0] <= 0:
            refused.append(x)
        return 100 * x[0] - math.log(x[0])

    result = fdipa.minimize(value, [0.5], jac=lambda x: 100 - 1 / x)
    assert result.x == pytest.approx([0.01], rel=1e-4)
    assert refused


@pytest.mark.parametrize("error", [NameError, KeyboardInterrupt])
def test_any_other_exception_is_raised(error):
    def broken(x):
        raise error

    with pytest.raises(error):
        fdipa.minimize(distance, jac=broken, **PROJECTION)


def test_both_kinds_of_callback():
    points = []
    fdipa.minimize(distance, jac=slope, callback=points.append, **PROJECTION)
    assert points and all(x.sum() <= 2 + 1e-6 for x in points)

    def stop(intermediate_result):
        assert intermediate_result.fun == pytest.approx(distance(intermediate_result.x))
        raise StopIteration

    result = fdipa.minimize(distance, jac=slope, callback=stop, **PROJECTION)
    assert (result.status, result.feasible) == (1, True)


def test_infeasible_constraints():
    result = fdipa.minimize(distance, jac=slope, **{**PROJECTION, "bounds": Bounds(1, 2)})
    assert (result.status, result.x, result.nfev) == (2, None, 0)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ({"jac": None}, "jac must be"),
        ({"jac": lambda x: [1, 2]}, "gradient has 2 entries for 3 variables"),
        ({"hess": lambda x: np.ones((3, 3)), "hess_sparsity": np.eye(3)}, "outside hess_sparsity"),
        ({"constraints": NonlinearConstraint(distance, 0, 1)}, "LinearConstraint"),
        ({"constraints": {"type": "eq", "fun": distance}}, "LinearConstraint"),
        ({"bounds": [(0, 1)] * 2}, "bounds has 2 entries"),
        ({"x0": [0, 0, np.nan]}, "x0"),
    ],
)
def test_bad_input_names_its_cause(bad, cause):
    with pytest.raises(fdipa.InputError, match=cause):
        fdipa.minimize(**{"fun": distance, "jac": slope, **PROJECTION, **bad})
