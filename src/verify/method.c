/* The table of methods, and the order in which they are tried. */
#include "verify/method.h"

#include "base/text.h"
#include "verify/guarantee.h"

#include <string.h>

static const method *const table[] = {&by_hints, &by_bounds,        &by_subspaces,
                                      &by_nets,  &by_preconditions, &by_support};

#define METHOD_COUNT (sizeof table / sizeof(method *))

const method *method_at(size_t index)
{
    return index < METHOD_COUNT ? table[index] : NULL;
}

/* Those that apply, the cheapest first, and then NULL. */
static void ordered(const nqv_context *ctx, const claim *triple, const method **order)
{
    size_t count = 0;
    for (size_t i = 0; i < METHOD_COUNT; i++) {
        const method *row = table[i];
        if ((ctx->only_method && strcmp(ctx->only_method, row->name) != 0) || !row->applies(triple))
            continue;
        size_t place = count++;
        for (; place > 0 && order[place - 1]->cost(triple) > row->cost(triple); place--)
            order[place] = order[place - 1];
        order[place] = row;
    }
    order[count] = NULL;
}

static void note_giving_up(nqv_context *ctx, inquiry *search, const method *row)
{
    search->gave_up = string_print(ctx, "%s\n  %s: %s", search->gave_up ? search->gave_up : "",
                                   row->name, search->why ? search->why : "it found no verdict");
}

void inquiry_decide(nqv_context *ctx, inquiry *search)
{
    const method *order[METHOD_COUNT + 1];
    ordered(ctx, &search->triple, order);
    for (const method **row = order; *row && !search->answer && !failed(ctx); row++) {
        search->why = NULL;
        budget allowed = inquiry_budget(ctx, search);
        (*row)->attempt(ctx, search);
        context_budget_end(ctx, allowed);
        if (search->answer)
            search->method = search->method ? search->method : (*row)->name;
        else if (!failed(ctx))
            note_giving_up(ctx, search, *row);
    }
}

void inquiry_narrow(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    const method *order[METHOD_COUNT + 1];
    ordered(ctx, &search->triple, order);
    for (const method **row = order; *row && guarantee_is_open(ctx, bounds); row++) {
        search->method = (*row)->name;
        budget allowed = inquiry_budget(ctx, search);
        if ((*row)->narrow)
            (*row)->narrow(ctx, search, bounds);
        context_budget_end(ctx, allowed);
    }
}
