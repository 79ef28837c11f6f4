/* The syntax tree and its hints. */
#ifndef NQV_PROGRAM_PROGRAM_H
#define NQV_PROGRAM_PROGRAM_H

#include "assertion/assertion.h"
#include "base/list.h"
#include "base/pool.h"
#include "condition/condition.h"

#include <nqv/program.h>

/* What a program has anywhere inside it. */
typedef enum feature {
    HAS_CHOICE = 1,
    HAS_LOOP = 2,
    HAS_ABORT = 4,
    HAS_HINT = 8,
    HAS_IF = 16,       /* one that does more than measure */
    HAS_NON_GATE = 32, /* anything but gates, skip and cut points in sequence */
    HAS_SCHEDULE = 64, /* a loop or repeat that a scheduler has given several bodies */
    HAS_BITS = 128,    /* a statement with a condition */
    HAS_FAULTS = 256,  /* a `faults` statement */
    MAY_LOSE_WEIGHT = HAS_LOOP | HAS_ABORT
} feature;

/* Where a fault strikes. */
typedef enum fault_kind {
    FAULT_NONE,
    FAULT_AFTER,  /* any Pauli after a gate or a reset */
    FAULT_BEFORE, /* any Pauli before a measurement */
    FAULT_FLIP    /* X before a measurement in the computational basis */
} fault_kind;

struct nqv_program {
    nqv_statement kind;
    size_t count;
    const nqv_program *const *parts;
    const qubit_list *targets;
    const nqv_operator *gate;
    const nqv_measurement *measurement;
    const nqv_condition *condition; /* in place of the measurement: see program/bits.c */
    const qubit_list *assigned;     /* the bit, if this `if` is an assignment */
    uint64_t rounds;
    size_t line;
    size_t column;

    /* Marks of program/faults.c, which change no meaning, so a copy with other parts has none. */
    const nqv_program *faultless; /* the body as written, if this repeat is a `faults` */
    uint64_t most_faults;         /* also of a repeat that stands for one inside another */
    const qubit_list *counter;    /* of those faults */
    const qubit_list *struck;     /* if this choice is the place of a fault */
    fault_kind fault;
    bool sets_bit; /* this reset or gate is part of `b := constant`, so it is never faulty */

    /* Hints. This module holds the last two and never looks inside. */
    const nqv_assertion *assertion;
    const nqv_ranking *ranking;
    const nqv_proof *lemma;

    /* What a scheduler has resolved. A choice keeps only the branch with index `picked`. A loop or
     * repeat has one part for each round: `prefix` of them once, then the others in turn. */
    size_t picked;
    size_t prefix;

    /* Derived from the above. */
    const qubit_list *on;
    unsigned features;
    bool only_measures; /* its targets, in the computational basis */
    bool reads_qubit;   /* given: the assignment is written as a measurement */
    size_t nesting;
    double statements;
    double schedulers; /* with each loop counted as one round */

    /* Caches. */
    const list *steps;
    const struct closure *transience; /* of a loop without choice: wp/solve.c */
    const nqv_scheduler *first_branches;
    const char *text;
};

static inline bool program_has(const nqv_program *program, unsigned features)
{
    return (program->features & features) != 0;
}

/* A statement with the given fields. It copies the array of parts, and holds all it is given. */
const nqv_program *program_new(nqv_context *ctx, nqv_program fields);

/* For readers of long circuits: a gate that is marked unitary, with the set of its qubits, as a
 * member of a pool. The pool must hold those. */
const nqv_program *program_pooled_gate(pool *members, placed applied, const qubit_list *set,
                                       size_t line, size_t column);

/* The fields of a statement, without its hints, parts or caches. */
nqv_program program_fields(const nqv_program *like);

/* A statement like another, with other parts and no hints. */
const nqv_program *program_like(nqv_context *ctx, const nqv_program *like,
                                const nqv_program *const *parts, size_t count);

const nqv_program *program_plain(nqv_context *ctx, nqv_statement kind);

/* Steps in sequence: skip for none, and the step itself for one. */
const nqv_program *program_sequence(nqv_context *ctx, const nqv_program *const *steps,
                                    size_t count);
