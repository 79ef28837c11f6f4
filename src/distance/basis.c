#include "distance/basis.h"

#include "linalg/kernel.h"

#include <string.h>

/* The vectors then take 2 MB, and so do those that are kept. */
#define MOST_SLOTS 4096
#define MOST_KEPT 4096

#define HEAD_BITS 8
#define PAIRS_PER_FAULT 8
#define WORD_BITS 64
#define WORK_PER_FAULT 25

static bool has(const uint64_t *vector, size_t slot)
{
    return vector[slot / WORD_BITS] >> slot % WORD_BITS & 1;
}

static void toggle(uint64_t *vector, size_t slot)
{
    vector[slot / WORD_BITS] ^= UINT64_C(1) << slot % WORD_BITS;
}

static void add(uint64_t *restrict sum, const uint64_t *restrict term, size_t words)
{
    for (size_t i = 0; i < words; i++)
        sum[i] ^= term[i];
}

static bool has_slots(basis *self, column flipped)
{
    for (const uint32_t *at = flipped.symptoms; at < flipped.symptoms + flipped.count; at++) {
        if (self->slots[*at] != NO_COLUMN)
            continue;
        if (self->used == self->capacity)
            return false;
        size_t slot = self->used++;
        self->slots[*at] = (uint32_t)slot;
        self->symptoms[slot] = *at;
        memset(self->vectors + slot * self->words, 0, self->words * sizeof(uint64_t));
        toggle(self->vectors + slot * self->words, slot);
        if (*at < self->matrix->detectors)
            toggle(self->unowned, slot);
    }
    return true;
}

/* The fault is `sum`, which has the slot's bit. Solving that for the slot puts the fault there. */
static void pivot(basis *self, uint32_t fault, uint64_t *sum, size_t slot)
{
    size_t words = self->used / WORD_BITS + 1;
    size_t additions = 0;
    toggle(sum, slot);
    toggle(self->unowned, slot);
    toggle(self->owned, slot);
    self->owners[slot] = fault;
    for (size_t other = 0, used = self->used, stride = self->words; other < used; other++)
        if (has(self->vectors + other * stride, slot)) {
            add(self->vectors + other * stride, sum, words);
            additions++;
        }
    self->spent += self->used + additions * (8 + words / 2);
}

/* The set of one or two kept faults, and of the owners in the sum of their vectors. */
static void consider(basis *self, const uint32_t *members, size_t count)
{
    const uint64_t *first = self->kept_vectors + members[0] * self->words;
    const uint64_t *second = self->kept_vectors + members[count - 1] * self->words;
    uint64_t both = count == 2 ? UINT64_MAX : 0;
    size_t most = self->found_count > 0 ? self->found_count : SIZE_MAX;
    size_t size = count;
    uint64_t flipped = 0;
    for (size_t i = 0; i <= self->used / WORD_BITS && size < most; i++) {
        uint64_t sum = first[i] ^ (second[i] & both);
        size += (size_t)__builtin_popcountll(sum & self->owned[i]);
        flipped |= sum & ~self->owned[i];
    }
    if (!flipped || size >= most)
        return;
    for (self->found_count = 0; self->found_count < count; self->found_count++)
        self->found[self->found_count] = self->kept_faults[members[self->found_count]];
    for (size_t slot = 0; slot < self->used; slot++)
        if (has(self->owned, slot) && has(first, slot) != (both && has(second, slot)))
            self->found[self->found_count++] = self->owners[slot];
}

static void keep(basis *self, uint32_t fault, const uint64_t *sum)
{
    uint64_t key = sum[0] & self->key & self->owned[0];
    uint32_t *head = &self->heads[key * UINT64_C(0x9e3779b97f4a7c15) >> (WORD_BITS - HEAD_BITS)];
    uint32_t pair[2] = {(uint32_t)self->kept, *head};
    self->kept_faults[self->kept] = fault;
    for (size_t i = 0; i <= self->used / WORD_BITS; i++)
        self->exposed[i] |= sum[i] & ~self->owned[i];
    consider(self, pair, 1);
    for (size_t tried = 0; tried < PAIRS_PER_FAULT && pair[1] != NO_COLUMN; tried++) {
        consider(self, pair, 2);
        pair[1] = self->links[pair[1]];
        self->spent += 4 + self->used / WORD_BITS;
    }
    if (self->kept < self->most_kept) {
        self->links[self->kept] = *head;
        *head = (uint32_t)self->kept++;
    }
}

