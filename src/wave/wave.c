#include "wave/wave.h"

wave *wave_copy(nqv_context *ctx, const wave *source)
{
    return source && !failed(ctx) ? source->medium->copy(ctx, source) : NULL;
}

void wave_scale(nqv_context *ctx, wave *target, amplitude factor)
{
    if (target && !failed(ctx))
        target->medium->scale(ctx, target, factor);
}

void wave_add(nqv_context *ctx, wave *target, amplitude factor, const wave *source)
{
    if (target && source && factor != 0 && !failed(ctx))
        target->medium->add(ctx, target, factor, source);
}

amplitude wave_inner(nqv_context *ctx, const wave *a, const wave *b)
{
    return a && b && !failed(ctx) ? a->medium->inner(ctx, a, b) : 0;
}

double wave_weight(const wave *source)
{
    return source ? source->medium->weight(source) : 0;
}

void wave_apply(nqv_context *ctx, wave *target, const placed *steps, size_t count, uint64_t rounds)
{
    if (target && count > 0 && !failed(ctx))
        target->medium->apply(ctx, target, steps, count, rounds);
}

wave *wave_times(nqv_context *ctx, const predicate *p, const wave *source)
{
    wave *image = p ? wave_copy(ctx, source) : NULL;
    if (image && predicate_is_scalar(p))
        wave_scale(ctx, image, p->op->scalar);
    else if (image)
        wave_apply(ctx, image, (const placed[]){predicate_placed(p)}, 1, 1);
    return failed(ctx) ? NULL : image;
}
