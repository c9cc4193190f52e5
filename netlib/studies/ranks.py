"""Memory and time of fdipa-mpi for each number of ranks, as a Markdown table.

    python3 netlib/studies/ranks.py qap15.mps.gz 1 2 4

Each rank gets one thread. Times mean something only on an idle machine with a core for each rank. The
memory figures hold anywhere, and the first factorization gives them: pass `-- --iteration-limit 1`.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

COMMAND = Path(__file__).resolve().parents[2] / "build" / "fdipa-mpi"


def solve(model: str, ranks: int, flags: list[str]) -> Any:
    launch = ["mpirun", "--oversubscribe", "-n", str(ranks), str(COMMAND)]
    job = subprocess.run(
        [*launch, model, "--quiet", "--json", "-", *flags], capture_output=True, text=True, check=False
    )
    if not job.stdout:
        raise SystemExit(job.stderr)
    return json.loads(job.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("model")
    parser.add_argument("ranks", type=int, nargs="+")
    dashes = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    arguments, flags = parser.parse_args(sys.argv[1:dashes]), sys.argv[dashes + 1 :]

    print("| Ranks | Status | Iterations | Seconds | Factor, MB | Working memory, MB |")
    print("|---|---|---|---|---|---|")
    for ranks in arguments.ranks:
        result = solve(arguments.model, ranks, flags)
        factor, working = (result["statistics"][f"rank_{kind}_bytes"] / 1e6 for kind in ("factor", "working"))
        print(
            f"| {ranks} | {result['status']} | {result['iterations']} | {result['seconds']['solve']:.1f} "
            f"| {factor:.0f} | {working:.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
