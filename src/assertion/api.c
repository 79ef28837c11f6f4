/* The public functions on assertions. */
#include "assertion/assertion.h"
#include "base/call.h"
#include "operator/ket.h"
#include "operator/validate.h"

static bool has_member(nqv_context *ctx, const nqv_assertion *assertion, size_t index)
{
    if (!call_needs(ctx, assertion))
        return false;
    if (index >= assertion->count)
        fail(ctx, NQV_ERROR_ARGUMENT, "there is no member %zu: the assertion has %zu", index,
             assertion->count);
    return !failed(ctx);
}

nqv_assertion *nqv_assertion_new(nqv_context *ctx, const nqv_operator *op, const char *qubits)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, op))
        return call_handle(ctx, frame, NULL);
    const qubit_list *listed =
        qubits_parse_for(ctx, qubits, op->qubits, operator_title(op, "the predicate"));
    return call_handle(ctx, frame, assertion_of(ctx, predicate_checked(ctx, op, listed)));
}

nqv_assertion *nqv_assertion_constant(nqv_context *ctx, double probability)
{
    call frame = call_begin(ctx);
    if (!call_within(ctx, "the probability", probability, 0, 1))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame, assertion_scalar(ctx, probability));
}

nqv_assertion *nqv_assertion_union(nqv_context *ctx, const nqv_assertion *a, const nqv_assertion *b)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a) || !call_needs(ctx, b))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame,
                       assertion_add_all(ctx, assertion_add_all(ctx, assertion_empty(ctx), a), b));
}

size_t nqv_assertion_count(const nqv_assertion *assertion)
{
    return assertion ? assertion->count : 0;
}

nqv_assertion *nqv_assertion_member(nqv_context *ctx, const nqv_assertion *assertion, size_t index)
{
    call frame = call_begin(ctx);
    if (!has_member(ctx, assertion, index))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame, assertion_of(ctx, assertion->members[index].p));
}

const char *nqv_assertion_qubits(nqv_context *ctx, const nqv_assertion *assertion)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, assertion))
        return call_text(ctx, frame, NULL);
    if (assertion->count == 1 && assertion->members[0].p->listed)
        return call_text(ctx, frame, qubits_text(ctx, assertion->members[0].p->listed));
    return call_text(ctx, frame, qubits_text(ctx, assertion_qubits(ctx, assertion)));
}

nqv_operator *nqv_assertion_operator(nqv_context *ctx, const nqv_assertion *assertion, size_t index,
                                     const char *qubits)
{
    call frame = call_begin(ctx);
    const qubit_list *listed = has_member(ctx, assertion, index) ? qubits_parse(ctx, qubits) : NULL;
    if (!listed || !qubit_count_allowed(ctx, listed->count))
        return call_handle(ctx, frame, NULL);
    const predicate *p = assertion->members[index].p;
    const qubit_list *missing = qubits_minus(ctx, p->on, qubits_set(ctx, listed));
    if (missing && missing->count > 0)
        fail(ctx, NQV_ERROR_ARGUMENT,
             "member %zu also lives on [%.200s], which the list leaves out", index,
             qubits_text(ctx, missing));
    return call_handle(ctx, frame, failed(ctx) ? NULL : predicate_operator(ctx, p, listed));
}

void nqv_assertion_release(nqv_assertion *assertion)
{
    object_release(assertion);
}
