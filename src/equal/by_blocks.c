/* Cancelling all gates of the two circuits against each other. */
#include "equal/order.h"
#include "equal/search.h"

/* A second try drops only this share of the tolerance at a time, in case the first has taken small
 * rotations for noise. */
#define CAREFUL_SHARE 1e-4

/* What is left is compared in a first try only if that takes about a millisecond. */
#define FEW_GROUP_TERMS 2048.0

static void cancel_once(pair_search *search, recipe made, double share, bool patient)
{
    nqv_context *ctx = search->ctx;
    const twins *both = search_twins(search, made);
    certificate *moves = search_certificate(search, ARGUMENT_BLOCKS, made);
    ordering *pass = ordering_new(ctx, both, moves, search_shorter(search), false);
    if (!pass)
        return;
    pass->loose = share * ctx->tolerance;
    pass->most_entries = patient ? MOST_BLOCK_ENTRIES / 2 : pass->most_entries;
    if (!ordering_all(pass)) {
        give_up(ctx, "the gates stop cancelling, in a block of more than %zu entries",
                pass->most_entries);
        return;
    }
    bounds found = {.upper =
                        cancel_finish(pass->run, patient ? MOST_GROUP_TERMS : FEW_GROUP_TERMS) +
                        twins_error(both),
                    .assumes = twins_assume(both)};
    search_offer(search, found, moves);
}

static bool has_zeros(const dilation *circuit)
{
    for (size_t i = 0; circuit && i < circuit->wire_count; i++)
        if (circuit->wires[i].input == NO_INPUT)
            return true;
    return false;
}

/* Whether the ports are just the wires, which all are inputs and none measured. */
static bool is_unitary(const dilation *circuit)
{
    size_t read = 0;
    for (size_t i = 0; circuit && i < circuit->port_count; i++)
        read += !port_is_classical(circuit, circuit->ports[i]);
    return circuit && read == circuit->wire_count && !has_zeros(circuit);
}

/* Tries one recipe if the search is open. The obstacle of the last try is the one that stays. */
static void try_recipe(pair_search *search, recipe made, double share, bool patient)
{
    if (search_verdict(search) != NQV_UNKNOWN || !context_recover(search->ctx))
        return;
    scope temporaries = scope_open(search->ctx);
    cancel_once(search, made, share, patient);
    scope_close(search->ctx, temporaries);
}

void compare_by_blocks(pair_search *search, bool patient)
{
    unsigned simple = STYLE_FUSED | STYLE_SIMPLIFIED;
    const dilation *first = search_circuit(search, 0, STYLE_FUSED);
    const dilation *second = search_circuit(search, 1, STYLE_FUSED);
    if (!first || !second)
        return;
    for (uint64_t way = 0; way <= (patient ? 0 : search_resolutions(search)); way++) {
        recipe plain = {{STYLE_FUSED, STYLE_FUSED}, true, way};
        if (has_zeros(first) && has_zeros(second) && patient)
            try_recipe(search, (recipe){{simple, simple}, false, way}, 0.5, patient);
        try_recipe(search, plain, 0.5, patient);
        if (search->result.found.upper < 1)
            try_recipe(search, plain, CAREFUL_SHARE, patient);
        if (is_unitary(first) && is_unitary(second))
            continue;
        try_recipe(search, (recipe){{simple, simple}, true, way}, 0.5, patient);
        if (has_zeros(first) && has_zeros(second) && !patient)
            try_recipe(search, (recipe){{simple, simple}, false, way}, 0.5, patient);
    }
}
