#include "script/annotation.h"

#include "base/limits.h"
#include "base/text.h"
#include "script/embed.h"
#include "script/expression.h"
#include "script/nested.h"

#include <nqv/assertion.h>

static void read_host_qubits(reader *in, text *names)
{
    token last = in->next;
    if (!failed(in->ctx))
        last.end = in->host->name_qubits(in->host->host, last.start, last.line, last.column, names);
    if (failed(in->ctx))
        return;
    reader_move(in, last);
    reader_take(in);
}

static const char *read_host_list(reader *in, bool has_brackets)
{
    text *names = text_new(in->ctx);
    if (has_brackets && !reader_accept(in, "["))
        reader_fail_expecting(in, "a list of qubits, such as [q]", "");
    do
        read_host_qubits(in, names);
    while (has_brackets && !failed(in->ctx) && (reader_accept(in, ",") || !reader_accept(in, "]")));
    return text_string(names);
}

const char *read_qubits(reader *in)
{
    if (in->host)
        return read_host_list(in, true);
    scope temporaries = scope_open(in->ctx);
    text *names = text_new(in->ctx);
    if (!reader_accept(in, "["))
        reader_fail_expecting(in, "a list of qubits, such as [q]", "");
    for (size_t count = 0; !failed(in->ctx) && (count == 0 || !reader_accept(in, "]")); count++) {
        bool needed = count == 0 || reader_accept(in, ",");
        if (!token_is_word(&in->next))
            reader_fail_expecting(in, needed ? "the name of a qubit" : "another qubit or ']'", "");
        if (count == LIMIT_QUBITS)
            fail(in->ctx, NQV_ERROR_LIMIT, "a list may have %d qubits", LIMIT_QUBITS);
        token name = reader_take(in);
        roster_mention(in, &name);
        text_append(names, count ? " " : "");
        text_append_bytes(names, name.spelling, (size_t)name.length);
    }
    return scope_keep(in->ctx, temporaries, text_string(names));
}

const char *read_target(reader *in)
{
    if (in->next.kind != TOKEN_NAME)
        return read_qubits(in);
    if (in->host)
        return read_host_list(in, false);
    token name = reader_take(in);
    roster_mention(in, &name);
    return token_string(in->ctx, &name);
}

const script_names *read_declared_qubits(reader *in)
{
    nqv_context *ctx = in->ctx;
    token name = in->next;
    script_names *declared = read_qubits(in) ? names_new(ctx, NULL) : NULL;
    for (; declared && !token_is(&name, "]"); name = token_after(&name)) {
        if (!token_is_word(&name))
            continue;
        if (names_find(declared, name.spelling, (size_t)name.length))
            fail(ctx, NQV_ERROR_ARGUMENT, "the qubit %.*s is listed twice", name.length,
                 name.spelling);
        names_bind(ctx, declared, token_string(ctx, &name), NO_VALUE, name.line);
        if (!reader_blame(in, &name))
            return NULL;
    }
    return declared;
}

static const nqv_assertion *read_member(reader *in)
{
    nqv_context *ctx = in->ctx;
    token first = in->next;
    if (reader_sees(in, "}") || reader_sees(in, ";"))
        reader_fail_expecting(in, "a predicate with its qubits, such as P0[q]", "");
    const nqv_operator *predicate = read_operand(in, VALUE_OPERATOR);
    const char *qubits = read_qubits(in);
    const nqv_assertion *member = NESTED_HANDLE(ctx, nqv_assertion_new(ctx, predicate, qubits));
    reader_blame(in, &first);
    return member;
}

const list *read_members(reader *in)
{
    list *members = list_new(in->ctx);
    while (list_push(in->ctx, members, read_member(in)) && !reader_accept(in, "}")) {
        /* A sign would otherwise start a new member, where a sum was meant. */
        if (reader_sees(in, "+") || reader_sees(in, "-"))
            reader_fail_expecting(in, "another member or '}'",
                                  "; a sum goes before the qubits, as in (A + B)[q]");
        if (reader_sees(in, ";"))
            reader_fail_expecting(in, "another member or '}'", "");
        reader_accept(in, ",");
    }
    return failed(in->ctx) ? NULL : members;
}

/* By halves, since each union copies its members. */
static const nqv_assertion *union_of(nqv_context *ctx, const void *const *members, size_t count)
{
    if (count == 1)
        return members[0];
    scope temporaries = scope_open(ctx);
    const nqv_assertion *first = union_of(ctx, members, count / 2);
    const nqv_assertion *second = union_of(ctx, members + count / 2, count - count / 2);
    return scope_keep(ctx, temporaries,
                      NESTED_HANDLE(ctx, nqv_assertion_union(ctx, first, second)));
}

const nqv_assertion *read_assertion(reader *in)
{
    scope temporaries = scope_open(in->ctx);
    const list *members = read_members(in);
    return scope_keep(in->ctx, temporaries,
                      members ? union_of(in->ctx, members->items, members->count) : NULL);
}

/* Whether an operand ends with this token. A bracket after it opens a list of qubits, unless it
 * closes one itself; anywhere else a bracket opens an array. */
static bool ends_operand(const token *word)
{
    return word->kind != TOKEN_SYMBOL || token_is(word, ")") || token_is(word, "]");
}

void read_again_for_cover(reader *in, const token *brace, const qubit_roster *roster,
                          const char *role)
{
    bool after_operand = false;
    bool in_qubits = false;
    for (token at = *brace; !failed(in->ctx) && !token_is(&at, "}"); at = token_after(&at)) {
        if (in_qubits && token_is_word(&at) &&
            !names_find(roster->declared, at.spelling, (size_t)at.length)) {
            fail(in->ctx, NQV_ERROR_ARGUMENT,
                 "the %s speaks of the qubit %.*s; add it to the list after 'proof'%s", role,
                 at.length, at.spelling,
                 roster_advice(in->ctx, roster, at.spelling, (size_t)at.length));
            reader_blame(in, &at);
        }
        bool opens = after_operand && token_is(&at, "[");
        after_operand = !in_qubits && ends_operand(&at);
        in_qubits = opens || (in_qubits && !token_is(&at, "]"));
    }
}
