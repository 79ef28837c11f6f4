"""Memory experiments in Stim's format: a code's checks are measured for some rounds, with noise on
every gate, reset, measurement and waiting data qubit, and then its data are read in the Z basis."""
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Optional

NOISE = 0.001

Point = tuple[float, float]


@dataclass
class Check:
    basis: str
    place: Point
    schedule: list[Optional[int]]  # the data qubit that it meets in each layer of a round

    def support(self) -> int:
        return sum(1 << qubit for qubit in self.schedule if qubit is not None)


@dataclass
class Code:
    data: list[Point]
    checks: list[Check]


@dataclass
class Experiment:
    name: str
    text: str
    distance: Optional[int]  # if it is known from how the circuit is built
    target_seconds: float


def surface_code(size: int) -> Code:
    """The rotated code. A fault in the middle of a check spreads across the logical operator."""
    data: list[Point] = [(2 * x + 1, 2 * y + 1) for y in range(size) for x in range(size)]
    number = {point: qubit for qubit, point in enumerate(data)}
    corners = {"X": [(-1, -1), (1, -1), (-1, 1), (1, 1)], "Z": [(-1, -1), (-1, 1), (1, -1), (1, 1)]}
    checks = []
    for y in range(size + 1):
        for x in range(size + 1):
            basis = "XZ"[(x + y) % 2]
            if 0 < (x if basis == "X" else y) < size:
                met = [number.get((2 * x + dx, 2 * y + dy)) for dx, dy in corners[basis]]
                checks.append(Check(basis, (2 * x, 2 * y), met))
    return Code(data, checks)


def colour_code(size: int) -> Code:
    """A triangle of hexagons, each with one qubit for its X check and one for its Z check."""
    side = 3 * (size - 1) // 2
    sites = [(a, b) for b in range(side + 1) for a in range(side + 1 - b)]
    number = {site: qubit for qubit, site in enumerate(s for s in sites if (s[0] - s[1]) % 3 != 1)}
    around = [(1, 0), (-1, 1), (0, -1), (0, 1), (-1, 0), (1, -1)]
    idle: list[Optional[int]] = [None] * len(around)
    checks = []
    for a, b in sites:
        if (a, b) not in number:
            met = [number.get((a + da, b + db)) for da, db in around]
            checks += [Check("X", (2 * a + b - 0.3, 2 * b), met + idle),
                       Check("Z", (2 * a + b + 0.3, 2 * b), idle + met)]
    return Code([(2 * a + b, 2 * b) for a, b in number], checks)


def bicycle_code(width: int, height: int) -> Code:
    """The code of x^3 + y + y^2 and y^3 + x + x^2 on a torus, in the seven layers of Bravyi et al.
    (Nature 627, 2024)."""
    cells = [(x, y) for y in range(height) for x in range(width)]
    first, second = [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]
    terms = {"X": [(0, dx, dy) for dx, dy in first] + [(1, dx, dy) for dx, dy in second],
             "Z": [(0, -dx, -dy) for dx, dy in second] + [(1, -dx, -dy) for dx, dy in first]}
    orders = {"X": [None, 1, 4, 3, 5, 0, 2], "Z": [3, 5, 0, 1, 2, 4, None]}
    checks = []
    for basis in "XZ":
        for x, y in cells:
            met = [half * len(cells) + (y + dy) % height * width + (x + dx) % width
                   for half, dx, dy in terms[basis]]
            checks.append(Check(basis, (2 * x + (basis == "X"), 2 * y + (basis == "Z")),
                                [None if term is None else met[term] for term in orders[basis]]))
    return Code([(2 * x + half, 2 * y + half) for half in (0, 1) for x, y in cells], checks)


def reduced(vector: int, basis: dict[int, int]) -> int:
    while vector.bit_length() in basis:
        vector ^= basis[vector.bit_length()]
    return vector


def logical_operators(code: Code) -> Iterator[int]:
    """Products of Z that commute with the X checks, and are independent beside the Z checks."""
    count = len(code.data)
    supports = {basis: [check.support() for check in code.checks if check.basis == basis]
                for basis in "XZ"}
    singles = [1 << qubit | sum((support >> qubit & 1) << (count + row)
                                for row, support in enumerate(supports["X"]))
               for qubit in range(count)]
    basis: dict[int, int] = {}
    for position, vector in enumerate(supports["Z"] + singles):
        if rest := reduced(vector, basis):
            basis[rest.bit_length()] = rest
            if position >= len(supports["Z"]) and rest >> count == 0:
                yield rest


def line(name: str, targets: Iterable[object]) -> str:
    return " ".join([name, *map(str, targets)])


def extraction(code: Code) -> list[str]:
    count = len(code.data)
    probes = range(count, count + len(code.checks))
    turned = [probe for probe, check in zip(probes, code.checks) if check.basis == "X"]
    turn = [line("H", turned), line(f"DEPOLARIZE1({NOISE})", turned)]
    lines = [line(f"DEPOLARIZE1({NOISE})", range(count)), *turn]
    for layer in zip(*(check.schedule for check in code.checks)):
        pairs = [f"{probe} {qubit}" if check.basis == "X" else f"{qubit} {probe}"
                 for probe, check, qubit in zip(probes, code.checks, layer) if qubit is not None]
        lines += [line("CX", pairs), line(f"DEPOLARIZE2({NOISE})", pairs)]
    return lines + turn + [line(f"MR({NOISE})", probes), line(f"X_ERROR({NOISE})", probes)]


def detector(check: Check, back: Iterable[int]) -> str:
    return line(f"DETECTOR({check.place[0]:g}, {check.place[1]:g}, 0)",
                (f"rec[-{steps}]" for steps in back))


def memory(code: Code, rounds: int) -> str:
    count = len(code.data)
    places = code.data + [check.place for check in code.checks]
    checks = [(check, len(code.checks) - i) for i, check in enumerate(code.checks)]

    def read(support: int) -> list[int]:
        return [count - qubit for qubit in range(count) if support >> qubit & 1]

    lines = [f"QUBIT_COORDS({x:g}, {y:g}) {qubit}" for qubit, (x, y) in enumerate(places)]
    lines += [line("R", range(len(places))), line(f"X_ERROR({NOISE})", range(len(places)))]
    lines += extraction(code)
    lines += [detector(check, [back]) for check, back in checks if check.basis == "Z"]
    lines += [f"REPEAT {rounds - 1} {{", *extraction(code), "SHIFT_COORDS(0, 0, 1)"]
    lines += [detector(check, [back, back + len(checks)]) for check, back in checks]
    lines += ["}", "SHIFT_COORDS(0, 0, 1)", line(f"M({NOISE})", range(count))]
    lines += [detector(check, [*read(check.support()), count + back])
              for check, back in checks if check.basis == "Z"]
    lines += [line(f"OBSERVABLE_INCLUDE({k})", (f"rec[-{steps}]" for steps in read(support)))
              for k, support in enumerate(logical_operators(code))]
    return "\n".join(lines) + "\n"


def made_codes(is_small: bool) -> Iterator[Experiment]:
    for size, seconds in [(5, 0.3)] if is_small else [(11, 0.3), (25, 10)]:
        yield Experiment(f"surface-{size}", memory(surface_code(size), size), size, seconds)
    for size in [5] if is_small else [7, 11]:
        yield Experiment(f"colour-{size}", memory(colour_code(size), size), None, 10)
    for width, rounds in [(6, 2)] if is_small else [(6, 6), (12, 12)]:
        yield Experiment(f"bicycle-{12 * width}", memory(bicycle_code(width, 6), rounds), None, 30)
