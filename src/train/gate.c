/* A sum of r products on a train. Loose qubits that it leaves loose are taken out of it first. What
 * is left multiplies the bonds between its outermost qubits by r, until they are cut again. */
#include "train/train.h"

#include <string.h>

/* Gates up to this size need no allocation. */
#define FEW 64

/* The terms that are left, each with a coefficient, and the factors that are left, by index. */
typedef struct remaining {
    const product_sum *terms;
    const wire *wires;
    amplitude *coefficients;
    size_t *factors;
    size_t factor_count;
} remaining;

static void times_vector(const amplitude *m, const amplitude *vector, amplitude *image)
{
    amplitude zero = amplitude_times(m[0], vector[0]) + amplitude_times(m[2], vector[1]);
    image[1] = amplitude_times(m[1], vector[0]) + amplitude_times(m[3], vector[1]);
    image[0] = zero;
}

/* A bound on the norm of a term without one of its factors. */
static double bound_without(const remaining *left, size_t term, size_t without)
{
    double bound = sqrt(weight_of(left->coefficients[term]));
    for (size_t i = 0; i < left->factor_count; i++) {
        const amplitude *m = products_factor(left->terms, term, left->factors[i]);
        double sizes[4] = {sqrt(weight_of(m[0])), sqrt(weight_of(m[1])), sqrt(weight_of(m[2])),
                           sqrt(weight_of(m[3]))};
        if (i != without)
            bound *= sqrt(fmax(sizes[0] + sizes[1], sizes[2] + sizes[3]) *
                          fmax(sizes[0] + sizes[2], sizes[1] + sizes[3]));
    }
    return bound;
}

/* Drops the terms that a loose qubit makes zero. If the others all take it to one vector, it gets
 * that vector, and the factor is done. */
static bool absorb_loose(nqv_context *ctx, train *chain, remaining *left, size_t i, double length)
{
    amplitude *loose = chain->sites[left->wires[left->factors[i]]].loose;
    amplitude unit[2] = {0, 0};
    amplitude image[2];
    double longest = 0;
    for (size_t term = 0; term < left->terms->count; term++) {
        times_vector(products_factor(left->terms, term, left->factors[i]), loose, image);
        double size = left->coefficients[term] == 0 ? 0 : amplitudes_length(image, 2);
        double moved = size > 0 && size <= WAVE_CUTOFF ? size * bound_without(left, term, i) : size;
        if (size <= WAVE_CUTOFF && moved * length <= WAVE_CUTOFF) {
            ctx->rounding += moved * length;
            left->coefficients[term] = 0;
        } else if (size > longest) {
            longest = size;
            unit[0] = image[0] / size;
            unit[1] = image[1] / size;
        }
    }
    double away = 0;
    for (size_t term = 0; term < left->terms->count && away <= WAVE_CUTOFF; term++) {
        times_vector(products_factor(left->terms, term, left->factors[i]), loose, image);
        double off = sqrt(
            weight_of(amplitude_times(unit[0], image[1]) - amplitude_times(unit[1], image[0])));
        if (left->coefficients[term] != 0 && off > DBL_EPSILON * longest)
            away += off * length * (off > WAVE_CUTOFF ? INFINITY : bound_without(left, term, i));
    }
    if (!(away <= WAVE_CUTOFF))
        return false;
    for (size_t term = 0; term < left->terms->count; term++) {
        times_vector(products_factor(left->terms, term, left->factors[i]), loose, image);
        left->coefficients[term] *= conj(unit[0]) * image[0] + conj(unit[1]) * image[1];
    }
    loose[0] = longest > 0 ? unit[0] : 1;
    loose[1] = unit[1];
    ctx->rounding += away + 2 * DBL_EPSILON * length;
    return true;
}

/* A term that one qubit drops may be all that kept another from staying loose. */
static void absorb_all_loose(nqv_context *ctx, train *chain, remaining *left, double length)
{
    for (size_t before = SIZE_MAX; left->factor_count < before;) {
        before = left->factor_count;
        for (size_t i = left->factor_count; i-- > 0;) {
            if (chain->sites[left->wires[left->factors[i]]].linked ||
                !absorb_loose(ctx, chain, left, i, length))
                continue;
            memmove(left->factors + i, left->factors + i + 1,
                    (--left->factor_count - i) * sizeof *left->factors);
        }
    }
}

