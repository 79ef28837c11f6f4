/* A pair's layout and scratch, written into its programs. */
#include "certificate/sets.h"
#include "operator/builtin.h"

#define UNNAMED UINT32_MAX

/* A new name for each member of a set. */
typedef struct renaming {
    const qubit_list *old;
    qubit *names;
} renaming;

static const qubit_list *list_renamed(nqv_context *ctx, const renaming *map,
                                      const qubit_list *listed)
{
    qubit *ids = listed && map->names ? array_new(ctx, listed->count, sizeof *ids) : NULL;
    for (size_t i = 0; ids && i < listed->count; i++)
        ids[i] = map->names[qubits_position(map->old, listed->ids[i])];
    return ids ? qubits_new(ctx, ids, listed->count) : NULL;
}

static const nqv_condition *condition_renamed(nqv_context *ctx, const renaming *map,
                                              const nqv_condition *condition)
{
    const formula *flat = condition_formula(ctx, condition);
    const qubit_list *bits = flat ? list_renamed(ctx, map, flat->bits) : NULL;
    const nqv_condition **terms =
        bits ? array_new(ctx, flat->count, sizeof(nqv_condition *)) : NULL;
    for (size_t i = 0; terms && i < flat->count; i++) {
        formula_term old = flat->terms[i];
        if (old.kind == LOGIC_BIT)
            terms[i] = condition_bit(ctx, bits->ids[old.left]);
        else if (old.kind == LOGIC_NOT)
            terms[i] = condition_not(ctx, terms[old.left]);
        else if (old.kind > LOGIC_NOT)
            terms[i] = condition_join(ctx, old.kind, terms[old.left], terms[old.right]);
        else
            terms[i] = condition_constant(ctx, old.kind == LOGIC_TRUE);
    }
    return terms ? terms[flat->count - 1] : NULL;
}

static const nqv_program *renamed(nqv_context *ctx, const renaming *map, const nqv_program *program)
{
    scope temporaries = scope_open(ctx);
    const list *steps =
        program->kind == NQV_STATEMENT_SEQUENCE ? program_steps(ctx, program) : NULL;
    nqv_program fields = program_fields(program);
    fields.count = steps ? steps->count : program->count;
    const nqv_program **parts = array_new(ctx, fields.count, sizeof(nqv_program *));
    for (size_t i = 0; i < fields.count && !failed(ctx); i++)
        parts[i] = renamed(ctx, map, steps ? steps->items[i] : program->parts[i]);
    fields.parts = parts;
    fields.targets = list_renamed(ctx, map, program->targets);
    fields.assigned = list_renamed(ctx, map, program->assigned);
    if (program->condition) {
        fields.condition = condition_renamed(ctx, map, program->condition);
        const formula *flat = condition_formula(ctx, fields.condition);
        fields.targets = flat ? flat->bits : NULL;
    }
    if (failed(ctx))
        return scope_keep(ctx, temporaries, NULL);
    return scope_keep(ctx, temporaries,
                      steps ? program_sequence(ctx, parts, fields.count)
                            : program_new(ctx, fields));
}

/* Names members of the second list as the first has them, where both are still free. */
static void name_alike(const renaming *map, const qubit_list *own, bool *is_given,
                       const qubit_list *first, const qubit_list *second)
{
    for (size_t i = 0; i < first->count; i++) {
        qubit *name = &map->names[qubits_position(map->old, second->ids[i])];
        bool *is_used = &is_given[qubits_position(own, first->ids[i])];
        if (*name == UNNAMED && !*is_used) {
            *name = first->ids[i];
            *is_used = true;
        }
    }
}

