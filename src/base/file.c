#include "base/file.h"

#include "base/place.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* The bytes moved between two polls, and what each counts as work. */
#define TRANSFER_BYTES ((size_t)8 << 20)
#define WORK_PER_BYTE 0.2

/* Temporary names that may be taken, by other threads or by a crash, before giving up. */
#define TEMPORARY_NAMES 1000

#define PERMISSION_BITS 0777U

struct output_file {
    const char *path;
    const file_place *place;
    const char *temporary; /* its name in the place's folder, until it is committed */
    int descriptor;
    uint64_t size;
};

static bool is_regular(nqv_context *ctx, const char *action, const char *path,
                       const struct stat *status)
{
    if (S_ISDIR(status->st_mode))
        file_fail(ctx, action, path, EISDIR);
    else if (!S_ISREG(status->st_mode))
        fail(ctx, NQV_ERROR_FILE, "cannot %s %s: it is not a regular file", action, path);
    return !failed(ctx);
}

static void close_input(nqv_context *ctx, void *object)
{
    (void)ctx;
    (void)close(((input_file *)object)->descriptor);
}

static const input_file *open_at(nqv_context *ctx, const file_place *place, const char *path)
{
    input_file *file = place ? object_new(ctx, sizeof *file) : NULL;
    if (!file)
        return NULL;
    /* Merely opening a device can have an effect, so look first; and again, in case of a swap. */
    struct stat status;
    if (fstatat(place->folder, place->leaf, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return file_fail(ctx, "read", path, errno);
    if (!is_regular(ctx, "read", path, &status))
        return NULL;
    file->descriptor = openat(place->folder, place->leaf,
                              O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file->descriptor < 0)
        return file_fail(ctx, "read", path, errno);
    object_finalize_with(file, close_input);
    if (fstat(file->descriptor, &status) != 0)
        return file_fail(ctx, "read", path, errno);
    file->size = (uint64_t)status.st_size;
    file->path = object_hold(file, string_print(ctx, "%s", path));
    return is_regular(ctx, "read", path, &status) ? file : NULL;
}

const input_file *file_open(nqv_context *ctx, const char *path)
{
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries, open_at(ctx, file_locate(ctx, "read", path, true), path));
}

/* How many of the remaining bytes to move next; zero when none remain, or after a failure. */
static size_t next_transfer(nqv_context *ctx, size_t remaining)
{
    size_t length = remaining < TRANSFER_BYTES ? remaining : TRANSFER_BYTES;
    return context_spend(ctx, WORK_PER_BYTE * (double)length) ? length : 0;
}

bool file_read(nqv_context *ctx, const input_file *file, uint64_t offset, void *bytes,
               size_t length)
{
    size_t done = 0;
    for (size_t next; file && (next = next_transfer(ctx, length - done)) > 0;) {
        ssize_t moved = pread(file->descriptor, (char *)bytes + done, next, (off_t)(offset + done));
        if (moved > 0)
            done += (size_t)moved;
        else if (moved == 0)
            fail(ctx, NQV_ERROR_FILE, "cannot read %s: it ends early", file->path);
        else if (errno != EINTR)
            file_fail(ctx, "read", file->path, errno);
    }
    return !failed(ctx);
}

const char *file_identity(nqv_context *ctx, const input_file *file)
{
    const char *folder = file ? file_beside(ctx, file->path, ".") : NULL;
    struct stat own;
    struct stat around;
    if (!folder)
        return NULL;
    if (fstat(file->descriptor, &own) != 0 || stat(folder, &around) != 0)
        return file_fail(ctx, "read", file->path, errno);
    return string_print(ctx, "%ju:%ju in %ju:%ju", (uintmax_t)own.st_dev, (uintmax_t)own.st_ino,
                        (uintmax_t)around.st_dev, (uintmax_t)around.st_ino);
}

static void discard_output(nqv_context *ctx, void *object)
{
    (void)ctx;
    output_file *file = object;
    if (file->descriptor >= 0)
        (void)close(file->descriptor);
    if (file->temporary)
        (void)unlinkat(file->place->folder, file->temporary, 0);
}

static bool create_temporary(nqv_context *ctx, output_file *file)
{
    for (unsigned attempt = 1; !file->temporary; attempt++) {
        const char *name =
            object_hold(file, string_print(ctx, ".nqv-%ld-%u.tmp", (long)getpid(), attempt));
        if (!name)
            return false;
        file->descriptor =
            openat(file->place->folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file->descriptor >= 0)
            file->temporary = name;
        else if (errno != EEXIST || attempt == TEMPORARY_NAMES)
            return file_fail(ctx, "write", file->path, errno);
    }
    object_finalize_with(file, discard_output);
    return true;
}

static output_file *create_at(nqv_context *ctx, const file_place *place, const char *path)
{
    output_file *file = place ? object_new(ctx, sizeof *file) : NULL;
    if (!file)
        return NULL;
    file->place = object_hold(file, place);
    file->path = object_hold(file, string_print(ctx, "%s", path));
    struct stat old;
    bool replaces = fstatat(place->folder, place->leaf, &old, AT_SYMLINK_NOFOLLOW) == 0;
    if ((replaces && !is_regular(ctx, "write", path, &old)) || !create_temporary(ctx, file))
        return NULL;
    if (replaces)
        (void)fchmod(file->descriptor, old.st_mode & PERMISSION_BITS);
    return file;
}

output_file *file_create(nqv_context *ctx, const char *path)
{
    scope temporaries = scope_open(ctx);
    const file_place *place = file_locate(ctx, "write", path, true);
    return scope_keep(ctx, temporaries, create_at(ctx, place, path));
}

/* Writing past the process's limit would raise SIGXFSZ, which ends the host. */
static bool size_is_allowed(uint64_t size)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) != 0 || size <= limit.rlim_cur;
}

