/* The files of a saved proof: NAME.nqpv, and NAME.ROLE-HASH.npy or .txt beside it. */
#include "base/file.h"
#include "notation/structured.h"
#include "npy/npy.h"
#include "operator/ket.h"
#include "save/save.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define LOWER_CASE "abcdefghijklmnopqrstuvwxyz"
#define NAME_CHARACTERS LOWER_CASE "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-"
#define HASH_DIGITS 16
#define EXTENSION_LENGTH 4

/* With the longest suffix this stays within the 255 bytes of a file's name. */
#define LONGEST_NAME 200

static const char *path_of(const archive *files, const char *leaf)
{
    return leaf ? string_print(files->ctx, "%s/%s", files->folder, leaf) : NULL;
}

static const char *script_path(const archive *files)
{
    return path_of(files, string_print(files->ctx, "%s.nqpv", files->name));
}

static void check_name(nqv_context *ctx, const char *name)
{
    size_t length = strlen(name);
    if (length == 0 || length > LONGEST_NAME || strspn(name, NAME_CHARACTERS) != length ||
        *name == '.' || *name == '-')
        fail(ctx, NQV_ERROR_ARGUMENT,
             "a proof cannot be saved as \"%.250s\": a name has 1 to %d letters, digits, '_', '.' "
             "or '-', and starts with neither of the last two",
             name, LONGEST_NAME);
}

/* The length of the name at `at` if a quote ends it and it is one that this proof's saves give. */
static size_t own_file_length(const archive *files, const char *at)
{
    size_t length = strlen(files->name);
    if (strncmp(at, files->name, length) != 0 || at[length++] != '.')
        return 0;
    length += strspn(at + length, LOWER_CASE);
    if (at[length++] != '-' || strspn(at + length, "0123456789abcdef") != HASH_DIGITS)
        return 0;
    length += HASH_DIGITS;
    bool ends = strncmp(at + length, ".npy\"", EXTENSION_LENGTH + 1) == 0 ||
                strncmp(at + length, ".txt\"", EXTENSION_LENGTH + 1) == 0;
    return ends ? length + EXTENSION_LENGTH : 0;
}

static void note(nqv_context *ctx, list *leaves, table *is_listed, const char *leaf)
{
    if (table_add(ctx, is_listed, leaf, leaf))
        list_push(ctx, leaves, leaf);
}

/* An old script that is missing or cannot be read names no files. */
static void read_earlier(archive *files)
{
    nqv_context *ctx = files->ctx;
    const input_file *file = file_open(ctx, script_path(files));
    char *script =
        file && file->size <= LIMIT_SCRIPT_BYTES ? array_zeroed(ctx, file->size + 1, 1) : NULL;
    bool read = script && file_read(ctx, file, 0, script, file->size);
    if (ctx->failure.status == NQV_ERROR_FILE)
        ctx->failure.status = NQV_OK;
    for (const char *at = read ? strchr(script, '"') : NULL; at; at = strchr(at, '"')) {
        size_t length = own_file_length(files, ++at);
        const char *leaf = length > 0 ? string_copy(ctx, at, length) : NULL;
        if (leaf && !table_find(files->is_earlier, leaf))
            note(ctx, files->earlier, files->is_earlier, leaf);
    }
}

archive archive_open(nqv_context *ctx, const char *folder, const char *name)
{
    archive files = {ctx,           folder,         name,          list_new(ctx),
                     list_new(ctx), table_new(ctx), table_new(ctx)};
    check_name(ctx, name);
    scope temporaries = scope_open(ctx);
    if (!failed(ctx) && file_make_folder(ctx, folder))
        read_earlier(&files);
    scope_close(ctx, temporaries);
    return files;
}

static const char *leaf_for(const archive *files, const char *role, uint64_t hash,
                            const char *extension)
{
    return string_print(files->ctx, "%s.%s-%0*" PRIx64 ".%s", files->name, role, HASH_DIGITS, hash,
                        extension);
}

/* The path to write a file at; NULL, without failing, if this save has written it. */
static const char *path_if_new(archive *files, const char *leaf)
{
    if (table_find(files->is_written, leaf))
        return NULL;
    note(files->ctx, files->written, files->is_written, leaf);
    return path_of(files, leaf);
}

const char *archive_ket(archive *files, const char *role, const amplitude *amplitudes,
                        size_t qubits)
{
    if (!amplitudes)
        return NULL;
    const char *leaf =
        leaf_for(files, role, hash_bytes(0, amplitudes, sizeof *amplitudes << qubits), "npy");
    const char *path = path_if_new(files, leaf);
    if (path)
        npy_save_ket(files->ctx, &(nqv_ket){.qubits = qubits, .amplitudes = amplitudes}, path);
    return leaf;
}

const char *archive_matrix(archive *files, const char *role, const nqv_operator *op)
{
    const amplitude *entries = op ? operator_matrix(files->ctx, op) : NULL;
    if (!entries)
        return NULL;
    /* The seed sets it apart from a ket with the same entries. */
    const char *leaf =
        leaf_for(files, role, hash_bytes(1, entries, sizeof *entries << 2 * op->qubits), "npy");
    const char *path = path_if_new(files, leaf);
    if (path)
        npy_save_operator(files->ctx, op, path);
    return leaf;
}

const char *archive_text(archive *files, const char *role, const char *content)
{
    if (!content)
        return NULL;
    const char *leaf = leaf_for(files, role, hash_bytes(0, content, strlen(content)), "txt");
    const char *path = path_if_new(files, leaf);
    if (path)
        file_replace(files->ctx, path, content, strlen(content));
    return leaf;
}

/* A file that cannot be removed does no harm, so this leaves the call's status as it was. */
static void remove_all_but(const archive *files, const list *leaves, const table *needed)
{
    nqv_context *ctx = files->ctx;
    struct failure before = ctx->failure;
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; leaves && i < leaves->count; i++) {
        ctx->failure.status = NQV_OK;
        if (leaves->items[i] && !table_find(needed, leaves->items[i]))
            file_remove(ctx, path_of(files, leaves->items[i]));
        scope_close(ctx, temporaries);
    }
    ctx->failure = before;
}

void archive_close(archive *files, const char *script)
{
    nqv_context *ctx = files->ctx;
    size_t length = script ? strlen(script) : 0;
    if (length > LIMIT_SCRIPT_BYTES)
        fail(ctx, NQV_ERROR_LIMIT, "the script would have %zu bytes, and one may have %d", length,
             LIMIT_SCRIPT_BYTES);
    if (script && file_replace(ctx, script_path(files), script, length))
        remove_all_but(files, files->earlier, files->is_written);
    else
        remove_all_but(files, files->written, files->is_earlier);
}

static const char *store_ket(const operator_store *store, const amplitude *ket, size_t qubits)
{
    return archive_ket(store->files, "ket", ket, qubits);
}

static const char *store_matrix(const operator_store *store, const nqv_operator *op)
{
    return archive_matrix(store->files, "matrix", op);
}

void archive_express(archive *files, text *out, const nqv_operator *op)
{
    operator_store store = {files->ctx, store_ket, store_matrix, files, INFINITY, "\n    "};
    express_operator(&store, out, op);
}
