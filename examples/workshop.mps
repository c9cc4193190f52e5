* A workshop makes tables and chairs from 140 boards in 100 hours, and can sell 80 chairs.
* The best profit is 2200, from 20 tables and 60 chairs.
NAME          WORKSHOP
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  hours
COLUMNS
    tables    profit    50   wood    4
    tables    hours     2
    chairs    profit    20   wood    1
    chairs    hours     1
RHS
    limits    wood      140  hours   100
BOUNDS
 UP demand    chairs    80
ENDATA
