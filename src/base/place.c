#include "base/place.h"

#include "base/call.h"
#include "base/file.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FOLDER_FLAGS (O_PATH | O_DIRECTORY | O_CLOEXEC)

/* strerror() would follow the locale. */
static const struct {
    int error;
    const char *words;
} error_words[] = {
    {ENOENT, "there is no such file or folder"},
    {EACCES, "permission is denied"},
    {EPERM, "permission is denied"},
    {ENOTDIR, "a part of the path is not a folder"},
    {EISDIR, "it is a folder"},
    {EEXIST, "something else has that name"},
    {ELOOP, "there are too many symbolic links"},
    {ENAMETOOLONG, "the name is too long"},
    {ENOSPC, "the disk is full"},
    {EDQUOT, "the disk quota is used up"},
    {EFBIG, "it would be larger than a file may be"},
    {EROFS, "the file system is read-only"},
    {EMFILE, "too many files are open"},
    {ENFILE, "too many files are open"},
    {EIO, "the device reports an error"},
};

void *file_fail(nqv_context *ctx, const char *action, const char *path, int error)
{
    for (size_t i = 0; i < sizeof error_words / sizeof *error_words; i++)
        if (error_words[i].error == error)
            return fail(ctx, NQV_ERROR_FILE, "cannot %s %.600s: %s", action, path,
                        error_words[i].words);
    return fail(ctx, NQV_ERROR_FILE, "cannot %s %.600s: system error %d", action, path, error);
}

static bool resolve_folder(const char *path, char resolved[PATH_MAX])
{
    struct stat status;
    if (!realpath(path, resolved) || stat(resolved, &status) != 0)
        return false;
    errno = ENOTDIR;
    return S_ISDIR(status.st_mode);
}

/* What follows the permitted folder in a resolved path, or NULL if it lies elsewhere. */
static char *below_permitted(const nqv_context *ctx, char *resolved)
{
    size_t length = strcmp(ctx->file_folder, "/") == 0 ? 0 : strlen(ctx->file_folder);
    if (strncmp(resolved, ctx->file_folder, length) != 0)
        return NULL;
    return resolved[length] == '/' || resolved[length] == '\0' ? resolved + length : NULL;
}

bool file_is_usable_folder(const nqv_context *ctx, const char *path)
{
    char resolved[PATH_MAX];
    return ctx->file_access != NQV_FILES_NONE && resolve_folder(path, resolved) &&
           (ctx->file_access == NQV_FILES_ANY || below_permitted(ctx, resolved));
}

/* Opens a folder part by part from the permitted one, so that a link put in its way since it was
 * resolved cannot lead outside. Returns -1 if it is missing or forbidden. */
static int open_confined(const nqv_context *ctx, const char *path)
{
    char resolved[PATH_MAX];
    char *rest = realpath(path, resolved) ? below_permitted(ctx, resolved) : NULL;
    int folder = rest ? open(ctx->file_folder, FOLDER_FLAGS) : -1;
    while (folder >= 0 && rest) {
        const char *part = strsep(&rest, "/");
        if (*part == '\0')
            continue;
        int inner = openat(folder, part, FOLDER_FLAGS | O_NOFOLLOW);
        (void)close(folder);
        folder = inner;
    }
    return folder;
}

/* The path with every link resolved, or as it is when it leads to nothing. */
static const char *link_target(nqv_context *ctx, const char *path)
{
    char resolved[PATH_MAX];
    return realpath(path, resolved) ? string_copy(ctx, resolved, strlen(resolved)) : path;
}

static void close_place(nqv_context *ctx, void *object)
{
    (void)ctx;
    (void)close(((file_place *)object)->folder);
}

const file_place *file_locate(nqv_context *ctx, const char *action, const char *path, bool follow)
{
    if (!path || failed(ctx))
        return NULL;
    if (ctx->file_access == NQV_FILES_NONE)
        return fail(ctx, NQV_ERROR_FILE, "cannot %s %s: file access is off", action, path);
    const char *target = follow ? link_target(ctx, path) : path;
    const char *folder = file_beside(ctx, target, ".");
    file_place *place = object_new(ctx, sizeof *place);
    if (!place)
        return NULL;
    bool confined = ctx->file_access == NQV_FILES_FOLDER;
    place->folder = confined ? open_confined(ctx, folder) : open(folder, FOLDER_FLAGS);
    /* One message for both, so that it does not tell what exists outside. */
    if (place->folder < 0 && confined)
        return fail(ctx, NQV_ERROR_FILE,
                    "cannot %s %s: file access is confined to one folder, and this is not in it",
                    action, path);
    if (place->folder < 0)
        return file_fail(ctx, action, path, errno);
    object_finalize_with(place, close_place);
    place->leaf = object_hold(place, string_print(ctx, "%s", file_leaf(target)));
    return place->leaf ? place : NULL;
}

const char *file_leaf(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *file_beside(nqv_context *ctx, const char *origin, const char *path)
{
    if (!origin || !path)
        return NULL;
    int folder_length = *path == '/' ? 0 : (int)(file_leaf(origin) - origin);
    return string_print(ctx, "%.*s%s", folder_length, origin, path);
}

static const char *permitted_folder(nqv_context *ctx, const char *folder)
{
    char resolved[PATH_MAX];
    if (!call_given(ctx, folder, "the folder"))
        return NULL;
    if (!resolve_folder(folder, resolved))
        return file_fail(ctx, "confine file access to", folder, errno);
    return string_copy(ctx, resolved, strlen(resolved));
}

nqv_status nqv_context_set_file_access(nqv_context *ctx, nqv_file_access access, const char *folder)
{
    if (!ctx)
        return NQV_ERROR_MEMORY;
    call frame = call_begin(ctx);
    if (access != NQV_FILES_ANY && access != NQV_FILES_FOLDER && access != NQV_FILES_NONE)
        fail(ctx, NQV_ERROR_ARGUMENT, "%d is not a kind of file access", (int)access);
    const char *permitted = access == NQV_FILES_FOLDER ? permitted_folder(ctx, folder) : NULL;
    if (!failed(ctx)) {
        object_release(ctx->file_folder);
        ctx->file_folder = object_publish(permitted);
        ctx->file_access = access;
    }
    return call_status(ctx, frame);
}
