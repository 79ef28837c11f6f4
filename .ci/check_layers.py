#!/usr/bin/env python3
"""Checks that a module includes only modules in rows below its own, and that each dependency is
known only where it belongs."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROWS = [
    ["qasm", "stim"],
    ["script", "distance"],
    ["bound"],
    ["source"],
    ["equal", "outcomes"],
    ["verify", "comparison"],
    ["save", "certificate"],
    ["outline", "story"],
    ["derivation"],
    ["proof"],
    ["ranking"],
    ["wp"],
    ["branch", "stabilizer", "dilation"],
    ["semantics", "reach", "train"],
    ["wave"],
    ["order", "program"],
    ["notation", "state", "condition"],
    ["assertion", "npy"],
    ["operator", "noise"],
    ["linalg", "pauli", "sat"],
    ["base"],
]
DEPTH = {module: depth for depth, row in enumerate(ROWS) for module in row}

# The start of a dependency's header names, and the start of the paths that may include them.
HOMES = {
    "cblas": "src/linalg/",
    "lapack": "src/linalg/",
    "csdp/": "src/order/",
    "ccadical": "src/sat/solver.c",
    "gsl/": "include/nqv/gsl.h",
}


def may_include(path: Path, header: str, quoted: bool) -> bool:
    for dependency, home in HOMES.items():
        if header.startswith(dependency):
            return path.as_posix().startswith(home)
    module, used = path.parent.name, header.split("/")[0]
    if used not in DEPTH:
        return not quoted
    return used == module or DEPTH[used] > DEPTH[module]


def faults(path: Path) -> Iterator[str]:
    if path.parent.name not in DEPTH:
        yield f"{path}: is in no module"
        return
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        found = re.match(r'\s*#\s*include\s*([<"])(.*?)[>"]', line)
        if found and not may_include(path, found[2], found[1] == '"'):
            yield f"{path}:{number}: {path.parent.name} may not include {found[2]}"


def main() -> None:
    found = [fault for path in sorted(Path("src").rglob("*.[ch]")) for fault in faults(path)]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
