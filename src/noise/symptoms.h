/* Many small sets of symptoms that change all the time. A set starts as all zeros. */
#ifndef NQV_NOISE_SYMPTOMS_H
#define NQV_NOISE_SYMPTOMS_H

#include "noise/checks.h"

typedef struct symptom_set {
    uint32_t *items; /* ascending */
    uint32_t count;
    uint32_t capacity;
} symptom_set;

/* Holds the memory of its sets, and frees none before it is freed itself. */
typedef struct symptom_store {
    nqv_context *ctx;
    uint32_t *room;
    size_t room_left;
    symptom_set sum;
    size_t handled; /* the symptoms that were written, for the owner to count as work */
} symptom_store;

symptom_store *symptom_store_new(nqv_context *ctx);

static inline column set_column(const symptom_set *set)
{
    return (column){set->items, set->count};
}

/* Makes a set the sum of two columns, neither of which is the set itself. */
void set_assign_sum(symptom_store *store, symptom_set *set, column first, column second);

/* Adds a column to a set, modulo 2. */
void set_add(symptom_store *store, symptom_set *set, column added);

#endif
