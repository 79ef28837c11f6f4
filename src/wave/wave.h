/* Pure states that are changed in place, in a medium that holds them: all their amplitudes, or a
 * tensor train. A wave need not have length 1. Each operation adds what it rounds and drops to the
 * context's rounding, as a length. After a failure the operations do nothing. */
#ifndef NQV_WAVE_WAVE_H
#define NQV_WAVE_WAVE_H

#include "assertion/predicate.h"
#include "base/list.h"
#include "linalg/rounding.h"

/* What a wave drops at one time is no longer than this. */
#define WAVE_CUTOFF (NEGLIGIBLE_AMPLITUDE / 2)

/* The first member of an object of the medium's. */
typedef struct wave {
    const struct medium *medium;
} wave;

typedef struct medium {
    /* All qubits of a set in |0>. Waves that meet must be copies of one such. `room` bounds the
     * entanglement, in a unit of the medium's. */
    wave *(*zero)(nqv_context *ctx, const qubit_list *all, size_t room);
    wave *(*copy)(nqv_context *ctx, const wave *source);

    /* Linear operators in order, `rounds` times. */
    void (*apply)(nqv_context *ctx, wave *target, const placed *steps, size_t count,
                  uint64_t rounds);
    void (*scale)(nqv_context *ctx, wave *target, amplitude factor);
    void (*add)(nqv_context *ctx, wave *target, amplitude factor, const wave *source);
    amplitude (*inner)(nqv_context *ctx, const wave *a, const wave *b);
    double (*weight)(const wave *source);

    /* The weight on each value of a qubit, exact however small; and |0><value| on that qubit. */
    void (*chances)(nqv_context *ctx, wave *source, qubit id, double weights[2]);
    void (*take)(nqv_context *ctx, wave *target, qubit id, bool value);

    /* Sets a qubit to |0> if it is known to be entangled with none, and returns whether. */
    bool (*release)(wave *target, qubit id);

    /* Drops what is shorter than that share of the wave, uncharged. NULL if it cannot. */
    void (*coarsen)(nqv_context *ctx, wave *target, double share);

    /* Fewer waves with the same Σ |v><v|, or the list itself. */
    const list *(*compact)(nqv_context *ctx, const list *waves);
} medium;

/* wave/dense.c */
extern const medium dense_medium;

/* wave/wave.c: the same operations for any medium, with NULL propagating. */
wave *wave_copy(nqv_context *ctx, const wave *source);
void wave_scale(nqv_context *ctx, wave *target, amplitude factor);
void wave_add(nqv_context *ctx, wave *target, amplitude factor, const wave *source);
amplitude wave_inner(nqv_context *ctx, const wave *a, const wave *b);
double wave_weight(const wave *source);

void wave_apply(nqv_context *ctx, wave *target, const placed *steps, size_t count, uint64_t rounds);

/* p·source, as a new wave. */
wave *wave_times(nqv_context *ctx, const predicate *p, const wave *source);

/* wave/span.c */

/* What is left of a wave outside an orthonormal basis. `parts`, unless NULL, receives the rest. */
wave *wave_outside(nqv_context *ctx, const list *basis, const wave *source, amplitude *parts);

/* An orthonormal basis of some waves, the longest remainder first, until what is left of each is
 * negligible. Column j of `parts` has wave j in that basis, in as many rows as there are waves. */
typedef struct wave_span {
    list *basis;
    amplitude *parts;
} wave_span;

wave_span waves_span(nqv_context *ctx, const list *waves);

/* `compact` for any medium. */
const list *waves_compact(nqv_context *ctx, const list *waves);

#endif
