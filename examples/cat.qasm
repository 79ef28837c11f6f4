// A cat state on 500 qubits, of which three are measured.
OPENQASM 3.0;
include "stdgates.inc";
qubit[500] q;
h q[0];
for int i in [1:499] { cx q[i - 1], q[i]; }
//@ assert { proj(|0^500> + |1^500>)[q] }
bit[3] c = measure q[{0, 250, 499}];
//@ ensures c == 0 || c == 7
