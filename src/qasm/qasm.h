/* What a reading leaves behind. */
#ifndef NQV_QASM_QASM_H
#define NQV_QASM_QASM_H

#include "qasm/claim.h"

#include <nqv/qasm.h>

typedef struct qasm_register {
    const char *name;
    nqv_register_type type;
    nqv_register_role role;
    size_t width;
    const char *members;
} qasm_register;

typedef struct qasm_layout {
    size_t count;
    const size_t *numbers;
} qasm_layout;

/* The triple of an assertion is made when it is asked for, by reading the text again. */
typedef struct qasm_claim {
    place where;
    const char *text;
    claim_triple triple;
    assertion_use use; /* of an assertion */
} qasm_claim;

struct nqv_qasm {
    const source_file *file;
    const list *directives; /* source files */
    table *sources;

    const nqv_program *program;
    list *registers;
    list *claims;
    const char *temporaries;
    qasm_layout initial;
    qasm_layout final;
    size_t angle_digits;

    const char *outline; /* a cache */
};

/* A new reading of the text, and its program; the result for a place in it. */
reading *qasm_read(nqv_context *ctx, const nqv_qasm *qasm, const assertion_use *watched,
                   const nqv_program **program);
const nqv_result *qasm_result(nqv_context *ctx, place where, const char *words,
                              const nqv_proof *proof, nqv_status status);

/* Starts the message of a failure with its place, and gives the caller both if `mistake` is set. */
void qasm_place_failure(nqv_context *ctx, place where, nqv_result **mistake);

/* qasm/registers.c. Fills in the registers, the temporaries and the layouts. */
void qasm_describe(reading *in, nqv_qasm *qasm);

/* qasm/verify.c. Fills in the claims. */
void qasm_list_claims(reading *in, nqv_qasm *qasm);

#endif
