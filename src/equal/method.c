/* The table of methods, and the order in which they are tried. */
#include "equal/search.h"
#include "equal/triple.h"

#include <string.h>

/* What every method may spend on each statement, on top of its own budget. */
#define WORK_PER_STATEMENT 1e4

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
    {"sets", PURPOSE_DECIDE | PURPOSE_PATIENT, 0, SETS_WORK, compare_by_sets}};

#define METHOD_COUNT (sizeof methods / sizeof *methods)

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
