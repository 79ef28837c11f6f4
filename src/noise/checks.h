/* A sparse matrix over GF(2) with a column for each fault: what the fault flips.
 *
 * A symptom is a number: detector d is d, and observable k is `detectors` + k. */
#ifndef NQV_NOISE_CHECKS_H
#define NQV_NOISE_CHECKS_H

#include "base/object.h"

#define NO_COLUMN UINT32_MAX

/* The symptoms of one fault, ascending and each once. */
typedef struct column {
    const uint32_t *symptoms;
    size_t count;
} column;

/* No column is empty, and no two are equal. */
typedef struct checks {
    size_t detectors;
    size_t observables;
    size_t count;
    uint32_t *starts; /* count + 1 positions in `symptoms` */
    uint32_t *symptoms;
    size_t start_capacity;
    size_t symptom_capacity;
    uint64_t *slots; /* a hash table: the high half of a column's hash, and its number plus one */
    size_t slot_count;
} checks;

checks *checks_new(nqv_context *ctx, size_t detectors, size_t observables);

/* The number of a column, which is appended if it is new. NO_COLUMN if it is empty, and on failure.
 * It must not point into the matrix. */
uint32_t checks_enter(nqv_context *ctx, checks *matrix, column entered);

/* The number of a column, or NO_COLUMN. */
uint32_t checks_find(const checks *matrix, column sought);

static inline column checks_column(const checks *matrix, size_t fault)
{
    const uint32_t *start = matrix->starts + fault;
    return (column){matrix->symptoms + start[0], start[1] - start[0]};
}

/* A fault's column without its observables; and its observables alone. */
static inline column checks_detectors_of(const checks *matrix, size_t fault)
{
    column whole = checks_column(matrix, fault);
    while (whole.count > 0 && whole.symptoms[whole.count - 1] >= matrix->detectors)
        whole.count--;
    return whole;
}

static inline column checks_observables_of(const checks *matrix, size_t fault)
{
    column whole = checks_column(matrix, fault);
    size_t detectors = checks_detectors_of(matrix, fault).count;
    return (column){whole.symptoms + detectors, whole.count - detectors};
}

/* Writes the symptoms that just one of two columns has, and returns their number. `sum` has room
 * for both, and overlaps neither. */
size_t column_add(column first, column second, uint32_t *sum);

/* Sorts symptoms, and lets equal ones cancel in pairs. Returns how many are left. */
size_t column_normalise(uint32_t *symptoms, size_t count);

#endif
