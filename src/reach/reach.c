#include "reach/reach.h"

#include "program/live.h"

const nqv_state *reach_restrict(nqv_context *ctx, const nqv_state *space, const qubit_list *live)
{
    const nqv_state *kept = state_keep(ctx, space, live);
    return kept == space ? space : state_basis(ctx, kept, ABSENT_ANY);
}

static const nqv_state *span_of(nqv_context *ctx, const nqv_state *a, const nqv_state *b)
{
    if (a && b && (a->count == 0 || b->count == 0 || a == b))
        return a->count ? a : b;
    return state_basis(ctx, state_join(ctx, a, b, ABSENT_ANY), ABSENT_ANY);
}

/* The dimension of a subspace as a share of the whole space. */
static double share_of(const nqv_state *space)
{
    return space ? (double)space->count / (double)dimension_of(space->on->count) : 0;
}

static const nqv_state *straight_step(nqv_context *ctx, const nqv_program *step,
                                      const nqv_state *columns, const qubit_list *live)
{
    if (program_is_dead(step, live))
        return columns;
    if (step->only_measures)
        return state_measure(ctx, columns, step->on);
    if (step->kind == NQV_STATEMENT_ABORT)
        return state_null(ctx);
    if (step->kind == NQV_STATEMENT_INIT) {
        columns = state_keep(ctx, state_forget(ctx, columns, step->on), live);
        return state_extend(ctx, state_compact(ctx, columns), qubits_common(ctx, step->on, live),
                            ABSENT_ZERO);
    }
    if (step->kind != NQV_STATEMENT_REPEAT)
        return reach_straight(ctx, step->parts[0], columns, live);
    live = program_live(ctx, step, live);
    if (step->rounds > 0 && !program_has(step->parts[0], HAS_NON_GATE)) {
        const list *steps = program_steps(ctx, step->parts[0]);
        const list *liveness = program_liveness(ctx, steps, live);
        size_t count = 0;
        const placed *gates =
            liveness ? program_live_gates(ctx, steps, liveness, 0, steps->count, &count) : NULL;
        return gates ? state_apply(ctx, columns, gates, count, step->rounds, ABSENT_ANY) : NULL;
    }
    scope temporaries = scope_open(ctx);
    for (uint64_t round = 0; columns && round < step->rounds; round++) {
        columns = reach_straight(ctx, step->parts[0], columns, live);
        columns = scope_keep(ctx, temporaries, state_basis(ctx, columns, ABSENT_ZERO));
    }
    return columns;
}

const nqv_state *reach_straight(nqv_context *ctx, const nqv_program *piece,
                                const nqv_state *columns, const qubit_list *live)
{
    const list *steps = program_steps(ctx, piece);
    const list *liveness = program_liveness(ctx, steps, live);
    scope temporaries = scope_open(ctx);
    for (size_t from = 0, to = 0; liveness && columns && from < steps->count; from = to) {
        size_t count = 0;
        to = program_run_end(steps, from, HAS_NON_GATE);
        if (to > from) {
            const placed *gates = program_live_gates(ctx, steps, liveness, from, to, &count);
            columns = gates ? state_apply(ctx, columns, gates, count, 1, ABSENT_ANY) : NULL;
        } else {
            columns = straight_step(ctx, steps->items[to++], columns, live_after(liveness, from));
        }
        columns = scope_keep(ctx, temporaries, columns);
    }
    return liveness ? state_keep(ctx, columns, live) : NULL;
}

const nqv_state *reach_outcome(nqv_context *ctx, const nqv_program *statement, outcome which,
                               const nqv_state *space, const qubit_list *live)
{
    scope temporaries = scope_open(ctx);
    const nqv_state *columns =
        state_project(ctx, space, program_kraus(statement, which), ABSENT_ANY);
    return scope_keep(ctx, temporaries,
                      state_basis(ctx, state_keep(ctx, columns, live), ABSENT_ANY));
}

static const reached *reach_node(nqv_context *ctx, const nqv_program *program,
                                 const nqv_state *before, const qubit_list *live, bool straight);

