"""A call of scipy.optimize.linprog, with only the import changed."""

from fdipa import linprog

result = linprog(c=[-50, -20], A_ub=[[4, 1], [2, 1]], b_ub=[140, 100], bounds=[(0, None), (0, 80)])
print(f"{result.x[0]:.0f} tables and {result.x[1]:.0f} chairs earn {-result.fun:.0f}")
