/* The instructions of Stim's two formats, and what may follow their names. */
#ifndef NQV_STIM_VOCABULARY_H
#define NQV_STIM_VOCABULARY_H

#include "noise/listing.h"

/* The forms of a target. */
enum {
    TAKES_QUBITS = 1 << 0,
    TAKES_PAULIS = 1 << 1,
    TAKES_RESULTS = 1 << 2,
    TAKES_CONSTANTS = 1 << 3,
    TAKES_DETECTORS = 1 << 4,
    TAKES_OBSERVABLES = 1 << 5,
    TAKES_COUNT = 1 << 6,
    TAKES_INVERTED = 1 << 7,
    TAKES_PRODUCTS = 1 << 8,
    TAKES_BIT_FIRST = 1 << 9, /* a result or a sweep bit, on that side of a pair */
    TAKES_BIT_SECOND = 1 << 10
};

typedef enum argument_kind {
    ARGUMENTS_PROBABILITIES, /* `arguments` of them, which exclude each other */
    ARGUMENTS_OPTIONAL,      /* at most one probability */
    ARGUMENTS_ANY_PROBABILITIES,
    ARGUMENTS_COORDINATES,
    ARGUMENTS_OBSERVABLE
} argument_kind;

typedef struct keyword {
    opcode code;
    unsigned takes;
    argument_kind argument_kind;
    unsigned arguments;
} keyword;

/* The keyword with this name or alias, in any case, or NULL. */
const keyword *keyword_find(bool in_circuit, const char *name, size_t length);

/* "; did you mean X?", or "". */
const char *keyword_advice(nqv_context *ctx, bool in_circuit, const char *name, size_t length);

#endif
