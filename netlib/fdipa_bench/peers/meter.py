"""The time and memory of a peer, taken inside its own process."""

import contextlib
import time
from collections.abc import Iterator

from ..answer import Answer
from ..process import own_peak_megabytes


class Meter:
    """Memory counts from construction, which leaves the interpreter out; time counts within solving()."""

    def __init__(self) -> None:
        self._baseline = own_peak_megabytes()
        self.answer = Answer("error")

    @contextlib.contextmanager
    def solving(self) -> Iterator[None]:
        wall, cpu = time.perf_counter(), time.process_time()
        yield
        self.answer.seconds = time.perf_counter() - wall
        self.answer.cpu_seconds = time.process_time() - cpu
        self.answer.megabytes = own_peak_megabytes() - self._baseline
