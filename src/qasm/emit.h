/* The statements of the program, on one stack. A block is a stretch of it. After a jump that only
 * some runs take, the rest of the block stands under a test of the jump's flag. */
#ifndef NQV_QASM_EMIT_H
#define NQV_QASM_EMIT_H

#include "qasm/formula.h"

#include <nqv/program.h>

typedef struct block {
    struct block *outer;
    size_t start;
    size_t guarded_from;
    formula guard;
    uint32_t exits_before; /* the reading's count of jumps when it was opened */
    uint32_t exits_seen;
} block;

/* Appends a statement, at the reading's present place. */
void emit(reading *in, const nqv_program *step);

/* Takes back all statements from this one on. */
void emit_drop(reading *in, size_t from);

/* Moves the last statement to this position. */
void emit_move_last(reading *in, size_t position);

void emit_assign(reading *in, uint32_t index, formula value);

/* Statements to append, in the present scope. A branch may be NULL for skip. */
const nqv_program *emitted_assign(reading *in, uint32_t index, formula value);
const nqv_program *emitted_test(reading *in, formula test, const nqv_program *yes,
                                const nqv_program *no);
const nqv_program *emitted_or_skip(reading *in, const nqv_program *program);

/* The names of some qubits as the API takes them, in the scratch arena. */
const char *emitted_qubits(reading *in, const uint32_t *wires, size_t count);

void block_open(reading *in, block *opened);

/* From here on the present block stands under this test. */
void block_guard(reading *in, formula test);

/* Ends the present block: leaves its statements in the outer one; or takes them off the stack, as
 * one program in the present scope, which is NULL if there are none. */
void block_close(reading *in);
const nqv_program *block_seal(reading *in);

#endif
