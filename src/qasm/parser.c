#include "qasm/parser.h"

#include "base/text.h"
#include "source/decode.h"

#include <string.h>

#define WORK_PER_LEXEME 30
#define LONGEST_QUOTE 60

static void look_up_next(parser *from)
{
    size_t length = (size_t)(from->next.end - from->next.start);
    from->word = from->next.kind == SIGN_WORD
                     ? dictionary_entry(from->in->words, from->next.start, length)
                     : NULL;
}

void parser_start(parser *from, reading *in, const char *source, place where)
{
    *from = (parser){.in = in, .ctx = in->ctx, .taken_up_to = source};
    from->next = lexeme_first(source, where);
    look_up_next(from);
}

void parser_seek(parser *from, const char *at)
{
    if (!context_spend(from->ctx, WORK_PER_LEXEME))
        return;
    from->taken_up_to = at;
    from->taken_at = from->next.where;
    lexeme_seek(&from->next, at);
    look_up_next(from);
}

place parser_take(parser *from)
{
    place where = from->next.where;
    parser_seek(from, from->next.end);
    return where;
}

sign parser_second(const parser *from)
{
    lexeme second = from->next;
    lexeme_seek(&second, second.end);
    return second.kind;
}

keyword parser_keyword(const parser *from)
{
    const entry *word = from->word;
    return word && !word->routine && !failed(from->ctx) && (!word->reserved || !symbol_find(from))
               ? word->reserved
               : KEYWORD_NONE;
}

bool parser_accept(parser *from, sign kind)
{
    if (!parser_sees(from, kind))
        return false;
    parser_take(from);
    return !failed(from->ctx);
}

bool parser_accept_keyword(parser *from, keyword word)
{
    return parser_keyword(from) == word && parser_accept(from, SIGN_WORD);
}

bool parser_expect(parser *from, sign kind)
{
    if (!parser_accept(from, kind))
        parser_fail_expecting(from, string_print(from->ctx, "'%s'", sign_spelling(kind)), "");
    return !failed(from->ctx);
}

bool parser_expect_semicolon(parser *from)
{
    if (!parser_sees(from, SIGN_SEMICOLON) && from->next.where.line > from->taken_at.line)
        refuse(from->in, from->taken_at, "expected ';' after this");
    return parser_expect(from, SIGN_SEMICOLON);
}

static const char *description_of(nqv_context *ctx, const lexeme *found)
{
    const char *at = found->start;
    int length = (int)(found->end - found->start);
    if (found->kind == SIGN_FINISH)
        return "the end of the text";
    if (found->kind == SIGN_DIRECTIVE)
        return "a //@ comment, which must stand between two statements";
    if (found->kind == SIGN_STRAY && (unsigned char)*at >= 0x80)
        return string_print(ctx, "'%.*s' (U+%04X); type signs and quotes in plain ASCII", length,
                            found->start, (unsigned)source_next(&at));
    return length > LONGEST_QUOTE ? "a long word" : string_print(ctx, "'%.*s'", length, at);
}

void parser_fail_expecting(parser *from, const char *what, const char *advice)
{
    const char *found = description_of(from->ctx, &from->next);
    if (parser_sees(from, SIGN_OPEN_STRING))
        refuse(from->in, from->next.where, "this string has no closing quote on its line");
    else if (parser_sees(from, SIGN_OPEN_COMMENT))
        refuse(from->in, from->next.where, "this comment has no closing */");
    else if (parser_sees(from, SIGN_STRAY) && source_is_doubt(from->next.start))
        refuse(from->in, from->next.where, SOURCE_DOUBT_MESSAGE);
    else if (!failed(from->ctx))
        refuse(from->in, from->next.where, "expected %s, found %s%s", what, found, advice);
}

bool parser_nest(parser *from)
{
    if (++from->nesting > LIMIT_QASM_NESTING)
        fail(from->ctx, NQV_ERROR_LIMIT, "statements and brackets are nested more than %d deep",
             LIMIT_QASM_NESTING);
    return blame(from->in, from->next.where);
}

void *parser_node(parser *from, size_t size)
{
    void *node = arena_take(from->in->syntax, 1, size);
    return node ? node : memset(&from->spare, 0, sizeof from->spare);
}

expression *parser_expression(parser *from, expression_kind kind, place where)
{
    expression *made = parser_node(from, sizeof *made);
    made->kind = kind;
    made->where = where;
    return made;
}

statement *parser_statement(parser *from, statement_kind kind, place where)
{
    statement *made = parser_node(from, sizeof *made);
    made->kind = kind;
    made->where = where;
    if (!failed(from->ctx)) {
        *from->tail = made;
        from->tail = &made->next;
    }
    return made;
}

outer_scope parser_open(parser *from, statement **first)
{
    outer_scope outer = {from->tail, from->in->visible};
    *first = NULL;
    from->tail = first;
    from->depth++;
    return outer;
}

void parser_close(parser *from, outer_scope outer)
{
    reading *in = from->in;
    for (; in->visible != outer.visible; in->visible = in->visible->earlier)
        in->visible->name->datum = in->visible->shadows;
    from->tail = outer.tail;
    from->depth--;
}
