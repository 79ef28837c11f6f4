/* When a sharp triple fails, one run shows it: one input vector, one branch at each choice and one
 * outcome at each measurement. Runs whose vectors are linearly independent span all that can be
 * reached, so only those are kept. */
#include "linalg/rounding.h"
#include "program/live.h"
#include "program/scheduler.h"
#include "reach/reach.h"

#include <string.h>

/* A run this much fainter than the strongest is not kept. Its violation would be too small. */
#define FAINT 1e-7

/* A narrow search keeps this many routes for each input where runs meet, and this share of them
 * between the rounds of a repeat. */
#define NARROW_WIDTH 32
#define SHARE_BETWEEN_ROUNDS 16

/* The rounds of a repeat that are followed. */
#define MOST_ROUNDS 10000

typedef struct route {
    const nqv_state *vector;
    size_t input; /* the column that it started from */
    const nqv_scheduler *choices;
} route;

typedef struct hunt {
    list *aborted; /* NULL if aborting is no escape */
    size_t width;  /* the routes that are kept where runs meet */
} hunt;

/* Adds each column as a route like `like`. */
static void add_columns(nqv_context *ctx, list *routes, const nqv_state *state, route like)
{
    scope temporaries = scope_open(ctx);
    state = state_cut(ctx, state);
    for (size_t k = 0; state && k < state->count; k++) {
        route *added = object_new(ctx, sizeof *added);
        const amplitude *column =
            state->count == 1 ? state->columns
                              : amplitudes_copy(ctx, state->columns + (k << state->on->count),
                                                dimension_of(state->on->count));
        if (added)
            *added = (route){object_hold(added, state_new(ctx, state->on, column, 1)), like.input,
                             object_hold(added, like.choices)};
        list_push(ctx, routes, added);
    }
    scope_close(ctx, temporaries);
}

/* Adds the routes, with more choices behind their own. */
static list *add_routes(nqv_context *ctx, list *routes, const list *added,
                        const nqv_scheduler *choices)
{
    for (size_t i = 0; added && i < added->count && !failed(ctx); i++) {
        route next = *(const route *)added->items[i];
        next.choices = scheduler_join(ctx, next.choices, choices);
        add_columns(ctx, routes, next.vector, next);
    }
    return added && !failed(ctx) ? routes : NULL;
}

/* Every route lives on just the live qubits, so their vectors can be compared. */
static const list *independent(nqv_context *ctx, const list *routes, size_t most)
{
    if (!routes || failed(ctx) || routes->count <= 1)
        return failed(ctx) ? NULL : routes;
    scope temporaries = scope_open(ctx);
    const qubit_list *on = qubits_none(ctx);
    for (size_t i = 0; i < routes->count; i++)
        on = qubits_union(ctx, on, ((const route *)routes->items[i])->vector->on);
    amplitude *columns = on ? vectors_new(ctx, on->count, routes->count) : NULL;
    size_t *picked = array_new(ctx, routes->count, sizeof *picked);
    double strongest = 0;
    for (size_t i = 0; columns && i < routes->count; i++) {
        const nqv_state *vector =
            state_extend(ctx, ((const route *)routes->items[i])->vector, on, ABSENT_ZERO);
        if (vector)
            memcpy(columns + (i << on->count), vector->columns,
                   dimension_of(on->count) * sizeof *columns);
        strongest = fmax(strongest, sqrt(state_trace(vector)));
    }
    size_t count = columns && picked && !failed(ctx)
                       ? matrix_pick_columns(ctx, columns, dimension_of(on->count), routes->count,
                                             FAINT * strongest, picked)
                       : 0;
    list *kept = list_new(ctx);
    for (size_t i = 0; i < count && i < most; i++) {
        const route *next = routes->items[picked[i]];
        add_columns(ctx, kept,
                    strongest < sqrt(FAINT) ? state_scale(ctx, next->vector, 1 / strongest)
                                            : next->vector,
                    *next);
    }
    return scope_keep(ctx, temporaries, kept);
}

static const list *follow(nqv_context *ctx, const hunt *chase, const nqv_program *program,
                          const list *routes, const qubit_list *live);

static const list *follow_straight(nqv_context *ctx, const hunt *chase, const nqv_program *piece,
                                   const list *routes, const qubit_list *live)
{
    list *next = list_new(ctx);
    for (size_t i = 0; i < routes->count; i++) {
        const route *from = routes->items[i];
        const nqv_state *columns = reach_straight(ctx, piece, from->vector, live);
        if (columns && columns->count == 0 && chase->aborted && program_has(piece, HAS_ABORT))
            list_push(ctx, chase->aborted, from);
        add_columns(ctx, next, columns, *from);
    }
    const list *kept =
        next && next->count > routes->count ? independent(ctx, next, chase->width) : next;
    return add_routes(ctx, list_new(ctx), kept, scheduler_first_branches(ctx, piece));
}

