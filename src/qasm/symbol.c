/* Declaring names, and finding them again. */
#include "qasm/parser.h"
#include "qasm/standard.h"
#include "source/spelling.h"

#include <math.h>
#include <string.h>

/* Leaves room in a qubit's name for an index, and for what marks a local variable. */
#define LONGEST_NAME (LIMIT_NAME_LENGTH - 30)

symbol *symbol_parse(parser *from, symbol_kind kind)
{
    entry *name = from->word;
    keyword last_reserved = from->in->is_version_2 ? KEYWORD_IF : KEYWORD_VOID;
    if (!name || (name->reserved && name->reserved <= last_reserved))
        parser_fail_expecting(from, "a name", name ? ", which is a reserved word" : "");
    else if (name->length > LONGEST_NAME)
        refuse(from->in, from->next.where, "a name may have %d bytes", LONGEST_NAME);
    symbol *made = parser_node(from, sizeof *made);
    made->kind = kind;
    made->name = name;
    made->where = parser_take(from);
    from->in->keeps_syntax = true;
    return made;
}

void symbol_enter(parser *from, symbol *declared)
{
    if (failed(from->ctx))
        return;
    bool is_routine = declared->kind >= SYMBOL_GATE;
    symbol **meaning = is_routine ? &declared->name->routine : &declared->name->datum;
    const symbol *taken = *meaning;
    if (taken && taken->depth == from->depth && taken->where.file &&
        taken->kind != SYMBOL_CALIBRATED) {
        refuse(from->in, declared->where, "%s is already declared, at line %u of %s",
               taken->name->text, taken->where.line, taken->where.file->path);
        return;
    }
    declared->depth = from->depth;
    declared->shadows = *meaning;
    *meaning = declared;
    if (!is_routine) {
        declared->earlier = from->in->visible;
        from->in->visible = declared;
    }
}

statement *symbol_temporary(parser *from, entry *name, type_syntax of, place where)
{
    symbol *made = parser_node(from, sizeof *made);
    *made = (symbol){.kind = SYMBOL_VARIABLE,
                     .name = name,
                     .where = where,
                     .type = of,
                     .depth = 1,
                     .is_written = true};
    from->in->keeps_syntax = true;
    statement *declaration = parser_statement(from, STATEMENT_VARIABLE, where);
    declaration->declared = made;
    return declaration;
}

symbol *symbol_find(const parser *from)
{
    if (!from->word || !from->inside)
        return from->word ? from->word->datum : NULL;
    symbol *found = from->inside->visible;
    while (found && found->name != from->word)
        found = found->earlier;
    return found;
}

symbol *symbol_take(parser *from)
{
    reading *in = from->in;
    symbol *found = symbol_find(from);
    if (!from->word) {
        parser_fail_expecting(from, "a name", "");
    } else if (!found) {
        spelling_search search = {.word = from->word->text, .length = from->word->length};
        for (symbol *at = from->inside ? from->inside->visible : in->visible; at; at = at->earlier)
            spelling_consider(&search, at->name->text);
        refuse(in, from->next.where, "%.200s is not declared%s", from->word->text,
               spelling_advice(from->ctx, &search));
    } else if (found->role == NQV_ROLE_CLAIM && !from->in_claim) {
        refuse(in, from->next.where, "%s is declared in a //@ comment, so only those may use it",
               found->name->text);
    } else if (from->routine && from->routine->kind == SYMBOL_GATE && found->depth == 0 &&
               found->kind != SYMBOL_CONSTANT) {
        refuse(in, from->next.where, "a gate sees only its own arguments and constants, not %s",
               found->name->text);
    } else {
        found->is_read = true;
    }
    parser_take(from);
    return failed(from->ctx) ? NULL : found;
}

/* The gate of the include files that does what one of Braket's does, or NULL. */
static const char *usual_name(const standard_gate *braket)
{
    const standard_gate *gate = NULL;
    for (size_t i = 0; braket && (gate = standard_at(i)) && !gate->is_braket; i++)
        if (gate->shape == braket->shape && gate->qubits == braket->qubits &&
            gate->parameters == braket->parameters &&
            (!gate->builtin || strcmp(gate->builtin, braket->builtin) == 0))
            return gate->name;
    return NULL;
}

void symbol_fail_routine(parser *from)
{
    if (!from->word) {
        parser_fail_expecting(from, "a statement", "");
        return;
    }
    const dictionary *words = from->in->words;
    spelling_search search = {from->word->text, from->word->length,
                              usual_name(from->word->standard), 0};
    for (size_t i = 0; i < words->capacity; i++)
        if (words->slots[i] && words->slots[i]->routine)
            spelling_consider(&search, words->slots[i]->text);
    for (size_t i = 0; standard_at(i) && !standard_at(i)->is_braket; i++)
        spelling_consider(&search, standard_at(i)->name);
    for (size_t i = 0; builtin_function_at(i); i++)
        spelling_consider(&search, builtin_function_at(i)->name);
    spelling_consider_all(&search, dictionary_keyword);
    refuse(from->in, from->next.where, "there is no gate or subroutine %.200s%s", from->word->text,
           search.best ? spelling_advice(from->ctx, &search) : "; define it before its first use");
}

void symbol_enter_constants(reading *in)
{
    static const struct {
        const char *name;
        double value;
    } constants[] = {{"pi", M_PI},    {"π", M_PI},    {"tau", 2 * M_PI},
                     {"τ", 2 * M_PI}, {"euler", M_E}, {"ℇ", M_E}};
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
        entry *name = dictionary_entry(in->words, constants[i].name, strlen(constants[i].name));
        symbol *made = arena_take(in->syntax, 1, sizeof *made);
        if (!name || !made)
            return;
        *made = (symbol){.kind = SYMBOL_CONSTANT, .name = name, .earlier = in->visible};
        name->datum = in->visible = made;
        datum value = datum_real(constants[i].value);
        bind_datum(in, made, &value);
    }
}
