/* All file access of the library, within what the context allows. Only regular files are read or
 * replaced. Failures are NQV_ERROR_FILE and name the path; a NULL path or file propagates. Open
 * files are objects, closed with their scope, and must not outlive the call. */
#ifndef NQV_BASE_FILE_H
#define NQV_BASE_FILE_H

#include "base/object.h"

typedef struct input_file {
    const char *path;
    uint64_t size;
    int descriptor;
} input_file;

/* A replacement in the making. Unless it is committed, it leaves no trace. */
typedef struct output_file output_file;

const input_file *file_open(nqv_context *ctx, const char *path);

/* Reads exactly `length` bytes. Returns !failed(), as do the other functions that return bool. */
bool file_read(nqv_context *ctx, const input_file *file, uint64_t offset, void *bytes,
               size_t length);

/* A string that is equal for two files just when they are one file, reached in one folder. */
const char *file_identity(nqv_context *ctx, const input_file *file);

output_file *file_create(nqv_context *ctx, const char *path);
bool file_write(nqv_context *ctx, output_file *file, const void *bytes, size_t length);

/* Puts what was written on the disk, and then in the place of the old file, atomically. */
bool file_commit(nqv_context *ctx, output_file *file);

/* Those three in one. */
bool file_replace(nqv_context *ctx, const char *path, const void *bytes, size_t length);

/* Removes a file, if there is one. */
bool file_remove(nqv_context *ctx, const char *path);

/* Makes a folder, and those above it, unless they exist. */
bool file_make_folder(nqv_context *ctx, const char *path);

/* What follows the last slash of a path. */
const char *file_leaf(const char *path);

/* `path` as seen from the folder of the file `origin`. */
const char *file_beside(nqv_context *ctx, const char *origin, const char *path);

#endif
