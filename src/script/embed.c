#include "script/embed.h"

#include "script/annotation.h"
#include "script/expression.h"
#include "script/step.h"

#include <string.h>

struct embedding {
    nqv_script *script;
    script_names *names;
};

embedding *embedding_new(nqv_context *ctx)
{
    scope temporaries = scope_open(ctx);
    embedding *shared = object_new(ctx, sizeof *shared);
    nqv_script *script = object_hold(shared, script_new(ctx));
    if (script)
        *shared = (embedding){script, script_scope(ctx, script, script->builtins)};
    return scope_keep(ctx, temporaries, shared);
}

static reader reader_of(embedding *shared, const passage *piece)
{
    reader in = {.ctx = object_context(shared),
                 .script = shared->script,
                 .file = piece->file,
                 .names = shared->names,
                 .scope_path = "",
                 .silent = true,
                 .host = piece};
    const char *start = piece->text;
    token before = {.start = start,
                    .end = start,
                    .line_start = start,
                    .line = piece->line,
                    .column = piece->column};
    reader_move(&in, token_after(&before));
    return in;
}

static bool finish(reader *in, passage *piece)
{
    if (in->next.kind != TOKEN_FINISH)
        reader_fail_expecting(in, "the end of the comment", "");
    if (failed(in->ctx) && in->has_culprit) {
        piece->line = in->culprit.line;
        piece->column = in->culprit.column;
    }
    return !failed(in->ctx);
}

const nqv_assertion *embedded_assertion(embedding *shared, passage *piece)
{
    reader in = reader_of(shared, piece);
    reader_expect(&in, "{");
    const nqv_assertion *members = read_assertion(&in);
    return finish(&in, piece) ? members : NULL;
}

const nqv_program *embedded_steps(embedding *shared, passage *piece)
{
    reader in = reader_of(shared, piece);
    const step_list *steps = read_steps(&in);
    const nqv_program *whole = steps ? steps_joined(&in, steps, 0, steps->count) : NULL;
    return finish(&in, piece) ? whole : NULL;
}

/* A claim may stand before the definitions that it uses, so each name has one meaning. */
void embedded_definition(embedding *shared, passage *piece)
{
    reader in = reader_of(shared, piece);
    reader_needs(&in, TOKEN_NAME, "a name");
    token word = reader_take(&in);
    const char *name = token_string(in.ctx, &word);
    if (name && (names_find(in.names, name, strlen(name)) ||
                 names_find(shared->script->builtins, name, strlen(name))))
        fail(in.ctx, NQV_ERROR_ARGUMENT, "%s is already defined", name);
    reader_blame(&in, &word);
    reader_expect(&in, ":=");
    value named = value_named(in.ctx, read_expression(&in), name);
    reader_expect(&in, "end");
    if (finish(&in, piece))
        names_bind(in.ctx, in.names, name, named, word.line);
}

const nqv_result *embedded_result(nqv_context *ctx, const passage *whole, const char *words,
                                  const nqv_proof *proof, nqv_status status)
{
    token place = {.line_start = whole->text, .line = whole->line, .column = whole->column};
    for (uint32_t line = 1; line < whole->line && strchr(place.line_start, '\n'); line++)
        place.line_start = strchr(place.line_start, '\n') + 1;
    nqv_result content = {.kind = proof ? NQV_RESULT_PROOF : NQV_RESULT_ERROR,
                          .status = status,
                          .text = string_print(ctx, "%s", words),
                          .proof = proof,
                          .file = string_print(ctx, "%s", whole->file)};
    return result_new(ctx, content, &place);
}
