/* The files named on the command line. */
#ifndef NQV_COMMAND_INPUT_H
#define NQV_COMMAND_INPUT_H

#include "session.h"

typedef struct input {
    const char *path;
    char *bytes; /* NULL if the library is to read the file itself; the caller frees it */
    size_t length;
} input;

/* Reads what the library may not or cannot: standard input for "-", and any file under --no-files.
 * Reports a failure, and returns false. */
bool input_open(session *run, const char *path, input *opened);

/* The same, but it always reads the bytes. */
bool input_load(session *run, const char *path, input *opened);

#endif
