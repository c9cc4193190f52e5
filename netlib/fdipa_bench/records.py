"""One solver's result on one model, and the verdict on it."""

import enum
from dataclasses import dataclass, field

from .answer import CLAIMS

PROOF_TOLERANCE = 1e-6  # on each relative residual


@dataclass
class Record:
    group: str
    model: str
    solver: str
    status: str
    message: str = ""
    objective: float | None = None
    expected_status: str = ""
    expected_objective: float | None = None
    primal_residual: float | None = None
    dual_residual: float | None = None
    gap: float | None = None
    iterations: int | None = None
    seconds: float | None = None
    cpu_seconds: float | None = None
    megabytes: float | None = None
    statistics: dict[str, float] = field(default_factory=dict)

    @property
    def error(self) -> float | None:
        """The objective's relative distance from the known optimum."""
        if self.objective is None or self.expected_objective is None:
            return None
        return relative_error(self.objective, self.expected_objective)


def relative_error(value: float, reference: float) -> float:
    return abs(value - reference) / (1 + abs(reference))


class Verdict(enum.Enum):
    RIGHT = "right"
    UNCHECKED = "unchecked"  # a claim, with nothing known to hold it against
    WRONG = "wrong"
    UNPROVEN = "unproven"  # its residuals are too large, when Rules.proof asks
    UNSOLVED = "unsolved"  # an honest stop, a crash or a broken limit


@dataclass(frozen=True)
class Rules:
    limit: float = 60.0  # seconds
    shift: float = 0.01  # seconds
    tolerance: float = 1e-6  # on the objective, relative
    proof: bool = False

    def verdict(self, record: Record) -> Verdict:
        if record.status not in CLAIMS:
            return Verdict.UNSOLVED
        if record.expected_status not in ("", record.status):
            return Verdict.WRONG
        optimal = record.status == "optimal"
        if optimal and (
            record.objective is None or not (record.error or 0.0) <= self.tolerance
        ):  # NaN is wrong
            return Verdict.WRONG
        if record.seconds is None or record.seconds > self.limit:
            return Verdict.UNSOLVED
        if optimal and self.proof:
            figures = record.primal_residual, record.dual_residual, record.gap
            proven = all(figure is not None and figure <= PROOF_TOLERANCE for figure in figures)
            return Verdict.RIGHT if proven else Verdict.UNPROVEN
        known = record.expected_objective is not None if optimal else bool(record.expected_status)
        return Verdict.RIGHT if known else Verdict.UNCHECKED

    def solved(self, record: Record) -> bool:
        return self.verdict(record) in (Verdict.RIGHT, Verdict.UNCHECKED)

    def charged_seconds(self, record: Record) -> float:
        """The solve time; any failure counts as the limit."""
        return record.seconds if record.seconds is not None and self.solved(record) else self.limit
