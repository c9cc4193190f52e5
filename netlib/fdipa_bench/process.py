"""Runs a command or a function in a process of its own, under limits on wall time and resident memory.

Memory is watched, not capped with RLIMIT_AS: BLAS libraries reserve far more address space than they use.
"""

import contextlib
import multiprocessing
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

from . import UsageError

T = TypeVar("T")

POLL_SECONDS = 0.05
SIGNAL_BASE = 128  # GNU time exits with this plus the signal that ended its command

# Forking a lean server that has the imports costs milliseconds; a new interpreter costs half a second.
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([__name__, f"{__package__}.peers"])


class Failure(Exception):
    """The process gave no result. The status is timeout, memory_limit, crash or error."""

    def __init__(self, status: str, message: str) -> None:
        super().__init__(status, message)
        self.status, self.message = status, message


@dataclass
class Finished:
    code: int
    output: bytes
    errors: str
    megabytes: float


class _Watch:
    def __init__(self, seconds: float, megabytes: float) -> None:
        self._seconds, self._megabytes, self._start = seconds, megabytes, time.monotonic()

    def check(self, used: float) -> None:
        self.check_memory(used)
        if time.monotonic() - self._start > self._seconds:
            raise Failure("timeout", f"killed after {self._seconds:.1f} s")

    def check_memory(self, used: float) -> None:
        if used > self._megabytes:
            raise Failure("memory_limit", f"used {used:.0f} MB")


def _peak_megabytes(pid: int | str) -> float:
    with contextlib.suppress(OSError):
        if found := re.search(rb"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_bytes()):
            return int(found[1]) / 1024
    return 0.0


def _crash(signal_number: int) -> Failure:
    return Failure("crash", signal.strsignal(signal_number) or f"signal {signal_number}")


def limit_threads(threads: int) -> None:
    """Sets the size of the thread pools of the libraries in every process started from now on."""
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"):
        os.environ[name] = str(threads)


def run_command(command: Sequence[str], seconds: float, megabytes: float) -> Finished:
    # A child of ours would inherit this interpreter's size as its peak, so small GNU time is the parent.
    gnu_time = shutil.which("time")
    if gnu_time is None:
        raise UsageError("GNU time is needed to measure memory: install the package 'time'")
    with tempfile.TemporaryDirectory() as folder:
        peak_file, pid_file = Path(folder, "peak"), Path(folder, "pid")
        pid_file.touch()
        wrapper = [
            gnu_time,
            "-f",
            "%M",
            "-o",
            str(peak_file),
            "sh",
            "-c",
            'echo $$ >"$0"; exec "$@"',
            str(pid_file),
        ]
        watch = _Watch(seconds, megabytes)
        code, output, errors = _communicate([*wrapper, *command], watch, pid_file)
        if code < 0 or SIGNAL_BASE < code < SIGNAL_BASE + signal.NSIG:
            raise _crash(-code if code < 0 else code - SIGNAL_BASE)
        peak = int(peak_file.read_text().split()[-1]) / 1024
    watch.check_memory(peak)
    return Finished(code, output, errors.decode(errors="replace"), peak)


def _communicate(command: list[str], watch: _Watch, pid_file: Path) -> tuple[int, bytes, bytes]:
    # A process group, not a session: Linux would schedule a new session more generously than the peers.
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, preexec_fn=os.setpgrp
    ) as child:
        try:
            while True:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    output, errors = child.communicate(timeout=POLL_SECONDS)
                    return child.returncode, output, errors
                watch.check(_peak_megabytes(pid_file.read_text().strip()))
        finally:
            if child.returncode is None:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(child.pid, signal.SIGKILL)


def run_function(function: Callable[[], T], seconds: float, megabytes: float) -> T:
    """The result of a function that can be pickled. Its memory counts from where its process started."""
    receiver, sender = _FORKS.Pipe(duplex=False)
    child = _FORKS.Process(target=_serve, args=(function, sender), daemon=True)
    child.start()
    sender.close()
    try:
        baseline: float = receiver.recv()
        watch = _Watch(seconds, megabytes)
        while not receiver.poll(POLL_SECONDS):
            watch.check(_peak_megabytes(str(child.pid)) - baseline)
        result: T | Failure = receiver.recv()
    except (EOFError, OSError):
        child.join()
        code = child.exitcode or 0
        raise (_crash(-code) if code < 0 else Failure("crash", f"exit code {code}")) from None
    finally:
        child.kill()
        child.join()
        receiver.close()
    if isinstance(result, Failure):
        raise result
    return result


def _serve(function: Callable[[], object], sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process
    with open(os.devnull, "wb") as nowhere:  # some peers print whatever their log level
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
    sender.send(own_peak_megabytes())
    try:
        sender.send(function())
    except Exception as error:
        sender.send(Failure("error", str(error) or type(error).__name__))


def own_peak_megabytes() -> float:
    return _peak_megabytes("self")
