#include "assertion/compare.h"

#include "linalg/rounding.h"
#include "linalg/slice.h"
#include "operator/hermitian.h"

/* Each probe rules out about half of the unordered pairs. Larger predicates go without. */
#define PROBES 12
#define MOST_PROBED_QUBITS 16

/* Far above the rounding of a probe, so that a hint never hides a true order. */
#define PROBE_MARGIN 1e-11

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
