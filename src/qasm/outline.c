/* A proof as comments in the file that it is about. */
#include "base/call.h"
#include "base/escape.h"
#include "qasm/qasm.h"
#include "script/nested.h"

#include <nqv/assertion.h>
#include <nqv/proof.h>

#include <string.h>

/* The assertion before the first statement of a line, and the invariant of a loop there. */
typedef struct note {
    const char *before;
    const char *invariant;
} note;

typedef struct page {
    nqv_context *ctx;
    size_t lines;
    note *notes; /* an object, which holds the texts */
} page;

static const char *words_of(const page *sheet, nqv_assertion *published)
{
    nqv_context *ctx = sheet->ctx;
    const nqv_assertion *assertion = scope_keep(ctx, scope_open(ctx), published);
    nqv_assertion_release(published);
    const char *words = NESTED_TEXT(ctx, nqv_assertion_text(ctx, assertion));
    return words ? object_hold(sheet->notes, string_print(ctx, "%s", words)) : NULL;
}

static void annotate(const page *sheet, const nqv_proof *step)
{
    nqv_context *ctx = sheet->ctx;
    nqv_program *program = nqv_proof_program(step);
    size_t line = nqv_program_line(program);
    bool is_basic = nqv_program_statement(program) == NQV_STATEMENT_ASSIGN ||
                    nqv_program_part_count(program) == 0;
    bool is_loop = nqv_program_statement(program) == NQV_STATEMENT_WHILE;
    nqv_program_release(program);
    note *own = line > 0 && line <= sheet->lines ? &sheet->notes[line - 1] : NULL;
    if (own && !own->before)
        own->before = words_of(sheet, nqv_proof_pre(step));
    size_t count = is_basic || failed(ctx) ? 0 : nqv_proof_premise_count(ctx, step);
    nqv_rule rule = count > 0 ? nqv_proof_rule(ctx, step) : NQV_RULE_NONE;
    for (size_t i = 0; i < count && !failed(ctx); i++) {
        scope temporaries = scope_open(ctx);
        const nqv_proof *premise = NESTED_HANDLE(ctx, nqv_proof_premise(ctx, step, i));
        if (premise && own && is_loop && rule != NQV_RULE_IMP && !own->invariant)
            own->invariant = words_of(sheet, nqv_proof_pre(premise));
        if (premise)
            annotate(sheet, premise);
        scope_close(ctx, temporaries);
    }
}

static void write_comment(text *out, const char *line, const char *label, const char *words)
{
    if (!words)
        return;
    text_append_bytes(out, line, strspn(line, " \t"));
    text_print(out, "// %s", label);
    escape_line(out, words);
    text_append(out, "\n");
}

static const char *outline_of(nqv_context *ctx, const nqv_qasm *qasm, const nqv_proof *proof)
{
    page sheet = {ctx, 1, NULL};
    for (const char *at = qasm->file->text; (at = strchr(at, '\n')); at++)
        sheet.lines++;
    sheet.notes = array_zeroed(ctx, sheet.lines, sizeof *sheet.notes);
    if (!sheet.notes)
        return NULL;
    if (nqv_proof_verdict(proof) == NQV_HOLDS)
        annotate(&sheet, proof);
    text *out = text_new(ctx);
    write_comment(out, "", "from ", words_of(&sheet, nqv_proof_pre(proof)));
    const char *at = qasm->file->text;
    for (size_t line = 0; *at && !failed(ctx); line++) {
        size_t length = strcspn(at, "\n");
        write_comment(out, at, "", sheet.notes[line].before);
        write_comment(out, at, "invariant ", sheet.notes[line].invariant);
        text_append_bytes(out, at, length);
        text_append(out, "\n");
        at += length + (at[length] == '\n');
    }
    write_comment(out, "", "to ", words_of(&sheet, nqv_proof_post(proof)));
    return text_string(out);
}

const char *nqv_qasm_outline(nqv_context *ctx, const nqv_qasm *qasm, const nqv_proof *proof)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, qasm) || !call_needs(ctx, proof))
        return call_text(ctx, frame, NULL);
    held_error earlier = nested_begin(ctx);
    const char *outline = object_hold(qasm, outline_of(ctx, qasm, proof));
    /* The accessors of a proof leave their errors in the context. */
    if (!failed(ctx) && nqv_context_status(ctx) != NQV_OK)
        nested_status(ctx, nqv_context_status(ctx));
    nested_end(ctx, &earlier);
    object_drop(qasm, qasm->outline);
    ((nqv_qasm *)object_cache(qasm))->outline = outline;
    return call_text(ctx, frame, outline);
}
