"""Random circuits, and what a compiler might make of them. Each kind gives an equal pair, the same
with ten times the gates, and a pair with one angle off by 1e-4."""
import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

FAULT = 1e-4
REACH = 6  # the operands of a gate are at most this far apart
CHAIN_CONTROLS = 6

# The loop below rotates about Z by minus this angle, whatever it measures on the way.
RETRIED_ANGLE = math.acos(-3 / 5)


@dataclass(frozen=True)
class Gate:
    name: str
    qubits: tuple[int, ...]
    angle: float = 0

    def __str__(self) -> str:
        angle = f"({self.angle!r})" if self.angle else ""
        return f"{self.name}{angle} {', '.join(f'q[{qubit}]' for qubit in self.qubits)};"


Lines = list[Gate | str]


def source(qubits: int, lines: Lines, comments: str = "", bits: int = 0) -> str:
    head = f'{comments}OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[{qubits}] q;\n'
    return head + (f"bit[{bits}] c;\n" if bits else "") + "".join(f"{line}\n" for line in lines)


def random_gates(draw: random.Random, qubits: int, count: int,
                 widths: dict[str, int]) -> list[Gate]:
    gates = []
    for name in draw.choices(list(widths), k=count):
        start = draw.randrange(qubits - max(REACH, widths[name]))
        operands = draw.sample(range(start, start + max(REACH, widths[name]) + 1), widths[name])
        gates.append(Gate(name, tuple(operands), draw.uniform(-3, 3) if name[0] == "r" else 0))
    return gates


def toffoli(a: int, b: int, c: int) -> list[Gate]:
    steps = [("h", c), ("cx", b, c), ("tdg", c), ("cx", a, c), ("t", c), ("cx", b, c), ("tdg", c),
             ("cx", a, c), ("t", b), ("t", c), ("h", c), ("cx", a, b), ("t", a), ("tdg", b),
             ("cx", a, b)]
    return [Gate(str(step[0]), tuple(int(str(qubit)) for qubit in step[1:])) for step in steps]


def native_cx(control: int, target: int) -> Lines:
    quarter = Gate("rz", (target,), math.pi / 2)
    turn: Lines = [quarter, Gate("sx", (target,)), quarter]
    return [*turn, Gate("cz", (control, target)), *turn]


