/* Programs with any choices: by their text, or on few qubits by their sets of super-operators. */
#include "equal/search.h"
#include "equal/triple.h"
#include "program/scheduler.h"
#include "proof/proof.h"

/* The product inputs that are tried in place of an entangled one that refutes. */
#define MOST_PRODUCT_TRIES 32

void compare_by_text(pair_search *search, bool patient)
{
    (void)patient;
    const certificate *moves = search_certificate(search, ARGUMENT_TEXT, (recipe){0});
    bounds found = certificate_check(search->ctx, search->pair, moves);
    if (found.upper > 0)
        give_up(search->ctx, "one is not the other with branches left out");
    search_offer(search, found, moves);
}

/* The programs of the triple prepare a product input themselves, so its own input says nothing. */
static const char *triple_remark(nqv_context *ctx, const nqv_proof *triple, bool is_product,
                                 size_t side)
{
    text *out = text_new(ctx);
    text_print(out, "%sthe %s fails a triple that the %s satisfies",
               is_product ? "" : "input: each qubit entangled with a further one\n",
               side ? "second" : "first", side ? "first" : "second");
    if (!is_product)
        text_print(out, ": %s", triple->reason);
    if (is_product && program_has(triple->program, HAS_CHOICE)) {
        text_append(out, "\nits choices: ");
        text_append(out, scheduler_describe(ctx, triple->scheduler, triple->program));
    }
    return text_string(out);
}

static void offer_triple(pair_search *search, const nqv_proof *triple, const witness *input,
                         size_t side)
{
    search->result.counterexample = object_hold(search, triple);
    search->remark = object_hold(search, triple_remark(search->ctx, triple, input, side));
    search_replace_witness(search,
                           (bounds){nqv_proof_violation_lower(triple), 1, triple->assumes, input});
}

static void prefer_product(pair_search *search, size_t side)
{
    nqv_context *ctx = search->ctx;
    size_t qubits = pair_free_inputs(search->pair);
    bool is_found = false;
    for (size_t i = 0; !is_found && i < input_candidates(qubits) && i < MOST_PRODUCT_TRIES; i++) {
        scope temporaries = scope_open(ctx);
        certificate *moves = search_certificate(search, ARGUMENT_SETS, (recipe){0});
        input_propose(ctx, moves, i, qubits, NULL);
        const witness *input = moves ? certificate_input(ctx, moves, qubits) : NULL;
        refining asked = pair_closed(ctx, search->pair, search->result.claimed, input);
        set_outcome found = {0};
        if (!failed(ctx))
            found = sets_compare(ctx, side ? refining_reversed(asked) : asked, moves, side);
        is_found = found.triple != NULL;
        if (is_found)
            offer_triple(search, found.triple, input, side);
        scope_close(ctx, temporaries);
    }
}

void compare_by_sets(pair_search *search, bool patient)
{
    (void)patient;
    nqv_context *ctx = search->ctx;
    relation claimed = search->result.claimed;
    context_stage(ctx, "comparing sets of super-operators", -1);
    certificate *moves = search_certificate(search, ARGUMENT_SETS, (recipe){0});
    refining asked = pair_closed(ctx, search->pair, claimed, NULL);
    bounds found = {0};
    for (size_t side = 0; side < relation_directions(claimed) && !failed(ctx); side++) {
        set_outcome own = sets_compare(ctx, side ? refining_reversed(asked) : asked, moves, side);
        if (own.triple) {
            offer_triple(search, own.triple, NULL, side);
            prefer_product(search, side);
            return;
        }
        found.upper = fmax(found.upper, own.upper);
        found.assumes |= own.assumes;
    }
    search_offer(search, found, moves);
}
