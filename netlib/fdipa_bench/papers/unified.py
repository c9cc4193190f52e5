"""The five examples of the unified interior paper, section 5."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..model import Model, write_model
from ..report.table import Cell, Column, Table
from .findings import NO_RUN, Claim, Findings, Outcome, every
from .lab import Lab
from .tracing import Iterate, NoTrace, Trace, trace

Numbers = Sequence[float]

SPARE_STEPS = 2
EXAMPLE_1_POINTS = ((2.5, 2.5, 2.5), (2.2129, 0.8267, 2.9060), (3.4554, 0, 2.1277))
EXAMPLE_1_DIGITS = 1e-4
EXAMPLE_4_EVALUATIONS = 49


@dataclass(frozen=True)
class Example:
    formula: str
    rows: Sequence[Numbers]  # a1 a2 a3 b, for a'x <= b
    start: Numbers
    optimum: float
    decimals: int  # as printed
    objectives: Numbers  # after each of the paper's steps
    cost: Numbers = (0, 0, 0)
    terms: Sequence[Numbers] = ()  # coefficient and powers
    lower: Numbers = (0, 0, 0)
    upper: Numbers = (np.inf, np.inf, np.inf)

    def model(self) -> Model:
        rows = np.array(self.rows, dtype=float)
        cost, lower, upper = (np.array(vector, dtype=float) for vector in (self.cost, self.lower, self.upper))
        return Model(
            cost, sparse.csc_array(rows[:, :3]), np.full(len(rows), -np.inf), rows[:, 3], lower, upper
        )

    def matches(self, objective: float) -> bool:
        """Within half a unit of the last printed digit. Example 3's optimum, 27.5625, is on that edge."""
        return bool(abs(objective - self.optimum) <= 0.5001 * 10.0**-self.decimals)


SURFACE_ROWS = ((-2, -1, -1, -20), (-1, 0, -1, -10))
EXAMPLES = (
    Example(
        "x1 + x2 + x3",
        cost=(1, 1, 1),
        rows=((-1, 1, -2, -5), (-2, -3, 1, -4)),
        start=(3, 3, 3),
        optimum=3.8,
        decimals=4,
        objectives=(7.5, 5.9456, 5.5831),
    ),
    Example(
        "x1^2 + x2^2 + x3^2",
        terms=((1, 2, 0, 0), (1, 0, 2, 0), (1, 0, 0, 2)),
        rows=((2, 1, 0, 5), (1, 0, 1, 2)),
        lower=(1, 2, 0),
        start=(1.2, 2.2, 0.5),
        optimum=5.0,
        decimals=4,
        objectives=(5.3967, 5.2820, 5.2500),
    ),
    Example(
        "x1^2 + 3 x2^2 + 1.5 x3",
        terms=((1, 2, 0, 0), (3, 0, 2, 0), (1.5, 0, 0, 1)),
        rows=SURFACE_ROWS,
        start=(6, 6, 6),
        optimum=27.563,
        decimals=3,
        objectives=(76.252, 65.133, 49.496, 42.373, 41.386, 39.342, 34.958, 27.563),
    ),
    Example(
        "-x1 x2 x3",
        terms=((-1, 1, 1, 1),),
        rows=((1, 2, 2, 72),),
        upper=(20, 11, 42),
        start=(10, 10, 10),
        optimum=-3300.0,
        decimals=1,
        objectives=(-1331.0, -1911.9, -2880.5, -3015.1, -3145.9, -3251.1, -3263.1),
    ),
    Example(
        "x1^2 + 3 x2^2 + 1.5 sqrt(x3)",
        terms=((1, 2, 0, 0), (3, 0, 2, 0), (1.5, 0, 0, 0.5)),
        rows=SURFACE_ROWS,
        start=(6, 6, 6),
        optimum=6.68,
        decimals=2,
        objectives=(69.89, 57.55, 40.48, 25.16, 25.16, 24.02, 21.59, 9.61, 6.68),
    ),
)

NOTE = (
    "The method starts from the paper's points, without presolve or scaling. We count steps until the "
    "objective matches the printed digits. The paper does not count its last move, to the vertex that a "
    "cycle has identified (Examples 1, 2 and 4); we do. Our copy has lost Example 2's optimum, which is 5 "
    "at (1, 2, 0), and the objectives of Examples 1 and 4, which follow from its tables."
)


