#include "verify/derive.h"

#include <math.h>

/* An attempt may also take this many passes for each statement, over arrays up to this size. */
#define PASSES 32
#define MOST_COUNTED_BITS 26

/* A loop works on matrices, for about 2^this rounds. */
#define LOOP_BITS 3

#define BASE_BYTES 5e8
#define VECTORS 4

ration ration_begin(nqv_context *ctx, double work, double bytes)
{
    ration begun = {context_budget_begin(ctx, work), ctx->memory_limit};
    if ((double)ctx->memory_used + bytes < (double)ctx->memory_limit)
        ctx->memory_limit = ctx->memory_used + (size_t)bytes;
    return begun;
}

void ration_end(nqv_context *ctx, ration begun)
{
    context_budget_end(ctx, begun.work);
    ctx->memory_limit = begun.memory_limit;
}

double ration_of_work(const nqv_program *program, const nqv_assertion *post)
{
    double bits = (double)program->on->count;
    for (size_t i = 0; i < post->count; i++)
        if (post->members[i].p->op->form == FORM_DENSE)
            bits = fmax(bits, 2 * (double)post->members[i].p->on->count);
    if (program_has(program, HAS_LOOP) && 2 * program->on->count + LOOP_BITS <= MOST_COUNTED_BITS)
        bits = fmax(bits, 2 * (double)program->on->count + LOOP_BITS);
    /* A program on very many qubits is only ever looked at in part. */
    double entries = bits > LIMIT_INDEX_BITS ? 1 : exp2(fmin(bits, MOST_COUNTED_BITS));
    return BASE_WORK + PASSES * program->statements * fmax(entries, 1000);
}

double ration_of_memory(const nqv_program *program)
{
    size_t bits = program->on->count;
    return BASE_BYTES +
           (bits > MOST_COUNTED_BITS ? 0 : VECTORS * ldexp(sizeof(amplitude), (int)bits));
}
