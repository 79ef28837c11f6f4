/* Wide circuits of gates between neighbours: one that involves the whole state vector, and one
 * whose claim depends on a few qubits only. */
#include "../examples/support/shorthand.h"
#include "algebra.h"
#include "system.h"
#include "workload.h"

#include <math.h>
#include <stdlib.h>

/* The angle of a rotation about Y, which leaves <Z> = cos TILT. */
#define TILT 0.7

static nqv_program *tilt(nqv_context *ctx, const char *qubit)
{
    return nqv_program_apply(ctx, nqv_operator_ry(ctx, TILT), qubit);
}

static pair_matrix inverse(const pair_matrix *gate)
{
    pair_matrix adjoint;
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 4; j++)
            adjoint.at[i][j] = conj(gate->at[j][i]);
    return adjoint;
}

/* The yardstick: one pass over the vector for each gate. Two layers have a gate for each pair. */
static reference prepare_mirror(extent size, gsl_rng *random)
{
    (void)random;
    return (reference){2 * (double)(size.qubits - 1) * sweep_seconds(size.qubits),
                       (1 + cos(TILT)) / 2};
}

/* A tilt of one qubit, two layers of random gates, and their inverse. */
static triple claim_mirror(nqv_context *ctx, const instance *job)
{
    size_t qubits = job->size.qubits;
    nqv_program *forward = tilt(ctx, "q0");
    nqv_program *backward = nqv_program_skip(ctx);
    for (size_t layer = 0; layer < 2; layer++) {
        for (size_t i = layer; i + 1 < qubits; i += 2) {
            pair_matrix there = random_gate(job->random);
            pair_matrix back = inverse(&there);
            forward = SEQUENCE(ctx, forward, apply_pair(ctx, &there, (qubit_pair){i, i + 1}));
            backward = SEQUENCE(ctx, apply_pair(ctx, &back, (qubit_pair){i, i + 1}), backward);
        }
    }

    short_text all = numbered("q", qubits);
    nqv_assertion *home = nqv_assertion_new(ctx, all_zero(ctx, qubits), all.text);
    return (triple){NQV_PARTIAL,
                    nqv_assertion_constant(ctx, threshold(job, job->known.probability)),
                    SEQUENCE(ctx, nqv_program_init(ctx, all.text), forward, backward), home};
}

const workload mirror_workload = {.prepare = prepare_mirror, .claim = claim_mirror};

/* Layers of CX leave in the middle qubit the parity of some of the tilted qubits. */
static reference prepare_shallow(extent size, gsl_rng *random)
{
    (void)random;
    bool *in_parity = allocate(size.qubits, sizeof *in_parity);
    in_parity[size.qubits / 2] = true;
    for (size_t layer = size.length; layer-- > 0;)
        for (size_t i = layer % 2; i + 1 < size.qubits; i += 2)
            in_parity[i] = in_parity[i] != in_parity[i + 1];

    double bias = 1;
    for (size_t i = 0; i < size.qubits; i++)
        bias *= in_parity[i] ? cos(TILT) : 1;
    free(in_parity);
    return (reference){.probability = (1 + bias) / 2};
}

static triple claim_shallow(nqv_context *ctx, const instance *job)
{
    extent size = job->size;
    nqv_program *circuit = nqv_program_skip(ctx);
    for (size_t i = 0; i < size.qubits; i++) {
        short_text qubit = formatted("q%zu", i);
        circuit = SEQUENCE(ctx, circuit, nqv_program_init(ctx, qubit.text), tilt(ctx, qubit.text));
    }
    for (size_t layer = 0; layer < size.length; layer++)
        for (size_t i = layer % 2; i + 1 < size.qubits; i += 2)
            circuit =
                SEQUENCE(ctx, circuit, gate(ctx, "CX", formatted("q%zu q%zu", i, i + 1).text));
    return (triple){NQV_TOTAL, nqv_assertion_constant(ctx, threshold(job, job->known.probability)),
                    circuit, builtin_on(ctx, "P0", formatted("q%zu", size.qubits / 2).text)};
}

const workload shallow_workload = {.prepare = prepare_shallow, .claim = claim_shallow, .calls = 20};
