/* The frame around every public function:
 *
 *     call frame = call_begin(ctx);
 *     if (!call_needs(ctx, a) || !call_needs(ctx, b))
 *         return call_handle(ctx, frame, NULL);
 *     return call_handle(ctx, frame, operator_sum(ctx, a, b));
 *
 * All of these accept a NULL context. Calls nest, as when a script calls the API: each has its own
 * failure, and the time limit runs from the outermost. */
#ifndef NQV_BASE_CALL_H
#define NQV_BASE_CALL_H

#include "base/object.h"

typedef struct call {
    scope temporaries;
    bool outer_clock_stopped;
} call;

call call_begin(nqv_context *ctx);

/* Whether the call can go on with this handle: it is not NULL, and belongs to the context. A NULL
 * handle fails the call with the error that the context already holds. */
bool call_needs(nqv_context *ctx, const void *handle);

/* Whether the call can go on with this string, array or result pointer. */
bool call_given(nqv_context *ctx, const void *pointer, const char *name);

/* Whether the call can go on with this number. */
bool call_within(nqv_context *ctx, const char *name, double value, double least, double greatest);

/* Whether the call can go on with this mode, which a caller may have made from any number. */
bool call_mode(nqv_context *ctx, nqv_mode mode);

/* Ends a constructor: gives the caller a reference to the object, or NULL after a failure. */
void *call_handle(nqv_context *ctx, call frame, const void *object);

/* Ends a function that returns a string, which some handle must hold; NULL after a failure. */
const char *call_text(nqv_context *ctx, call frame, const char *string);

/* Ends a computation. Results are published before it, with call_result(). */
nqv_status call_status(nqv_context *ctx, call frame);

/* A reference for the caller, or NULL after a failure. */
void *call_result(const nqv_context *ctx, const void *object);

#endif
