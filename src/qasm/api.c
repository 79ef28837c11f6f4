/* The public calls that read a file. */
#include "base/call.h"
#include "base/memory.h"
#include "base/text.h"
#include "qasm/qasm.h"
#include "script/nested.h"
#include "source/decode.h"

#include <string.h>

static const source_file *source_new(nqv_context *ctx, const char *path, const char *source,
                                     bool is_main)
{
    source_file *made = object_new(ctx, sizeof *made);
    if (made)
        *made = (source_file){object_hold(made, string_print(ctx, "%s", path)),
                              object_hold(made, source), is_main};
    return failed(ctx) ? NULL : made;
}

/* Empty lines before a directive make its line its position. */
static const list *directives_of(nqv_context *ctx, const char *const *given)
{
    list *directives = list_new(ctx);
    for (size_t i = 0; given && given[i] && !failed(ctx); i++) {
        text *lines = text_new(ctx);
        const char *decoded =
            source_decode(ctx, given[i], strlen(given[i]), NQV_QASM_DIRECTIVES, NULL);
        for (size_t k = 0; k < i; k++)
            text_append(lines, "\n");
        text_append(lines, decoded ? decoded : "");
        list_push(ctx, directives, source_new(ctx, NQV_QASM_DIRECTIVES, text_string(lines), false));
    }
    return directives;
}

static const nqv_qasm *qasm_new(nqv_context *ctx, const char *path, const char *source,
                                const char *const *directives, nqv_result **mistake)
{
    nqv_qasm *qasm = object_new(ctx, sizeof *qasm);
    if (!qasm)
        return NULL;
    qasm->file = object_hold(qasm, source_new(ctx, path, source, true));
    qasm->directives = object_hold(qasm, directives_of(ctx, directives));
    qasm->sources = object_hold(qasm, table_new(ctx));
    qasm->registers = object_hold(qasm, list_new(ctx));
    qasm->claims = object_hold(qasm, list_new(ctx));
    /* The blocks that decoding has freed fit nothing that follows. */
    memory_trim(ctx);
    held_error earlier = nested_begin(ctx);
    reading *in = qasm_read(ctx, qasm, NULL, &qasm->program);
    if (object_hold(qasm, qasm->program) && !failed(ctx)) {
        qasm_describe(in, qasm);
        qasm_list_claims(in, qasm);
    }
    nested_end(ctx, &earlier);
    if (in)
        qasm_place_failure(ctx, in->culprit, mistake);
    return qasm;
}

static bool can_read(nqv_context *ctx, const char *path, nqv_qasm **qasm, nqv_result **mistake)
{
    if (qasm)
        *qasm = NULL;
    if (mistake)
        *mistake = NULL;
    return call_given(ctx, qasm, "qasm") && call_given(ctx, path, "the path");
}

nqv_status nqv_qasm_read_file(nqv_context *ctx, const char *path, const char *const *directives,
                              nqv_qasm **qasm, nqv_result **mistake)
{
    call frame = call_begin(ctx);
    if (can_read(ctx, path, qasm, mistake)) {
        scope open_file = scope_open(ctx);
        const char *source =
            scope_keep(ctx, open_file, source_read(ctx, file_open(ctx, path), "//"));
        *qasm = call_result(ctx, qasm_new(ctx, path, source, directives, mistake));
    }
    return call_status(ctx, frame);
}

nqv_status nqv_qasm_read_text(nqv_context *ctx, const char *bytes, size_t length, const char *path,
                              const char *const *directives, nqv_qasm **qasm, nqv_result **mistake)
{
    call frame = call_begin(ctx);
    if (can_read(ctx, path, qasm, mistake) && call_given(ctx, bytes, "the text"))
        *qasm = call_result(ctx, qasm_new(ctx, path, source_decode(ctx, bytes, length, path, "//"),
                                          directives, mistake));
    return call_status(ctx, frame);
}

nqv_program *nqv_qasm_program(const nqv_qasm *qasm)
{
    return qasm ? object_publish(qasm->program) : NULL;
}

void nqv_qasm_release(nqv_qasm *qasm)
{
    object_release(qasm);
}
