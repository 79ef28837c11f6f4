#include "qasm/qasm.h"

#include "base/call.h"
#include "script/embed.h"

reading *qasm_read(nqv_context *ctx, const nqv_qasm *qasm, const assertion_use *watched,
                   const nqv_program **program)
{
    reading *in = reading_new(ctx);
    if (!in)
        return NULL;
    in->sources = qasm->sources;
    in->watched = watched;
    context_stage(ctx, "reading the file", -1);
    *program = read_text(in, qasm->file, qasm->directives);
    return in;
}

const nqv_result *qasm_result(nqv_context *ctx, place where, const char *words,
                              const nqv_proof *proof, nqv_status status)
{
    passage whole = {where.file->text, where.file->path, where.line, where.column, NULL, NULL};
    return embedded_result(ctx, &whole, words, proof, status);
}

void qasm_place_failure(nqv_context *ctx, place where, nqv_result **mistake)
{
    struct failure failure = ctx->failure;
    if (!where.file || failure.status == NQV_OK || failure.status == NQV_ERROR_MEMORY ||
        failure.status == NQV_ERROR_CANCELLED)
        return;
    context_stop_clock(ctx);
    if (mistake)
        *mistake = call_result(ctx, qasm_result(ctx, where, failure.message, NULL, failure.status));
    fail(ctx, failure.status, "%s:%u:%u: %s", where.file->path, where.line, where.column,
         failure.message);
}
