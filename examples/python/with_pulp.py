import pulp

from fdipa.pulp import FDIPA

workshop = pulp.LpProblem("workshop", pulp.LpMaximize)
tables = workshop.add_variable("tables", 0)
chairs = workshop.add_variable("chairs", 0, 80)
workshop += 50 * tables + 20 * chairs
workshop += 4 * tables + chairs <= 140, "wood"
workshop += 2 * tables + chairs <= 100, "hours"

workshop.solve(FDIPA(msg=False))
print(f"{tables.value():.0f} tables and {chairs.value():.0f} chairs earn {workshop.objective.value():.0f}")
