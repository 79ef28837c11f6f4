#include "operator/code.h"

#include "base/call.h"

#include <nqv/operator.h>

#include <string.h>

const stabilizer_code *code_new(nqv_context *ctx, stabilizer_code fields)
{
    stabilizer_code *code = fields.checks ? object_new(ctx, sizeof *code) : NULL;
    if (code)
        *code = fields;
    return object_hold(code, fields.checks) ? code : NULL;
}

const nqv_operator *operator_of_code(nqv_context *ctx, const stabilizer_code *code)
{
    if (!code || code->checks->count == 0 || code->radius >= code->qubits)
        return code ? operator_scalar(ctx, code->qubits, 1) : NULL;
    nqv_operator parts = {
        .form = FORM_CODE, .qubits = code->qubits, .code = code, .is_predicate = true};
    return operator_from_parts(ctx, parts);
}

void check_set_sign(pauli check, bool negative)
{
    check.data[0] = negative ? 2 : 0;
    for (size_t i = 0; i < check.words; i++)
        pauli_turn(check, (unsigned)__builtin_popcountll(pauli_x(check)[i] & pauli_z(check)[i]));
}

void code_express(text *out, const stabilizer_code *code, const char *gap)
{
    if (code->radius > 0)
        text_print(out, "within(%zu, ", code->radius);
    text_append(out, "stabilizer(");
    for (size_t i = 0; i < code->checks->count; i++) {
        pauli check = pauli_at(code->checks, i);
        text_print(out, "%s%s\"%s", i ? "," : "", i ? gap : "",
                   pauli_is_negative(check) ? "-" : "");
        for (size_t k = 0; k < code->qubits; k++)
            text_append_bytes(
                out, &"IXZY"[word_bit(pauli_x(check), k) + 2 * word_bit(pauli_z(check), k)], 1);
        text_append(out, "\"");
    }
    text_append(out, code->radius > 0 ? "))" : ")");
}

bool code_equal(const stabilizer_code *a, const stabilizer_code *b)
{
    size_t words = a->checks->count * (1 + 2 * a->checks->words);
    return a->qubits == b->qubits && a->radius == b->radius &&
           a->checks->count == b->checks->count &&
           memcmp(a->checks->data, b->checks->data, words * sizeof(uint64_t)) == 0;
}

static const char *letters_of(const char *written)
{
    return written + (*written == '-' || *written == '+');
}

static bool read_check(nqv_context *ctx, pauli check, const char *written, size_t qubits)
{
    const char *letters = letters_of(written);
    size_t length = strspn(letters, "IXYZ_");
    if (letters[length] || length == 0)
        fail(ctx, NQV_ERROR_ARGUMENT,
             "\"%.80s\" is no Pauli string: expected I, X, Y or Z as letter %zu", written,
             length + 1);
    else if (length != qubits)
        fail(ctx, NQV_ERROR_ARGUMENT, "\"%.80s\" has %zu letters, and the first string has %zu",
             written, length, qubits);
    pauli_clear(check);
    for (size_t k = 0; k < qubits && !failed(ctx); k++) {
        if (letters[k] == 'X' || letters[k] == 'Y')
            pauli_flip(pauli_x(check), k);
        if (letters[k] == 'Z' || letters[k] == 'Y')
            pauli_flip(pauli_z(check), k);
    }
    check_set_sign(check, *written == '-');
    return !failed(ctx);
}

/* The first bit that is set in x and then z; SIZE_MAX for a multiple of I. */
static size_t leading_bit(pauli p)
{
    for (size_t i = 0; i < 2 * p.words; i++)
        if (pauli_x(p)[i])
            return i * PAULI_WORD_BITS + (size_t)__builtin_ctzll(pauli_x(p)[i]);
    return SIZE_MAX;
}

/* A string that is a product of earlier ones is left out. */
static const pauli_table *read_checks(nqv_context *ctx, const char *const *strings, size_t count,
                                      size_t qubits)
{
    pauli_table *checks = pauli_table_new(ctx, qubits, 0);
    pauli_table *reduced = pauli_table_new(ctx, qubits, 0);
    pauli_table *work = pauli_table_new(ctx, qubits, 2);
    size_t *origins = array_new(ctx, qubits, sizeof *origins);
    for (size_t i = 0; i < count && call_given(ctx, strings[i], "a Pauli string") && !failed(ctx);
         i++) {
        pauli check = pauli_at(work, 0);
        pauli rest = pauli_at(work, 1);
        if (!read_check(ctx, check, strings[i], qubits) ||
            !read_check(ctx, rest, strings[i], qubits))
            return NULL;
        for (size_t k = 0; k < checks->count && context_spend(ctx, 10 * (double)check.words); k++) {
            if (!pauli_commutes(check, pauli_at(checks, k)))
                return fail(ctx, NQV_ERROR_ARGUMENT, "\"%.80s\" and \"%.80s\" do not commute",
                            strings[origins[k]], strings[i]);
            if (word_bit(pauli_x(rest), leading_bit(pauli_at(reduced, k))))
                pauli_multiply(rest, pauli_at(reduced, k));
        }
        if (leading_bit(rest) == SIZE_MAX && pauli_is_negative(rest))
            return fail(ctx, NQV_ERROR_ARGUMENT,
                        "\"%.80s\" contradicts the strings before it: no state has them all",
                        strings[i]);
        if (leading_bit(rest) != SIZE_MAX && pauli_table_push(ctx, reduced, rest) &&
            pauli_table_push(ctx, checks, check))
            origins[checks->count - 1] = i;
    }
    return failed(ctx) ? NULL : checks;
}

nqv_operator *nqv_operator_stabilizer(nqv_context *ctx, const char *const *strings, size_t count)
{
    call frame = call_begin(ctx);
    if (!call_given(ctx, strings, "the array"))
        return call_handle(ctx, frame, NULL);
    if (count == 0 || !strings[0])
        return call_handle(ctx, frame,
                           fail(ctx, NQV_ERROR_ARGUMENT, "a stabilizer needs a Pauli string"));
    stabilizer_code fields = {.qubits = strlen(letters_of(strings[0]))};
    if (fields.qubits > LIMIT_OPERATOR_QUBITS)
        fail(ctx, NQV_ERROR_LIMIT, "an operator may have %d qubits, not %zu", LIMIT_OPERATOR_QUBITS,
             fields.qubits);
    fields.checks = read_checks(ctx, strings, count, fields.qubits);
    return call_handle(ctx, frame, operator_of_code(ctx, code_new(ctx, fields)));
}

nqv_operator *nqv_operator_within(nqv_context *ctx, size_t weight, const nqv_operator *space)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, space))
        return call_handle(ctx, frame, NULL);
    if (operator_is_scalar(space) && space->scalar == 1)
        return call_handle(ctx, frame, space);
    if (space->form != FORM_CODE)
        return call_handle(ctx, frame,
                           fail(ctx, NQV_ERROR_ARGUMENT, "within needs a stabilizer(…)"));
    stabilizer_code fields = *space->code;
    fields.radius += weight < fields.qubits ? weight : fields.qubits;
    return call_handle(ctx, frame, operator_of_code(ctx, code_new(ctx, fields)));
}
