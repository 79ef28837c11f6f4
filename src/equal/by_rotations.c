/* Each rotation is offered the latest one about its axis that has not gone. */
#include "certificate/rotations.h"
#include "equal/search.h"

#include <string.h>

/* Angles within 2^−this of a Clifford gate's differ from it by rounding. */
#define EXACT_SNAP 44

/* A compiler may leave out rotations up to 2^−this, and those would keep others from merging. */
#define OMITTED_SNAP 32

/* For short angles, a last try rounds by up to this share of the tolerance. */
#define SNAP_SHARE 0.125

typedef struct finder {
    nqv_context *ctx;
    certificate *moves;
    size_t *buckets; /* by hash, the latest rotation */
    size_t bucket_count;
    size_t *chain; /* the one before each in its bucket */
    size_t entered;
} finder;

static void enter_new(finder *known, const rotation_list *earlier)
{
    size_t count = earlier->axes->count;
    if (count >= known->bucket_count) {
        known->bucket_count = 4 * count + 1;
        known->buckets = array_new(known->ctx, known->bucket_count, sizeof(size_t));
        known->chain = array_new(known->ctx, known->bucket_count, sizeof(size_t));
        known->entered = 0;
        if (known->chain)
            memset(known->buckets, 0xff, known->bucket_count * sizeof(size_t));
    }
    for (; known->chain && known->entered < count; known->entered++) {
        uint64_t hash = pauli_hash(pauli_at(earlier->axes, known->entered));
        known->chain[known->entered] = known->buckets[hash % known->bucket_count];
        known->buckets[hash % known->bucket_count] = known->entered;
    }
}

static size_t latest_alike(void *user, const rotation_list *earlier, pauli axis, uint64_t number)
{
    finder *known = user;
    enter_new(known, earlier);
    if (!known->chain)
        return NO_ROTATION;
    size_t *link = &known->buckets[pauli_hash(axis) % known->bucket_count];
    while (*link != NO_ROTATION) {
        if (earlier->angles[*link] == 0)
            *link = known->chain[*link];
        else if (pauli_same_letters(axis, pauli_at(earlier->axes, *link)))
            break;
        else
            link = &known->chain[*link];
    }
    if (*link != NO_ROTATION)
        certificate_add(known->ctx, known->moves, MOVE_MERGE, number, *link);
    return *link;
}

static void merge_once(pair_search *search, recipe made, uint64_t snap)
{
    nqv_context *ctx = search->ctx;
    scope temporaries = scope_open(ctx);
    const twins *both = search_twins(search, made);
    finder known = {.ctx = ctx, .moves = search_certificate(search, ARGUMENT_ROTATIONS, made)};
    if (both && certificate_add(ctx, known.moves, MOVE_SNAP, snap, 0)) {
        double upper = rotations_bound(ctx, both, exp2(-(double)snap), latest_alike, &known);
        search_offer(search,
                     (bounds){.upper = upper + twins_error(both), .assumes = twins_assume(both)},
                     known.moves);
    }
    scope_close(ctx, temporaries);
}

void compare_by_rotations(pair_search *search, bool patient)
{
    (void)patient;
    uint64_t coarse = (uint64_t)ceil(-log2(SNAP_SHARE * search->ctx->tolerance));
    size_t digits = search->pair->angle_digits;
    bool has_short_angles = digits > 0 && (double)digits * log2(10) < EXACT_SNAP + 4;
    for (uint64_t way = 0; way <= search_resolutions(search) && search_is_open(search); way++) {
        recipe made = {{0, 0}, true, way};
        merge_once(search, made, EXACT_SNAP);
        if (search_is_open(search) && coarse < OMITTED_SNAP)
            merge_once(search, made, OMITTED_SNAP);
        if (search_is_open(search) && has_short_angles && coarse < EXACT_SNAP)
            merge_once(search, made, coarse);
    }
}
