/* The public function: the start of a story, its end, and its budget. */
#include "story/story.h"

#include "base/call.h"
#include "program/scheduler.h"
#include "proof/proof.h"
#include "semantics/run.h"

#include <nqv/outline.h>

#include <math.h>

/* Each uncertain outcome costs two runs of the rest of the program. All of them together may take
 * this much work, about a second. */
#define STORY_WORK 1e9

/* A counterexample that was run over strands is followed line by line up to this many variables. */
#define MOST_FOLLOWED_VARIABLES 16

/* With less than this share of all failing weight, a run is not the only one that fails. */
#define WHOLE_SHARE 0.999

static const predicate *worst_member(nqv_context *ctx, const nqv_proof *proof,
                                     const nqv_program *resolved)
{
    const nqv_assertion *post = proof->post;
    const predicate *worst = post->members[0].p;
    if (post->count == 1)
        return worst;
    execution run = {0};
    const nqv_state *output =
        run_program(ctx, &run, resolved, proof->state, assertion_qubits(ctx, post));
    double least = INFINITY;
    for (size_t i = 0; output && i < post->count; i++) {
        double expectation = state_expectation(ctx, output, post->members[i].p);
        worst = expectation < least ? post->members[i].p : worst;
        least = fmin(least, expectation);
    }
    return worst;
}

static void tell_end(teller *tale, const nqv_proof *proof)
{
    nqv_context *ctx = tale->ctx;
    double failing = tale->never_ends ? 1 : teller_failing(tale, tale->state, NULL);
    const char *chance = words_of_chance(ctx, failing > 1 - STORY_NOISE ? 0 : 1 - failing);
    if (!chance)
        return;
    if (!tale->never_ends)
        page_add(ctx, tale->page, NULL, LINE_TELLING,
                 string_print(ctx, "at the end, the postcondition holds with %s", chance));
    double whole = state_trace(proof->state) - proof->post_expectation;
    chance = words_of_chance(ctx, tale->probability);
    if (chance && tale->probability < 1 - STORY_NOISE)
        page_add(ctx, tale->page, NULL, LINE_TELLING,
                 string_print(ctx, "this run has %s%s", chance,
                              tale->probability * failing < WHOLE_SHARE * whole
                                  ? ", and others fail too"
                                  : ""));
}

static void tell_run(teller *tale, const nqv_proof *proof, const nqv_program *resolved)
{
    nqv_context *ctx = tale->ctx;
    scope temporaries = scope_open(ctx);
    tale->goal = worst_member(ctx, proof, resolved);
    teller_move(tale, state_scale(ctx, proof->state, 1 / sqrt(state_trace(proof->state))),
                agenda_push(ctx, NULL, resolved, tale->goal->on));
    while (context_spend(ctx, 1) && tale->todo && !tale->never_ends) {
        teller_step(tale);
        scope_close(ctx, temporaries);
    }
    if (!failed(ctx))
        tell_end(tale, proof);
    scope_close(ctx, temporaries);
}

static bool is_wide(nqv_context *ctx, const nqv_proof *proof)
{
    if (proof->state->ket || !assertion_is_flat(proof->post))
        return true;
    const qubit_list *all = qubits_union(ctx, proof->program->on, proof->state->on);
    return all && all->count > MOST_FOLLOWED_VARIABLES;
}

static const char *story_of(nqv_context *ctx, const nqv_proof *proof)
{
    const nqv_program *resolved = scheduler_resolve(ctx, proof->scheduler, proof->program);
    list *page = list_new(ctx);
    teller *tale = object_new(ctx, sizeof *tale);
    if (!resolved || !tale)
        return NULL;
    *tale = (teller){.ctx = ctx, .mode = proof->mode, .page = page, .probability = 1};
    budget allowed = context_budget_begin(ctx, STORY_WORK);
    if (proof->plan.medium && is_wide(ctx, proof))
        story_of_ending(ctx, proof, resolved, page);
    else
        tell_run(tale, proof, resolved);
    context_budget_end(ctx, allowed);
    if (failed(ctx) && context_recover(ctx)) {
        const char *choices = scheduler_describe_resolved(ctx, resolved);
        if (choices)
            page_add(ctx, page, NULL, LINE_TELLING,
                     string_print(ctx, "the rest is too costly to follow%s%s",
                                  *choices ? "; all the choices are: " : "", choices));
    }
    text *out = text_new(ctx);
    if (!out)
        return NULL;
    text_append(out, "a run that fails:\n");
    page_write(page, out);
    return failed(ctx) ? NULL : string_copy(ctx, out->chars, out->length - 1);
}

const char *nqv_proof_story(nqv_context *ctx, const nqv_proof *proof)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, proof))
        return call_text(ctx, frame, NULL);
    if (proof->verdict != NQV_REFUTED)
        return call_text(ctx, frame, "");
    if (proof->account)
        return call_text(ctx, frame, proof->account);
    if (!proof->story)
        ((nqv_proof *)object_cache(proof))->story = object_hold(proof, story_of(ctx, proof));
    return call_text(ctx, frame, proof->story);
}
