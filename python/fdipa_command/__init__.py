"""Starts the compiled command beside this file. It stands apart from `fdipa` so as not to load NumPy."""

import os
import signal
import sys


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would pass that on.
    os.execv(os.path.join(os.path.dirname(__file__), "fdipa"), ["fdipa", *sys.argv[1:]])
