#include "semantics/channel.h"

#include "assertion/transform.h"
#include "linalg/rounding.h"

const list *channel_kraus(nqv_context *ctx, const nqv_state *output, const qubit_list *reference,
                          const qubit_list *system)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *both = qubits_join(ctx, reference, system);
    output = state_extend(ctx, state_compact(ctx, state_cut(ctx, output)), qubits_set(ctx, both),
                          ABSENT_ZERO);
    const amplitude *columns = state_columns(ctx, output, both);
    list *kraus = list_new(ctx);
    for (size_t k = 0; columns && k < output->count; k++) {
        const amplitude *entries =
            amplitudes_copy(ctx, columns + (k << both->count), dimension_of(both->count));
        list_push(ctx, kraus, operator_dense(ctx, system->count, entries));
    }
    return scope_keep(ctx, temporaries, columns ? kraus : NULL);
}

/* The terms are small together, so their errors do not add up to more than twice that of one. */
const predicate *channel_adjoint(nqv_context *ctx, const list *kraus, const qubit_list *system,
                                 const predicate *p)
{
    scope temporaries = scope_open(ctx);
    const predicate *sum = kraus && p ? predicate_scalar(ctx, 0) : NULL;
    tally terms = tally_begin(ctx);
    for (size_t k = 0; sum && k < kraus->count; k++) {
        const predicate *image = predicate_sandwich(ctx, p, (placed){kraus->items[k], system});
        sum = scope_keep(ctx, temporaries, predicate_add(ctx, sum, 1, image));
        tally_next(ctx, &terms);
    }
    terms.worst *= 2;
    tally_end(ctx, terms);
    return sum;
}