static void take(basis *self, uint32_t fault)
{
    column flipped = checks_column(self->matrix, fault);
    self->spent += WORK_PER_FAULT;
    if (!has_slots(self, flipped))
        return;
    size_t words = self->used / WORD_BITS + 1;
    uint64_t *sum = self->kept_vectors + self->kept * self->words;
    memset(sum, 0, self->words * sizeof *sum);
    for (size_t i = 0; i < flipped.count; i++)
        add(sum, self->vectors + self->slots[flipped.symptoms[i]] * self->words, words);
    self->spent += flipped.count * (2 + words / 2);
    self->taken++;
    while (words > 0 && !(sum[words - 1] & self->unowned[words - 1]))
        words--;
    if (words-- == 0)
        keep(self, fault, sum);
    else
        pivot(self, fault, sum,
              words * WORD_BITS + (size_t)__builtin_ctzll(sum[words] & self->unowned[words]));
}

#ifdef __x86_64__
/* Every processor with AVX2 counts bits in one instruction. */
__attribute__((flatten, target("avx2,popcnt"))) static void take_quickly(basis *self,
                                                                         uint32_t fault)
{
    take(self, fault);
}
#endif

static size_t at_most(size_t count, size_t most)
{
    return count < most ? count : most;
}

basis *basis_new(nqv_context *ctx, const checks *matrix)
{
    scope temporaries = scope_open(ctx);
    basis *self = object_new(ctx, sizeof *self);
    if (!self)
        return NULL;
    size_t symptoms = matrix->detectors + matrix->observables;
    size_t capacity = at_most(symptoms, MOST_SLOTS);
    size_t kept = at_most(matrix->count, MOST_KEPT);
    size_t words = capacity / WORD_BITS + 1;
    *self = (basis){.matrix = object_hold(self, matrix),
                    .capacity = capacity,
                    .words = words,
                    .slots = array_held(self, symptoms, sizeof(uint32_t)),
                    .symptoms = array_held(self, capacity, sizeof(uint32_t)),
                    .owners = array_held(self, capacity, sizeof(uint32_t)),
                    .vectors = array_held(self, capacity * words, sizeof(uint64_t)),
                    .unowned = array_held(self, words, sizeof(uint64_t)),
                    .owned = array_held(self, words, sizeof(uint64_t)),
                    .exposed = array_held(self, words, sizeof(uint64_t)),
                    .most_kept = kept,
                    .kept_vectors = array_held(self, (kept + 1) * words, sizeof(uint64_t)),
                    .kept_faults = array_held(self, kept + 1, sizeof(uint32_t)),
                    .links = array_held(self, kept, sizeof(uint32_t)),
                    .heads = array_held(self, 1, sizeof(uint32_t) << HEAD_BITS),
                    .found = array_held(self, capacity + 2, sizeof(uint32_t)),
                    .take = take};
#ifdef __x86_64__
    if (kernel_best_path() != KERNEL_PORTABLE)
        self->take = take_quickly;
#endif
    if (!failed(ctx))
        memset(self->slots, 0xff, symptoms * sizeof *self->slots);
    return scope_keep(ctx, temporaries, self);
}

void basis_reset(basis *self, uint64_t key)
{
    for (size_t slot = 0; slot < self->used; slot++)
        self->slots[self->symptoms[slot]] = NO_COLUMN;
    for (size_t i = 0; i < self->words; i++)
        self->unowned[i] = self->owned[i] = self->exposed[i] = 0;
    memset(self->heads, 0xff, sizeof(uint32_t) << HEAD_BITS);
    self->used = self->taken = self->kept = 0;
    self->key = key;
    self->spent += WORK_PER_FAULT;
}

const basis *basis_of_all(nqv_context *ctx, const checks *matrix)
{
    basis *self = matrix ? basis_new(ctx, matrix) : NULL;
    if (self)
        basis_reset(self, 0);
    for (uint32_t fault = 0; self && fault < matrix->count; fault++) {
        self->spent = 0;
        self->take(self, fault);
        if (!context_spend(ctx, (double)self->spent))
            return NULL;
    }
    return self;
}

bool basis_is_exposed(const basis *self)
{
    for (size_t i = 0; i < self->words; i++)
        if (self->exposed[i])
            return true;
    return false;
}

void basis_row(nqv_context *ctx, const basis *self, size_t symptom, lists *detectors)
{
    uint32_t own = self->slots[symptom];
    for (uint32_t d = 0; own != NO_COLUMN && d < self->matrix->detectors; d++)
        if (self->slots[d] != NO_COLUMN && has(self->vectors + self->slots[d] * self->words, own))
            lists_push(ctx, detectors, d);
}

bool basis_explains(nqv_context *ctx, const basis *self, size_t observable, lists *detectors)
{
    size_t symptom = self->matrix->detectors + observable;
    uint32_t own = self->slots[symptom];
    if (self->taken < self->matrix->count || (own != NO_COLUMN && has(self->exposed, own)))
        return false;
    basis_row(ctx, self, symptom, detectors);
    return !failed(ctx);
}
