/* Programs, and the hints that guide their proofs. A hint never changes what a program does. One
 * handle may stand in many places; each place makes its own choices. */
#ifndef NQV_PROGRAM_H
#define NQV_PROGRAM_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef enum nqv_statement {
    NQV_STATEMENT_NONE = 0, /* of a NULL program */
    NQV_STATEMENT_SKIP = 1,
    NQV_STATEMENT_ABORT = 2,
    NQV_STATEMENT_INIT = 3,
    NQV_STATEMENT_APPLY = 4,
    NQV_STATEMENT_SEQUENCE = 5, /* its parts are the steps */
    NQV_STATEMENT_CHOICE = 6,   /* its parts are the branches */
    NQV_STATEMENT_IF = 7,       /* its parts are `then` and `else` */
    NQV_STATEMENT_WHILE = 8,    /* its part is the body */
    NQV_STATEMENT_REPEAT = 9,   /* its part is the body */
    NQV_STATEMENT_MEASURE = 10,
    NQV_STATEMENT_CUT = 11,
    NQV_STATEMENT_UNION = 12,  /* its parts are the arms */
    NQV_STATEMENT_LEMMA = 13,  /* its part is the program that was proved */
    NQV_STATEMENT_ASSIGN = 14, /* a bit gets a value, or the outcome of a measurement */
    NQV_STATEMENT_FAULTS = 15  /* its part is the body, as written */
} nqv_statement;

/* skip, and abort, which never ends. */
NQV_API nqv_program *nqv_program_skip(nqv_context *ctx);
NQV_API nqv_program *nqv_program_abort(nqv_context *ctx);

/* qubits := 0. */
NQV_API nqv_program *nqv_program_init(nqv_context *ctx, const char *qubits);

/* qubits *= op. The operator must be unitary within the tolerance; the nearest unitary is what the
 * program then applies. */
NQV_API nqv_program *nqv_program_apply(nqv_context *ctx, const nqv_operator *op,
                                       const char *qubits);

/* first; second. Sequences may be nested to any depth. */
NQV_API nqv_program *nqv_program_sequence(nqv_context *ctx, const nqv_program *first,
                                          const nqv_program *second);

/* The steps in order; skip when there are none. */
NQV_API nqv_program *nqv_program_sequence_of(nqv_context *ctx, nqv_program *const *steps,
                                             size_t count);

/* Demonic choice between two branches, or among one or more. */
NQV_API nqv_program *nqv_program_choice(nqv_context *ctx, const nqv_program *first,
                                        const nqv_program *second);
NQV_API nqv_program *nqv_program_choice_of(nqv_context *ctx, nqv_program *const *branches,
                                           size_t count);

/* if measurement[qubits] then then_branch else else_branch end. */
NQV_API nqv_program *nqv_program_if(nqv_context *ctx, const nqv_measurement *measurement,
                                    const char *qubits, const nqv_program *then_branch,
                                    const nqv_program *else_branch);

/* Measures each qubit in the computational basis and forgets the outcome. */
NQV_API nqv_program *nqv_program_measure(nqv_context *ctx, const char *qubits);

/* while measurement[qubits] do body end. */
NQV_API nqv_program *nqv_program_while(nqv_context *ctx, const nqv_measurement *measurement,
                                       const char *qubits, const nqv_program *body);

/* The body `rounds` times, each time with its own choices. It is not expanded in memory. */
NQV_API nqv_program *nqv_program_repeat(nqv_context *ctx, uint64_t rounds, const nqv_program *body);

/* The body with at most `most` faults, over all rounds of its loops, placed by the adversary. A
 * fault is any Pauli on the operands after a gate, on one qubit after its reset, or on the operands
 * before a measurement. Statements on bits have none. The body's hints are dropped. A fault inside
 * several such statements counts for each. Since 1.1. */
NQV_API nqv_program *nqv_program_faults(nqv_context *ctx, uint64_t most, const nqv_program *body);

/* That number; 0 for any other statement. Since 1.1. */
NQV_API uint64_t nqv_program_most_faults(const nqv_program *program);

/* bit := value. The value may read that bit. A constant value gives an initialisation, and then an
 * X for 1. */
