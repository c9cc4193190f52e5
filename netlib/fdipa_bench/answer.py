"""What one solver says of one model, and the limits under which it is asked."""

from dataclasses import dataclass, field

from .model import Vector

CLAIMS = ("optimal", "infeasible", "unbounded")


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: float  # resident
    threads: int = 1


@dataclass
class Point:
    """A solution in the model's order and sense, with cost + Hx = A'dual + reduced_cost."""

    value: Vector
    dual: Vector
    reduced_cost: Vector


@dataclass
class Answer:
    status: str  # one of fdipa's, or timeout, memory_limit, crash or error
    message: str = ""
    objective: float | None = None
    iterations: int | None = None
    seconds: float | None = None  # of the solve alone
    cpu_seconds: float | None = None  # over the same span; known for peers
    megabytes: float | None = None
    statistics: dict[str, float] = field(default_factory=dict)
    point: Point | None = None
