/* Schedulers as ropes of the tokens of their notation, which nqv/scheduler.h describes. A search
 * can add to either end in constant time. NULL is the empty scheduler, so it does not propagate. */
#ifndef NQV_PROGRAM_SCHEDULER_H
#define NQV_PROGRAM_SCHEDULER_H

#include "program/program.h"

#include <nqv/scheduler.h>

typedef enum scheduler_mark {
    MARK_BRANCH,
    MARK_OPEN,  /* [ */
    MARK_NEXT,  /* , */
    MARK_CYCLE, /* | */
    MARK_CLOSE, /* ] */
    MARK_JOIN   /* no token: `first`, then `second` */
} scheduler_mark;

struct nqv_scheduler {
    scheduler_mark token;
    size_t branch; /* counted from 0 */
    const nqv_scheduler *first;
    const nqv_scheduler *second;
    const char *text;        /* a cache */
    const char *description; /* the last one given out */
};

const nqv_scheduler *scheduler_token(nqv_context *ctx, scheduler_mark token);
const nqv_scheduler *scheduler_branch(nqv_context *ctx, size_t branch);
const nqv_scheduler *scheduler_join(nqv_context *ctx, const nqv_scheduler *first,
                                    const nqv_scheduler *second);

/* The items with a mark before them, or after them. */
const nqv_scheduler *scheduler_after(nqv_context *ctx, scheduler_mark token,
                                     const nqv_scheduler *items);
const nqv_scheduler *scheduler_before(nqv_context *ctx, const nqv_scheduler *items,
                                      scheduler_mark token);

/* "| rounds ]": the end of a loop's item, where those rounds go on for ever. */
const nqv_scheduler *scheduler_cycle(nqv_context *ctx, const nqv_scheduler *rounds);

/* The items that take every first branch of the program. */
const nqv_scheduler *scheduler_first_branches(nqv_context *ctx, const nqv_program *program);

/* The same scheduler with its open loops closed, and never NULL but on failure. */
const nqv_scheduler *scheduler_finish(nqv_context *ctx, const nqv_scheduler *scheduler);

/* Its tokens in order, without a comma that ends a list of rounds. */
const list *scheduler_tokens(nqv_context *ctx, const nqv_scheduler *scheduler);

/* Its notation; "" after a failure. */
const char *scheduler_text(nqv_context *ctx, const nqv_scheduler *scheduler);

/* program/resolve.c: the program without choices that the scheduler leaves. It fails if the
 * scheduler does not fit. */
const nqv_program *scheduler_resolve(nqv_context *ctx, const nqv_scheduler *scheduler,
                                     const nqv_program *program);

/* program/resolutions.c: the programs without choices that all schedulers leave, for a program
 * without loops. There are `schedulers` of them. */
const list *program_resolutions(nqv_context *ctx, const nqv_program *program);

/* program/describe.c: the scheduler in words. */
const char *scheduler_describe(nqv_context *ctx, const nqv_scheduler *scheduler,
                               const nqv_program *program);

/* The same for a program that has been resolved, and cut short; "" if it had no choice. */
const char *scheduler_describe_resolved(nqv_context *ctx, const nqv_program *resolved);

#endif
