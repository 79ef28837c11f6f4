/* Every allocation is a counted object, and starts life in the innermost scratch scope:
 *
 *     scope temporaries = scope_open(ctx);
 *     …
 *     return scope_keep(ctx, temporaries, result);
 *
 * An object outlives its scope when it is kept, held by another object, or published to the caller.
 * Objects must not hold each other in a cycle. These are the only untyped pointers in the library.
 */
#ifndef NQV_BASE_OBJECT_H
#define NQV_BASE_OBJECT_H

#include "base/context.h"

typedef struct scope {
    size_t mark;
} scope;

typedef void (*finalizer)(nqv_context *ctx, void *object);

/* `size` zeroed bytes. */
void *object_new(nqv_context *ctx, size_t size);

/* `count` items of `size` bytes, not initialised; or zeroed. Large arrays are aligned for AVX-512.
 */
void *array_new(nqv_context *ctx, size_t count, size_t size);
void *array_zeroed(nqv_context *ctx, size_t count, size_t size);

/* A zeroed array that `owner` holds, and no scope. */
void *array_held(const void *owner, size_t count, size_t size);

/* Keeps `child` alive as long as `owner`. Returns child, or NULL if either is NULL or on failure.
 */
void *object_hold(const void *owner, const void *child);

/* Undoes one object_hold(). */
void object_drop(const void *owner, const void *child);

/* Has `finish` called just before the object is freed, unless the whole context is. */
void object_finalize_with(const void *object, finalizer finish);

/* The object without its const, to fill a cache in a handle that is otherwise immutable. */
void *object_cache(const void *object);

/* For base/pool.c: makes `member`, whose word before it is free, count as a part of `owner`. */
void object_adopt(const void *owner, void *member);

/* Whether holding one of two objects holds the other: they are one, or members of one pool. */
bool object_lives_with(const void *object, const void *other);

nqv_context *object_context(const void *object);

/* Gives the caller a reference, and takes one back. Both accept NULL. */
void *object_publish(const void *object);
void object_release(const void *object);

scope scope_open(const nqv_context *ctx);

/* Lets go of all that was made or kept since the scope was opened. The scope stays usable. */
void scope_close(nqv_context *ctx, scope opened);

/* The same but for `object`, which it returns; NULL after a failure. In a loop, each call lets go
 * of what the one before it kept. */
void *scope_keep(nqv_context *ctx, scope opened, const void *object);

/* Closes the scope and passes a number through; after a failure, NaN. */
double scope_number(nqv_context *ctx, scope opened, double number);

/* Closes the scope and passes a truth value through; after a failure, false. */
bool scope_truth(nqv_context *ctx, scope opened, bool truth);

/* Frees the scratch stack if it has grown large. No scope may be open. */
void objects_trim(nqv_context *ctx);

void objects_free_all(nqv_context *ctx);

#endif
