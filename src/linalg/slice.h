/* Index arithmetic: the entries of an array whose index has some bits fixed. */
#ifndef NQV_LINALG_SLICE_H
#define NQV_LINALG_SLICE_H

#include "base/scatter.h"
#include "linalg/amplitude.h"

/* The indices that have the bits of `fixed`, and any value in the bits of `free`. */
typedef struct slice {
    size_t free;
    size_t fixed;
} slice;

static inline slice slice_whole(size_t bits)
{
    return (slice){dimension_of(bits) - 1, 0};
}

/* The same slice of the rows and of the columns of a square matrix. */
static inline slice slice_square(slice side, size_t bits)
{
    return (slice){side.free << bits | side.free, side.fixed << bits | side.fixed};
}

/* Counts through the values of the bits of `mask`, and comes back to zero after the last. */
static inline size_t mask_next(size_t value, size_t mask)
{
    return (value - mask) & mask;
}

/* Copies one slice to another with as many free bits. */
void slice_copy(amplitude *target, slice to, const amplitude *source, slice from);

/* Σ |a|² over a slice. */
double slice_weight(const amplitude *source, slice from);

/* Whether two slices of an array with the same free bits differ by at most `most` in Σ |a − b|². */
bool slices_close(const amplitude *source, slice a, slice b, double most);

/* Vectors with their index bits moved: bit b goes to bit destinations[b]. */
amplitude *vectors_permute(nqv_context *ctx, const amplitude *vectors, size_t bits, size_t count,
                           const unsigned char *destinations);

/* Vectors spread over the `kept` bits of a longer index, with the new bits at 0. With `copies` each
 * vector appears once for each value of the new bits, those values varying slowest. */
amplitude *vectors_embed(nqv_context *ctx, const amplitude *vectors, size_t count, size_t kept,
                         size_t bits, bool copies);

/* Cuts each vector into one part for each value of the `cut` bits, and leaves out parts whose
 * weight is at most `negligible`. A part keeps those bits if asked, and loses them otherwise. */
amplitude *vectors_split(nqv_context *ctx, const amplitude *vectors, size_t bits, size_t *count,
                         size_t cut, bool keep_bits, double negligible);

/* a's entries, then b's. */
amplitude *amplitudes_join(nqv_context *ctx, const amplitude *a, size_t a_count, const amplitude *b,
                           size_t b_count);

/* Numbers that look random and are the same on every run. */
amplitude *amplitudes_scattered(nqv_context *ctx, size_t count, uint64_t seed);

#endif
