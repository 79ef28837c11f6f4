#include "npy/header.h"

#include "base/limits.h"
#include "base/text.h"

#include <string.h>

#define MAGIC "\x93NUMPY"
#define MAGIC_LENGTH 6
#define ZIP_MAGIC "PK\x03\x04"
#define LATEST_VERSION 3

/* The magic, the version, and the dictionary's length: two bytes in version 1, later four. */
#define SHORT_PREAMBLE 10
#define LONG_PREAMBLE 12

#define HEADER_ALIGNMENT 64
#define MOST_AXES 64
#define LONGEST_STRING 31

typedef struct dictionary {
    char description[LONGEST_STRING + 1];
    bool has_order;
    bool fortran_order;
    const char *shape_text; /* NULL until there is a shape */
    int shape_text_length;
    size_t axes;
    uint64_t shape[MOST_AXES];
} dictionary;

/* Moves past white space and then past `word`, if that comes next. */
static bool take(const char **at, const char *word)
{
    *at += strspn(*at, " \t\r\n");
    if (strncmp(*at, word, strlen(word)) != 0)
        return false;
    *at += strlen(word);
    return true;
}

static bool take_string(const char **at, char string[LONGEST_STRING + 1])
{
    if (!take(at, "'") && !take(at, "\""))
        return false;
    char quote = (*at)[-1];
    size_t length = 0;
    for (; **at != quote; (*at)++) {
        if (**at < ' ' || **at > '~' || length == LONGEST_STRING)
            return false;
        string[length++] = **at;
    }
    string[length] = '\0';
    (*at)++;
    return true;
}

static bool take_length(const char **at, uint64_t *length)
{
    const char *start = *at;
    for (*length = 0; **at >= '0' && **at <= '9'; (*at)++) {
        if (*length >= UINT64_MAX / 10)
            return false;
        *length = 10 * *length + (uint64_t)(**at - '0');
    }
    bool found = *at > start;
    (void)take(at, "L"); /* Python 2 */
    return found;
}

static bool take_shape(const char **at, dictionary *found)
{
    if (!take(at, "("))
        return false;
    found->shape_text = *at - 1;
    for (found->axes = 0; !take(at, ")");) {
        if (found->axes == MOST_AXES || !take_length(at, &found->shape[found->axes++]))
            return false;
        if (!take(at, ",") && **at != ')')
            return false;
    }
    found->shape_text_length = (int)(*at - found->shape_text);
    return true;
}

static bool take_entry(const char **at, dictionary *found)
{
    char key[LONGEST_STRING + 1];
    if (!take_string(at, key) || !take(at, ":"))
        return false;
    if (strcmp(key, "descr") == 0)
        return take_string(at, found->description);
    if (strcmp(key, "shape") == 0)
        return take_shape(at, found);
    found->has_order = true;
    found->fortran_order = take(at, "True");
    return strcmp(key, "fortran_order") == 0 && (found->fortran_order || take(at, "False"));
}

static bool parse_dictionary(const char *at, dictionary *found)
{
    if (!take(&at, "{"))
        return false;
    while (!take(&at, "}"))
        if (!take_entry(&at, found) || (!take(&at, ",") && *at != '}'))
            return false;
    return found->description[0] != '\0' && found->has_order && found->shape_text;
}

/* The length of one side of the ket or the matrices that a shape describes, or zero. */
static uint64_t classify(const dictionary *found, npy_header *header)
{
    const uint64_t *shape = found->shape;
    size_t axes = found->axes;
    size_t twos = 0;
    while (twos < axes && shape[twos] == 2)
        twos++;
    if (axes == 1 || (axes == 2 && shape[1] == 1)) {
        header->content = NPY_KET;
        return shape[0];
    }
    header->content = axes % 2 ? NPY_MEASUREMENT : NPY_OPERATOR;
    header->axis_per_qubit = twos == axes;
    if (header->axis_per_qubit)
        return (uint64_t)1 << axes / 2;
    bool matrices = axes == 2 || (axes == 3 && twos > 0);
    return matrices && shape[axes - 2] == shape[axes - 1] ? shape[axes - 1] : 0;
}

