import pyomo.environ as pyo

import fdipa.pyomo  # noqa: F401

workshop = pyo.ConcreteModel()
tables = workshop.tables = pyo.Var(bounds=(0, None))
chairs = workshop.chairs = pyo.Var(bounds=(0, 80))
workshop.profit = pyo.Objective(expr=50 * tables + 20 * chairs, sense=pyo.maximize)
workshop.wood = pyo.Constraint(expr=4 * tables + chairs <= 140)
workshop.hours = pyo.Constraint(expr=2 * tables + chairs <= 100)

pyo.SolverFactory("fdipa").solve(workshop)
print(f"{tables.value:.0f} tables and {chairs.value:.0f} chairs earn {pyo.value(workshop.profit):.0f}")
