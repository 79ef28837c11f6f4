/* Running both programs whole: from product inputs in turn, or from one that is entangled. */
#include "certificate/sparse.h"
#include "equal/search.h"

/* The terms of a state in a first search, and in a patient one. */
#define FEW_TERMS 1024
#define MANY_TERMS 131072

/* The inputs and ports of a Choi matrix that takes milliseconds. */
#define FEW_CHOI_QUBITS 10

/* A search ends when this many inputs have been too hard to run. */
#define MOST_FAILURES 4

/* An input is made simpler while it keeps this share of its bound, and within this work. */
#define KEPT_SHARE 0.5
#define SIMPLIFYING_WORK 1e8

typedef struct input_search {
    argument kind;
    recipe made;
    const twins *both; /* for terms */
    size_t most_terms;
} input_search;

static bounds bounds_for(pair_search *search, input_search with, const certificate *moves)
{
    nqv_context *ctx = search->ctx;
    if (!with.both || !moves)
        return certificate_check(ctx, search->pair, moves);
    return terms_bounds(ctx, search->pair, with.both,
                        certificate_input(ctx, moves, pair_free_inputs(search->pair)),
                        with.most_terms);
}

/* Sets qubits of a refuting input to 0, as long as it shows most of the difference. */
static void simplify(pair_search *search, input_search with, certificate *moves, bounds *found)
{
    nqv_context *ctx = search->ctx;
    double wanted = fmax(KEPT_SHARE * found->lower, ctx->tolerance);
    budget allowed = context_budget_begin(ctx, SIMPLIFYING_WORK);
    for (size_t i = moves->count; i-- > 0 && moves->moves[i].kind == MOVE_INPUT && !failed(ctx);) {
        move removed = moves->moves[i];
        moves->moves[i] = moves->moves[--moves->count];
        scope temporaries = scope_open(ctx);
        bounds simpler = bounds_for(search, with, moves);
        if (simpler.lower > wanted && !failed(ctx)) {
            *found = simpler;
            continue;
        }
        scope_close(ctx, temporaries);
        moves->moves[moves->count++] = removed;
    }
    context_budget_end(ctx, allowed);
    context_recover(ctx);
}

static void try_inputs(pair_search *search, input_search with)
{
    nqv_context *ctx = search->ctx;
    size_t qubits = pair_free_inputs(search->pair);
    size_t count = input_candidates(qubits);
    for (size_t i = 0, failures = 0; i < count && search_is_open(search); i++) {
        scope temporaries = scope_open(ctx);
        context_stage(ctx, "trying inputs", (double)i / (double)count);
        certificate *moves = search_certificate(search, with.kind, with.made);
        input_propose(ctx, moves, i, qubits, NULL);
        bounds found = bounds_for(search, with, moves);
        search_offer(search, found, moves);
        if (search_verdict(search) == NQV_REFUTED && !failed(ctx) && with.both) {
            simplify(search, with, moves, &found);
            search_replace_witness(search, found);
        }
        scope_close(ctx, temporaries);
        if (failed(ctx) && ++failures < MOST_FAILURES && i + 1 < count)
            context_recover(ctx);
    }
}

void compare_by_terms(pair_search *search, bool patient)
{
    unsigned style = STYLE_FUSED | STYLE_SIMPLIFIED;
    recipe made = {{style, style}, false, 0};
    const twins *both = search_twins(search, made);
    if (both)
        try_inputs(search,
                   (input_search){ARGUMENT_TERMS, made, both, patient ? MANY_TERMS : FEW_TERMS});
}

void compare_by_runs(pair_search *search, bool patient)
{
    (void)patient;
    try_inputs(search, (input_search){.kind = ARGUMENT_RUNS});
}

void compare_by_trains(pair_search *search, bool patient)
{
    (void)patient;
    try_inputs(search, (input_search){.kind = ARGUMENT_TRAINS});
}

void compare_by_channels(pair_search *search, bool patient)
{
    if (!patient &&
        pair_free_inputs(search->pair) + pair_port_count(search->pair) > FEW_CHOI_QUBITS)
        return;
    context_stage(search->ctx, "comparing two channels", -1);
    const certificate *moves = search_certificate(search, ARGUMENT_CHANNELS, (recipe){0});
    search_offer(search, certificate_check(search->ctx, search->pair, moves), moves);
}
