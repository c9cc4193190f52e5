"""Times fdipa.linprog against scipy.optimize.linprog on 10-variable LPs. Needs the fdipa package."""

import statistics
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.optimize

import fdipa

PROBLEMS = 20


def problem(seed: int) -> dict[str, Any]:
    rng = np.random.default_rng(seed)
    return {"c": -rng.random(10), "A_ub": rng.random((5, 10)), "b_ub": 1 + rng.random(5)}


def seconds_a_call(linprog: Callable[..., Any], arguments: dict[str, Any]) -> float:
    return min(timeit.repeat(lambda: linprog(**arguments), number=10, repeat=5)) / 10


def main() -> None:
    ours, theirs = [], []
    for arguments in map(problem, range(PROBLEMS)):
        np.testing.assert_allclose(fdipa.linprog(**arguments).fun, scipy.optimize.linprog(**arguments).fun)
        ours.append(seconds_a_call(fdipa.linprog, arguments))
        theirs.append(seconds_a_call(scipy.optimize.linprog, arguments))
    our_time, their_time = statistics.geometric_mean(ours), statistics.geometric_mean(theirs)
    print(
        f"fdipa {our_time * 1e6:.0f} us, SciPy {their_time * 1e6:.0f} us, ratio {our_time / their_time:.3f}"
    )


if __name__ == "__main__":
    main()
