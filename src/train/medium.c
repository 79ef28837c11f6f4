#include "train/medium.h"

#include "train/train.h"

static wave *zero(nqv_context *ctx, const qubit_list *all, size_t room)
{
    return (wave *)train_new(ctx, seating_new(ctx, all, room));
}

static wave *copy(nqv_context *ctx, const wave *source)
{
    return (wave *)train_copy(ctx, (const train *)source);
}

static void apply(nqv_context *ctx, wave *target, const placed *steps, size_t count,
                  uint64_t rounds)
{
    for (uint64_t round = 0; round < rounds && !failed(ctx); round++)
        for (size_t i = 0; i < count && !failed(ctx); i++)
            train_operate(ctx, (train *)target, steps[i].op, steps[i].targets->ids);
}

static void scale(nqv_context *ctx, wave *target, amplitude factor)
{
    ((train *)target)->factor *= factor;
    ctx->rounding += DBL_EPSILON * sqrt(wave_weight(target));
}

static void add(nqv_context *ctx, wave *target, amplitude factor, const wave *source)
{
    train_add(ctx, (train *)target, factor, (const train *)source);
}

static amplitude inner(nqv_context *ctx, const wave *a, const wave *b)
{
    return train_inner(ctx, (const train *)a, (const train *)b);
}

static double weight(const wave *source)
{
    const train *chain = (const train *)source;
    if (chain->centre == NO_WIRE)
        return weight_of(chain->factor);
    const site *centre = &chain->sites[chain->centre];
    if (centre->capacity < site_size(centre) || centre->capacity == 0)
        return 0; /* a failure has left it half made */
    return weight_of(chain->factor) *
           amplitudes_weight(train_tensor(chain, chain->centre), site_size(centre));
}

static void chances(nqv_context *ctx, wave *source, qubit id, double weights[2])
{
    train *chain = (train *)source;
    wire at = train_wire(chain, id);
    const site *seen = &chain->sites[at];
    for (size_t value = 0; value < 2; value++)
        weights[value] = seen->linked ? 0 : weight(source) * weight_of(seen->loose[value]);
    if (!seen->linked || !train_centre_on(ctx, chain, at))
        return;
    size_t left = seen->bonds[SIDE_LEFT];
    for (size_t k = 0; k < 2 * (size_t)seen->bonds[SIDE_RIGHT]; k++)
        weights[k % 2] +=
            weight_of(chain->factor) * amplitudes_weight(train_tensor(chain, at) + k * left, left);
}

static void take(nqv_context *ctx, wave *target, qubit id, bool value)
{
    scope temporaries = scope_open(ctx);
    product_sum *lowering = products_new(ctx, 1, 1, FACTOR_MATRIX);
    wire at = train_wire((train *)target, id);
    if (lowering) {
        lowering->factors[value ? 2 : 0] = 1;
        train_apply(ctx, (train *)target, lowering, &at);
    }
    scope_close(ctx, temporaries);
}

static bool release(wave *target, qubit id)
{
    site *freed = &((train *)target)->sites[train_wire((train *)target, id)];
    freed->loose[0] = 1;
    freed->loose[1] = 0;
    return !freed->linked;
}

static void coarsen(nqv_context *ctx, wave *target, double share)
{
    train *chain = (train *)target;
    tally unused = tally_begin(ctx);
    if (chain->centre != NO_WIRE)
        (void)train_mend(ctx, chain, chain->ends[SIDE_LEFT], chain->ends[SIDE_RIGHT], SIDE_LEFT,
                         share * sqrt(weight(target)));
    (void)tally_take(ctx, unused);
}

const medium train_medium = {zero,   copy,    apply, scale,   add,     inner,
                             weight, chances, take,  release, coarsen, waves_compact};
