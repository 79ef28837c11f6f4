#include "script/condition.h"

#include "base/limits.h"
#include "base/text.h"
#include "script/annotation.h"
#include "script/nested.h"
#include "script/path.h"
#include "source/decode.h"

#include <nqv/condition.h>
#include <nqv/program.h>

#include <inttypes.h>

/* The signs from the loosest to the tightest. */
enum {
    LEVEL_OR,
    LEVEL_XOR,
    LEVEL_AND,
    LEVEL_OPERAND
};

static const nqv_condition *read_level(reader *in, table *terms, int level);

/* A bar that starts no ket is the sign for `or`. */
static bool is_sign(const token *word, int level)
{
    return level == LEVEL_OR ? word->kind == TOKEN_BAD_KET
                             : token_is(word, level == LEVEL_XOR ? "^" : "&");
}

static bool is_digit(const token *word, char digit)
{
    return word->kind == TOKEN_NUMBER && word->length == 1 && *word->spelling == digit;
}

bool reader_sees_condition(const reader *in)
{
    if (!reader_sees(in, "("))
        return false;
    token at = in->next;
    for (size_t open = 1; open > 0 && at.kind != TOKEN_FINISH;) {
        at = token_after(&at);
        open = open + token_is(&at, "(") - token_is(&at, ")");
    }
    at = token_after(&at);
    return token_is(&at, "then") || token_is(&at, "do");
}

bool reader_sees_zero(const reader *in)
{
    token second = token_after(&in->next);
    return is_digit(&in->next, '0') && !is_sign(&second, LEVEL_OR) &&
           !is_sign(&second, LEVEL_XOR) && !is_sign(&second, LEVEL_AND);
}

/* The reader of another language knows values of its bits that their run-time bits do not hold. */
static bool may_use_bits(reader *in)
{
    if (in->host)
        fail(in->ctx, NQV_ERROR_SYNTAX,
             "steps in a comment act only on qubits; write what concerns bits in the file's own "
             "language");
    return reader_blame(in, &in->next);
}

static const char *read_term_name(reader *in)
{
    if (!reader_expect(in, "@") || !reader_needs(in, TOKEN_NUMBER, "the number of a term"))
        return NULL;
    token number = reader_take(in);
    return token_string(in->ctx, &number);
}

static bool sees_definition(const reader *in)
{
    token number = token_after(&in->next);
    token sign = token_after(&number);
    return reader_sees(in, "@") && token_is(&sign, ":=");
}

static const nqv_condition *read_enclosed(reader *in, table *terms)
{
    if (!reader_may_nest(in, in->open_expressions, LIMIT_EXPRESSION_NESTING, "brackets"))
        return NULL;
    in->open_expressions++;
    while (sees_definition(in)) {
        token first = in->next;
        const char *name = read_term_name(in);
        reader_expect(in, ":=");
        const nqv_condition *term = read_level(in, terms, LEVEL_OR);
        if (table_find(terms, name))
            fail(in->ctx, NQV_ERROR_ARGUMENT, "@%s is already defined", name);
        if (reader_blame(in, &first) && reader_expect(in, ";"))
            table_add(in->ctx, terms, name, term);
    }
    const nqv_condition *inside = read_level(in, terms, LEVEL_OR);
    in->open_expressions--;
    return reader_expect(in, ")") ? inside : NULL;
}

static const nqv_condition *read_plain_operand(reader *in, table *terms)
{
    nqv_context *ctx = in->ctx;
    token first = in->next;
    if (reader_accept(in, "("))
        return read_enclosed(in, terms);
    if (reader_sees(in, "@")) {
        const char *name = read_term_name(in);
        const nqv_condition *term = table_find(terms, name);
        return term || !name ? term : fail(ctx, NQV_ERROR_ARGUMENT, "@%s is not defined", name);
    }
    if (!token_is_word(&first) && !is_digit(&first, '0') && !is_digit(&first, '1'))
        reader_fail_expecting(in, "a bit, 0 or 1", "");
    reader_take(in);
    if (!token_is_word(&first))
        return NESTED_HANDLE(ctx, nqv_condition_constant(ctx, is_digit(&first, '1')));
    roster_mention(in, &first);
    const char *bit = token_string(ctx, &first);
    return NESTED_HANDLE(ctx, nqv_condition_bit(ctx, bit));
}

