#!/usr/bin/env python3
"""usage: public-names | renew_export_map.py MAP VERSION

Makes the export map list exactly the names on standard input. A name keeps the symbol version that
it has, and a new one gets that of this minor version.
"""
import re
import sys
from pathlib import Path

Versions = dict[str, set[str]]


def parse(text: str) -> Versions:
    nodes = re.findall(r"(NQV_[\d.]+) \{(.*?)\}", text, re.DOTALL)
    return {version: set(re.findall(r"\bnqv_\w+", body)) for version, body in nodes}


def renew(old: Versions, names: set[str], current: str) -> Versions:
    new = {version: members & names for version, members in old.items()}
    if added := names.difference(*old.values()):
        new.setdefault(current, set()).update(added)
    return new


def render(versions: Versions) -> str:
    lines: list[str] = []
    previous = None
    for version, members in versions.items():
        lines += [f"{version} {{", "    global:", *(f"        {name};" for name in sorted(members))]
        lines += [f"}} {previous};"] if previous else ["    local:", "        *;", "};"]
        previous = version
    return "\n".join(lines) + "\n"


def main() -> None:
    path = Path(sys.argv[1])
    major, minor, _ = sys.argv[2].split(".")
    names = set(sys.stdin.read().split())
    path.write_text(render(renew(parse(path.read_text()), names, f"NQV_{major}.{minor}")))


if __name__ == "__main__":
    main()
