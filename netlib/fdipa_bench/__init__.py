"""The programs behind netlib/bench, netlib/reproduce and netlib/generate. Not a public API."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(__file__).resolve().parent / "data"


class UsageError(Exception):
    """Something that the user can put right. The message says how."""
