"""Measures solvers on a model: one process each, then the residuals."""

from functools import cached_property, partial
from pathlib import Path
from typing import Protocol

from .answer import Answer, Limits
from .cases import Case, Expected, printable, published
from .model import Model, read_model
from .process import Failure, run_function
from .records import Record
from .residuals import residuals

# A solver is killed once it is this far past its limit, plus the time to read the file and report.
GRACE_SHARE = 0.05
GRACE_SECONDS = 2.0
SLOWEST_READ = 5e5  # bytes of a gzipped file a second
READ_SECONDS = 600.0


class Solver(Protocol):
    @property
    def label(self) -> str: ...

    @property
    def keeps_model(self) -> bool:
        """Whether it solves the model as the file states it."""

    def identify(self) -> str:
        """Its version. Raises UsageError if it cannot run here."""

    def solve(self, path: Path, model: Model | None, limits: Limits, deadline: float) -> Answer:
        """Raises Failure without a result. The deadline is the process's allowance of wall time."""


class Trial:
    """One case, read at most once for all the solvers that try it."""

    def __init__(self, case: Case, limits: Limits) -> None:
        self.case, self.limits = case, limits

    @cached_property
    def model(self) -> Model | None:
        try:
            return run_function(partial(read_model, self.case.path), READ_SECONDS, float("inf"))
        except Failure:
            return None

    @cached_property
    def expected(self) -> Expected:
        if self.case.expected.status or self.model is None:
            return self.case.expected
        return published(self.case.name, self.model)

    def measure(self, solver: Solver) -> Record:
        answer = self._ask(solver)
        expected = self.expected if solver.keeps_model else Expected()
        record = Record(
            group=self.case.group,
            model=self.case.name,
            solver=solver.label,
            status=printable(answer.status),
            message=printable(answer.message),
            objective=answer.objective,
            expected_status=expected.status,
            expected_objective=expected.objective,
            iterations=answer.iterations,
            seconds=answer.seconds,
            cpu_seconds=answer.cpu_seconds,
            megabytes=answer.megabytes,
            statistics=answer.statistics,
        )
        if self.model and answer.point and answer.objective is not None and solver.keeps_model:
            found = residuals(self.model, answer.point, answer.objective)
            record.primal_residual, record.dual_residual, record.gap = found
        return record

    def _ask(self, solver: Solver) -> Answer:
        path = self.case.path
        reading = path.stat().st_size / SLOWEST_READ if path.exists() else 0.0
        deadline = (1 + GRACE_SHARE) * self.limits.seconds + GRACE_SECONDS + reading
        try:
            answer = solver.solve(path, self.model, self.limits, deadline)
        except Failure as failure:
            return Answer(failure.status, failure.message)
        if answer.megabytes is not None and answer.megabytes > self.limits.megabytes:
            return Answer("memory_limit", f"used {answer.megabytes:.0f} MB")
        return answer
