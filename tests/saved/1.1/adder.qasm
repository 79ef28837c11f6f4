OPENQASM 3.0;
include "stdgates.inc";
qubit[3] q;
bit carry;
ccx q[0], q[1], q[2];
cx q[0], q[1];
carry = measure q[2];
if (carry) x q[0];
