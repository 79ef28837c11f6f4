#include "script/roster.h"

#include "assertion/names.h"
#include "base/text.h"
#include "program/live.h"
#include "script/warning.h"

#include <string.h>

typedef struct roster_entry {
    token first;
    bool starts_at_zero;
    bool is_used_again;
} roster_entry;

qubit_roster roster_new(nqv_context *ctx, const script_names *declared)
{
    return (qubit_roster){declared, names_new(ctx, NULL)};
}

static roster_entry *entry_of(const script_binding *binding)
{
    return object_cache(binding->meaning.object);
}

/* The entry of a qubit that is new and not declared; otherwise NULL. */
static roster_entry *note(reader *in, const char *name, size_t length, const token *place)
{
    nqv_context *ctx = in->ctx;
    if (!in->roster || failed(ctx) || names_find(in->roster->declared, name, length))
        return NULL;
    const script_binding *known = names_find(in->roster->others, name, length);
    if (known) {
        entry_of(known)->is_used_again = true;
        return NULL;
    }
    roster_entry *entry = object_new(ctx, sizeof *entry);
    if (!names_bind(ctx, in->roster->others, string_copy(ctx, name, length),
                    (value){.object = entry}, place->line))
        return NULL;
    entry->first = *place;
    return entry;
}

void roster_mention(reader *in, const token *name)
{
    note(in, name->spelling, (size_t)name->length, name);
}

/* A qubit is not live before a program that sets it to 0 before any other use. */
void roster_mention_program(reader *in, const nqv_program *program, const token *place)
{
    nqv_context *ctx = in->ctx;
    const qubit_list *live = NULL;
    for (size_t i = 0; program && i < program->on->count && context_spend(ctx, 1); i++) {
        const char *name = name_of(ctx, program->on->ids[i]);
        bool is_counter =
            program_has(program, HAS_FAULTS) && qubit_counts_faults(ctx, program->on->ids[i]);
        roster_entry *entry = is_counter ? NULL : note(in, name, strlen(name), place);
        if (!entry)
            continue;
        live = live ? live : program_live(ctx, program, program->on);
        const qubit_list *one = qubits_new(ctx, program->on->ids + i, 1);
        entry->is_used_again = true;
        entry->starts_at_zero = live && one && !qubits_meet(live, one);
    }
}

void roster_initialise_from(reader *in, const token *first)
{
    const list *others = in->roster && !failed(in->ctx) ? in->roster->others->bindings : NULL;
    for (size_t i = others ? others->count : 0; i-- > 0;) {
        roster_entry *entry = entry_of(others->items[i]);
        if (entry->first.start < first->start)
            break;
        entry->starts_at_zero = true;
    }
}

static bool is_helper(const roster_entry *entry)
{
    return entry->starts_at_zero && entry->is_used_again;
}

const char *roster_advice(nqv_context *ctx, const qubit_roster *roster, const char *name,
                          size_t length)
{
    const list *declared = roster->declared->bindings;
    const list *others = roster->others->bindings;
    spelling_search search = {.word = name, .length = length};
    for (size_t i = 0; i < declared->count; i++)
        spelling_consider(&search, ((const script_binding *)declared->items[i])->name);
    for (size_t i = 0; i < others->count; i++) {
        const script_binding *other = others->items[i];
        if (entry_of(other)->starts_at_zero)
            spelling_consider(&search, other->name);
    }
    /* Any letter is one slip from any other, which tells something only if there is no choice. */
    const script_binding *only = declared->count == 1 ? declared->items[0] : NULL;
    if (!search.best && only && length == 1 && strlen(only->name) == 1)
        search.best = only->name;
    return spelling_advice(ctx, &search);
}

void roster_warn(const reader *in, const qubit_roster *roster, const char *owner)
{
    nqv_context *ctx = in->ctx;
    for (size_t i = 0; warning_is_wanted(in) && i < roster->others->bindings->count; i++) {
        const script_binding *other = roster->others->bindings->items[i];
        const roster_entry *entry = entry_of(other);
        if (is_helper(entry))
            continue;
        const char *advice = roster_advice(ctx, roster, other->name, strlen(other->name));
        warn(in, &entry->first,
             string_print(ctx, "%s is a new qubit: it is not in the list after '%s', and %s%s",
                          other->name, owner,
                          entry->starts_at_zero ? "nothing uses it" : "is not set to 0 first",
                          *advice ? advice : "; if it is meant, add it to that list"));
    }
}
