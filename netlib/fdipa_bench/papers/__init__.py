"""The experiments of the five papers, and our additions, in the order of the report."""

from collections.abc import Callable
from dataclasses import dataclass

from . import additions, drawing, fdc, fdipa_lp, interior_paths, presolve, unified
from .findings import Findings
from .lab import Lab


@dataclass(frozen=True)
class Experiment:
    name: str
    paper: str
    title: str
    run: Callable[[Lab], Findings]
    timed: bool = False  # some of its verdicts need a quiet machine


OURS = "Our addition"
EXPERIMENTS = (
    Experiment("table1", "FDIPA-LP", "Table 1, SPCG against SPCG-T", fdipa_lp.table1),
    Experiment("table2", "FDIPA-LP", "Table 2, presolve", presolve.table2),
    Experiment("tables4-5", "FDIPA-LP", "Tables 4 and 5, Netlib", fdipa_lp.tables4_5),
    Experiment("table6", "FDIPA-LP", "Table 6, the perturbation", fdipa_lp.table6),
    Experiment("fdipa-lp-times", "FDIPA-LP", "claims on time", fdipa_lp.times, timed=True),
    Experiment("fdc-random", "FDC", "12.1, random problems", fdc.random_family, timed=True),
    Experiment("fdc-trusses", "FDC", "12.2, plane trusses", fdc.trusses, timed=True),
    Experiment("fdc-netlib", "FDC", "12.3, Netlib", fdc.netlib, timed=True),
    Experiment("unified", "Unified", "the five examples", unified.examples),
    Experiment("rebound", "Rebound", "100 variables, 500 constraints", interior_paths.rebound, timed=True),
    Experiment("gravity", "Gravitational", "what a run can test", interior_paths.gravity, timed=True),
    Experiment("scalings", OURS, "scalings", additions.scalings),
    Experiment("linear-solvers", OURS, "Cholesky against CG", additions.linear_solvers),
    Experiment("fdc-rosen", OURS, "FDC against Rosen", additions.fdc_against_rosen),
    Experiment("paths", OURS, "paths in the plane", drawing.paths),
)
