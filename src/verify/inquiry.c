#include "verify/inquiry.h"

#include <math.h>

/* The members that a set may have at the default effort. Pruning costs their square. */
#define WIDTH 4096

/* Up to this many members a program without loops needs no search. */
#define FEW_MEMBERS 64

/* All attempts of one method get this many times the work of one. With hints it has two goes. */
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

bool inquiry_searches(const claim *triple)
{
    return program_has(triple->program, HAS_LOOP) || triple->program->schedulers > FEW_MEMBERS;
}

static double work_for(const claim *triple)
{
    return inquiry_searches(triple) ? ration_of_work(triple->program, triple->post) : INFINITY;
}

ration inquiry_begin(nqv_context *ctx, const inquiry *search)
{
    return ration_begin(ctx, work_for(&search->triple), INFINITY);
}

double inquiry_work(const inquiry *search)
{
    return (program_has(search->triple.program, HAS_HINT) ? 2 : 1) * ATTEMPTS *
           work_for(&search->triple);
}

budget inquiry_budget(nqv_context *ctx, const inquiry *search)
{
    return context_budget_begin(ctx, inquiry_work(search));
}

bool inquiry_end(nqv_context *ctx, inquiry *search, ration begun)
{
    if (failed(ctx) && search->obstacle.status == NQV_OK) {
        search->obstacle = ctx->failure;
        search->too_large = ctx->failure.status == NQV_ERROR_LIMIT && !ctx->over_budget;
    }
    return inquiry_abandon(ctx, search, begun);
}

void inquiry_conclude(nqv_context *ctx, inquiry *search, const nqv_proof *derivation)
{
    const claim *triple = &search->triple;
    context_stage(ctx, "comparing assertions", -1);
    nqv_proof root = {.mode = triple->mode,
                      .pre = triple->pre,
                      .program = triple->program,
                      .post = triple->post,
                      .role = NQV_OBLIGATION_PRECONDITION,
                      .condition = derivation ? derivation->pre : NULL};
    const nqv_proof *proof = proof_imp(ctx, root, derivation);
    if (!proof || !derivation)
        return;
    double excess = proof->pre_order ? proof->pre_order->excess + proof->pre_order->rounding : 0;
    search->violation_upper =
        fmin(search->violation_upper, fmax(proof_error(derivation) + excess, 0));
    if (proof->verdict == NQV_HOLDS)
        search->answer = proof;
    else
        search->attempt = proof;
}

bool inquiry_abandon(nqv_context *ctx, inquiry *search, ration begun)
{
    ration_end(ctx, begun);
    ctx->rounding = 0;
    if (!failed(ctx))
        return true;
    search->stopped = ctx->failure;
    search->why = search->stopped.message;
    (void)context_recover(ctx);
    return false;
}

size_t quantum_count(nqv_context *ctx, const nqv_program *program)
{
    const qubit_list *quantum =
        program_has(program, HAS_BITS) ? program_quantum(ctx, program) : program->on;
    return quantum ? quantum->count : 0;
}
