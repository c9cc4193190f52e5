"""Changes a model and solves it again from the last result."""

import fdipa

workshop = fdipa.Model([50, 20], [[4, 1], [2, 1]], row_upper=[140, 100], sense="maximize")
for hours in 100, 104, 108:
    workshop.row_upper[1] = hours
    result = workshop.solve(start=workshop.result)
    print(f"{hours} hours earn {result.objective:.0f}")
