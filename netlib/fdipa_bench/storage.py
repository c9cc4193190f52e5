"""What a run keeps in its folder: a journal to resume from, and the finished run to compare with."""

import contextlib
import hashlib
import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from . import UsageError
from .answer import Limits
from .cases import Case, printable
from .records import Record, Rules


class Journal:
    """Results by what they depend on, a line each, written as they come."""

    def __init__(self, path: Path, fresh: bool) -> None:
        self._path = path
        self._records: dict[str, Record] = {}
        if fresh:
            path.unlink(missing_ok=True)
        for line in path.read_bytes().splitlines() if path.exists() else []:
            with contextlib.suppress(ValueError, TypeError, KeyError):  # a line cut short by a kill
                entry = json.loads(line)
                self._records[entry["key"]] = Record(**entry["record"])

    @staticmethod
    def key(case: Case, solver: str, version: str, limits: Limits, machine: str) -> str:
        status = case.path.stat() if case.path.exists() else None
        stamp = status and (status.st_size, status.st_mtime_ns)
        return hashlib.sha256(ascii((case, stamp, solver, version, limits, machine)).encode()).hexdigest()

    def find(self, key: str) -> Record | None:
        return self._records.get(key)

    def add(self, key: str, record: Record) -> None:
        self._records[key] = record
        with self._path.open("a", encoding="ascii") as file:  # the line end comes first, to close a cut line
            file.write("\n" + json.dumps({"key": key, "record": asdict(record)}))


@dataclass
class Run:
    """Every solver on every model. The first solver is the one that the others are compared with."""

    rules: Rules
    setting: dict[str, str]  # the machine, the date and the versions
    records: list[Record]

    def save(self, folder: Path) -> None:
        (folder / "run.json").write_text(json.dumps(asdict(self)), encoding="ascii")

    @staticmethod
    def load(folder: Path) -> "Run":
        path = folder / "run.json"
        if not path.is_file():
            raise UsageError(f"{folder} holds no finished run: run.json is missing")
        try:
            saved = json.loads(path.read_bytes())
            return Run(
                Rules(**saved["rules"]), dict(saved["setting"]), [Record(**row) for row in saved["records"]]
            )
        except (ValueError, TypeError, KeyError) as error:
            raise UsageError(f"{path} is not a saved run: {error}") from None


def merge(first: Path, second: Path) -> Run:
    """Two saved runs as one, on the models that both have and under the shorter time limit."""
    runs = Run.load(first), Run.load(second)
    names = [printable(folder.resolve().name) for folder in (first, second)]
    if names[0] == names[1]:
        names = ["first", "second"]
    shared = {(r.group, r.model) for r in runs[0].records} & {(r.group, r.model) for r in runs[1].records}
    if not shared:
        raise UsageError(f"{first} and {second} have no model in common")
    merged = Run(replace(runs[0].rules, limit=min(run.rules.limit for run in runs)), {}, [])
    for name, run in zip(names, runs, strict=True):
        merged.setting |= {f"{name}: {title}": text for title, text in run.setting.items()}
        merged.records += [
            replace(r, solver=f"{name}: {r.solver}") for r in run.records if (r.group, r.model) in shared
        ]
    return merged
