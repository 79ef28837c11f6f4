/* Gaussian elimination, one fault at a time. A fault whose detectors are a sum of those of earlier
 * faults is *dependent*. With these it makes a set that flips no detector, and so does a pair of
 * dependent faults. */
#ifndef NQV_DISTANCE_BASIS_H
#define NQV_DISTANCE_BASIS_H

#include "bound/lists.h"

/* A symptom gets a *slot* when it is first met. A slot's bit in a vector stands for that symptom;
 * or, once a fault has become the slot's *owner*, for that fault. */
typedef struct basis {
    const checks *matrix;
    size_t capacity; /* a fault that would need more slots is skipped */
    size_t words;    /* of a vector */
    size_t used;
    size_t taken;       /* the faults since the last reset that were not skipped */
    uint32_t *slots;    /* for each symptom, or NO_COLUMN */
    uint32_t *symptoms; /* for each slot */
    uint32_t *owners;
    uint64_t *vectors; /* for each slot, its symptom in terms of the others */
    uint64_t *unowned; /* the slots of detectors that have no owner */
    uint64_t *owned;
    uint64_t *exposed; /* the slots of observables that some logical set flips */

    /* Dependent faults, in chains of those that agree on the slots of `key`. A pair in one chain is
     * far more likely to make a small set. */
    uint64_t key;
    size_t kept;
    size_t most_kept;
    uint64_t *kept_vectors; /* and one more, for the fault at hand */
    uint32_t *kept_faults;
    uint32_t *links;
    uint32_t *heads;

    uint32_t *found; /* the smallest logical set since `found_count` was last set to 0 */
    size_t found_count;
    size_t spent;
    void (*take)(struct basis *self, uint32_t fault);
} basis;

basis *basis_new(nqv_context *ctx, const checks *matrix);

/* One that has taken all faults, in their order. */
const basis *basis_of_all(nqv_context *ctx, const checks *matrix);

/* Forgets all faults. `key` should have about eight random bits. */
void basis_reset(basis *self, uint64_t key);

/* Whether the faults so far have a logical set. */
bool basis_is_exposed(const basis *self);

/* Appends, ascending, the detectors in the sum that is a symptom's row of the echelon form. */
void basis_row(nqv_context *ctx, const basis *self, size_t symptom, lists *detectors);

/* If it has taken all faults and met no logical set on an observable, that observable is a sum of
 * detectors. Appends them, ascending, and returns whether it is so. */
bool basis_explains(nqv_context *ctx, const basis *self, size_t observable, lists *detectors);

#endif
