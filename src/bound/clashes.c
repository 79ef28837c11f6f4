/* Finding the pairs of faults that clash, among those that share a detector. */
#include "bound/terrain.h"

#include <math.h>

#define WORK_PER_PAIR 80

/* A pair takes about 80 bytes while its sum is kept. */
#define MOST_PAIRS 2e6

typedef struct pairing {
    const terrain *ground;
    size_t pairs_left;
    uint32_t *met;   /* for each fault, the last one that was paired with it */
    uint32_t *room;  /* for a sum of two columns */
    checks *sums;    /* of the single faults, and of the pairs */
    uint64_t *least; /* for each sum, the least rank of a pair that has it; 0 if a fault has it */
    lists
        *partners; /* for each fault, each earlier one that it is paired with, and then their sum */
} pairing;

/* In the order of Σ 3^orbit. */
static uint64_t rank_of(const terrain *ground, uint32_t first, uint32_t second)
{
    uint64_t a = ground->orbits[first];
    uint64_t b = ground->orbits[second];
    return 1 + (a > b ? a << 32 | b : b << 32 | a);
}

static void pair_up(nqv_context *ctx, pairing *p, uint32_t fault, uint32_t other)
{
    const checks *matrix = p->ground->matrix;
    size_t known = p->sums->count;
    size_t length = column_add(checks_column(matrix, fault), checks_column(matrix, other), p->room);
    uint32_t sum = checks_enter(ctx, p->sums, (column){p->room, length});
    uint64_t rank = rank_of(p->ground, fault, other);
    p->met[other] = fault;
    p->pairs_left--;
    if (context_spend(ctx, WORK_PER_PAIR) && (sum >= known || rank < p->least[sum]))
        p->least[sum] = rank;
    lists_push(ctx, p->partners, other);
    lists_push(ctx, p->partners, sum);
}

static void pair_with_earlier(nqv_context *ctx, pairing *p, uint32_t fault)
{
    column detectors = checks_detectors_of(p->ground->matrix, fault);
    for (size_t i = 0; i < detectors.count; i++) {
        const uint32_t *other = lists_at(p->ground->rows, detectors.symptoms[i]).symptoms;
        for (; *other < fault && p->pairs_left > 0 && !failed(ctx); other++)
            if (p->met[*other] != fault)
                pair_up(ctx, p, fault, *other);
    }
    lists_close(ctx, p->partners);
}

/* For each fault, the earlier ones that it clashes with. */
static const lists *outranked(nqv_context *ctx, const pairing *p)
{
    lists *earlier = lists_new(ctx);
    for (uint32_t fault = 0; !failed(ctx) && fault < p->ground->matrix->count; fault++) {
        column pairs = lists_at(p->partners, fault);
        for (const uint32_t *at = pairs.symptoms; at < pairs.symptoms + pairs.count; at += 2)
            if (p->least[at[1]] < rank_of(p->ground, fault, at[0]))
                lists_push(ctx, earlier, at[0]);
        lists_close(ctx, earlier);
    }
    return failed(ctx) ? NULL : earlier;
}

static const lists *both_ways(nqv_context *ctx, const lists *earlier, size_t count)
{
    const lists *later = lists_transposed(ctx, earlier, count);
    const lists *sorted = lists_transposed(ctx, later, count);
    lists *both = lists_new(ctx);
    for (size_t fault = 0; !failed(ctx) && fault < count; fault++) {
        lists_append(ctx, both, lists_at(sorted, fault));
        lists_append(ctx, both, lists_at(later, fault));
        lists_close(ctx, both);
    }
    return both;
}

static size_t pairs_within(const terrain *ground, double work)
{
    double pairs = 0;
    for (size_t d = 0; d < ground->matrix->detectors; d++)
        pairs += pow((double)lists_at(ground->rows, d).count, 2) / 2;
    return (size_t)fmin(pairs, fmin(work / WORK_PER_PAIR, MOST_PAIRS));
}

const lists *terrain_clashes(nqv_context *ctx, const terrain *ground, double work)
{
    const checks *matrix = ground->matrix;
    scope temporaries = scope_open(ctx);
    size_t pairs = pairs_within(ground, work);
    pairing p = {.ground = ground,
                 .pairs_left = pairs,
                 .met = array_zeroed(ctx, matrix->count, sizeof(uint32_t)),
                 .room = array_new(ctx, 2 * ground->longest_column, sizeof(uint32_t)),
                 .sums = checks_new(ctx, matrix->detectors, matrix->observables),
                 .least = array_zeroed(ctx, matrix->count + pairs, sizeof(uint64_t)),
                 .partners = lists_new(ctx)};
    for (uint32_t fault = 0; pairs > 0 && fault < matrix->count; fault++)
        checks_enter(ctx, p.sums, checks_column(matrix, fault));
    for (uint32_t fault = 0; !failed(ctx) && fault < matrix->count; fault++)
        pair_with_earlier(ctx, &p, fault);
    return scope_keep(ctx, temporaries, both_ways(ctx, outranked(ctx, &p), matrix->count));
}
