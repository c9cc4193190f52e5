Model status
Optimal

# Primal solution values
Feasible
Objective 132
# Columns 4
bread 32
gâteau 12
idle 4
bought 8
# Rows 4
flour 30
orders 44
oven 60
sucré 12

# Dual solution values
Feasible
# Columns 4
bread 0
gâteau 2.75
idle 0
bought 1.75
# Rows 4
flour 2.5
orders 0
oven 0
sucré 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 4
bread 1
gâteau 2
idle 1
bought 2
# Rows 4
flour 2
orders 1
oven 0
sucré 1
