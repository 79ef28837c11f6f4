#include "qasm/emit.h"

#include "base/memory.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <string.h>

void emit(reading *in, const nqv_program *step)
{
    nqv_context *ctx = in->ctx;
    if (!step || !PUSH(in, in->program, NULL))
        return;
    nqv_program *placed = nqv_program_at(ctx, step, in->place.line, in->place.column);
    in->program.items[in->program.count - 1] = placed;
    if (!placed)
        nested_handle(ctx, NULL);
}

void emit_drop(reading *in, size_t from)
{
    while (in->program.count > from)
        nqv_program_release(in->program.items[--in->program.count]);
}

void emit_move_last(reading *in, size_t position)
{
    if (failed(in->ctx))
        return;
    nqv_program **at = in->program.items + position;
    nqv_program *last = in->program.items[in->program.count - 1];
    memmove(at + 1, at, (in->program.count - 1 - position) * sizeof(nqv_program *));
    *at = last;
}

const nqv_program *emitted_assign(reading *in, uint32_t index, formula value)
{
    const char *name = cell_name(in, index);
    const nqv_condition *condition = formula_condition(in, value);
    const nqv_program *made = NESTED_HANDLE(in->ctx, nqv_program_assign(in->ctx, name, condition));
    if (nqv_program_statement(made) != NQV_STATEMENT_SEQUENCE)
        return made;
    /* Its steps are cited one by one, so each gets the place. */
    block steps;
    block_open(in, &steps);
    for (size_t i = 0; i < nqv_program_part_count(made); i++)
        emit(in, NESTED_HANDLE(in->ctx, nqv_program_part(made, i)));
    return block_seal(in);
}

void emit_assign(reading *in, uint32_t index, formula value)
{
    scope temporaries = scope_open(in->ctx);
    emit(in, emitted_assign(in, index, value));
    scope_close(in->ctx, temporaries);
}

const nqv_program *emitted_or_skip(reading *in, const nqv_program *program)
{
    return program ? program : NESTED_HANDLE(in->ctx, nqv_program_skip(in->ctx));
}

const nqv_program *emitted_test(reading *in, formula test, const nqv_program *yes,
                                const nqv_program *no)
{
    if (formula_is_constant(test) || (!yes && !no))
        return test == FORMULA_TRUE ? yes : no;
    if (!yes)
        return emitted_test(in, formula_not(test), no, NULL);
    const nqv_condition *condition = formula_condition(in, test);
    no = emitted_or_skip(in, no);
    return NESTED_HANDLE(in->ctx, nqv_program_test(in->ctx, condition, yes, no));
}

const char *emitted_qubits(reading *in, const uint32_t *wires, size_t count)
{
    size_t bytes = 1;
    for (size_t i = 0; i < count; i++)
        bytes += in->wires.items[wires[i]].length + 1;
    char *names = arena_take(in->scratch, bytes, 1);
    char *end = names;
    for (size_t i = 0; names && i < count; i++) {
        wire *named = &in->wires.items[wires[i]];
        named->is_used = true;
        if (i > 0)
            *end++ = ' ';
        end = mempcpy(end, named->name, named->length);
    }
    return names;
}

/* Takes the statements from this one on off the stack. */
static const nqv_program *joined(reading *in, size_t from)
{
    size_t count = in->program.count - from;
    /* The stack's smaller copies would otherwise be kept beside the largest sequence. */
    if (from == 0 && !in->block)
        memory_trim(in->ctx);
    const nqv_program *whole =
        count ? NESTED_HANDLE(in->ctx,
                              nqv_program_sequence_of(in->ctx, in->program.items + from, count))
              : NULL;
    emit_drop(in, from);
    return whole;
}

void block_open(reading *in, block *opened)
{
    *opened = (block){in->block,    in->program.count, in->program.count,
                      FORMULA_TRUE, in->exits,         in->exits};
    in->block = opened;
}

void block_guard(reading *in, formula test)
{
    block *present = in->block;
    if (present->guard != FORMULA_TRUE) {
        scope temporaries = scope_open(in->ctx);
        place outer = in->place;
        if (present->guarded_from < in->program.count) {
            const nqv_program *first = in->program.items[present->guarded_from];
            in->place.line = (uint32_t)nqv_program_line(first);
            in->place.column = (uint32_t)nqv_program_column(first);
        }
        emit(in, emitted_test(in, present->guard, joined(in, present->guarded_from), NULL));
        in->place = outer;
        scope_close(in->ctx, temporaries);
    }
    present->guard = test;
    present->guarded_from = in->program.count;
}

void block_close(reading *in)
{
    block_guard(in, FORMULA_TRUE);
    in->block = in->block->outer;
}

const nqv_program *block_seal(reading *in)
{
    size_t start = in->block->start;
    block_close(in);
    return joined(in, start);
}
