from dataclasses import dataclass

import numpy as np
import pytest


@dataclass
class Program:
    """Optimise cost'x over lower <= x <= upper and matrix x (senses) sides."""

    cost: np.ndarray
    matrix: np.ndarray
    senses: list
    sides: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    maximize: bool = False

    def constraints(self, row_expression):
        """One a row, from a function that makes a tool's expression of a row's coefficients."""
        for row, sense, side in zip(self.matrix.tolist(), self.senses, self.sides.tolist(), strict=True):
            body = row_expression(row)
            yield body <= side if sense == "<" else body >= side if sense == ">" else body == side


def random_program(seed, maximize=False):
    """Feasible and bounded. Random data make the optimum and its multipliers unique."""
    rng = np.random.default_rng(seed)
    matrix = rng.normal(size=(9, 8))
    inside = rng.uniform(-1, 1, 8)
    sides = matrix @ inside + np.array([1, 1, 1, 1, -1, -1, -1, 0, 0]) * rng.uniform(0.5, 2, 9)
    lower, upper = inside - rng.uniform(1, 2, 8), inside + rng.uniform(1, 2, 8)
    lower[:2], upper[0] = -np.inf, np.inf  # The two equations hold these two in.
    return Program(rng.normal(size=8), matrix, list("<<<<>>>=="), sides, lower, upper, maximize)


@pytest.fixture
def program():
    return random_program(0)


@pytest.fixture(params=[(1, False), (2, False), (1, True), (3, True)], ids=str)
def solvable(request):
    return random_program(*request.param)


@pytest.fixture(
    params=[("infeasible", False), ("infeasible", True), ("unbounded", False), ("unbounded", True)]
)
def hopeless(request):
    """A status and a program that has it."""
    status, maximize = request.param
    program = random_program(4, maximize)
    if status == "infeasible":
        program.matrix[4], program.sides[4] = 2 * program.matrix[0], 2 * program.sides[0] + 1
    else:
        program.matrix[:, 0] = [-1, -1, -1, -1, 1, 1, 1, 0, 0]
        program.cost[0] = 1 if maximize else -1
    return status, program
