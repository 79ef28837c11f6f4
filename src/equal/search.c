#include "equal/search.h"

#include <math.h>

#define CIRCUIT_WORK 3e10
#define MOST_RESOLUTIONS 64

pair_search *search_new(nqv_context *ctx, const nqv_pair *pair, relation claimed)
{
    pair_search *search = pair ? object_new(ctx, sizeof *search) : NULL;
    if (search)
        *search = (pair_search){.ctx = ctx,
                                .pair = object_hold(search, pair),
                                .result = {.claimed = claimed, .found = no_bounds()},
                                .gave_up = object_hold(search, text_new(ctx))};
    return failed(ctx) ? NULL : search;
}

void search_replace_witness(pair_search *search, bounds found)
{
    bounds *best = &search->result.found;
    const witness *held = object_hold(search, found.input);
    if (found.input && !held)
        return;
    object_drop(search, best->input);
    best->lower = found.lower;
    best->input = held;
    best->assumes |= found.assumes;
}

void search_offer(pair_search *search, bounds found, const certificate *evidence)
{
    bounds *best = &search->result.found;
    if (failed(search->ctx))
        return;
    if (found.upper < best->upper) {
        best->upper = found.upper;
        best->assumes |= found.assumes;
    }
    if (found.lower > best->lower)
        search_replace_witness(search, found);
    if (bounds_verdict(search->ctx, found) != NQV_UNKNOWN)
        search->result.evidence = object_hold(search, evidence);
}

const dilation *search_circuit(pair_search *search, size_t side, unsigned style)
{
    nqv_context *ctx = search->ctx;
    const dilation **known = &search->circuits[side][style];
    if (search->no_circuit)
        return give_up(ctx, "%s", search->no_circuit);
    if (*known || failed(ctx))
        return *known;
    /* A circuit serves every method, so it has a budget of its own. */
    double left = ctx->work_limit - ctx->work;
    ctx->work_limit = ctx->work + CIRCUIT_WORK * ctx->effort;
    *known = object_hold(search, dilation_of(ctx, search->pair, side, style, 0));
    ctx->work_limit = ctx->work + left;
    struct failure obstacle = ctx->failure;
    if (obstacle.status == NQV_ERROR_LIMIT && context_recover(ctx)) {
        search->no_circuit = object_hold(search, string_print(ctx, "%s", obstacle.message));
        give_up(ctx, "%s", obstacle.message);
    }
    return *known;
}

const twins *search_twins(pair_search *search, recipe made)
{
    nqv_context *ctx = search->ctx;
    const dilation *first = search_circuit(search, 0, made.styles[0]);
    const dilation *second =
        made.resolution ? dilation_of(ctx, search->pair, 1, made.styles[1], made.resolution)
                        : search_circuit(search, 1, made.styles[1]);
    return twins_of(ctx, first, second, made.by_lineage);
}

certificate *search_certificate(const pair_search *search, argument kind, recipe made)
{
    nqv_context *ctx = search->ctx;
    certificate *evidence = certificate_new(ctx, search->result.claimed, kind);
    for (size_t side = 0; side < SIDES; side++)
        if (made.styles[side])
            certificate_add(ctx, evidence, MOVE_STYLE, side, made.styles[side]);
    if (made.by_lineage)
        certificate_add(ctx, evidence, MOVE_LINEAGE, 0, 0);
    if (made.resolution)
        certificate_add(ctx, evidence, MOVE_RESOLVE, made.resolution, 0);
    return failed(ctx) ? NULL : evidence;
}

uint64_t search_resolutions(const pair_search *search)
{
    const nqv_program *specification = search->pair->sides[1].program;
    if (search->result.claimed == RELATION_EQUAL || !program_has(specification, HAS_CHOICE))
        return 0;
    return (uint64_t)fmin(specification->schedulers, MOST_RESOLUTIONS);
}

size_t search_shorter(const pair_search *search)
{
    return search->pair->sides[1].program->statements < search->pair->sides[0].program->statements;
}
