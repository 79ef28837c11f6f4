#include "qasm/claim.h"

#include "base/text.h"
#include "script/nested.h"

#include <nqv/assertion.h>
#include <nqv/operator.h>

#include <string.h>

/* Carries a condition into the postcondition, so that a wide register never becomes a matrix. */
static uint32_t claim_cell(reading *in)
{
    return cell_of_reader(in, "claim", 0);
}

static void note_use(reading *in, size_t ordinal, const char *qubits)
{
    const char *key = string_print(in->ctx, "%zu%s", ordinal, qubits);
    if (!in->known_uses)
        in->known_uses = object_hold(in, table_new(in->ctx));
    if (!failed(in->ctx) && !table_find(in->known_uses, key) &&
        table_add(in->ctx, in->known_uses, key, key))
        PUSH(in, in->uses,
             (assertion_use){ordinal, arena_string(in->lasting, qubits, strlen(qubits))});
}

/* A run that stops here has claim″ = 1 if its state is to be judged: by the members if there are
 * any, and otherwise as a failure. */
static void stop(reading *in, formula judged)
{
    /* The members may name local bits, which no jump to the end would store. */
    cells_store(in, in->live.count, false);
    emit_assign(in, claim_cell(in), judged);
    flow_jump(in, KEYWORD_END);
}

static void stop_here(reading *in, const void *judged)
{
    stop(in, *(const formula *)judged);
}

void run_assertion(reading *in, const statement *asserted)
{
    const claim_syntax *claim = asserted->claim;
    formula test = claim->condition ? flow_test(in, claim->condition) : FORMULA_TRUE;
    const char *qubits = "";
    const nqv_assertion *members =
        claim->members ? claim_members(in, claim->members, EXCERPT_ASSERTION, &qubits) : NULL;
    if (failed(in->ctx))
        return;
    if (!in->watched)
        note_use(in, asserted->ordinal, qubits);
    if (!in->watched || in->watched->ordinal != asserted->ordinal ||
        strcmp(in->watched->qubits, qubits) != 0)
        return;
    if (members && !in->watched_members)
        in->watched_members = reading_keep(in, members);
    formula judged = members ? test : formula_not(test);
    if (judged == FORMULA_FALSE)
        return;
    /* Outside all loops and calls, a run comes here at most once. */
    if (in->target->jump == KEYWORD_END) {
        stop(in, judged);
        return;
    }
    /* A condition's failures add up over all visits; members are judged at any one. */
    if (!members) {
        const formula always = FORMULA_TRUE;
        flow_branch(in, judged, (action){stop_here, &always}, (action){0});
        return;
    }
    side stopped = flow_side(in, FORMULA_TRUE, (action){stop_here, &judged});
    const nqv_program *go_on = emitted_or_skip(in, NULL);
    emit(in, NESTED_HANDLE(in->ctx, nqv_program_choice(in->ctx, go_on, stopped.program)));
}

static const nqv_assertion *on_claim_bit(reading *in, const char *projector)
{
    nqv_context *ctx = in->ctx;
    const char *bit = cell_name(in, claim_cell(in));
    const nqv_operator *op = NESTED_HANDLE(ctx, nqv_operator_builtin(ctx, projector));
    return NESTED_HANDLE(ctx, nqv_assertion_new(ctx, op, bit));
}

/* A run that was not stopped is made to abort, which satisfies any partial claim. */
claim_triple claim_watched(reading *in)
{
    claim_triple end = {.mode = NQV_PARTIAL, .post = in->watched_members};
    if (end.post)
        end.program = emitted_test(in, formula_cell(in, claim_cell(in)), NULL,
                                   NESTED_HANDLE(in->ctx, nqv_program_abort(in->ctx)));
    else
        end.post = on_claim_bit(in, "P0");
    return end;
}

