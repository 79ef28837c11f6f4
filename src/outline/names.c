/* Which predicates of an outline are equal, and what they are called. Operators are compared by a
 * fingerprint, so that none has to be kept for it. */
#include "linalg/slice.h"
#include "notation/structured.h"
#include "operator/notation.h"
#include "outline/outline.h"

#include <math.h>

/* Fingerprints this close are of one operator. Two that differ by d in norm pass with a chance of
 * about (this/d)², and the rounding of a long calculation stays below it. */
#define SAME_FINGERPRINT 1e-10

/* Fingerprints are filed by their real part, in cells so wide that few lie at an edge. */
#define CELL_WIDTH 1e-6

/* A known gate that is kept as its factors is flattened for comparison up to this size. */
#define MOST_FLATTENED_QUBITS 8

/* The bytes of one operator that is handed over, and of all; at most this share of the limit. */
#define MOST_KEPT_BYTES 7e7
#define MOST_KEPT_BYTES_IN_ALL 3e8
#define KEPT_SHARE 0.125

/* The entries of two fixed vectors r and s that look random. */
typedef enum probe {
    PROBE_LEFT,
    PROBE_RIGHT
} probe;

static amplitude probe_entry(probe which, size_t index)
{
    uint64_t bits = bits_scatter(2 * index + which + 1);
    return amplitude_of((double)(bits >> 32) / UINT32_MAX - 0.5,
                        (double)(bits & UINT32_MAX) / UINT32_MAX - 0.5);
}

/* <r|v> or <s|v>. */
static amplitude probed(probe which, const amplitude *vector, size_t size)
{
    amplitude sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += amplitude_times(conj(probe_entry(which, i)), vector[i]);
    return sum;
}

/* <r|V·core·V†|s> */
static amplitude columns_fingerprint(nqv_context *ctx, const nqv_operator *op)
{
    size_t size = dimension_of(op->qubits);
    amplitude *left = vectors_new(ctx, 0, op->rank);
    amplitude sum = 0;
    for (size_t k = 0; left && k < op->rank; k++)
        left[k] = conj(probed(PROBE_LEFT, op->entries + k * size, size));
    for (size_t k = 0; left && k < op->rank; k++)
        sum += amplitudes_inner(left, op->core + k * op->rank, op->rank) *
               conj(probed(PROBE_RIGHT, op->entries + k * size, size));
    return sum;
}

/* <r|op|s>, for a flat operator. */
static amplitude fingerprint_of(nqv_context *ctx, const nqv_operator *op)
{
    size_t size = dimension_of(op->qubits);
    if (!context_spend(ctx, (double)(size + operator_entry_count(op))))
        return 0;
    amplitude sum = op->rank > 0 ? columns_fingerprint(ctx, op) : 0;
    for (size_t j = 0; j < size && (op->form != FORM_LOW_RANK || op->scalar != 0); j++) {
        amplitude diagonal = op->form == FORM_DIAGONAL ? op->entries[j] : op->scalar;
        amplitude column = op->form == FORM_DENSE
                               ? probed(PROBE_LEFT, op->entries + j * size, size)
                               : amplitude_times(conj(probe_entry(PROBE_LEFT, j)), diagonal);
        sum += amplitude_times(column, probe_entry(PROBE_RIGHT, j));
    }
    return sum;
}

/* The entry of a flat operator, which is made if there is none. */
static outline_operator *entry_of(nqv_context *ctx, catalogue *seen, const nqv_operator *op)
{
    amplitude fingerprint = op ? fingerprint_of(ctx, op) : 0;
    const char *cell =
        op ? string_print(ctx, "%zu %.0f", op->qubits, floor(creal(fingerprint) / CELL_WIDTH + 0.5))
           : NULL;
    const outline_operator *last = NULL;
    for (const outline_operator *at = table_find(seen->operators, cell); at; at = at->next) {
        if (cabs(at->fingerprint - fingerprint) <= SAME_FINGERPRINT)
            return object_cache(at);
        last = at;
    }
    outline_operator *entry = cell ? object_new(ctx, sizeof *entry) : NULL;
    if (!entry)
        return NULL;
    entry->fingerprint = fingerprint;
    if (last)
        ((outline_operator *)object_cache(last))->next = object_hold(last, entry);
    else
        table_add(ctx, seen->operators, cell, entry);
    return failed(ctx) ? NULL : entry;
}

static void enter_known(nqv_context *ctx, catalogue *seen, size_t qubits)
{
    if (seen->known_sizes >> qubits & 1)
        return;
    seen->known_sizes |= (uint64_t)1 << qubits;
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; i < seen->known_count; i++) {
        const nqv_operator *op = seen->known[i];
        if (op->qubits != qubits || !op->name || (op->right && qubits > MOST_FLATTENED_QUBITS))
            continue;
        outline_operator *entry = entry_of(ctx, seen, operator_flat(ctx, op));
        if (entry && !entry->name)
            entry->name = object_hold(entry, op->name);
        scope_close(ctx, temporaries);
    }
}

