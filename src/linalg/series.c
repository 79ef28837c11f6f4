#include "linalg/series.h"

#include "base/list.h"
#include "linalg/matrix.h"
#include "linalg/rounding.h"

#include <string.h>

/* The Krylov space has at most this many matrices, and this many entries in all. */
#define MOST_STEPS 1024
#define MOST_ENTRIES ((size_t)1 << 25)

/* A rate this close to 1 cannot be told from a part that never decays, which the sum leaves out. */
#define SLOWEST_RATE 2e-15

/* The plain space gets this many steps first, unless it can fill the whole space in a few more. */
#define FIRST_STEPS 40
#define FEW_ENTRIES 256

/* A stride of this many applications leaves only the slow rates for the Krylov space. */
#define STRIDE 16

/* 2^this terms are more than rounding lets anyone tell apart. */
#define MOST_DOUBLINGS 48

typedef struct arnoldi {
    const hermitian_map *map;
    size_t stride; /* the power of the map that stands for T here */
    size_t most_steps;
    bool converged;
    list *basis;      /* orthonormal, in the real inner product tr(AB) */
    list *hessenberg; /* column j, with j + 2 numbers, is (1 − T) of basis matrix j */
} arnoldi;

static void make_hermitian(amplitude *entries, size_t size)
{
    for (size_t j = 0; j < size; j++) {
        for (size_t i = 0; i <= j; i++) {
            entries[j * size + i] = (entries[j * size + i] + conj(entries[i * size + j])) / 2;
            entries[i * size + j] = conj(entries[j * size + i]);
        }
    }
}

/* T(x). The map works on numbers near 1, so x is scaled up to them and back. */
static amplitude *image_of(nqv_context *ctx, const hermitian_map *map, const amplitude *x)
{
    size_t count = map->size * map->size;
    int exponent = 0;
    (void)frexp(sqrt(amplitudes_weight(x, count) / (double)map->size), &exponent);
    amplitude *scaled = vectors_new(ctx, 0, count);
    if (!scaled)
        return NULL;
    amplitudes_scale(scaled, ldexp(1, -exponent), x, count);
    const amplitude *image = map->apply(ctx, map, scaled);
    amplitude *result = image ? vectors_new(ctx, 0, count) : NULL;
    if (result)
        amplitudes_scale(result, ldexp(1, exponent), image, count);
    return result;
}

/* x − T^stride(x); or with `summed`, x + T(x) + … + T^(stride − 1)(x). */
static amplitude *stridden(nqv_context *ctx, const hermitian_map *map, size_t stride, bool summed,
                           const amplitude *x)
{
    size_t count = map->size * map->size;
    amplitude *result = amplitudes_copy(ctx, x, count);
    scope temporaries = scope_open(ctx);
    for (size_t k = summed; result && k < stride; k++) {
        x = scope_keep(ctx, temporaries, image_of(ctx, map, x));
        if (!x)
            return NULL;
        if (summed || k + 1 == stride)
            amplitudes_add(result, summed ? 1 : -1, x, count);
    }
    scope_close(ctx, temporaries);
    if (result)
        make_hermitian(result, map->size);
    return result;
}

/* Adds one column. Gram–Schmidt twice keeps the basis orthogonal to rounding. */
static const double *extend(nqv_context *ctx, const arnoldi *space)
{
    size_t count = space->map->size * space->map->size;
    size_t known = space->basis->count;
    scope temporaries = scope_open(ctx);
    amplitude *next =
        stridden(ctx, space->map, space->stride, false, space->basis->items[known - 1]);
    double *column = array_zeroed(ctx, known + 1, sizeof *column);
    if (!next || !column || !context_spend(ctx, 2 * (double)(known * count)))
        return scope_keep(ctx, temporaries, NULL);
    for (size_t i = 0; i < 2 * known; i++) {
        const amplitude *earlier = space->basis->items[i % known];
        double part = creal(amplitudes_inner(earlier, next, count));
        amplitudes_add(next, -part, earlier, count);
        column[i % known] += part;
    }
    column[known] = sqrt(amplitudes_weight(next, count));
    amplitudes_scale(next, column[known] > 0 ? 1 / column[known] : 0, next, count);
    list_push(ctx, space->basis, next);
    list_push(ctx, space->hessenberg, column);
    return scope_keep(ctx, temporaries, column);
}

/* Grows the space until the residual is rounding. With u the left null vector of the Hessenberg
 * matrix and u₀ = 1, the relative residual is 1/‖u‖. */
static bool grow(nqv_context *ctx, arnoldi *space)
{
    size_t count = space->map->size * space->map->size;
    double *null = array_new(ctx, MOST_STEPS + 1, sizeof *null);
    if (!null)
        return false;
    null[0] = 1;
    double weight = 1;
    double noise = rounding_of(space->map->size);
    for (size_t j = 0; !space->converged && j < space->most_steps && j * count < MOST_ENTRIES;
         j++) {
        const double *column = extend(ctx, space);
        if (!column)
            return false;
        space->converged = column[j + 1] <= noise || j + 1 == count;
        if (space->converged)
            break;
        null[j + 1] = 0;
        for (size_t i = 0; i <= j; i++)
            null[j + 1] -= null[i] * column[i] / column[j + 1];
        weight += null[j + 1] * null[j + 1];
        space->converged = weight * DBL_EPSILON * DBL_EPSILON * 4 >= 1;
    }
    return true;
}

