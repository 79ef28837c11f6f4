/* The distance of an error model: the fewest faults that together flip an observable and no
 * detector. Such a set is called logical. A search bounds the distance from both sides. Since 1.1.
 */
#ifndef NQV_DISTANCE_H
#define NQV_DISTANCE_H

#include <nqv/error_model.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_distance nqv_distance;

/* As a lower bound it says that no set is logical; as an upper bound, that none was found. */
#define NQV_DISTANCE_INFINITE SIZE_MAX

/* Hears the bounds whenever one has moved, on the thread that called the library. It may call
 * nqv_context_cancel() and nothing else on the context. */
typedef void (*nqv_bounds_function)(void *user, size_t lower, size_t upper);

/* Improves both bounds until they meet; or, unless `at_least` is 0, until they tell whether the
 * distance is at least that. The search ends at the time limit if there is one, and otherwise
 * within a budget that the effort scales. There, and at the memory limit, it gives the bounds
 * reached. `listener` may be NULL. */
NQV_API nqv_status nqv_distance_find(nqv_context *ctx, const nqv_error_model *model,
                                     size_t at_least, nqv_bounds_function listener, void *user,
                                     nqv_distance **distance);

/* Proves the bounds of `length` bytes of a certificate again, with no search. The call fails with
 * NQV_ERROR_SYNTAX if they are none, and with NQV_ERROR_PROOF if a part does not hold for this
 * model. A bound by "clusters" takes about as long to check as it took to find. */
NQV_API nqv_status nqv_distance_check(nqv_context *ctx, const nqv_error_model *model,
                                      const char *bytes, size_t length, nqv_distance **distance);

/* The bounds. They are equal if the distance is known. */
NQV_API size_t nqv_distance_lower(const nqv_distance *distance);
NQV_API size_t nqv_distance_upper(const nqv_distance *distance);

/* What they say of the claim that the distance is at least that much. */
NQV_API nqv_verdict nqv_distance_verdict(const nqv_distance *distance, size_t at_least);

/* The model's numbers of the faults of a logical set, ascending, and as many as the upper bound.
 * NULL if that is NQV_DISTANCE_INFINITE. */
NQV_API const size_t *nqv_distance_witness(const nqv_distance *distance);

/* What proved the lower bound: "paths", "clusters", or "" for a bound of 1. Later versions may add
 * methods. */
NQV_API const char *nqv_distance_method(const nqv_distance *distance);

/* Lines for people: each bound with its evidence, and what stopped the search. */
NQV_API const char *nqv_distance_reason(const nqv_distance *distance);

/* The text that nqv_distance_check() replays. */
NQV_API const char *nqv_distance_certificate(nqv_context *ctx, const nqv_distance *distance);

/* Gives up a reference. */
NQV_API void nqv_distance_release(nqv_distance *distance);

NQV_END_DECLARATIONS

#endif
