/* Contexts own handles, errors and settings. One thread uses a context at a time, except to
 * cancel. Contexts are independent of each other. */
#ifndef NQV_CONTEXT_H
#define NQV_CONTEXT_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* Returns `size` bytes, or NULL. The library aligns the block itself. */
typedef void *(*nqv_allocate_function)(void *user, size_t size);

/* Takes back a block, with the size it was asked for. */
typedef void (*nqv_free_function)(void *user, void *block, size_t size);

/* Hears of long work, about ten times a second, on the thread that called the library. `fraction`
 * is the share of `stage` that is done, or negative when that is not known. It may call
 * nqv_context_cancel() and nothing else on the context. */
typedef void (*nqv_progress_function)(void *user, const char *stage, double fraction);

typedef enum nqv_file_access {
    NQV_FILES_ANY = 0,    /* every path; the default */
    NQV_FILES_FOLDER = 1, /* only files below one folder, whatever links and ".." say */
    NQV_FILES_NONE = 2    /* no file at all */
} nqv_file_access;

/* A context with default settings, or NULL when memory runs out. Every function accepts that NULL
 * and fails with NQV_ERROR_MEMORY. */
NQV_API nqv_context *nqv_context_new(void);

/* The same, with all of the library's own memory taken from the caller's functions. They are called
 * only on the thread that called the library. NULL if either function is NULL. */
NQV_API nqv_context *nqv_context_new_with_allocator(nqv_allocate_function allocate,
                                                    nqv_free_function release, void *user);

/* Frees the context and all its handles. */
NQV_API void nqv_context_free(nqv_context *ctx);

/* The message of the error that the context holds, or "". A failed constructor keeps an earlier
 * error until that has been read here or returned as a status; a failed computation replaces it;
 * success leaves it. The text is valid until the next failure. */
NQV_API const char *nqv_context_error(nqv_context *ctx);

/* The status of that error, or NQV_OK. */
NQV_API nqv_status nqv_context_status(const nqv_context *ctx);

/* Forgets that error. */
NQV_API void nqv_context_clear_error(nqv_context *ctx);

/* By how much a triple that holds may be violated, all steps together; also how far an input may be
 * from a unitary, a measurement or a predicate. From 1e-13 to 0.01; 1e-7 by default. */
NQV_API nqv_status nqv_context_set_tolerance(nqv_context *ctx, double tolerance);
NQV_API double nqv_context_tolerance(const nqv_context *ctx);

/* The bytes that the context may hold. A block that would pass the limit is refused before it is
 * allocated, with NQV_ERROR_LIMIT; a search that has reached something by then says NQV_UNKNOWN.
 * Zero restores the default: half of the least of physical memory, the limit of the process's
 * control group when the first context was made, and its resource limits less 192 MiB, which the
 * libraries and OpenBLAS's buffer need. */
NQV_API nqv_status nqv_context_set_memory_limit(nqv_context *ctx, size_t bytes);
NQV_API size_t nqv_context_memory_limit(const nqv_context *ctx);

/* The bytes that the context holds now. */
NQV_API size_t nqv_context_memory_used(const nqv_context *ctx);

/* The seconds that one call may take; zero, the default, is no limit. Past it a question that has a
 * verdict gets NQV_UNKNOWN, and any other call fails with NQV_ERROR_TIME. */
NQV_API nqv_status nqv_context_set_time_limit(nqv_context *ctx, double seconds);
NQV_API double nqv_context_time_limit(const nqv_context *ctx);

/* Scales the budget of the searches for invariants, rankings and counterexamples. The budget counts
 * operations, so a verdict does not depend on the machine's speed. From 0.001 to 1e6; the default,
 * 1, gives up after some seconds. */
NQV_API nqv_status nqv_context_set_effort(nqv_context *ctx, double effort);
NQV_API double nqv_context_effort(const nqv_context *ctx);

/* The threads that the gate kernels may use; more than 64 count as 64. Zero restores the default,
 * one for each processor that the process may run on. Results do not depend on it. The threads of
 * BLAS are the host's to set. */
NQV_API nqv_status nqv_context_set_threads(nqv_context *ctx, size_t threads);
NQV_API size_t nqv_context_threads(const nqv_context *ctx);

/* Sets the progress callback; NULL removes it. */
NQV_API nqv_status nqv_context_set_progress(nqv_context *ctx, nqv_progress_function progress,
                                            void *user);

/* Says which files the context may read and write, for the caller and for scripts alike. `folder`
 * is needed for NQV_FILES_FOLDER, where it must exist, and is ignored otherwise. */
NQV_API nqv_status nqv_context_set_file_access(nqv_context *ctx, nqv_file_access access,
                                               const char *folder);

/* Makes the running call, or else the next one that does numerical work, fail with
 * NQV_ERROR_CANCELLED. Safe from any thread and from a signal handler. */
NQV_API void nqv_context_cancel(nqv_context *ctx);

NQV_END_DECLARATIONS

#endif
