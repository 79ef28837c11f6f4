#include "script/path.h"

#include "base/call.h"
#include "base/text.h"
#include "script/alias.h"
#include "script/function.h"
#include "script/nested.h"
#include "script/variable.h"
#include "source/decode.h"
#include "source/spelling.h"

#include <string.h>

/* A suggestion looks at every name, so only the first errors of a run get one. */
#define ERRORS_WITH_SUGGESTIONS 100

/* The next table to look in. */
static const script_names *further(const script_names *table, bool outwards)
{
    return outwards || table->is_global ? table->outer : NULL;
}

/* In a file called H.nqpv, H is still the gate, and the file's scope only before a dot. */
static const script_binding *find(const script_names *table, const token *name, bool outwards,
                                  bool before_dot)
{
    size_t length = (size_t)name->length;
    for (; table; table = further(table, outwards)) {
        if (table->is_global && !before_dot && names_find(table->outer, name->spelling, length))
            continue;
        const script_binding *binding = names_find(table, name->spelling, length);
        if (binding)
            return binding;
    }
    return NULL;
}

bool path_is_visible(const reader *in, const token *name)
{
    return find(in->names, name, true, false) != NULL;
}

static const char *advice_for(const reader *in, const script_names *table, const token *name,
                              bool outwards)
{
    if (outwards && (token_is(name, "i") || token_is(name, "j")))
        return "; the imaginary unit is written 1i";
    if (outwards && function_find(name))
        return "; the function of that name takes its arguments in parentheses";
    spelling_search search = token_spelling(name);
    if (outwards && alias_meaning(name))
        return spelling_advice(in->ctx, &(spelling_search){.best = alias_meaning(name)});
    if (outwards && variable_is_generated(name))
        return "; " VARIABLE_NOTE;
    if (outwards && reader_sees(in, "("))
        spelling_consider_all(&search, function_name);
    for (; table && in->script->error_count < ERRORS_WITH_SUGGESTIONS;
         table = further(table, outwards))
        for (size_t i = 0; i < table->bindings->count; i++)
            spelling_consider(&search, ((const script_binding *)table->bindings->items[i])->name);
    if (outwards)
        spelling_consider_all(&search, token_keyword);
    return spelling_advice(in->ctx, &search);
}

/* One name of a path. `owner` is the name before it, which stands for `table`, or NULL. */
static value read_name(reader *in, const script_names *table, const token *owner)
{
    nqv_context *ctx = in->ctx;
    if (!reader_needs(in, TOKEN_NAME, "a name"))
        return NO_VALUE;
    token name = reader_take(in);
    const script_binding *binding = find(table, &name, !owner, reader_sees(in, "."));
    if (!binding)
        binding = variable_use(in, &name);
    if (!binding)
        fail(ctx, NQV_ERROR_ARGUMENT, "%.*s is not defined%s%.*s%s", name.length, name.spelling,
             owner ? " in " : "", owner ? owner->length : 0, owner ? owner->spelling : "",
             advice_for(in, table, &name, !owner));
    else if (binding->meaning.kind == VALUE_NONE && binding->line == 0)
        fail(ctx, NQV_ERROR_LIMIT, "%s was too large to keep", binding->name);
    else if (binding->meaning.kind == VALUE_NONE)
        fail(ctx, NQV_ERROR_ARGUMENT, "%s has no value, since its definition at line %zu failed",
             binding->name, binding->line);
    return reader_blame(in, &name) && binding ? binding->meaning : NO_VALUE;
}

value read_path(reader *in)
{
    token owner = in->next;
    value found = read_name(in, in->names, NULL);
    while (reader_accept(in, ".")) {
        value_is(in->ctx, found, VALUE_SCOPE, token_string(in->ctx, &owner));
        if (!reader_blame(in, &owner))
            return NO_VALUE;
        token name = in->next;
        found = read_name(in, found.object, &owner);
        owner = name;
    }
    return found;
}

static const void *look_up(nqv_context *ctx, const nqv_script *script, const char *path,
                           value_kind kind)
{
    const char *source = source_decode(ctx, path, strlen(path), "the path", NULL);
    if (!source)
        return NULL;
    reader in = {.ctx = ctx, .script = object_cache(script), .names = object_cache(script->top)};
    reader_move(&in, token_first(source));
    value found = read_path(&in);
    if (!reader_needs(&in, TOKEN_FINISH, "the end of the path") ||
        !value_is(ctx, found, kind, source))
        return NULL;
    const script_claim *claim = kind == VALUE_PROOF ? found.object : NULL;
    return claim ? claim->proof : found.object;
}

static void *published(nqv_context *ctx, const nqv_script *script, const char *path,
                       value_kind kind)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, script) || !call_given(ctx, path, "the path"))
        return call_handle(ctx, frame, NULL);
    held_error earlier = nested_begin(ctx);
    const void *found = look_up(ctx, script, path, kind);
    nested_end(ctx, &earlier);
    return call_handle(ctx, frame, found);
}

nqv_ket *nqv_script_ket(nqv_context *ctx, const nqv_script *script, const char *path)
{
    return published(ctx, script, path, VALUE_KET);
}

nqv_operator *nqv_script_operator(nqv_context *ctx, const nqv_script *script, const char *path)
{
    return published(ctx, script, path, VALUE_OPERATOR);
}

nqv_measurement *nqv_script_measurement(nqv_context *ctx, const nqv_script *script,
                                        const char *path)
{
    return published(ctx, script, path, VALUE_MEASUREMENT);
}

nqv_program *nqv_script_program(nqv_context *ctx, const nqv_script *script, const char *path)
{
    return published(ctx, script, path, VALUE_PROGRAM);
}

nqv_proof *nqv_script_proof(nqv_context *ctx, const nqv_script *script, const char *path)
{
    return published(ctx, script, path, VALUE_PROOF);
}
