"""Has HiGHS confirm the subsystems that --iis writes, by dropping each member in turn.

PYTHONPATH=netlib python3 netlib/studies/subsystems.py DIR... [-- fdipa flags]
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from fdipa_bench.cases import find_cases
from fdipa_bench.model import load, silent_highs


def verdict_of(highs: Any) -> str:
    """A warm start is quick, but on an ill-conditioned subsystem it may end undecided."""
    highs.setOptionValue("presolve", "off")
    highs.run()
    if highs.getModelStatus().name not in ("kOptimal", "kInfeasible"):
        highs.clearSolver()
        highs.setOptionValue("presolve", "on")
        highs.run()
    return str(highs.getModelStatus().name)


def judge(path: Path) -> tuple[int, str]:
    """The number of members, and HiGHS's objection to the subsystem if it has one."""
    highs = silent_highs()
    highs.setOptionValue("threads", 1)
    load(highs, path)
    lp = highs.getLp()
    members = [
        (change, k, (lower, upper), dropped)
        for change, lowers, uppers in (
            (highs.changeRowBounds, lp.row_lower_, lp.row_upper_),
            (highs.changeColBounds, lp.col_lower_, lp.col_upper_),
        )
        for k, (lower, upper) in enumerate(zip(lowers, uppers, strict=True))
        for bound, dropped in ((lower, (-math.inf, upper)), (upper, (lower, math.inf)))
        if math.isfinite(bound)
    ]
    if (verdict := verdict_of(highs)) != "kInfeasible":
        return len(members), f"HiGHS finds the whole {verdict}"
    unconfirmed = 0
    for change, k, bounds, dropped in members:
        change(k, *dropped)
        unconfirmed += verdict_of(highs) != "kOptimal"
        change(k, *bounds)
    return len(members), f"{unconfirmed} members are not confirmed" if unconfirmed else ""


def main() -> None:
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--binary", default="build/fdipa")
    parser.add_argument("--limit", default="60", help="seconds a model")
    arguments = parser.parse_args(sys.argv[1:split])
    flags = [
        "--time-limit",
        arguments.limit,
        "--quiet",
        "--threads",
        "1",
        "--json",
        "-",
        *sys.argv[split + 1 :],
    ]

    cases = find_cases(arguments.paths)
    confirmed = 0
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            written = Path(folder, "iis.mps")
            command = [arguments.binary, case.path, "--iis", written, *flags]
            result = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
            if not written.exists():
                print(f"{case.name:12} no subsystem: {result['status']}", flush=True)
                continue
            members, objection = judge(written)
        confirmed += not objection
        claim = "minimal" if result["iis"]["minimal"] else "not minimal"
        print(f"{case.name:12} {members:6} members, {claim}; {objection or 'confirmed'}", flush=True)
    print(f"{confirmed} of {len(cases)} confirmed irreducible")


if __name__ == "__main__":
    main()