static bool is_unitary(const amplitude *m)
{
    double off =
        fabs(weight_of(m[0]) + weight_of(m[1]) - 1) + fabs(weight_of(m[2]) + weight_of(m[3]) - 1);
    return off <= 8 * DBL_EPSILON &&
           weight_of(conj(m[0]) * m[2] + conj(m[1]) * m[3]) <= 16 * DBL_EPSILON * DBL_EPSILON;
}

/* A unitary leaves an isometry one, so only another matrix needs the centre. */
static void apply_local(nqv_context *ctx, train *chain, wire at, const amplitude *m, double length)
{
    site *target = &chain->sites[at];
    ctx->rounding += rounding_of(2) * length;
    if (!target->linked) {
        times_vector(m, target->loose, target->loose);
        chain->factor *= train_make_unit(target->loose);
        return;
    }
    bool keeps_length = is_unitary(m);
    if (!keeps_length && !train_centre_on(ctx, chain, at))
        return;
    size_t left = target->bonds[SIDE_LEFT];
    for (size_t r = 0; r < target->bonds[SIDE_RIGHT]; r++) {
        for (amplitude *x = train_tensor(chain, at) + 2 * left * r, *end = x + left; x < end; x++) {
            amplitude pair[2] = {x[0], x[left]};
            times_vector(m, pair, pair);
            x[0] = pair[0];
            x[left] = pair[1];
        }
    }
    if (context_spend(ctx, 4 * (double)site_size(target)) && !keeps_length)
        (void)train_try_loosen(ctx, chain, SIDE_RIGHT, WAVE_CUTOFF);
}

/* The tensor with a block for each term on each bond that lies inside the gate. */
static bool widen(nqv_context *ctx, train *chain, const remaining *left, wire at, size_t factor,
                  const wire ends[2], size_t count)
{
    static const amplitude identity[4] = {1, 0, 0, 1};
    size_t bonds[2] = {chain->sites[at].bonds[SIDE_LEFT], chain->sites[at].bonds[SIDE_RIGHT]};
    size_t rows = bonds[0] * (at == ends[SIDE_LEFT] ? 1 : count);
    size_t columns = bonds[1] * (at == ends[SIDE_RIGHT] ? 1 : count);
    amplitude *wide = seating_scratch(ctx, chain->order, 2 * rows * columns);
    if (!wide)
        return false;
    memset(wide, 0, 2 * rows * columns * sizeof *wide);
    for (size_t term = 0, block = 0; term < left->terms->count; term++) {
        amplitude coefficient = at == ends[SIDE_LEFT] ? left->coefficients[term] : 1;
        if (left->coefficients[term] == 0)
            continue;
        const amplitude *m =
            factor == SIZE_MAX ? identity : products_factor(left->terms, term, factor);
        amplitude *corner =
            wide + block * bonds[0] % rows + 2 * rows * (block * bonds[1] % columns);
        for (size_t r = 0; r < bonds[1]; r++) {
            const amplitude *x = train_tensor(chain, at) + 2 * bonds[0] * r;
            for (size_t l = 0; l < bonds[0]; l++) {
                amplitude pair[2] = {x[l], x[l + bonds[0]]};
                times_vector(m, pair, pair);
                corner[2 * rows * r + l] = amplitude_times(coefficient, pair[0]);
                corner[2 * rows * r + l + rows] = amplitude_times(coefficient, pair[1]);
            }
        }
        block++;
    }
    return train_store(ctx, chain, at, rows, columns, wide);
}

/* Puts the factors in the order of their wires along the chain. */
static void sort_factors(const train *chain, remaining *left)
{
    for (size_t i = 1; i < left->factor_count; i++) {
        size_t moved = left->factors[i];
        size_t place = i;
        for (; place > 0 && train_label(chain, left->wires[left->factors[place - 1]]) >
                                train_label(chain, left->wires[moved]);
             place--)
            left->factors[place] = left->factors[place - 1];
        left->factors[place] = moved;
    }
}

