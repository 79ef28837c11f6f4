/* Conditions as script text. ! binds tightest, then &, ^ and |, as in C. A condition that would
 * grow too long or too deep that way names its terms: (@1 := a & b; @2 := @1 ^ c; @2 & @1). */
#include "base/limits.h"
#include "condition/condition.h"

#include <math.h>

/* Written out in full, a condition may be this many times as long as its formula. */
#define MOST_GROWTH 8
#define MOST_DEPTH (LIMIT_EXPRESSION_NESTING / 2.0)

static const char *const signs[] = {[LOGIC_AND] = " & ", [LOGIC_XOR] = " ^ ", [LOGIC_OR] = " | "};

typedef struct extent {
    double size;
    double depth;
} extent;

static bool fits_in_full(nqv_context *ctx, const formula *flat)
{
    extent *extents = array_zeroed(ctx, flat->count, sizeof *extents);
    extent last = {0, 0};
    for (size_t i = 0; extents && i < flat->count; i++) {
        formula_term term = flat->terms[i];
        extent left = term.kind >= LOGIC_NOT ? extents[term.left] : (extent){0, 0};
        extent right = term.kind > LOGIC_NOT ? extents[term.right] : (extent){0, 0};
        last = extents[i] = (extent){1 + left.size + right.size, 1 + fmax(left.depth, right.depth)};
    }
    return extents && last.size <= MOST_GROWTH * (double)flat->count && last.depth <= MOST_DEPTH;
}

/* The term, in parentheses if it binds more loosely than `loosest`. */
static void append_full(nqv_context *ctx, text *out, const formula *flat, size_t index,
                        connective loosest)
{
    formula_term term = flat->terms[index];
    text_append(out, term.kind > loosest ? "(" : "");
    if (term.kind == LOGIC_BIT) {
        text_append(out, name_of(ctx, flat->bits->ids[term.left]));
    } else if (term.kind == LOGIC_NOT) {
        text_append(out, "!");
        append_full(ctx, out, flat, term.left, LOGIC_NOT);
    } else if (term.kind > LOGIC_NOT) {
        append_full(ctx, out, flat, term.left, term.kind);
        text_append(out, signs[term.kind]);
        append_full(ctx, out, flat, term.right, term.kind - 1);
    } else {
        text_append(out, term.kind == LOGIC_TRUE ? "1" : "0");
    }
    text_append(out, term.kind > loosest ? ")" : "");
}

static void append_operand(nqv_context *ctx, text *out, const formula *flat, size_t index)
{
    if (flat->terms[index].kind == LOGIC_BIT)
        append_full(ctx, out, flat, index, LOGIC_OR);
    else
        text_print(out, "@%zu", index);
}

static void append_named(nqv_context *ctx, text *out, const formula *flat)
{
    text_append(out, "(");
    for (size_t i = 0; i < flat->count; i++) {
        formula_term term = flat->terms[i];
        bool last = i + 1 == flat->count;
        if (term.kind == LOGIC_BIT)
            continue;
        if (!last)
            text_print(out, "@%zu := ", i);
        text_append(out, term.kind == LOGIC_NOT ? "!" : "");
        append_operand(ctx, out, flat, term.left);
        if (term.kind != LOGIC_NOT) {
            text_append(out, signs[term.kind]);
            append_operand(ctx, out, flat, term.right);
        }
        text_append(out, last ? ")" : "; ");
    }
}

const char *condition_text(nqv_context *ctx, const nqv_condition *condition)
{
    const formula *flat = condition_formula(ctx, condition);
    if (flat && !condition->text) {
        scope temporaries = scope_open(ctx);
        text *out = text_new(ctx);
        if (fits_in_full(ctx, flat))
            append_full(ctx, out, flat, flat->count - 1, LOGIC_OR);
        else
            append_named(ctx, out, flat);
        ((nqv_condition *)object_cache(condition))->text = object_hold(condition, text_string(out));
        scope_close(ctx, temporaries);
    }
    return flat && condition->text ? condition->text : "";
}
