#!/usr/bin/env python3
"""usage: check_manual.py COMMAND LIBRARY_FOLDER PAGE...

Runs the code that the pages show: each ```c block that has a main(), and each ```nqpv, ```qasm or
```stim block, which goes to the command as example.nqpv, example.qasm or example.stim. What it
prints must be the first ```text block before the next such code. In a ```console block, each line
"$ nqv …" is run in the root of the tree, or where a first line "$ cd …" leads, and must print the
lines below it.
"""
import difflib
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

TIME_LIMIT_SECONDS = 60
PAGE_WIDTH = 100
SUBCOMMANDS = {"nqpv": "verify", "qasm": "verify", "stim": "distance"}
EXIT_STATUSES = {"c": {0}, "console": {0, 1, 2}} | dict.fromkeys(SUBCOMMANDS, {0, 1, 2, 3})


@dataclass
class Listing:
    place: str
    language: str
    code: str
    shown: Optional[str] = None
    folder: Optional[str] = None


def listings(page: Path) -> list[Listing]:
    text = page.read_text(encoding="utf-8")
    found: list[Listing] = []
    for block in re.finditer(r"^```(\w*)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE):
        language, body = block.groups()
        line = text.count("\n", 0, block.start()) + 1
        if language in SUBCOMMANDS or (language == "c" and re.search(r"\bmain\s*\(", body)):
            found.append(Listing(f"{page}:{line}", language, body))
        elif language == "console":
            start, *exchanges = re.split(r"^\$ nqv ", body, flags=re.MULTILINE)
            folder = start.removeprefix("$ cd ").strip() or "."
            for exchange in exchanges:
                words, shown = exchange.split("\n", 1)
                found.append(Listing(f"{page}:{line}", language, words, shown, folder))
        elif language == "text" and found and found[-1].shown is None:
            found[-1].shown = body
    return found


def run(listing: Listing, driver: Path, library: Path) -> "subprocess.CompletedProcess[str]":
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, f"example.{listing.language}")
        source.write_text(listing.code, encoding="utf-8")
        if listing.language == "c":
            command = [f"{folder}/example"]
            subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "-Iinclude", str(source),
                            f"-L{library}", f"-Wl,-rpath,{library}", "-lnqv", "-lm",
                            "-o", *command], check=True)
        elif listing.language == "console":
            command = [str(driver), *shlex.split(listing.code)]
        else:
            command = [str(driver), SUBCOMMANDS[listing.language], source.name]
        return subprocess.run(command, cwd=listing.folder or folder, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, encoding="utf-8",
                              timeout=TIME_LIMIT_SECONDS)


def faults(page: Path, driver: Path, library: Path) -> Iterator[str]:
    found = listings(page)
    print(f"{page}: {len(found)} listings")
    if not found:
        yield f"{page}: shows no code to run"
    for listing in found:
        result = run(listing, driver, library)
        if result.returncode not in EXIT_STATUSES[listing.language]:
            yield f"{listing.place}: exit status {result.returncode}\n{result.stdout}"
        elif listing.shown is None:
            yield f"{listing.place}: no ```text block shows the output\n{result.stdout}"
        elif listing.shown != result.stdout:
            lines = difflib.unified_diff(listing.shown.splitlines(True),
                                         result.stdout.splitlines(True), "shown", "printed")
            yield f"{listing.place}: the output differs\n{''.join(lines)}"


def main() -> None:
    os.environ["COLUMNS"] = str(PAGE_WIDTH)
    driver, library, *pages = map(Path, sys.argv[1:])
    found = [fault for page in pages for fault in faults(page, driver.resolve(), library.resolve())]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
