#!/usr/bin/env python3
"""A triple from Python.

A qubit in |+> drifts by one of two unknown phases. That loses the state, but a spin echo, which
flips the qubit halfway through the drift, keeps it.
"""
import cmath
import ctypes
import sys
from collections.abc import Sequence
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p

from binding import Handle, context, declare, nqv, require

declare("nqv_operator_new", c_void_p, c_void_p, c_size_t, POINTER(c_double))
declare("nqv_operator_builtin", c_void_p, c_void_p, c_char_p)
declare("nqv_assertion_new", c_void_p, c_void_p, c_void_p, c_char_p)
declare("nqv_program_apply", c_void_p, c_void_p, c_void_p, c_char_p)
declare("nqv_program_sequence_of", c_void_p, c_void_p, POINTER(c_void_p), c_size_t)
declare("nqv_program_choice_of", c_void_p, c_void_p, POINTER(c_void_p), c_size_t)
declare("nqv_verify_total", c_int, c_void_p, c_void_p, c_void_p, c_void_p, POINTER(c_void_p))
declare("nqv_proof_verdict", c_int, c_void_p)
declare("nqv_proof_reason", c_char_p, c_void_p)
declare("nqv_verdict_name", c_char_p, c_int)


def apply(ctx: Handle, rows: Sequence[Sequence[complex]]) -> Handle:
    parts = [part for row in rows for entry in row for part in (entry.real, entry.imag)]
    gate = nqv.nqv_operator_new(ctx, 1, (c_double * len(parts))(*parts))
    program: Handle = nqv.nqv_program_apply(ctx, gate, b"q")
    return program


def combine(ctx: Handle, constructor: str, *parts: Handle) -> Handle:
    program: Handle = getattr(nqv, constructor)(ctx, (c_void_p * len(parts))(*parts), len(parts))
    return program


def drift(ctx: Handle, halfway: Handle) -> Handle:
    halves = [apply(ctx, [[1, 0], [0, cmath.exp(0.5j * phase)]]) for phase in (0.2, -0.7)]
    runs = [combine(ctx, "nqv_program_sequence_of", half, halfway, half) for half in halves]
    return combine(ctx, "nqv_program_choice_of", *runs)


def keeps_plus(ctx: Handle, title: str, program: Handle) -> str:
    plus = nqv.nqv_assertion_new(ctx, nqv.nqv_operator_builtin(ctx, b"Pp"), b"q")
    proof = c_void_p()
    require(ctx, nqv.nqv_verify_total(ctx, plus, program, plus, ctypes.byref(proof)))
    verdict: str = nqv.nqv_verdict_name(nqv.nqv_proof_verdict(proof)).decode()
    print(f"{title}: {verdict}")
    if reason := nqv.nqv_proof_reason(proof).decode():
        print(reason)
    return verdict


def main() -> int:
    with context() as ctx:
        idle = keeps_plus(ctx, "waiting keeps |+>", drift(ctx, apply(ctx, [[1, 0], [0, 1]])))
        echo = keeps_plus(ctx, "an echo keeps |+>", drift(ctx, apply(ctx, [[0, 1], [1, 0]])))
    return 0 if (idle, echo) == ("refuted", "holds") else 1


if __name__ == "__main__":
    sys.exit(main())