static amplitude *best_in(nqv_context *ctx, const arnoldi *space, double length, double *least)
{
    size_t columns = space->hessenberg->count;
    size_t count = space->map->size * space->map->size;
    double *entries = array_zeroed(ctx, (columns + 1) * columns, sizeof *entries);
    double *target = array_zeroed(ctx, columns + 1, sizeof *target);
    amplitude *sum = vectors_zeroed(ctx, 0, count);
    if (!entries || !target || !sum)
        return NULL;
    for (size_t j = 0; j < columns; j++)
        memcpy(entries + j * (columns + 1), space->hessenberg->items[j], (j + 2) * sizeof *entries);
    target[0] = length;
    const double *parts =
        matrix_least_squares(ctx, entries, columns + 1, columns, target, SLOWEST_RATE, least);
    for (size_t j = 0; parts && j < columns; j++)
        amplitudes_add(sum, parts[j], space->basis->items[j], count);
    return parts && amplitudes_finite(sum, count) ? sum : NULL;
}

/* The sum of the terms in the space's strides, from the sum of the first stride. */
static amplitude *by_krylov(nqv_context *ctx, arnoldi *space, const amplitude *first, double *least)
{
    size_t count = space->map->size * space->map->size;
    scope temporaries = scope_open(ctx);
    amplitude *start = stridden(ctx, space->map, space->stride, true, first);
    double length = start ? sqrt(amplitudes_weight(start, count)) : 0;
    if (length <= NEGLIGIBLE_AMPLITUDE * NEGLIGIBLE_AMPLITUDE) {
        space->converged = true;
        return start;
    }
    amplitudes_scale(start, 1 / length, start, count);
    space->basis = list_new(ctx);
    space->hessenberg = list_new(ctx);
    bool grown = list_push(ctx, space->basis, start) && grow(ctx, space);
    return scope_keep(ctx, temporaries, grown ? best_in(ctx, space, length, least) : NULL);
}

/* The first 2n terms are X + (Kⁿ)†·X·Kⁿ, if X is the first n (Smith). It stops when the new terms
 * are no more than what rounding makes of a part that never decays. */
static amplitude *by_doubling(nqv_context *ctx, const amplitude *kraus, size_t size,
                              const amplitude *first, double *least)
{
    amplitude *sum = amplitudes_copy(ctx, first, size * size);
    double noise = rounding_of(size) * sqrt(amplitudes_weight(first, size * size));
    scope temporaries = scope_open(ctx);
    for (int doubling = 0; sum && kraus && doubling < MOST_DOUBLINGS; doubling++) {
        matrix power = matrix_of(kraus, size, size);
        matrix half = matrix_of(matrix_product(ctx, matrix_of(sum, size, size), power), size, size);
        const amplitude *more = matrix_product(ctx, adjoint_of(kraus, size, size), half);
        if (!more)
            return NULL;
        amplitudes_add(sum, 1, more, size * size);
        *least = ldexp(1, -doubling);
        if (sqrt(amplitudes_weight(more, size * size)) <= ldexp(noise, doubling))
            break;
        kraus = scope_keep(ctx, temporaries, matrix_product(ctx, power, power));
    }
    if (sum)
        make_hermitian(sum, size);
    return sum;
}

static const amplitude *with_many_rates(nqv_context *ctx, const hermitian_map *map,
                                        const amplitude *first, double *least)
{
    const amplitude *kraus = map->only_kraus(ctx, map);
    if (kraus)
        return by_doubling(ctx, kraus, map->size, first, least);
    arnoldi space = {.map = map, .stride = STRIDE, .most_steps = MOST_STEPS};
    const amplitude *sum = by_krylov(ctx, &space, first, least);
    *least /= STRIDE;
    return sum;
}

static const amplitude *solved(nqv_context *ctx, const hermitian_map *map, const amplitude *first,
                               double *least)
{
    bool small = map->size * map->size <= FEW_ENTRIES;
    arnoldi space = {.map = map, .stride = 1, .most_steps = small ? MOST_STEPS : FIRST_STEPS};
    const amplitude *sum = by_krylov(ctx, &space, first, least);
    return !sum || space.converged ? sum : with_many_rates(ctx, map, first, least);
}

static void measure_residual(nqv_context *ctx, const hermitian_map *map, const amplitude *first,
                             series *result)
{
    size_t count = map->size * map->size;
    tally one = tally_begin(ctx);
    amplitude *residual = result->sum ? stridden(ctx, map, 1, false, result->sum) : NULL;
    result->rounding = tally_take(ctx, one);
    if (residual) {
        amplitudes_scale(residual, -1, residual, count);
        amplitudes_add(residual, 1, first, count);
    }
    result->residual = residual;
}

const series *series_sum(nqv_context *ctx, const hermitian_map *map, const amplitude *first)
{
    scope temporaries = scope_open(ctx);
    series *result = first ? object_new(ctx, sizeof *result) : NULL;
    if (!result)
        return NULL;
    double least = 1;
    tally unused = tally_begin(ctx);
    result->sum = object_hold(result, solved(ctx, map, first, &least));
    (void)tally_take(ctx, unused);
    result->amplification = least > 0 ? fmax(1, 1 / least) : INFINITY;
    measure_residual(ctx, map, first, result);
    return scope_keep(ctx, temporaries, object_hold(result, result->residual) ? result : NULL);
}
