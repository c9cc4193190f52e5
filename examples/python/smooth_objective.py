"""The die of greatest entropy among those whose mean is 4.5."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint

import fdipa

moments = LinearConstraint([np.ones(6), np.arange(1, 7)], [1, 4.5], [1, 4.5])
result = fdipa.minimize(
    lambda p: p @ np.log(p),
    np.full(6, 1 / 6),
    jac=lambda p: np.log(p) + 1,
    bounds=Bounds(0, 1),
    constraints=moments,
)
print(f"a six has probability {result.x[5]:.3f}")
