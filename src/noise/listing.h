/* A noisy Clifford circuit, or a list of errors, as its file has it: blocks are not written out.
 *
 * Signs are dropped, since whether an error flips a parity does not depend on them. */
#ifndef NQV_NOISE_LISTING_H
#define NQV_NOISE_LISTING_H

#include "base/object.h"

#define NO_BLOCK UINT32_MAX

/* A Pauli on one qubit is two bits. On two qubits it is four, of which the first has the lower. */
enum {
    LETTER_I,
    LETTER_X,
    LETTER_Z,
    LETTER_Y
};
#define LETTERS "IXZY"
#define LETTER_BITS 2
#define LETTER_MASK 3U
#define PAIR_GENERATORS 4
#define PAIR_PAULIS 16

typedef enum effect {
    EFFECT_NONE,
    EFFECT_UNITARY,
    EFFECT_PHASE, /* the square root of a Pauli product */
    EFFECT_RESET,
    EFFECT_MEASURE,
    EFFECT_MEASURE_RESET,
    EFFECT_PAD,        /* a result that is a constant */
    EFFECT_FLIP,       /* the error `basis` */
    EFFECT_DEPOLARIZE, /* every Pauli but I, equally likely */
    EFFECT_CHANNEL,    /* every Pauli but I, with an argument each */
    EFFECT_ERASE,      /* a herald with every Pauli, equally likely */
    EFFECT_HERALD,     /* a herald with every Pauli, with an argument each */
    EFFECT_CORRELATED, /* the error that the targets spell */
    EFFECT_OTHERWISE,  /* the same, unless one before it in its chain has occurred */
    EFFECT_DETECTOR,   /* the next detector of a circuit */
    EFFECT_INCLUDE,    /* a part of an observable */
    EFFECT_LOCATE,     /* the coordinates of the targets */
    EFFECT_SHIFT,      /* an offset to later coordinates, and of `number` to later detectors */
    EFFECT_SYMPTOMS,   /* an error that flips the targets */
    EFFECT_BEGIN,
    EFFECT_END
} effect;

/* What an instruction's name means. */
typedef struct opcode {
    const char *name;
    effect effect;
    uint8_t width; /* the targets of one application, or 0 if that varies */
    uint8_t basis;
    uint8_t images[PAIR_GENERATORS]; /* what a unitary makes of X and Z on each of its qubits */
} opcode;

typedef enum target_kind {
    TARGET_QUBIT,
    TARGET_RESULT, /* `value` results back */
    TARGET_KNOWN,  /* a sweep bit or a constant, which no error changes */
    TARGET_DETECTOR,
    TARGET_OBSERVABLE
} target_kind;

typedef struct target {
    uint32_t value; /* for a qubit, its position in `qubit_names` */
    uint8_t kind;
    uint8_t letter; /* the Pauli that is written, or the opcode's basis */
    bool joined;    /* it is in one application with the target before it */
} target;

/* The targets of one application. */
typedef struct group {
    const target *targets;
    size_t count;
} group;

/* A *step* is one execution of an instruction. Each round of a block executes both of its ends. */
typedef struct instruction {
    const opcode *code;
    uint32_t line;
    uint32_t column;
    uint32_t tag; /* a position in `tags` */
    uint32_t first_target;
    uint32_t target_count;
    uint32_t first_argument;
    uint32_t argument_count;
    uint32_t first_step;
    uint32_t block; /* the beginning of the innermost block around it; an end is inside its own */
    uint32_t
        number;   /* a block's rounds, a shift, an observable, or the errors before it in a chain */
    uint32_t end; /* of a block that begins here */
} instruction;

typedef struct listing {
    bool is_circuit;
    instruction *instructions;
    size_t count;
    target *targets;
    double *arguments; /* that of an error in a chain is its probability without a condition */
    const char *tags;  /* strings as they are written, of which the first is empty */
    const uint32_t *qubit_names;
    size_t qubits;
    size_t steps;
    size_t results;
    size_t longest_look_back;
    size_t detectors; /* of a circuit */
    size_t observables;
} listing;

/* A step and its instruction. The start is all zeros, and the end has `step` equal to `steps`. */
typedef struct moment {
    uint32_t index;
    uint32_t step;
} moment;

moment moment_after(const listing *file, moment now);
moment moment_before(const listing *file, moment now);

/* The round, from 0, that a block around the moment's instruction is in. */
uint32_t moment_round(const listing *file, moment now, uint32_t block);

/* The application that starts at this one of an instruction's targets, or ends just before it. */
group group_from(const listing *file, const instruction *at, size_t start);
group group_before(const listing *file, const instruction *at, size_t end);

/* Whether each application appends a result. */
bool effect_has_result(effect kind);

/* The probability of one error of an application. For a channel, `paulis` says which. Elsewhere
 * there is at most one, the flip of a result or what the targets spell, and `paulis` is 0. */
double error_probability(const listing *file, const instruction *at, unsigned paulis);

#endif
