"""FDIPA-LP's Table 2: sizes before and after presolve."""

from typing import NamedTuple

from ..cases import read_table
from ..model import Model, read_model
from ..report.table import Cell, Table
from ..runner import Trial
from .findings import Claim, Findings, every
from .lab import Lab, figure

IRREDUCIBLE = ("afiro", "degen2", "degen3", "israel", "qap8", "qap12")  # as section 4.3 names them
IRREDUCIBLE_SHARE = 0.95
NOTE = (
    "The paper counts the standard form, so variables are columns plus one slack for each inequality. We "
    "count the same way. Our presolve has more rules than the one that the paper used."
)


class Size(NamedTuple):
    variables: int
    constraints: int

    def within(self, other: "Size") -> bool:
        return self.variables <= other.variables and self.constraints <= other.constraints


def standard_size(model: Model) -> Size:
    rows, columns = model.matrix.shape
    return Size(columns + int((model.row_lower != model.row_upper).sum()), rows)


def _presolved_size(lab: Lab, name: str, trial: Trial) -> Size | None:
    path = lab.scratch / f"presolved-{name}.mps"
    record = lab.measure(trial, lab.fdipa("--write-presolved", str(path), "--iteration-limit", "0"))
    if figure(record, "presolved_columns") == 0:
        return Size(0, 0)
    return standard_size(read_model(path)) if path.exists() else None


def table2(lab: Lab) -> Findings:
    paper = {row["name"]: row for row in read_table("fdipa_lp_table2.csv")}
    rows: list[list[Cell]] = []
    same, smaller, irreducible = {}, {}, {}
    for name, trial in lab.netlib(paper).items():
        after = _presolved_size(lab, name, trial)
        if trial.model is None or after is None:
            lab.skipped[f"{name} (no presolved model was written)"] = None
            continue
        before = standard_size(trial.model)
        theirs_before, theirs_after = (
            Size(*(int(paper[name][prefix + field]) for field in Size._fields))
            for prefix in ("", "presolved_")
        )
        rows.append([name, *theirs_before, *before, *theirs_after, *after])
        same[name], smaller[name] = before == theirs_before, after.within(theirs_after)
        if name in IRREDUCIBLE:
            irreducible[name] = all(a >= IRREDUCIBLE_SHARE * b for a, b in zip(after, before, strict=True))
    claims = [
        Claim("The problems have the published sizes.", "Both counts agree for each problem.", every(same)),
        Claim(
            "Presolve reduces them to the published sizes.",
            "Ours leaves no more variables and no more constraints, for each problem.",
            every(smaller),
        ),
        Claim(
            f"{', '.join(IRREDUCIBLE)} are almost irreducible.",
            f"Our presolve keeps {IRREDUCIBLE_SHARE:.0%} of the variables and of the constraints of each.",
            every(irreducible),
        ),
    ]
    titles = [
        f"{who}{what} {when}"
        for when in ("before", "after")
        for who in ("paper ", "")
        for what in Size._fields
    ]
    return Findings(
        [NOTE], claims, [Table("fdipa-lp-table2", "Table 2: presolve", ["problem", *titles], rows)]
    )