catalogue catalogue_new(nqv_context *ctx, const nqv_outline *outline, nqv_operator *const *known,
                        size_t count)
{
    double room = fmin(MOST_KEPT_BYTES_IN_ALL, KEPT_SHARE * (double)ctx->memory_limit);
    return (catalogue){.known = known,
                       .known_count = count,
                       .operators = table_new(ctx),
                       .predicates = table_new(ctx),
                       .room = outline->names_all ? room : -1};
}

/* Notes all that the formats need of an operator, which may then go. */
static void describe(nqv_context *ctx, catalogue *seen, outline_operator *entry, const predicate *p,
                     const nqv_operator *op)
{
    text *shape = text_new(ctx);
    notation_shape(shape, op);
    entry->notation = object_hold(entry, dirac_of(ctx, p));
    entry->expression = entry->notation ? entry->notation->script : NULL;
    entry->shape = object_hold(entry, text_string(shape));
    double bytes = (double)(operator_entry_count(op) * sizeof(amplitude));
    if (!entry->name && bytes <= fmin(MOST_KEPT_BYTES, seen->room)) {
        entry->kept = object_hold(entry, op);
        seen->room -= bytes;
    }
}

/* An operator that has kept its structure is equal only to itself. */
static outline_operator *structured_entry(nqv_context *ctx, catalogue *seen, const nqv_operator *op)
{
    const char *key = string_print(ctx, "%p", (const void *)op);
    const outline_operator *found = table_find(seen->operators, key);
    outline_operator *entry = found ? object_cache(found) : object_new(ctx, sizeof *entry);
    if (found || !entry)
        return entry;
    text *shape = text_new(ctx);
    notation_shape(shape, op);
    entry->shape = object_hold(entry, text_string(shape));
    entry->expression = object_hold(entry, express_inline(ctx, op));
    entry->kept = object_hold(entry, op);
    return table_add(ctx, seen->operators, key, entry) ? entry : NULL;
}

static outline_predicate *entered(nqv_context *ctx, catalogue *seen, const predicate *p)
{
    const nqv_operator *op =
        predicate_is_scalar(p) ? operator_scalar(ctx, 1, p->op->scalar) : p->op;
    if (op && !p->listed)
        enter_known(ctx, seen, op->qubits);
    outline_operator *entry = p->listed ? structured_entry(ctx, seen, op) : entry_of(ctx, seen, op);
    if (!op || !entry)
        return NULL;
    if (!entry->shape)
        describe(ctx, seen, entry, p, op);
    const char *key = string_print(ctx, "%p %s", (void *)entry, qubits_text(ctx, p->on));
    const outline_predicate *found = table_find(seen->predicates, key);
    if (found)
        return object_cache(found);
    outline_predicate *made = object_new(ctx, sizeof *made);
    if (made)
        *made = (outline_predicate){.op = object_hold(made, entry),
                                    .on = object_hold(made, predicate_placed(p).targets)};
    return table_add(ctx, seen->predicates, key, made) ? made : NULL;
}

outline_predicate *catalogue_enter(nqv_context *ctx, catalogue *seen, const predicate *p)
{
    scope temporaries = scope_open(ctx);
    outline_predicate *shown = entered(ctx, seen, p);
    if (shown && !shown->name && p->source.op) {
        shown->name = object_hold(shown, p->source.op->name);
        shown->under = object_hold(shown, p->source.targets);
    }
    return scope_truth(ctx, temporaries, shown != NULL) ? shown : NULL;
}

void catalogue_spell_out(nqv_context *ctx, catalogue *seen, const nqv_assertion *set)
{
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; set && i < set->count; i++) {
        const outline_predicate *shown = catalogue_enter(ctx, seen, set->members[i].p);
        if (shown && !shown->name && !shown->op->name && !shown->op->expression)
            shown->op->expression =
                object_hold(shown->op, express_inline(ctx, set->members[i].p->op));
        scope_close(ctx, temporaries);
    }
}

static void name_predicate(nqv_context *ctx, nqv_outline *outline, outline_predicate *shown,
                           size_t first)
{
    outline_operator *op = shown->op;
    if (shown->name || (op->notation && !outline->names_all))
        return;
    if (!op->name) {
        op->is_variable = true;
        op->name = object_hold(op, string_print(ctx, "VAR%zu", first + outline->variables->count));
        list_push(ctx, outline->variables,
                  op->kept && op->name ? operator_named(ctx, op->kept, op->name) : NULL);
    }
    shown->name = op->name;
    shown->under = object_hold(
        shown, shown->on->count > 0 ? shown->on : qubits_new(ctx, outline->qubits->ids, 1));
}

void outline_name_predicates(nqv_context *ctx, nqv_outline *outline, size_t first)
{
    outline->predicates = object_hold(outline, list_new(ctx));
    outline->variables = object_hold(outline, list_new(ctx));
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; !failed(ctx) && i < outline->lines->count; i++) {
        const list *members = ((const outline_line *)outline->lines->items[i])->members;
        for (size_t k = 0; members && k < members->count; k++) {
            outline_predicate *shown = object_cache(members->items[k]);
            if (shown->number > 0 || !list_push(ctx, outline->predicates, shown))
                continue;
            shown->number = outline->predicates->count;
            name_predicate(ctx, outline, shown, first);
        }
        scope_close(ctx, temporaries);
    }
}
