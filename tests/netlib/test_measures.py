import math

import pytest

from fdipa_bench import measures
from fdipa_bench.records import Record, Rules, Verdict


def record(model="m", solver="s", seconds=1.0, status="optimal", objective=1.0, **more):
    return Record("set", model, solver, status, objective=objective, seconds=seconds, **more)


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, Verdict.RIGHT),
        ({"objective": 1 + 1.9e-6}, Verdict.RIGHT),
        ({"objective": 1 + 2.1e-6}, Verdict.WRONG),
        ({"objective": math.nan}, Verdict.WRONG),
        ({"objective": None}, Verdict.WRONG),
        ({"status": "unbounded"}, Verdict.WRONG),
        ({"status": "time_limit", "objective": 7.0}, Verdict.UNSOLVED),
        ({"seconds": 61.0}, Verdict.UNSOLVED),
        ({"expected_objective": None}, Verdict.UNCHECKED),
        ({"status": "infeasible", "expected_status": "infeasible"}, Verdict.RIGHT),
    ],
)
def test_verdicts(changes, verdict):
    assert (
        Rules().verdict(record(**{"expected_status": "optimal", "expected_objective": 1.0, **changes}))
        is verdict
    )


def test_the_profile_holds_each_time_against_the_best():
    records = [
        record("p", "a", 1),
        record("p", "b", 3),
        record("q", "a", status="crash"),
        record("q", "b", 5),
    ]
    assert measures.profile(records, Rules(shift=1)) == {"a": [1, math.inf], "b": [1, 2]}


def test_disagreement_is_found_where_no_answer_is_known():
    records = [record("p", "a"), record("p", "b"), record("q", "a"), record("q", "b", objective=1.1)]
    records += [record("r", "a"), record("r", "b", status="infeasible", objective=None)]
    assert measures.disputed(records, Rules()) == ["q", "r"]


def test_a_busy_machine_shows_in_the_share_of_a_core():
    assert measures.busy_share([record(cpu_seconds=0.99), record()]) is None
    assert measures.busy_share([record(cpu_seconds=0.5), record()]) == 0.5