/* The routes that take one outcome of a guard, with some choices put behind their own. */
static const list *taking(nqv_context *ctx, const nqv_program *guarded, outcome which,
                          const list *routes, const nqv_scheduler *choices, const qubit_list *live)
{
    list *next = routes ? list_new(ctx) : NULL;
    for (size_t i = 0; next && i < routes->count; i++) {
        route from = *(const route *)routes->items[i];
        from.choices = scheduler_join(ctx, from.choices, choices);
        const nqv_state *columns =
            state_project(ctx, from.vector, program_kraus(guarded, which), ABSENT_ZERO);
        add_columns(ctx, next, state_keep(ctx, columns, live), from);
    }
    return failed(ctx) ? NULL : next;
}

static const list *follow_if(nqv_context *ctx, const hunt *chase, const nqv_program *program,
                             const list *routes, const qubit_list *live)
{
    const nqv_program *first = program->parts[OUTCOME_THEN];
    const nqv_program *second = program->parts[OUTCOME_ELSE];
    const list *then_routes =
        taking(ctx, program, OUTCOME_THEN, routes, NULL, program_live(ctx, first, live));
    const list *else_routes =
        taking(ctx, program, OUTCOME_ELSE, routes, scheduler_first_branches(ctx, first),
               program_live(ctx, second, live));
    list *all = add_routes(ctx, list_new(ctx), follow(ctx, chase, first, then_routes, live),
                           scheduler_first_branches(ctx, second));
    return independent(ctx,
                       add_routes(ctx, all, follow(ctx, chase, second, else_routes, live), NULL),
                       chase->width);
}

static const list *follow_choice(nqv_context *ctx, const hunt *chase, const nqv_program *choice,
                                 const list *routes, const qubit_list *live)
{
    list *all = list_new(ctx);
    for (size_t i = 0; i < choice->count; i++) {
        const list *chosen = add_routes(ctx, list_new(ctx), routes, scheduler_branch(ctx, i));
        all = add_routes(ctx, all, follow(ctx, chase, choice->parts[i], chosen, live), NULL);
    }
    return independent(ctx, all, chase->width);
}

static const nqv_scheduler *mark_for(nqv_context *ctx, const nqv_program *loop, scheduler_mark mark)
{
    return program_has(loop, HAS_CHOICE) ? scheduler_token(ctx, mark) : NULL;
}

/* Goes on until a round adds nothing to the span of all routes at the head. */
static const list *follow_loop(nqv_context *ctx, const hunt *chase, const nqv_program *loop,
                               const list *routes, const qubit_list *live)
{
    const qubit_list *around = program_live(ctx, loop, live);
    const qubit_list *entering = program_live(ctx, loop->parts[0], around);
    scope temporaries = scope_open(ctx);
    const list *head = independent(
        ctx, add_routes(ctx, list_new(ctx), routes, mark_for(ctx, loop, MARK_OPEN)), chase->width);
    for (size_t known = 0; head && head->count > known;) {
        known = head->count;
        const list *again = follow(ctx, chase, loop->parts[0],
                                   taking(ctx, loop, OUTCOME_THEN, head, NULL, entering), around);
        list *all = add_routes(ctx, list_new(ctx), head, NULL);
        head =
            scope_keep(ctx, temporaries,
                       independent(ctx, add_routes(ctx, all, again, mark_for(ctx, loop, MARK_NEXT)),
                                   chase->width));
    }
    return independent(ctx,
                       taking(ctx, loop, OUTCOME_ELSE, head, mark_for(ctx, loop, MARK_CLOSE), live),
                       chase->width);
}

static const list *follow_repeat(nqv_context *ctx, const hunt *chase, const nqv_program *repeat,
                                 const list *routes, const qubit_list *live)
{
    live = program_live(ctx, repeat, live);
    scope temporaries = scope_open(ctx);
    routes = add_routes(ctx, list_new(ctx), routes, mark_for(ctx, repeat, MARK_OPEN));
    for (uint64_t round = 0; routes && round < repeat->rounds && round < MOST_ROUNDS; round++) {
        if (routes->count > chase->width / SHARE_BETWEEN_ROUNDS)
            routes = independent(ctx, routes, chase->width / SHARE_BETWEEN_ROUNDS);
        routes = follow(ctx, chase, repeat->parts[0], routes, live);
        routes =
            scope_keep(ctx, temporaries,
                       add_routes(ctx, list_new(ctx), routes, mark_for(ctx, repeat, MARK_NEXT)));
    }
    return add_routes(ctx, list_new(ctx), routes, mark_for(ctx, repeat, MARK_CLOSE));
}

