#include "script/claim.h"

#include "base/text.h"
#include "script/annotation.h"
#include "script/nested.h"
#include "script/step.h"

#include <nqv/program.h>
#include <nqv/verify.h>

typedef struct triple {
    const nqv_assertion *pre; /* NULL asks for the weakest */
    const nqv_program *program;
    const nqv_assertion *post;
} triple;

/* qubits ":" steps, up to an `end`. */
static const step_list *read_declared_steps(reader *in, qubit_roster *roster)
{
    *roster = roster_new(in->ctx, read_declared_qubits(in));
    reader_expect(in, ":");
    in->roster = roster;
    const step_list *steps = read_steps(in);
    in->roster = NULL;
    return steps_are_closed(in) ? steps : NULL;
}

value read_program(reader *in)
{
    reader_expect(in, "program");
    qubit_roster roster;
    const step_list *steps = read_declared_steps(in, &roster);
    roster_warn(in, &roster, "program");
    return value_of(VALUE_PROGRAM, steps ? steps_joined(in, steps, 0, steps->count) : NULL);
}

/* The steps were read with the two conditions as cut points. */
static triple read_triple(reader *in)
{
    nqv_context *ctx = in->ctx;
    triple claimed = {0};
    qubit_roster roster;
    const step_list *steps = read_declared_steps(in, &roster);
    if (!steps)
        return claimed;
    if (!step_is_assertion(&steps->last))
        fail(ctx, NQV_ERROR_SYNTAX, "a proof ends with its postcondition, such as { P0[q] }");
    if (steps->count == 1)
        fail(ctx, NQV_ERROR_SYNTAX, "a proof needs a step before its postcondition");
    if (!reader_blame(in, &in->next))
        return claimed;
    size_t last = steps->count - 1;
    bool has_pre = step_is_assertion(&steps->first);
    if (has_pre) {
        read_again_for_cover(in, &steps->first, &roster, "precondition");
        claimed.pre = NESTED_HANDLE(ctx, nqv_program_assertion(steps->programs[0]));
    }
    read_again_for_cover(in, &steps->last, &roster, "postcondition");
    claimed.post = NESTED_HANDLE(ctx, nqv_program_assertion(steps->programs[last]));
    claimed.program = steps_joined(in, steps, has_pre ? 1 : 0, last);
    roster_warn(in, &roster, "proof");
    return claimed;
}

static const nqv_proof *verified(nqv_context *ctx, bool total, triple claimed)
{
    nqv_proof *proof = NULL;
    nqv_context_clear_error(ctx);
    if (!NESTED_STATUS(ctx, (total ? nqv_verify_total : nqv_verify_partial)(
                                ctx, claimed.pre, claimed.program, claimed.post, &proof)))
        return NULL;
    return nested_handle(ctx, proof);
}

value read_claim(reader *in, const char *name, const token *command)
{
    nqv_context *ctx = in->ctx;
    bool total = reader_accept(in, "total");
    reader_expect(in, "proof");
    triple claimed = read_triple(in);
    const char *path = string_print(ctx, "%s%s", in->scope_path, name);
    reader_announce(in, "verifying", path, command);
    script_claim *claim = object_new(ctx, sizeof *claim);
    if (!claim)
        return NO_VALUE;
    claim->proof = object_hold(claim, verified(ctx, total, claimed));
    nqv_result result = {.kind = NQV_RESULT_PROOF,
                         .text = path,
                         .proof = claim->proof,
                         .computes_pre = !claimed.pre};
    if (!list_push(ctx, in->script->claims, claim) || !reader_report(in, result, command))
        return NO_VALUE;
    return value_of(VALUE_PROOF, claim);
}
