/* Operators on unnamed qubits, in the form that their structure allows. Qubit 0 is the most
 * significant. A function that drops a negligible part charges it to the context's rounding. */
#ifndef NQV_OPERATOR_OPERATOR_H
#define NQV_OPERATOR_OPERATOR_H

#include "base/limits.h"
#include "base/pool.h"
#include "linalg/matrix.h"

#include <nqv/types.h>

/* The first three forms are flat: all arithmetic is done on them. The others keep a caller's gate
 * small, and are flattened when they meet arithmetic that does not keep them. */
typedef enum operator_form {
    FORM_DENSE,      /* entries: the matrix */
    FORM_DIAGONAL,   /* entries: the diagonal */
    FORM_LOW_RANK,   /* scalar·I + V·core·V†; entries: the `rank` columns of V, maybe none */
    FORM_CONTROLLED, /* `right` where all the qubits before it are 1 */
    FORM_TENSOR,     /* left ⊗ right */
    FORM_KETS,       /* as low rank, with `kets` for the columns: operator/kets.h */
    FORM_CODE        /* the projector of `code`: operator/code.h */
} operator_form;

/* Kets and predicates on more qubits than this keep their structure. */
#define MOST_PLAIN_QUBITS 12

struct nqv_operator {
    operator_form form;
    size_t qubits;
    const amplitude *entries;
    amplitude scalar;
    size_t rank;
    const amplitude *core;
    const nqv_operator *left;
    const nqv_operator *right;
    const struct list *kets;
    const struct stabilizer_code *code;
    const char *name;
    double uncertainty; /* of a gate that a reader has computed, however exact its entries look */

    /* Caches. An operator that needed no correction is marked, since it cannot hold itself. */
    const char *text;
    const struct product_sum *products;
    bool is_unitary;
    bool is_predicate;
    const nqv_operator *nearest_unitary;
    double unitary_deviation; /* of this operator from nearest_unitary */
};

/* The constructors hold the arrays that they are given, which must be objects. */
const nqv_operator *operator_from_parts(nqv_context *ctx, nqv_operator parts);
const nqv_operator *operator_dense(nqv_context *ctx, size_t qubits, const amplitude *entries);
const nqv_operator *operator_diagonal(nqv_context *ctx, size_t qubits, const amplitude *entries);
const nqv_operator *operator_low_rank(nqv_context *ctx, size_t qubits, amplitude scalar,
                                      const amplitude *columns, size_t rank, const amplitude *core);
const nqv_operator *operator_scalar(nqv_context *ctx, size_t qubits, amplitude scalar);
const nqv_operator *operator_controlled(nqv_context *ctx, const nqv_operator *op, size_t controls);
const nqv_operator *operator_named(nqv_context *ctx, const nqv_operator *op, const char *name);
const nqv_operator *operator_uncertain(nqv_context *ctx, const nqv_operator *op,
                                       double uncertainty);

/* For readers of long circuits: a small matrix that is unitary to rounding, under controls and with
 * a name, as a member of a pool. The arrays are copied. */
const nqv_operator *operator_pooled_gate(pool *members, size_t qubits, const amplitude *entries,
                                         size_t controls, const char *name);

/* A flat operator like `op`, with other entries on that many qubits. */
const nqv_operator *operator_with_entries(nqv_context *ctx, const nqv_operator *op, size_t qubits,
                                          const amplitude *entries);

/* The length of the array `entries` of a flat operator. */
size_t operator_entry_count(const nqv_operator *op);

/* Whether an array may have 2^bits amplitudes; if not, the call fails with the size. */
bool index_fits(nqv_context *ctx, size_t bits);

/* scalar·I + Σ weights[k]·|column k><column k|; NULL weights are all 1. */
const nqv_operator *operator_of_columns(nqv_context *ctx, size_t qubits, amplitude scalar,
                                        const amplitude *columns, size_t rank,
                                        const double *weights);

static inline bool operator_is_flat(const nqv_operator *op)
{
    return op->form <= FORM_LOW_RANK;
}

static inline bool operator_is_scalar(const nqv_operator *op)
{
    return op->form == FORM_LOW_RANK && op->rank == 0;
}

static inline bool operator_has_code(const nqv_operator *op)
{
    return op && (op->code || operator_has_code(op->left) || operator_has_code(op->right));
}

/* Whether the form shows it: a diagonal, or columns that are basis vectors. */
bool operator_is_diagonal(const nqv_operator *op);

/* Whether that many columns are cheaper than the matrix; the operator, made dense if not. */
bool rank_is_low(size_t qubits, size_t rank);
const nqv_operator *operator_settle(nqv_context *ctx, const nqv_operator *op);

/* The full matrix of a flat operator, and its diagonal. */
const amplitude *flat_matrix(nqv_context *ctx, const nqv_operator *op);
const amplitude *flat_diagonal(nqv_context *ctx, const nqv_operator *op);

/* operator/flatten.c. Any operator in a flat form; its full matrix; its diagonal. */
const nqv_operator *operator_flat(nqv_context *ctx, const nqv_operator *op);
const amplitude *operator_matrix(nqv_context *ctx, const nqv_operator *op);
const amplitude *operator_diagonal_of(nqv_context *ctx, const nqv_operator *op);

#endif