static const nqv_condition *read_level(reader *in, table *terms, int level)
{
    nqv_context *ctx = in->ctx;
    if (level == LEVEL_OPERAND) {
        bool is_negated = false;
        while (reader_accept(in, "!"))
            is_negated = !is_negated;
        token first = in->next;
        const nqv_condition *operand = read_plain_operand(in, terms);
        reader_blame(in, &first);
        return is_negated ? NESTED_HANDLE(ctx, nqv_condition_not(ctx, operand)) : operand;
    }
    static nqv_condition *(*const joins[])(nqv_context *, const nqv_condition *,
                                           const nqv_condition *) = {
        nqv_condition_or, nqv_condition_xor, nqv_condition_and};
    const nqv_condition *left = read_level(in, terms, level + 1);
    while (!failed(ctx) && is_sign(&in->next, level)) {
        in->next.end = in->next.start;
        source_next(&in->next.end);
        reader_take(in);
        const nqv_condition *right = read_level(in, terms, level + 1);
        left = NESTED_HANDLE(ctx, joins[level](ctx, left, right));
    }
    return left;
}

const nqv_condition *read_condition(reader *in)
{
    scope temporaries = scope_open(in->ctx);
    table *terms = may_use_bits(in) ? table_new(in->ctx) : NULL;
    return scope_keep(in->ctx, temporaries, terms ? read_level(in, terms, LEVEL_OR) : NULL);
}

/* A bit may be called `measure`, and is then followed by no qubit. */
static bool sees_measurement(const reader *in)
{
    token second = token_after(&in->next);
    return reader_sees(in, "measure") && (second.kind == TOKEN_NAME || token_is(&second, "["));
}

const nqv_program *read_bit_value(reader *in, const token *target, const char *bit)
{
    nqv_context *ctx = in->ctx;
    const nqv_program *assignment = NULL;
    /* `q := H` is a slip for `q *= H`, and no copy of a bit that is called H. */
    if (in->next.kind == TOKEN_KET ||
        (in->next.kind == TOKEN_NAME && path_is_visible(in, &in->next)))
        reader_fail_expecting(in, "0", "; qubits are set to 0 with :=, and gates applied with *=");
    if (sees_measurement(in) && may_use_bits(in)) {
        reader_take(in);
        const char *measured = read_target(in);
        assignment = NESTED_HANDLE(ctx, nqv_program_measure_into(ctx, measured, bit));
    } else {
        const nqv_condition *condition = read_condition(in);
        assignment = NESTED_HANDLE(ctx, nqv_program_assign(ctx, bit, condition));
    }
    reader_blame(in, target);
    return assignment;
}

const char *read_switched_bits(reader *in)
{
    return may_use_bits(in) ? read_qubits(in) : NULL;
}

static uint64_t read_case_value(reader *in, table *taken)
{
    token number = in->next;
    uint64_t whole = 0;
    bool is_whole = number.kind == TOKEN_NUMBER;
    for (int i = 0; is_whole && i < number.length; i++) {
        unsigned digit = (unsigned)(number.spelling[i] - '0');
        is_whole = digit < 10 && whole <= (UINT64_MAX - digit) / 10;
        whole = 10 * whole + digit;
    }
    if (!is_whole)
        reader_fail_expecting(in, "a whole number", "");
    const char *key = string_print(in->ctx, "%" PRIu64, whole);
    if (table_find(taken, key))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "this switch has a case %s already", key);
    if (reader_blame(in, &number))
        table_add(in->ctx, taken, key, key);
    reader_take(in);
    return whole;
}

const nqv_condition *read_case_values(reader *in, const char *bits, table *taken)
{
    nqv_context *ctx = in->ctx;
    const nqv_condition *any = NESTED_HANDLE(ctx, nqv_condition_constant(ctx, 0));
    do {
        token number = in->next;
        uint64_t whole = read_case_value(in, taken);
        const nqv_condition *equal = NESTED_HANDLE(ctx, nqv_condition_equals(ctx, bits, whole));
        any = NESTED_HANDLE(ctx, nqv_condition_or(ctx, any, equal));
        reader_blame(in, &number);
    } while (reader_accept(in, ","));
    return any;
}

/* By halves, so that a long table nests only a little. `any` receives that some case applies. */
static const nqv_program *one_of(nqv_context *ctx, const void *const *cases, size_t count,
                                 const nqv_condition **any)
{
    *any = cases[0];
    if (count == 1)
        return cases[1];
    const nqv_condition *later = NULL;
    const nqv_program *first = one_of(ctx, cases, count / 2, any);
    const nqv_program *second = one_of(ctx, cases + count / 2 * 2, count - count / 2, &later);
    const nqv_program *both = NESTED_HANDLE(ctx, nqv_program_test(ctx, *any, first, second));
    *any = NESTED_HANDLE(ctx, nqv_condition_or(ctx, *any, later));
    return both;
}

const nqv_program *switch_of(nqv_context *ctx, const list *cases, const nqv_program *otherwise)
{
    const nqv_condition *any = NULL;
    const nqv_program *listed = one_of(ctx, cases->items, cases->count / 2, &any);
    return NESTED_HANDLE(ctx, nqv_program_test(ctx, any, listed, otherwise));
}