static void entangle(nqv_context *ctx, train *chain, remaining *left, wire *wires, size_t count)
{
    for (size_t i = 0; i < left->factor_count; i++)
        wires[i] = left->wires[left->factors[i]];
    seating_gather(chain->order, wires, left->factor_count);
    for (size_t i = 0; i < left->factor_count; i++)
        if (!train_link(ctx, chain, wires[i]))
            return;
    sort_factors(chain, left);
    const wire ends[2] = {left->wires[left->factors[0]],
                          left->wires[left->factors[left->factor_count - 1]]};
    uint64_t centre = train_label(chain, chain->centre);
    side from = centre <= train_label(chain, ends[0]) / 2 + train_label(chain, ends[1]) / 2
                    ? SIDE_LEFT
                    : SIDE_RIGHT;
    bool outside = centre < train_label(chain, ends[0]) || centre > train_label(chain, ends[1]);
    if (outside && !train_centre_on(ctx, chain, ends[from]))
        return;
    size_t i = 0;
    for (wire at = ends[SIDE_LEFT]; i < left->factor_count;
         at = chain->sites[at].beside[SIDE_RIGHT]) {
        size_t factor = at == left->wires[left->factors[i]] ? left->factors[i++] : SIZE_MAX;
        if (!widen(ctx, chain, left, at, factor, ends, count))
            return;
    }
    (void)train_mend(ctx, chain, ends[SIDE_LEFT], ends[SIDE_RIGHT], opposite(from), WAVE_CUTOFF);
}

static void apply_remaining(nqv_context *ctx, train *chain, remaining *left, wire *room,
                            double length)
{
    size_t count = 0;
    size_t last = 0;
    amplitude sum = 0;
    amplitude local[4] = {0};
    for (size_t term = 0; term < left->terms->count; term++) {
        if (left->coefficients[term] == 0)
            continue;
        count++;
        last = term;
        sum += left->coefficients[term];
        for (size_t k = 0; left->factor_count == 1 && k < 4; k++)
            local[k] +=
                left->coefficients[term] * products_factor(left->terms, term, left->factors[0])[k];
    }
    if (count > 1 && left->factor_count > 1) {
        entangle(ctx, chain, left, room, count);
    } else if (count > 0 && left->factor_count == 1) {
        apply_local(ctx, chain, left->wires[left->factors[0]], local, length);
    } else {
        chain->factor *= sum;
        sort_factors(chain, left);
        for (size_t i = 0; count > 0 && i < left->factor_count && !failed(ctx); i++)
            apply_local(ctx, chain, left->wires[left->factors[i]],
                        products_factor(left->terms, last, left->factors[i]), length);
    }
}

void train_apply(nqv_context *ctx, train *chain, const product_sum *terms, const wire *wires)
{
    double length = sqrt(wave_weight(&chain->base));
    if (terms->qubits == 1 && terms->count == 1) {
        apply_local(ctx, chain, wires[0], terms->factors, length);
        return;
    }
    amplitude few_coefficients[FEW];
    size_t few_factors[FEW];
    wire few_wires[FEW];
    bool few = terms->count <= FEW && terms->qubits <= FEW;
    scope temporaries = scope_open(ctx);
    remaining left = {terms, wires, few ? few_coefficients : vectors_new(ctx, 0, terms->count),
                      few ? few_factors : array_new(ctx, terms->qubits, sizeof(size_t)),
                      terms->qubits};
    wire *room = few ? few_wires : array_new(ctx, terms->qubits, sizeof(wire));
    if (left.coefficients && left.factors && room &&
        context_spend(ctx, 40 * (double)(terms->count * terms->qubits))) {
        for (size_t term = 0; term < terms->count; term++)
            left.coefficients[term] = 1;
        for (size_t k = 0; k < terms->qubits; k++)
            left.factors[k] = k;
        absorb_all_loose(ctx, chain, &left, length);
        apply_remaining(ctx, chain, &left, room, length);
    }
    scope_close(ctx, temporaries);
}
