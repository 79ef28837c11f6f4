/* Finding the factors of a block. A few of its entries rule out nearly every guess, so the checker
 * is seldom asked in vain. */
#include "equal/order.h"

/* The tests here pass whatever is within this many times the limit. */
#define TEST_SLACK 16

/* An entry of this weight serves as well as the largest. */
#define LARGE_WEIGHT 0.05

/* A block with fewer entries goes to the checker without the test of its sums. */
#define FEWEST_SUMMED 32

bool ordering_move(ordering *pass, move_kind kind, uint64_t first, uint64_t second, double limit)
{
    return cancel_move(pass->run, (move){kind, {first, second, 0}}, limit) &&
           certificate_add(pass->ctx, pass->moves, kind, first, second);
}

/* The entries around the largest: with the leg flipped or not, and one other leg or none. */
typedef struct neighbourhood {
    amplitude near[MOST_LEGS][2]; /* the leg's own position stands for no other leg */
    double weights[2];            /* of all entries, by the same index */
    uint64_t largest;
} neighbourhood;

static void survey(const block *whole, size_t position, neighbourhood *found)
{
    const block_entry *largest = whole->entries;
    for (size_t i = 1; i < whole->count && weight_of(largest->value) < LARGE_WEIGHT; i++)
        if (weight_of(whole->entries[i].value) > weight_of(largest->value))
            largest = &whole->entries[i];
    for (size_t k = 0; k < whole->leg_count; k++)
        found->near[k][0] = found->near[k][1] = 0;
    double total = 0;
    double flipped = 0;
    for (size_t i = 0; i < whole->count; i++) {
        uint64_t flips = whole->entries[i].key ^ largest->key;
        size_t is_flipped = flips >> position & 1;
        flips &= ~(UINT64_C(1) << position);
        double weight = weight_of(whole->entries[i].value);
        total += weight;
        flipped += weight * (double)(int)is_flipped;
        if ((flips & (flips - 1)) == 0)
            found->near[flips ? (size_t)__builtin_ctzll(flips) : position][is_flipped] =
                whole->entries[i].value;
    }
    found->largest = largest->key;
    found->weights[0] = total - flipped;
    found->weights[1] = flipped;
}

static bool may_be_unitary(const amplitude first[2], const amplitude second[2], double slack)
{
    amplitude inner =
        amplitude_times(first[0], conj(second[0])) + amplitude_times(first[1], conj(second[1]));
    return fabs(weight_of(first[0]) - weight_of(second[1])) <= slack &&
           weight_of(inner) <= slack * slack;
}

static bool may_be_state(const block *whole, const neighbourhood *found, size_t position,
                         double slack)
{
    const amplitude *own = found->near[position];
    for (size_t k = 0; k < whole->leg_count; k++)
        if (weight_of(amplitude_times(own[0], found->near[k][1]) -
                      amplitude_times(own[1], found->near[k][0])) > slack * slack)
            return false;
    return fabs(found->weights[1] * weight_of(own[0]) - found->weights[0] * weight_of(own[1])) <=
           slack * (found->weights[0] + found->weights[1]);
}

/* If two legs are a factor, any combination of the rest is a multiple of the entries around the
 * largest. This one has coefficients that look random. */
static bool sums_agree(const block *whole, const neighbourhood *found, size_t position,
                       size_t other, double slack)
{
    if (whole->count < FEWEST_SUMMED)
        return true;
    uint64_t rest = ~(UINT64_C(1) << position | UINT64_C(1) << other);
    amplitude sums[2][2] = {{0}};
    for (size_t i = 0; i < whole->count; i++) {
        uint64_t flips = whole->entries[i].key ^ found->largest;
        uint64_t mixed = (flips & rest) * UINT64_C(0x9e3779b97f4a7c15);
        double coefficient = (double)(int32_t)((mixed ^ mixed >> 29) * mixed >> 33) / INT32_MAX;
        sums[flips >> other & 1][flips >> position & 1] += coefficient * whole->entries[i].value;
    }
    double allowed = slack * sqrt((double)whole->count);
    for (size_t i = 1; i < 4; i++) {
        amplitude own = found->near[i / 2 ? other : position][i % 2];
        if (size_of(sums[i / 2][i % 2] * found->near[position][0] - sums[0][0] * own) >
            allowed + TEST_SLACK * slack * size_of(sums[0][0]))
            return false;
    }
    return true;
}

bool ordering_split(ordering *pass, leg at, double limit)
{
    const block *whole = block_at(pass->run, at);
    if (whole->leg_count < 2 || whole->count == 0 ||
        !context_spend(pass->ctx, 50 + 4 * (double)whole->count))
        return false;
    size_t position = block_position(whole, at);
    neighbourhood found;
    survey(whole, position, &found);
    double slack = TEST_SLACK * limit * size_of(found.near[position][0]);
    bool is_balanced = fabs(found.weights[0] - found.weights[1]) <=
                       TEST_SLACK * limit * (found.weights[0] + found.weights[1]);
    for (size_t k = 0; is_balanced && whole->leg_count > 2 && k < whole->leg_count; k++) {
        leg other = whole->legs[k];
        if (other.side != at.side && may_be_unitary(found.near[position], found.near[k], slack) &&
            sums_agree(whole, &found, position, k, slack) &&
            ordering_move(pass, MOVE_FACTOR, at.side ? other.on : at.on, at.side ? at.on : other.on,
                          limit))
            return true;
    }
    return may_be_state(whole, &found, position, slack) &&
           ordering_move(pass, MOVE_STATE, at.side, at.on, limit);
}
