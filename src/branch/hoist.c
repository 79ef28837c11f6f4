/* A condition on hundreds of outcomes would keep them all live, and each of their values a strand.
 * So its parts are worked out as soon as their bits are last touched, into bits of their own. The
 * outcomes then die at once, and strands that agree on the parts meet again. */
#include "base/text.h"
#include "branch/branch.h"

#include <stdlib.h>

/* A condition on fewer bits than this is left where it is. */
#define LEAST_HOISTED_BITS 8

/* A part of a condition, and the number of steps after which it can be worked out. */
typedef struct part {
    const nqv_condition *value;
    size_t ready;
} part;

typedef struct hoister {
    nqv_context *ctx;
    const qubit_list *taken;
    size_t names;
    list **extra; /* for each number of steps, the assignments that follow them; or NULL */
} hoister;

static const qubit_list *fresh_bit(hoister *up)
{
    const qubit_list *bit = NULL;
    do
        bit = qubits_parse(up->ctx, string_print(up->ctx, "early‴%zu", up->names++));
    while (bit && qubits_meet(bit, up->taken));
    return bit;
}

/* The part's value for use after that many steps, kept in a bit if it is ready sooner. */
static const nqv_condition *value_at(hoister *up, part *used, size_t time)
{
    const nqv_condition *value = used->value;
    if (!value || used->ready >= time || !value->left ||
        (value->kind == LOGIC_NOT && !value->left->left))
        return value;
    const qubit_list *bit = fresh_bit(up);
    list **after = &up->extra[used->ready];
    *after = *after ? *after : list_new(up->ctx);
    list_push(up->ctx, *after, program_assign(up->ctx, bit, value, false));
    return used->value = bit ? condition_bit(up->ctx, bit->ids[0]) : NULL;
}

static int by_readiness(const void *first, const void *second)
{
    const part *a = *(part *const *)first;
    const part *b = *(part *const *)second;
    if (a->ready != b->ready)
        return a->ready < b->ready ? -1 : 1;
    return a < b ? -1 : a > b;
}

/* A chain of one connective is joined in the order in which its operands are ready. `inner` marks
 * the terms that are only links of such a chain. */
static part chain_of(hoister *up, const formula *flat, size_t root, const bool *inner, part *parts,
                     size_t *waiting, part **operands)
{
    size_t count = 0;
    size_t height = 0;
    for (waiting[height++] = root; height > 0;) {
        size_t next = waiting[--height];
        if (next != root && !inner[next]) {
            operands[count++] = &parts[next];
            continue;
        }
        waiting[height++] = flat->terms[next].left;
        waiting[height++] = flat->terms[next].right;
    }
    qsort(operands, count, sizeof(part *), by_readiness);
    part sum = {value_at(up, operands[0], operands[1]->ready), operands[0]->ready};
    for (size_t k = 1; k < count; k++) {
        const nqv_condition *so_far = value_at(up, &sum, operands[k]->ready);
        sum = (part){condition_join(up->ctx, flat->terms[root].kind, so_far, operands[k]->value),
                     operands[k]->ready};
    }
    return sum;
}

static const bool *chain_links(nqv_context *ctx, const formula *flat)
{
    size_t *uses = array_zeroed(ctx, flat->count, sizeof *uses);
    bool *inner = array_zeroed(ctx, flat->count, sizeof *inner);
    for (size_t i = 0; uses && inner && i < flat->count; i++) {
        formula_term next = flat->terms[i];
        const size_t operands[] = {next.left, next.right};
        for (size_t k = 0; next.kind >= LOGIC_NOT && k < 1 + (size_t)(next.kind > LOGIC_NOT); k++)
            inner[operands[k]] = ++uses[operands[k]] == 1 && next.kind > LOGIC_NOT &&
                                 flat->terms[operands[k]].kind == next.kind;
    }
    return uses ? inner : NULL;
}

