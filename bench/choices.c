/* Independent choices between gates that all keep a single excitation single; or one gate leaks.
 * The postcondition adds a random subspace to the single excitations, so it is no invariant. */
#include "../examples/support/shorthand.h"
#include "algebra.h"
#include "system.h"
#include "workload.h"

#include <stdlib.h>

#define LEAK_ANGLE 0.1

static bool is_single(size_t index)
{
    return index != 0 && (index & (index - 1)) == 0;
}

static reference prepare(extent size, gsl_rng *random)
{
    size_t dimension = (size_t)1 << size.qubits;
    double complex *projector = allocate(dimension * dimension, sizeof *projector);
    for (size_t i = 1; i < dimension; i *= 2)
        projector[i * dimension + i] = 1;
    save_matrix("single.npy", projector, size.qubits);

    size_t others = dimension - size.qubits;
    double complex *rows = allocate(dimension / 2 * others, sizeof *rows);
    double complex *v = allocate(dimension, sizeof *v);
    random_rows(random, rows, dimension / 2, others);
    for (size_t row = 0, next = 0; row < dimension / 2; row++) {
        for (size_t i = 0; i < dimension; i++)
            v[i] = is_single(i) ? 0 : rows[next++];
        add_outer(projector, dimension, 1, v);
    }
    save_matrix("safe.npy", projector, size.qubits);

    free(v);
    free(rows);
    free(projector);
    return (reference){0};
}

/* A random gate within the span of |01> and |10>. */
static nqv_program *random_hop(nqv_context *ctx, const instance *job)
{
    double complex u[4];
    random_rows(job->random, u, 2, 2);
    pair_matrix hop = {{{1, 0, 0, 0}, {0, u[0], u[1], 0}, {0, u[2], u[3], 0}, {0, 0, 0, 1}}};
    return apply_pair(ctx, &hop, random_pair(job->random, job->size.qubits));
}

static triple claim(nqv_context *ctx, const instance *job)
{
    nqv_program *leak = nqv_program_apply(ctx, nqv_operator_ry(ctx, LEAK_ANGLE), "q0");
    nqv_program *program = nqv_program_skip(ctx);
    for (size_t i = 0; i < job->size.length; i++) {
        nqv_program *first = random_hop(ctx, job);
        nqv_program *second = random_hop(ctx, job);
        if (!job->holds && i == job->size.length / 2)
            second = SEQUENCE(ctx, second, leak);
        program = SEQUENCE(ctx, program, CHOICE(ctx, first, second));
    }
    return (triple){NQV_TOTAL, load_predicate(ctx, "single.npy"), program,
                    load_predicate(ctx, "safe.npy")};
}

const workload choices_workload = {.prepare = prepare, .claim = claim};
