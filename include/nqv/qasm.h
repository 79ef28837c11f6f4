/* The reader of OpenQASM 2 and 3. Reading a file gives its program, its registers, and the claims
 * of its //@ comments, which can then be verified one by one. Since 1.1. */
#ifndef NQV_QASM_H
#define NQV_QASM_H

#include <nqv/script.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_qasm nqv_qasm;

/* The file that results name for a directive of the caller's. */
#define NQV_QASM_DIRECTIVES "<options>"

/* Later versions may add types and roles. An array has the type of its elements. */
typedef enum nqv_register_type {
    NQV_REGISTER_NONE = 0, /* there is no such register */
    NQV_REGISTER_QUBITS = 1,
    NQV_REGISTER_BITS = 2, /* bit, creg and bool */
    NQV_REGISTER_INT = 3,
    NQV_REGISTER_UINT = 4,
    NQV_REGISTER_ANGLE = 5,
    NQV_REGISTER_NUMBER = 6 /* float, complex and duration, which have no bits */
} nqv_register_type;

typedef enum nqv_register_role {
    NQV_ROLE_PLAIN = 0,
    NQV_ROLE_INPUT = 1,
    NQV_ROLE_OUTPUT = 2,
    NQV_ROLE_CLAIM = 3 /* a qubit that a //@ comment declares */
} nqv_register_role;

/* Reads a file and what it includes, within the context's file access. `directives` is NULL, or an
 * array that ends with NULL. Each is what may follow //@ at the end of the file, as in
 * "ensures c == 1" or "partial"; or "set NAME = VALUE" for an input; or "offer NAME = VALUE", which
 * is the same but passed over if the file has no such input.
 *
 * The first mistake fails the call, with a message that starts "file:line:column: ". If it has a
 * place, `mistake`, unless NULL, also receives it as a result of kind NQV_RESULT_ERROR. The line of
 * a directive is its position in the array, counted from 1. */
NQV_API nqv_status nqv_qasm_read_file(nqv_context *ctx, const char *path,
                                      const char *const *directives, nqv_qasm **qasm,
                                      nqv_result **mistake);

/* The same for `length` bytes, read as if they were the file at `path`, which need not exist. */
NQV_API nqv_status nqv_qasm_read_text(nqv_context *ctx, const char *bytes, size_t length,
                                      const char *path, const char *const *directives,
                                      nqv_qasm **qasm, nqv_result **mistake);

/* The program, with its `do` steps and invariants, and without its claims. It initialises nothing,
 * and is right for states in which all its bits are 0. At its end the bits of every register hold
 * that variable's value. A global phase is dropped. */
NQV_API nqv_program *nqv_qasm_program(const nqv_qasm *qasm);

/* The qubits and variables that are declared outside all braces, in order. Physical qubits come
 * last, as one register "$" that has those in use in ascending order. */
NQV_API size_t nqv_qasm_register_count(const nqv_qasm *qasm);
NQV_API const char *nqv_qasm_register_name(const nqv_qasm *qasm, size_t index);
NQV_API nqv_register_type nqv_qasm_register_type(const nqv_qasm *qasm, size_t index);
NQV_API nqv_register_role nqv_qasm_register_role(const nqv_qasm *qasm, size_t index);

/* The number of a register's qubits or bits, and their list, as in "c[0] c[1]". Note that the
 * least significant comes first. The bits of an array are numbered through all its elements. */
NQV_API size_t nqv_qasm_register_width(const nqv_qasm *qasm, size_t index);
NQV_API const char *nqv_qasm_register_members(const nqv_qasm *qasm, size_t index);

/* The program's bits that are in no register: local variables, and the reader's own. What they
 * hold at the end means nothing. */
NQV_API const char *nqv_qasm_temporaries(const nqv_qasm *qasm);

/* The numbers of the comments "// i 0 1 2" and "// o 2 0 1" that MQT writes before the first
 * statement, and how many there are; NULL and zero without the comment. */
NQV_API const size_t *nqv_qasm_initial_layout(const nqv_qasm *qasm, size_t *count);
NQV_API const size_t *nqv_qasm_final_layout(const nqv_qasm *qasm, size_t *count);

/* The fewest significant digits of a decimal in a gate's parameters, or zero if there is none. One
 * with less than three, such as 0.5, counts as exact. */
NQV_API size_t nqv_qasm_angle_digits(const nqv_qasm *qasm);

/* The number of claims: first each `assert`, once for each choice of qubits that it is reached
 * with, and then each `ensures`. */
NQV_API size_t nqv_qasm_claim_count(const nqv_qasm *qasm);

/* Decides one claim. The result is of kind NQV_RESULT_PROOF, with the claim's place and its text.
 * The program of the proof first sets to 0 all that `requires` does not name. A condition is
 * assigned to the bit claim″, which the postcondition then speaks of. */
NQV_API nqv_status nqv_qasm_verify(nqv_context *ctx, const nqv_qasm *qasm, size_t index,
                                   nqv_result **result);

/* The text of the file with the assertions of a proof of one of its claims, as comments before the
 * lines where they hold. A line that is run many times has those of the first. The text is valid
 * until this is next called on the file. */
NQV_API const char *nqv_qasm_outline(nqv_context *ctx, const nqv_qasm *qasm,
                                     const nqv_proof *proof);

/* Gives up a reference. */
NQV_API void nqv_qasm_release(nqv_qasm *qasm);

NQV_END_DECLARATIONS

#endif
