/* Derivations from the postcondition back, following the hints. */
#include "linalg/rounding.h"
#include "program/live.h"
#include "verify/derive.h"

/* A loop that is too large to solve is first unrolled from below, which costs the least. */
#define MODEST_DEPTH 6

static const nqv_proof *derive_plain(nqv_context *ctx, const strategy *plan,
                                     const nqv_program *program, const nqv_assertion *post)
{
    wp_run run = {
        .mode = plan->mode, .side = BOUND_LOWER, .width = plan->width, .traced = plan->traced};
    run.grain = plan->grain;
    ration first = ration_begin(ctx, ration_of_work(program, post), 2 * ration_of_memory(program));
    const nqv_proof *focused = derive_focused(ctx, &run, program, post);
    ration_end(ctx, first);
    if (focused && focused->verdict == NQV_HOLDS)
        return focused;
    return context_recover(ctx) ? proof_by_wp(ctx, plan->mode, &run, program, post) : NULL;
}

/* (Imp) from an assertion that a hint gives. */
static const nqv_proof *from_hint(nqv_context *ctx, const strategy *plan, const nqv_program *hint,
                                  const nqv_assertion *pre, const nqv_proof *premise,
                                  const nqv_assertion *post)
{
    return proof_imp(ctx,
                     (nqv_proof){.mode = plan->mode,
                                 .pre = pre,
                                 .program = hint,
                                 .post = post,
                                 .role = NQV_OBLIGATION_CUT,
                                 .place = hint},
                     premise);
}

static const list *reversed(nqv_context *ctx, const list *items)
{
    list *result = items && !failed(ctx) ? list_new(ctx) : NULL;
    for (size_t i = result ? items->count : 0; i-- > 0;)
        list_push(ctx, result, items->items[i]);
    return failed(ctx) ? NULL : result;
}

/* Takes the steps between two hints as one piece, whose precondition a cut point may give. If the
 * sequence has no hints, it takes those between two loops. */
static const nqv_proof *derive_sequence(nqv_context *ctx, strategy *plan,
                                        const nqv_assertion *known, const nqv_program *program,
                                        const nqv_assertion *post)
{
    bool hinted = program_has(program, HAS_HINT);
    const list *steps = program_steps(ctx, program);
    list *premises = list_new(ctx);
    for (size_t end = steps ? steps->count : 0, start = 0; post && end > 0; end = start) {
        start = program_run_start(steps, end, hinted ? HAS_HINT : HAS_LOOP);
        start -= start == end;
        const nqv_program *before = start > 0 ? steps->items[start - 1] : NULL;
        const nqv_assertion *given = before && before->kind == NQV_STATEMENT_CUT
                                         ? assertion_flat(ctx, before->assertion)
                                         : NULL;
        scope temporaries = scope_open(ctx);
        const nqv_proof *piece = derive(ctx, plan, hinted && start == 0 ? known : given,
                                        program_sequence_of(ctx, steps, start, end), post);
        post = scope_truth(ctx, temporaries, list_push(ctx, premises, piece) && piece) ? piece->pre
                                                                                       : NULL;
    }
    return post ? proof_compose(ctx, NQV_RULE_SEQ, plan->mode, program, reversed(ctx, premises))
                : NULL;
}

static const list *derive_parts(nqv_context *ctx, strategy *plan, const nqv_assertion *known,
                                const nqv_program *program, const nqv_assertion *post)
{
    list *premises = list_new(ctx);
    for (size_t i = 0; i < program->count; i++)
        list_push(ctx, premises, derive(ctx, plan, known, program->parts[i], post));
    return failed(ctx) ? NULL : premises;
}

static const nqv_proof *with_invariant(nqv_context *ctx, strategy *plan, const nqv_program *loop,
                                       const nqv_assertion *inside, const nqv_assertion *post)
{
    const nqv_assertion *invariant = wp_guard(ctx, NULL, loop, inside, assertion_bare(ctx, post));
    double grain = plan->grain;
    plan->grain = 0;
    const nqv_proof *body = derive(ctx, plan, inside, loop->parts[0], invariant);
    plan->grain = grain;
    nqv_proof step = {.mode = plan->mode,
                      .pre = inside,
                      .post = invariant,
                      .role = NQV_OBLIGATION_INVARIANT,
                      .place = loop};
    return proof_loop(ctx,
                      (loop_step){plan->mode, loop, proof_imp(ctx, step, body), post, plan->depth});
}

static const nqv_proof *with_suggestion(nqv_context *ctx, strategy *plan, bool optimistic,
                                        const nqv_program *loop, const nqv_assertion *post)
{
    const nqv_proof *proof =
        with_invariant(ctx, plan, loop, suggest_invariant(ctx, plan, optimistic, loop, post), post);
    if (!proof || !proof->defect || !program_has(loop->parts[0], HAS_HINT))
        return proof;
    /* The hints in the body give less than wp does, so what they give must serve. */
    const nqv_proof *body = proof_premise(proof_premise(proof, 0), 0);
    return with_invariant(ctx, plan, loop, assertion_bare(ctx, body->pre), post);
}

static const nqv_proof *derive_loop(nqv_context *ctx, strategy *plan, const nqv_program *loop,
                                    const nqv_assertion *post)
{
    bool chooses = program_has(loop, HAS_CHOICE);
    plan->approximate |= chooses && program_has(loop->parts[0], HAS_LOOP);
    if (loop->assertion)
        return with_invariant(ctx, plan, loop, loop->assertion, post);
    bool optimistic = plan->mode == NQV_TOTAL && (chooses || plan->depth > MODEST_DEPTH);
    const nqv_proof *proof = with_suggestion(ctx, plan, optimistic, loop, post);
    if (!proof || !proof->defect || !optimistic || !plan->approximate)
        return proof;
    return with_suggestion(ctx, plan, false, loop, post);
}

