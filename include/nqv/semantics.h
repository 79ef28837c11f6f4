/* The denotational semantics: ⟦S⟧ is a set of super-operators, one for each scheduler. Hints are
 * ignored. */
#ifndef NQV_SEMANTICS_H
#define NQV_SEMANTICS_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_semantics nqv_semantics;
typedef struct nqv_superoperator nqv_superoperator;

/* Runs a program from a state. `pending`, unless NULL, receives a bound on the weight that is not
 * accounted for, because a loop was too large to solve and had not ended, or by rounding. Weight
 * that is known never to leave a loop is not pending. */
NQV_API nqv_status nqv_run(nqv_context *ctx, const nqv_program *program,
                           const nqv_scheduler *scheduler, const nqv_state *input,
                           nqv_state **output, double *pending);

/* ⟦S⟧ on the listed qubits, which must include the program's, without duplicates. It is exact for
 * loops without choice. A loop with choice is cut off after `depth` rounds. */
NQV_API nqv_status nqv_denote(nqv_context *ctx, const nqv_program *program, const char *qubits,
                              size_t depth, nqv_semantics **semantics);

/* The members of the set. */
NQV_API size_t nqv_semantics_count(const nqv_semantics *semantics);
NQV_API nqv_superoperator *nqv_semantics_member(const nqv_semantics *semantics, size_t index);

/* A bound, over all members and input states, on the weight that is not accounted for. */
NQV_API double nqv_semantics_pending(const nqv_semantics *semantics);

/* Gives up a reference. */
NQV_API void nqv_semantics_release(nqv_semantics *semantics);

/* A scheduler that gives this super-operator, up to the depth. */
NQV_API nqv_scheduler *nqv_superoperator_scheduler(const nqv_superoperator *map);

/* Kraus operators K on the listed qubits, with E(ρ) = Σ KρK†. The zero map has none. */
NQV_API size_t nqv_superoperator_kraus_count(const nqv_superoperator *map);
NQV_API nqv_operator *nqv_superoperator_kraus(const nqv_superoperator *map, size_t index);

/* The Choi matrix Σ |i><j| ⊗ E(|i><j|), on twice the listed qubits, the input first. */
NQV_API nqv_operator *nqv_superoperator_choi(nqv_context *ctx, const nqv_superoperator *map);

/* E(ρ). The state may live on any qubits. */
NQV_API nqv_state *nqv_superoperator_apply(nqv_context *ctx, const nqv_superoperator *map,
                                           const nqv_state *state);

/* E†(M) = Σ K†MK for each member M. The assertion may live on any qubits. */
NQV_API nqv_assertion *nqv_superoperator_adjoint(nqv_context *ctx, const nqv_superoperator *map,
                                                 const nqv_assertion *assertion);

/* Gives up a reference. */
NQV_API void nqv_superoperator_release(nqv_superoperator *map);

NQV_END_DECLARATIONS

#endif
