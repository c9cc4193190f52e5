"""A feasible-direction interior solver for sparse linear programs.

`linprog` and `minimize` follow SciPy's functions of those names. `Model` and `read` give the solver's own
interface. Importing `fdipa.pulp`, `fdipa.pyomo`, `fdipa.cvxpy` or `fdipa.linopy` makes the solver known
to that tool as "fdipa".
"""

from ._core import InputError
from ._core import version as __version__
from ._linprog import linprog
from ._minimize import minimize
from ._model import Model, read
from ._result import Iterate, Result
from ._solve import Options

__all__ = [
    "InputError",
    "Iterate",
    "Model",
    "Options",
    "Result",
    "__version__",
    "linprog",
    "minimize",
    "read",
]