static const nqv_condition *hoisted(hoister *up, const formula *flat, const size_t *ready)
{
    nqv_context *ctx = up->ctx;
    const bool *inner = chain_links(ctx, flat);
    part *parts = array_zeroed(ctx, flat->count, sizeof *parts);
    size_t *waiting = array_new(ctx, flat->count + 2, sizeof *waiting);
    part **operands = array_new(ctx, flat->count + 2, sizeof(part *));
    if (!inner || !parts || !waiting || !operands)
        return NULL;
    for (size_t i = 0; i < flat->count && !failed(ctx); i++) {
        formula_term next = flat->terms[i];
        if (next.kind == LOGIC_BIT)
            parts[i] = (part){condition_bit(ctx, flat->bits->ids[next.left]), ready[next.left]};
        else if (next.kind == LOGIC_NOT)
            parts[i] = (part){condition_not(ctx, parts[next.left].value), parts[next.left].ready};
        else if (!inner[i])
            parts[i] = chain_of(up, flat, i, inner, parts, waiting, operands);
    }
    return parts[flat->count - 1].value;
}

/* For each bit of the step's condition, the number of steps up to the last that touches it. NULL,
 * without failing, if no gate comes between the first and the last of those. */
static const size_t *readiness(nqv_context *ctx, const list *steps, size_t index)
{
    const qubit_list *bits = ((const nqv_program *)steps->items[index])->targets;
    size_t *ready = array_zeroed(ctx, bits->count, sizeof *ready);
    size_t found = 0;
    bool worthwhile = false;
    for (size_t i = index; ready && found < bits->count && i-- > 0 && context_spend(ctx, 10);) {
        const nqv_program *step = steps->items[i];
        worthwhile = worthwhile || (found > 0 && !step->assigned);
        for (size_t k = 0; k < step->on->count; k++) {
            size_t position = qubits_position(bits, step->on->ids[k]);
            if (qubits_have(bits, step->on->ids[k]) && ready[position] == 0) {
                ready[position] = i + 1;
                found++;
            }
        }
    }
    return worthwhile ? ready : NULL;
}

static const nqv_program *with_parts_hoisted(hoister *up, const list *steps, size_t index,
                                             const qubit_list *quantum)
{
    nqv_context *ctx = up->ctx;
    const nqv_program *step = steps->items[index];
    if (!step->condition || step->kind != NQV_STATEMENT_IF ||
        step->targets->count < LEAST_HOISTED_BITS || qubits_meet(step->targets, quantum))
        return step;
    const size_t *ready = readiness(ctx, steps, index);
    const nqv_condition *rest =
        ready ? hoisted(up, condition_formula(ctx, step->condition), ready) : NULL;
    if (!rest || condition_is_constant(rest))
        return step;
    return step->assigned ? program_assign(ctx, step->assigned, rest, false)
                          : program_test(ctx, rest, step->parts[0], step->parts[1]);
}

const nqv_program *program_hoisted(nqv_context *ctx, const nqv_program *program,
                                   const qubit_list *inputs, const qubit_list *observed)
{
    if (!program || !program_has(program, HAS_BITS) || program->on->count < LEAST_HOISTED_BITS)
        return program;
    scope temporaries = scope_open(ctx);
    const list *steps = program_steps(ctx, program);
    const qubit_list *quantum = qubits_union(ctx, program_quantum(ctx, program), inputs);
    hoister up = {ctx, qubits_union(ctx, qubits_union(ctx, program->on, inputs), observed), 0,
                  steps ? array_zeroed(ctx, steps->count + 1, sizeof(list *)) : NULL};
    const nqv_program **changed =
        up.extra ? array_new(ctx, steps->count, sizeof(nqv_program *)) : NULL;
    if (!changed || !quantum || !up.taken)
        return scope_keep(ctx, temporaries, NULL);
    for (size_t i = 0; i < steps->count && !failed(ctx); i++)
        changed[i] = with_parts_hoisted(&up, steps, i, quantum);
    list *all = up.names > 0 ? list_new(ctx) : NULL;
    for (size_t i = 0; all && i < steps->count && !failed(ctx); i++) {
        for (size_t k = 0; up.extra[i] && k < up.extra[i]->count; k++)
            list_push(ctx, all, up.extra[i]->items[k]);
        list_push(ctx, all, changed[i]);
    }
    return scope_keep(ctx, temporaries,
                      all ? program_sequence_of(ctx, all, 0, all->count) : program);
}
