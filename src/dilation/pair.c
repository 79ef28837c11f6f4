#include "dilation/pair.h"

const nqv_pair *pair_new(nqv_context *ctx, nqv_pair fields)
{
    nqv_pair *pair = object_new(ctx, sizeof *pair);
    if (!pair)
        return NULL;
    *pair = fields;
    for (size_t side = 0; side < SIDES; side++) {
        object_hold(pair, fields.sides[side].program);
        object_hold(pair, fields.sides[side].qubits);
        object_hold(pair, fields.sides[side].inputs);
        object_hold(pair, fields.sides[side].outputs);
    }
    object_hold(pair, fields.layout_note);
    object_hold(pair, fields.declarations);
    return failed(ctx) ? NULL : pair;
}

const nqv_pair *pair_of_programs(nqv_context *ctx, const nqv_program *first,
                                 const nqv_program *second)
{
    if (!first || !second)
        return NULL;
    const qubit_list *all = qubits_minus(ctx, qubits_union(ctx, first->on, second->on),
                                         programs_counters(ctx, first, second));
    if (!all)
        return NULL;
    return pair_new(ctx, (nqv_pair){.sides = {{program_without_hints(ctx, first), all, all, all},
                                              {program_without_hints(ctx, second), all, all, all}},
                                    .output_qubits = all->count});
}

const qubit_list *pair_ports(nqv_context *ctx, const nqv_pair *pair, size_t side)
{
    const qubit_list *outputs = pair->sides[side].outputs;
    size_t count = pair_port_count(pair);
    return qubits_new(ctx, outputs->ids + outputs->count - count, count);
}

const qubit_list *pair_places(nqv_context *ctx, const nqv_pair *pair, size_t side)
{
    const pair_side *own = &pair->sides[side];
    const qubit_list *ends =
        qubits_union(ctx, qubits_set(ctx, own->inputs), qubits_set(ctx, own->outputs));
    return qubits_union(ctx, own->program->on, ends);
}

const qubit_list *layout_qubits(nqv_context *ctx, const qubit_list *numbered, const size_t *numbers,
                                size_t count, size_t wanted, const char *title)
{
    if (count < wanted)
        return fail(ctx, NQV_ERROR_ARGUMENT, "%s has %zu entries for %zu qubits", title, count,
                    wanted);
    qubit *ids = array_new(ctx, wanted, sizeof *ids);
    bool *is_taken = numbered ? array_zeroed(ctx, numbered->count, sizeof *is_taken) : NULL;
    for (size_t i = 0; is_taken && i < wanted; i++) {
        if (numbers[i] >= numbered->count)
            return fail(ctx, NQV_ERROR_ARGUMENT, "%s names qubit %zu, but there are only %zu",
                        title, numbers[i], numbered->count);
        if (is_taken[numbers[i]])
            return fail(ctx, NQV_ERROR_ARGUMENT, "%s names qubit %zu twice", title, numbers[i]);
        is_taken[numbers[i]] = true;
        ids[i] = numbered->ids[numbers[i]];
    }
    return is_taken ? qubits_new(ctx, ids, wanted) : NULL;
}

void pair_set_outputs(nqv_context *ctx, nqv_pair *fields, const qubit_list *first,
                      const qubit_list *second)
{
    if (!first || !second || failed(ctx))
        return;
    for (size_t side = 0; side < SIDES; side++) {
        const qubit_list *old = fields->sides[side].outputs;
        const qubit_list *bits =
            qubits_new(ctx, old->ids + fields->output_qubits, old->count - fields->output_qubits);
        fields->sides[side].outputs = qubits_join(ctx, side ? second : first, bits);
    }
    fields->output_qubits = first->count;
}