/* (Meas), and (While) without a given invariant, lose nothing only for one member at a time. */
static const nqv_proof *derive_by_member(nqv_context *ctx, strategy *plan,
                                         const nqv_program *program, const nqv_assertion *post)
{
    if (post->count == 1 && program->kind == NQV_STATEMENT_IF)
        return proof_compose(ctx, NQV_RULE_MEAS, plan->mode, program,
                             derive_parts(ctx, plan, NULL, program, post));
    if (post->count == 1 || program->assertion)
        return derive_loop(ctx, plan, program, post);
    list *premises = list_new(ctx);
    for (size_t i = 0; i < post->count; i++)
        list_push(ctx, premises,
                  derive(ctx, plan, NULL, program, assertion_of(ctx, post->members[i].p)));
    const nqv_proof *all = proof_compose(ctx, NQV_RULE_UNION, plan->mode, program, premises);
    tally unused = tally_begin(ctx);
    const nqv_assertion *pruned = all ? wp_merge(ctx, assertion_empty(ctx), all->pre, 0) : NULL;
    (void)tally_take(ctx, unused);
    if (pruned && pruned->count > plan->width)
        return give_up(ctx, "the precondition has more than %zu members", plan->width);
    return pruned ? proof_adapt(ctx, pruned->count < all->pre->count ? pruned : all->pre, all,
                                all->post)
                  : NULL;
}

/* Round by round from the last, until one starts where it ends and so serves all that are left. */
static const nqv_proof *derive_repeat(nqv_context *ctx, strategy *plan, const nqv_program *repeat,
                                      const nqv_assertion *post)
{
    if (repeat->rounds == 0)
        return proof_axiom(ctx, plan->mode, repeat, post);
    list *premises = list_new(ctx);
    for (uint64_t left = repeat->rounds; post && left > 0;) {
        const nqv_proof *round = derive(ctx, plan, NULL, repeat->parts[0], post);
        uint64_t served =
            round && (round->defect || wp_stationary(ctx, round->pre, post, round->rounding)) ? left
                                                                                              : 1;
        post = list_push(ctx, premises, proof_repeat(ctx, plan->mode, served, round)) && round
                   ? round->pre
                   : NULL;
        left -= served;
    }
    return post ? proof_compose(ctx, NQV_RULE_SEQ, plan->mode, repeat, reversed(ctx, premises))
                : NULL;
}

/* Each arm ends in a cut point, which is its own postcondition. */
static const nqv_proof *derive_union(nqv_context *ctx, strategy *plan, const nqv_program *hint,
                                     const nqv_assertion *post)
{
    list *premises = list_new(ctx);
    for (size_t i = 0; i < hint->count; i++) {
        const list *steps = program_steps(ctx, hint->parts[i]);
        if (!steps)
            return NULL;
        const nqv_program *last = steps->items[steps->count - 1];
        list_push(ctx, premises,
                  derive(ctx, plan, NULL, program_sequence_of(ctx, steps, 0, steps->count - 1),
                         assertion_flat(ctx, last->assertion)));
    }
    const nqv_proof *all = proof_compose(ctx, NQV_RULE_UNION, plan->mode, hint, premises);
    return all ? from_hint(ctx, plan, hint, all->pre, all, post) : NULL;
}

static const nqv_proof *derive_statement(nqv_context *ctx, strategy *plan,
                                         const nqv_assertion *known, const nqv_program *program,
                                         const nqv_assertion *post)
{
    if (!program_has(program, HAS_HINT | HAS_LOOP))
        return derive_plain(ctx, plan, program, post);
    switch (program->kind) {
    case NQV_STATEMENT_CUT:
        return from_hint(ctx, plan, program, assertion_flat(ctx, program->assertion),
                         proof_axiom(ctx, plan->mode, program, post), post);
    case NQV_STATEMENT_LEMMA:
        return from_hint(ctx, plan, program, program->lemma->pre, program->lemma, post);
    case NQV_STATEMENT_UNION:
        return derive_union(ctx, plan, program, post);
    case NQV_STATEMENT_CHOICE:
        return proof_choice(ctx, plan->mode, program,
                            derive_parts(ctx, plan, known, program, post));
    case NQV_STATEMENT_REPEAT:
        return derive_repeat(ctx, plan, program, post);
    case NQV_STATEMENT_SEQUENCE:
        return derive_sequence(ctx, plan, known, program, post);
    default:
        return derive_by_member(ctx, plan, program, post);
    }
}

const nqv_proof *derive(nqv_context *ctx, strategy *plan, const nqv_assertion *known,
                        const nqv_program *program, const nqv_assertion *post)
{
    if (!program || !post || failed(ctx))
        return NULL;
    scope temporaries = scope_open(ctx);
    const nqv_proof *proof = NULL;
    if (known && !program_has(program, HAS_HINT) && forward_pays(program, post)) {
        ration first =
            ration_begin(ctx, ration_of_work(program, post) / 2, ration_of_memory(program));
        const nqv_state *range = sharp_range(ctx, known);
        proof = scope_keep(ctx, temporaries,
                           range ? derive_forward(ctx, plan, range, program, post) : NULL);
        ration_end(ctx, first);
    }
    if (!proof && context_recover(ctx))
        proof = derive_statement(ctx, plan, known, program, post);
    return scope_keep(ctx, temporaries, proof);
}
