/* The public constructors of the rules, and lemmas. */
#include "base/call.h"
#include "derivation/derivation.h"

#include <nqv/rule.h>

/* Rules inside each other. A program's own nesting needs up to four for each level. */
#define LIMIT_HEIGHT (4 * LIMIT_NESTING + 100)

/* The depth to which a ranking's check unrolls inner loops. */
#define RANKING_DEPTH 8

static nqv_proof *derived(nqv_context *ctx, call frame, const nqv_proof *proof)
{
    if (proof && proof->defect)
        fail(ctx, NQV_ERROR_PROOF, "%s", proof->defect->reason);
    else if (proof && proof->verdict != NQV_HOLDS)
        fail(ctx, NQV_ERROR_PROOF, "(%s): the steps are off by %.2g together (tolerance %g)",
             nqv_rule_name(proof->rule), proof_error(proof), ctx->tolerance);
    else if (proof && proof->height > LIMIT_HEIGHT)
        fail(ctx, NQV_ERROR_LIMIT, "rules are nested more than %d deep", LIMIT_HEIGHT);
    return call_handle(ctx, frame, proof && program_checked(ctx, proof->program) ? proof : NULL);
}

/* It replaces the proof by one with flat assertions. */
static bool is_premise(nqv_context *ctx, const nqv_proof **given)
{
    const nqv_proof *proof = call_needs(ctx, *given) ? proof_flat(ctx, *given) : NULL;
    if (!proof)
        return false;
    *given = proof;
    if (proof->verdict != NQV_HOLDS)
        fail(ctx, NQV_ERROR_PROOF, "a premise or a lemma must hold, and this one is %s",
             nqv_verdict_name(proof->verdict));
    return !failed(ctx);
}

static nqv_proof *axiom(nqv_context *ctx, call frame, nqv_mode mode, const nqv_program *statement,
                        const nqv_assertion *post)
{
    return derived(ctx, frame,
                   call_needs_flat(ctx, &post) ? proof_axiom(ctx, mode, statement, post) : NULL);
}

nqv_proof *nqv_rule_skip(nqv_context *ctx, const nqv_assertion *post)
{
    call frame = call_begin(ctx);
    return axiom(ctx, frame, NQV_TOTAL, ctx ? program_plain(ctx, NQV_STATEMENT_SKIP) : NULL, post);
}

static nqv_proof *abort_in(nqv_context *ctx, nqv_mode mode)
{
    call frame = call_begin(ctx);
    if (!ctx)
        return NULL;
    return axiom(ctx, frame, mode, program_plain(ctx, NQV_STATEMENT_ABORT),
                 assertion_scalar(ctx, 0));
}

nqv_proof *nqv_rule_abort(nqv_context *ctx)
{
    return abort_in(ctx, NQV_PARTIAL);
}

nqv_proof *nqv_rule_abort_total(nqv_context *ctx)
{
    return abort_in(ctx, NQV_TOTAL);
}

nqv_proof *nqv_rule_init(nqv_context *ctx, const char *qubits, const nqv_assertion *post)
{
    call frame = call_begin(ctx);
    return axiom(ctx, frame, NQV_TOTAL, program_checked_init(ctx, NQV_STATEMENT_INIT, qubits),
                 post);
}

nqv_proof *nqv_rule_unit(nqv_context *ctx, const nqv_operator *op, const char *qubits,
                         const nqv_assertion *post)
{
    call frame = call_begin(ctx);
    return axiom(ctx, frame, NQV_TOTAL, program_checked_apply(ctx, op, qubits), post);
}

/* A rule whose program has the fields `shape`, with the premises' programs as its parts. */
static const nqv_proof *composed(nqv_context *ctx, nqv_rule rule, nqv_program shape,
                                 const nqv_proof *const *premises, size_t count)
{
    if (!call_given(ctx, premises, "the array"))
        return NULL;
    if (count == 0)
        return fail(ctx, NQV_ERROR_ARGUMENT, "(%s) needs a premise", nqv_rule_name(rule));
    const nqv_program **parts = array_new(ctx, count, sizeof(nqv_program *));
    list *given = list_new(ctx);
    nqv_mode mode = NQV_TOTAL;
    for (size_t i = 0; parts && i < count; i++) {
        const nqv_proof *premise = premises[i];
        if (!is_premise(ctx, &premise) || !list_push(ctx, given, premise))
            return NULL;
        parts[i] = premises[i]->program;
        mode = premises[i]->mode == NQV_PARTIAL ? NQV_PARTIAL : mode;
    }
    if (!parts)
        return NULL;
    shape.parts = parts;
    shape.count = count;
    return proof_compose(ctx, rule, mode,
                         count == 1 || rule == NQV_RULE_UNION ? parts[0] : program_new(ctx, shape),
                         given);
}

static nqv_proof *from_array(nqv_context *ctx, nqv_rule rule, nqv_statement kind,
                             nqv_proof *const *premises, size_t count)
{
    call frame = call_begin(ctx);
    return derived(ctx, frame,
                   composed(ctx, rule, (nqv_program){.kind = kind},
                            (const nqv_proof *const *)premises, count));
}

