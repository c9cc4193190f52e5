"""The models to run, and what is known of their answers."""

import csv
import functools
import io
import math
import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from . import DATA, UsageError
from .answer import CLAIMS
from .model import Model

MODEL_FILE = re.compile(r"\.(mps|qps|lp)(\.gz)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Expected:
    status: str = ""  # empty if unknown
    objective: float | None = None


@dataclass(frozen=True)
class Case:
    path: Path
    group: str  # the set that it belongs to: its folder
    name: str
    expected: Expected = Expected()


def find_cases(paths: Sequence[Path]) -> list[Case]:
    """The given files, and the models directly inside the given folders, each once."""
    files: dict[Path, None] = {}
    for path in paths:
        if not path.exists():
            raise UsageError(f"{path}: no such file or folder")
        found = sorted(p for p in path.iterdir() if _is_model(p)) if path.is_dir() else [path]
        if not found:
            raise UsageError(f"{path} holds no .mps, .qps or .lp file")
        files.update(dict.fromkeys(file.parent.resolve() / file.name for file in found))
    tables = {folder: _read_expected(folder / "expected.csv") for folder in {file.parent for file in files}}
    folder_names = Counter(folder.name for folder in tables)
    cases = [
        Case(
            file,
            printable(file.parent.name if folder_names[file.parent.name] == 1 else str(file.parent)),
            printable(MODEL_FILE.sub("", file.name)),
            tables[file.parent].get(file.name, Expected()),
        )
        for file in files
    ]
    taken = Counter((case.group, case.name) for case in cases)
    return [c if taken[c.group, c.name] == 1 else replace(c, name=printable(c.path.name)) for c in cases]


def printable(text: str) -> str:
    """The text with stray bytes and control characters spelt out."""
    decoded = os.fsencode(text).decode(errors="backslashreplace")
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in decoded)


def _is_model(path: Path) -> bool:
    return bool(MODEL_FILE.search(path.name)) and not path.name.startswith(".") and not path.is_dir()


def _read_expected(path: Path) -> dict[str, Expected]:
    if not path.exists():
        return {}
    raw = path.read_bytes()
    text = raw.decode(
        "utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="surrogateescape"
    )
    delimiter = max(",;\t", key=text.partition("\n")[0].count)  # spreadsheets differ
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    header = [title.strip().lower() for title in next(lines, [])]
    if "file" not in header or not {"status", "objective"} & set(header):
        raise UsageError(f"{path}:1: the header must name the columns file, status and objective")
    table = {}
    for line in lines:
        row = dict(zip(header, map(str.strip, line), strict=False))
        try:
            table[row.get("file", "")] = _parse_expected(
                row.get("status", "").lower(), row.get("objective", "")
            )
        except ValueError as error:
            raise UsageError(f"{path}:{lines.line_num}: {error}") from None
    return table


def _parse_expected(status: str, objective: str) -> Expected:
    if status and status not in CLAIMS:
        raise ValueError(f"the status '{status}' is none of {', '.join(CLAIMS)}")
    if not objective:
        return Expected(status)
    if not math.isfinite(float(objective)):
        raise ValueError(f"the objective '{objective}' is not finite")
    return Expected(status or "optimal", float(objective))


def netlib_key(name: str) -> str:
    """Mirrors spell Netlib's names in their own ways: VTP.BASE, vtp-base, vtpbase."""
    return re.sub(r"[^a-z0-9]", "", name.lower())


def read_table(name: str) -> list[dict[str, str]]:
    """The rows of a table of published figures in data/. Lines that start with # give its source."""
    lines = (DATA / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


@functools.cache
def _netlib_optima() -> dict[str, dict[str, str]]:
    return {netlib_key(row["name"]): row for row in read_table("netlib_optima.csv")}


def published(name: str, model: Model) -> Expected:
    """The optimum of the Netlib problem of this name and size. Other collections reuse some names."""
    row = _netlib_optima().get(netlib_key(name))
    if (
        row is None
        or (int(row["rows"]), int(row["columns"])) != model.matrix.shape
        or model.hessian is not None
    ):
        return Expected()
    return Expected("optimal", float(row["objective"]))
