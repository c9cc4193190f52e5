"""The one call into the solver, which every interface shares."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np

from . import _core
from ._arrays import Floats
from ._result import Iterate, Result, result_from_core

Log: TypeAlias = Callable[[str], object]


class Options(TypedDict, total=False):
    """The command's flags, with `_` for `-`. None keeps the default."""

    method: str | None
    linear_solver: str | None
    multiplier_floor: str | None
    scaling: str | int | None
    keep: Literal["bound", "feasible"] | None
    presolve: bool | None
    crossover: bool | None
    ranging: bool | None
    relax: bool | None
    verbose: bool | None
    tolerance: float | None
    time_limit: float | None
    iteration_limit: int | None
    threads: int | None


def _as_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))  # So that a count may be written 1e6.
    return str(value)


def print_line(line: str) -> None:
    print(line, flush=True)


def solve(
    model: _core.Model,
    options: Mapping[str, object],
    *,
    start: tuple[Floats, Floats] | None = None,
    log: Log | None = None,
    callback: Callable[[Iterate], object] | None = None,
    should_stop: Callable[[], object] | None = None,
    smooth: "_core.Smooth | None" = None,
    receive: Callable[[Result], None] | None = None,
) -> Result:
    """`receive` gets the result even if Ctrl-C or a callback ended the solve with an exception."""
    settings = {name: _as_text(value) for name, value in options.items() if value is not None}

    def on_iterate(fields: dict[str, Any]) -> object:
        return callback and callback(Iterate(**fields))

    fields, raised = _core.solve(model, settings, start, log, callback and on_iterate, should_stop, smooth)
    result = result_from_core(fields)
    if receive:
        receive(result)
    if raised is not None:
        raise raised
    return result