static const list *follow_sequence(nqv_context *ctx, const hunt *chase, const nqv_program *program,
                                   const list *routes, const qubit_list *live)
{
    const list *steps = program_steps(ctx, program);
    const list *liveness = program_liveness(ctx, steps, live);
    scope temporaries = scope_open(ctx);
    for (size_t from = 0, to = 0; liveness && routes && from < steps->count; from = to) {
        context_stage(ctx, "looking for a counterexample", (double)from / (double)steps->count);
        to = program_run_end(steps, from, NOT_STRAIGHT);
        to += to == from;
        routes = follow(ctx, chase, program_sequence_of(ctx, steps, from, to), routes,
                        live_after(liveness, to - 1));
        routes = scope_keep(ctx, temporaries, routes);
    }
    return liveness ? routes : NULL;
}

static const list *follow(nqv_context *ctx, const hunt *chase, const nqv_program *program,
                          const list *routes, const qubit_list *live)
{
    if (!program || !routes || !live || routes->count == 0)
        return program && live ? routes : NULL;
    scope temporaries = scope_open(ctx);
    if (!program_has(program, NOT_STRAIGHT) || program_is_dead(program, live))
        return scope_keep(ctx, temporaries, follow_straight(ctx, chase, program, routes, live));
    switch (program->kind) {
    case NQV_STATEMENT_CHOICE:
        return scope_keep(ctx, temporaries, follow_choice(ctx, chase, program, routes, live));
    case NQV_STATEMENT_IF:
        return scope_keep(ctx, temporaries, follow_if(ctx, chase, program, routes, live));
    case NQV_STATEMENT_WHILE:
        return scope_keep(ctx, temporaries, follow_loop(ctx, chase, program, routes, live));
    case NQV_STATEMENT_REPEAT:
        return scope_keep(ctx, temporaries, follow_repeat(ctx, chase, program, routes, live));
    case NQV_STATEMENT_SEQUENCE:
        return scope_keep(ctx, temporaries, follow_sequence(ctx, chase, program, routes, live));
    default:
        return follow(ctx, chase, program->parts[0], routes, live);
    }
}

/* The route that loses the most weight; an aborted one loses all it has. */
static const route *worst_of(nqv_context *ctx, const list *ended, const list *aborted,
                             const nqv_assertion *post)
{
    const route *worst = NULL;
    double greatest = 0;
    for (size_t i = 0; i < ended->count + (aborted ? aborted->count : 0); i++) {
        const route *next = i < ended->count ? ended->items[i] : aborted->items[i - ended->count];
        double loss = state_trace(next->vector) -
                      (i < ended->count ? state_satisfaction(ctx, next->vector, post) : 0);
        worst = loss > greatest ? next : worst;
        greatest = fmax(greatest, loss);
    }
    return worst;
}

escape reach_escape(nqv_context *ctx, nqv_mode mode, bool narrow, const nqv_state *space,
                    const nqv_program *program, const nqv_assertion *post)
{
    const qubit_list *observed = assertion_qubits(ctx, post);
    const qubit_list *live = program_live(ctx, program, observed);
    space = state_extend(ctx, space, live, ABSENT_ANY);
    hunt chase = {mode == NQV_TOTAL ? list_new(ctx) : NULL,
                  narrow && space ? NARROW_WIDTH * space->count : SIZE_MAX};
    list *inputs = list_new(ctx);
    list *routes = list_new(ctx);
    add_columns(ctx, inputs, space, (route){0});
    tally unused = tally_begin(ctx);
    for (size_t i = 0; inputs && i < inputs->count && !failed(ctx); i++)
        add_columns(ctx, routes, state_keep(ctx, ((const route *)inputs->items[i])->vector, live),
                    (route){NULL, i, NULL});
    const list *ended = follow(ctx, &chase, program, independent(ctx, routes, SIZE_MAX), observed);
    const route *worst = ended ? worst_of(ctx, ended, chase.aborted, post) : NULL;
    (void)tally_take(ctx, unused);
    if (!worst || !inputs || failed(ctx))
        return (escape){NULL, NULL};
    return (escape){((const route *)inputs->items[worst->input])->vector,
                    scheduler_finish(ctx, worst->choices)};
}
