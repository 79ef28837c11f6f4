#include "script/variable.h"

#include "base/text.h"
#include "operator/notation.h"
#include "script/nested.h"
#include "script/warning.h"

#include <string.h>

#define PREFIX "VAR"
#define PREFIX_LENGTH 3
#define MOST_DIGITS 9
#define WORK_PER_NAME 30

static bool variable_number(const token *name, size_t *number)
{
    if (name->length <= PREFIX_LENGTH || name->length > PREFIX_LENGTH + MOST_DIGITS ||
        strncmp(name->spelling, PREFIX, PREFIX_LENGTH) != 0)
        return false;
    *number = 0;
    for (int i = PREFIX_LENGTH; i < name->length; i++) {
        if (name->spelling[i] < '0' || name->spelling[i] > '9')
            return false;
        *number = 10 * *number + (size_t)(name->spelling[i] - '0');
    }
    return true;
}

void variable_reserve(nqv_script *script, const token *name)
{
    size_t number;
    if (variable_number(name, &number) && number >= script->next_variable)
        script->next_variable = number + 1;
}

static bool is_hidden(const script_binding *binding, const script_names *home,
                      const script_names *from)
{
    for (; from && from != home; from = from->outer)
        if (!from->is_global && names_find(from, binding->name, strlen(binding->name)))
            return true;
    return false;
}

typedef struct known_operators {
    nqv_operator **items;
    size_t count;
    size_t capacity;
} known_operators;

static void add_visible(nqv_context *ctx, known_operators *known, const script_names *home,
                        const script_names *from)
{
    for (size_t i = 0; i < home->bindings->count && context_spend(ctx, WORK_PER_NAME); i++) {
        const script_binding *binding = home->bindings->items[i];
        if (binding->meaning.kind != VALUE_OPERATOR || is_hidden(binding, home, from))
            continue;
        nqv_operator **room = array_grow(ctx, known, known->items, known->count, &known->capacity,
                                         sizeof(nqv_operator *));
        if (room) {
            known->items = room;
            room[known->count++] = object_cache(binding->meaning.object);
        }
    }
}

/* The numbers are taken first, so that a failure cannot give one of them out twice. */
static void bind_variables(nqv_context *ctx, nqv_script *script, const nqv_outline *outline)
{
    size_t first = script->next_variable;
    script->next_variable += nqv_outline_operator_count(outline);
    for (size_t number = first; number < script->next_variable && !failed(ctx); number++) {
        scope temporaries = scope_open(ctx);
        nqv_operator *op = nqv_outline_operator(outline, number - first);
        const char *name = string_print(ctx, PREFIX "%zu", number);
        value named = value_named(ctx, value_of(VALUE_OPERATOR, op), name);
        names_bind(ctx, script->variables, name, named, 0);
        object_release(op);
        scope_close(ctx, temporaries);
    }
}

const nqv_outline *variable_outline(nqv_context *ctx, nqv_script *script, const script_names *from,
                                    const script_claim *claim)
{
    if (claim->outline)
        return claim->outline;
    scope temporaries = scope_open(ctx);
    known_operators *known = object_new(ctx, sizeof *known);
    for (const script_names *home = from; home; home = home->outer)
        add_visible(ctx, known, home, from);
    add_visible(ctx, known, script->variables, from);
    const nqv_outline *outline = NESTED_HANDLE(
        ctx, nqv_outline_new(ctx, claim->proof, known->items, known->count, script->next_variable));
    bind_variables(ctx, script, outline);
    if (!failed(ctx))
        ((script_claim *)object_cache(claim))->outline = object_hold(claim, outline);
    scope_close(ctx, temporaries);
    return claim->outline;
}

bool variable_is_generated(const token *name)
{
    size_t number;
    return variable_number(name, &number);
}

const script_binding *variable_find(const reader *in, const token *name)
{
    nqv_script *script = in->script;
    size_t number;
    if (!variable_number(name, &number))
        return NULL;
    while (number >= script->next_variable && script->claims_searched < script->claims->count &&
           !failed(in->ctx))
        variable_outline(in->ctx, script, in->names,
                         script->claims->items[script->claims_searched++]);
    return names_find(script->variables, name->spelling, (size_t)name->length);
}

const script_binding *variable_use(const reader *in, const token *name)
{
    const script_binding *binding = variable_find(in, name);
    if (binding && binding->meaning.kind == VALUE_OPERATOR && warning_is_wanted(in)) {
        text *shape = text_new(in->ctx);
        notation_shape(shape, binding->meaning.object);
        const char *words = text_string(shape);
        warn(in, name,
             string_print(in->ctx,
                          "%s is the predicate of that name in the outline that `show` prints here "
                          "(%s); " VARIABLE_NOTE ", so there it may be another matrix",
                          binding->name, words ? words : ""));
    }
    return binding;
}
