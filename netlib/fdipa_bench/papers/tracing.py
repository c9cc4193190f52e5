"""Every iterate of a solve, from the program fdipa_paths (netlib/paths.cpp)."""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .. import ROOT
from ..model import Model, Vector

PROGRAM = "fdipa_paths"
TIMEOUT_SECONDS = 60


class NoTrace(Exception):
    """The program is not there."""


@dataclass
class Iterate:
    number: int
    phase: str
    objective: float
    evaluations: int  # of a smooth objective, so far
    value: Vector
    dual: Vector


@dataclass
class Trace:
    iterates: list[Iterate]
    end: Iterate  # its phase is the status

    @property
    def steps(self) -> list[Iterate]:
        """The iterates after the start."""
        return [iterate for iterate in self.iterates if iterate.number > 0]


def build_tracer() -> None:
    """Adds the program to the build that scripts/build made."""
    subprocess.run(["cmake", "--build", ROOT / "build", "--target", PROGRAM], stdout=sys.stderr, check=False)


def trace(
    binary: Path, model: Path, method: str, start: Sequence[float], terms: Sequence[Sequence[float]] = ()
) -> Trace:
    """Each term is a coefficient and a power for each column; their sum is a smooth objective."""
    program = binary.resolve().with_name(PROGRAM)
    if not program.exists():
        raise NoTrace(f"{PROGRAM} is not beside the fdipa binary; build the CMake target of that name")
    words = [" ".join(str(float(number)) for number in numbers) for numbers in (start, *terms)]
    try:
        done = subprocess.run(
            [program, model, method, *words],
            capture_output=True,
            text=True,
            timeout=TIMEOUT_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return _failed("timeout")
    if done.returncode:
        return _failed(f"error: {done.stderr.strip() or done.returncode}")
    *iterates, end = map(_parse, done.stdout.splitlines())
    return Trace(iterates, end)


def _failed(status: str) -> Trace:
    return Trace([], Iterate(0, status, np.nan, 0, np.empty(0), np.empty(0)))


def _parse(line: str) -> Iterate:
    number, phase, objective, evaluations, *vectors = line.split("\t")
    value, dual = (np.array(text.split(), dtype=float) for text in vectors)
    return Iterate(int(number), phase, float(objective), int(evaluations), value, dual)


def least_slack(model: Model, x: Vector) -> float:
    """Positive exactly when x is strictly inside every row and bound."""
    activity = model.matrix @ x
    slacks = x - model.lower, model.upper - x, activity - model.row_lower, model.row_upper - activity
    return float(np.concatenate(slacks).min())
