// Teleportation. If `source` starts entangled with a qubit that the program never touches, and
// `target` ends in that same pair, then every state of `source` arrives.
OPENQASM 3.0;
include "stdgates.inc";
qubit source;
qubit half;
qubit target;
bit[2] c;
//@ qubit outside
//@ requires { proj(|00> + |11>)[outside source] }
h half;
cx half, target;
cx source, half;
h source;
c[0] = measure source;
c[1] = measure half;
if (c[1]) x target;
if (c[0]) z target;
//@ ensures { proj(|00> + |11>)[outside target] }
