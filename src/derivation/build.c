#include "derivation/derivation.h"
#include "linalg/rounding.h"

/* A witness this far above the tolerance is clear enough to end a comparison. */
#define CLEAR_WITNESS 2

static const list *just(nqv_context *ctx, const nqv_proof *premise)
{
    list *premises = premise ? list_new(ctx) : NULL;
    return list_push(ctx, premises, premise) ? premises : NULL;
}

const nqv_proof *proof_by_wp(nqv_context *ctx, nqv_mode mode, wp_run *run,
                             const nqv_program *program, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    wp_run exact = wp_exact(mode);
    tally error = tally_begin(ctx);
    nqv_proof step = {.mode = mode, .program = program, .post = post, .by_wp = true};
    step.grain = run ? run->grain : 0;
    step.pre = wp_of(ctx, run ? run : &exact, program, assertion_bare(ctx, post));
    step.rounding = tally_take(ctx, error);
    return scope_keep(ctx, temporaries, proof_judged(ctx, step));
}

const nqv_proof *proof_axiom(nqv_context *ctx, nqv_mode mode, const nqv_program *statement,
                             const nqv_assertion *post)
{
    if (!statement || !post)
        return NULL;
    nqv_proof draft = {.mode = mode, .program = statement, .post = post, .rule = NQV_RULE_SKIP};
    if (statement->kind == NQV_STATEMENT_INIT)
        draft.rule = NQV_RULE_INIT;
    if (statement->kind == NQV_STATEMENT_APPLY)
        draft.rule = NQV_RULE_UNIT;
    if (statement->kind == NQV_STATEMENT_ABORT)
        draft.rule = mode == NQV_TOTAL ? NQV_RULE_ABORT_TOTAL : NQV_RULE_ABORT;
    return rule_conclude(ctx, draft);
}

const nqv_proof *proof_compose(nqv_context *ctx, nqv_rule rule, nqv_mode mode,
                               const nqv_program *program, const list *premises)
{
    if (!premises || failed(ctx))
        return NULL;
    for (size_t i = 0; i < premises->count; i++)
        if (!premises->items[i])
            return NULL;
    const nqv_proof *first = premises->items[0];
    if (premises->count == 1 && first->program == program && first->mode == mode)
        return first;
    return rule_conclude(
        ctx, (nqv_proof){.rule = rule, .mode = mode, .program = program, .premises = premises});
}

const nqv_proof *proof_repeat(nqv_context *ctx, nqv_mode mode, uint64_t rounds,
                              const nqv_proof *body)
{
    if (!body)
        return NULL;
    return rule_conclude(ctx, (nqv_proof){.rule = NQV_RULE_SEQ,
                                          .each_round = true,
                                          .mode = mode,
                                          .program = program_repeat(ctx, rounds, body->program),
                                          .premises = just(ctx, body)});
}

const nqv_proof *proof_imp(nqv_context *ctx, nqv_proof draft, const nqv_proof *premise)
{
    if (!premise || !draft.pre || !draft.post)
        return NULL;
    scope temporaries = scope_open(ctx);
    aim wanted = {0, CLEAR_WITNESS * ctx->tolerance};
    draft.rule = NQV_RULE_IMP;
    draft.program = draft.program ? draft.program : premise->program;
    draft.premises = just(ctx, premise);
    if (premise->post != draft.post)
        draft.post_order = order_search(ctx, premise->post, draft.post, wanted);
    /* A whole triple may have room to spare for an error that is past the tolerance. */
    double error = proof_error(premise);
    if (draft.role == NQV_OBLIGATION_PRECONDITION && error > ctx->tolerance / 2 && error < 1)
        wanted.goal = ctx->tolerance / 2 - error;
    if (premise->pre != draft.pre)
        draft.pre_order = order_search(ctx, draft.pre, premise->pre, wanted);
    return scope_keep(ctx, temporaries, rule_conclude(ctx, draft));
}

const nqv_proof *proof_adapt(nqv_context *ctx, const nqv_assertion *pre, const nqv_proof *premise,
                             const nqv_assertion *post)
{
    if (!premise || (premise->pre == pre && premise->post == post))
        return premise;
    return proof_imp(ctx, (nqv_proof){.mode = premise->mode, .pre = pre, .post = post}, premise);
}

const nqv_proof *proof_choice(nqv_context *ctx, nqv_mode mode, const nqv_program *choice,
                              const list *branches)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    nqv_assertion *pre = branches ? assertion_empty(ctx) : NULL;
    for (size_t i = 0; pre && i < branches->count; i++) {
        const nqv_proof *branch = branches->items[i];
        pre = wp_merge(ctx, pre, branch ? assertion_bare(ctx, branch->pre) : NULL, 0);
    }
    (void)tally_take(ctx, unused);
    list *premises = pre ? list_new(ctx) : NULL;
    for (size_t i = 0; premises && i < branches->count; i++) {
        const nqv_proof *branch = branches->items[i];
        list_push(ctx, premises, branch ? proof_adapt(ctx, pre, branch, branch->post) : NULL);
    }
    return scope_keep(ctx, temporaries, proof_compose(ctx, NQV_RULE_NDET, mode, choice, premises));
}
