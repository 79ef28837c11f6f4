/* Random programs, each as a handle and as a tree whose meaning the reference works out. */
#ifndef TESTS_SUPPORT_MODEL_H
#define TESTS_SUPPORT_MODEL_H

#include "flow.h"
#include "specimen.h"

#include <stdbool.h>

#define MOST_PARTS 8

typedef struct model {
    nqv_statement kind;
    size_t qubits;      /* of the register */
    const char *listed; /* the qubits of a guard */
    const flow *action; /* of a statement without parts, or the `then` outcome of a guard */
    const flow *otherwise;
    size_t rounds;
    size_t count;
    const struct model *parts[MOST_PARTS];
    bool has_choice;
    bool is_endless; /* a loop has a choice inside, so there are infinitely many schedulers */
    nqv_program *handle;
} model;

typedef enum model_family {
    FAMILY_LOOP_FREE,
    FAMILY_PLAIN_LOOPS,   /* no loop has a choice inside */
    FAMILY_DEMONIC_LOOPS, /* some loop has */
    FAMILY_MANY_CHOICES   /* no loops, and some dozens of schedulers */
} model_family;

/* generate.c. A register is mostly small, since the reference pays 8^qubits for a product. */
size_t draw_register(model_family family);
const model *draw_model(model_family family, size_t qubits);

/* A `while` loop, of one of the two families that have them. */
const model *draw_loop(model_family family, size_t qubits);

/* model.c: the super-operator that a scheduler, in the library's notation, leaves. */
const flow *model_resolve(const model *program, const char *scheduler);

/* All of ⟦S⟧, or some members at random if it is endless. */
typedef struct meaning {
    size_t count;
    const char *schedulers[MOST_MEMBERS];
    const flow *maps[MOST_MEMBERS];
    bool is_whole;
} meaning;

const meaning *model_meaning(const model *program);

/* E†(M), with I − E†(I) added for partial correctness; and that for all E and M. */
const dense *reference_precondition(nqv_mode mode, const flow *map, const dense *post);
const specimen_set *reference_weakest(nqv_mode mode, const meaning *maps, const specimen_set *post);

/* Exp(E(ρ) ⊨ Ψ), with the weight that is lost added for partial correctness. */
double reference_outcome(nqv_mode mode, const flow *map, const dense *state,
                         const specimen_set *post);

/* By how much a predicate is above an assertion, at worst. */
double reference_excess(const dense *lower, const specimen_set *upper);

#endif
