/* Measurements with two outcomes. The `then` operator selects the first branch of an `if` and the
 * body of a loop; the `else` operator selects the other branch, and leaves the loop. */
#ifndef NQV_MEASUREMENT_H
#define NQV_MEASUREMENT_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* The measurement with these operators, which need not be projectors. K†K summed over both must be
 * I within the tolerance; the nearest complete pair is what programs then use. */
NQV_API nqv_measurement *nqv_measurement_new(nqv_context *ctx, const nqv_operator *then_operator,
                                             const nqv_operator *else_operator);

/* The measurement that enters the branch on a projector P, and not on I − P. */
NQV_API nqv_measurement *nqv_measurement_projective(nqv_context *ctx,
                                                    const nqv_operator *projector);

/* A built-in measurement. M01, M10, Mpm and Mmp enter the branch on |0>, |1>, |+> and |->;
 * MEq01_2 when two qubits differ, and MEq10_2 when they agree. */
NQV_API nqv_measurement *nqv_measurement_builtin(nqv_context *ctx, const char *name);

/* The name of each built-in measurement in turn, then NULL. The string is static. */
NQV_API const char *nqv_measurement_builtin_name(size_t index);

/* The same measurement under a name, which messages and outlines use. */
NQV_API nqv_measurement *nqv_measurement_named(nqv_context *ctx, const nqv_measurement *measurement,
                                               const char *name);

/* The name, or NULL. */
NQV_API const char *nqv_measurement_name(const nqv_measurement *measurement);

/* The two operators. */
NQV_API nqv_operator *nqv_measurement_then(const nqv_measurement *measurement);
NQV_API nqv_operator *nqv_measurement_else(const nqv_measurement *measurement);

/* Gives up a reference. */
NQV_API void nqv_measurement_release(nqv_measurement *measurement);

NQV_END_DECLARATIONS

#endif
