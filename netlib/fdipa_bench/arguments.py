"""Argument types and flags that the commands share."""

import argparse
import math
from pathlib import Path


def positive(text: str) -> float:
    value = float(text)
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return value


def count(text: str) -> int:
    value = int(text)
    if value < 1:
        raise argparse.ArgumentTypeError(f"{text} is less than 1")
    return value


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def add_binary_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--binary", type=Path, metavar="FILE", help="the fdipa to run (default: $FDIPA, or else build one)"
    )
