/* Sharp triples. With a projector as its precondition a triple holds just when every run from the
 * projector's range ends where the post is certain. The reachable subspaces are then the assertions
 * of an ordinary outline. */
#include "program/live.h"
#include "reach/reach.h"
#include "verify/derive.h"

/* Up to this many members wp is cheap; so is an `if` on this many qubits. */
#define FEW_MEMBERS 16
#define FEW_QUBITS 8

bool forward_pays(const nqv_program *program, const nqv_assertion *post)
{
    return program_has(program, HAS_LOOP) ||
           program->schedulers * (double)post->count > FEW_MEMBERS ||
           (program_has(program, HAS_IF) && program->on->count > FEW_QUBITS);
}

const nqv_state *sharp_range(nqv_context *ctx, const nqv_assertion *pre)
{
    for (size_t i = 0; i < pre->count; i++)
        if (predicate_is_projector(ctx, pre->members[i].p))
            return state_above(ctx, pre->members[i].p, 0.5);
    return NULL;
}

static const nqv_assertion *projector_on(nqv_context *ctx, const nqv_state *space)
{
    return assertion_of(ctx, state_predicate(ctx, space));
}

/* A derivation from `pre`, the projector before the node, to the projector after it. */
static const nqv_proof *along(nqv_context *ctx, const strategy *plan, const reached *node,
                              const nqv_assertion *pre);

static const nqv_proof *along_sequence(nqv_context *ctx, const strategy *plan, const reached *node,
                                       const nqv_assertion *pre)
{
    list *premises = list_new(ctx);
    for (size_t i = 0; pre && i < node->parts->count; i++) {
        context_stage(ctx, "checking the subspaces", (double)i / (double)node->parts->count);
        const nqv_proof *step = along(ctx, plan, node->parts->items[i], pre);
        list_push(ctx, premises, step);
        pre = step ? step->post : NULL;
    }
    return proof_compose(ctx, NQV_RULE_SEQ, plan->mode, node->program, premises);
}

static const nqv_proof *along_branches(nqv_context *ctx, const strategy *plan, const reached *node,
                                       const nqv_assertion *pre)
{
    bool choice = node->program->kind == NQV_STATEMENT_CHOICE;
    const nqv_assertion *post = projector_on(ctx, node->after);
    list *premises = list_new(ctx);
    for (size_t i = 0; i < node->parts->count; i++) {
        const reached *part = node->parts->items[i];
        const nqv_assertion *start = choice ? pre : projector_on(ctx, part->before);
        /* A piece that wp checks by itself needs no assertion between it and the join. */
        const nqv_proof *branch = part->parts
                                      ? along(ctx, plan, part, start)
                                      : proof_by_wp(ctx, plan->mode, NULL, part->program, post);
        list_push(ctx, premises, proof_adapt(ctx, start, branch, post));
    }
    return proof_compose(ctx, choice ? NQV_RULE_NDET : NQV_RULE_MEAS, plan->mode, node->program,
                         premises);
}

static const nqv_proof *along_loop(nqv_context *ctx, const strategy *plan, const reached *node)
{
    const reached *body = node->parts->items[0];
    const nqv_assertion *inside = projector_on(ctx, body->before);
    const nqv_assertion *post = projector_on(ctx, node->after);
    const nqv_assertion *invariant = wp_guard(ctx, NULL, node->program, inside, post);
    const nqv_proof *premise = body->parts
                                   ? along(ctx, plan, body, inside)
                                   : proof_by_wp(ctx, plan->mode, NULL, body->program, invariant);
    return proof_loop(ctx,
                      (loop_step){plan->mode, node->program,
                                  proof_adapt(ctx, inside, premise, invariant), post, plan->depth});
}

