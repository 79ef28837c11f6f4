/* Measurements, conditions and assignments. A classical value costs no wire and no gate unless it
 * is a new function of others. */
#include "base/scatter.h"
#include "dilation/builder.h"

#include <stdlib.h>

static uint64_t lineage_of(const builder *to, literal value)
{
    uint64_t own = value.on == NO_WIRE ? 0 : to->built->wires[value.on].lineage;
    return bits_scatter(~own - value.negated);
}

static uint64_t lineage_of_all(const builder *to, const literal *values, size_t count)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += lineage_of(to, values[i]);
    return sum;
}

/* Measures whether all the literals are true, onto a new wire. */
static literal measured_conjunction(builder *to, const literal *values, size_t count, bool guarded)
{
    wire flag = builder_wire(to, lineage_of_all(to, values, count));
    builder_flip(to, flag, values, count, guarded);
    builder_mark_measured(to, flag);
    return (literal){flag, false};
}

literal builder_measure(builder *to, size_t place)
{
    fuse_flush(to, place);
    literal value = to->places[place].value;
    if (to->guard_count > 0 && !is_classical(to, value))
        return measured_conjunction(to, &value, 1, true);
    builder_mark_measured(to, value.on);
    return value;
}

static int by_wire(const void *first, const void *second)
{
    const literal *a = first;
    const literal *b = second;
    return a->on != b->on ? (a->on > b->on) - (a->on < b->on) : a->negated - b->negated;
}

/* Of classical literals, which it reorders. One that was made before is used again. */
static literal conjunction(builder *to, literal *values, size_t count)
{
    qsort(values, count, sizeof *values, by_wire);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool repeats = kept > 0 && values[kept - 1].on == values[i].on;
        if (values[i].on == NO_WIRE ? !values[i].negated
                                    : repeats && values[kept - 1].negated != values[i].negated)
            return literal_constant(false);
        if (values[i].on != NO_WIRE && !repeats)
            values[kept++] = values[i];
    }
    if (kept <= 1)
        return kept ? values[0] : literal_constant(true);
    text *key = text_new(to->ctx);
    for (size_t i = 0; i < kept; i++)
        text_print(key, "%c%x", values[i].negated ? '-' : '+', (unsigned)values[i].on);
    const char *name = text_string(key);
    const literal *known = name ? table_find(to->flags, name) : NULL;
    literal *made = name && !known ? object_new(to->ctx, sizeof *made) : NULL;
    if (made) {
        *made = measured_conjunction(to, values, kept, false);
        known = table_add(to->ctx, to->flags, name, made);
    }
    return known ? *known : literal_constant(false);
}

static literal parity(builder *to, literal a, literal b)
{
    if (a.on == NO_WIRE || b.on == NO_WIRE || a.on == b.on) {
        wire left = a.on == NO_WIRE ? b.on : a.on;
        return (literal){a.on == b.on ? NO_WIRE : left, a.negated != b.negated};
    }
    literal plain[] = {{a.on, false}, {b.on, false}};
    wire flag = builder_wire(to, ~lineage_of_all(to, plain, 2));
    builder_flip(to, flag, &plain[0], 1, false);
    builder_flip(to, flag, &plain[1], 1, false);
    builder_mark_measured(to, flag);
    return (literal){flag, a.negated != b.negated};
}

typedef struct signed_term {
    size_t index;
    bool negated;
} signed_term;

/* Whether the formula, or its negation, is a conjunction of literals; and those. */
static bool as_conjunction(nqv_context *ctx, const formula *flat, bool negated, const literal *bits,
                           literal *found, size_t *count)
{
    signed_term *pending = array_new(ctx, flat->count + 1, sizeof *pending);
    unsigned char *seen = array_zeroed(ctx, flat->count, 1);
    if (!pending || !seen)
        return false;
    size_t waiting = 0;
    pending[waiting++] = (signed_term){flat->count - 1, negated};
    for (*count = 0; waiting > 0;) {
        signed_term next = pending[--waiting];
        formula_term term = flat->terms[next.index];
        if (seen[next.index] == 1 + next.negated)
            continue;
        if (seen[next.index])
            return false;
        seen[next.index] = 1 + next.negated;
        if (term.kind == LOGIC_BIT) {
            found[(*count)++] = next.negated ? literal_not(bits[term.left]) : bits[term.left];
        } else if (term.kind == LOGIC_NOT) {
            pending[waiting++] = (signed_term){term.left, !next.negated};
        } else if (term.kind == (next.negated ? LOGIC_OR : LOGIC_AND)) {
            pending[waiting++] = (signed_term){term.left, next.negated};
            pending[waiting++] = (signed_term){term.right, next.negated};
        } else {
            return false;
        }
    }
    return true;
}

