/* Whether two programs do the same, or one only what the other may. Since 1.1.
 *
 * The distance of two programs is the most by which the probability of any event at their outputs
 * can differ, over all inputs, entangled with anything. For programs that always end it is half the
 * diamond norm of their difference. A comparison bounds it from both sides, and holds if the upper
 * bound is within the tolerance. */
#ifndef NQV_EQUAL_H
#define NQV_EQUAL_H

#include <nqv/qasm.h>

NQV_BEGIN_DECLARATIONS

/* Two programs, and which of their qubits and bits stand for each other. Those that stand for none
 * are scratch: they start at 0, and are thrown away. */
typedef struct nqv_pair nqv_pair;

typedef struct nqv_comparison nqv_comparison;

/* Qubits are matched by name, and all that either program acts on are inputs and outputs. The bits
 * in which nqv_program_faults() counts are none of them. */
NQV_API nqv_pair *nqv_pair_of_programs(nqv_context *ctx, const nqv_program *first,
                                       const nqv_program *second);

/* Bits start at 0. Qubits and bits are matched by name if the files declare the same registers, and
 * otherwise by position. MQT's layout comments are followed. Without them, if the files declare
 * different qubits and both end by measuring every matched qubit, those that are measured into the
 * same bit are matched at the end. */
NQV_API nqv_pair *nqv_pair_of_qasm(nqv_context *ctx, const nqv_qasm *first, const nqv_qasm *second);

/* Qubit i of the first is qubit initial[i] of the second at the start, and final[i] at the end.
 * Qubits are numbered from 0 as a file declares them, or as nqv_program_qubits() lists those of
 * both programs, less the counters of faults. Entries past the first's last qubit are ignored. A
 * NULL `initial` leaves the start as it is, and a NULL `final` is the same as `initial`. */
NQV_API nqv_pair *nqv_pair_with_layout(nqv_context *ctx, const nqv_pair *pair,
                                       const size_t *initial, size_t initial_count,
                                       const size_t *final, size_t final_count);

/* The listed qubits of the first program, and those that stand for them, are scratch. */
NQV_API nqv_pair *nqv_pair_with_scratch(nqv_context *ctx, const nqv_pair *pair, const char *qubits);

/* Only the input in which all qubits are 0 counts; only the bits of OpenQASM files count at the
 * end.
 */
NQV_API nqv_pair *nqv_pair_from_zero(nqv_context *ctx, const nqv_pair *pair);
NQV_API nqv_pair *nqv_pair_bits_only(nqv_context *ctx, const nqv_pair *pair);

/* Gives up a reference. */
NQV_API void nqv_pair_release(nqv_pair *pair);

/* Decides whether the two are equal: with choices, whether each refines the other for total
 * correctness. Past the time or the memory limit the verdict is NQV_UNKNOWN, with the bounds
 * reached. */
NQV_API nqv_status nqv_compare_equal(nqv_context *ctx, const nqv_pair *pair,
                                     nqv_comparison **comparison);

/* The same for whether the first refines the second. The distance is then the most by which the
 * first can violate a triple that the second satisfies. */
NQV_API nqv_status nqv_compare_refines(nqv_context *ctx, nqv_mode mode, const nqv_pair *pair,
                                       nqv_comparison **comparison);

/* Replays `length` bytes of a certificate, with no search. The call fails with NQV_ERROR_SYNTAX if
 * they are none, and with NQV_ERROR_PROOF unless they decide their claim for this pair at the
 * context's tolerance. See nqv_comparison_claim() for which claim that is. */
NQV_API nqv_status nqv_compare_check(nqv_context *ctx, const nqv_pair *pair, const char *bytes,
                                     size_t length, nqv_comparison **comparison);

/* "equal", "refines total" or "refines partial"; its verdict; and the bounds on the distance. */
NQV_API const char *nqv_comparison_claim(const nqv_comparison *comparison);
NQV_API nqv_verdict nqv_comparison_verdict(const nqv_comparison *comparison);
NQV_API double nqv_comparison_lower(const nqv_comparison *comparison);
NQV_API double nqv_comparison_upper(const nqv_comparison *comparison);

/* The name of the method that decided it, or "". Later versions may add methods. */
NQV_API const char *nqv_comparison_method(const nqv_comparison *comparison);

/* Lines for people: the bounds; for NQV_REFUTED the input, and what each program then gives; for
 * NQV_UNKNOWN why each method gave up. */
NQV_API const char *nqv_comparison_reason(const nqv_comparison *comparison);

/* If the claim would hold with another layout, a wider tolerance, or less to compare: a line that
 * says so, with the option of the command. Otherwise "". */
NQV_API const char *nqv_comparison_advice(const nqv_comparison *comparison);

/* What the verdict assumes, as nqv_proof_assumption() gives it. */
NQV_API const char *nqv_comparison_assumption(const nqv_comparison *comparison);

/* For NQV_REFUTED, the source line of the first (0) or the second (1) program from which they no
 * longer cancel; zero if there is none. It is a hint, and no part of the verdict. */
NQV_API size_t nqv_comparison_line(const nqv_comparison *comparison, size_t side);

/* For NQV_REFUTED, an OpenQASM 3 program that prepares the input from zeros. Otherwise "". */
NQV_API const char *nqv_comparison_witness(const nqv_comparison *comparison);

/* The text that nqv_compare_check() replays. It is "" for NQV_UNKNOWN, and for a refutation that
 * has a counterexample instead. */
NQV_API const char *nqv_comparison_certificate(nqv_context *ctx, const nqv_comparison *comparison);

/* For NQV_REFUTED by the method "sets", as for programs with choices: a refuted triple of one
 * program that the other satisfies, in the names of the first. Otherwise NULL. */
NQV_API nqv_proof *nqv_comparison_counterexample(const nqv_comparison *comparison);

/* Gives up a reference. */
NQV_API void nqv_comparison_release(nqv_comparison *comparison);

NQV_END_DECLARATIONS

#endif
