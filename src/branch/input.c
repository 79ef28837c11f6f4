/* The pure states that a run starts from. */
#include "branch/claim.h"
#include "operator/hermitian.h"
#include "operator/kets.h"

#include <string.h>

#define MOST_STATES 64

/* NULL stands for the ket on no qubit. */
static const list *tensor_pairs(nqv_context *ctx, const list *firsts, const list *seconds)
{
    if (!firsts || !seconds)
        return NULL;
    if (firsts->count * seconds->count > MOST_STATES)
        return give_up(ctx, "the precondition spans more than %d states", MOST_STATES);
    list *pairs = list_new(ctx);
    for (size_t i = 0; i < firsts->count * seconds->count; i++) {
        const nqv_ket *a = firsts->items[i / seconds->count];
        const nqv_ket *b = seconds->items[i % seconds->count];
        list_push(ctx, pairs, a && b ? ket_tensor(ctx, a, b) : a ? a : b);
    }
    return failed(ctx) ? NULL : pairs;
}

static const list *any_values(nqv_context *ctx, size_t qubits)
{
    list *values = list_new(ctx);
    list_push(ctx, values, ket_of_terms(ctx, terms_of_letters(ctx, "0")));
    list_push(ctx, values, ket_of_terms(ctx, terms_of_letters(ctx, "1")));
    list *nothing = list_new(ctx);
    const list *all = list_push(ctx, nothing, NULL) ? nothing : NULL;
    for (size_t k = 0; all && k < qubits; k++)
        all = tensor_pairs(ctx, all, values);
    return all;
}

/* The eigenvalues that are left out are charged. */
static const list *support_kets(nqv_context *ctx, const nqv_operator *op)
{
    if (operator_is_scalar(op))
        return any_values(ctx, op->qubits);
    if (op->form == FORM_TENSOR)
        return tensor_pairs(ctx, support_kets(ctx, op->left), support_kets(ctx, op->right));
    ctx->rounding += NEGLIGIBLE_AMPLITUDE;
    if (op->form == FORM_KETS)
        return kets_above(ctx, op, NEGLIGIBLE_AMPLITUDE);
    if (op->form == FORM_CODE) {
        const nqv_operator *flat = operator_flat(ctx, op);
        return flat ? support_kets(ctx, flat) : NULL;
    }
    if (!operator_is_flat(op))
        return give_up(ctx, "the precondition spans too many states");
    const spectrum *above = operator_above(ctx, op, NEGLIGIBLE_AMPLITUDE);
    if (above && above->count > MOST_STATES)
        return give_up(ctx, "the precondition spans more than %d states", MOST_STATES);
    list *kets = above ? list_new(ctx) : NULL;
    for (size_t k = 0; kets && k < above->count; k++)
        list_push(ctx, kets,
                  ket_new(ctx, op->qubits,
                          amplitudes_copy(ctx, above->vectors + (k << op->qubits),
                                          dimension_of(op->qubits))));
    return failed(ctx) ? NULL : kets;
}

const list *support_states(nqv_context *ctx, const predicate *p, const qubit_list *inputs)
{
    const qubit_list *others = p ? qubits_minus(ctx, inputs, p->on) : NULL;
    if (!others)
        return NULL;
    const qubit_list *listed = qubits_join(ctx, predicate_placed(p).targets, others);
    const list *kets = tensor_pairs(ctx, support_kets(ctx, p->op), any_values(ctx, others->count));
    list *states = kets ? list_new(ctx) : NULL;
    for (size_t i = 0; states && i < kets->count; i++)
        list_push(ctx, states,
                  kets->items[i] ? state_of_ket(ctx, kets->items[i], listed) : state_unit(ctx));
    return failed(ctx) ? NULL : states;
}

const placed *state_preparation(nqv_context *ctx, const nqv_state *pure, size_t *count)
{
    pure = pure && pure->code ? state_flat(ctx, pure) : pure;
    if (pure && (pure->count != 1 || pure->measured))
        return give_up(ctx, "the input is not a pure state");
    placed *step = pure ? object_new(ctx, sizeof *step) : NULL;
    *count = step && pure->on->count > 0;
    if (*count == 0)
        return step;
    size_t qubits = pure->on->count;
    const nqv_ket *ket = pure->ket ? pure->ket : ket_new(ctx, qubits, pure->columns);
    const char *zeros = string_print(ctx, "0^%zu", qubits);
    const nqv_ket *zero = zeros ? ket_of_terms(ctx, terms_of_letters(ctx, zeros)) : NULL;
    *step = (placed){object_hold(step, operator_outer(ctx, ket, zero)),
                     object_hold(step, pure->ket ? pure->listed : pure->on)};
    return failed(ctx) ? NULL : step;
}
