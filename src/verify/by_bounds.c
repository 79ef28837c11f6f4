/* The trivial bound. If the post is worth at least m on every state, then {m·I} S {m·I} holds for
 * partial correctness whatever S does, and for total correctness if S loses no weight. */
#include "linalg/rounding.h"
#include "verify/guarantee.h"
#include "verify/method.h"

/* {m·I} S {m·I}, for partial correctness or a program that loses no weight. */
static const nqv_proof *constant(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                                 const nqv_assertion *level);

static const nqv_proof *from_parts(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                                   const nqv_assertion *level)
{
    bool in_turn = program->kind == NQV_STATEMENT_SEQUENCE;
    const list *steps = in_turn ? program_steps(ctx, program) : NULL;
    list *premises = list_new(ctx);
    for (size_t i = 0; i < (steps ? steps->count : program->count) && !failed(ctx); i++)
        list_push(ctx, premises,
                  constant(ctx, mode, steps ? steps->items[i] : program->parts[i], level));
    if (!premises || failed(ctx))
        return NULL;
    if (program->kind == NQV_STATEMENT_REPEAT)
        return proof_repeat(ctx, mode, program->rounds, premises->items[0]);
    if (program->kind == NQV_STATEMENT_WHILE)
        return proof_loop(ctx, (loop_step){mode, program, premises->items[0], level, 0});
    nqv_rule rule = program->kind == NQV_STATEMENT_IF ? NQV_RULE_MEAS : NQV_RULE_NDET;
    return proof_compose(ctx, in_turn ? NQV_RULE_SEQ : rule, mode, program, premises);
}

static const nqv_proof *constant(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                                 const nqv_assertion *level)
{
    scope temporaries = scope_open(ctx);
    bool whole = !program_has(program, MAY_LOSE_WEIGHT) || program->count == 0 ||
                 (program->kind == NQV_STATEMENT_REPEAT && program->rounds == 0);
    const nqv_proof *proof = whole ? proof_by_wp(ctx, mode, NULL, program, level)
                                   : from_parts(ctx, mode, program, level);
    return scope_keep(ctx, temporaries, proof_adapt(ctx, level, proof, level));
}

static const nqv_proof *derive_trivially(nqv_context *ctx, const claim *triple, double least)
{
    const nqv_assertion *level = assertion_scalar(ctx, fmin(least, 1));
    return level ? proof_adapt(ctx, level, constant(ctx, triple->mode, triple->program, level),
                               triple->post)
                 : NULL;
}

/* A program with few schedulers and no loop costs less than the eigenvalues of a large post. */
static bool applies(const claim *triple)
{
    return has_no_hints(triple) && inquiry_searches(triple) && assertion_is_flat(triple->pre) &&
           assertion_is_flat(triple->post) &&
           (triple->mode == NQV_PARTIAL || !program_has(triple->program, MAY_LOSE_WEIGHT));
}

static double cost(const claim *triple, extent size)
{
    (void)size;
    (void)triple;
    return 0;
}

static void attempt(nqv_context *ctx, inquiry *search)
{
    const claim *triple = &search->triple;
    ration begun = inquiry_begin(ctx, search);
    double least = fmax(assertion_least(ctx, triple->post, NULL), 0);
    const nqv_order *order =
        least > 0 ? order_search(ctx, triple->pre, assertion_scalar(ctx, least), (aim){0, 0})
                  : NULL;
    if (order && order->excess <= ctx->tolerance / 2)
        inquiry_conclude(ctx, search, derive_trivially(ctx, triple, least));
    search->why = "the claim asks for more than the postcondition is worth on every state";
    inquiry_abandon(ctx, search, begun);
}

static void narrow(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    ration begun = inquiry_begin(ctx, search);
    double least = assertion_least(ctx, search->triple.post, NULL);
    if (least > ctx->tolerance)
        guarantee_derive(ctx, search, derive_trivially(ctx, &search->triple, least), bounds);
    inquiry_abandon(ctx, search, begun);
}

const method by_bounds = {"bounds", applies, cost, attempt, narrow, false};
