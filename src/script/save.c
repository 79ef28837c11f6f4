#include "script/save.h"

#include "base/text.h"
#include "script/expression.h"
#include "script/nested.h"

#include <nqv/npy.h>

#include <string.h>

#define EXTENSION ".npy"

/* As numpy.save does. It also keeps a script from replacing files of any other kind. */
static const char *with_extension(nqv_context *ctx, const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    if (!path || (dot && strcmp(dot, EXTENSION) == 0))
        return path;
    return string_print(ctx, "%s" EXTENSION, path);
}

static nqv_status save_value(nqv_context *ctx, value saved, const char *path)
{
    if (saved.kind == VALUE_KET)
        return nqv_ket_save(ctx, saved.object, path);
    if (saved.kind == VALUE_OPERATOR)
        return nqv_operator_save(ctx, saved.object, path);
    return nqv_measurement_save(ctx, saved.object, path);
}

void run_save(reader *in, const token *command)
{
    nqv_context *ctx = in->ctx;
    token first = in->next;
    value saved = read_expression(in);
    if (saved.kind != VALUE_KET && saved.kind != VALUE_OPERATOR && saved.kind != VALUE_MEASUREMENT)
        fail(ctx, NQV_ERROR_ARGUMENT, "save takes a ket, an operator or a measurement, not %s",
             value_kind_name(saved.kind));
    reader_blame(in, &first);
    reader_expect(in, "at");
    token name = in->next;
    const char *path = with_extension(ctx, reader_file_path(in));
    reader_expect(in, "end");
    reader_announce(in, "saving", path, command);
    if (!NESTED_STATUS(ctx, save_value(ctx, saved, path)))
        reader_blame(in, &name);
}
