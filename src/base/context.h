/* The context from the inside: failure, work and rounding of the running call.
 *
 * Failure is sticky. Once a call has failed, every allocation and every scope_keep() gives NULL,
 * and internal functions given NULL return NULL. So code reads as the formula, and tests a pointer
 * only where it looks through it. */
#ifndef NQV_BASE_CONTEXT_H
#define NQV_BASE_CONTEXT_H

#include <nqv/context.h>

#include <stdatomic.h>
#include <stdbool.h>

#define MESSAGE_CAPACITY 1024
#define SPARE_BLOCKS 32

/* Below this a verdict would be about rounding; above that, about nothing. */
#define LEAST_TOLERANCE 1e-13
#define GREATEST_TOLERANCE 1e-2

struct object;

struct failure {
    nqv_status status;
    char message[MESSAGE_CAPACITY];
};

/* What context_budget_begin() replaced. */
typedef struct budget {
    double outer_limit;
} budget;

struct nqv_context {
    /* Memory: base/memory.c. */
    nqv_allocate_function allocate;
    nqv_free_function release;
    void *allocator_user;
    size_t memory_used;
    size_t memory_limit;
    struct spare_block {
        void *block;
        size_t size;
    } spare[SPARE_BLOCKS];

    /* Objects: base/object.c. */
    struct object *objects;
    struct object **scratch;
    size_t scratch_count;
    size_t scratch_capacity;

    /* Settings. */
    double tolerance;
    double time_limit;
    double effort;
    size_t threads;
    nqv_progress_function progress;
    void *progress_user;
    nqv_file_access file_access;
    const char *file_folder;
    const char *only_method; /* for the tests: see verify/method.h */

    /* The error that the caller sees. */
    struct failure error;
    bool error_reported;

    /* The running call. */
    size_t call_depth;
    struct failure failure;
    bool over_budget;
    bool clock_stopped;
    atomic_bool cancelled;
    double started;
    double next_report;
    double work;
    double work_limit;
    double next_poll;
    double rounding;
    bool assumed; /* see linalg/rounding.h */
    const char *stage;
    double fraction;

    /* The names of the qubits: assertion/names.c. */
    struct name_table *names;
};

/* Fails the running call, unless it has failed already. Returns NULL, for `return fail(…)`. */
void *fail(nqv_context *ctx, nqv_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fails the running call because a search has used up what it may. Returns NULL. */
void *give_up(nqv_context *ctx, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline bool failed(const nqv_context *ctx)
{
    return ctx->failure.status != NQV_OK;
}

/* Forgets a failure that another method may avoid: a limit, a budget, or LAPACK not converging.
 * Returns whether the call can go on. */
bool context_recover(nqv_context *ctx);

/* Starts the time limit and the count of work for an outermost call. */
void context_start_clock(nqv_context *ctx);

/* Forgets that the time limit has passed, so that this call can put its result together. */
void context_stop_clock(nqv_context *ctx);

/* Counts work, in units of roughly a nanosecond, and now and then polls. Returns !failed(). */
bool context_spend(nqv_context *ctx, double work);

/* Looks at cancellation and the time limit, and reports progress. Returns !failed(). */
bool context_poll(nqv_context *ctx);

/* Names the work at hand for the progress callback; `stage` is static. */
void context_stage(nqv_context *ctx, const char *stage, double fraction);

/* Until context_budget_end(), work beyond this amount times the effort makes the call give up. */
budget context_budget_begin(nqv_context *ctx, double work);
void context_budget_end(nqv_context *ctx, budget begun);

#endif
