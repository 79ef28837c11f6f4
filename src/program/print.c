/* Programs in the syntax of the script language. */
#include "assertion/dirac.h"
#include "base/call.h"
#include "base/text.h"
#include "program/program.h"

static void print(nqv_context *ctx, text *out, const nqv_program *program);

static void print_parts(nqv_context *ctx, text *out, const nqv_program *program,
                        const char *between)
{
    for (size_t i = 0; i < program->count; i++) {
        text_append(out, i ? between : "");
        print(ctx, out, program->parts[i]);
    }
}

static void print(nqv_context *ctx, text *out, const nqv_program *program)
{
    const list *steps = program_steps(ctx, program);
    for (size_t i = 0; steps && i < steps->count; i++) {
        const nqv_program *step = steps->items[i];
        const char *on = step->targets ? qubits_text(ctx, step->targets) : "";
        const char *guard =
            step->measurement && step->measurement->name ? step->measurement->name : "M";
        text_append(out, i ? "; " : "");
        switch (step->kind) {
        case NQV_STATEMENT_SKIP:
            text_append(out, "skip");
            break;
        case NQV_STATEMENT_ABORT:
            text_append(out, "abort");
            break;
        case NQV_STATEMENT_INIT:
            text_print(out, "[%s] := 0", on);
            break;
        case NQV_STATEMENT_MEASURE:
            text_print(out, "measure [%s]", on);
            break;
        case NQV_STATEMENT_APPLY:
            text_print(out, "[%s] *= %s", on, step->gate->name ? step->gate->name : "U");
            break;
        case NQV_STATEMENT_CUT:
            text_append(out, assertion_text(ctx, step->assertion));
            break;
        case NQV_STATEMENT_IF:
        case NQV_STATEMENT_WHILE:
            text_print(out, step->count == 2 ? "if %s[%s] then " : "while %s[%s] do ", guard, on);
            print_parts(ctx, out, step, " else ");
            text_append(out, " end");
            break;
        case NQV_STATEMENT_REPEAT:
            text_print(out, "repeat %llu do ", (unsigned long long)step->rounds);
            print_parts(ctx, out, step, "");
            text_append(out, " end");
            break;
        default:
            text_append(out, "( ");
            print_parts(ctx, out, step, step->kind == NQV_STATEMENT_CHOICE ? " # " : " , ");
            text_append(out, " )");
        }
    }
}

const char *nqv_program_text(nqv_context *ctx, const nqv_program *program)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, program))
        return call_text(ctx, frame, NULL);
    if (!program->text) {
        text *out = text_new(ctx);
        print(ctx, out, program);
        ((nqv_program *)object_cache(program))->text = object_hold(program, text_string(out));
    }
    return call_text(ctx, frame, program->text);
}
