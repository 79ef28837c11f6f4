const int k = 2 ** 1;
input float[64] t;
array[int[4], k, 2] table = {{1, -2}, {3, 0x4}};
angle[3] a = pi / 2;
complex z = 1 + 2im;
duration d = 2ns + durationof({x $0;});
def sum(mutable array[int[4], #dim=1] row) -> int { row[0] += row[-1]; return sizeof(row); }
qubit[k] q;
let both = q[1] ++ q[{0}];
bit[3] b = "101";
b[1] = measure both[0];
a += angle[3](rotl(b, sum(table[1])));
float f = real(z) * t;
if (b[1]) f /= 2;
box [1us] { delay[d] q; ry(f + a) both; }
