/* Steps: gates in the form in which they are applied. */
#ifndef NQV_LINALG_STEP_H
#define NQV_LINALG_STEP_H

#include "linalg/circuit.h"
#include "linalg/kernel.h"

/* The entries of the largest narrow step. */
#define STEP_ENTRIES (KERNEL_ROWS * KERNEL_ROWS)

/* The narrow forms come in order of generality. */
typedef enum step_form {
    STEP_DIAGONAL,    /* entries: one for each row */
    STEP_PERMUTATION, /* row r becomes entries[r] times row sources[r] */
    STEP_REAL,        /* entries: the matrix */
    STEP_COMPLEX,     /* entries: the matrix */
    STEP_WIDE         /* too wide for a kernel: `wide` is set, and `controls` is its support */
} step_form;

typedef struct step {
    step_form form;
    unsigned char bits[KERNEL_WIDTH]; /* as in a gate */
    unsigned char sources[KERNEL_ROWS];
    size_t width;
    size_t controls; /* the step acts where these bits of the index… */
    size_t pattern;  /* …are as here */
    const amplitude *entries;
    const struct wide_gate *wide;
} step;

/* Part of an array, in place or copied out: the entries whose index agrees with `origin` outside
 * the bits `inside`. */
typedef struct tile {
    amplitude *entries; /* that of the origin */
    size_t length;
    size_t holes; /* in place, the bits below the length that lead out of the tile */
    size_t inside;
    size_t origin;
    const unsigned char *positions; /* in a copy, where each bit inside has gone; else NULL */
    kernel_path path;
} tile;

static inline tile tile_of_all(amplitude *entries, size_t length, kernel_path path)
{
    return (tile){.entries = entries, .length = length, .inside = SIZE_MAX, .path = path};
}

/* Multiplication by *factor, where the controls have the pattern. */
static inline step step_of_factor(const amplitude *factor, size_t controls, size_t pattern)
{
    return (step){.entries = factor, .controls = controls, .pattern = pattern};
}

/* The step of a gate of at most KERNEL_WIDTH bits. Its entries go to `room`, of STEP_ENTRIES. */
step step_of_gate(const gate *narrow, amplitude *room);

/* Gives a step, whose full matrix is in `room`, its cheapest form, with the entries left there. */
void step_simplify(step *full, amplitude *room);

size_t step_entry_count(const step *narrow);

/* The bits that a step mixes, which a tile must have inside; and all that it depends on. */
size_t step_targets(const step *narrow);
size_t step_support(const step *any);

/* The work for each amplitude of a tile: for a form in general, and for one step. */
double step_form_cost(step_form form, size_t width, size_t control_count);
double step_cost(const step *narrow);

/* Whether the step's controls let it act anywhere in the tile. */
bool step_reaches(const step *narrow, const tile *part);

void step_apply(const step *narrow, const tile *part);

#endif
