/* Operators: square matrices on a number of unnamed qubits. Entries must be finite. The library
 * picks a form that follows the structure, so only nqv_operator_read() needs 4^qubits numbers.
 * Whether an operator is a gate, a predicate or a state is checked where it is used as one. */
#ifndef NQV_OPERATOR_H
#define NQV_OPERATOR_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* The operator with these 2^qubits × 2^qubits complex entries. */
NQV_API nqv_operator *nqv_operator_new(nqv_context *ctx, size_t qubits, const double *entries);

/* A built-in operator. Controls come first.
 *   gates       I X Y Z H S T Sdg Tdg CX CY CZ CH SWAP CCX
 *   predicates  Zero Idiv2 P0 P1 Pp Pm P0div2 P1div2 Ppdiv2 Pmdiv2 Eq01_2 Neq01_2 Eq01_3 */
NQV_API nqv_operator *nqv_operator_builtin(nqv_context *ctx, const char *name);

/* The name of each built-in operator in turn, then NULL. The string is static. */
NQV_API const char *nqv_operator_builtin_name(size_t index);

/* exp(−i·angle·X/2), exp(−i·angle·Y/2), exp(−i·angle·Z/2) and diag(1, exp(i·angle)). */
NQV_API nqv_operator *nqv_operator_rx(nqv_context *ctx, double angle);
NQV_API nqv_operator *nqv_operator_ry(nqv_context *ctx, double angle);
NQV_API nqv_operator *nqv_operator_rz(nqv_context *ctx, double angle);
NQV_API nqv_operator *nqv_operator_phase(nqv_context *ctx, double angle);

/* The identity on at least one qubit. */
NQV_API nqv_operator *nqv_operator_identity(nqv_context *ctx, size_t qubits);

/* The diagonal operator whose entries are the ket's amplitudes. */
NQV_API nqv_operator *nqv_operator_diagonal(nqv_context *ctx, const nqv_ket *entries);

/* The projector on a nonzero ket: |k><k| / <k|k>. */
NQV_API nqv_operator *nqv_operator_projector(nqv_context *ctx, const nqv_ket *ket);

/* The projector on the span of one or more nonzero kets. Since 1.1. */
NQV_API nqv_operator *nqv_operator_span(nqv_context *ctx, nqv_ket *const *kets, size_t count);

/* The projector on the common +1 space of one or more Pauli strings of equal length, such as "ZZI"
 * and "-XXX". They must commute, and no product of them may be −I. Since 1.1. */
NQV_API nqv_operator *nqv_operator_stabilizer(nqv_context *ctx, const char *const *strings,
                                              size_t count);

/* The projector on the span of all that Pauli errors on at most `weight` qubits make of a space,
 * which must come from nqv_operator_stabilizer() or from this function. Since 1.1. */
NQV_API nqv_operator *nqv_operator_within(nqv_context *ctx, size_t weight,
                                          const nqv_operator *space);

/* |a><b|, on equally many qubits. */
NQV_API nqv_operator *nqv_operator_outer(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b);

/* a + b, on equally many qubits. */
NQV_API nqv_operator *nqv_operator_sum(nqv_context *ctx, const nqv_operator *a,
                                       const nqv_operator *b);

/* (real + i·imaginary)·a. */
NQV_API nqv_operator *nqv_operator_scale(nqv_context *ctx, const nqv_operator *a, double real,
                                         double imaginary);

/* a·b, on equally many qubits: b acts first. */
NQV_API nqv_operator *nqv_operator_product(nqv_context *ctx, const nqv_operator *a,
                                           const nqv_operator *b);

/* a ⊗ b, with the qubits of a first. */
NQV_API nqv_operator *nqv_operator_tensor(nqv_context *ctx, const nqv_operator *a,
                                          const nqv_operator *b);

/* a†. */
NQV_API nqv_operator *nqv_operator_adjoint(nqv_context *ctx, const nqv_operator *a);

/* a when all of `controls` further qubits, which come first, are 1; the identity otherwise. */
NQV_API nqv_operator *nqv_operator_controlled(nqv_context *ctx, const nqv_operator *a,
                                              size_t controls);

/* The same operator under a name, which messages and outlines use. Any nonempty text will do. */
NQV_API nqv_operator *nqv_operator_named(nqv_context *ctx, const nqv_operator *op,
                                         const char *name);

/* The name, or NULL. */
NQV_API const char *nqv_operator_name(const nqv_operator *op);

/* The number of qubits. */
NQV_API size_t nqv_operator_qubit_count(const nqv_operator *op);

/* Writes the full matrix. `capacity` counts doubles and must be at least 2·4^qubits. */
NQV_API nqv_status nqv_operator_read(nqv_context *ctx, const nqv_operator *op, double *entries,
                                     size_t capacity);

/* The matrix as text, one row on a line; for a large operator, its form and size. */
NQV_API const char *nqv_operator_text(nqv_context *ctx, const nqv_operator *op);

/* Gives up a reference. */
NQV_API void nqv_operator_release(nqv_operator *op);

NQV_END_DECLARATIONS

#endif
