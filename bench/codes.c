/* The error-correcting codes of the examples. */
#include "../examples/programs/bit_flip.h"
#include "../examples/programs/surface_code.h"
#include "workload.h"

static triple claim_surface(nqv_context *ctx, const instance *job)
{
    return surface_code_protects(ctx, job->holds ? SURFACE_DECODER_RIGHT : SURFACE_DECODER_FAULTY,
                                 job->size.length);
}

const workload surface_workload = {.claim = claim_surface};

static triple claim_bit_flip(nqv_context *ctx, const instance *job)
{
    return bit_flip_code_protects(ctx, job->holds ? 1 : 2);
}

const workload bit_flip_workload = {.claim = claim_bit_flip, .calls = 1000};
