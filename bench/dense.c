/* No structure to find: a postcondition of full rank, behind random gates, a measurement after
 * every fiftieth of them, and one choice halfway. The yardstick works out the same weakest
 * precondition, by one plain pass for each side of each gate, and its least eigenvalue. */
#include "../examples/support/shorthand.h"
#include "algebra.h"
#include "system.h"
#include "workload.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct step {
    pair_matrix gate;
    qubit_pair pair;
    bool optional; /* ( gate # skip ) */
    bool measured; /* followed by: if M10[first] then second *= H end */
} step;

static step *random_steps(extent size, gsl_rng *random)
{
    step *steps = allocate(size.length, sizeof *steps);
    for (size_t i = 0; i < size.length; i++) {
        steps[i].gate = random_gate(random);
        steps[i].pair = random_pair(random, size.qubits);
        steps[i].optional = i == size.length / 2;
        steps[i].measured = i % 50 == 25;
    }
    return steps;
}

/* Contracts two bits of the index with the rows of k: new[j] = Σ old[i]·k[i][j]. */
static void contract(double complex *entries, size_t count, size_t high, size_t low,
                     const pair_matrix *k)
{
    const size_t offsets[4] = {0, low, high, high + low};
    for (size_t base = 0; base < count; base = ((base | high | low) + 1) & ~(high | low)) {
        double complex sums[4] = {0};
        for (size_t i = 0; i < 4; i++)
            for (size_t j = 0; j < 4; j++)
                sums[j] += entries[base + offsets[i]] * k->at[i][j];
        for (size_t j = 0; j < 4; j++)
            entries[base + offsets[j]] = sums[j];
    }
}

/* M ↦ K†MK. */
static void pull_back(double complex *matrix, size_t qubits, const pair_matrix *k, qubit_pair pair)
{
    pair_matrix conjugate;
    for (size_t i = 0; i < 16; i++)
        conjugate.at[i / 4][i % 4] = conj(k->at[i / 4][i % 4]);
    size_t count = (size_t)1 << 2 * qubits;
    size_t high = (size_t)1 << (qubits - 1 - pair.first);
    size_t low = (size_t)1 << (qubits - 1 - pair.second);
    contract(matrix, count, high << qubits, low << qubits, &conjugate);
    contract(matrix, count, high, low, k);
}

static double complex *copy_of(const double complex *matrix, size_t qubits)
{
    size_t count = (size_t)1 << 2 * qubits;
    return memcpy(allocate(count, sizeof *matrix), matrix, count * sizeof *matrix);
}

static void pull_back_measurement(double complex *matrix, size_t qubits, qubit_pair pair)
{
    static const pair_matrix on_zero = {{{1, 0, 0, 0}, {0, 1, 0, 0}}};
    static const pair_matrix on_one = {
        {{0}, {0}, {0, 0, M_SQRT1_2, M_SQRT1_2}, {0, 0, M_SQRT1_2, -M_SQRT1_2}}};
    double complex *other = copy_of(matrix, qubits);
    pull_back(matrix, qubits, &on_zero, pair);
    pull_back(other, qubits, &on_one, pair);
    for (size_t i = 0; i < (size_t)1 << 2 * qubits; i++)
        matrix[i] += other[i];
    free(other);
}

/* The least eigenvalue over the weakest precondition of the first `count` steps. The postcondition
 * is overwritten and freed. */
static double guaranteed(const step *steps, size_t count, double complex *post, size_t qubits)
{
    double least = 1;
    for (size_t i = count; i-- > 0;) {
        if (steps[i].measured)
            pull_back_measurement(post, qubits, steps[i].pair);
        if (steps[i].optional)
            least = fmin(least, guaranteed(steps, i, copy_of(post, qubits), qubits));
        pull_back(post, qubits, &steps[i].gate, steps[i].pair);
    }
    least = fmin(least, least_eigenvalue(post, (size_t)1 << qubits, NULL));
    free(post);
    return least;
}

static reference prepare(extent size, gsl_rng *random)
{
    step *steps = random_steps(size, random);
    double complex *post = random_predicate(random, (size_t)1 << size.qubits, 1);
    save_matrix("post.npy", post, size.qubits);

    double start = seconds_now();
    double probability = guaranteed(steps, size.length, post, size.qubits);
    free(steps);
    return (reference){seconds_now() - start, probability};
}

static nqv_program *program_of(nqv_context *ctx, const step *one)
{
    nqv_program *program = apply_pair(ctx, &one->gate, one->pair);
    if (one->optional)
        program = CHOICE(ctx, program, nqv_program_skip(ctx));
    if (!one->measured)
        return program;
    nqv_program *hadamard = gate(ctx, "H", formatted("q%zu", one->pair.second).text);
    return SEQUENCE(ctx, program, if_one(ctx, formatted("q%zu", one->pair.first).text, hadamard));
}

static triple claim(nqv_context *ctx, const instance *job)
{
    step *steps = random_steps(job->size, job->random);
    nqv_program *program = nqv_program_skip(ctx);
    for (size_t i = 0; i < job->size.length; i++)
        program = SEQUENCE(ctx, program, program_of(ctx, &steps[i]));
    free(steps);
    return (triple){NQV_PARTIAL,
                    nqv_assertion_constant(ctx, threshold(job, job->known.probability)), program,
                    load_predicate(ctx, "post.npy")};
}

const workload dense_workload = {.prepare = prepare, .claim = claim};
