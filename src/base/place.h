/* Where a path leads, and whether the context may go there. For base/file.c alone. */
#ifndef NQV_BASE_PLACE_H
#define NQV_BASE_PLACE_H

#include "base/object.h"

/* A name in an open folder. Used without following links, it cannot lead anywhere else. */
typedef struct file_place {
    int folder;
    const char *leaf;
} file_place;

/* The place of a path, whose last part need not exist. If that part is a link, `follow` says
 * whether its target is meant. `action`, such as "read", is for the message. */
const file_place *file_locate(nqv_context *ctx, const char *action, const char *path, bool follow);

/* Whether the path names a folder that the context may use. This does not fail. */
bool file_is_usable_folder(const nqv_context *ctx, const char *path);

/* Fails with "cannot ACTION PATH", and an errno in words. Returns NULL. */
void *file_fail(nqv_context *ctx, const char *action, const char *path, int error);

#endif
