/* Dense predicates M_i below one other, where only an uneven mixture of them shows it. The
 * yardstick is one eigenvalue computation of that size.
 *
 * The answer is planted. Take a random S ⊒ 0 with Sv = 0, give all M_i one expectation on v, and
 * let N = Σ λ_i M_i + S. Then the weights λ show {M_i} ⊑inf N, and v shows that no less will do. */
#include "../examples/support/shorthand.h"
#include "algebra.h"
#include "system.h"
#include "workload.h"

#include <math.h>
#include <stdlib.h>

/* Small enough that N, a sum of two, stays below I. */
#define SCALE 0.6
#define MARGIN 1e-4

static void shift(double complex *matrix, size_t dimension, double amount)
{
    for (size_t i = 0; i < dimension; i++)
        matrix[i * dimension + i] += amount;
}

static double expectation(const double complex *matrix, size_t dimension, const double complex *v)
{
    double sum = 0;
    for (size_t i = 0; i < dimension; i++)
        for (size_t j = 0; j < dimension; j++)
            sum += creal(conj(v[i]) * matrix[i * dimension + j] * v[j]);
    return sum;
}

static double eigenvalue_seconds(const double complex *matrix, size_t dimension)
{
    double start = seconds_now();
    least_eigenvalue(matrix, dimension, NULL);
    return seconds_now() - start;
}

static reference prepare(extent size, gsl_rng *random)
{
    size_t dimension = (size_t)1 << size.qubits;
    double complex *v = allocate(dimension, sizeof *v);
    double complex *upper = random_predicate(random, dimension, SCALE);
    shift(upper, dimension, -least_eigenvalue(upper, dimension, v));

    for (size_t i = 0; i < size.length; i++) {
        double complex *lower = random_predicate(random, dimension, SCALE);
        add_outer(lower, dimension, SCALE / 2 - expectation(lower, dimension, v), v);
        save_matrix(formatted("lower%zu.npy", i).text, lower, size.qubits);
        double weight = 2 * (double)(i + 1) / (double)(size.length * (size.length + 1));
        for (size_t j = 0; j < dimension * dimension; j++)
            upper[j] += weight * lower[j];
        free(lower);
    }

    shift(upper, dimension, MARGIN);
    save_matrix("above.npy", upper, size.qubits);
    shift(upper, dimension, -2 * MARGIN);
    save_matrix("below.npy", upper, size.qubits);

    double first = eigenvalue_seconds(upper, dimension);
    double seconds = fmin(first, eigenvalue_seconds(upper, dimension));
    free(upper);
    free(v);
    return (reference){.yardstick_seconds = seconds};
}

static triple claim(nqv_context *ctx, const instance *job)
{
    nqv_assertion *lower = load_predicate(ctx, "lower0.npy");
    for (size_t i = 1; i < job->size.length; i++)
        lower =
            nqv_assertion_union(ctx, lower, load_predicate(ctx, formatted("lower%zu.npy", i).text));
    return (triple){NQV_PARTIAL, lower, nqv_program_skip(ctx),
                    load_predicate(ctx, job->holds ? "above.npy" : "below.npy")};
}

const workload order_workload = {.prepare = prepare, .claim = claim};