/* The second program's places take the first's names as far as those go. */
static renaming common_names(nqv_context *ctx, const nqv_pair *pair, const qubit_list *own)
{
    renaming map = {pair_places(ctx, pair, 1), NULL};
    const qubit_list *fresh = qubits_fresh(ctx, map.old, own);
    bool *is_given = fresh ? array_zeroed(ctx, own->count, sizeof *is_given) : NULL;
    map.names = is_given ? array_new(ctx, map.old->count, sizeof(qubit)) : NULL;
    if (!map.names)
        return map;
    for (size_t i = 0; i < map.old->count; i++)
        map.names[i] = UNNAMED;
    name_alike(&map, own, is_given, pair->sides[0].inputs, pair->sides[1].inputs);
    name_alike(&map, own, is_given, pair->sides[0].outputs, pair->sides[1].outputs);
    for (size_t i = 0, next = 0; i < map.old->count; i++) {
        while (next < own->count && is_given[next])
            next++;
        if (map.names[i] == UNNAMED)
            map.names[i] = next < own->count ? own->ids[next++] : fresh->ids[i];
    }
    return map;
}

static void push_step(nqv_context *ctx, list *steps, nqv_statement kind, const nqv_operator *op,
                      const qubit_list *targets)
{
    if (targets && targets->count > 0 && !failed(ctx))
        list_push(ctx, steps,
                  program_new(ctx, (nqv_program){.kind = kind, .targets = targets, .gate = op}));
}

/* Swaps until what is in the listed places is in the wanted ones. */
static void push_swaps(nqv_context *ctx, list *steps, const qubit_list *listed,
                       const qubit_list *wanted)
{
    qubit *at = listed ? array_new(ctx, listed->count, sizeof *at) : NULL;
    for (size_t i = 0; at && i < listed->count; i++)
        at[i] = listed->ids[i];
    for (size_t i = 0; at && i < listed->count && context_spend(ctx, (double)listed->count); i++) {
        if (at[i] == wanted->ids[i])
            continue;
        push_step(ctx, steps, NQV_STATEMENT_APPLY, operator_builtin(ctx, "SWAP"),
                  qubits_new(ctx, (qubit[]){at[i], wanted->ids[i]}, 2));
        for (size_t k = i + 1; k < listed->count; k++)
            at[k] = at[k] == wanted->ids[i] ? at[i] : at[k];
    }
}

static const nqv_program *closed(nqv_context *ctx, const nqv_pair *pair, const nqv_program *program,
                                 const qubit_list *ends_in, const qubit_list *all,
                                 const witness *input)
{
    const qubit_list *inputs = pair->sides[0].inputs;
    const qubit_list *ports = pair_ports(ctx, pair, 0);
    list *steps = list_new(ctx);
    push_step(ctx, steps, NQV_STATEMENT_INIT, NULL,
              input || pair->from_zero ? all : qubits_minus(ctx, all, qubits_set(ctx, inputs)));
    for (size_t i = 0; input && i < input->inputs; i++)
        push_step(ctx, steps, NQV_STATEMENT_APPLY,
                  operator_dense(ctx, 1, amplitudes_copy(ctx, input->gates[i].at, 4)),
                  qubits_new(ctx, &inputs->ids[i], 1));
    list_push(ctx, steps, program);
    if (ports)
        push_swaps(ctx, steps, ends_in, ports);
    push_step(ctx, steps, NQV_STATEMENT_MEASURE, NULL, pair->measured ? ports : NULL);
    push_step(ctx, steps, NQV_STATEMENT_INIT, NULL, qubits_minus(ctx, all, qubits_set(ctx, ports)));
    return failed(ctx) ? NULL : program_sequence_of(ctx, steps, 0, steps->count);
}

refining pair_closed(nqv_context *ctx, const nqv_pair *pair, relation claimed, const witness *input)
{
    refining asked = {claimed == RELATION_PARTIAL ? NQV_PARTIAL : NQV_TOTAL, NULL, NULL};
    const qubit_list *own = pair_places(ctx, pair, 0);
    renaming map = common_names(ctx, pair, own);
    const qubit_list *names = map.names ? list_renamed(ctx, &map, map.old) : NULL;
    const qubit_list *all = qubits_union(ctx, own, qubits_set(ctx, names));
    if (!all)
        return asked;
    const nqv_program *second = pair->sides[1].program;
    second = qubits_equal(names, map.old) ? second : renamed(ctx, &map, second);
    asked.implementation = closed(ctx, pair, pair->sides[0].program, NULL, all, input);
    asked.specification =
        closed(ctx, pair, second, list_renamed(ctx, &map, pair_ports(ctx, pair, 1)), all, input);
    return asked;
}
