/* Schedulers resolve the choices of a program. One is written as a list of items, taken in the
 * order of the program text:
 *
 *   - a choice takes a number, the branch, counted from 1; the items of that branch follow;
 *   - an `if` takes the items of its `then` branch, and then those of its `else` branch;
 *   - a `while` or `repeat` with a choice inside takes one item "[a, b | c, d]". Each letter is the
 *     list for one round: first a and b, then c and d in turn for ever. Without the bar, the last
 *     round goes on for ever.
 *
 * Where a list runs out, first branches are taken, so "" suits every program. */
#ifndef NQV_SCHEDULER_H
#define NQV_SCHEDULER_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* Reads a scheduler such as "2 [2 | 1, 2]". */
NQV_API nqv_scheduler *nqv_scheduler_new(nqv_context *ctx, const char *notation);

/* The scheduler in that notation. */
NQV_API const char *nqv_scheduler_text(nqv_context *ctx, const nqv_scheduler *scheduler);

/* The scheduler in words, such as "at line 12 take branch 2, then for ever 1, 2"; NULL if it does
 * not fit the program. The text is valid until this is next called on the scheduler. */
NQV_API const char *nqv_scheduler_describe(nqv_context *ctx, const nqv_scheduler *scheduler,
                                           const nqv_program *program);

/* Gives up a reference. */
NQV_API void nqv_scheduler_release(nqv_scheduler *scheduler);

NQV_END_DECLARATIONS

#endif
