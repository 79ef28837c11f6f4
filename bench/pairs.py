#!/usr/bin/env python3
"""Times `nqv equal` on pairs of OpenQASM files, and a peer beside it.

A folder's pairs are NAME.a.qasm with NAME.b.qasm, and NAME.qasm with NAME_transpiled.qasm. A file
NAME.options may hold options for nqv. Without a folder the benchmark makes pairs of its own, checks
their verdicts, and exits with 1 if one is not as it was made.

The peer's command gets the two files, and exits with 0 for equal and 1 for different.
"""
import argparse
import shlex
import statistics
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from made_pairs import made_pairs
from timing import Run, fastest_run

SECOND_FILES = {".a.qasm": ".b.qasm", ".qasm": "_transpiled.qasm"}


@dataclass
class Pair:
    name: str
    files: list[str]
    options: list[str]
    expected: Optional[str] = None


def pairs_in(folder: Path) -> list[Pair]:
    found = []
    for first in sorted(folder.glob("*.qasm")):
        for ending, other in SECOND_FILES.items():
            name = first.name.removesuffix(ending)
            second, options = folder / (name + other), folder / f"{name}.options"
            if first.name.endswith(ending) and second.exists():
                words = shlex.split(options.read_text(encoding="utf-8")) if options.exists() else []
                found.append(Pair(name, [str(first), str(second)], words))
    return found


def own_pairs(folder: Path, is_small: bool) -> list[Pair]:
    pairs = []
    for name, expected, texts in made_pairs(is_small):
        files = [folder / f"{name}.{side}.qasm" for side in "ab"]
        for file, text in zip(files, texts):
            file.write_text(text, encoding="utf-8")
        pairs.append(Pair(name, [str(file) for file in files], [], expected))
    return pairs


def summarise(title: str, runs: list[Run]) -> None:
    seconds = [run.seconds for run in runs]
    processor = [run.processor_seconds for run in runs]
    print(f"{title}: {sum(run.is_decided() for run in runs)} of {len(runs)} decided; median "
          f"{1000 * statistics.median(seconds):.1f} ms ({1000 * statistics.median(processor):.1f} "
          f"of processor time), longest {max(seconds):.2f} s ({max(processor):.2f})")


def compare(pairs: list[Pair], ours: list[Run], theirs: list[Run]) -> None:
    rows = list(zip(pairs, ours, theirs))
    both = [(our, their) for _, our, their in rows if our.is_decided() and their.is_decided()]
    if both:
        wall = statistics.geometric_mean(their.seconds / our.seconds for our, their in both)
        processor = statistics.geometric_mean(
            their.processor_seconds / our.processor_seconds for our, their in both)
        print(f"on the {len(both)} that both decide, the peer takes {wall:.1f} times as long in "
              f"the geometric mean ({processor:.1f} in processor time)")
    lost = [pair.name for pair, our, their in rows
            if their.is_decided() and (not our.is_decided() or their.seconds < our.seconds)]
    disputed = [pair.name for pair, our, their in rows
                if our.is_decided() and their.is_decided() and our.verdict != their.verdict]
    print("the peer is faster on:", " ".join(lost) or "none")
    print("the verdicts differ on:", " ".join(disputed) or "none")


def measure(pairs: list[Pair], given: argparse.Namespace) -> bool:
    columns = f"{'ms':>9} {'processor':>9} {'MB':>5}"
    print(f"{'pair':34} {'nqv':9} {columns}" + (f"  {'peer':9} {columns}" if given.peer else ""))
    ours, theirs = [], []
    for pair in pairs:
        command = [given.nqv, "equal", *pair.files, *pair.options, *shlex.split(given.options)]
        ours.append(fastest_run(command, given.timeout, given.runs))
        if given.peer:
            theirs.append(fastest_run([*shlex.split(given.peer), *pair.files], given.timeout,
                                      given.runs))
        print(f"{pair.name:34} {ours[-1]}" + (f"  {theirs[-1]}" if theirs else ""), flush=True)
    summarise("nqv", ours)
    if theirs:
        summarise("peer", theirs)
        compare(pairs, ours, theirs)
    return all(pair.expected in (None, run.verdict) for pair, run in zip(pairs, ours))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("nqv", help="the command")
    parser.add_argument("folder", nargs="?", type=Path, help="a folder of pairs")
    parser.add_argument("--peer", help="the command of another checker")
    parser.add_argument("--options", default="", help="for nqv, as in --options='--tolerance 1e-4'")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each run")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of so many counts")
    parser.add_argument("--small", action="store_true", help="its own pairs at small sizes")
    given = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak memory counts its parent's, so the pairs are made in another process.
        with ProcessPoolExecutor(1) as maker:
            pairs = (pairs_in(given.folder) if given.folder
                     else maker.submit(own_pairs, Path(folder), given.small).result())
        if not pairs:
            sys.exit(f"{given.folder} has no pairs")
        if not measure(pairs, given):
            sys.exit("a pair did not get the verdict that it was made for")


if __name__ == "__main__":
    main()
