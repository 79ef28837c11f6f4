#include "verify/inquiry.h"

#include <math.h>

/* The members that a set may have at the default effort. Pruning costs their square. */
#define WIDTH 4096

/* Up to this many members a program without loops needs no search. */
#define FEW_MEMBERS 64

/* All attempts at a triple together get this many times the work of one. */
#define ATTEMPTS 4

size_t inquiry_depth(size_t pass)
{
    static const size_t depths[] = {2, 4, 6, 8, 10, 12, 16, 24, 32, 64, 128, 256, 1024};
    return pass < sizeof depths / sizeof *depths ? depths[pass] : 0;
}

strategy inquiry_strategy(const nqv_context *ctx, const inquiry *search, size_t depth)
{
    return (strategy){.mode = search->triple.mode,
                      .depth = depth,
                      .width = (size_t)(WIDTH * fmax(1, sqrt(ctx->effort))),
                      .traced = !program_has(search->triple.program, HAS_LOOP | HAS_HINT)};
}

static double work_for(const claim *triple)
{
    bool searches =
        program_has(triple->program, HAS_LOOP) || triple->program->schedulers > FEW_MEMBERS;
    return searches ? ration_of_work(triple->program, triple->post) : INFINITY;
}

ration inquiry_begin(nqv_context *ctx, const inquiry *search)
{
    return ration_begin(ctx, work_for(&search->triple), INFINITY);
}

budget inquiry_budget(nqv_context *ctx, const inquiry *search)
{
    return context_budget_begin(ctx, ATTEMPTS * work_for(&search->triple));
}

bool inquiry_end(nqv_context *ctx, inquiry *search, ration begun)
{
    ration_end(ctx, begun);
    ctx->rounding = 0;
    if (!failed(ctx))
        return true;
    if (search->obstacle.status == NQV_OK) {
        search->obstacle = ctx->failure;
        search->too_large = ctx->failure.status == NQV_ERROR_LIMIT && !ctx->over_budget;
    }
    (void)context_recover(ctx);
    return false;
}
