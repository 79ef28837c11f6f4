#include "grover.h"

#include "../support/shorthand.h"

#include <math.h>

/* I − 2P. */
static nqv_operator *reflection(nqv_context *ctx, const nqv_operator *projector)
{
    return complement(ctx, nqv_operator_scale(ctx, projector, 2, 0));
}

grover_operators grover_operators_for(nqv_context *ctx, const char *item)
{
    nqv_operator *marked = projector_on(ctx, item);
    nqv_operator *zeros = all_zero(ctx, nqv_operator_qubit_count(marked));
    return (grover_operators){marked, reflection(ctx, marked), reflection(ctx, zeros)};
}

triple grover_finds(nqv_context *ctx, grover_operators operators, uint64_t rounds,
                    double probability)
{
    size_t count = nqv_operator_qubit_count(operators.marked);
    short_text all = numbered("q", count);

    nqv_program *hadamards = gate(ctx, "H", "q0");
    for (size_t i = 1; i < count; i++)
        hadamards = SEQUENCE(ctx, hadamards, gate(ctx, "H", formatted("q%zu", i).text));

    nqv_program *amplify =
        SEQUENCE(ctx, nqv_program_apply(ctx, operators.oracle, all.text), hadamards,
                 nqv_program_apply(ctx, operators.reflection, all.text), hadamards);
    nqv_program *search =
        SEQUENCE(ctx, nqv_program_init(ctx, all.text), hadamards,
                 nqv_program_repeat(ctx, rounds, amplify), nqv_program_measure(ctx, all.text));
    return (triple){NQV_TOTAL, nqv_assertion_constant(ctx, probability), search,
                    nqv_assertion_new(ctx, operators.marked, all.text)};
}

/* The state starts at this angle from the unmarked items, and each round turns it by twice that. */
static double starting_angle(size_t qubits)
{
    return asin(pow(2, -0.5 * (double)qubits));
}

uint64_t grover_best_rounds(size_t qubits)
{
    return (uint64_t)(M_PI / 4 / starting_angle(qubits));
}

double grover_probability(size_t qubits, uint64_t rounds)
{
    return pow(sin((double)(2 * rounds + 1) * starting_angle(qubits)), 2);
}
