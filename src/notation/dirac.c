#include "notation/dirac.h"

#include "base/call.h"
#include "base/escape.h"
#include "notation/expression.h"
#include "notation/simple.h"
#include "notation/structured.h"
#include "operator/notation.h"

#include <math.h>
#include <string.h>

/* The bytes of the longest notation that still counts as short. */
#define LONGEST_NOTATION 120

/* Other numbers get this many digits; or more, up to the noise, if they would look simple. */
#define USUAL_DIGITS 5
#define SIMPLE_DIGITS 2
#define MOST_DIGITS 12

typedef struct flavour {
    const char *ket_end;
    const char *letters[4]; /* 0, 1, +, - */
    const char *root[2];    /* before and after the radicand */
    const char *power[2];   /* before and after a decimal exponent */
} flavour;

static const flavour plain = {">", {"0", "1", "+", "-"}, {"√", ""}, {"e", ""}};
static const flavour latex = {
    "\\rangle", {"0", "1", "{+}", "{-}"}, {"\\sqrt{", "}"}, {"{\\cdot}10^{", "}"}};

static double rounded(double size, int digits)
{
    double unit = pow(10, floor(log10(size)) + 1 - digits);
    return round(size / unit) * unit;
}

static void append_decimal(text *out, const flavour *style, double size)
{
    int digits = USUAL_DIGITS;
    double simple = rounded(size, SIMPLE_DIGITS);
    while (digits < MOST_DIGITS && fabs(size - simple) > DIRAC_NOISE &&
           fabs(rounded(size, digits) - simple) < DIRAC_NOISE * size)
        digits++;
    const char *number = string_print(object_context(out), "%.*g", digits, size);
    if (!number)
        return;
    size_t mantissa = strcspn(number, "e");
    text_append_bytes(out, number, mantissa);
    if (number[mantissa])
        text_print(out, "%s-%s%s", style->power[0],
                   number + mantissa + strspn(number + mantissa, "e-0"), style->power[1]);
}

/* Appends what goes before the thing that a positive number multiplies, which for 1 is nothing
 * unless the number stands `alone`. Returns the denominator, to go after it. */
static unsigned append_factor(text *out, const flavour *style, double size,
                              unsigned greatest_denominator, bool alone)
{
    simple_number number = simple_recognise(size, greatest_denominator);
    if (number.denominator == 0) {
        append_decimal(out, style, size);
        return 1;
    }
    if (number.numerator > 1 || (alone && number.radicand == 1))
        text_print(out, "%u", number.numerator);
    if (number.radicand > 1)
        text_print(out, "%s%u%s", style->root[0], number.radicand, style->root[1]);
    return number.denominator;
}

static void append_sign(text *out, double value, bool first)
{
    if (first)
        text_append(out, value < 0 ? "-" : "");
    else
        text_append(out, value < 0 ? " - " : " + ");
}

static void append_coefficient(text *out, const flavour *style, amplitude value, bool first)
{
    double real = simple_part(creal(value), value);
    double imaginary = simple_part(cimag(value), value);
    if (real == 0 || imaginary == 0) {
        bool is_real = fabs(creal(value)) > fabs(cimag(value));
        append_sign(out, is_real ? creal(value) : cimag(value), first);
        append_factor(out, style, cabs(value), 1, false);
        text_append(out, is_real ? "" : "i");
        return;
    }
    append_sign(out, real, first);
    text_append(out, "(");
    append_factor(out, style, fabs(real), 1, true);
    text_append(out, (real < 0) == (imaginary < 0) ? "+" : "-");
    append_factor(out, style, fabs(imaginary), 1, false);
    text_append(out, "i)");
}

static void append_denominator(text *out, unsigned denominator)
{
    if (denominator > 1)
        text_print(out, "/%u", denominator);
}

static void append_bracket(text *out, const flavour *style, const bracket *vector, size_t qubits)
{
    double stretch = simple_stretch(vector);
    unsigned denominator = append_factor(out, style, fabs(vector->weight) / (stretch * stretch),
                                         GREATEST_DENOMINATOR, false);
    text_append(out, "[");
    for (size_t k = 0; k < vector->count; k++) {
        append_coefficient(out, style, stretch * vector->coefficients[k], k == 0);
        text_append(out, "|");
        for (size_t bit = qubits; bit-- > 0;)
            text_append(
                out,
                style->letters[2 * (vector->rotated >> bit & 1) + (vector->indices[k] >> bit & 1)]);
        text_append(out, style->ket_end);
    }
    text_append(out, "]");
    append_denominator(out, denominator);
}

