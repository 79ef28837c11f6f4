/* Errors and warnings, in the form `file:line:column:` that editors follow, or as JSON. */
#ifndef NQV_COMMAND_DIAGNOSTIC_H
#define NQV_COMMAND_DIAGNOSTIC_H

#include "session.h"

/* Only `file` is set for a whole file. */
typedef struct place {
    const char *file;
    size_t line;
    size_t column;
    const char *source_line;
} place;

place place_of(const nqv_result *result);

void diagnose_error(session *run, place where, nqv_status status, const char *message);

/* Reports how a reader failed, if it did, and releases its `mistake`, which may be NULL. */
void diagnose_reading(session *run, const char *path, nqv_status status, nqv_result *mistake);

/* With --strict it counts as an error. */
void diagnose_warning(session *run, place where, const char *message);

/* Reports the context's error unless a call has `succeeded`, and returns that. */
bool diagnose_call(session *run, place where, bool succeeded);

#endif
