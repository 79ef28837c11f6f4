OPENQASM 2.0;
include "qelib1.inc";
gate pair(a, b) x, y { u3(a, b^2, -pi/2) x; cx x, y; gphase(a); }
qreg q[3];
creg c[2];
pair(0.25, 1e-1) q[0], q[1];
negctrl @ inv @ pow(0.5) @ pair(1, 2) q[2], q[0], q[1];
measure q[0:1] -> c;
if (c == 2) rzz(1) q[0], $4;
//@ ensures c != 3 with probability 1/2
