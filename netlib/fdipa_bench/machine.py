"""The computer that a run is made on."""

import contextlib
import os
import platform
import re
import time
from pathlib import Path


def memory_megabytes() -> float:
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**20


def memory_allowance() -> float:
    """For one solve, by default."""
    return 0.75 * memory_megabytes()


def describe() -> str:
    processor = platform.machine()
    with contextlib.suppress(OSError):
        if found := re.search(r"model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text()):
            processor = found[1]
    cores, gigabytes = len(os.sched_getaffinity(0)), memory_megabytes() / 1024
    return f"{processor}, {cores} cores, {gigabytes:.0f} GB, {platform.system()} {platform.release()}"


def setting() -> dict[str, str]:
    return {"date": time.strftime("%Y-%m-%d %H:%M UTC", time.gmtime()), "machine": describe()}
