#include "qasm/formula.h"

#include "qasm/reading.h"
#include "script/nested.h"

#define FIRST_SLOTS 256
#define WORK_PER_NODE 30

typedef enum node_kind {
    NODE_FALSE,
    NODE_CELL,
    NODE_AND,
    NODE_XOR
} node_kind;

typedef struct node {
    node_kind kind;
    formula a; /* or the cell */
    formula b;
    uint32_t depth;
    uint32_t last_cell;

    /* What the walk with this mark found. */
    uint32_t mark;
    knowledge truth;
    position_range positions;

    const nqv_condition *conditions[2]; /* of the node, and of its negation */
} node;

struct formula_table {
    node *nodes;
    size_t count;
    size_t capacity;
    uint32_t *slots; /* open addressing, at most half full; zero is free */
    size_t slot_count;
    list *conditions;
};

static uint32_t *slot_for(const formula_table *graph, node_kind kind, formula a, formula b)
{
    uint64_t hash = (((uint64_t)a << 32 | b) + kind) * UINT64_C(0x9e3779b97f4a7c15);
    for (size_t at = (hash ^ hash >> 29) * UINT64_C(0xbf58476d1ce4e5b9) >> 32;; at++) {
        uint32_t *slot = &graph->slots[at & (graph->slot_count - 1)];
        const node *found = &graph->nodes[*slot];
        if (*slot == 0 || (found->kind == kind && found->a == a && found->b == b))
            return slot;
    }
}

static bool has_room(nqv_context *ctx, formula_table *graph)
{
    node *nodes =
        array_grow(ctx, graph, graph->nodes, graph->count, &graph->capacity, sizeof *nodes);
    if (!nodes)
        return false;
    graph->nodes = nodes;
    if (2 * graph->count < graph->slot_count)
        return true;
    size_t larger = graph->slot_count ? 2 * graph->slot_count : FIRST_SLOTS;
    uint32_t *slots = object_hold(graph, array_zeroed(ctx, larger, sizeof *slots));
    if (!slots)
        return false;
    object_drop(graph, graph->slots);
    graph->slots = slots;
    graph->slot_count = larger;
    for (uint32_t i = 1; i < graph->count; i++)
        *slot_for(graph, nodes[i].kind, nodes[i].a, nodes[i].b) = i;
    return true;
}

formula_table *formula_table_new(nqv_context *ctx)
{
    formula_table *graph = object_new(ctx, sizeof *graph);
    if (!graph || !has_room(ctx, graph))
        return NULL;
    graph->nodes[graph->count++] = (node){.kind = NODE_FALSE};
    graph->conditions = object_hold(graph, list_new(ctx));
    return graph->conditions ? graph : NULL;
}

static node *node_of(const reading *in, formula a)
{
    return &in->formulas->nodes[a / 2];
}

