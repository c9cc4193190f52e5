"""HiGHS through highspy: its simplex, IPX and HiPO."""

from pathlib import Path
from typing import Any

import highspy
import numpy as np

from ..answer import Answer, Limits, Point
from ..model import load, silent_highs
from .meter import Meter

STATUSES = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible_or_unbounded",
    "kTimeLimit": "time_limit",
    "kIterationLimit": "iteration_limit",
    "kMemoryLimit": "memory_limit",
}


def _configured(options: dict[str, object]) -> Any:
    """HiGHS keeps its default for an option that it refuses, and would run the simplex in HiPO's name."""
    highs = silent_highs()
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            cure = ": HiPO needs the highspy-extras of exactly that version" if value == "hipo" else ""
            raise ValueError(f"highspy {highs.version()} refuses {name} = {value}{cure}")
    return highs


def version(solver: str) -> str:
    return f"HiGHS {_configured({'solver': solver}).version()}"


def solve(solver: str, path: Path, limits: Limits) -> Answer:
    meter = Meter()
    highs = _configured(
        {
            "solver": solver,
            "run_crossover": "choose",
            "solve_relaxation": True,
            "threads": limits.threads,
            "time_limit": float(limits.seconds),
        }
    )
    load(highs, path)
    if highs.getHessianNumNz() and solver != "hipo":
        raise ValueError("solves linear programs only")  # HiGHS would turn to its active-set method
    with meter.solving():
        highs.run()

    answer, info, status = meter.answer, highs.getInfo(), highs.getModelStatus()
    answer.status = STATUSES.get(status.name, "numerical_trouble")
    answer.message = "" if status.name in STATUSES else highs.modelStatusToString(status)
    answer.iterations = max(
        0, info.simplex_iteration_count if solver == "simplex" else info.ipm_iteration_count
    )
    if answer.status == "optimal":
        solution = highs.getSolution()
        answer.objective = info.objective_function_value
        answer.point = Point(
            np.array(solution.col_value), np.array(solution.row_dual), np.array(solution.col_dual)
        )
    return answer