/* Each of the following adds the parts to the node, and returns the subspace after it. */

static const nqv_state *add_part(nqv_context *ctx, list *parts, const reached *part)
{
    return part && list_push(ctx, parts, part) ? part->after : NULL;
}

static const nqv_state *reach_sequence(nqv_context *ctx, const reached *node, list *parts,
                                       const qubit_list *live)
{
    const list *steps = program_steps(ctx, node->program);
    const list *liveness = program_liveness(ctx, steps, live);
    const nqv_state *space = liveness ? node->before : NULL;
    for (size_t from = 0, to = 0; space && from < steps->count; from = to) {
        context_stage(ctx, "pushing a subspace forward", (double)from / (double)steps->count);
        for (to = from; to < steps->count; to++)
            if (program_has(steps->items[to], NOT_STRAIGHT) &&
                !program_is_dead(steps->items[to], live_after(liveness, to)))
                break;
        to += to == from;
        const nqv_program *piece = program_sequence_of(ctx, steps, from, to);
        const qubit_list *after = live_after(liveness, to - 1);
        space = add_part(ctx, parts,
                         to - from > 1 ? reach_node(ctx, piece, space, after, true)
                                       : reach(ctx, piece, space, after));
    }
    return space;
}

static const nqv_state *reach_branches(nqv_context *ctx, const reached *node, list *parts,
                                       const qubit_list *live)
{
    const nqv_program *program = node->program;
    const nqv_state *all = state_null(ctx);
    for (size_t i = 0; all && i < program->count; i++) {
        const nqv_state *start = node->before;
        if (program->kind == NQV_STATEMENT_IF)
            start = reach_outcome(ctx, program, (outcome)i, start,
                                  program_live(ctx, program->parts[i], live));
        all = state_join(ctx, all, add_part(ctx, parts, reach(ctx, program->parts[i], start, live)),
                         ABSENT_ANY);
        if (all && all->count > dimension_of(all->on->count))
            all = state_basis(ctx, all, ABSENT_ANY);
    }
    return state_basis(ctx, all, ABSENT_ANY);
}

/* What enters the body grows in each pass, so the passes end. */
static const nqv_state *reach_loop(nqv_context *ctx, reached *node, list *parts,
                                   const qubit_list *live)
{
    const nqv_program *loop = node->program;
    const qubit_list *around = program_live(ctx, loop, live);
    const qubit_list *entering = program_live(ctx, loop->parts[0], around);
    scope temporaries = scope_open(ctx);
    const nqv_state *head = reach_restrict(ctx, node->before, around);
    while (head) {
        const nqv_state *start = reach_outcome(ctx, loop, OUTCOME_THEN, head, entering);
        const reached *body = reach(ctx, loop->parts[0], start, around);
        const nqv_state *larger = body ? span_of(ctx, head, body->after) : NULL;
        bool grew = larger && share_of(larger) > share_of(head);
        if (larger &&
            (!grew ||
             reach_within(ctx, reach_outcome(ctx, loop, OUTCOME_THEN, larger, entering), start))) {
            node->head = object_hold(node, grew ? larger : head);
            add_part(ctx, parts, body);
            break;
        }
        head = scope_keep(ctx, temporaries, larger);
    }
    return reach_outcome(ctx, loop, OUTCOME_ELSE, node->head, live);
}

bool reach_within(nqv_context *ctx, const nqv_state *inner, const nqv_state *outer)
{
    scope temporaries = scope_open(ctx);
    const nqv_state *both = span_of(ctx, outer, inner);
    return scope_truth(ctx, temporaries, both && share_of(both) == share_of(outer));
}