static literal term_by_term(builder *to, const formula *flat, const literal *bits, literal *values)
{
    for (size_t i = 0; i < flat->count; i++) {
        formula_term term = flat->terms[i];
        if (term.kind == LOGIC_BIT) {
            values[i] = bits[term.left];
        } else if (term.kind == LOGIC_NOT) {
            values[i] = literal_not(values[term.left]);
        } else if (term.kind == LOGIC_XOR) {
            values[i] = parity(to, values[term.left], values[term.right]);
        } else if (term.kind == LOGIC_AND) {
            values[i] = conjunction(to, (literal[]){values[term.left], values[term.right]}, 2);
        } else if (term.kind == LOGIC_OR) {
            literal neither[] = {literal_not(values[term.left]), literal_not(values[term.right])};
            values[i] = literal_not(conjunction(to, neither, 2));
        } else {
            values[i] = literal_constant(term.kind == LOGIC_TRUE);
        }
    }
    return values[flat->count - 1];
}

static literal value_of(builder *to, const formula *flat, literal *bits, literal *values)
{
    bool all_classical = true;
    for (size_t i = 0; i < flat->bits->count; i++) {
        size_t place = builder_place(to, flat->bits->ids[i]);
        fuse_flush(to, place);
        bits[i] = to->places[place].value;
        all_classical = all_classical && is_classical(to, bits[i]);
    }
    for (int negated = 0; negated < 2; negated++) {
        size_t count = 0;
        if (!as_conjunction(to->ctx, flat, negated, bits, values, &count))
            continue;
        if (count == 1 && to->guard_count == 0) {
            builder_mark_measured(to, values[0].on);
            all_classical = true;
        }
        literal all = all_classical ? conjunction(to, values, count)
                                    : measured_conjunction(to, values, count, true);
        return negated ? literal_not(all) : all;
    }
    if (all_classical)
        return term_by_term(to, flat, bits, values);
    give_up(to->ctx, "a condition reads several bits that may be in superposition");
    return literal_constant(false);
}

literal builder_condition(builder *to, const nqv_condition *condition)
{
    scope temporaries = scope_open(to->ctx);
    const formula *flat = condition_formula(to->ctx, condition);
    literal *bits = flat ? array_new(to->ctx, flat->bits->count, sizeof *bits) : NULL;
    literal *values = bits ? array_new(to->ctx, flat->count, sizeof *values) : NULL;
    literal value = values ? value_of(to, flat, bits, values) : literal_constant(false);
    scope_close(to->ctx, temporaries);
    return value;
}

/* The value that a literal has where a guard is true, or false. */
static literal given(literal value, literal guard, bool truth)
{
    if (value.on != guard.on)
        return value;
    return literal_constant(truth == (value.negated == guard.negated));
}

static void assign_classical(builder *to, place_state *at, literal value)
{
    literal old = at->value;
    if (to->guard_count == 1) {
        literal guard = to->guards[0];
        value = given(value, guard, true);
        old = given(old, guard, false);
        if (value.on == old.on && (value.negated == old.negated || old.on == NO_WIRE)) {
            bool is_fixed = value.negated == old.negated;
            at->value = is_fixed ? old : (literal){guard.on, guard.negated != old.negated};
            return;
        }
    }
    wire chosen = builder_wire(to, at->lineage);
    builder_flip(to, chosen, &old, 1, false);
    builder_flip(to, chosen, &old, 1, true);
    builder_flip(to, chosen, &value, 1, true);
    builder_mark_measured(to, chosen);
    at->value = (literal){chosen, false};
}

void builder_assign(builder *to, size_t place, literal value)
{
    fuse_flush(to, place);
    place_state *at = &to->places[place];
    if (to->guard_count == 0) {
        at->value = value;
    } else if (is_classical(to, at->value)) {
        assign_classical(to, at, value);
        at->lineage = bits_scatter(at->lineage);
    } else {
        /* What it held moves to a wire that is thrown away. */
        literal bin = {builder_wire(to, at->lineage), false};
        builder_flip(to, bin.on, &at->value, 1, true);
        builder_flip(to, at->value.on, &bin, 1, true);
        builder_flip(to, at->value.on, &value, 1, true);
        at->lineage = bits_scatter(at->lineage);
    }
}
