/* Cancelling from both ends, and trying inputs on what is left between them. */
#include "certificate/cut.h"
#include "equal/order.h"
#include "equal/search.h"

#include <stdlib.h>

#define MOST_TERMS 16384
#define MOST_FAILURES 3

/* What the passes drop is taken off the lower bound, so each split may drop only this share of the
 * tolerance. */
#define DROPPED_SHARE 0.1

/* The ports that are tried, those behind the fewest gates first; and the work for each. */
#define MOST_VIEWS 12
#define WORK_PER_VIEW 1.5e8

static const cut *cut_between(pair_search *search, const twins *both, certificate *moves)
{
    nqv_context *ctx = search->ctx;
    size_t reference = search_shorter(search);
    ordering *forward = ordering_new(ctx, both, moves, reference, false);
    ordering *backward = ordering_new(ctx, twins_at_end(ctx, both), moves, reference, true);
    if (!forward || !backward)
        return NULL;
    forward->loose = backward->loose = DROPPED_SHARE * ctx->tolerance;
    ordering_most(forward);
    certificate_add(ctx, moves, MOVE_TURN, reference, 0);
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < both->sides[side]->count; i++)
            backward->frozen[side][i] = forward->run->sides[side].taken[i];
    ordering_most(backward);
    return failed(ctx) ? NULL : cut_new(ctx, both, moves);
}

static void try_view(pair_search *search, const cut_view *view, certificate *moves)
{
    nqv_context *ctx = search->ctx;
    size_t wires = view->whole->both->sides[view->whole->reference]->wire_count;
    size_t involved = 0;
    for (size_t i = 0; i < wires; i++)
        involved += view->involved[i];
    size_t shared_moves = moves->count;
    budget allowed = context_budget_begin(ctx, WORK_PER_VIEW);
    size_t failures[2] = {0, 0}; /* in the frame of each side */
    for (size_t i = 0; i < 2 * input_candidates(involved) && search_is_open(search); i++) {
        if (failures[i % 2] == MOST_FAILURES)
            continue;
        scope temporaries = scope_open(ctx);
        moves->count = shared_moves;
        certificate_add(ctx, moves, MOVE_OBSERVE, view->port + 1, i % 2);
        input_propose(ctx, moves, i / 2, wires, view->involved);
        certificate own = {.count = moves->count - shared_moves,
                           .moves = moves->moves + shared_moves};
        const witness *at_cut = certificate_input(ctx, &own, wires);
        search_offer(search, cut_bounds(ctx, search->pair, view, at_cut, i % 2, MOST_TERMS), moves);
        scope_close(ctx, temporaries);
        failures[i % 2] += failed(ctx);
        context_recover(ctx);
    }
    context_budget_end(ctx, allowed);
    if (search_verdict(search) == NQV_UNKNOWN)
        moves->count = shared_moves;
}

typedef struct ranked_port {
    size_t gates;
    size_t port;
} ranked_port;

static int by_gates(const void *first, const void *second)
{
    const ranked_port *a = first;
    const ranked_port *b = second;
    if (a->gates != b->gates)
        return a->gates < b->gates ? -1 : 1;
    return (a->port > b->port) - (a->port < b->port);
}

static void try_ports(pair_search *search, const cut *whole, certificate *moves)
{
    nqv_context *ctx = search->ctx;
    ranked_port *ports = array_new(ctx, pair_port_count(search->pair), sizeof *ports);
    size_t count = 0;
    for (size_t port = 0; port < pair_port_count(search->pair) && !failed(ctx); port++) {
        scope temporaries = scope_open(ctx);
        const cut_view *view = cut_view_new(ctx, whole, port);
        if (view)
            ports[count++] = (ranked_port){view->later_count, port};
        scope_close(ctx, temporaries);
    }
    if (count > 0)
        qsort(ports, count, sizeof *ports, by_gates);
    for (size_t i = 0; i < count && i < MOST_VIEWS && search_is_open(search); i++) {
        const cut_view *view = cut_view_new(ctx, whole, ports[i].port);
        if (view)
            try_view(search, view, moves);
    }
}

void compare_by_cut(pair_search *search, bool patient)
{
    (void)patient;
    if (search->pair->from_zero) {
        give_up(search->ctx, "the input is fixed");
        return;
    }
    /* The witness repeats gates of the reference, so they stay as they were written. */
    recipe made = {{STYLE_FUSED, STYLE_FUSED}, true, 0};
    made.styles[search_shorter(search)] = 0;
    certificate *moves = search_certificate(search, ARGUMENT_CUT, made);
    const cut *whole = cut_between(search, search_twins(search, made), moves);
    context_stage(search->ctx, "trying inputs where the programs part", -1);
    const cut_view *view = cut_view_new(search->ctx, whole, ALL_PORTS);
    if (view)
        try_view(search, view, moves);
    else if (whole)
        try_ports(search, whole, moves);
}
