// A compiler pass that checks itself. It merges neighbouring gates by a table of rules, and keeps
// its output only if libnqv proves that this refines its input.
#include "owned.hpp"

#include <iostream>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace
{

struct Gate {
    std::string name;
    std::string qubits;
};

using Circuit = std::vector<Gate>;

// What two gates on the same qubits become; the empty name if they cancel.
using Rules = std::map<std::pair<std::string, std::string>, std::string>;

Circuit merge(const Circuit &input, const Rules &rules)
{
    Circuit output;
    for (Gate gate : input) {
        while (!output.empty() && output.back().qubits == gate.qubits) {
            auto rule = rules.find({output.back().name, gate.name});
            if (rule == rules.end())
                break;
            output.pop_back();
            gate.name = rule->second;
        }
        if (!gate.name.empty())
            output.push_back(gate);
    }
    return output;
}

Owned<nqv_program> translate(nqv_context *ctx, const Circuit &circuit)
{
    Owned<nqv_program> program(nqv_program_skip(ctx), nqv_program_release);
    for (const Gate &gate : circuit) {
        Owned<nqv_operator> op(nqv_operator_builtin(ctx, gate.name.c_str()), nqv_operator_release);
        Owned<nqv_program> step(nqv_program_apply(ctx, op.get(), gate.qubits.c_str()),
                                nqv_program_release);
        program.reset(nqv_program_sequence(ctx, program.get(), step.get()));
    }
    return program;
}

Circuit optimise(nqv_context *ctx, const Circuit &input, const Rules &rules)
{
    Circuit output = merge(input, rules);

    nqv_refinement *answer = nullptr;
    require(ctx, nqv_refines(ctx, NQV_TOTAL, translate(ctx, output).get(),
                             translate(ctx, input).get(), &answer));
    Owned<nqv_refinement> refinement(answer, nqv_refinement_release);

    if (nqv_refinement_verdict(refinement.get()) != NQV_HOLDS) {
        std::cout << "rejected: " << nqv_refinement_reason(refinement.get()) << '\n';
        return input;
    }
    std::cout << "accepted: " << input.size() << " gates became " << output.size() << '\n';
    return output;
}

} // namespace

int main()
{
    try {
        Owned<nqv_context> ctx(nqv_context_new(), nqv_context_free);
        const Circuit circuit = {{"H", "a"},    {"CX", "a b"}, {"H", "b"}, {"H", "b"},
                                 {"CX", "a b"}, {"T", "b"},    {"T", "b"}, {"CZ", "a b"}};
        Rules rules = {{{"H", "H"}, ""}, {{"CX", "CX"}, ""}, {{"T", "T"}, "S"}};
        const bool accepted = optimise(ctx.get(), circuit, rules).size() < circuit.size();

        rules[{"T", "T"}] = "Z";
        const bool rejected = optimise(ctx.get(), circuit, rules).size() == circuit.size();
        return accepted && rejected ? 0 : 1;
    } catch (const std::exception &error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