bool file_write(nqv_context *ctx, output_file *file, const void *bytes, size_t length)
{
    if (!file || !bytes)
        return false;
    if (!size_is_allowed(file->size + length))
        file_fail(ctx, "write", file->path, EFBIG);
    size_t done = 0;
    for (size_t next; (next = next_transfer(ctx, length - done)) > 0;) {
        ssize_t moved =
            pwrite(file->descriptor, (const char *)bytes + done, next, (off_t)(file->size + done));
        if (moved > 0)
            done += (size_t)moved;
        else if (moved == 0 || errno != EINTR)
            file_fail(ctx, "write", file->path, moved == 0 ? ENOSPC : errno);
    }
    file->size += done;
    return !failed(ctx);
}

/* Makes a rename last. Not every file system can, and the file is whole either way. */
static void sync_folder(const file_place *place)
{
    int folder = openat(place->folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return;
    (void)fsync(folder);
    (void)close(folder);
}

bool file_commit(nqv_context *ctx, output_file *file)
{
    if (!file || failed(ctx))
        return false;
    if (fsync(file->descriptor) != 0)
        return file_fail(ctx, "write", file->path, errno);
    const file_place *place = file->place;
    int closed = close(file->descriptor);
    file->descriptor = -1;
    if (closed != 0 || renameat(place->folder, file->temporary, place->folder, place->leaf) != 0)
        return file_fail(ctx, "write", file->path, errno);
    file->temporary = NULL;
    sync_folder(place);
    return true;
}

bool file_replace(nqv_context *ctx, const char *path, const void *bytes, size_t length)
{
    scope temporaries = scope_open(ctx);
    output_file *file = file_create(ctx, path);
    return scope_truth(ctx, temporaries,
                       file_write(ctx, file, bytes, length) && file_commit(ctx, file));
}

bool file_remove(nqv_context *ctx, const char *path)
{
    scope temporaries = scope_open(ctx);
    const file_place *place = file_locate(ctx, "remove", path, false);
    if (place && unlinkat(place->folder, place->leaf, 0) != 0 && errno != ENOENT)
        file_fail(ctx, "remove", path, errno);
    return scope_truth(ctx, temporaries, place != NULL);
}

/* The length of the longest part of a path, up to a slash, that is a usable folder. */
static size_t existing_length(nqv_context *ctx, const char *path)
{
    scope temporaries = scope_open(ctx);
    size_t length = strlen(path);
    for (; length > 0 && !failed(ctx); length--) {
        if (path[length] != '/' && path[length] != '\0')
            continue;
        const char *part = string_copy(ctx, path, length);
        if (scope_truth(ctx, temporaries, part && file_is_usable_folder(ctx, part)))
            break;
    }
    return length;
}

static void make_one_folder(nqv_context *ctx, const char *path)
{
    const file_place *place = file_locate(ctx, "make the folder", path, false);
    if (!place || mkdirat(place->folder, place->leaf, 0777) == 0)
        return;
    int error = errno;
    if (!file_is_usable_folder(ctx, path))
        file_fail(ctx, "make the folder", path, error);
}

bool file_make_folder(nqv_context *ctx, const char *path)
{
    if (!path)
        return false;
    if (*path == '\0')
        return fail(ctx, NQV_ERROR_FILE, "cannot make a folder with an empty name");
    scope temporaries = scope_open(ctx);
    size_t length = existing_length(ctx, path);
    while (!failed(ctx) && path[length += strspn(path + length, "/")] != '\0') {
        length += strcspn(path + length, "/");
        make_one_folder(ctx, string_copy(ctx, path, length));
        scope_close(ctx, temporaries);
    }
    return !failed(ctx);
}