const nqv_state *reach_kept(nqv_context *ctx, const nqv_program *loop, const nqv_state *space,
                            const qubit_list *live)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *around =
        space ? program_live(ctx, loop, qubits_union(ctx, live, space->on)) : NULL;
    const nqv_state *exits = state_null(ctx);
    const nqv_state *head = space;
    for (size_t i = loop->prefix; head && i < loop->count; i++) {
        if (program_has(loop->parts[i], HAS_SCHEDULE))
            return scope_keep(ctx, temporaries, NULL);
        exits = span_of(ctx, exits, reach_outcome(ctx, loop, OUTCOME_ELSE, head, live));
        const reached *body = reach(ctx, loop->parts[i],
                                    reach_outcome(ctx, loop, OUTCOME_THEN, head, around), around);
        head = body ? body->after : NULL;
    }
    bool kept = reach_within(ctx, head, space);
    ctx->assumed |= kept;
    return scope_keep(ctx, temporaries, kept ? exits : NULL);
}

static bool same_space(nqv_context *ctx, const nqv_state *a, const nqv_state *b)
{
    return share_of(a) == share_of(b) && reach_within(ctx, b, a);
}

/* Follows the rounds until a subspace comes again. Comparing with the one before, and with a mark
 * that moves at each power of two, finds any period (Brent). */
static const nqv_state *reach_repeat(nqv_context *ctx, reached *node, list *parts,
                                     const qubit_list *live)
{
    uint64_t rounds = node->program->rounds;
    live = program_live(ctx, node->program, live);
    const nqv_state *space = node->before;
    size_t mark = 0;
    node->prefix = SIZE_MAX;
    while (space && parts->count < rounds && node->prefix == SIZE_MAX) {
        const nqv_state *start = space;
        size_t round = parts->count;
        mark = round & (round - 1) ? mark : round;
        space = add_part(ctx, parts, reach(ctx, node->program->parts[0], start, live));
        if (space && parts->count < rounds && same_space(ctx, space, start))
            node->prefix = round;
        else if (space && parts->count < rounds && mark < round &&
                 same_space(ctx, space, ((const reached *)parts->items[mark])->before))
            node->prefix = mark;
    }
    if (!space || node->prefix == SIZE_MAX) {
        node->prefix = parts->count;
        return space;
    }
    uint64_t extra = (rounds - node->prefix) % (parts->count - node->prefix);
    return ((const reached *)parts->items[node->prefix + extra])->before;
}

static const nqv_state *reach_parts(nqv_context *ctx, reached *node, list *parts,
                                    const qubit_list *live)
{
    switch (node->program->kind) {
    case NQV_STATEMENT_CHOICE:
    case NQV_STATEMENT_IF:
        return reach_branches(ctx, node, parts, live);
    case NQV_STATEMENT_WHILE:
        return reach_loop(ctx, node, parts, live);
    case NQV_STATEMENT_REPEAT:
        return reach_repeat(ctx, node, parts, live);
    default:
        return reach_sequence(ctx, node, parts, live);
    }
}

static const reached *reach_node(nqv_context *ctx, const nqv_program *program,
                                 const nqv_state *before, const qubit_list *live, bool straight)
{
    scope temporaries = scope_open(ctx);
    reached *node = program && before && live ? object_new(ctx, sizeof *node) : NULL;
    list *parts = node && !straight ? object_hold(node, list_new(ctx)) : NULL;
    if (!node || (!straight && !parts))
        return scope_keep(ctx, temporaries, NULL);
    *node = (reached){
        .program = object_hold(node, program), .before = object_hold(node, before), .parts = parts};
    const nqv_state *after =
        straight ? reach_straight(ctx, program, before, live) : reach_parts(ctx, node, parts, live);
    if (straight && after != before)
        after = state_basis(ctx, after, ABSENT_ANY);
    node->after = object_hold(node, after);
    return scope_keep(ctx, temporaries, node->after ? node : NULL);
}

const reached *reach(nqv_context *ctx, const nqv_program *program, const nqv_state *before,
                     const qubit_list *live)
{
    while (program &&
           (program->kind == NQV_STATEMENT_UNION || program->kind == NQV_STATEMENT_LEMMA))
        program = program->parts[0];
    bool straight =
        program && live && (!program_has(program, NOT_STRAIGHT) || program_is_dead(program, live));
    return reach_node(ctx, program, before, live, straight);
}
