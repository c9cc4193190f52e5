"""Other solvers, run beside fdipa under the same rules."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .. import UsageError
from ..answer import Answer, Limits
from ..model import Model
from ..process import Failure, run_function
from . import clp, highs, quadratic

LINEAR_PEERS = ("highs-simplex", "highs-ipx", "highs-hipo", "clp-dual", "clp-barrier")
HIGHS_INTERIOR = ("highs-ipx", "highs-hipo")
VERSION_SECONDS = 60


@dataclass(frozen=True)
class Peer:
    """HiGHS reads the file itself. The others get the model as HiGHS read it."""

    label: str
    find_version: Callable[[], str]
    solve_file: Callable[[Path, Limits], Answer] | None = None
    solve_model: Callable[[Model, Limits], Answer] | None = None
    keeps_model = True

    def identify(self) -> str:
        try:
            return run_function(self.find_version, VERSION_SECONDS, float("inf"))
        except Failure as failure:
            raise UsageError(f"cannot run {self.label}: {failure.message}") from None

    def solve(self, path: Path, model: Model | None, limits: Limits, deadline: float) -> Answer:
        if self.solve_file:
            return run_function(partial(self.solve_file, path, limits), deadline, limits.megabytes)
        if self.solve_model and model:
            return run_function(partial(self.solve_model, model, limits), deadline, limits.megabytes)
        raise Failure("error", "HiGHS cannot read the file for it")


PEERS = {
    peer.label: peer
    for peer in (
        *(
            Peer(f"highs-{name}", partial(highs.version, name), solve_file=partial(highs.solve, name))
            for name in ("simplex", "ipx", "hipo")
        ),
        *(
            Peer(f"clp-{name}", clp.version, solve_model=partial(clp.solve, name))
            for name in clp.ENTRY_POINTS
        ),
        Peer("piqp", partial(quadratic.version, "piqp"), solve_model=quadratic.solve_piqp),
        Peer("clarabel", partial(quadratic.version, "clarabel"), solve_model=quadratic.solve_clarabel),
    )
}
