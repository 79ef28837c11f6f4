#include "assertion/compare.h"

#include "linalg/rounding.h"
#include "linalg/slice.h"
#include "operator/algebra.h"
#include "operator/hermitian.h"
#include "operator/structure.h"

/* A sum on this many qubits is cheap enough as a matrix. */
#define MOST_DENSE_QUBITS 9

/* The columns that the low-rank terms of an envelope may start with, and reach. */
#define MOST_SEED_COLUMNS 256
#define MOST_REACHED_COLUMNS 1024

/* Each probe rules out about half of the unordered pairs. Larger predicates go without. */
#define PROBES 12
#define MOST_PROBED_QUBITS 16

/* Far above the rounding of a probe, so that a hint never hides a true order. */
#define PROBE_MARGIN 1e-11

static const predicate *weighted_sum(nqv_context *ctx, const term *terms, size_t count)
{
    scope temporaries = scope_open(ctx);
    const predicate *sum = predicate_affine(ctx, terms[0].p, terms[0].weight, 0);
    for (size_t i = 1; i < count; i++)
        sum = scope_keep(ctx, temporaries, predicate_add(ctx, sum, terms[i].weight, terms[i].p));
    return sum;
}

/* An orthonormal basis of the least space that has the seeds and that `rest` keeps. NULL, without
 * failing, if it is large. */
static const spectrum *invariant_span(nqv_context *ctx, const predicate *seeds,
                                      const predicate *rest)
{
    size_t size = dimension_of(seeds->on->count);
    const spectrum *span =
        matrix_range(ctx, seeds->op->entries, size, seeds->op->rank, DBL_EPSILON);
    for (size_t known = 0; span && span->count > known;) {
        known = span->count;
        if (known > MOST_REACHED_COLUMNS || !rank_is_low(seeds->on->count, known))
            return NULL;
        const amplitude *image = predicate_times(ctx, rest, seeds->on, span->vectors, known);
        span = matrix_range(ctx,
                            amplitudes_join(ctx, span->vectors, known * size, image, known * size),
                            size, 2 * known, NEGLIGIBLE_AMPLITUDE);
    }
    return span;
}

/* low + rest on the invariant span, and λmax(rest) on its complement, where `low` is zero. */
static const predicate *envelope_of(nqv_context *ctx, const predicate *low, const predicate *rest)
{
    const spectrum *span = low && rest && low->op->rank ? invariant_span(ctx, low, rest) : NULL;
    if (!span)
        return predicate_add(ctx, low, 1, rest);
    size_t size = dimension_of(low->on->count);
    size_t rank = span->count;
    amplitude *image = predicate_times(ctx, rest, low->on, span->vectors, rank);
    matrix basis = matrix_of(span->vectors, size, rank);
    matrix cobasis = adjoint_of(span->vectors, size, rank);
    amplitude *core = matrix_product(ctx, cobasis, matrix_of(image, size, rank));
    if (!core || !matrix_accumulate(ctx, image, -1, basis, matrix_of(core, rank, rank)))
        return NULL;
    double leak = sqrt(amplitudes_weight(image, size * rank));
    double outside = operator_greatest(ctx, rest->op);
    matrix_accumulate(ctx, core, 1, cobasis,
                      matrix_of(operator_times(ctx, low->op, span->vectors, rank), size, rank));
    double scalar = creal(low->op->scalar) + outside;
    for (size_t k = 0; k < rank; k++)
        core[k * rank + k] -= scalar;
    return predicate_new(
        ctx, low->on,
        operator_low_rank(ctx, low->on->count, scalar + leak, span->vectors, rank, core));
}

/* The term's operator on the whole set, if it has few columns there; else NULL, without failing. */
static const predicate *as_seed(nqv_context *ctx, const predicate *p, const qubit_list *on)
{
    size_t added = on->count - p->on->count;
    if (predicate_is_scalar(p) || added > LIMIT_INDEX_BITS)
        return NULL;
    const nqv_operator *op = operator_sparse_diagonal(ctx, p->op);
    if (!op || op->form != FORM_LOW_RANK || (added > 0 && op->rank << added > MOST_SEED_COLUMNS))
        return NULL;
    return predicate_new(ctx, on, predicate_extend(ctx, predicate_new(ctx, p->on, op), on));
}

