min
 cost: 3x - 2 y[1,a-b] + [ 2 x^2 - 2 x * z + z ^ 2 ] / 2 + 1e1
s.t.
 end: 2 + x + z >= -1.5e0
 -inf <= x - z <= 4
 3 <= y[1,a-b]
bounds
 z free  0 <= x <= +infinity
generals
 x
binaries
 y[1,a-b]
semi-continuous
end
