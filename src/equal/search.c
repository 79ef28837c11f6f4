#include "equal/search.h"

#include "base/call.h"
#include "equal/triple.h"

#include <string.h>

/* What every method may spend on each statement, on top of its own budget. */
#define WORK_PER_STATEMENT 1e4

#define CIRCUIT_WORK 3e10
#define MOST_RESOLUTIONS 64

/* All that the patient rows get once short angles explain what is left between the bounds. */
#define EXPLAINED_WORK 1e9

#define BOTH (PURPOSE_PROVE | PURPOSE_REFUTE)

/* The cheap ones first, and a refutation before any long attempt at a proof. A name may have a
 * second, patient row. */
static const equal_method methods[] = {
    {"blocks", PURPOSE_PROVE, 0, 2e10, compare_by_blocks},
    {"rotations", PURPOSE_PROVE, 0, 4e9, compare_by_rotations},
    {"terms", PURPOSE_REFUTE, HAS_CHOICE, 3e7, compare_by_terms},
    {"cut", PURPOSE_REFUTE, HAS_CHOICE, 2e9, compare_by_cut},
    {"text", PURPOSE_PROVE, 0, 1e9, compare_by_text},
    {"channels", PURPOSE_PROVE, HAS_CHOICE, 2e8, compare_by_channels},
    {"runs", PURPOSE_REFUTE, HAS_CHOICE, 5e8, compare_by_runs},
    {"trains", PURPOSE_REFUTE | PURPOSE_PATIENT, HAS_CHOICE, 4e9, compare_by_trains},
    {"blocks", PURPOSE_PROVE | PURPOSE_PATIENT, 0, 1e10, compare_by_blocks},
    {"terms", PURPOSE_REFUTE | PURPOSE_PATIENT, HAS_CHOICE, 3e9, compare_by_terms},
    {"channels", PURPOSE_PROVE | PURPOSE_PATIENT, HAS_CHOICE, 6e9, compare_by_channels},
    {"runs", PURPOSE_REFUTE | PURPOSE_PATIENT, HAS_CHOICE, 3e9, compare_by_runs},
    {"sets", BOTH | PURPOSE_PATIENT, 0, SETS_WORK, compare_by_sets}};

#define METHOD_COUNT (sizeof methods / sizeof *methods)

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

static bool has_later_row(const equal_method *row)
{
    for (const equal_method *later = row + 1; later < methods + METHOD_COUNT; later++)
        if (strcmp(later->name, row->name) == 0)
            return true;
    return false;
}

static void attempt(pair_search *search, const equal_method *row)
{
    nqv_context *ctx = search->ctx;
    const pair_side *sides = search->pair->sides;
    double statements = sides[0].program->statements + sides[1].program->statements;
    scope temporaries = scope_open(ctx);
    budget allowed = context_budget_begin(ctx, row->work + WORK_PER_STATEMENT * statements);
    row->attempt(search, row->purposes & PURPOSE_PATIENT);
    context_budget_end(ctx, allowed);
    scope_close(ctx, temporaries);
    struct failure obstacle = ctx->failure;
    bool goes_on = context_recover(ctx);
    if (search_verdict(search) != NQV_UNKNOWN)
        search->result.method = row->name;
    else if (goes_on && !has_later_row(row))
        text_print(search->gave_up, "%s%s: %s", search->gave_up->length ? "\n" : "", row->name,
                   obstacle.status != NQV_OK        ? obstacle.message
                   : row->purposes & PURPOSE_REFUTE ? "no input that it tried shows a difference"
                                                    : "its bound is above the tolerance");
}

void search_decide(pair_search *search, unsigned purposes)
{
    for (const equal_method *row = methods;
         row < methods + METHOD_COUNT && search && search_is_open(search); row++) {
        const char *only = search->ctx->only_method;
        if (!(row->purposes & ~purposes) && !((row->purposes ^ purposes) & PURPOSE_PATIENT) &&
            !pair_has(search->pair, row->excluded) && (!only || strcmp(only, row->name) == 0))
            attempt(search, row);
    }
}

static const nqv_comparison *compared(nqv_context *ctx, const nqv_pair *pair, relation claimed)
{
    pair_search *search = search_new(ctx, pair, claimed);
    if (!search)
        return NULL;
    search_decide(search, BOTH);
    if (search_verdict(search) != NQV_HOLDS)
        search_advise_tolerance(search);
    budget allowed = context_budget_begin(ctx, search->result.advice ? EXPLAINED_WORK : INFINITY);
    search_decide(search, BOTH | PURPOSE_PATIENT);
    context_budget_end(ctx, allowed);
    if (failed(ctx) && context_recover(ctx) && search_verdict(search) == NQV_UNKNOWN)
        text_append(search->gave_up, "\nthe longer searches were cut short");
    if (search_verdict(search) == NQV_HOLDS)
        search->result.advice = NULL;
    if (search_verdict(search) == NQV_REFUTED)
        search_find_lines(search);
    if (search_verdict(search) != NQV_HOLDS)
        search_advise(search);
    bool is_decided = search_verdict(search) != NQV_UNKNOWN;
    if (ctx->failure.status == NQV_ERROR_TIME) {
        struct failure obstacle = ctx->failure;
        context_stop_clock(ctx);
        text_print(search->gave_up, "%sthe search stopped: %s", search->gave_up->length ? "\n" : "",
                   obstacle.message);
    }
    /* With the circuits gone there is room for the words, also at the memory limit. */
    for (size_t side = 0; side < SIDES; side++)
        for (size_t style = 0; style < STYLE_COUNT; style++)
            object_drop(search, search->circuits[side][style]);
    ctx->clock_stopped = true;
    return comparison_new(ctx, pair, search->result,
                          is_decided ? search->remark : text_string(search->gave_up));
}

static nqv_status answer(nqv_context *ctx, call frame, const nqv_pair *pair, relation claimed,
                         nqv_comparison **comparison)
{
    const nqv_comparison *found = NULL;
    if (call_needs(ctx, pair) && call_given(ctx, comparison, "the result"))
        found = compared(ctx, pair, claimed);
    if (comparison)
        *comparison = call_result(ctx, found);
    return call_status(ctx, frame);
}

nqv_status nqv_compare_equal(nqv_context *ctx, const nqv_pair *pair, nqv_comparison **comparison)
{
    return answer(ctx, call_begin(ctx), pair, RELATION_EQUAL, comparison);
}

nqv_status nqv_compare_refines(nqv_context *ctx, nqv_mode mode, const nqv_pair *pair,
                               nqv_comparison **comparison)
{
    call frame = call_begin(ctx);
    call_mode(ctx, mode);
    return answer(ctx, frame, pair, mode == NQV_TOTAL ? RELATION_TOTAL : RELATION_PARTIAL,
                  comparison);
}
