/* Strands as subspaces: one for each value of the bits. Whatever basis is proposed, a vector counts
 * as inside it only if no more than a negligible amplitude is left over. */
#include "branch/span.h"

/* The dimensions that the subspaces for all values of the bits may have together. */
#define MOST_IN_ALL 4096

/* A new direction that was shorter than this has its rounding magnified, and is polished. */
#define NOISY_BELOW 0.05
#define MOST_POLISHING 12

/* A measured qubit that is entangled would make equal subspaces look different, and so would a dead
 * one. */
static list *canonical(engine *run, list *strands, const qubit_list *live)
{
    strands = strands_resolve(run, strands, run->all, live);
    return strands_reset(run, strands, qubits_minus(run->ctx, run->all, live));
}

list *strands_basis(engine *run, list *strands, const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    scope temporaries = scope_open(ctx);
    const list *groups = strands_grouped(run, canonical(run, strands, live));
    list *basis = groups ? list_new(ctx) : NULL;
    for (size_t i = 0; basis && i < groups->count; i++) {
        const list *group = groups->items[i];
        const list *units = waves_span(ctx, strands_waves(run, group)).basis;
        if (units && units->count > MOST_DIMENSIONS)
            give_up(ctx, "a subspace has more than %d dimensions", MOST_DIMENSIONS);
        for (size_t k = 0; units && k < units->count; k++)
            list_push(ctx, basis, strand_with(run, group->items[0], object_cache(units->items[k])));
    }
    return scope_keep(ctx, temporaries, basis);
}

list *closing_entry(const closing *at, list *strands, list *exits)
{
    fork_in_run fork = strands_fork(at->run, strands, at->loop, at->around);
    if (exits)
        strands_join(at->run, exits, fork.taking[OUTCOME_ELSE]);
    return canonical(at->run, fork.taking[OUTCOME_THEN], at->entering);
}

const list *closing_round(const closing *at, const strand *from, list *exits)
{
    list *one = list_new(at->run->ctx);
    list_push(at->run->ctx, one, strand_copy(at->run, from));
    return closing_entry(at, strands_follow(at->run, at->loop->parts[0], one, at->around), exits);
}

static list *waves_like(const closing *at, const strand *like)
{
    list *waves = list_new(at->run->ctx);
    for (size_t i = 0; waves && i < at->basis->count; i++)
        if (strands_alike(at->run, at->basis->items[i], like))
            list_push(at->run->ctx, waves, strand_at(at->basis, i)->state);
    return waves;
}

static wave *unit_outside(nqv_context *ctx, const list *known, const wave *source)
{
    wave *rest = wave_outside(ctx, known, source, NULL);
    double weight = wave_weight(rest);
    wave_scale(ctx, rest, weight > 0 ? 1 / sqrt(weight) : 0);
    return weight > WAVE_CUTOFF ? rest : NULL;
}

/* One step of the power method on x + T(x), in which noise dies that the rounds turn otherwise than
 * x. `leak` receives how much of a round from x lies outside the basis and x. */
static wave *polished_once(const closing *at, const strand *like, const list *known, wave *unit,
                           double *leak)
{
    nqv_context *ctx = at->run->ctx;
    strand *from = strand_with(at->run, like, unit);
    const list *images = from ? closing_round(at, from, NULL) : NULL;
    wave *sum = wave_copy(ctx, unit);
    *leak = 0;
    for (size_t i = 0; images && i < images->count; i++) {
        if (!strands_alike(at->run, images->items[i], like))
            continue;
        wave *rest = wave_outside(ctx, known, strand_at(images, i)->state, NULL);
        amplitude part = wave_inner(ctx, unit, rest);
        wave_add(ctx, sum, conj(part), rest);
        wave_add(ctx, rest, -part, unit);
        *leak = fmax(*leak, sqrt(wave_weight(rest)));
    }
    return unit_outside(ctx, known, sum);
}

/* A direction close to `unit`, which was `length` long, that the rounds keep better. */
static wave *polished(const closing *at, const strand *like, const list *known, wave *unit,
                      double length)
{
    nqv_context *ctx = at->run->ctx;
    engine before = *at->run;
    tally unused = tally_begin(ctx);
    double noise = 64 * NEGLIGIBLE_AMPLITUDE / length;
    wave *coarse =
        at->run->plan.medium->coarsen && noise < NOISY_BELOW ? wave_copy(ctx, unit) : NULL;
    if (coarse)
        at->run->plan.medium->coarsen(ctx, coarse, noise);
    coarse = coarse ? unit_outside(ctx, known, coarse) : NULL;
    unit = coarse ? coarse : unit;
    double least = 2 * noise;
    for (int step = 0; step < MOST_POLISHING && !failed(ctx); step++) {
        double leak = 0;
        wave *better = polished_once(at, like, known, unit, &leak);
        if (!better || leak <= WAVE_CUTOFF / 2 || leak > least)
            break;
        unit = better;
        least = leak;
    }
    (void)tally_take(ctx, unused);
    *at->run = before;
    return unit;
}

/* Adds directions until the strand lies within the basis. */
static void cover(const closing *at, const strand *image)
{
    nqv_context *ctx = at->run->ctx;
    for (bool first = true; !failed(ctx); first = false) {
        list *known = waves_like(at, image);
        wave *rest = wave_outside(ctx, known, image->state, NULL);
        double length = sqrt(wave_weight(rest));
        if (!rest || length <= at->faint)
            return;
        if (known->count >= MOST_DIMENSIONS || at->basis->count >= MOST_IN_ALL)
            give_up(ctx, "the subspace of %s does not stay small", program_title(ctx, at->loop));
        wave_scale(ctx, rest, 1 / length);
        if (first && known->count > 0 && length < NOISY_BELOW)
            rest = polished(at, image, known, rest, length);
        wave *unit = unit_outside(ctx, known, rest);
        if (!unit)
            give_up(ctx, "rounding hides the subspace of %s", program_title(ctx, at->loop));
        list_push(ctx, at->basis, strand_with(at->run, image, unit));
    }
}

void closing_cover(const closing *at, const list *strands)
{
    for (size_t i = 0; strands && i < strands->count; i++) {
        scope temporaries = scope_open(at->run->ctx);
        cover(at, strands->items[i]);
        scope_close(at->run->ctx, temporaries);
    }
}
