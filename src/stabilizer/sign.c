#include "stabilizer/sign.h"

#include "base/list.h"
#include "base/scatter.h"

#include <string.h>

/* A conjunction is looked up as a parity of this and its two operands. */
#define CONJUNCTION_MARK UINT32_MAX

/* A gigabyte of members is far past what the solver could take. */
#define MOST_MEMBERS ((size_t)1 << 28)

static uint32_t *slot_of(const sign_table *signs, const uint32_t *members, size_t count)
{
    uint64_t hash = count;
    for (size_t i = 0; i < count; i++)
        hash = 1000003 * hash + members[i];
    for (size_t at = bits_scatter(hash);; at++) {
        uint32_t *slot = &signs->slots[at & (signs->slot_count - 1)];
        const parity *known = &signs->parities[*slot];
        if (!*slot || (known->count == count &&
                       !memcmp(signs->members + known->start, members, count * sizeof *members)))
            return slot;
    }
}

static void grow_slots(sign_table *signs)
{
    scope temporaries = scope_open(signs->ctx);
    size_t count = signs->slot_count ? 4 * signs->slot_count : 256;
    uint32_t *slots = object_hold(signs, array_zeroed(signs->ctx, count, sizeof *slots));
    scope_close(signs->ctx, temporaries);
    if (!slots)
        return;
    object_drop(signs, signs->slots);
    signs->slots = slots;
    signs->slot_count = count;
    for (uint32_t i = 1; i < signs->parity_count; i++)
        *slot_of(signs, sign_members(signs, 2 * i), signs->parities[i].count) = i;
}

/* Room for the members of one more parity, which settle() then takes. NULL after a failure. */
static uint32_t *draft(sign_table *signs, size_t count)
{
    nqv_context *ctx = signs->ctx;
    if (signs->member_count + count > MOST_MEMBERS)
        give_up(ctx, "the signs of the tableau grow too long");
    while (context_spend(ctx, 30 + 3 * (double)count) &&
           signs->member_count + count > signs->member_capacity) {
        uint32_t *room = array_grow(ctx, signs, signs->members, signs->member_capacity,
                                    &signs->member_capacity, sizeof *room);
        signs->members = room ? room : signs->members;
    }
    parity *room = array_grow(ctx, signs, signs->parities, signs->parity_count,
                              &signs->parity_capacity, sizeof *room);
    signs->parities = room ? room : signs->parities;
    if (2 * signs->parity_count >= signs->slot_count)
        grow_slots(signs);
    return failed(ctx) ? NULL : signs->members + signs->member_count;
}

/* The index of the drafted parity. */
static uint32_t settle(sign_table *signs, uint32_t count)
{
    if (count == 0)
        return 0;
    uint32_t *slot = slot_of(signs, signs->members + signs->member_count, count);
    if (!*slot) {
        *slot = (uint32_t)signs->parity_count++;
        signs->parities[*slot] = (parity){signs->member_count, count, SIGN_NEVER};
        signs->member_count += count;
    }
    return *slot;
}

sign_table *signs_new(nqv_context *ctx)
{
    sign_table *signs = object_new(ctx, sizeof *signs);
    if (!signs)
        return NULL;
    signs->ctx = ctx;
    if (!draft(signs, 1))
        return NULL;
    signs->parities[signs->parity_count++] = (parity){0};
    return signs;
}

sign sign_atom(sign_table *signs, atom fields)
{
    atom *room = array_grow(signs->ctx, signs, signs->atoms, signs->atom_count,
                            &signs->atom_capacity, sizeof *room);
    signs->atoms = room ? room : signs->atoms;
    uint32_t *member = draft(signs, 1);
    if (!room || !member)
        return SIGN_NEVER;
    *member = (uint32_t)signs->atom_count;
    fields.self = 2 * settle(signs, 1);
    room[signs->atom_count++] = fields;
    return fields.self;
}

uint32_t allowance_begin(sign_table *signs, uint64_t most)
{
    if (most == 0)
        return 0;
    allowance *room = array_grow(signs->ctx, signs, signs->allowances, signs->allowance_count,
                                 &signs->allowance_capacity, sizeof *room);
    if (!room)
        return 0;
    signs->allowances = room;
    room[signs->allowance_count] = (allowance){most, signs->atom_count, signs->atom_count};
    return (uint32_t)++signs->allowance_count;
}

void allowance_end(sign_table *signs, uint32_t number)
{
    if (number > 0)
        signs->allowances[number - 1].end = signs->atom_count;
}

sign sign_xor(sign_table *signs, sign a, sign b)
{
    if (a <= SIGN_ALWAYS || b <= SIGN_ALWAYS || a / 2 == b / 2)
        return a ^ b;
    uint32_t *sum = draft(signs, sign_length(signs, a) + sign_length(signs, b));
    if (!sum)
        return SIGN_NEVER;
    const uint32_t *left = sign_members(signs, a);
    const uint32_t *right = sign_members(signs, b);
    const uint32_t *left_end = left + sign_length(signs, a);
    const uint32_t *right_end = right + sign_length(signs, b);
    uint32_t count = 0;
    while (left < left_end || right < right_end) {
        if (right == right_end || (left < left_end && *left < *right)) {
            sum[count++] = *left++;
        } else if (left == left_end || *right < *left) {
            sum[count++] = *right++;
        } else {
            left++;
            right++;
        }
    }
    return 2 * settle(signs, count) + ((a ^ b) & 1);
}

sign sign_and(sign_table *signs, sign a, sign b)
{
    sign low = a < b ? a : b;
    sign high = a < b ? b : a;
    if (low == SIGN_ALWAYS || low == high)
        return high;
    uint32_t *key = low == SIGN_NEVER || low / 2 == high / 2 ? NULL : draft(signs, 3);
    if (!key)
        return SIGN_NEVER;
    key[0] = CONJUNCTION_MARK;
    key[1] = low;
    key[2] = high;
    uint32_t index = settle(signs, 3);
    if (signs->parities[index].value == SIGN_NEVER) {
        sign both = sign_atom(signs, (atom){.kind = ATOM_AND, .left = low, .right = high});
        signs->parities[index].value = both;
    }
    return signs->parities[index].value;
}
