/* Short ways to write programs and assertions. Like the constructors that they call, these return
 * NULL when given NULL, so that errors are checked once, at the end. */
#ifndef EXAMPLES_SUPPORT_SHORTHAND_H
#define EXAMPLES_SUPPORT_SHORTHAND_H

#include <nqv/nqv.h>

/* S1; S2; … and S1 # S2 # …, of the programs that are listed. */
#define SEQUENCE(ctx, ...) nqv_program_sequence_of(ctx, PROGRAMS(__VA_ARGS__))
#define CHOICE(ctx, ...) nqv_program_choice_of(ctx, PROGRAMS(__VA_ARGS__))
#define PROGRAMS(...)                                                                              \
    (nqv_program *[]){__VA_ARGS__}, sizeof((void *[]){__VA_ARGS__}) / sizeof(void *)

/* A string that is made at run time, such as a list of qubits. */
typedef struct short_text {
    char text[512];
} short_text;

/* What printf() would write. */
__attribute__((format(printf, 1, 2))) short_text formatted(const char *format, ...);

/* "q0 q1 …", for the prefix "q". */
short_text numbered(const char *prefix, size_t count);

/* qubits *= the built-in gate of that name. */
nqv_program *gate(nqv_context *ctx, const char *name, const char *qubits);

/* if M10[qubit] then on_one else on_zero end. */
nqv_program *branch_on(nqv_context *ctx, const char *qubit, const nqv_program *on_one,
                       const nqv_program *on_zero);

/* if M10[qubit] then on_one end. */
nqv_program *if_one(nqv_context *ctx, const char *qubit, const nqv_program *on_one);

/* The projector on a product ket, such as "01+". */
nqv_operator *projector_on(nqv_context *ctx, const char *letters);

/* The projector on |0…0>. */
nqv_operator *all_zero(nqv_context *ctx, size_t qubits);

/* I − P. */
nqv_operator *complement(nqv_context *ctx, const nqv_operator *predicate);

/* |00> + |11>. A program that keeps a qubit in this state with a reference, which it does not
 * touch, keeps every state of that qubit. */
nqv_ket *bell_pair(nqv_context *ctx);

/* The assertion of the built-in predicate of that name. */
nqv_assertion *builtin_on(nqv_context *ctx, const char *name, const char *qubits);

/* The assertion that the qubits are in the state along the ket. */
nqv_assertion *in_state(nqv_context *ctx, const nqv_ket *ket, const char *qubits);

#endif