/* Adds one (Seq) for each of the rounds [from, to), and returns the assertion after them. */
static const nqv_assertion *add_rounds(nqv_context *ctx, const strategy *plan, const reached *node,
                                       size_t from, size_t to, const nqv_assertion *pre,
                                       list *premises)
{
    for (size_t i = from; pre && i < to; i++) {
        const nqv_proof *round =
            proof_repeat(ctx, plan->mode, 1, along(ctx, plan, node->parts->items[i], pre));
        pre = list_push(ctx, premises, round) && round ? round->post : NULL;
    }
    return pre;
}

/* The rounds of the prefix, the cycle as often as it fits, and then the start of the cycle. */
static const nqv_proof *along_repeat(nqv_context *ctx, const strategy *plan, const reached *node,
                                     const nqv_assertion *pre)
{
    const nqv_program *repeat = node->program;
    if (repeat->rounds == 0)
        return proof_axiom(ctx, plan->mode, repeat, pre);
    list *premises = list_new(ctx);
    list *cycle = list_new(ctx);
    size_t period = node->parts->count - node->prefix;
    const nqv_assertion *head = add_rounds(ctx, plan, node, 0, node->prefix, pre, premises);
    if (period > 0 && add_rounds(ctx, plan, node, node->prefix, node->parts->count, head, cycle)) {
        const nqv_proof *once =
            period == 1 ? proof_premise(cycle->items[0], 0)
                        : proof_compose(ctx, NQV_RULE_SEQ, plan->mode,
                                        program_repeat(ctx, period, repeat->parts[0]), cycle);
        uint64_t left = repeat->rounds - node->prefix;
        list_push(ctx, premises,
                  proof_repeat(ctx, plan->mode, left / period, proof_adapt(ctx, head, once, head)));
        for (size_t i = 0; i < left % period; i++)
            list_push(ctx, premises, cycle->items[i]);
    }
    return proof_compose(ctx, NQV_RULE_SEQ, plan->mode, repeat, premises);
}

static const nqv_proof *along(nqv_context *ctx, const strategy *plan, const reached *node,
                              const nqv_assertion *pre)
{
    if (!pre || failed(ctx))
        return NULL;
    scope temporaries = scope_open(ctx);
    const nqv_proof *proof = NULL;
    if (!node->parts)
        proof = proof_by_wp(ctx, plan->mode, NULL, node->program,
                            node->after == node->before ? pre : projector_on(ctx, node->after));
    else if (node->program->kind == NQV_STATEMENT_WHILE)
        proof = along_loop(ctx, plan, node);
    else if (node->program->kind == NQV_STATEMENT_REPEAT)
        proof = along_repeat(ctx, plan, node, pre);
    else if (node->program->kind == NQV_STATEMENT_SEQUENCE)
        proof = along_sequence(ctx, plan, node, pre);
    else
        proof = along_branches(ctx, plan, node, pre);
    return scope_keep(ctx, temporaries, proof ? proof_adapt(ctx, pre, proof, proof->post) : NULL);
}

/* The subspaces, if the last lies within the post. */
static const reached *reach_into(nqv_context *ctx, const nqv_state *range,
                                 const nqv_program *program, const nqv_assertion *post)
{
    const qubit_list *observed = assertion_qubits(ctx, post);
    const reached *tree = reach(
        ctx, program, reach_restrict(ctx, range, program_live(ctx, program, observed)), observed);
    const nqv_order *inside =
        tree ? order_search(ctx, projector_on(ctx, tree->after), post, (aim){0, ctx->tolerance})
             : NULL;
    return inside && inside->excess <= ctx->tolerance ? tree : NULL;
}

const nqv_proof *derive_forward(nqv_context *ctx, const strategy *plan, const nqv_state *range,
                                const nqv_program *program, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    const reached *tree = reach_into(ctx, range, program, post);
    const nqv_assertion *pre = tree ? projector_on(ctx, tree->before) : NULL;
    const nqv_proof *proof = tree ? proof_adapt(ctx, pre, along(ctx, plan, tree, pre), post) : NULL;
    return scope_keep(ctx, temporaries, proof && proof->verdict == NQV_HOLDS ? proof : NULL);
}
