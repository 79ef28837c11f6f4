/* A table of names with their values: one scope of a script. */
#ifndef NQV_SCRIPT_NAMES_H
#define NQV_SCRIPT_NAMES_H

#include "base/list.h"
#include "script/value.h"

typedef struct script_binding {
    value meaning; /* VALUE_NONE if its definition failed */
    size_t line;
    char name[];
} script_binding;

/* Scopes can name each other in a cycle, so they do not hold each other: their script does. */
typedef struct script_names {
    const struct script_names *outer;
    bool is_global; /* the built-ins, which are its outer scope, count as its members */
    list *bindings; /* in the order of their first definitions */
    script_binding **slots;
    size_t slot_count;
} script_names;

script_names *names_new(nqv_context *ctx, const script_names *outer);

/* The binding in this table alone, or NULL. */
const script_binding *names_find(const script_names *table, const char *name, size_t length);

/* Gives a name a value, in the place of any earlier one. Returns !failed(). */
bool names_bind(nqv_context *ctx, script_names *table, const char *name, value meaning,
                size_t line);

#endif
