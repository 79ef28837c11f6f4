/* The claims of a file, and their verdicts. */
#include "base/call.h"
#include "base/text.h"
#include "qasm/qasm.h"
#include "script/nested.h"

#include <nqv/verify.h>

static qasm_claim *add_claim(reading *in, nqv_qasm *qasm, place where, const char *words)
{
    qasm_claim *made = object_new(in->ctx, sizeof *made);
    if (!list_push(in->ctx, qasm->claims, made))
        return NULL;
    made->where = where;
    made->text = object_hold(made, words);
    return made;
}

static void add_assertion(reading *in, nqv_qasm *qasm, assertion_use use, const char *remark)
{
    const claim_syntax *written = in->assertions.items[use.ordinal];
    qasm_claim *made =
        add_claim(in, qasm, written->where,
                  remark ? string_print(in->ctx, "%s%s", written->text, remark) : NULL);
    if (made)
        made->use = (assertion_use){use.ordinal,
                                    object_hold(made, string_print(in->ctx, "%s", use.qubits))};
}

static void list_assertions(reading *in, nqv_qasm *qasm)
{
    size_t *counts = arena_take(in->scratch, in->assertions.count, sizeof *counts);
    for (size_t i = 0; counts && i < in->uses.count; i++)
        counts[in->uses.items[i].ordinal]++;
    for (size_t i = 0; counts && i < in->uses.count; i++) {
        assertion_use use = in->uses.items[i];
        add_assertion(in, qasm, use,
                      counts[use.ordinal] > 1 ? string_print(in->ctx, ", on%s", use.qubits) : "");
    }
    for (size_t i = 0; counts && i < in->assertions.count; i++)
        if (counts[i] == 0)
            add_assertion(in, qasm, (assertion_use){i, ""}, ", which is never reached");
}

static double probability_of(reading *in, const claim_syntax *claim)
{
    if (!claim->probability)
        return 1;
    double probability = evaluate_real(in, claim->probability);
    if (probability < 0 || probability > 1)
        refuse(in, claim->probability->where, "a probability is from 0 to 1, not %g", probability);
    return probability;
}

void qasm_list_claims(reading *in, nqv_qasm *qasm)
{
    list_assertions(in, qasm);
    size_t first = qasm->claims->count;
    size_t count = in->late_claims.count;
    double *probabilities = arena_take(in->scratch, count, sizeof *probabilities);
    for (size_t i = 0; i < count && !failed(in->ctx); i++) {
        const claim_syntax *claim = parse_postcondition(in, in->late_claims.items[i]);
        qasm_claim *made =
            claim ? add_claim(in, qasm, claim->where, string_print(in->ctx, "%s", claim->text))
                  : NULL;
        if (made) {
            probabilities[i] = probability_of(in, claim);
            made->triple = claim_ensured(in, claim);
        }
    }
    if (count == 0 && !in->precondition)
        return;
    claim_start start = claim_start_of(in);
    for (size_t i = 0; i < count && !failed(in->ctx); i++) {
        qasm_claim *made = object_cache(qasm->claims->items[first + i]);
        made->triple = claim_complete(in, start, qasm->program, made->triple, probabilities[i]);
        object_hold(made, made->triple.pre);
        object_hold(made, made->triple.program);
        object_hold(made, made->triple.post);
        blame(in, made->where);
    }
}

static claim_triple watched_triple(nqv_context *ctx, const nqv_qasm *qasm, const assertion_use *use)
{
    const nqv_program *program = NULL;
    reading *in = qasm_read(ctx, qasm, use, &program);
    if (!in)
        return (claim_triple){0};
    claim_triple end = failed(ctx) ? (claim_triple){0} : claim_watched(in);
    if (!failed(ctx))
        end = claim_complete(in, claim_start_of(in), program, end, 1);
    qasm_place_failure(ctx, in->culprit, NULL);
    return end;
}

static const nqv_result *verified(nqv_context *ctx, const nqv_qasm *qasm, const qasm_claim *claim)
{
    held_error earlier = nested_begin(ctx);
    claim_triple triple =
        claim->use.qubits ? watched_triple(ctx, qasm, &claim->use) : claim->triple;
    nqv_proof *published = NULL;
    const nqv_proof *proof = NULL;
    if (NESTED_STATUS(ctx, (triple.mode == NQV_TOTAL ? nqv_verify_total : nqv_verify_partial)(
                               ctx, triple.pre, triple.program, triple.post, &published))) {
        /* What the time limit cut short is still reported. */
        context_stop_clock(ctx);
        proof = nested_handle(ctx, published);
    }
    nested_end(ctx, &earlier);
    return proof ? qasm_result(ctx, claim->where, claim->text, proof, NQV_OK) : NULL;
}

size_t nqv_qasm_claim_count(const nqv_qasm *qasm)
{
    return qasm ? qasm->claims->count : 0;
}

nqv_status nqv_qasm_verify(nqv_context *ctx, const nqv_qasm *qasm, size_t index,
                           nqv_result **result)
{
    call frame = call_begin(ctx);
    if (result)
        *result = NULL;
    if (!call_needs(ctx, qasm) || !call_given(ctx, result, "result") || !result)
        return call_status(ctx, frame);
    if (index < qasm->claims->count)
        *result = call_result(ctx, verified(ctx, qasm, qasm->claims->items[index]));
    else
        fail(ctx, NQV_ERROR_ARGUMENT, "there is no claim %zu: the file has %zu", index,
             qasm->claims->count);
    return call_status(ctx, frame);
}