nqv_proof *nqv_rule_seq(nqv_context *ctx, nqv_proof *const *premises, size_t count)
{
    return from_array(ctx, NQV_RULE_SEQ, NQV_STATEMENT_SEQUENCE, premises, count);
}

nqv_proof *nqv_rule_ndet(nqv_context *ctx, nqv_proof *const *premises, size_t count)
{
    return from_array(ctx, NQV_RULE_NDET, NQV_STATEMENT_CHOICE, premises, count);
}

nqv_proof *nqv_rule_union(nqv_context *ctx, nqv_proof *const *premises, size_t count)
{
    return from_array(ctx, NQV_RULE_UNION, NQV_STATEMENT_UNION, premises, count);
}

nqv_proof *nqv_rule_meas(nqv_context *ctx, const nqv_measurement *measurement, const char *qubits,
                         const nqv_proof *then_premise, const nqv_proof *else_premise)
{
    call frame = call_begin(ctx);
    const nqv_proof *premises[] = {then_premise, else_premise};
    nqv_program shape = program_checked_guard(ctx, NQV_STATEMENT_IF, measurement, qubits);
    return derived(ctx, frame, composed(ctx, NQV_RULE_MEAS, shape, premises, 2));
}

nqv_assertion *nqv_rule_loop_invariant(nqv_context *ctx, const nqv_measurement *measurement,
                                       const char *qubits, const nqv_assertion *invariant,
                                       const nqv_assertion *post)
{
    call frame = call_begin(ctx);
    nqv_program guard = program_checked_guard(ctx, NQV_STATEMENT_WHILE, measurement, qubits);
    if (!call_needs_flat(ctx, &invariant) || !call_needs_flat(ctx, &post))
        return call_handle(ctx, frame, NULL);
    return call_handle(
        ctx, frame,
        wp_guard(ctx, NULL, &guard, assertion_bare(ctx, invariant), assertion_bare(ctx, post)));
}

static const nqv_proof *looped(nqv_context *ctx, nqv_mode mode, nqv_program shape,
                               const nqv_proof *body, const nqv_assertion *post)
{
    if (!is_premise(ctx, &body) || !call_needs_flat(ctx, &post))
        return NULL;
    if (mode == NQV_TOTAL && body->mode == NQV_PARTIAL &&
        program_has(body->program, MAY_LOSE_WEIGHT))
        return fail(ctx, NQV_ERROR_PROOF, "(WhileT): the premise is of partial correctness only");
    shape.parts = &body->program;
    shape.count = 1;
    return proof_loop(ctx, (loop_step){mode, program_new(ctx, shape), body, post, RANKING_DEPTH});
}

nqv_proof *nqv_rule_while(nqv_context *ctx, const nqv_measurement *measurement, const char *qubits,
                          const nqv_proof *body, const nqv_assertion *post)
{
    call frame = call_begin(ctx);
    nqv_program shape = program_checked_guard(ctx, NQV_STATEMENT_WHILE, measurement, qubits);
    return derived(ctx, frame, looped(ctx, NQV_PARTIAL, shape, body, post));
}

nqv_proof *nqv_rule_while_total(nqv_context *ctx, const nqv_measurement *measurement,
                                const char *qubits, const nqv_proof *body,
                                const nqv_assertion *post, const nqv_ranking *ranking)
{
    call frame = call_begin(ctx);
    nqv_program shape = program_checked_guard(ctx, NQV_STATEMENT_WHILE, measurement, qubits);
    shape.ranking = ranking;
    return derived(ctx, frame,
                   call_needs(ctx, ranking) ? looped(ctx, NQV_TOTAL, shape, body, post) : NULL);
}

nqv_proof *nqv_rule_imp(nqv_context *ctx, const nqv_assertion *pre, const nqv_proof *premise,
                        const nqv_assertion *post)
{
    call frame = call_begin(ctx);
    if (!call_needs_flat(ctx, &pre) || !is_premise(ctx, &premise) || !call_needs_flat(ctx, &post))
        return derived(ctx, frame, NULL);
    return derived(
        ctx, frame,
        proof_imp(ctx, (nqv_proof){.mode = premise->mode, .pre = pre, .post = post}, premise));
}

nqv_proof *nqv_rule_weaken(nqv_context *ctx, const nqv_proof *proof)
{
    call frame = call_begin(ctx);
    if (!is_premise(ctx, &proof))
        return derived(ctx, frame, NULL);
    nqv_proof draft = {.mode = NQV_PARTIAL, .pre = proof->pre, .post = proof->post};
    return derived(ctx, frame, proof->mode == NQV_PARTIAL ? proof : proof_imp(ctx, draft, proof));
}

nqv_program *nqv_program_lemma(nqv_context *ctx, const nqv_proof *proof)
{
    call frame = call_begin(ctx);
    if (!is_premise(ctx, &proof))
        return call_handle(ctx, frame, NULL);
    nqv_program fields = {
        .kind = NQV_STATEMENT_LEMMA, .parts = &proof->program, .count = 1, .lemma = proof};
    if (proof->height > LIMIT_HEIGHT)
        fail(ctx, NQV_ERROR_LIMIT, "the lemma's rules are nested more than %d deep", LIMIT_HEIGHT);
    return call_handle(ctx, frame, program_checked(ctx, program_new(ctx, fields)));
}
