\ The model of the examples. Its optimum is 2200, at 20 tables and 60 chairs.
Maximize
 profit: 50 tables + 20 chairs
Subject To
 wood: 4 tables + 1 chairs <= 140
 hours: 2 tables + 1 chairs <= 100
Bounds
 chairs <= 80
End