def routed(draw: random.Random, qubits: int, count: int) -> tuple[Lines, str]:
    """To rz, sx and cz on a square grid, from a random layout."""
    gates = random_gates(draw, qubits, count, {"ccx": 3, "cx": 2, "rz": 1, "ry": 1})
    side = math.isqrt(qubits) + 1
    places = draw.sample(range(side * side), side * side)
    comments = f"// i {' '.join(map(str, places))}\n"
    lines: Lines = []
    for gate in (part for whole in gates
                 for part in (toffoli(*whole.qubits) if whole.name == "ccx" else [whole])):
        while gate.name == "cx":
            here, there = (places[qubit] for qubit in gate.qubits)
            rows, columns = there // side - here // side, there % side - here % side
            if abs(rows) + abs(columns) == 1:
                lines += native_cx(here, there)
                break
            step = here + (side * rows // abs(rows) if rows else columns // abs(columns))
            lines += native_cx(here, step) + native_cx(step, here) + native_cx(here, step)
            places[places.index(step)], places[gate.qubits[0]] = here, step
        else:
            lines.append(replace(gate, qubits=(places[gate.qubits[0]],)))
    comments += f"// o {' '.join(map(str, places))}\n"
    return list(gates), source(side * side, lines, comments)


def folded(draw: random.Random, qubits: int, count: int) -> tuple[Lines, str]:
    """One rotation for each parity, and then the linear map."""
    gates = random_gates(draw, qubits, count, {"cx": 2, "rz": 1})
    parities = [1 << qubit for qubit in range(qubits)]
    angles: dict[int, float] = {}
    for gate in gates:
        parity = parities[gate.qubits[0]]
        if gate.name == "cx":
            parities[gate.qubits[1]] ^= parity
        else:
            angles[parity] = angles.get(parity, 0) + gate.angle
    lines: Lines = []
    for parity, angle in sorted(angles.items()):
        *others, last = (qubit for qubit in range(qubits) if parity >> qubit & 1)
        ladder = [Gate("cx", (qubit, last)) for qubit in others]
        lines += [*ladder, Gate("rz", (last,), angle), *ladder]
    return list(gates), source(qubits, [*lines, *(gate for gate in gates if gate.name == "cx")])


def chained(draw: random.Random, qubits: int, count: int) -> tuple[Lines, str]:
    """Gates with many controls, as chains of Toffoli gates through scratch qubits."""
    wide = f"ctrl({CHAIN_CONTROLS}) @ x"
    gates = random_gates(draw, qubits, count // 4, {wide: CHAIN_CONTROLS + 1, "cx": 2, "ry": 1})
    lines: Lines = []
    for gate in gates:
        if gate.name != wide:
            lines.append(gate)
            continue
        links = [gate.qubits[0], *range(qubits, qubits + CHAIN_CONTROLS - 2), gate.qubits[-1]]
        chain = [toffoli(links[k], gate.qubits[k + 1], links[k + 1]) for k in range(len(links) - 1)]
        lines += [part for link in chain + chain[-2::-1] for part in link]
    return list(gates), source(qubits + CHAIN_CONTROLS - 2, lines)


def retried(draw: random.Random, qubits: int, count: int) -> tuple[Lines, str]:
    """Every tenth gate is a rotation that is made by a loop."""
    gates = random_gates(draw, qubits, count // 3, {"cx": 2, "rz": 1, "ry": 1})
    lines: Lines = list(gates)
    spare = f"q[{qubits}:{qubits + 1}]"
    for index in range(0, len(gates), 10):
        target = gates[index].qubits[0]
        flip = Gate("ccx", (qubits, qubits + 1, target))
        gates[index] = Gate("rz", (target,), -RETRIED_ANGLE)
        lines[index] = (f"c = 3; while (c != 0) {{ reset {spare}; h {spare}; {flip} s q[{target}]; "
                        f"{flip} z q[{target}]; h {spare}; c = measure {spare}; }}")
    return list(gates), source(qubits + 2, lines, bits=2)


def semiclassical(qubits: int, fault: float) -> tuple[str, str]:
    """A Fourier transform that is measured at its end, and one that measures as it goes."""
    late: Lines = []
    early: Lines = []
    for i in range(qubits):
        late.append(Gate("h", (i,)))
        early.append(f"h q[{i}]; c[{i}] = measure q[{i}];")
        for k in range(i + 1, qubits):
            angle = math.pi / 2 ** (k - i)
            late.append(Gate("cp", (i, k), angle + fault * ((i, k) == (qubits // 2, qubits - 3))))
            early.append(f"if (c[{i}]) {Gate('p', (k,), angle)}")
    late.append("c = measure q;")
    return source(qubits, late, bits=qubits), source(qubits, early, bits=qubits)


def with_fault(lines: Lines) -> Lines:
    index, gate = next((index, gate) for index, gate in enumerate(lines)
                       if index > len(lines) // 2 and isinstance(gate, Gate) and gate.angle)
    return [*lines[:index], replace(gate, angle=gate.angle + FAULT), *lines[index + 1:]]


def made_pairs(is_small: bool) -> Iterator[tuple[str, str, tuple[str, str]]]:
    """The name, the right verdict, and the two sources."""
    qubits, count = (20, 60) if is_small else (100, 900)
    kinds: list[Callable[[random.Random, int, int], tuple[Lines, str]]]
    kinds = [routed, folded, chained, retried]
    for kind in kinds:
        lines, compiled = kind(random.Random(1), qubits, count)
        yield kind.__name__, "holds", (source(qubits, lines), compiled)
        yield f"{kind.__name__}-angle", "refuted", (source(qubits, with_fault(lines)), compiled)
        lines, compiled = kind(random.Random(2), qubits, 10 * count)
        yield f"{kind.__name__}-x10", "holds", (source(qubits, lines), compiled)
    yield "semiclassical", "holds", semiclassical(qubits, 0)
    yield "semiclassical-angle", "refuted", semiclassical(qubits, FAULT)
    yield "semiclassical-x10", "holds", semiclassical(round(qubits * math.sqrt(10)), 0)
    plain: Lines = list(random_gates(random.Random(3), qubits, count, {"cx": 2, "rz": 1, "ry": 1}))
    needle = Gate(f"ctrl({qubits - 1}) @ z", tuple(range(qubits)))
    yield "needle", "refuted", (source(qubits, plain),
                                source(qubits, [*plain[:count // 2], needle, *plain[count // 2:]]))