/* factor·M for a member M; or if `is_guarded`, M where claim″ is 1 and I where it is 0. */
static const nqv_assertion *changed_member(reading *in, const nqv_assertion *member, double factor,
                                           bool is_guarded)
{
    nqv_context *ctx = in->ctx;
    const char *on = NESTED_TEXT(ctx, nqv_assertion_qubits(ctx, member));
    /* A multiple of I has no qubits of its own, and is the same on any. */
    const char *qubits = on && *on ? on : "any" READER_MARK;
    const nqv_operator *op = NESTED_HANDLE(ctx, nqv_assertion_operator(ctx, member, 0, qubits));
    if (is_guarded) {
        const char *bit = cell_name(in, claim_cell(in));
        qubits = bit ? string_print(ctx, "%s %s", bit, qubits) : NULL;
        op = NESTED_HANDLE(ctx, nqv_operator_controlled(ctx, op, 1));
    } else {
        op = NESTED_HANDLE(ctx, nqv_operator_scale(ctx, op, factor, 0));
    }
    return NESTED_HANDLE(ctx, nqv_assertion_new(ctx, op, qubits));
}

static const nqv_assertion *changed(reading *in, const nqv_assertion *members, double factor,
                                    bool is_guarded)
{
    nqv_context *ctx = in->ctx;
    scope temporaries = scope_open(ctx);
    const nqv_assertion *all = NULL;
    for (size_t i = 0; i < nqv_assertion_count(members); i++) {
        const nqv_assertion *member = NESTED_HANDLE(ctx, nqv_assertion_member(ctx, members, i));
        member = changed_member(in, member, factor, is_guarded);
        all = scope_keep(ctx, temporaries,
                         i ? NESTED_HANDLE(ctx, nqv_assertion_union(ctx, all, member)) : member);
    }
    return all;
}

claim_triple claim_ensured(reading *in, const claim_syntax *claim)
{
    claim_triple end = {.mode = in->is_partial ? NQV_PARTIAL : NQV_TOTAL};
    if (claim->members) {
        excerpt members = *claim->members;
        members.visible = in->visible;
        end.post = claim_members(in, &members, EXCERPT_ASSERTION, NULL);
    }
    if (claim->condition) {
        block last;
        block_open(in, &last);
        in->place = claim->where.file->is_main ? claim->where : (place){0};
        emit_assign(in, claim_cell(in), flow_test(in, claim->condition));
        end.program = block_seal(in);
        end.post = claim->members ? changed(in, end.post, 1, true) : on_claim_bit(in, "P1");
    }
    blame(in, claim->where);
    return end;
}

claim_start claim_start_of(reading *in)
{
    nqv_context *ctx = in->ctx;
    claim_start start = {0};
    if (in->precondition) {
        excerpt members = *in->precondition;
        members.visible = in->visible;
        start.required = claim_members(in, &members, EXCERPT_PRECONDITION, NULL);
    }
    text *names = text_new(ctx);
    for (size_t i = 0; i < in->wires.count; i++)
        if (in->wires.items[i].is_used && !in->wires.items[i].is_required)
            text_print(names, "%s ", in->wires.items[i].name);
    for (uint32_t i = 0; i < in->cells.count; i++) {
        const char *name = in->cells.items[i].is_used ? cell_name(in, i) : NULL;
        if (name)
            text_print(names, "%s ", name);
    }
    const char *listed = text_string(names);
    if (listed && *listed)
        start.cleared = NESTED_HANDLE(ctx, nqv_program_init(ctx, listed));
    return start;
}

claim_triple claim_complete(reading *in, claim_start start, const nqv_program *program,
                            claim_triple end, double probability)
{
    nqv_context *ctx = in->ctx;
    if (start.cleared)
        program = NESTED_HANDLE(ctx, nqv_program_sequence(ctx, start.cleared, program));
    if (end.program)
        program = NESTED_HANDLE(ctx, nqv_program_sequence(ctx, program, end.program));
    end.program = program;
    if (!start.required)
        end.pre = NESTED_HANDLE(ctx, nqv_assertion_constant(ctx, probability));
    else
        end.pre =
            probability == 1 ? start.required : changed(in, start.required, probability, false);
    return end;
}
