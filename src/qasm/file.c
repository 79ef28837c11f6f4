/* A whole text: its version, its includes, and its outermost statements, one at a time. */
#include "base/file.h"
#include "qasm/parser.h"
#include "source/decode.h"
#include "source/spelling.h"

#include <string.h>
#include <strings.h>

static void read_file(reading *in, const source_file *file);

/* Without a version line, a file is in the version of the first sign that it gives. */
static void read_version(parser *from, bool is_first)
{
    reading *in = from->in;
    place where = parser_take(from);
    const char *number = from->next.start;
    if (!is_first)
        refuse(in, where, "the version must come before all statements");
    if (!parser_sees(from, SIGN_NUMBER) || (*number != '2' && *number != '3') ||
        (from->next.end > number + 1 && number[1] != '.'))
        parser_fail_expecting(from, "the version 2.0, 3.0 or 3.1", "");
    if (where.file->is_main) {
        in->has_version = true;
        in->is_version_2 = *number == '2';
    }
    parser_take(from);
    parser_expect_semicolon(from);
}

/* A text is read once, so that later readings for assertions see the same. */
static const source_file *included_file(reading *in, const char *path)
{
    nqv_context *ctx = in->ctx;
    const included_text *known = table_find(in->sources, path);
    if (!known) {
        const input_file *opened = file_open(ctx, path);
        included_text *read = object_new(ctx, sizeof *read);
        if (!read)
            return NULL;
        read->identity = object_hold(read, file_identity(ctx, opened));
        read->file = (source_file){object_hold(read, path),
                                   object_hold(read, source_read(ctx, opened, "//")), false};
        known = failed(ctx) ? NULL : table_add(ctx, in->sources, path, read);
    }
    for (size_t i = 0; known && i < in->open_files.count; i++)
        if (strcmp(known->identity, in->open_files.items[i]) == 0)
            return fail(ctx, NQV_ERROR_ARGUMENT, "%s includes itself, directly or through others",
                        path);
    if (in->open_files.count >= LIMIT_SCOPE_NESTING || ++in->includes > LIMIT_IMPORTS)
        return fail(ctx, NQV_ERROR_LIMIT, "a file may have %d includes, nested %d deep",
                    LIMIT_IMPORTS, LIMIT_SCOPE_NESTING);
    return known && PUSH(in, in->open_files, known->identity) ? &known->file : NULL;
}

static void include(reading *in, char *written, place where)
{
    for (char *at = written; (at = strchr(at, '\\'));)
        *at = '/';
    bool is_old = strcasecmp(file_leaf(written), "qelib1.inc") == 0;
    if (is_old || strcasecmp(file_leaf(written), "stdgates.inc") == 0) {
        in->is_version_2 = in->has_version ? in->is_version_2 : is_old;
        in->has_version = in->has_standard_include = true;
        return;
    }
    scope temporaries = scope_open(in->ctx);
    const source_file *file = included_file(in, file_beside(in->ctx, where.file->path, written));
    scope_close(in->ctx, temporaries);
    if (!blame(in, where) || !file)
        return;
    place outer = in->place;
    in->place = where.file->is_main ? where : outer;
    read_file(in, file);
    in->place = outer;
    in->open_files.count--;
}

static void read_named_file(parser *from, bool is_include)
{
    parser_take(from);
    if (!parser_sees(from, SIGN_STRING))
        parser_fail_expecting(from, "a name in quotes", "");
    size_t length = (size_t)(from->next.end - from->next.start);
    char *written = arena_string(from->in->syntax, from->next.start + 1, length - 2);
    place where = parser_take(from);
    if (parser_expect_semicolon(from) && written && is_include)
        include(from->in, written, where);
}

static void read_outermost(parser *from)
{
    reading *in = from->in;
    arena_mark syntax = in->syntax->top;
    statement *first = NULL;
    in->keeps_syntax = false;
    from->tail = &first;
    keyword word = in->has_version ? KEYWORD_NONE : parser_keyword(from);
    in->is_version_2 |= word == KEYWORD_QREG || word == KEYWORD_OPAQUE;
    in->has_version |= in->is_version_2 || word == KEYWORD_QUBIT;
    parse_statement(from);
    from->tail = NULL;
    if (!failed(in->ctx))
        run_statements(in, first);
    if (!in->keeps_syntax)
        in->syntax->top = syntax;
}

static void read_file(reading *in, const source_file *file)
{
    parser from;
    parser_start(&from, in, file->text, (place){file, 1, 1});
    scope temporaries = scope_open(in->ctx);
    for (bool is_first = true; !failed(in->ctx) && !parser_sees(&from, SIGN_FINISH);) {
        keyword word = parser_keyword(&from);
        bool is_comment = parser_sees(&from, SIGN_DIRECTIVE);
        if (word == KEYWORD_OPENQASM)
            read_version(&from, is_first);
        else if (word == KEYWORD_INCLUDE || word == KEYWORD_DEFCALGRAMMAR)
            read_named_file(&from, word == KEYWORD_INCLUDE);
        else
            read_outermost(&from);
        is_first = is_first && is_comment;
        scope_close(in->ctx, temporaries);
    }
    parser_has_no_loose_hint(&from);
    blame(in, from.next.where);
}

static void check_inputs(reading *in)
{
    for (size_t i = 0; i < in->inputs.count; i++) {
        const input_value *given = &in->inputs.items[i];
        if (given->is_offer || (given->name->datum && given->name->datum->role == NQV_ROLE_INPUT))
            continue;
        spelling_search search = {.word = given->name->text, .length = given->name->length};
        for (size_t k = 0; k < in->globals.count; k++)
            if (in->globals.items[k]->role == NQV_ROLE_INPUT)
                spelling_consider(&search, in->globals.items[k]->name->text);
        refuse(in, given->where, "the file has no input %s%s", given->name->text,
               spelling_advice(in->ctx, &search));
    }
}

const nqv_program *read_text(reading *in, const source_file *file, const list *directives)
{
    block statements;
    jump_target whole;
    symbol_enter_constants(in);
    for (size_t i = 0; i < directives->count; i++)
        parse_given_directive(in, directives->items[i], true);
    block_open(in, &statements);
    target_open(in, &whole, KEYWORD_END);
    in->place = (place){file, 1, 1};
    read_file(in, file);
    for (size_t i = 0; i < directives->count; i++)
        parse_given_directive(in, directives->items[i], false);
    target_close(in);
    for (size_t i = 0; i < in->live.count; i++) {
        place where = in->live.items[i]->declared->where;
        in->place = where.file->is_main ? where : in->place;
        if (in->live.items[i]->declared->depth == 0 &&
            in->live.items[i]->declared->type.kind <= TYPE_ANGLE)
            variable_store(in, in->live.items[i]);
    }
    check_inputs(in);
    return emitted_or_skip(in, block_seal(in));
}
