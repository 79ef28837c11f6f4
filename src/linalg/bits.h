/* Sets of index bits, as masks. */
#ifndef NQV_LINALG_BITS_H
#define NQV_LINALG_BITS_H

#include <stddef.h>
#include <stdint.h>

/* An array has fewer than 2^31 entries, so its indices have fewer bits than this. */
#define INDEX_BITS 32

static inline size_t bit_mask(size_t bit)
{
    return (size_t)1 << bit;
}

static inline size_t bits_count(size_t mask)
{
    size_t count = 0;
    for (; mask; mask &= mask - 1)
        count++;
    return count;
}

/* The least and the greatest member of a set that is not empty. */
static inline size_t bits_lowest(size_t mask)
{
    return (size_t)__builtin_ctzll(mask);
}

static inline size_t bits_highest(size_t mask)
{
    return (size_t)(63 - __builtin_clzll(mask));
}

/* The next number that has none of the `fixed` bits, after one such. */
static inline size_t bits_next_without(size_t index, size_t fixed)
{
    return (index - ~fixed) & ~fixed;
}

/* The low bits of `value`, moved in order to the places in `mask`. */
static inline size_t bits_deposit(size_t value, size_t mask)
{
    size_t spread = 0;
    for (; value && mask; value >>= 1, mask &= mask - 1)
        spread |= (value & 1) << bits_lowest(mask);
    return spread;
}

/* Numbers the members of a set in ascending order, from `first`. */
static inline void bits_number(size_t mask, size_t first, unsigned char *positions)
{
    for (; mask; mask &= mask - 1)
        positions[bits_lowest(mask)] = (unsigned char)first++;
}

/* The set with each member b replaced by positions[b]. */
static inline size_t bits_moved(size_t mask, const unsigned char *positions)
{
    size_t moved = 0;
    for (; mask; mask &= mask - 1)
        moved |= bit_mask(positions[bits_lowest(mask)]);
    return moved;
}

/* A list of `width` bits names the digits of a row number, the most significant first. This is the
 * index that has the digits of `row` there, and zeros elsewhere. */
static inline size_t bits_offset(const unsigned char *bits, size_t width, size_t row)
{
    size_t offset = 0;
    for (; row; row &= row - 1)
        offset |= bit_mask(bits[width - 1 - bits_lowest(row)]);
    return offset;
}

static inline size_t bits_listed(const unsigned char *bits, size_t width)
{
    return bits_offset(bits, width, bit_mask(width) - 1);
}

#endif
