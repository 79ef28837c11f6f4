#!/usr/bin/env python3
"""Times `nqv distance` on Stim circuits, and a peer beside it.

A folder's circuits are its files NAME.stim and NAME.dem. Without a folder the benchmark makes
circuits of its own, and exits with 1 if the bounds of one do not meet where they should.

The peer's command gets the error model that nqv writes, in place of {}. Its last line is shown.
"""
import argparse
import json
import math
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from made_codes import made_codes
from timing import fastest_run

# A command is killed so many seconds after its time is up.
GRACE_SECONDS = 10


@dataclass
class Circuit:
    path: Path
    distance: Optional[int] = None
    target_seconds: float = math.inf


def own_circuits(folder: Path, is_small: bool) -> list[Circuit]:
    circuits = []
    for made in made_codes(is_small):
        circuits.append(Circuit(folder / f"{made.name}.stim", made.distance, made.target_seconds))
        circuits[-1].path.write_text(made.text, encoding="utf-8")
    return circuits


def peer_columns(circuit: Circuit, given: argparse.Namespace, scratch: Path) -> str:
    model = scratch / "peer.dem"
    subprocess.run([given.nqv, "distance", circuit.path, "--at-least", "1", "--dem", model],
                   stdout=subprocess.DEVNULL, check=True)
    command = [word.replace("{}", str(model)) for word in shlex.split(given.peer)]
    run = fastest_run(command, given.timeout + GRACE_SECONDS, given.runs)
    return f"  {run.costs()}  {(run.output.strip() or run.verdict).splitlines()[-1]}"


def measure(circuit: Circuit, given: argparse.Namespace, scratch: Path) -> bool:
    """Prints one row, and returns whether the bounds meet where they should."""
    run = fastest_run([given.nqv, "distance", str(circuit.path), "--json", "--time-limit",
                       str(given.timeout)], 2 * given.timeout + GRACE_SECONDS, given.runs)
    found = json.loads(run.output)["results"][0] if run.output else {"message": run.verdict}
    if "lower" not in found:
        print(f"{circuit.path.stem:24} {found['message']}")
        return False
    bounds = " ".join(f"{found[side] or 'none':>5}" for side in ("lower", "upper"))
    print(f"{circuit.path.stem:24} {found['detectors']:9} {found['faults']:8} {bounds} "
          f"{run.costs()}" + (peer_columns(circuit, given, scratch) if given.peer else "")
          + ("  too slow" if run.seconds > circuit.target_seconds else ""), flush=True)
    return found["lower"] == found["upper"] and circuit.distance in (None, found["lower"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("nqv", help="the command")
    parser.add_argument("folder", nargs="?", type=Path, help="a folder of circuits")
    parser.add_argument("--peer", help="the command of another tool")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for each search")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of so many counts")
    parser.add_argument("--small", action="store_true", help="its own circuits at small sizes")
    given = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as scratch:
        circuits = ([Circuit(path) for path in sorted(given.folder.iterdir())
                     if path.suffix in (".stim", ".dem")] if given.folder
                    else own_circuits(Path(scratch), given.small))
        if not circuits:
            sys.exit(f"{given.folder} has no circuits")
        costs = f"{'ms':>9} {'processor':>9} {'MB':>5}"
        print(f"{'circuit':24} detectors   faults lower upper {costs}"
              + (f"  {costs}  the peer says" if given.peer else ""))
        passed = [measure(circuit, given, Path(scratch)) for circuit in circuits]
    if not given.folder and not all(passed):
        sys.exit("a circuit did not get the distance that it was made for")


if __name__ == "__main__":
    main()
