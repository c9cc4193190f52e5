import os
import time
from functools import partial

import numpy as np
import pytest

from fdipa_bench import generators
from fdipa_bench.answer import Limits, Point
from fdipa_bench.cases import Case
from fdipa_bench.model import read_model, write_model
from fdipa_bench.peers import PEERS, highs
from fdipa_bench.process import Failure, run_function
from fdipa_bench.residuals import residuals
from fdipa_bench.runner import Trial

LIMITS = Limits(30, 4000)

# A maximum with a constant, a binding row of each kind, a binding bound and an integer to relax.
LINEAR = """Maximize
 obj: x + 3 y - z - 2 w + 3
Subject To
 most: x + y <= 4
 least: z - x >= -3
 same: w - y = 0.25
Bounds
 y <= 0.5
 z free
General
 y
End
"""
QUADRATIC = "Minimize\n obj: - 4 x + [ 2 x^2 + 2 x * y + 2 y^2 ] / 2\nSubject To\n c: x + y <= 1\nEnd\n"


def measure(path, text, peer):
    path.write_text(text)
    return Trial(Case(path, "set", "model"), LIMITS).measure(PEERS[peer])


@pytest.mark.parametrize("peer", PEERS)
def test_each_peer_proves_a_linear_optimum(tmp_path, peer):
    record = measure(tmp_path / "m.lp", LINEAR, peer)
    assert record.objective == pytest.approx(6.0)
    assert max(record.primal_residual, record.dual_residual, record.gap) < 1e-6
    assert record.seconds > 0 and record.megabytes > 0


@pytest.mark.parametrize("peer", PEERS)
def test_each_peer_proves_a_quadratic_optimum_or_declines(tmp_path, peer):
    record = measure(tmp_path / "m.lp", QUADRATIC, peer)
    if peer in ("piqp", "clarabel", "highs-hipo"):
        assert record.objective == pytest.approx(-3.0)
        assert max(record.primal_residual, record.dual_residual, record.gap) < 1e-6
    else:
        assert (record.status, record.message) == ("error", "solves linear programs only")


def test_hipo_is_hipo_and_a_refused_solver_is_an_error(tmp_path):
    write_model(generators.truss(2), tmp_path / "m.mps")
    solver = highs._configured({"solver": "hipo", "log_file": str(tmp_path / "log"), "output_flag": True})
    solver.readModel(str(tmp_path / "m.mps"))
    solver.run()
    assert "Running HiPO" in (tmp_path / "log").read_text()
    with pytest.raises(ValueError, match="refuses solver = nonesuch"):
        highs.version("nonesuch")


@pytest.mark.parametrize(
    ("function", "seconds", "status"),
    [
        (partial(os._exit, 3), 60, "crash"),
        (partial(time.sleep, 60), 0.1, "timeout"),
        (partial(int, "x"), 60, "error"),
    ],
)
def test_a_failing_peer_does_not_take_the_runner_with_it(function, seconds, status):
    with pytest.raises(Failure) as failure:
        run_function(function, seconds, 1000)
    assert failure.value.status == status


@pytest.mark.parametrize(
    ("value", "dual", "reduced_cost", "objective", "expected"),
    [
        ([1, 0], [-2], [0, 3], -3, (0, 0, 0)),
        ([1, 0], [-2], [0, 3], -2, (0, 0, 0.25)),  # an objective that is not the point's
        ([1, 0], [-2], [0, 2], -3, (0, 0.5, 0)),  # reduced costs that are not the gradient's
        ([1, 0], [0], [-2, 1], -3, (0, 2 / 3, 0.5)),  # a multiplier on a bound that is not there
        ([2, 0], [0], [0, 2], -4, (0.5, 0, 0)),  # the row is violated
        ([np.nan, 0], [-2], [0, 3], -3, (np.inf, np.inf, np.inf)),
    ],
)
def test_residuals_against_a_case_worked_by_hand(tmp_path, value, dual, reduced_cost, objective, expected):
    (tmp_path / "m.lp").write_text(QUADRATIC)
    point = Point(*(np.array(vector, dtype=float) for vector in (value, dual, reduced_cost)))
    assert residuals(read_model(tmp_path / "m.lp"), point, objective) == pytest.approx(expected, abs=1e-8)
