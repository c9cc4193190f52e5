import linopy

import fdipa.linopy  # noqa: F401

workshop = linopy.Model()
tables = workshop.add_variables(0, name="tables")
chairs = workshop.add_variables(0, 80, name="chairs")
workshop.add_objective(50 * tables + 20 * chairs, sense="max")
workshop.add_constraints(4 * tables + chairs <= 140, name="wood")
workshop.add_constraints(2 * tables + chairs <= 100, name="hours")

workshop.solve("fdipa", log_to_console=False)
made = workshop.solution
print(
    f"{made.tables.item():.0f} tables and {made.chairs.item():.0f} chairs earn {workshop.objective.value:.0f}"
)
