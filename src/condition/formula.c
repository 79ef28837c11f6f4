/* A condition as a flat list of terms, and its values. */
#include "base/list.h"
#include "condition/condition.h"

/* A word has one value of a formula for each value of this many bits. */
#define WORD_BITS 6

static void set_place(const nqv_condition *node, size_t place)
{
    ((nqv_condition *)object_cache(node))->place = place;
}

/* The nodes with operands first, each with its place set; also after a failure. */
static list *in_order(nqv_context *ctx, const nqv_condition *root)
{
    list *nodes = list_new(ctx);
    list *waiting = list_new(ctx);
    list_push(ctx, waiting, root);
    while (!failed(ctx) && waiting && waiting->count > 0) {
        const nqv_condition *next = waiting->items[waiting->count - 1];
        if (next->place)
            waiting->count--;
        else if (next->left && !next->left->place)
            list_push(ctx, waiting, next->left);
        else if (next->right && !next->right->place)
            list_push(ctx, waiting, next->right);
        else if (list_push(ctx, nodes, next))
            set_place(next, nodes->count);
    }
    return nodes;
}

static const qubit_list *bits_of(nqv_context *ctx, const list *nodes)
{
    qubit *ids = array_new(ctx, nodes->count, sizeof *ids);
    size_t count = 0;
    for (size_t i = 0; ids && i < nodes->count; i++) {
        const nqv_condition *node = nodes->items[i];
        if (node->bit)
            ids[count++] = node->bit->ids[0];
    }
    return ids ? qubits_distinct(ctx, ids, count) : NULL;
}

static formula *formula_of(nqv_context *ctx, const list *nodes)
{
    formula *flat = object_new(ctx, sizeof *flat + nodes->count * sizeof(formula_term));
    const qubit_list *bits = object_hold(flat, bits_of(ctx, nodes));
    if (!flat || !bits)
        return NULL;
    flat->bits = bits;
    flat->count = nodes->count;
    for (size_t i = 0; i < nodes->count; i++) {
        const nqv_condition *node = nodes->items[i];
        flat->terms[i] = (formula_term){node->kind, node->left ? node->left->place - 1 : 0,
                                        node->right ? node->right->place - 1 : 0};
        if (node->bit)
            flat->terms[i].left = qubits_position(bits, node->bit->ids[0]);
    }
    return flat;
}

const formula *condition_formula(nqv_context *ctx, const nqv_condition *condition)
{
    if (!condition || condition->flat)
        return condition ? condition->flat : NULL;
    scope temporaries = scope_open(ctx);
    const list *nodes = in_order(ctx, condition);
    const formula *flat = nodes && !failed(ctx) ? formula_of(ctx, nodes) : NULL;
    for (size_t i = 0; nodes && i < nodes->count; i++)
        set_place(nodes->items[i], 0);
    ((nqv_condition *)object_cache(condition))->flat = object_hold(condition, flat);
    scope_close(ctx, temporaries);
    return condition->flat;
}

static uint64_t term_value(formula_term term, const uint64_t *bits, const uint64_t *terms)
{
    switch (term.kind) {
    case LOGIC_BIT:
        return bits[term.left];
    case LOGIC_NOT:
        return ~terms[term.left];
    case LOGIC_AND:
        return terms[term.left] & terms[term.right];
    case LOGIC_XOR:
        return terms[term.left] ^ terms[term.right];
    case LOGIC_OR:
        return terms[term.left] | terms[term.right];
    default:
        return term.kind == LOGIC_TRUE ? UINT64_MAX : 0;
    }
}

uint64_t formula_evaluate(const formula *flat, const uint64_t *bits, uint64_t *terms)
{
    for (size_t i = 0; i < flat->count; i++)
        terms[i] = term_value(flat->terms[i], bits, terms);
    return terms[flat->count - 1];
}

bool formula_equal(const formula *a, const formula *b)
{
    bool equal = a && b && a->count == b->count && qubits_equal(a->bits, b->bits);
    for (size_t i = 0; equal && i < a->count; i++)
        equal = a->terms[i].kind == b->terms[i].kind && a->terms[i].left == b->terms[i].left &&
                a->terms[i].right == b->terms[i].right;
    return equal;
}

uint64_t formula_index_bit(size_t bit, size_t first)
{
    static const uint64_t alternating[WORD_BITS] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                    0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                    0xffff0000ffff0000, 0xffffffff00000000};
    if (bit < WORD_BITS)
        return alternating[bit];
    return first >> bit & 1 ? UINT64_MAX : 0;
}

static const nqv_measurement *tabulated(nqv_context *ctx, const formula *flat)
{
    size_t count = flat->bits->count;
    amplitude *sides[] = {vectors_zeroed(ctx, count, 1), vectors_zeroed(ctx, count, 1)};
    uint64_t *words = array_new(ctx, count + flat->count, sizeof *words);
    if (!sides[0] || !sides[1] || !words || !index_fits(ctx, count))
        return NULL;
    uint64_t truth = 0;
    for (size_t index = 0; index < dimension_of(count); index++, truth >>= 1) {
        if (index % FORMULA_LANES == 0) {
            if (!context_spend(ctx, (double)(count + flat->count)))
                return NULL;
            for (size_t i = 0; i < count; i++)
                words[i] = formula_index_bit(count - 1 - i, index);
            truth = formula_evaluate(flat, words, words + count);
        }
        sides[truth & 1 ? OUTCOME_THEN : OUTCOME_ELSE][index] = 1;
    }
    return measurement_of(ctx, operator_diagonal(ctx, count, sides[OUTCOME_THEN]),
                          operator_diagonal(ctx, count, sides[OUTCOME_ELSE]), NULL);
}

const nqv_measurement *condition_measurement(nqv_context *ctx, const nqv_condition *condition)
{
    const formula *flat = condition_formula(ctx, condition);
    if (!flat || condition->measurement)
        return flat ? condition->measurement : NULL;
    scope temporaries = scope_open(ctx);
    ((nqv_condition *)object_cache(condition))->measurement =
        object_hold(condition, tabulated(ctx, flat));
    scope_close(ctx, temporaries);
    return condition->measurement;
}