NQV_API nqv_program *nqv_program_assign(nqv_context *ctx, const char *bit,
                                        const nqv_condition *value);

/* Measures a qubit in the computational basis, and keeps the outcome in a bit. */
NQV_API nqv_program *nqv_program_measure_into(nqv_context *ctx, const char *qubit_name,
                                              const char *bit);

/* An `if` and a `while` on a condition. They measure whether it is true, which leaves bits as they
 * are. A constant condition gives one of the branches; for a loop, skip or abort. */
NQV_API nqv_program *nqv_program_test(nqv_context *ctx, const nqv_condition *condition,
                                      const nqv_program *then_branch,
                                      const nqv_program *else_branch);
NQV_API nqv_program *nqv_program_loop(nqv_context *ctx, const nqv_condition *condition,
                                      const nqv_program *body);

/* Hint: the same `while` loop with the Θ of rule (While), which holds when the body starts. */
NQV_API nqv_program *nqv_program_with_invariant(nqv_context *ctx, const nqv_program *loop,
                                                const nqv_assertion *invariant);

/* Hint: the same `while` loop with the ranking for rule (WhileT). */
NQV_API nqv_program *nqv_program_with_ranking(nqv_context *ctx, const nqv_program *loop,
                                              const nqv_ranking *ranking);

/* Hint: a step that does nothing, at which the proof passes through this assertion. */
NQV_API nqv_program *nqv_program_cut(nqv_context *ctx, const nqv_assertion *assertion);

/* Hint: rule (Union). The arms must be one program but for their hints, and each must end in a cut
 * point, its own postcondition. Where operators differ in the last digit, the first arm's count. */
NQV_API nqv_program *nqv_program_union(nqv_context *ctx, nqv_program *const *arms, size_t count);

/* Hint: the program of a proof that holds, with that proof standing for it in a larger
 * verification. A partial proof serves total correctness only if its program cannot lose weight. */
NQV_API nqv_program *nqv_program_lemma(nqv_context *ctx, const nqv_proof *proof);

/* The same program with a place in a source text, which reasons and schedulers then cite. */
NQV_API nqv_program *nqv_program_at(nqv_context *ctx, const nqv_program *program, size_t line,
                                    size_t column);

/* The kind of the outermost statement, and its parts. */
NQV_API nqv_statement nqv_program_statement(const nqv_program *program);
NQV_API size_t nqv_program_part_count(const nqv_program *program);
NQV_API nqv_program *nqv_program_part(const nqv_program *program, size_t index);

/* The gate of an application, the measurement of an `if` or a `while`, the assertion of a cut point
 * or the invariant of a `while`, and the rounds of a `repeat`; NULL or zero for other statements.
 */
NQV_API nqv_operator *nqv_program_gate(const nqv_program *program);
NQV_API nqv_measurement *nqv_program_measurement(const nqv_program *program);
NQV_API nqv_assertion *nqv_program_assertion(const nqv_program *program);
NQV_API uint64_t nqv_program_rounds(const nqv_program *program);

/* The condition of a test or a loop on bits, which has no measurement, or the value of an
 * assignment; otherwise NULL. The bit that an assignment sets; otherwise "". */
NQV_API nqv_condition *nqv_program_condition(const nqv_program *program);
NQV_API const char *nqv_program_assigned(nqv_context *ctx, const nqv_program *program);

/* The qubits that the outermost statement names, in its order; "" when it names none. */
NQV_API const char *nqv_program_targets(nqv_context *ctx, const nqv_program *program);

/* All qubits that the program acts on. */
NQV_API const char *nqv_program_qubits(nqv_context *ctx, const nqv_program *program);

/* The place given to nqv_program_at(), or zero. */
NQV_API size_t nqv_program_line(const nqv_program *program);
NQV_API size_t nqv_program_column(const nqv_program *program);

/* The program as text, in the syntax of the script language. */
NQV_API const char *nqv_program_text(nqv_context *ctx, const nqv_program *program);

/* Gives up a reference. */
NQV_API void nqv_program_release(nqv_program *program);

NQV_END_DECLARATIONS

#endif
