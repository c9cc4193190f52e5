"""The figures that sum a run up."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .records import Record, Rules, Verdict, relative_error

QUIET_SHARE = 0.9  # of a core, that solvers must have had for their times to count
CLOCK_SECONDS = 1e-6  # times below this count as this, so that every ratio is finite


def geometric_mean(values: Iterable[float], shift: float = 0.0) -> float:
    """exp(mean(log(value + shift))) - shift; NaN of nothing."""
    logarithms = [math.log(value + shift) for value in values]
    return math.exp(math.fsum(logarithms) / len(logarithms)) - shift if logarithms else math.nan


def by_solver(records: Iterable[Record]) -> dict[str, list[Record]]:
    grouped = defaultdict(list)
    for record in records:
        grouped[record.solver].append(record)
    return dict(grouped)


def by_model(records: Iterable[Record]) -> dict[tuple[str, str], list[Record]]:
    grouped = defaultdict(list)
    for record in records:
        grouped[record.group, record.model].append(record)
    return dict(grouped)


@dataclass
class Score:
    solver: str
    models: int
    solved: int
    verdicts: Counter[Verdict]
    seconds: float  # shifted geometric mean over all models
    iterations: float  # geometric mean over those solved
    megabytes: float  # likewise
    most_megabytes: float


def score(records: Sequence[Record], rules: Rules) -> Score:
    """Of one solver's records."""
    solved = [record for record in records if rules.solved(record)]
    peaks = [record.megabytes for record in solved if record.megabytes]
    return Score(
        solver=records[0].solver,
        models=len(records),
        solved=len(solved),
        verdicts=Counter(map(rules.verdict, records)),
        seconds=max(geometric_mean(map(rules.charged_seconds, records), rules.shift), CLOCK_SECONDS),
        iterations=geometric_mean(max(record.iterations or 0, 1) for record in solved),
        megabytes=geometric_mean(peaks),
        most_megabytes=max(peaks, default=math.nan),
    )


def profile(records: Sequence[Record], rules: Rules) -> dict[str, list[float]]:
    """For each solver, its shifted time over the best on each model, rising; infinite for a failure."""
    factors: dict[str, list[float]] = {solver: [] for solver in by_solver(records)}
    for rivals in by_model(records).values():
        best = min(map(rules.charged_seconds, rivals)) + rules.shift
        for record in rivals:
            factor = (
                (rules.charged_seconds(record) + rules.shift) / best if rules.solved(record) else math.inf
            )
            factors[record.solver].append(factor)
    return {solver: sorted(values) for solver, values in factors.items()}


def disputed(records: Sequence[Record], rules: Rules) -> list[str]:
    """Models without a known answer on which two solvers make different claims."""
    found = []
    for (_, model), rivals in by_model(records).items():
        claims = [record for record in rivals if rules.verdict(record) is Verdict.UNCHECKED]
        optima = [
            record.objective
            for record in claims
            if record.status == "optimal" and record.objective is not None
        ]
        apart = bool(optima) and relative_error(max(optima), min(optima)) > 2 * rules.tolerance
        if apart or len({record.status for record in claims}) > 1:
            found.append(model)
    return found


def busy_share(records: Iterable[Record]) -> float | None:
    """The share of a core that the peers had while they solved, if that was too little for timing."""
    timed = [(r.cpu_seconds, r.seconds) for r in records if r.cpu_seconds is not None and r.seconds]
    share = sum(cpu for cpu, _ in timed) / sum(wall for _, wall in timed) if timed else 1.0
    return share if share < QUIET_SHARE else None