const nqv_program *program_sequence_of(nqv_context *ctx, const list *steps, size_t from, size_t to);

const nqv_program *program_repeat(nqv_context *ctx, uint64_t rounds, const nqv_program *body);
const nqv_program *program_if(nqv_context *ctx, const nqv_measurement *measurement,
                              const qubit_list *targets, const nqv_program *then_branch,
                              const nqv_program *else_branch);

/* `if guard then body else abort end`: one round of a loop, as a program that loses what leaves. */
const nqv_program *program_round_of(nqv_context *ctx, const nqv_program *loop);

/* The same program without hints. */
const nqv_program *program_without_hints(nqv_context *ctx, const nqv_program *program);

/* The statements of a program in order, with nested sequences flattened. */
const list *program_steps(nqv_context *ctx, const nqv_program *program);

/* The body of a loop or repeat in a given round, counted from 0. */
const nqv_program *program_body(const nqv_program *loop, uint64_t round);

/* Gives up if a repeat, begun when the context's work was `started`, shows that it will not end in
 * any reasonable time. Call it once for each round. */
void program_pace(nqv_context *ctx, const nqv_program *repeat, uint64_t done, double started);

/* program/faults.c. The bits that count faults are the statement's own: no input, and no output. */
bool qubit_counts_faults(const nqv_context *ctx, qubit id);

/* The set of those that either program has. */
const qubit_list *programs_counters(nqv_context *ctx, const nqv_program *a, const nqv_program *b);

/* program/bits.c */
const nqv_program *program_assign(nqv_context *ctx, const qubit_list *bit,
                                  const nqv_condition *value, bool reads_qubit);
const nqv_program *program_test(nqv_context *ctx, const nqv_condition *condition,
                                const nqv_program *then_branch, const nqv_program *else_branch);

/* Whether a one-qubit measurement is the computational one, either way round. */
bool measurement_is_computational(const nqv_measurement *measurement);

/* The measurement of an `if` or a loop. That of a condition is made on first use, which can fail.
 */
const nqv_measurement *program_measurement(const nqv_program *statement);

/* Whether a statement is written without parts. */
static inline bool program_is_basic(const nqv_program *statement)
{
    return statement->count == 0 || statement->assigned;
}

/* The operator for an outcome of an `if` or a loop, on its qubits. */
static inline placed program_kraus(const nqv_program *guarded, outcome which)
{
    const nqv_measurement *measurement = program_measurement(guarded);
    return (placed){measurement ? measurement->kraus[which] : NULL, guarded->targets};
}

/* program/check.c: a caller's statement within the limits; a caller's guard; a caller's loop. */
const nqv_program *program_checked(nqv_context *ctx, const nqv_program *program);
const nqv_program *program_checked_init(nqv_context *ctx, nqv_statement kind, const char *qubits);
const nqv_program *program_checked_apply(nqv_context *ctx, const nqv_operator *op,
                                         const char *qubits);
nqv_program program_checked_guard(nqv_context *ctx, nqv_statement kind,
                                  const nqv_measurement *measurement, const char *qubits);
bool program_is_loop(nqv_context *ctx, const nqv_program *program);

/* program/equal.c: whether two programs are one but for hints, skips and the grouping of sequences
 * and repeats. */
bool program_equal(nqv_context *ctx, const nqv_program *a, const nqv_program *b);

/* For programs that are one up to the last digit of each entry, as when a caller has written one
 * twice: how far that can move an expectation. It is infinite if the digits differ in a loop, and
 * NaN for any other programs. */
double program_distance(nqv_context *ctx, const nqv_program *a, const nqv_program *b);

/* Such a program with its own hints and the model's digits. NULL, without failing, for any other.
 */
const nqv_program *program_aligned(nqv_context *ctx, const nqv_program *program,
                                   const nqv_program *model);

/* program/title.c: "the loop at line 3", or "the loop on [q]" when the line is not known. */
const char *program_title(nqv_context *ctx, const nqv_program *statement);

#endif
