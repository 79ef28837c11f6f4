// An exchange of two qubits, to be compared with swap_compiled.qasm.
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
swap q[0], q[1];
