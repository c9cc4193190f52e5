import cvxpy

import fdipa.cvxpy  # noqa: F401

tables = cvxpy.Variable(nonneg=True)
chairs = cvxpy.Variable(bounds=[0, 80])
limits = [4 * tables + chairs <= 140, 2 * tables + chairs <= 100]

profit = cvxpy.Problem(cvxpy.Maximize(50 * tables + 20 * chairs), limits).solve(solver="fdipa")
print(f"{tables.value:.0f} tables and {chairs.value:.0f} chairs earn {profit:.0f}")
