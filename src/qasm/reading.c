#include "qasm/reading.h"

#include "base/format.h"
#include "qasm/gate_cache.h"

#include <string.h>

#define WORK_PER_STEP 100

static void release_program(nqv_context *ctx, void *object)
{
    (void)ctx;
    emit_drop(object, 0);
}

reading *reading_new(nqv_context *ctx)
{
    scope temporaries = scope_open(ctx);
    reading *in = object_new(ctx, sizeof *in);
    if (in) {
        in->ctx = ctx;
        in->lasting = object_hold(in, arena_new(ctx));
        in->syntax = object_hold(in, arena_new(ctx));
        in->scratch = object_hold(in, arena_new(ctx));
        in->kept = object_hold(in, list_new(ctx));
        in->words = object_hold(in, dictionary_new(ctx));
        in->formulas = object_hold(in, formula_table_new(ctx));
        in->gates = object_hold(in, gate_cache_new(ctx));
        object_finalize_with(in, release_program);
    }
    return scope_keep(ctx, temporaries, in);
}

bool stack_grow(reading *in, void *items, size_t count, size_t *capacity, size_t size)
{
    void *array = NULL;
    memcpy(&array, items, sizeof array);
    array = array_grow(in->ctx, in, array, count, capacity, size);
    if (array)
        memcpy(items, &array, sizeof array);
    return array != NULL;
}

const void *reading_keep(reading *in, const void *object)
{
    return list_push(in->ctx, in->kept, object) ? object : NULL;
}

void refuse(reading *in, place where, const char *format, ...)
{
    if (failed(in->ctx))
        return;
    va_list arguments;
    va_start(arguments, format);
    format_into(in->ctx->failure.message, MESSAGE_CAPACITY, format, arguments);
    va_end(arguments);
    in->ctx->failure.status = NQV_ERROR_SYNTAX;
    in->culprit = where;
}

bool reading_recover(reading *in)
{
    nqv_status *status = &in->ctx->failure.status;
    if (*status == NQV_ERROR_ARGUMENT || *status == NQV_ERROR_SYNTAX) {
        *status = NQV_OK;
        in->culprit = (place){0};
    }
    in->wanted = 0;
    return !failed(in->ctx);
}

bool reading_affords(reading *in, double steps)
{
    if ((double)in->steps + steps > LIMIT_STATEMENTS)
        fail(in->ctx, NQV_ERROR_LIMIT,
             "with its loops and gates written out, the program is past the limit of %d statements",
             LIMIT_STATEMENTS);
    return !failed(in->ctx);
}

bool reading_step(reading *in, size_t steps)
{
    if (!reading_affords(in, (double)steps))
        return false;
    in->steps += steps;
    return context_spend(in->ctx, WORK_PER_STEP * (double)steps);
}

bool reading_nest(reading *in)
{
    if (++in->nesting > LIMIT_QASM_NESTING)
        fail(in->ctx, NQV_ERROR_LIMIT,
             "statements, calls and brackets are nested more than %d deep", LIMIT_QASM_NESTING);
    return context_spend(in->ctx, 1);
}
