#include "script/script.h"

#include "base/text.h"
#include "source/decode.h"

#include <nqv/proof.h>

/* The characters of a source line that a result keeps. A generated script may be one long line. */
#define LONGEST_SOURCE_LINE 400

static const char *source_line_of(nqv_context *ctx, const token *place)
{
    const char *end = place->line_start;
    for (size_t i = 0; i < LONGEST_SOURCE_LINE && *end != '\0' && *end != '\n'; i++)
        source_next(&end);
    return string_print(ctx, "%.*s%s", (int)(end - place->line_start), place->line_start,
                        *end != '\0' && *end != '\n' ? "…" : "");
}

const nqv_result *result_new(nqv_context *ctx, nqv_result content, const token *place)
{
    nqv_result *result = object_new(ctx, sizeof *result);
    if (!result)
        return NULL;
    *result = content;
    object_hold(result, content.text);
    object_hold(result, content.proof);
    object_hold(result, content.shown);
    object_hold(result, content.file);
    result->line = place->line;
    result->column = place->column;
    result->source_line = object_hold(result, source_line_of(ctx, place));
    return failed(ctx) ? NULL : result;
}

const nqv_result *script_add_result(nqv_context *ctx, nqv_script *script, nqv_result content,
                                    const token *place)
{
    const nqv_result *result = result_new(ctx, content, place);
    if (!list_push(ctx, content.kind == NQV_RESULT_WARNING ? script->warnings : script->results,
                   result))
        return NULL;
    script->error_count += content.kind == NQV_RESULT_ERROR;
    if (content.proof) {
        script->has_refuted |= nqv_proof_verdict(content.proof) == NQV_REFUTED;
        script->has_unknown |= nqv_proof_verdict(content.proof) == NQV_UNKNOWN;
    }
    return result;
}

nqv_result_type nqv_result_kind(const nqv_result *result)
{
    return result ? result->kind : NQV_RESULT_NONE;
}

const char *nqv_result_file(const nqv_result *result)
{
    return result ? result->file : NULL;
}

size_t nqv_result_line(const nqv_result *result)
{
    return result ? result->line : 0;
}

size_t nqv_result_column(const nqv_result *result)
{
    return result ? result->column : 0;
}

const char *nqv_result_source_line(const nqv_result *result)
{
    return result ? result->source_line : NULL;
}

const char *nqv_result_text(const nqv_result *result)
{
    return result ? result->text : NULL;
}

nqv_status nqv_result_status(const nqv_result *result)
{
    return result ? result->status : NQV_OK;
}

nqv_proof *nqv_result_proof(const nqv_result *result)
{
    return result ? object_publish(result->proof) : NULL;
}

nqv_proof *nqv_result_shown_proof(const nqv_result *result)
{
    return result ? object_publish(result->shown) : NULL;
}

nqv_assertion *nqv_result_computed_pre(const nqv_result *result)
{
    return result && result->computes_pre ? nqv_proof_pre(result->proof) : NULL;
}

void nqv_result_release(nqv_result *result)
{
    object_release(result);
}
