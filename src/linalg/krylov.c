/* The greatest eigenvalues of a large hermitian matrix A, by Lanczos's method with full
 * reorthogonalisation: Rayleigh–Ritz on the span of x, A·x, A²·x, … When that span closes, it goes
 * on from a new x, and only so finds further copies of a repeated eigenvalue. */
#include "linalg/workspace.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* Below this size, or for more than one vector in so many rows, the exact method is as fast. */
#define SMALLEST_SIZE 256
#define ROWS_PER_VECTOR 32

/* The basis has so many vectors for each that is wanted at the first look at the estimates, grows
 * by the second number between looks, and by at most the third in all. */
#define FIRST_LOOK 4
#define LOOK_INTERVAL 16
#define MOST_GROWTH 256

/* The search ends when |A·x − λ·x| is below this share of the spectrum's width. The error of λ is
 * about the square of the residual, divided by the gap to the values that are still unresolved. */
#define RESIDUAL_GOAL 1e-5

/* A vector that keeps less than this share of its weight outside the basis is rounding error. */
#define NEGLIGIBLE_REMAINDER 1e-20

typedef struct krylov {
    const amplitude *hermitian;
    size_t size;
    size_t count;
    size_t capacity;
    amplitude *basis;     /* Q: `count` orthonormal columns */
    amplitude *images;    /* A·Q */
    amplitude *projected; /* the upper triangle of Q†·A·Q, in columns of `capacity` */
    amplitude *overlaps;  /* room for one such column */
    uint64_t noise;
} krylov;

/* Knuth's linear congruential generator, as a number in [−1, 1). */
static double next_noise(krylov *space)
{
    space->noise = space->noise * 6364136223846793005U + 1442695040888963407U;
    return (double)(space->noise >> 11) * 0x1p-52 - 1;
}

static panel basis_of(const krylov *space)
{
    return panel_of(matrix_of(space->basis, space->size, space->count));
}

/* overlaps = Q†·vector. */
static bool find_overlaps(nqv_context *ctx, const krylov *space, const amplitude *vector,
                          amplitude *overlaps)
{
    return panel_multiply(ctx, replacing(overlaps, space->count), panel_adjoint(basis_of(space)),
                          panel_of(matrix_of(vector, space->size, 1)));
}

/* vector −= Q·overlaps. */
static void remove_overlaps(nqv_context *ctx, const krylov *space, amplitude *vector,
                            const amplitude *overlaps)
{
    panel_multiply(ctx, adding_to(vector, space->size, -1), basis_of(space),
                   panel_of(matrix_of(overlaps, space->count, 1)));
}

/* What the last image has outside the basis, unless that is nothing. */
static bool continue_span(nqv_context *ctx, const krylov *space, amplitude *next)
{
    size_t size = space->size;
    size_t last = space->count - 1;
    memcpy(next, space->images + last * size, size * sizeof *next);
    double before = amplitudes_weight(next, size);
    remove_overlaps(ctx, space, next, space->projected + last * space->capacity);
    double after = amplitudes_weight(next, size);
    return isnormal(after) && after > NEGLIGIBLE_REMAINDER * before;
}

static bool extend(nqv_context *ctx, krylov *space)
{
    size_t size = space->size;
    amplitude *next = space->basis + space->count * size;
    amplitude *image = space->images + space->count * size;
    amplitude *column = space->projected + space->count * space->capacity;
    if (space->count == 0 || !continue_span(ctx, space, next)) {
        for (size_t i = 0; i < size; i++) {
            double real = next_noise(space);
            next[i] = amplitude_of(real, next_noise(space));
        }
    }
    if (space->count > 0 && find_overlaps(ctx, space, next, space->overlaps))
        remove_overlaps(ctx, space, next, space->overlaps);
    amplitudes_scale(next, 1 / sqrt(amplitudes_weight(next, size)), next, size);
    space->count++;
    if (!context_spend(ctx, WORK_PER_SLOW_TERM * (double)(size * size) / 2))
        return false;
    const amplitude one = 1;
    const amplitude zero = 0;
    cblas_zhemv(CblasColMajor, CblasLower, (int)size, &one, space->hermitian, (int)size, next, 1,
                &zero, image, 1);
    return find_overlaps(ctx, space, image, column);
}

/* The greatest eigenvalues of Q†·A·Q, with vectors in the coordinates of Q. */
static spectrum *ritz_pairs(nqv_context *ctx, const krylov *space, size_t count)
{
    size_t order = space->count;
    amplitude *small = matrix_new(ctx, order, order);
    for (size_t column = 0; small && column < order; column++) {
        for (size_t row = 0; row <= column; row++) {
            small[column * order + row] = space->projected[column * space->capacity + row];
            small[row * order + column] = conj(small[column * order + row]);
        }
    }
    return matrix_eigen_top(ctx, small, order, count);
}

static bool has_converged(nqv_context *ctx, const krylov *space, const spectrum *pairs)
{
    size_t size = space->size;
    matrix top = matrix_of(pairs->vectors, space->count, 1);
    amplitude *residual = matrix_product(ctx, matrix_of(space->images, size, space->count), top);
    if (!matrix_accumulate(ctx, residual, -pairs->values[0],
                           matrix_of(space->basis, size, space->count), top))
        return false;
    /* The quotient of a vector of noise lies about the middle of the spectrum. */
    double width = 2 * (pairs->values[0] - creal(space->projected[0]));
    return sqrt(amplitudes_weight(residual, size)) <= RESIDUAL_GOAL * width;
}

static spectrum *lifted(nqv_context *ctx, const krylov *space, const spectrum *pairs)
{
    spectrum *result = spectrum_new(ctx, space->size, pairs->count, true);
    if (!result)
        return NULL;
    memcpy(result->values, pairs->values, pairs->count * sizeof *result->values);
    panel_multiply(ctx, replacing(result->vectors, space->size), basis_of(space),
                   panel_of(matrix_of(pairs->vectors, space->count, pairs->count)));
    return result;
}

static spectrum *search(nqv_context *ctx, krylov *space, size_t count)
{
    size_t next_look = FIRST_LOOK * count;
    while (!failed(ctx) && extend(ctx, space)) {
        bool full = space->count == space->capacity;
        if (space->count < next_look && !full)
            continue;
        next_look = space->count + LOOK_INTERVAL;
        scope temporaries = scope_open(ctx);
        const spectrum *pairs = ritz_pairs(ctx, space, count);
        if (pairs && (full || has_converged(ctx, space, pairs)))
            return lifted(ctx, space, pairs);
        scope_close(ctx, temporaries);
    }
    return NULL;
}

spectrum *matrix_eigen_estimate(nqv_context *ctx, const amplitude *hermitian, size_t size,
                                size_t count)
{
    if (!hermitian || count == 0 || size < SMALLEST_SIZE || count > size / ROWS_PER_VECTOR)
        return matrix_eigen_top(ctx, hermitian, size, count);
    scope temporaries = scope_open(ctx);
    size_t capacity = size_min(FIRST_LOOK * count + MOST_GROWTH, size / 2);
    krylov space = {.hermitian = hermitian, .size = size, .capacity = capacity};
    space.basis = matrix_new(ctx, size, capacity);
    space.images = matrix_new(ctx, size, capacity);
    space.projected = matrix_new(ctx, capacity, capacity);
    space.overlaps = matrix_new(ctx, capacity, 1);
    return scope_keep(ctx, temporaries, search(ctx, &space, count));
}
