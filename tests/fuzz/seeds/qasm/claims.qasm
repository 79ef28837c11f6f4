qubit q;
bit c;
//@ qubit r;
//@ def Bell := proj(|00> + |11>) end
//@ requires { Bell[q r] }
//@ do ( skip
//@    # q *= Z )
//@ invariant { I[q] }
while (!c) { h $1; c = measure $1; }
//@ partial
//@ ensures c ==> { Eq01_2[q, r] }
