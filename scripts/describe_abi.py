#!/usr/bin/env python3
"""usage: describe_abi.py LIBRARY

Prints, for abidiff, the exported functions of the shared library and the types that they use. The
API defines no struct, so each is made opaque. abidw cannot do that itself: it knows a public header
by its last name alone, and takes base/context.h for nqv/context.h.
"""
import subprocess
import sys
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

ABIDW = ["abidw", "--exported-interfaces-only", "--drop-undefined-syms", "--no-corpus-path",
         "--no-comp-dir-path", "--no-show-locs", "--no-elf-needed", "--no-architecture",
         "--no-parameter-names", "--type-id-style", "hash"]


def exported_functions(corpus: Element) -> list[Element]:
    declared = {each.get("elf-symbol-id", "").split("@")[0]: each
                for each in corpus.iter("function-decl")}
    names = [symbol.attrib["name"] for symbol in corpus.iterfind("elf-function-symbols/elf-symbol")]
    if missing := [name for name in names if name not in declared]:
        sys.exit(f"abidw found no types for {', '.join(missing)}")
    return [declared[name] for name in sorted(names)]


def opaque(struct: Element) -> Element:
    kept = {key: struct.attrib[key] for key in ("name", "is-struct", "visibility", "id")}
    return Element(struct.tag, {**kept, "is-declaration-only": "yes"})


def types_used(corpus: Element, functions: list[Element]) -> list[Element]:
    types = {each.attrib["id"]: each for each in corpus.iterfind("abi-instr/*[@id]")}
    used: dict[str, Element] = {}
    pending = list(functions)
    while pending:
        for part in pending.pop().iter():
            key = part.get("type-id")
            if key and key not in used:
                used[key] = opaque(types[key]) if types[key].tag == "class-decl" else types[key]
                pending.append(used[key])
    return [used[key] for key in sorted(used)]


def main() -> None:
    dump = subprocess.run([*ABIDW, sys.argv[1]], check=True, stdout=subprocess.PIPE).stdout
    corpus = ElementTree.fromstring(dump)
    functions = exported_functions(corpus)
    types = types_used(corpus, functions)

    # One unit for all, so that moving a function to another file changes nothing.
    units = corpus.findall("abi-instr")
    for unit in units[1:]:
        corpus.remove(unit)
    units[0].set("path", "libnqv")
    units[0][:] = types + functions
    ElementTree.indent(corpus)
    print(ElementTree.tostring(corpus, encoding="unicode").replace('"', "'"))


if __name__ == "__main__":
    main()