@dataclass
class Attempt:
    example: Example
    end: Iterate
    steps: list[Iterate]

    @staticmethod
    def of(example: Example, path: Trace) -> "Attempt":
        return Attempt(example, path.end, path.steps)

    @property
    def count(self) -> int | None:
        """Steps until the objective matches."""
        return next((k for k, step in enumerate(self.steps, 1) if self.example.matches(step.objective)), None)

    @property
    def evaluations(self) -> int | None:
        return self.steps[self.count - 1].evaluations if self.count and self.example.terms else None


def examples(lab: Lab) -> Findings:
    attempts = {}
    for number, example in enumerate(EXAMPLES, 1):
        path = lab.scratch / f"unified-{number}.mps"
        write_model(example.model(), path)
        try:
            attempts[number] = Attempt.of(
                example, trace(lab.binary, path, "unified", example.start, example.terms)
            )
        except NoTrace as why:
            lab.skipped[f"Example {number} ({why})"] = None
    return Findings([NOTE], _claims(attempts), [_summary_table(attempts), _step_table(attempts)])


def _claims(attempts: dict[int, Attempt]) -> list[Claim]:
    named = {f"Example {number}": attempt for number, attempt in attempts.items()}
    return [
        Claim(
            "One method solves all five examples.",
            "Each ends as optimal, with the printed objective.",
            every(
                {
                    name: a.end.phase == "optimal" and a.example.matches(a.end.objective)
                    for name, a in named.items()
                }
            ),
        ),
        Claim(
            "It does so in 3, 3, 8, 7 and 9 steps.",
            f"Each count is within {SPARE_STEPS} of the paper's.",
            every(
                {
                    name: a.count is not None and abs(a.count - len(a.example.objectives)) <= SPARE_STEPS
                    for name, a in named.items()
                }
            ),
        ),
        Claim(
            "Example 1 follows the printed iterates.",
            f"The first three points agree to {EXAMPLE_1_DIGITS:g}.",
            _follows_example_1(attempts[1].steps) if 1 in attempts else NO_RUN,
        ),
        Claim(
            f"Example 4 takes {EXAMPLE_4_EVALUATIONS} evaluations of the objective.",
            "Ours needs no more, up to the step that matches the optimum.",
            _within_evaluations(attempts[4].evaluations) if 4 in attempts else NO_RUN,
        ),
    ]


def _follows_example_1(steps: list[Iterate]) -> Outcome:
    if len(steps) < len(EXAMPLE_1_POINTS):
        return Outcome(False, f"only {len(steps)} steps")
    ours = np.array([step.value for step in steps[: len(EXAMPLE_1_POINTS)]])
    difference = float(abs(ours - np.array(EXAMPLE_1_POINTS)).max())
    return Outcome(difference <= EXAMPLE_1_DIGITS, f"largest difference {difference:.1e}")


def _within_evaluations(evaluations: int | None) -> Outcome:
    if evaluations is None:
        return Outcome(False, "the optimum was not reached")
    return Outcome(evaluations <= EXAMPLE_4_EVALUATIONS, f"{evaluations} evaluations")


def _summary_table(attempts: dict[int, Attempt]) -> Table:
    rows: list[list[Cell]] = [
        [
            n,
            a.example.formula,
            a.end.phase,
            a.example.optimum,
            a.end.objective,
            len(a.example.objectives),
            a.count,
            a.evaluations,
        ]
        for n, a in attempts.items()
    ]
    columns: list[Column | str] = ["example", "objective", "status", Column("paper optimum", "g")]
    columns += [Column("optimum", ".7g"), "paper steps", "steps", "evaluations"]
    return Table("unified-examples", "The five examples", columns, rows)


def _step_table(attempts: dict[int, Attempt]) -> Table:
    rows: list[list[Cell]] = []
    for number, attempt in attempts.items():
        ours = [step.objective for step in attempt.steps[: attempt.count]]
        pairs = itertools.zip_longest(attempt.example.objectives, ours)
        rows += [[number, step, *pair] for step, pair in enumerate(pairs, 1)]
    columns: list[Column | str] = [
        "example",
        "step",
        Column("paper objective", "g"),
        Column("objective", ".6g"),
    ]
    return Table("unified-steps", "The objective after each step", columns, rows)
