// A router that checks itself. It fits a circuit to a line of qubits by swapping neighbours, and
// has libnqv prove that the result equals the input under the layout that it reports.
#include "owned.hpp"

#include <iostream>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace
{

constexpr size_t qubits = 60;

// A rotation of the first qubit, and then a CX from it to the second.
using Circuit = std::vector<std::pair<size_t, size_t>>;

struct Compiled {
    std::string text;
    std::vector<size_t> places; // of each qubit, at the end
};

std::string operands(size_t first, size_t second)
{
    return " q[" + std::to_string(first) + "], q[" + std::to_string(second) + "];\n";
}

Compiled compile(const Circuit &circuit, bool routes)
{
    Compiled out{"qubit[" + std::to_string(qubits) + "] q;\n", std::vector<size_t>(qubits)};
    std::iota(out.places.begin(), out.places.end(), 0);
    std::vector<size_t> guests = out.places;
    for (const auto &[control, target] : circuit) {
        const size_t &from = out.places[control];
        const size_t &to = out.places[target];
        while (routes && (from + 1 < to || to + 1 < from)) {
            const size_t here = from;
            const size_t next = from < to ? from + 1 : from - 1;
            out.text += "swap" + operands(here, next);
            std::swap(out.places[control], out.places[guests[next]]);
            std::swap(guests[here], guests[next]);
        }
        out.text += "ry(0.3) q[" + std::to_string(from) + "];\ncx" + operands(from, to);
    }
    return out;
}

Owned<nqv_qasm> read(nqv_context *ctx, const std::string &text, const char *name)
{
    nqv_qasm *file = nullptr;
    require(ctx, nqv_qasm_read_text(ctx, text.data(), text.size(), name, nullptr, &file, nullptr));
    return {file, nqv_qasm_release};
}

nqv_verdict compare(nqv_context *ctx, const Compiled &input, const Compiled &output)
{
    Owned<nqv_pair> plain(nqv_pair_of_qasm(ctx, read(ctx, input.text, "input").get(),
                                           read(ctx, output.text, "output").get()),
                          nqv_pair_release);
    Owned<nqv_pair> placed(
        nqv_pair_with_layout(ctx, plain.get(), nullptr, 0, output.places.data(), qubits),
        nqv_pair_release);
    nqv_comparison *answer = nullptr;
    require(ctx, nqv_compare_equal(ctx, placed.get(), &answer));
    Owned<nqv_comparison> found(answer, nqv_comparison_release);
    std::cout << nqv_verdict_name(nqv_comparison_verdict(answer)) << ": "
              << nqv_comparison_reason(answer) << '\n';
    return nqv_comparison_verdict(answer);
}

} // namespace

int main()
{
    try {
        Owned<nqv_context> ctx(nqv_context_new(), nqv_context_free);
        Circuit circuit;
        for (size_t i = 0; i < 3 * qubits; i++)
            circuit.emplace_back(i % qubits, (7 * i + 1) % qubits);
        const Compiled input = compile(circuit, false);
        Compiled output = compile(circuit, true);
        const bool accepted = compare(ctx.get(), input, output) == NQV_HOLDS;

        std::swap(output.places[0], output.places[1]);
        return accepted && compare(ctx.get(), input, output) == NQV_REFUTED ? 0 : 1;
    } catch (const std::exception &error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
