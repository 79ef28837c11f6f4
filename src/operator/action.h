/* Operators as gates for the kernels. */
#ifndef NQV_OPERATOR_ACTION_H
#define NQV_OPERATOR_ACTION_H

#include "linalg/circuit.h"
#include "operator/operator.h"

typedef enum orientation {
    AS_GIVEN,
    AS_TRANSPOSE,
    AS_ADJOINT
} orientation;

/* It borrows the operators' arrays. */
typedef struct gate_list {
    size_t count;
    size_t capacity;
    gate *gates;
    double rounding; /* of applying each gate once */
} gate_list;

gate_list *gates_new(nqv_context *ctx);

/* Appends the operator, with its qubit k on index bit bits[k]. */
void gates_append(nqv_context *ctx, gate_list *circuit, const nqv_operator *op,
                  const unsigned char *bits, orientation how);

/* Applies the list `rounds` times in place, and charges the rounding. Returns the vectors. */
amplitude *gates_run(nqv_context *ctx, const gate_list *circuit, uint64_t rounds,
                     amplitude *vectors, size_t bits, size_t count);

/* op·(each of the columns). */
amplitude *operator_times(nqv_context *ctx, const nqv_operator *op, const amplitude *columns,
                          size_t count);

/* The operator with entries |K_ij|², if K has at most one entry in each row; otherwise NULL,
 * without failing. For a diagonal M, K†MK is then diagonal, and this transposed is its map. */
const nqv_operator *operator_classical(nqv_context *ctx, const nqv_operator *op);

#endif