const predicate *predicate_envelope(nqv_context *ctx, const term *terms, size_t count)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *on = qubits_none(ctx);
    bool some_low = false;
    for (size_t i = 0; i < count; i++) {
        if (!terms[i].p)
            return scope_keep(ctx, temporaries, NULL);
        on = qubits_union(ctx, on, terms[i].p->on);
        some_low = some_low || terms[i].p->op->rank > 0;
    }
    if (!on || !some_low || on->count <= MOST_DENSE_QUBITS)
        return scope_keep(ctx, temporaries, weighted_sum(ctx, terms, count));
    const predicate *low = predicate_scalar(ctx, 0);
    const predicate *rest = low;
    for (size_t i = 0; i < count; i++) {
        const predicate *seed = as_seed(ctx, terms[i].p, on);
        if (seed)
            low = predicate_add(ctx, low, terms[i].weight, seed);
        else
            rest = predicate_add(ctx, rest, terms[i].weight, terms[i].p);
    }
    if (rest && (predicate_is_scalar(rest) ||
                 (rest->op->form == FORM_DENSE && rest->on->count + 1 >= on->count)))
        return scope_keep(ctx, temporaries, predicate_add(ctx, low, 1, rest));
    return scope_keep(ctx, temporaries, envelope_of(ctx, low, rest));
}

static const nqv_operator *difference(nqv_context *ctx, const predicate *a, const predicate *b)
{
    const term terms[] = {{a, 1}, {b, -1}};
    const predicate *envelope = predicate_envelope(ctx, terms, 2);
    return envelope ? envelope->op : NULL;
}

double predicate_excess(nqv_context *ctx, const predicate *a, const predicate *b, double goal)
{
    if (a && a == b)
        return 0;
    scope temporaries = scope_open(ctx);
    return scope_number(ctx, temporaries, operator_bound(ctx, difference(ctx, a, b), goal));
}

bool predicate_below(nqv_context *ctx, const predicate *a, const predicate *b, double allowed)
{
    if (a == b || predicate_excess_hint(ctx, a, b) > allowed)
        return a && a == b;
    scope temporaries = scope_open(ctx);
    tally attempt = tally_begin(ctx);
    bool below = operator_below(ctx, difference(ctx, a, b), 1, allowed);
    if (!below)
        (void)tally_take(ctx, attempt);
    return scope_truth(ctx, temporaries, below);
}

/* Product states, in which a qubit's part depends only on the qubit and the probe. So predicates on
 * different qubits are tried on the same states. The first two are |0…0> and |1…1>. */
static amplitude *probe_states(nqv_context *ctx, const qubit_list *on)
{
    amplitude *states = vectors_new(ctx, on->count, PROBES);
    for (size_t probe = 0; states && probe < PROBES; probe++) {
        amplitude *state = states + (probe << on->count);
        state[0] = 1;
        for (size_t bit = 0; bit < on->count; bit++) {
            uint64_t random = bits_scatter((uint64_t)on->ids[on->count - 1 - bit] * PROBES + probe);
            amplitude one = amplitude_of((double)(random & UINT8_MAX) / UINT8_MAX - 0.5,
                                         (double)(random >> 56) / UINT8_MAX - 0.5) *
                            1.4;
            one = probe < 2 ? (double)probe : one;
            amplitudes_scale(state + dimension_of(bit), one, state, dimension_of(bit));
            amplitudes_scale(state, sqrt(1 - weight_of(one)), state, dimension_of(bit));
        }
    }
    return states;
}

static const double *probes_of(nqv_context *ctx, const predicate *p)
{
    if (p->probes || p->on->count > MOST_PROBED_QUBITS)
        return p->probes;
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    const amplitude *states = probe_states(ctx, p->on);
    const amplitude *images = operator_times(ctx, p->op, states, PROBES);
    double *values = array_zeroed(ctx, PROBES, sizeof *values);
    for (size_t i = 0; values && images && i < (size_t)PROBES << p->on->count; i++)
        values[i >> p->on->count] +=
            creal(states[i]) * creal(images[i]) + cimag(states[i]) * cimag(images[i]);
    if (images)
        ((predicate *)object_cache(p))->probes = object_hold(p, values);
    (void)tally_take(ctx, unused);
    scope_close(ctx, temporaries);
    return p->probes;
}

double predicate_excess_hint(nqv_context *ctx, const predicate *a, const predicate *b)
{
    const double *first = a ? probes_of(ctx, a) : NULL;
    const double *second = first && b ? probes_of(ctx, b) : NULL;
    double greatest = -INFINITY;
    for (size_t i = 0; second && i < PROBES; i++)
        greatest = first[i] - second[i] > greatest ? first[i] - second[i] : greatest;
    (void)context_spend(ctx, PROBES);
    return greatest - PROBE_MARGIN;
}
