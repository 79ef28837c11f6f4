#include "base/call.h"
#include "dilation/pair.h"

nqv_pair *nqv_pair_of_programs(nqv_context *ctx, const nqv_program *first,
                               const nqv_program *second)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, first) || !call_needs(ctx, second))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame, pair_of_programs(ctx, first, second));
}

nqv_pair *nqv_pair_with_layout(nqv_context *ctx, const nqv_pair *pair, const size_t *initial,
                               size_t initial_count, const size_t *final, size_t final_count)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, pair))
        return call_handle(ctx, frame, NULL);
    nqv_pair fields = *pair;
    const qubit_list *own = pair->sides[0].qubits;
    const qubit_list *other = pair->sides[1].qubits;
    if (initial) {
        fields.sides[0].inputs = own;
        fields.sides[1].inputs =
            layout_qubits(ctx, other, initial, initial_count, own->count, "the initial layout");
    }
    if (final)
        pair_set_outputs(
            ctx, &fields, own,
            layout_qubits(ctx, other, final, final_count, own->count, "the final layout"));
    else if (initial)
        pair_set_outputs(ctx, &fields, own, fields.sides[1].inputs);
    fields.layout_note = initial || final ? NULL : fields.layout_note;
    return call_handle(ctx, frame, pair_new(ctx, fields));
}

/* Takes the entries out of both lists where the first has a member of the set. */
static void leave_out(nqv_context *ctx, const qubit_list **lists[SIDES], const qubit_list *set)
{
    const qubit_list *first = *lists[0];
    for (size_t side = 0; side < SIDES; side++) {
        qubit *kept = array_new(ctx, first->count, sizeof *kept);
        size_t count = 0;
        for (size_t i = 0; kept && i < first->count; i++) {
            size_t at = qubits_position(set, first->ids[i]);
            if (at == set->count || set->ids[at] != first->ids[i])
                kept[count++] = (*lists[side])->ids[i];
        }
        *lists[side] = kept ? qubits_new(ctx, kept, count) : NULL;
    }
}

nqv_pair *nqv_pair_with_scratch(nqv_context *ctx, const nqv_pair *pair, const char *qubits)
{
    call frame = call_begin(ctx);
    const qubit_list *set =
        call_needs(ctx, pair) ? qubits_set(ctx, qubits_parse(ctx, qubits)) : NULL;
    const qubit_list *unknown =
        set ? qubits_minus(ctx, set, qubits_set(ctx, pair->sides[0].qubits)) : NULL;
    if (unknown && unknown->count > 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "the first program has no qubit %s",
             name_of(ctx, *unknown->ids));
    if (!unknown || failed(ctx))
        return call_handle(ctx, frame, NULL);
    nqv_pair fields = *pair;
    pair_side *sides = fields.sides;
    leave_out(ctx, (const qubit_list **[]){&sides[0].inputs, &sides[1].inputs}, set);
    leave_out(ctx, (const qubit_list **[]){&sides[0].outputs, &sides[1].outputs}, set);
    if (sides[0].outputs)
        fields.output_qubits -= pair->sides[0].outputs->count - sides[0].outputs->count;
    return call_handle(ctx, frame, pair_new(ctx, fields));
}

nqv_pair *nqv_pair_from_zero(nqv_context *ctx, const nqv_pair *pair)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, pair))
        return call_handle(ctx, frame, NULL);
    nqv_pair fields = *pair;
    fields.from_zero = true;
    return call_handle(ctx, frame, pair_new(ctx, fields));
}

nqv_pair *nqv_pair_bits_only(nqv_context *ctx, const nqv_pair *pair)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, pair))
        return call_handle(ctx, frame, NULL);
    nqv_pair fields = *pair;
    fields.bits_only = true;
    return call_handle(ctx, frame, pair_new(ctx, fields));
}

void nqv_pair_release(nqv_pair *pair)
{
    object_release(pair);
}
