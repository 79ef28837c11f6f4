#!/usr/bin/env python3
"""Which orders of its gates keep the distance of a circuit? With Stim, the text is str(circuit).

Nine qubits, numbered row by row, hold a surface code of distance 3. A tenth measures one X check. A
fault on it spreads to the qubits that it has yet to meet, which must lie across the logical X.
"""
import sys
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_void_p

from binding import Handle, context, declare, nqv, require

declare("nqv_stim_read_text", c_int, c_void_p, c_char_p, c_size_t, c_char_p, c_void_p, c_void_p)
declare("nqv_distance_find", c_int, c_void_p, c_void_p, c_size_t, c_void_p, c_void_p, c_void_p)
declare("nqv_distance_lower", c_size_t, c_void_p)
declare("nqv_distance_upper", c_size_t, c_void_p)
declare("nqv_distance_witness", POINTER(c_size_t), c_void_p)
declare("nqv_distance_release", None, c_void_p)
declare("nqv_error_model_fault_text", c_char_p, c_void_p, c_void_p, c_size_t)
declare("nqv_error_model_release", None, c_void_p)


def circuit(order: list[int]) -> str:
    gates = "".join(f"CX 9 {qubit}\nX_ERROR(0.01) 9\n" for qubit in order)
    detectors = "".join(f"DETECTOR rec[-{back}]\n" for back in range(2, 6))
    return (f"X_ERROR(0.01) 0 1 2 3 4 5 6 7 8\nRX 9\n{gates}MX 9\n"
            f"MPP Z0*Z3 Z1*Z2*Z4*Z5 Z3*Z4*Z6*Z7 Z5*Z8 Z6*Z7*Z8\n{detectors}"
            "OBSERVABLE_INCLUDE(0) rec[-1]\n")


def distance(ctx: Handle, text: bytes) -> int:
    model, found = c_void_p(), c_void_p()
    require(ctx, nqv.nqv_stim_read_text(ctx, text, len(text), b"patch", byref(model), None))
    require(ctx, nqv.nqv_distance_find(ctx, model, 0, None, None, byref(found)))
    lower: int = nqv.nqv_distance_lower(found)
    if witness := nqv.nqv_distance_witness(found):
        for fault in witness[:nqv.nqv_distance_upper(found)]:
            print(" ", nqv.nqv_error_model_fault_text(ctx, model, fault).decode())
    nqv.nqv_distance_release(found)
    nqv.nqv_error_model_release(model)
    return lower


def main() -> int:
    found = []
    with context() as ctx:
        for order in [0, 1, 3, 4], [0, 3, 1, 4]:
            print(f"in the order {order}, these faults go unseen:")
            found.append(distance(ctx, circuit(order).encode()))
    return 0 if found == [3, 2] else 1


if __name__ == "__main__":
    sys.exit(main())
