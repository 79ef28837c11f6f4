qubit[2] q;
bit[2] c;
uint[3] n = 1;
input bool early;
extern ask(bit[2]) -> bit;
def toss(qubit a) -> bit { reset a; h a; return measure a; }
while (n < 4 && !toss(q[0])) { n += 1; if (early) break; else continue; }
for int i in [0:1] { c[i] = measure q[i]; //@ assert c[i] ==> { P1[q[i]] }
}
switch (n) { case 1, 2 { x q[n - 1]; } default { end; } }
if (ask(c)) rz(n * pi / 4) q;
//@ ensures n > 0
