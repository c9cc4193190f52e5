#!/usr/bin/env python3
"""Measures the readers: against HiGHS on the given files, and on a generated model at two sizes.

    python3 netlib/studies/reading.py [FILE_OR_FOLDER...]

Times are CPU seconds. Ours are those of the whole process, `fdipa FILE --no-solve`; HiGHS's are those
of its readModel() alone.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path


def our_cost(binary: str, path: Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    words = [binary, str(path), "--no-solve"]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, env=environment) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{binary} could not read {path}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def highs_seconds(path: Path) -> float:
    import highspy  # Not earlier: a child's peak memory starts from its parent's.

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    start = time.thread_time()
    if solver.readModel(str(path)) == highspy.HighsStatus.kError:
        raise SystemExit(f"HiGHS could not read {path}")
    return time.thread_time() - start


def compare(binary: str, paths: list[Path]) -> None:
    ratios = []
    print(f"{'file':<32}{'ours':>8}{'HiGHS':>8}{'ratio':>8}")
    for path in paths:
        ours, theirs = our_cost(binary, path)[0], highs_seconds(path)
        ratios.append(ours / theirs)
        print(f"{path.name:<32}{ours:8.3f}{theirs:8.3f}{ratios[-1]:8.2f}", flush=True)
    print(f"ratio: geometric mean {statistics.geometric_mean(ratios):.2f}, largest {max(ratios):.2f}")


def scattered_model(columns: int) -> Iterator[str]:
    """MPS with four entries a column, in rows that follow no order."""
    rows = columns // 2
    yield "NAME\nROWS\n N cost\n"
    yield from (f" G row{i}\n" for i in range(rows))
    yield "COLUMNS\n"
    for j in range(columns):
        a, b, c, d = ((j * j + k * rows // 4) % rows for k in range(4))
        yield f" x{j} cost {j % 97}\n x{j} row{a} 1.25 row{b} -3\n x{j} row{c} 0.7 row{d} 1\n"
    yield "ENDATA\n"


def growth(binary: str, columns: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        mps, lp = Path(folder, "model.mps"), Path(folder, "model.lp")
        for size in (columns, 10 * columns):
            with mps.open("w") as file:
                file.writelines(scattered_model(size))
            subprocess.run([binary, mps, "--no-solve", "--write-model", lp], check=True, capture_output=True)
            for path in (mps, lp):
                seconds, megabytes = our_cost(binary, path)
                print(f"{size:>9} columns as {path.suffix:<5}{seconds:7.3f} s{megabytes:7.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--binary", default="build/fdipa")
    parser.add_argument("--columns", type=int, default=100_000, help="of the smaller generated model")
    arguments = parser.parse_args()
    growth(arguments.binary, arguments.columns)
    files = [f for p in arguments.paths for f in (sorted(p.glob("*.mps*")) if p.is_dir() else [p])]
    if files:
        compare(arguments.binary, files)


if __name__ == "__main__":
    main()
