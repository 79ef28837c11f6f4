#include "surface_code.h"

#include "../support/shorthand.h"

enum {
    DATA_QUBITS = 9,
    CHECKS = 4,
    CENTRE = 4,
    CORNER = 0
};

/* A set of qubits, as the index of the basis state of "d0 … d8 reference" in which they are 1. */
#define D(qubit) (1U << (DATA_QUBITS - (qubit)))
#define REFERENCE 1U
#define LOGICAL_X (D(0) | D(3) | D(6))

typedef struct check_family {
    const char *prefix;
    const char *controlled_pauli; /* what the checks measure */
    const char *error;            /* what they detect */
    unsigned checks[CHECKS];
} check_family;

static const check_family x_checks = {
    "x",
    "CX",
    "Z",
    {D(0) | D(1) | D(3) | D(4), D(4) | D(5) | D(7) | D(8), D(1) | D(2), D(6) | D(7)}};
static const check_family z_checks = {
    "z",
    "CZ",
    "X",
    {D(1) | D(2) | D(4) | D(5), D(3) | D(4) | D(6) | D(7), D(0) | D(3), D(5) | D(8)}};

/* The logical qubit in a Bell pair with the reference: the even sum of all that the X checks, and
 * logical X on both, make of |0…0>. */
static nqv_ket *encoded_pair(nqv_context *ctx)
{
    double amplitudes[2 << (DATA_QUBITS + 1)] = {0};
    for (unsigned subset = 0; subset < 1U << CHECKS; subset++) {
        size_t word = 0;
        for (unsigned i = 0; i < CHECKS; i++)
            word ^= subset >> i & 1 ? x_checks.checks[i] : 0;
        amplitudes[2 * word] = 1;
        amplitudes[2 * (word ^ LOGICAL_X ^ REFERENCE)] = 1;
    }
    return nqv_ket_new(ctx, DATA_QUBITS + 1, amplitudes);
}

static nqv_program *any_error(nqv_context *ctx)
{
    static const char *const paulis[] = {"X", "Y", "Z"};
    nqv_program *errors[1 + 3 * DATA_QUBITS] = {nqv_program_skip(ctx)};
    size_t count = 1;
    for (unsigned qubit = 0; qubit < DATA_QUBITS; qubit++)
        for (unsigned i = 0; i < 3; i++)
            errors[count++] = gate(ctx, paulis[i], formatted("d%u", qubit).text);
    return nqv_program_choice_of(ctx, errors, count);
}

/* Leaves the outcome of one check in its qubit. */
static nqv_program *probe(nqv_context *ctx, const check_family *family, unsigned check)
{
    short_text own = formatted("%s%u", family->prefix, check);
    nqv_program *steps = SEQUENCE(ctx, nqv_program_init(ctx, own.text), gate(ctx, "H", own.text));
    for (unsigned qubit = 0; qubit < DATA_QUBITS; qubit++) {
        short_text pair = formatted("%s d%u", own.text, qubit);
        if (family->checks[check] & D(qubit))
            steps = SEQUENCE(ctx, steps, gate(ctx, family->controlled_pauli, pair.text));
    }
    return SEQUENCE(ctx, steps, gate(ctx, "H", own.text));
}

/* The checks that an error on the qubit sets off, one bit for each. */
static unsigned syndrome_of(const check_family *family, unsigned qubit)
{
    unsigned syndrome = 0;
    for (unsigned i = 0; i < CHECKS; i++)
        syndrome |= family->checks[i] & D(qubit) ? 1U << i : 0;
    return syndrome;
}

/* Errors with one syndrome differ by a check, so undoing any of them will do. */
static nqv_program *correction(nqv_context *ctx, const check_family *family,
                               surface_decoder decoder, unsigned syndrome)
{
    for (unsigned qubit = 0; qubit < DATA_QUBITS; qubit++) {
        if (syndrome_of(family, qubit) != syndrome)
            continue;
        unsigned blamed = decoder == SURFACE_DECODER_FAULTY && qubit == CENTRE ? CORNER : qubit;
        return gate(ctx, family->error, formatted("d%u", blamed).text);
    }
    return nqv_program_skip(ctx);
}

/* Measures the checks from this one on, given the syndrome of those before it, and corrects. */
static nqv_program *decode(nqv_context *ctx, const check_family *family, surface_decoder decoder,
                           unsigned check, unsigned syndrome)
{
    if (check == CHECKS)
        return correction(ctx, family, decoder, syndrome);
    return branch_on(ctx, formatted("%s%u", family->prefix, check).text,
                     decode(ctx, family, decoder, check + 1, syndrome | 1U << check),
                     decode(ctx, family, decoder, check + 1, syndrome));
}

static nqv_program *recover(nqv_context *ctx, const check_family *family, surface_decoder decoder)
{
    nqv_program *steps[CHECKS + 1];
    for (unsigned check = 0; check < CHECKS; check++)
        steps[check] = probe(ctx, family, check);
    steps[CHECKS] = decode(ctx, family, decoder, 0, 0);
    return nqv_program_sequence_of(ctx, steps, CHECKS + 1);
}

triple surface_code_protects(nqv_context *ctx, surface_decoder decoder, uint64_t rounds)
{
    nqv_program *cycle =
        SEQUENCE(ctx, any_error(ctx), recover(ctx, &x_checks, SURFACE_DECODER_RIGHT),
                 recover(ctx, &z_checks, decoder));
    short_text qubits = formatted("%s reference", numbered("d", DATA_QUBITS).text);
    nqv_assertion *intact = in_state(ctx, encoded_pair(ctx), qubits.text);
    return (triple){NQV_TOTAL, intact, nqv_program_repeat(ctx, rounds, cycle), intact};
}
