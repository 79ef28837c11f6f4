/* Hermitian operators on named qubits, the identity on all others. Sums and differences of
 * predicates have this type too. */
#ifndef NQV_ASSERTION_PREDICATE_H
#define NQV_ASSERTION_PREDICATE_H

#include "assertion/qubits.h"
#include "operator/action.h"

/* An operator on listed qubits, in the order of the list. */
typedef struct placed {
    const nqv_operator *op;
    const qubit_list *targets;
} placed;

typedef struct predicate {
    const qubit_list *on;   /* a set; empty just when the operator is a multiple of I */
    const nqv_operator *op; /* flat, on that set; unless there is: */

    /* The qubits of an operator that has kept a caller's structure. Only runs over strands, and
     * text, take such a predicate. For all else it is made flat where it enters. */
    const qubit_list *listed;

    placed source;        /* as a caller gave it, if under a name; else NULL in both */
    const double *probes; /* a cache: assertion/compare.c */
} predicate;

const predicate *predicate_new(nqv_context *ctx, const qubit_list *on, const nqv_operator *op);
const predicate *predicate_scalar(nqv_context *ctx, double value);

/* The same after operator_tidy(), and without the qubits on which it is the identity. */
const predicate *predicate_tidy(nqv_context *ctx, const qubit_list *on, const nqv_operator *op);

/* A flat hermitian operator on listed qubits; and back, for a list that covers the predicate. */
const predicate *predicate_place(nqv_context *ctx, const nqv_operator *op,
                                 const qubit_list *listed);
const nqv_operator *predicate_operator(nqv_context *ctx, const predicate *p,
                                       const qubit_list *listed);

/* A caller's operator, checked to be a predicate. */
const predicate *predicate_checked(nqv_context *ctx, const nqv_operator *op,
                                   const qubit_list *listed);

/* assertion/structured.c. The nearest predicate in the form of the operator; or NULL, without
 * failing, if that is to be made flat. */
const nqv_operator *structured_predicate(nqv_context *ctx, const nqv_operator *op,
                                         const char *title);

const predicate *predicate_flat(nqv_context *ctx, const predicate *p);

static inline placed predicate_placed(const predicate *p)
{
    return (placed){p->op, p->listed ? p->listed : p->on};
}

static inline bool predicate_is_scalar(const predicate *p)
{
    return p->on->count == 0;
}

/* Its operator on a set that covers it. */
const nqv_operator *predicate_extend(nqv_context *ctx, const predicate *p, const qubit_list *on);

/* scale·p + shift·I, and I − p. */
const predicate *predicate_affine(nqv_context *ctx, const predicate *p, double scale, double shift);
const predicate *predicate_complement(nqv_context *ctx, const predicate *p);

/* a + factor·b. */
const predicate *predicate_add(nqv_context *ctx, const predicate *a, double factor,
                               const predicate *b);

/* The projector on the eigenvectors whose eigenvalues exceed the threshold. */
const predicate *predicate_above(nqv_context *ctx, const predicate *p, double threshold);

/* What the rounding of a long calculation may leave of P² − P. */
#define PROJECTOR_DEFECT 1e-10

/* Whether it is a projector up to that. */
bool predicate_is_projector(nqv_context *ctx, const predicate *p);

/* p·(each column), for columns on a set that covers it. */
amplitude *predicate_times(nqv_context *ctx, const predicate *p, const qubit_list *on,
                           const amplitude *columns, size_t count);

/* Appends a gate for vectors on a set that covers it, whose index starts at bit `offset`. */
void gates_place(nqv_context *ctx, gate_list *circuit, placed step, const qubit_list *on,
                 size_t offset, orientation how);

#endif
