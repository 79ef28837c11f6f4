/* The context's table of qubit names. A name lasts as long as some list has it. */
#ifndef NQV_ASSERTION_NAMES_H
#define NQV_ASSERTION_NAMES_H

#include "base/object.h"

/* What ends the name of a bit that a reader makes: for a local variable of the user's, and for its
 * own bookkeeping. No name in an OpenQASM file has them. */
#define LOCAL_MARK "′"
#define READER_MARK "″"

/* A new name takes the least free number, so qubits are ordered as they were first mentioned. */
typedef uint32_t qubit;

/* Finds or enters a name, and counts one use of it. Returns !failed(). */
bool name_acquire(nqv_context *ctx, const char *name, size_t length, qubit *id);

/* One use more, and one less. */
void name_retain(nqv_context *ctx, qubit id);
void name_release(nqv_context *ctx, qubit id);

const char *name_of(const nqv_context *ctx, qubit id);

#endif