static bool check_shape(nqv_context *ctx, const input_file *file, const dictionary *found,
                        npy_header *header)
{
    uint64_t side = classify(found, header);
    if (side < 2 || (side & (side - 1)) != 0)
        return fail(ctx, NQV_ERROR_FILE,
                    "%s has shape %.*s, but with d = 2, 4, 8, … a ket has shape (d,), an operator "
                    "(d, d) and a measurement (2, d, d), or else each axis has length 2",
                    file->path, found->shape_text_length, found->shape_text);
    while (side >>= 1)
        header->qubits++;
    size_t bits = header->content == NPY_KET ? header->qubits : 2 * header->qubits;
    if (bits > LIMIT_INDEX_BITS)
        return fail(ctx, NQV_ERROR_LIMIT, "%s describes 2^%zu entries, and the limit is 2^%d",
                    file->path, bits, LIMIT_INDEX_BITS);
    uint64_t needed = (uint64_t)header->type.size << (bits + (header->content == NPY_MEASUREMENT));
    uint64_t present = file->size - header->data_offset;
    if (present < needed)
        return fail(ctx, NQV_ERROR_FILE,
                    "%s is cut short: shape %.*s needs %ju bytes of data, and it has %ju",
                    file->path, found->shape_text_length, found->shape_text, (uintmax_t)needed,
                    (uintmax_t)present);
    return true;
}

/* Finds where the dictionary starts and ends. */
static bool read_preamble(nqv_context *ctx, const input_file *file, size_t *start, uint64_t *end)
{
    unsigned char bytes[LONG_PREAMBLE] = {0};
    if (!file_read(ctx, file, 0, bytes, file->size < sizeof bytes ? file->size : sizeof bytes))
        return false;
    if (memcmp(bytes, ZIP_MAGIC, strlen(ZIP_MAGIC)) == 0)
        return fail(ctx, NQV_ERROR_FILE,
                    "%s is a .npz archive; write each array with numpy.save instead", file->path);
    if (memcmp(bytes, MAGIC, MAGIC_LENGTH) != 0)
        return fail(ctx, NQV_ERROR_FILE, "%s is not a .npy file; write it with numpy.save",
                    file->path);
    unsigned version = bytes[MAGIC_LENGTH];
    *start = version == 1 ? SHORT_PREAMBLE : LONG_PREAMBLE;
    uint64_t length = 0;
    for (size_t i = *start; i-- > MAGIC_LENGTH + 2;)
        length = length << 8 | bytes[i];
    *end = *start + length;
    if (file->size >= *start && (version < 1 || version > LATEST_VERSION))
        return fail(ctx, NQV_ERROR_FILE, "%s has format version %u, and only 1 to %d can be read",
                    file->path, version, LATEST_VERSION);
    if (*end > file->size)
        return fail(ctx, NQV_ERROR_FILE, "%s is cut short inside its header", file->path);
    if (length > LIMIT_NPY_HEADER_BYTES)
        return fail(ctx, NQV_ERROR_LIMIT, "%s has a header of %ju bytes, and the limit is %d",
                    file->path, (uintmax_t)length, LIMIT_NPY_HEADER_BYTES);
    return true;
}

bool npy_header_read(nqv_context *ctx, const input_file *file, npy_header *header)
{
    *header = (npy_header){0};
    size_t start = 0;
    if (!file || !read_preamble(ctx, file, &start, &header->data_offset))
        return false;
    char source[LIMIT_NPY_HEADER_BYTES + 1];
    size_t length = (size_t)header->data_offset - start;
    if (!file_read(ctx, file, start, source, length))
        return false;
    source[length] = '\0';
    dictionary found = {0};
    if (!parse_dictionary(source, &found))
        return fail(ctx, NQV_ERROR_FILE, "%s has a header that does not describe a plain array",
                    file->path);
    if (!npy_type_parse(found.description, &header->type))
        return fail(ctx, NQV_ERROR_FILE,
                    "%s holds items of type '%s', not numbers; convert them with .astype(complex)",
                    file->path, found.description);
    header->fortran_order = found.fortran_order;
    return check_shape(ctx, file, &found, header);
}

bool npy_header_write(nqv_context *ctx, output_file *file, size_t axes, size_t length)
{
    scope temporaries = scope_open(ctx);
    text *out = text_new(ctx);
    text_print(out, "{'descr': '%cc16', 'fortran_order': False, 'shape': (", NPY_NATIVE_ORDER);
    for (size_t i = 0; i < axes; i++)
        text_print(out, i ? ", %zu" : "%zu", length);
    text_append(out, axes == 1 ? ",), }" : "), }");
    while (!failed(ctx) && (SHORT_PREAMBLE + out->length + 1) % HEADER_ALIGNMENT != 0)
        text_append(out, " ");
    text_append(out, "\n");
    if (!failed(ctx)) {
        const uint8_t version_and_length[] = {1, 0, (uint8_t)out->length,
                                              (uint8_t)(out->length >> 8)};
        file_write(ctx, file, MAGIC, MAGIC_LENGTH);
        file_write(ctx, file, version_and_length, sizeof version_and_length);
        file_write(ctx, file, out->chars, out->length);
    }
    return scope_truth(ctx, temporaries, true);
}
