"""What crossover costs, and how good its bases are.

PYTHONPATH=netlib python3 netlib/studies/crossover.py DIR... [--no-timing] [-- fdipa flags]
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import highspy

from fdipa_bench.cases import find_cases
from fdipa_bench.measures import geometric_mean
from fdipa_bench.model import load, silent_highs

OBJECTIVE_TOLERANCE = 1e-9
SHIFTS = (0.01, 1.0)  # seconds
STATISTICS = ("crossover_pushes", "crossover_pivots", "crossover_repair_pivots")


def solve(command: list[str], path: Path, crossover: str) -> Any:
    flags = ["--crossover", crossover, "--quiet", "--threads", "1", "--json", "-"]
    return json.loads(subprocess.run([*command, str(path), *flags], capture_output=True, check=False).stdout)


def highs_pivots(path: Path, result: Any) -> int:
    """The pivots that HiGHS takes from the result's basis."""
    highs = silent_highs()
    highs.setOptionValue("threads", 1)
    load(highs, path)
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status = (
        [getattr(highspy.HighsBasisStatus, "k" + name.title()) for name in result[side]["basis"]]
        for side in ("columns", "rows")
    )
    if highs.setBasis(basis) != highspy.HighsStatus.kOk:
        raise ValueError(f"{path}: HiGHS refuses the basis")
    highs.run()
    return int(highs.getInfo().simplex_iteration_count)


def is_optimal_vertex(result: Any, optimum: float | None) -> bool:
    statuses = (result["columns"].get("basis") or []) + (result["rows"].get("basis") or [])
    if (
        result["status"] != "optimal"
        or not statuses
        or statuses.count("basic") != len(result["rows"]["name"])
    ):
        return False
    return optimum is None or bool(
        abs(result["objective"] - optimum) <= OBJECTIVE_TOLERANCE * (1 + abs(optimum))
    )


def main() -> None:
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--binary", default="build/fdipa")
    parser.add_argument("--limit", default="60", help="seconds a model")
    parser.add_argument("--no-timing", action="store_true", help="skip the solves without crossover")
    arguments = parser.parse_args(sys.argv[1:split])
    command = [arguments.binary, "--time-limit", arguments.limit, *sys.argv[split + 1 :]]

    cases = find_cases(arguments.paths)
    vertices = settled = 0
    seconds: dict[str, list[float]] = {"on": [], "off": []}
    print(f"{'model':12} {'pushes':>8} {'pivots':>8} {'repairs':>8} {'HiGHS':>8}")
    for case in cases:
        result = solve(command, case.path, "on")
        seconds["on"].append(result["seconds"]["solve"])
        if not arguments.no_timing:
            seconds["off"].append(solve(command, case.path, "off")["seconds"]["solve"])
        if not is_optimal_vertex(result, case.expected.objective):
            print(
                f"{case.name:12} no optimal vertex: {result['status']}, objective {result['objective']}",
                flush=True,
            )
            continue
        counts = [
            *(result["statistics"].get(name, 0) for name in STATISTICS),
            highs_pivots(case.path, result),
        ]
        vertices += 1
        settled += counts[-1] == 0
        print(f"{case.name:12}", *(f"{count:8.0f}" for count in counts), flush=True)

    print(f"{vertices} of {len(cases)} end at an optimal vertex; HiGHS needs no pivot on {settled}")
    for shift in () if arguments.no_timing else SHIFTS:
        ratio = geometric_mean(seconds["on"], shift) / geometric_mean(seconds["off"], shift)
        print(f"time with crossover over time without: {ratio:.2f} (geometric means shifted by {shift} s)")


if __name__ == "__main__":
    main()
