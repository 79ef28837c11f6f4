/* Finding the form of a narrow gate. */
#include "linalg/step.h"

#include "linalg/bits.h"
#include "linalg/matrix.h"

#include <string.h>

/* The nanoseconds, for each amplitude, of a pass over a tile in the cache; and on top of that of
 * each real entry in a row of the matrix, and of following a permutation. */
#define COST_OF_PASS 0.05
#define COST_OF_ENTRY 0.04
#define COST_OF_PERMUTING 0.16

static void expand_low_rank(const gate *narrow, amplitude *room)
{
    size_t rows = dimension_of(narrow->width);
    size_t rank = narrow->rank;
    for (size_t column = 0; column < rows; column++) {
        amplitude *image = room + column * rows;
        memset(image, 0, rows * sizeof *image);
        image[column] = narrow->scalar;
        for (size_t k = 0; k < rank; k++) {
            amplitude factor = 0;
            for (size_t j = 0; j < rank; j++)
                factor += amplitude_times(narrow->core[j * rank + k],
                                          conj(narrow->entries[j * rows + column]));
            amplitudes_add(image, factor, narrow->entries + k * rows, rows);
        }
    }
}

step step_of_gate(const gate *narrow, amplitude *room)
{
    step made = {.form = narrow->form == GATE_DIAGONAL ? STEP_DIAGONAL : STEP_COMPLEX,
                 .width = narrow->width,
                 .controls = (size_t)narrow->controls,
                 .pattern = (size_t)narrow->controls,
                 .entries = room};
    memcpy(made.bits, narrow->bits, narrow->width);
    size_t count = step_entry_count(&made);
    if (narrow->form == GATE_LOW_RANK)
        expand_low_rank(narrow, room);
    else
        memcpy(room, narrow->entries, count * sizeof *room);
    for (size_t i = 0; narrow->conjugated && i < count; i++)
        room[i] = conj(room[i]);
    if (made.form == STEP_DIAGONAL)
        return made;
    if (narrow->transposed)
        matrix_transpose_square(room, dimension_of(made.width));
    step_simplify(&made, room);
    return made;
}

/* If no row has two entries, moves the entry of each row to the front and notes its column. */
static bool compress_permutation(step *full, amplitude *room)
{
    size_t rows = dimension_of(full->width);
    for (size_t row = 0; row < rows; row++) {
        size_t found = 0;
        full->sources[row] = (unsigned char)row;
        for (size_t column = 0; column < rows; column++) {
            if (room[column * rows + row] == 0)
                continue;
            if (found++ > 0)
                return false;
            full->sources[row] = (unsigned char)column;
        }
    }
    full->form = STEP_DIAGONAL;
    for (size_t row = 0; row < rows; row++) {
        room[row] = room[full->sources[row] * rows + row];
        if (full->sources[row] != row)
            full->form = STEP_PERMUTATION;
    }
    return true;
}

/* Whether the matrix is the identity in each row and column whose `digit` is not `value`. */
static bool acts_only_at(const amplitude *entries, size_t rows, size_t digit, size_t value)
{
    for (size_t column = 0; column < rows; column++) {
        for (size_t row = 0; row < rows; row++) {
            bool acting = (row & digit) == value && (column & digit) == value;
            if (!acting && entries[column * rows + row] != (row == column ? 1 : 0))
                return false;
        }
    }
    return true;
}

/* Turns bits[index] into a control, if that is all it is. */
static void peel_control(step *full, amplitude *room, size_t index)
{
    size_t rows = dimension_of(full->width);
    size_t digit = bit_mask(full->width - 1 - index);
    size_t value = acts_only_at(room, rows, digit, digit) ? digit : 0;
    if (value == 0 && !acts_only_at(room, rows, digit, 0))
        return;
    amplitude *next = room;
    for (size_t column = 0; column < rows; column = bits_next_without(column, digit))
        for (size_t row = 0; row < rows; row = bits_next_without(row, digit))
            *next++ = room[(column | value) * rows + (row | value)];
    full->controls |= bit_mask(full->bits[index]);
    full->pattern |= value ? bit_mask(full->bits[index]) : 0;
    full->width--;
    for (size_t i = index; i < full->width; i++)
        full->bits[i] = full->bits[i + 1];
}

void step_simplify(step *full, amplitude *room)
{
    full->entries = room;
    for (size_t index = full->width; index-- > 0;)
        peel_control(full, room, index);
    if (compress_permutation(full, room))
        return;
    full->form = STEP_REAL;
    for (size_t i = 0; i < dimension_of(2 * full->width) && full->form == STEP_REAL; i++)
        if (cimag(room[i]) != 0)
            full->form = STEP_COMPLEX;
}

size_t step_entry_count(const step *narrow)
{
    return dimension_of(narrow->form < STEP_REAL ? narrow->width : 2 * narrow->width);
}

size_t step_targets(const step *narrow)
{
    return narrow->form == STEP_DIAGONAL ? 0 : bits_listed(narrow->bits, narrow->width);
}

size_t step_support(const step *any)
{
    if (any->form == STEP_WIDE)
        return any->controls;
    return bits_listed(any->bits, any->width) | any->controls;
}

double step_form_cost(step_form form, size_t width, size_t control_count)
{
    double arithmetic = COST_OF_ENTRY * (double)dimension_of(width);
    if (form == STEP_DIAGONAL)
        arithmetic = 2 * COST_OF_ENTRY;
    else if (form == STEP_PERMUTATION)
        arithmetic = COST_OF_PERMUTING;
    else if (form == STEP_COMPLEX)
        arithmetic *= 2;
    return (COST_OF_PASS + arithmetic) / (double)dimension_of(control_count);
}

double step_cost(const step *narrow)
{
    return step_form_cost(narrow->form, narrow->width, bits_count(narrow->controls));
}