static const char *written(nqv_context *ctx, const flavour *style, const dirac_form *form,
                           size_t qubits)
{
    text *out = text_new(ctx);
    if (!out)
        return NULL;
    if (fabs(form->scalar) > DIRAC_NOISE) {
        append_sign(out, form->scalar, true);
        unsigned denominator =
            append_factor(out, style, fabs(form->scalar), GREATEST_DENOMINATOR, false);
        text_append(out, "I");
        append_denominator(out, denominator);
    }
    for (size_t k = 0; k < form->count; k++) {
        append_sign(out, form->brackets[k].weight, out->length == 0);
        append_bracket(out, style, &form->brackets[k], qubits);
    }
    text_append(out, out->length == 0 ? "0" : "");
    return text_string(out);
}

const dirac *dirac_of(nqv_context *ctx, const predicate *p)
{
    scope temporaries = scope_open(ctx);
    dirac_form *forms = array_new(ctx, MOST_DIRAC_FORMS, sizeof *forms);
    size_t count = forms && !p->listed ? dirac_forms(ctx, p->op, forms) : 0;
    const dirac_form *best = NULL;
    const char *shortest = NULL;
    for (size_t k = 0; k < count; k++) {
        const char *candidate = written(ctx, &plain, &forms[k], p->on->count);
        if (candidate && strlen(candidate) < (best ? strlen(shortest) : LONGEST_NOTATION + 1)) {
            best = &forms[k];
            shortest = candidate;
        }
    }
    dirac *notation = best ? object_new(ctx, sizeof *notation) : NULL;
    if (notation) {
        notation->plain = object_hold(notation, shortest);
        notation->latex = object_hold(notation, written(ctx, &latex, best, p->on->count));
        notation->script = object_hold(notation, express_form(ctx, best, p->on->count));
        notation->is_atom = *shortest == '[' && strcspn(shortest, "]") + 1 == strlen(shortest);
    }
    return scope_keep(ctx, temporaries, notation);
}

void dirac_append(text *out, const dirac *notation, const char *qubits)
{
    text_append(out, notation->plain);
    if (qubits && *qubits)
        text_print(out, " on [%s]", qubits);
}

void operator_append_name(text *out, const char *name, const nqv_operator *op)
{
    if (name) {
        escape_line(out, name);
        return;
    }
    text_append(out, "<");
    notation_shape(out, op);
    text_append(out, ">");
}

static void append_named(nqv_context *ctx, text *out, const predicate *p)
{
    operator_append_name(out, p->source.op ? p->source.op->name : NULL, p->op);
    text_print(out, "[%s]",
               qubits_text(ctx, p->source.op ? p->source.targets : predicate_placed(p).targets));
}

static void append_short(nqv_context *ctx, text *out, const predicate *p)
{
    scope temporaries = scope_open(ctx);
    const dirac *notation = dirac_of(ctx, p);
    const char *expression = p->listed && !p->source.op ? express_inline(ctx, p->op) : NULL;
    if (expression)
        text_print(out, "(%s)[%s]", expression, qubits_text(ctx, p->listed));
    else if (notation)
        dirac_append(out, notation, qubits_text(ctx, p->on));
    else
        append_named(ctx, out, p);
    scope_close(ctx, temporaries);
}

const char *assertion_text(nqv_context *ctx, const nqv_assertion *set)
{
    if (set && !set->text) {
        text *out = text_new(ctx);
        for (size_t i = 0; i < set->count; i++) {
            text_append(out, i == 0 ? "{ " : ", ");
            append_short(ctx, out, set->members[i].p);
        }
        text_append(out, " }");
        ((nqv_assertion *)object_cache(set))->text = object_hold(set, text_string(out));
    }
    return set && set->text ? set->text : "";
}

const char *nqv_assertion_text(nqv_context *ctx, const nqv_assertion *assertion)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame,
                     call_needs(ctx, assertion) ? assertion_text(ctx, assertion) : NULL);
}
