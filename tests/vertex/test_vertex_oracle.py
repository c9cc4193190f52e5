"""Bases, ranges and infeasible subsystems from the command, judged by HiGHS."""

import json
import os
import subprocess

import highspy
import numpy as np
import pytest
import scipy.sparse

FDIPA = os.environ.get("FDIPA", "build/fdipa")
STATUS = {
    "basic": highspy.HighsBasisStatus.kBasic,
    "lower": highspy.HighsBasisStatus.kLower,
    "upper": highspy.HighsBasisStatus.kUpper,
    "zero": highspy.HighsBasisStatus.kZero,
}
OPTIMAL = highspy.HighsModelStatus.kOptimal


def quiet_highs():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("threads", 1)
    return highs


def highs_with(matrix, cost, columns, rows, maximize=False):
    matrix = scipy.sparse.csc_matrix(matrix)
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    lp.col_cost_ = -cost if maximize else cost
    lp.sense_ = highspy.ObjSense.kMaximize if maximize else highspy.ObjSense.kMinimize
    lp.col_lower_, lp.col_upper_ = columns
    lp.row_lower_, lp.row_upper_ = rows
    lp.row_names_ = [f"need{i}" for i in range(lp.num_row_)]
    lp.col_names_ = [f"make{j}" for j in range(lp.num_col_)]
    highs = quiet_highs()
    highs.passModel(lp)
    return highs


def bounds_around(rng, values, width, fixed_share):
    """One-sided, two-sided and equal bounds that admit the values."""
    lower, upper = values - width(len(values)), values + width(len(values))
    kind = rng.random(len(values))
    lower[kind < 0.3], upper[kind > 0.7] = -np.inf, np.inf
    fixed = rng.random(len(values)) < fixed_share
    return np.where(fixed, values, lower), np.where(fixed, values, upper)


def signs_allowed(rng, bounds, size):
    """Multipliers that act on finite bounds only, so that the model has an optimum."""
    lower, upper = bounds
    return size(len(lower)) * np.where(np.isinf(lower), -1, np.where(np.isinf(upper), 1, rng.choice([-1, 1])))


def random_model(seed, shape, density, ties):
    """With ties the data are small integers, and the optimum is degenerate on both sides."""
    rng = np.random.default_rng(seed)

    def draw(size):
        return rng.integers(0, 3, size).astype(float) if ties else np.round(rng.uniform(0.1, 3, size), 4)

    matrix = draw(shape) * rng.choice([-1, 1], shape) * (rng.random(shape) < density)
    x = draw(shape[1])
    columns = bounds_around(rng, x, draw, 0.05)
    rows = bounds_around(rng, matrix @ x, draw, 0.2)
    cost = matrix.T @ signs_allowed(rng, rows, draw) + signs_allowed(rng, columns, draw)
    return matrix, cost, columns, rows


def run_fdipa(highs, folder, *flags):
    path = folder / "model.mps"
    highs.writeModel(str(path))
    command = [FDIPA, path, "--quiet", "--threads", "1", "--json", "-", *flags]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


@pytest.mark.parametrize("presolve", ["on", "off"])
@pytest.mark.parametrize("seed", range(10))
def test_highs_needs_no_pivot_from_the_basis(tmp_path, seed, presolve):
    highs = highs_with(*random_model(seed, (40, 60), 0.06, ties=True), maximize=seed % 2 == 1)
    result = run_fdipa(highs, tmp_path, "--crossover", "on", "--presolve", presolve)
    assert (result["columns"]["basis"] + result["rows"]["basis"]).count("basic") == 40

    basis = highspy.HighsBasis()
    basis.col_status = [STATUS[name] for name in result["columns"]["basis"]]
    basis.row_status = [STATUS[name] for name in result["rows"]["basis"]]
    assert highs.setBasis(basis) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == OPTIMAL
    assert highs.getInfo().simplex_iteration_count == 0
    assert result["columns"]["value"] == pytest.approx(highs.getSolution().col_value, abs=1e-8)


def ends_of(ranges):
    lower = [-np.inf if end is None else float(end) for end in ranges["lower"]]
    upper = [np.inf if end is None else float(end) for end in ranges["upper"]]
    return np.array([lower, upper])


@pytest.mark.parametrize("seed", range(10))
def test_ranges_agree_with_highs(tmp_path, seed):
    matrix, cost, columns, rows = random_model(seed, (12, 18), 0.5, ties=False)
    highs = highs_with(matrix, cost, columns, rows, maximize=seed % 2 == 1)
    result = run_fdipa(highs, tmp_path, "--ranging")
    highs.run()
    _, expected = highs.getRanging()

    costs = np.array([expected.col_cost_dn.value_[:18], expected.col_cost_up.value_[:18]])
    assert ends_of(result["ranging"]["cost"]) == pytest.approx(costs, abs=1e-7)

    # For a basic row HiGHS ranges the activity, not the right-hand side.
    active = np.array(result["rows"]["basis"]) != "basic"
    sides = np.array([expected.row_bound_dn.value_, expected.row_bound_up.value_])
    assert active.any()
    assert ends_of(result["ranging"]["right_hand_side"])[:, active] == pytest.approx(
        sides[:, active], abs=1e-7
    )


def is_feasible(highs):
    highs.clearSolver()
    highs.run()
    assert highs.getModelStatus() in (OPTIMAL, highspy.HighsModelStatus.kInfeasible)
    return highs.getModelStatus() == OPTIMAL


@pytest.mark.parametrize("seed", range(10))
def test_subsystem_is_irreducible(tmp_path, seed):
    matrix, cost, columns, rows = random_model(seed, (40, 20), 0.2, ties=seed % 2 == 0)
    shift = np.random.default_rng(seed).integers(-5, 6, 40)
    highs = highs_with(matrix, cost, columns, (rows[0] + shift, rows[1] + shift))
    result = run_fdipa(highs, tmp_path, "--iis", tmp_path / "iis.mps")
    assert result["status"] == "infeasible"
    assert result["iis"]["minimal"]

    part = quiet_highs()
    part.readModel(str(tmp_path / "iis.mps"))
    assert not is_feasible(part)
    lp, whole = part.getLp(), highs.getLp()
    for change, names, lower, upper, all_names, given in (
        (
            part.changeRowBounds,
            lp.row_names_,
            lp.row_lower_,
            lp.row_upper_,
            whole.row_names_,
            np.add(rows, shift),
        ),
        (part.changeColBounds, lp.col_names_, lp.col_lower_, lp.col_upper_, whole.col_names_, columns),
    ):
        for k, name in enumerate(names):
            sides = [side for side, bound in enumerate((lower[k], upper[k])) if np.isfinite(bound)]
            if not sides:
                continue
            (side,) = sides
            assert (lower[k], upper[k])[side] == pytest.approx(given[side][all_names.index(name)])
            change(k, -np.inf, np.inf)
            assert is_feasible(part), f"{name} is not needed"
            change(k, lower[k], upper[k])
