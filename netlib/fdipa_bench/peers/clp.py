"""Clp through its C interface. The clp command reports times in steps of 10 ms, too coarse for Netlib."""

import ctypes

import numpy as np

from ..answer import Answer, Limits, Point
from ..model import Model, Vector
from .meter import Meter

ENTRY_POINTS = {"dual": "Clp_initialDualSolve", "barrier": "Clp_initialBarrierSolve"}
STATUSES = {0: "optimal", 1: "infeasible", 2: "unbounded", 3: "time_limit"}
PERTURBATION = 50  # the clp command's default; the library's own, 100, is slower


def _library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL("libClp.so.1")
    except OSError:
        raise ValueError("libClp.so.1 is missing: install the package coinor-libclp1") from None


def version() -> str:
    function = _library().Clp_Version
    function.restype = ctypes.c_char_p
    return f"Clp {function().decode()}"


def solve(algorithm: str, model: Model, limits: Limits) -> Answer:
    if model.hessian is not None:
        raise ValueError("solves linear programs only")
    meter = Meter()
    clp = _library()
    clp.Clp_newModel.restype = ctypes.c_void_p
    handle = ctypes.c_void_p(clp.Clp_newModel())
    clp.Clp_setLogLevel(handle, 0)
    _load(clp, handle, model)
    clp.Clp_setPerturbation(handle, PERTURBATION)
    clp.Clp_setMaximumSeconds(handle, ctypes.c_double(limits.seconds))
    with meter.solving():
        clp[ENTRY_POINTS[algorithm]](handle)

    def vector(getter: str, size: int) -> Vector:
        function = clp[getter]
        function.restype = ctypes.POINTER(ctypes.c_double)
        return np.array(function(handle)[:size], dtype=float)

    answer = meter.answer
    answer.status = STATUSES.get(clp.Clp_status(handle), "numerical_trouble")
    answer.iterations = clp.Clp_numberIterations(handle)
    if answer.status == "optimal":
        rows, columns = model.matrix.shape
        value = vector("Clp_getColSolution", columns)
        dual, reduced_cost = vector("Clp_getRowPrice", rows), vector("Clp_getReducedCost", columns)
        answer.objective = float(model.offset + model.cost @ value)
        answer.point = Point(value, model.sense * dual, model.sense * reduced_cost)
    return answer


def _load(clp: ctypes.CDLL, handle: ctypes.c_void_p, model: Model) -> None:
    rows, columns = model.matrix.shape
    largest = np.finfo(float).max  # Clp's infinity
    numbers = (
        model.matrix.data,
        model.lower,
        model.upper,
        model.sense * model.cost,
        model.row_lower,
        model.row_upper,
    )
    arrays = [np.array(indices, dtype=np.int32) for indices in (model.matrix.indptr, model.matrix.indices)]
    arrays += [np.clip(values, -largest, largest) for values in numbers]
    clp.Clp_loadProblem(handle, columns, rows, *(ctypes.c_void_p(array.ctypes.data) for array in arrays))
