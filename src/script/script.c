#include "script/script.h"

#include "base/file.h"
#include "base/text.h"
#include "script/nested.h"

#include <nqv/measurement.h>
#include <nqv/operator.h>

#include <math.h>
#include <string.h>

script_names *script_scope(nqv_context *ctx, nqv_script *script, const script_names *outer)
{
    script_names *table = names_new(ctx, outer);
    return list_push(ctx, script->scopes, table) ? table : NULL;
}

static const script_names *builtins_new(nqv_context *ctx, nqv_script *script)
{
    script_names *table = script_scope(ctx, script, NULL);
    const char *name;
    for (size_t i = 0; (name = nqv_operator_builtin_name(i)); i++) {
        const nqv_operator *op = NESTED_HANDLE(ctx, nqv_operator_builtin(ctx, name));
        names_bind(ctx, table, name, value_of(VALUE_OPERATOR, op), 0);
    }
    for (size_t i = 0; (name = nqv_measurement_builtin_name(i)); i++) {
        const nqv_measurement *test = NESTED_HANDLE(ctx, nqv_measurement_builtin(ctx, name));
        names_bind(ctx, table, name, value_of(VALUE_MEASUREMENT, test), 0);
    }
    names_bind(ctx, table, "pi", value_number(ctx, M_PI), 0);
    return table;
}

nqv_script *script_new(nqv_context *ctx)
{
    scope temporaries = scope_open(ctx);
    nqv_script *script = object_new(ctx, sizeof *script);
    if (script) {
        script->results = object_hold(script, list_new(ctx));
        script->warnings = object_hold(script, list_new(ctx));
        script->scopes = object_hold(script, list_new(ctx));
        script->claims = object_hold(script, list_new(ctx));
        script->variables = script_scope(ctx, script, NULL);
        script->builtins = builtins_new(ctx, script);
    }
    return scope_keep(ctx, temporaries, script);
}

script_names *script_file_scope(nqv_context *ctx, nqv_script *script, const char *path)
{
    script_names *global = script_scope(ctx, script, script->builtins);
    script_names *own = script_scope(ctx, script, global);
    if (!own)
        return NULL;
    const char *leaf = file_leaf(path);
    const char *dot = strrchr(leaf, '.');
    const char *stem = string_copy(ctx, leaf, dot ? (size_t)(dot - leaf) : strlen(leaf));
    global->is_global = true;
    names_bind(ctx, global, stem, value_of(VALUE_SCOPE, own), 0);
    names_bind(ctx, global, "global", value_of(VALUE_SCOPE, global), 0);
    return failed(ctx) ? NULL : own;
}

nqv_verdict nqv_script_verdict(const nqv_script *script)
{
    if (script && script->has_refuted)
        return NQV_REFUTED;
    return script && !script->has_unknown && script->error_count == 0 ? NQV_HOLDS : NQV_UNKNOWN;
}

size_t nqv_script_error_count(const nqv_script *script)
{
    return script ? script->error_count : 0;
}

size_t nqv_script_result_count(const nqv_script *script)
{
    return script ? script->results->count : 0;
}

nqv_result *nqv_script_result(const nqv_script *script, size_t index)
{
    return index < nqv_script_result_count(script) ? object_publish(script->results->items[index])
                                                   : NULL;
}

size_t nqv_script_warning_count(const nqv_script *script)
{
    return script ? script->warnings->count : 0;
}

nqv_result *nqv_script_warning(const nqv_script *script, size_t index)
{
    return index < nqv_script_warning_count(script) ? object_publish(script->warnings->items[index])
                                                    : NULL;
}

void nqv_script_release(nqv_script *script)
{
    object_release(script);
}
