* A bakery's day, with every kind of row and bound. The optimum is 132.
NAME          BAKERY
OBJSENSE
    MAX
ROWS
 N  profit
 L  flour
 G  orders
 E  oven
 L  sucré
COLUMNS
    bread     profit             2.5   flour                1
    bread     orders               1   oven                 1
    gâteau    profit               4   flour              0.5
    gâteau    orders               1   oven                 2
    gâteau    sucré                1
    idle      oven                 1
    bought    profit           -0.75   flour               -1
RHS
    rhs       profit             -10   flour               30
    rhs       orders              20   oven                60
    rhs       sucré               15
RANGES
    range     orders              30
BOUNDS
 LO bound     bread                5
 UP bound     gâteau              12
 MI bound     bought
 UP bound     bought               8
ENDATA
