#include "qasm/cell.h"

#include "base/text.h"
#include "qasm/reading.h"

#include <string.h>

/* "[4294967295]" and its end. */
#define INDEX_BYTES 13

static const cell_state at_run_time = {KNOWN_NOT, KNOWN_NOT};

static variable *variable_new(reading *in, const char *name, size_t count, cell_state state)
{
    if (count > LIMIT_QASM_CELLS - in->cells.count)
        fail(in->ctx, NQV_ERROR_LIMIT, "the variables of a file may have %d bits in all",
             LIMIT_QASM_CELLS);
    variable *made = arena_take(in->lasting, 1, sizeof *made);
    if (!made || !name)
        return NULL;
    made->name = arena_string(in->lasting, name, strlen(name));
    made->first = (uint32_t)in->cells.count;
    made->count = (uint32_t)count;
    for (size_t i = 0; i < count && !failed(in->ctx); i++)
        PUSH(in, in->cells, (cell){.owner = made, .state = state});
    return failed(in->ctx) ? NULL : made;
}

static variable *instance_new(reading *in, symbol *declared, size_t count, bool is_indexed)
{
    entry *word = declared->name;
    const char *name = word->text;
    if (declared->depth > 0)
        name = word->instances++
                   ? string_print(in->ctx, "%s" LOCAL_MARK "%u", name, word->instances)
                   : string_print(in->ctx, "%s" LOCAL_MARK, name);
    variable *made = variable_new(in, name, count, (cell_state){KNOWN_ZERO, KNOWN_ZERO});
    if (made) {
        made->declared = declared;
        made->is_indexed = is_indexed;
        made->next_instance = declared->instances;
        declared->instances = made;
    }
    return made;
}

variable *variable_declare(reading *in, symbol *declared, size_t count, bool is_indexed)
{
    variable *found = declared->instances;
    while (found && (found->is_live || found->count != count || found->is_indexed != is_indexed))
        found = found->next_instance;
    if (!found)
        found = instance_new(in, declared, count, is_indexed);
    if (!found || !context_spend(in->ctx, (double)count) || !PUSH(in, in->live, found))
        return NULL;
    found->is_live = true;
    found->may_be_unstored = declared->depth > 0;
    for (size_t i = 0; declared->depth > 0 && i < count; i++) {
        in->cells.items[found->first + i].state = (cell_state){KNOWN_ZERO, KNOWN_NOT};
        in->cells.items[found->first + i].written_at = in->clock;
    }
    return found;
}

/* The dictionary finds numbers too, under keys that start as no word does. */
uint32_t variable_index_of(reading *in, variable *owner, amplitude number)
{
    char key[1 + sizeof owner->first + sizeof number] = {0};
    memcpy(key + 1, &owner->first, sizeof owner->first);
    memcpy(key + 1 + sizeof owner->first, &number, sizeof number);
    entry *found = number != 0 ? dictionary_entry(in->words, key, sizeof key) : NULL;
    if (!found || found->number)
        return found ? found->number : 0;
    size_t count = owner->number_count;
    if (count + 1 >= (size_t)1 << NUMBER_CELLS)
        fail(in->ctx, NQV_ERROR_LIMIT, "a variable may take %d different values",
             1 << NUMBER_CELLS);
    if ((count & (count - 1)) == 0) {
        amplitude *larger = arena_take(in->lasting, count ? 2 * count : 1, sizeof *larger);
        if (larger)
            owner->numbers =
                count ? memcpy(larger, owner->numbers, count * sizeof *larger) : larger;
    }
    if (failed(in->ctx))
        return 0;
    in->revisions += owner->was_read_past_end;
    owner->was_read_past_end = false;
    owner->numbers[owner->number_count++] = number;
    return found->number = (uint32_t)owner->number_count;
}

/* No run has an index past the end, unless a loop adds to the list; it is then read again. */
amplitude variable_number(variable *owner, size_t index)
{
    if (index > owner->number_count) {
        owner->was_read_past_end = true;
        index = owner->number_count;
    }
    return index ? owner->numbers[index - 1] : 0;
}

uint32_t cell_of_reader(reading *in, const char *stem, size_t number)
{
    const char *name = number ? string_print(in->ctx, "%s" READER_MARK "%zu", stem, number)
                              : string_print(in->ctx, "%s" READER_MARK, stem);
    entry *word = name ? dictionary_entry(in->words, name, strlen(name)) : NULL;
    if (word && !word->number) {
        const variable *made = variable_new(in, name, 1, at_run_time);
        word->number = made ? made->first + 1 : 0;
    }
    return word && word->number ? word->number - 1 : 0;
}

const char *cell_name(reading *in, uint32_t index)
{
    if (failed(in->ctx))
        return NULL;
    const variable *owner = in->cells.items[index].owner;
    in->cells.items[index].is_used = true;
    return owner->is_indexed ? indexed_name(in->scratch, owner->name, index - owner->first)
                             : owner->name;
}

