from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.int32]

version: str

class InputError(ValueError): ...

class Matrix:
    @staticmethod
    def from_dense(array: _Floats, /) -> Matrix: ...
    @staticmethod
    def from_entries(
        rows: int, columns: int, row: _Indices, column: _Indices, value: _Floats, /
    ) -> Matrix: ...
    @property
    def shape(self) -> tuple[int, int]: ...
    def compressed_columns(self) -> tuple[_Floats, _Indices, NDArray[np.int64]]: ...

class Model:
    hessian: Matrix
    maximize: bool
    offset: float
    integer_columns: list[int]
    name: str
    objective_name: str
    column_names: list[str]
    row_names: list[str]

    def __init__(
        self,
        cost: _Floats,
        matrix: Matrix,
        row_lower: _Floats,
        row_upper: _Floats,
        column_lower: _Floats,
        column_upper: _Floats,
        /,
    ) -> None: ...
    @property
    def matrix(self) -> Matrix: ...
    def vectors(self) -> tuple[_Floats, _Floats, _Floats, _Floats, _Floats]:
        """Copies of the constructor's five, in its order."""

    def validate(self) -> None: ...
    def write(self, path: bytes, /) -> None: ...

class Smooth(Protocol):
    """Each function returns an array, or as text the reason why the point is unusable."""

    pattern: tuple[_Indices, _Indices] | None

    def value(self, x: _Floats, /) -> _Floats | str: ...
    def gradient(self, x: _Floats, /) -> _Floats | str: ...
    def hessian(self, x: _Floats, /) -> _Floats | str: ...

def read(path: bytes, /) -> tuple[Model, list[str]]: ...
def solve(
    model: Model,
    settings: dict[str, str],
    start: tuple[_Floats, _Floats] | None,
    log: Callable[[str], object] | None,
    callback: Callable[[dict[str, Any]], object] | None,
    should_stop: Callable[[], object] | None,
    smooth: Smooth | None,
) -> tuple[dict[str, Any], BaseException | None]: ...
