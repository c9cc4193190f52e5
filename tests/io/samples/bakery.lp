\ A bakery's day, with every kind of row and bound. The optimum is 132.
Maximize
 profit: 2.5 bread + 4 gâteau + 0 idle - 0.75 bought + 10
Subject To
 flour: bread + 0.5 gâteau - bought <= 30
 orders: 20 <= bread + gâteau <= 50
 oven: bread + 2 gâteau + idle = 60
 sucré: gâteau <= 15
Bounds
 bread >= 5
 gâteau <= 12
 -inf <= bought <= 8
End
