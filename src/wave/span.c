/* The span of some waves, by Gram–Schmidt, which keeps a faint remainder exact. */
#include "wave/wave.h"

/* One pass leaves a remainder that is this short orthogonal only to its own rounding. */
#define SECOND_PASS_BELOW 0.25

/* More waves than this are left as they are: the cost is their square. */
#define MOST_COMPACTED 64

wave *wave_outside(nqv_context *ctx, const list *basis, const wave *source, amplitude *parts)
{
    wave *rest = basis ? wave_copy(ctx, source) : NULL;
    for (int pass = 0; rest && pass < 2; pass++) {
        for (size_t k = 0; k < basis->count; k++) {
            amplitude part = wave_inner(ctx, basis->items[k], rest);
            wave_add(ctx, rest, -part, basis->items[k]);
            if (parts)
                parts[k] += part;
        }
        double weight = wave_weight(rest);
        if (weight > SECOND_PASS_BELOW * wave_weight(source) || weight <= WAVE_CUTOFF * WAVE_CUTOFF)
            break;
    }
    return failed(ctx) ? NULL : rest;
}

static size_t longest_of(const list *waves, const bool *taken)
{
    size_t longest = waves->count;
    double greatest = NEGLIGIBLE_AMPLITUDE * NEGLIGIBLE_AMPLITUDE;
    for (size_t j = 0; j < waves->count; j++) {
        double weight = taken[j] ? 0 : wave_weight(waves->items[j]);
        longest = weight > greatest ? j : longest;
        greatest = fmax(greatest, weight);
    }
    return longest;
}

wave_span waves_span(nqv_context *ctx, const list *waves)
{
    size_t count = waves ? waves->count : 0;
    wave_span span = {list_new(ctx), vectors_zeroed(ctx, 0, count * count)};
    bool *taken = array_zeroed(ctx, count, sizeof *taken);
    list *rests = list_new(ctx);
    for (size_t j = 0; j < count; j++)
        list_push(ctx, rests, wave_copy(ctx, waves->items[j]));
    if (!waves || !span.basis || !span.parts || !taken || !rests)
        return (wave_span){NULL, NULL};
    for (size_t next = 0; !failed(ctx) && (next = longest_of(rests, taken)) < count;) {
        size_t row = span.basis->count;
        wave *unit = wave_outside(ctx, span.basis, rests->items[next], span.parts + next * count);
        double length = sqrt(wave_weight(unit));
        taken[next] = true;
        ctx->rounding += length <= WAVE_CUTOFF ? length : 0;
        if (length <= WAVE_CUTOFF)
            continue;
        wave_scale(ctx, unit, 1 / length);
        span.parts[next * count + row] = length;
        list_push(ctx, span.basis, unit);
        for (size_t j = 0; j < count; j++) {
            amplitude part = taken[j] ? 0 : wave_inner(ctx, unit, rests->items[j]);
            span.parts[j * count + row] += part;
            wave_add(ctx, object_cache(rests->items[j]), -part, unit);
        }
    }
    for (size_t j = 0; j < count && !failed(ctx); j++)
        ctx->rounding += taken[j] ? 0 : sqrt(wave_weight(rests->items[j]));
    return failed(ctx) ? (wave_span){NULL, NULL} : span;
}

const list *waves_compact(nqv_context *ctx, const list *waves)
{
    size_t count = waves->count;
    if (count > MOST_COMPACTED)
        return waves;
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    wave_span span = waves_span(ctx, waves);
    if (!span.basis || span.basis->count == count) {
        (void)tally_take(ctx, error);
        return scope_keep(ctx, temporaries, waves);
    }
    const spectrum *range = matrix_range(ctx, span.parts, count, count, 0);
    list *fewer = list_new(ctx);
    for (size_t k = 0; range && k < range->count && k < span.basis->count; k++) {
        wave *sum = wave_copy(ctx, span.basis->items[0]);
        wave_scale(ctx, sum, range->values[k] * range->vectors[k * count]);
        for (size_t i = 1; i < span.basis->count; i++)
            wave_add(ctx, sum, range->values[k] * range->vectors[k * count + i],
                     span.basis->items[i]);
        list_push(ctx, fewer, sum);
    }
    ctx->rounding += rounding_of(count);
    return scope_keep(ctx, temporaries, fewer);
}
