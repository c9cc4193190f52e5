"""A model as arrays. HiGHS reads and writes the files, so fdipa's reader never checks its own answers."""

import gzip
import os
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import numpy.typing as npt
from scipy import sparse

Vector = npt.NDArray[np.float64]


@dataclass
class Model:
    """Optimise offset + cost'x + x'Hx / 2 over row_lower <= Ax <= row_upper and lower <= x <= upper."""

    cost: Vector
    matrix: sparse.csc_array
    row_lower: Vector
    row_upper: Vector
    lower: Vector
    upper: Vector
    hessian: sparse.csc_array | None = None  # both triangles
    offset: float = 0.0
    sense: int = 1  # -1 maximises
    column_names: list[str] = field(default_factory=list)
    row_names: list[str] = field(default_factory=list)


def silent_highs() -> Any:
    """The constructor prints a banner before any option can stop it."""
    construct: Any = highspy.Highs
    standard_output = os.dup(1)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        highs = construct()
    finally:
        os.dup2(standard_output, 1)
        os.close(standard_output)
    highs.setOptionValue("output_flag", False)
    return highs


def load(highs: Any, path: Path) -> None:
    """Reads a file through a link, because HiGHS goes by the extension and knows neither .qps nor .MPS."""
    name = path.name.lower()
    extension = ".lp" if name.removesuffix(".gz").endswith(".lp") else ".mps"
    with tempfile.TemporaryDirectory() as folder:
        link = Path(folder, "model" + extension + (".gz" if name.endswith(".gz") else ""))
        link.symlink_to(path.resolve())
        if highs.readModel(str(link)) == highspy.HighsStatus.kError:
            raise ValueError("HiGHS cannot read the file")


def read_model(path: Path) -> Model:
    highs = silent_highs()
    highs.setOptionValue("small_matrix_value", 1e-12)  # the least it takes; smaller entries are dropped
    load(highs, path)
    whole = highs.getModel()
    lp = whole.lp_
    model = Model(
        cost=np.array(lp.col_cost_, dtype=float),
        matrix=_compressed(lp.a_matrix_, lp.num_row_, lp.num_col_),
        row_lower=np.array(lp.row_lower_, dtype=float),
        row_upper=np.array(lp.row_upper_, dtype=float),
        lower=np.array(lp.col_lower_, dtype=float),
        upper=np.array(lp.col_upper_, dtype=float),
        offset=lp.offset_,
        sense=-1 if lp.sense_ == highspy.ObjSense.kMaximize else 1,
        column_names=list(lp.col_names_),
        row_names=list(lp.row_names_),
    )
    if whole.hessian_.dim_:
        triangle = _compressed(whole.hessian_, lp.num_col_, lp.num_col_)
        model.hessian = sparse.csc_array(triangle + sparse.tril(triangle, -1).T)
    return model


def _compressed(stored: Any, rows: int, columns: int) -> sparse.csc_array:
    arrays = np.array(stored.value_, dtype=float), np.array(stored.index_, dtype=np.int32), stored.start_
    return sparse.csc_array(arrays, shape=(rows, columns))


def write_model(model: Model, path: Path) -> None:
    """Writes a linear minimisation as MPS, gzipped if the name ends in .gz."""
    lp = highspy.HighsLp()
    lp.model_name_ = "generated"
    lp.num_row_, lp.num_col_ = model.matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = model.cost, model.lower, model.upper
    lp.row_lower_, lp.row_upper_ = model.row_lower, model.row_upper
    stored = lp.a_matrix_
    stored.start_, stored.index_, stored.value_ = model.matrix.indptr, model.matrix.indices, model.matrix.data
    highs = silent_highs()
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "model.mps")
        if highspy.HighsStatus.kError in (highs.passModel(lp), highs.writeModel(str(plain))):
            raise OSError(f"HiGHS could not write {path}")
        if path.suffix == ".gz":
            with plain.open("rb") as text, gzip.GzipFile(path, "wb", compresslevel=1, mtime=0) as packed:
                shutil.copyfileobj(text, packed)
        else:
            shutil.copyfile(plain, path)