static uint32_t greater(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static formula found_or_made(reading *in, node_kind kind, formula a, formula b)
{
    formula_table *graph = in->formulas;
    if (!context_spend(in->ctx, WORK_PER_NODE) || !has_room(in->ctx, graph))
        return FORMULA_FALSE;
    uint32_t *slot = slot_for(graph, kind, a, b);
    if (*slot)
        return 2 * *slot;
    node made = {.kind = kind, .a = a, .b = b, .last_cell = a};
    if (kind != NODE_CELL) {
        made.depth = 1 + greater(node_of(in, a)->depth, node_of(in, b)->depth);
        made.last_cell = greater(node_of(in, a)->last_cell, node_of(in, b)->last_cell);
    }
    if (made.depth > LIMIT_QASM_FORMULA_DEPTH || graph->count > LIMIT_QASM_FORMULAS) {
        fail(in->ctx, NQV_ERROR_LIMIT,
             "the logic on run-time bits is past the limit of %d operations, %d in a row",
             LIMIT_QASM_FORMULAS, LIMIT_QASM_FORMULA_DEPTH);
        return FORMULA_FALSE;
    }
    *slot = (uint32_t)graph->count;
    graph->nodes[graph->count++] = made;
    return 2 * *slot;
}

formula formula_cell(reading *in, uint32_t index)
{
    return found_or_made(in, NODE_CELL, index, 0);
}

formula formula_and(reading *in, formula a, formula b)
{
    if (a > b)
        return formula_and(in, b, a);
    if (a == FORMULA_FALSE || a == formula_not(b))
        return FORMULA_FALSE;
    if (a == FORMULA_TRUE || a == b)
        return b;
    /* Carries, and the sign of a widened number, meet their own operands again and again. */
    node later = *node_of(in, b);
    if (later.kind == NODE_AND && (later.a == a || later.b == a))
        return b & 1 ? formula_and(in, a, formula_not(later.a ^ later.b ^ a)) : b;
    if (later.kind == NODE_AND && (later.a == formula_not(a) || later.b == formula_not(a)))
        return b & 1 ? a : FORMULA_FALSE;
    return found_or_made(in, NODE_AND, a, b);
}

formula formula_or(reading *in, formula a, formula b)
{
    return formula_not(formula_and(in, formula_not(a), formula_not(b)));
}

formula formula_xor(reading *in, formula a, formula b)
{
    if (a > b)
        return formula_xor(in, b, a);
    if (formula_is_constant(a) || a / 2 == b / 2)
        return a ^ b;
    return found_or_made(in, NODE_XOR, a & ~FORMULA_TRUE, b & ~FORMULA_TRUE) ^ ((a ^ b) & 1);
}

formula formula_select(reading *in, formula test, formula yes, formula no)
{
    if (yes == no)
        return yes;
    formula first = formula_and(in, test, yes);
    return formula_or(in, first, formula_and(in, formula_not(test), no));
}

uint32_t formula_last_cell(const reading *in, formula a)
{
    return node_of(in, a)->last_cell;
}

static knowledge truth_of(reading *in, formula a, uint32_t since)
{
    node *at = node_of(in, a);
    if (at->kind == NODE_CELL) {
        const cell *read = &in->cells.items[at->a];
        at->truth = read->written_at < since ? read->state.known : KNOWN_NOT;
    } else if (at->kind != NODE_FALSE && at->mark != in->mark) {
        knowledge first = truth_of(in, at->a, since);
        knowledge second = truth_of(in, at->b, since);
        at->mark = in->mark;
        if (at->kind == NODE_AND && (first == KNOWN_ZERO || second == KNOWN_ZERO))
            at->truth = KNOWN_ZERO;
        else if (first == KNOWN_NOT || second == KNOWN_NOT)
            at->truth = KNOWN_NOT;
        else
            at->truth = at->kind == NODE_AND ? KNOWN_ONE : first ^ second;
    }
    return at->truth == KNOWN_NOT ? KNOWN_NOT : at->truth ^ (a & 1);
}

bool formula_is_refuted(reading *in, formula a, uint32_t since)
{
    in->mark++;
    return truth_of(in, a, since) == KNOWN_ZERO;
}

position_range formula_positions(reading *in, formula a)
{
    node *at = node_of(in, a);
    if (at->kind == NODE_FALSE || at->kind == NODE_CELL) {
        const cell *read = at->kind == NODE_CELL ? &in->cells.items[at->a] : NULL;
        return read && read->mark == in->mark ? (position_range){read->position, read->position}
                                              : (position_range){UINT32_MAX, 0};
    }
    if (at->mark != in->mark) {
        position_range one = formula_positions(in, at->a);
        position_range other = formula_positions(in, at->b);
        at->mark = in->mark;
        at->positions.first = one.first < other.first ? one.first : other.first;
        at->positions.last = greater(one.last, other.last);
    }
    return at->positions;
}

static const nqv_condition *condition_made(reading *in, formula a)
{
    nqv_context *ctx = in->ctx;
    const node *at = node_of(in, a);
    formula negated = a & 1;
    if (at->kind == NODE_FALSE)
        return NESTED_HANDLE(ctx, nqv_condition_constant(ctx, (int)negated));
    if (at->kind != NODE_AND && negated) {
        const nqv_condition *plain = formula_condition(in, formula_not(a));
        return NESTED_HANDLE(ctx, nqv_condition_not(ctx, plain));
    }
    if (at->kind == NODE_CELL) {
        const char *name = cell_name(in, at->a);
        return NESTED_HANDLE(ctx, nqv_condition_bit(ctx, name));
    }
    const nqv_condition *first = formula_condition(in, at->a ^ negated);
    const nqv_condition *second = formula_condition(in, at->b ^ negated);
    if (at->kind == NODE_XOR)
        return NESTED_HANDLE(ctx, nqv_condition_xor(ctx, first, second));
    return NESTED_HANDLE(ctx, (negated ? nqv_condition_or : nqv_condition_and)(ctx, first, second));
}

const nqv_condition *formula_condition(reading *in, formula a)
{
    const nqv_condition **cached = &node_of(in, a)->conditions[a & 1];
    if (!*cached && !failed(in->ctx)) {
        const nqv_condition *made = condition_made(in, a);
        if (list_push(in->ctx, in->formulas->conditions, made))
            *cached = made;
    }
    return *cached;
}
