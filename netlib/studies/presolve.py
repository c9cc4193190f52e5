"""Compares the size that presolve leaves, and its CPU time, with HiGHS's.

    cmake --build build --target presolve_time
    python3 netlib/studies/presolve.py DIR

`build/presolve_time` by itself measures how the time grows with the size of a model.
"""

import argparse
import subprocess
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import highspy

REPEATS = 3  # As in presolve_time.cpp; the best counts.


class Reduced(NamedTuple):
    rows: int
    columns: int
    seconds: float

    @property
    def lines(self) -> int:
        """At least one, so that a model which vanishes has a ratio."""
        return max(1, self.rows + self.columns)


def by_fdipa(program: Path, model: Path) -> Reduced:
    output = subprocess.run([program, model], check=True, stdout=subprocess.PIPE, text=True).stdout
    rows, columns, _, seconds = output.split()
    return Reduced(int(rows), int(columns), float(seconds))


def by_highs(model: Path) -> Reduced:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.readModel(str(model))
    relaxation = highs.getLp()
    relaxation.integrality_ = []
    seconds = []
    for _ in range(REPEATS):
        highs.passModel(relaxation)
        start = time.process_time()
        highs.presolve()
        seconds.append(time.process_time() - start)
    reduced = highs.getPresolvedLp()
    return Reduced(reduced.num_row_, reduced.num_col_, min(seconds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", type=Path, default=Path("build/presolve_time"))
    arguments = parser.parse_args()
    models = sorted(arguments.folder.glob("*.mps*"))
    if not models:
        parser.error(f"no MPS file in {arguments.folder}")

    sizes, times = [], []
    print(f"{'':28}{'fdipa':>16}{'HiGHS':>16}{'size':>7}{'time':>7}")
    for model in models:
        ours, theirs = by_fdipa(arguments.program.resolve(), model), by_highs(model)
        sizes.append(ours.lines / theirs.lines)
        times.append(ours.seconds / theirs.seconds)
        counts = f"{ours.rows:8}{ours.columns:8}{theirs.rows:8}{theirs.columns:8}"
        print(f"{model.name:28}{counts}{sizes[-1]:7.2f}{times[-1]:7.2f}", flush=True)
    print(f"{'geometric mean':60}{geometric_mean(sizes):7.2f}{geometric_mean(times):7.2f}")


if __name__ == "__main__":
    main()
