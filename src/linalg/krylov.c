/* The greatest eigenvalues of a large hermitian matrix A, by block Lanczos with full
 * reorthogonalisation: Rayleigh–Ritz on the span of X, A·X, A²·X, … */
#include "linalg/workspace.h"

#include <math.h>
#include <string.h>

/* Below this size, or for more than one vector in so many rows, the exact method is as fast. */
#define SMALLEST_SIZE 384
#define ROWS_PER_VECTOR 32

/* The columns of X, and so the copies of a repeated eigenvalue that are sure to be found. A product
 * with this many columns costs little more than reading A. */
#define BLOCK 4

/* The blocks before the first look at the estimates, between two looks, and in all. */
#define FIRST_LOOK 4
#define LOOK_INTERVAL 10
#define MOST_BLOCKS 84

/* The search ends when |A·x − λ·x| is below this share of the spectrum's width. The error of λ is
 * about the square of the residual, divided by the gap to the values that are still unresolved. */
#define RESIDUAL_GOAL 3e-5

/* A vector that keeps less than this share of its weight outside the basis is rounding error. */
#define NEGLIGIBLE_REMAINDER 1e-20

typedef struct krylov {
    matrix hermitian;
    size_t size;
    size_t count;
    size_t capacity;
    amplitude *basis;     /* Q: `count` orthonormal columns */
    amplitude *images;    /* A·Q */
    amplitude *projected; /* the upper triangle of Q†·A·Q, in columns of `capacity` */
    amplitude *overlaps;  /* room for capacity × BLOCK */
    uint64_t noise;
} krylov;

/* Knuth's linear congruential generator, as a number in [−1, 1). */
static double next_noise(krylov *space)
{
    space->noise = space->noise * 6364136223846793005U + 1442695040888963407U;
    return (double)(space->noise >> 11) * 0x1p-52 - 1;
}

static void fill_with_noise(krylov *space, amplitude *entries, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        double real = next_noise(space);
        entries[i] = amplitude_of(real, next_noise(space));
    }
}

static panel columns_of(const krylov *space, const amplitude *array, size_t first, size_t count)
{
    return panel_of(matrix_of(array + first * space->size, space->size, count));
}

/* Takes from `count` vectors their parts along the columns of `known`. */
static void project_out(nqv_context *ctx, krylov *space, panel known, amplitude *vectors,
                        size_t count)
{
    if (known.columns > 0 &&
        panel_multiply(ctx, replacing(space->overlaps, known.columns), panel_adjoint(known),
                       columns_of(space, vectors, 0, count)))
        panel_multiply(ctx, adding_to(vectors, space->size, -1), known,
                       panel_of(matrix_of(space->overlaps, known.columns, count)));
}

/* Makes the block after the basis orthonormal, and orthogonal to the basis. A column of which
 * nothing remains is replaced by noise, for the next call to treat. */
static void orthonormalise(nqv_context *ctx, krylov *space)
{
    size_t size = space->size;
    amplitude *block = space->basis + space->count * size;
    double before = amplitudes_weight(block, BLOCK * size);
    project_out(ctx, space, columns_of(space, space->basis, 0, space->count), block, BLOCK);
    for (size_t i = 0; i < BLOCK; i++) {
        amplitude *column = block + i * size;
        project_out(ctx, space, columns_of(space, block, 0, i), column, 1);
        if (!(amplitudes_weight(column, size) > NEGLIGIBLE_REMAINDER * before)) {
            fill_with_noise(space, column, size);
            project_out(ctx, space, columns_of(space, space->basis, 0, space->count + i), column,
                        1);
        }
        amplitudes_scale(column, 1 / sqrt(amplitudes_weight(column, size)), column, size);
    }
}

static bool extend(nqv_context *ctx, krylov *space)
{
    size_t size = space->size;
    size_t first = space->count;
    amplitude *block = space->basis + first * size;
    if (first == 0)
        fill_with_noise(space, block, BLOCK * size);
    else
        memcpy(block, space->images + (first - BLOCK) * size, BLOCK * size * sizeof *block);
    /* The second pass removes what rounding left in the first. */
    orthonormalise(ctx, space);
    orthonormalise(ctx, space);
    space->count += BLOCK;
    return panel_multiply(ctx, replacing(space->images + first * size, size),
                          panel_of(space->hermitian), columns_of(space, block, 0, BLOCK)) &&
           panel_multiply(ctx,
                          replacing(space->projected + first * space->capacity, space->capacity),
                          panel_adjoint(columns_of(space, space->basis, 0, space->count)),
                          columns_of(space, space->images, first, BLOCK));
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
    panel_multiply(ctx, replacing(result->vectors, space->size),
                   columns_of(space, space->basis, 0, space->count),
                   panel_of(matrix_of(pairs->vectors, space->count, pairs->count)));
    return result;
}

static spectrum *search(nqv_context *ctx, krylov *space, size_t count)
{
    size_t next_look = FIRST_LOOK * size_max(BLOCK, count);
    while (!failed(ctx) && extend(ctx, space)) {
        bool full = space->count + BLOCK > space->capacity;
        if (space->count < next_look && !full)
            continue;
        next_look = space->count + LOOK_INTERVAL * (size_t)BLOCK;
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
    size_t capacity = size_min(MOST_BLOCKS * (size_t)BLOCK + count, size / 2);
    krylov space = {
        .hermitian = matrix_of(hermitian, size, size), .size = size, .capacity = capacity};
    space.basis = matrix_new(ctx, size, capacity);
    space.images = matrix_new(ctx, size, capacity);
    space.projected = matrix_new(ctx, capacity, capacity);
    space.overlaps = matrix_new(ctx, capacity, BLOCK);
    return scope_keep(ctx, temporaries, search(ctx, &space, count));
}
