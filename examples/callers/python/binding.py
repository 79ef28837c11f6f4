"""libnqv from Python, through ctypes alone. The loader must be able to find libnqv.so.1."""
import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_char_p, c_void_p
from typing import Optional

# A handle is an address, or None after an error, which the next computation reports.
Handle = Optional[int]
NQV_OK = 0

nqv = ctypes.CDLL("libnqv.so.1")


def declare(name: str, result: Optional[type], *parameters: type) -> None:
    function = getattr(nqv, name)
    function.restype, function.argtypes = result, parameters


declare("nqv_context_new", c_void_p)
declare("nqv_context_free", None, c_void_p)
declare("nqv_context_error", c_char_p, c_void_p)


@contextmanager
def context() -> Iterator[Handle]:
    ctx = nqv.nqv_context_new()
    try:
        yield ctx
    finally:
        nqv.nqv_context_free(ctx)


def require(ctx: Handle, status: int) -> None:
    if status != NQV_OK:
        raise RuntimeError(nqv.nqv_context_error(ctx).decode())
