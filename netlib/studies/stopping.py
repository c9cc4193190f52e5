"""What an early stop returns, and what a warm start saves. It counts iterations, so load does not matter.

PYTHONPATH=netlib python3 netlib/studies/stopping.py DIR... [--binary build/fdipa]
"""

import argparse
import dataclasses
import json
import statistics
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from fdipa_bench.cases import find_cases
from fdipa_bench.measures import geometric_mean
from fdipa_bench.model import Model, read_model, write_model

STOP_SHARE = 0.6
CHANGE = 0.01
BOUND_SLACK = 1e-7

Samples = dict[str, list[float]]


def solve(binary: str, path: Path, *flags: str) -> Any:
    command = [binary, str(path), "--quiet", "--threads", "1", "--json", "-", *flags]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def study_early_stop(binary: str, path: Path, whole: Any, samples: Samples) -> None:
    optimum = whole["objective"]
    limit = ["--iteration-limit", str(int(STOP_SHARE * whole["iterations"]))]
    kept = solve(binary, path, "--keep", "feasible")
    if kept["status"] == "optimal":
        samples["keep"].append(max(kept["iterations"], 1) / max(whole["iterations"], 1))
    point = solve(binary, path, "--keep", "feasible", *limit)
    if point["feasible"]:
        samples["point"].append(abs(point["objective"] - optimum) / (1 + abs(optimum)))
    bound = solve(binary, path, *limit)["bound"]
    if bound is not None:
        samples["bound"].append((optimum - bound) / (1 + abs(optimum)))


def changed_models(model: Model) -> dict[str, Model]:
    random = np.random.default_rng(0)
    costs = random.uniform(1 - CHANGE, 1 + CHANGE, model.cost.size)
    sides = random.uniform(1 - CHANGE, 1 + CHANGE, model.row_lower.size)
    return {
        "costs": dataclasses.replace(model, cost=model.cost * costs),
        "right-hand sides": dataclasses.replace(
            model, row_lower=model.row_lower * sides, row_upper=model.row_upper * sides
        ),
    }


def study_warm_start(binary: str, path: Path, samples: Samples) -> None:
    model = read_model(path)
    with tempfile.TemporaryDirectory() as folder:
        copy, start = Path(folder, "model.mps"), Path(folder, "start.json")
        write_model(model, copy)
        start.write_text(json.dumps(solve(binary, copy)))
        for kind, changed in changed_models(model).items():
            write_model(changed, copy)
            cold = solve(binary, copy)
            if cold["status"] == "optimal":
                warm = solve(binary, copy, "--start", str(start))
                samples[kind].append(max(warm["iterations"], 1) / max(cold["iterations"], 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path, help="minimisations that have an optimum")
    parser.add_argument("--binary", default="build/fdipa")
    arguments = parser.parse_args()
    cases = find_cases(arguments.paths)
    samples: Samples = defaultdict(list)
    for case in cases:
        whole = solve(arguments.binary, case.path)
        if whole["status"] == "optimal":
            study_early_stop(arguments.binary, case.path, whole, samples)
            study_warm_start(arguments.binary, case.path, samples)

    keep = samples["keep"]
    print(f"--keep feasible solves {len(keep)} of {len(cases)}; iteration ratio {geometric_mean(keep):.2f}")
    for kind in "point", "bound":
        found = samples[kind]
        print(f"stopped early: a {kind} on {len(found)}, median distance {statistics.median(found):.1%}")
    print(f"false bounds: {sum(distance < -BOUND_SLACK for distance in samples['bound'])}")
    for kind in "costs", "right-hand sides":
        ratios = samples[kind]
        print(f"warm over cold, {kind} changed: {geometric_mean(ratios):.2f} on {len(ratios)} models")


if __name__ == "__main__":
    main()