const char *indexed_name(arena *memory, const char *name, uint32_t index)
{
    char digits[INDEX_BYTES] = {[INDEX_BYTES - 2] = ']'};
    size_t start = INDEX_BYTES - 2;
    do
        digits[--start] = (char)('0' + index % 10);
    while (index /= 10);
    digits[--start] = '[';
    char *whole = arena_take(memory, strlen(name) + INDEX_BYTES, 1);
    if (whole)
        memcpy(stpcpy(whole, name), digits + start, INDEX_BYTES - start);
    return whole;
}

formula cell_read(reading *in, uint32_t index)
{
    knowledge known = in->cells.items[index].state.known;
    return known == KNOWN_NOT ? formula_cell(in, index) : known;
}

void cell_want(reading *in, uint32_t index)
{
    const symbol *declared = in->cells.items[index].owner->declared;
    fail(in->ctx, NQV_ERROR_ARGUMENT, "this must be known before the run, but it depends on %s%s",
         declared->name->text,
         declared->role == NQV_ROLE_INPUT ? "; give that input a value with --set" : "");
    in->wanted = index + 1;
}

void cell_set(reading *in, uint32_t index, cell_state state)
{
    cell *changed = &in->cells.items[index];
    if (changed->state.known == state.known && changed->state.stored == state.stored)
        return;
    if (in->open_trails > 0 && !PUSH(in, in->trail, (cell_change){index, changed->state}))
        return;
    if (changed->state.known != state.known)
        changed->touched_at = in->clock;
    changed->owner->may_be_unstored |= state.known != state.stored;
    changed->state = state;
}

void cell_assume(reading *in, uint32_t index, bool value)
{
    cell_set(in, index, (cell_state){value, value});
}

void cell_overwritten(reading *in, uint32_t index)
{
    in->cells.items[index].written_at = in->clock;
    cell_set(in, index, at_run_time);
}

static bool is_kept(reading *in, uint32_t index, formula value)
{
    return formula_is_constant(value) || value == formula_cell(in, index);
}

/* Each value must be computed before the cells that it reads are written. A shift allows that in
 * one order or the other, and anything else goes through bits of the reader's. */
static void emit_all(reading *in, const uint32_t *targets, const formula *values, size_t count)
{
    bool may_ascend = true;
    bool may_descend = true;
    for (size_t i = 0; i < count; i++) {
        position_range read = formula_positions(in, values[i]);
        may_ascend = may_ascend && read.first >= i;
        may_descend = may_descend && read.last <= i;
    }
    bool is_direct = may_ascend || may_descend;
    for (size_t i = 0; !is_direct && i < count; i++)
        if (!is_kept(in, targets[i], values[i]))
            emit_assign(in, cell_of_reader(in, "next", i + 1), values[i]);
    for (size_t k = 0; k < count; k++) {
        size_t i = may_ascend ? k : count - 1 - k;
        if (is_kept(in, targets[i], values[i]))
            continue;
        emit_assign(in, targets[i],
                    is_direct ? values[i] : formula_cell(in, cell_of_reader(in, "next", i + 1)));
        cell_overwritten(in, targets[i]);
    }
}

void cells_assign(reading *in, const uint32_t *targets, const formula *values, size_t count)
{
    in->mark++;
    for (size_t i = 0; i < count && !failed(in->ctx); i++) {
        cell *written = &in->cells.items[targets[i]];
        if (written->mark == in->mark)
            fail(in->ctx, NQV_ERROR_ARGUMENT, "this assigns to one bit twice");
        written->mark = in->mark;
        written->position = (uint32_t)i;
    }
    if (!failed(in->ctx))
        emit_all(in, targets, values, count);
    for (size_t i = 0; i < count && !failed(in->ctx); i++) {
        cell *written = &in->cells.items[targets[i]];
        if (formula_is_constant(values[i]) && written->state.known != values[i]) {
            written->written_at = in->clock;
            cell_set(in, targets[i], (cell_state){(knowledge)values[i], written->state.stored});
        }
    }
}

void variable_store(reading *in, const variable *owner)
{
    if (!owner->may_be_unstored || !context_spend(in->ctx, owner->count))
        return;
    for (uint32_t i = owner->first; i < owner->first + owner->count; i++) {
        cell_state state = in->cells.items[i].state;
        if (state.known == state.stored)
            continue;
        if (!in->is_dead)
            emit_assign(in, i, state.known);
        cell_assume(in, i, state.known);
    }
}

/* A claim may name a bit, so those are always stored. */
void cells_store(reading *in, size_t live, bool all)
{
    for (size_t k = 0; k < live && context_spend(in->ctx, 1); k++) {
        const symbol *declared = in->live.items[k]->declared;
        if (all || declared->is_written || declared->type.kind <= TYPE_BITS)
            variable_store(in, in->live.items[k]);
    }
}

void cells_forget(reading *in, size_t live, uint32_t since)
{
    for (size_t k = 0; k < live && context_spend(in->ctx, in->live.items[k]->count); k++) {
        const variable *owner = in->live.items[k];
        for (uint32_t i = owner->first; i < owner->first + owner->count; i++)
            if (in->cells.items[i].touched_at >= since)
                cell_set(in, i, at_run_time);
    }
}
