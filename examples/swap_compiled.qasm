// swap.qasm, for a machine whose CX goes only one way.
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
cx q[0], q[1];
h q;
cx q[0], q[1];
h q;
cx q[0], q[1];
