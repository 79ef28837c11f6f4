/* Calls of the public API from inside a run. Each has a failure of its own, and starting one would
 * wipe out the run's. These macros give it the ways of an internal function: it is skipped after a
 * failure, its error becomes the run's failure, and its handle belongs to the innermost scope.
 * The arguments of the call must not be able to fail. */
#ifndef NQV_SCRIPT_NESTED_H
#define NQV_SCRIPT_NESTED_H

#include "base/object.h"

#define NESTED_HANDLE(ctx, call) (failed(ctx) ? NULL : nested_handle(ctx, call))
#define NESTED_TEXT(ctx, call) (failed(ctx) ? NULL : nested_text(ctx, call))
#define NESTED_STATUS(ctx, call) (!failed(ctx) && nested_status(ctx, call))

/* The error that the context held for the caller, which nested calls must not see or change. */
typedef struct held_error {
    struct failure error;
    bool reported;
} held_error;

held_error nested_begin(nqv_context *ctx);
void nested_end(nqv_context *ctx, const held_error *earlier);

void *nested_handle(nqv_context *ctx, const void *handle);
const char *nested_text(nqv_context *ctx, const char *string);
bool nested_status(nqv_context *ctx, nqv_status status);

#endif
