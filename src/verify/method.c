/* The table of methods, and the order in which they are tried. */
#include "verify/method.h"

#include "base/text.h"
#include "verify/guarantee.h"

#include <math.h>
#include <string.h>

static const method *const table[] = {&by_hints,    &by_bounds,        &by_subspaces,
                                      &by_nets,     &by_preconditions, &by_support,
                                      &by_branches, &by_trains,        &by_stabilizers};

#define METHOD_COUNT (sizeof table / sizeof(method *))

#define MOST_LOCAL_QUBITS 8

const method *method_at(size_t index)
{
    return index < METHOD_COUNT ? table[index] : NULL;
}

/* Whether the light cone of the postcondition, in a program without bits, stays small. */
static bool is_local(nqv_context *ctx, const claim *triple, size_t quantum)
{
    if (quantum <= MOST_LOCAL_QUBITS || program_has(triple->program, HAS_BITS))
        return false;
    scope temporaries = scope_open(ctx);
    const qubit_list *cone = assertion_qubits(ctx, triple->post);
    const list *steps =
        cone && cone->count <= MOST_LOCAL_QUBITS ? program_steps(ctx, triple->program) : NULL;
    for (size_t i = steps ? steps->count : 0;
         cone && cone->count <= MOST_LOCAL_QUBITS && i-- > 0;) {
        const nqv_program *step = steps->items[i];
        if (step->kind != NQV_STATEMENT_INIT && qubits_meet(step->on, cone))
            cone = qubits_union(ctx, cone, step->on);
    }
    return scope_truth(ctx, temporaries, cone && cone->count <= MOST_LOCAL_QUBITS);
}

/* Those that apply, the cheapest first, and then NULL. */
static void ordered(nqv_context *ctx, const claim *triple, const method **order)
{
    size_t quantum = quantum_count(ctx, triple->program);
    extent size = {quantum, is_local(ctx, triple, quantum)};
    size_t count = 0;
    for (size_t i = 0; i < METHOD_COUNT; i++) {
        const method *row = table[i];
        if ((ctx->only_method && strcmp(ctx->only_method, row->name) != 0) ||
            !row->applies(triple) || isinf(row->cost(triple, size)))
            continue;
        size_t place = count++;
        for (; place > 0 && order[place - 1]->cost(triple, size) > row->cost(triple, size); place--)
            order[place] = order[place - 1];
        order[place] = row;
    }
    order[count] = NULL;
}

/* Whether the method can take the triple, which is made flat if it must be. */
static bool prepare(nqv_context *ctx, inquiry *search, const method *row)
{
    claim *triple = &search->triple;
    search->why = NULL;
    if (row->takes_structure || (assertion_is_flat(triple->pre) && assertion_is_flat(triple->post)))
        return true;
    ration begun = ration_begin(ctx, INFINITY, INFINITY);
    const nqv_assertion *pre = assertion_flat(ctx, triple->pre);
    const nqv_assertion *post = assertion_flat(ctx, triple->post);
    if (!inquiry_end(ctx, search, begun))
        return false;
    triple->pre = pre;
    triple->post = post;
    return true;
}

static budget budget_for(nqv_context *ctx, const inquiry *search, const method *row)
{
    return row->takes_structure ? context_budget_begin(ctx, INFINITY) : inquiry_budget(ctx, search);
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
        bool ready = prepare(ctx, search, *row);
        budget allowed = budget_for(ctx, search, *row);
        if (ready)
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
        bool ready = (*row)->narrow && prepare(ctx, search, *row);
        budget allowed = budget_for(ctx, search, *row);
        if (ready)
            (*row)->narrow(ctx, search, bounds);
        context_budget_end(ctx, allowed);
    }
}
