/* A wide gate sees the array as a matrix X, with a row for each value of its own bits and a column
 * for each value of the others. Blocks of X are copied out, multiplied and copied back. BLAS has
 * the adjoint of a matrix M; its conjugate and transpose come from conj(M)·X = conj(M·conj(X)). */
#include "linalg/wide.h"

#include "linalg/pair.h"
#include "linalg/panel.h"

#include <math.h>

/* V counts as sparse with at most one row in so many occupied; then its copy is small. */
#define SPARSE_SHARE 8

/* A scalar whose weight is this near 1 can be moved past any number of gates without overflow. */
#define PHASE_TOLERANCE 1e-9

/* The entries of a block, which stays in the cache. */
#define BLOCK_ENTRIES 16384

/* A dense gate's block has at least this many columns, to pay for reading the matrix. */
#define LEAST_DENSE_COLUMNS 128

/* A block of a gate of low rank has at most this many rows. BLAS sums them one after the other. */
#define MOST_SUMMED_ROWS 1024

/* A diagonal gate has a table of the rows that the lowest so many bits of an index select. */
#define TABLE_BITS 8

/* Some rows and columns of X. */
typedef struct block {
    amplitude *array;
    size_t rows;
    size_t columns;
    size_t *row_offsets;
    size_t *column_offsets;
    bool conjugated;
    amplitude *copy; /* NULL if the array is X, column by column, and is used in place */
    size_t stride;   /* between the columns of the copy, or else of the array */
} block;

/* Copies between the block and the array, whose rows are counted from the offset `base`. */
static inline void exchange(const block *part, size_t base, amplitude *copy, bool outward)
{
    /* The inner loop follows whichever of rows and columns lie closer together in the array. */
    bool along_rows = part->columns == 1 || (part->column_offsets[1] - part->column_offsets[0]) > 1;
    const size_t *inner = along_rows ? part->row_offsets : part->column_offsets;
    const size_t *outer = along_rows ? part->column_offsets : part->row_offsets;
    size_t inner_count = along_rows ? part->rows : part->columns;
    size_t outer_count = along_rows ? part->columns : part->rows;
    size_t inner_stride = along_rows ? 1 : part->rows;
    size_t outer_stride = along_rows ? part->rows : 1;
    pair signs = {1, part->conjugated ? -1 : 1};
    for (size_t i = 0; i < outer_count; i++) {
        amplitude *far = part->array + base + outer[i];
        amplitude *near = copy + i * outer_stride;
        for (size_t j = 0; outward && j < inner_count; j++)
            pair_store(near + j * inner_stride, pair_load(far + inner[j]) * signs);
        for (size_t j = 0; !outward && j < inner_count; j++)
            pair_store(far + inner[j], pair_load(near + j * inner_stride) * signs);
    }
}

static amplitude *entries_of(const block *part, size_t base)
{
    return part->copy ? part->copy : part->array + base + part->column_offsets[0];
}

static panel gather(const block *part, size_t base)
{
    if (part->copy)
        exchange(part, base, part->copy, true);
    return (panel){entries_of(part, base), part->rows, part->columns, part->stride, false};
}

static void scatter(const block *part, size_t base, amplitude *entries)
{
    exchange(part, base, entries, false);
}

static void multiply_dense(nqv_context *ctx, const gate *dense, const block *part)
{
    matrix view = {dense->entries, part->rows, part->rows, dense->transposed};
    amplitude *image = matrix_new(ctx, part->rows, part->columns);
    if (image && panel_multiply(ctx, replacing(image, part->rows), panel_of(view), gather(part, 0)))
        scatter(part, 0, image);
}

/* sums += terms, with what rounding drops kept in `lost` for the next time (Kahan). */
static void add_compensated(amplitude *sums, amplitude *lost, const amplitude *terms, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        amplitude term = terms[i] + lost[i];
        amplitude sum = sums[i] + term;
        lost[i] = term - (sum - sums[i]);
        sums[i] = sum;
    }
}

static panel rows_of_columns(const wide_gate *wide, size_t first, size_t count)
{
    matrix columns = matrix_of(wide->source.entries, wide->kept.count, wide->source.rank);
    return panel_rows(panel_of(columns), first, count);
}

/* V†·X, for the columns of the block. Leaves the last rows of X in the block. */
static amplitude *overlaps_of(nqv_context *ctx, const wide_gate *wide, const block *part)
{
    const gate *source = &wide->source;
    size_t count = source->rank * part->columns;
    amplitude *sums = vectors_zeroed(ctx, 0, 3 * count);
    for (size_t first = 0; sums && first < wide->kept.count; first += part->rows) {
        amplitude *terms = sums + 2 * count;
        panel rows = gather(part, bits_offset(source->bits, source->width, first));
        if (!panel_multiply(ctx, replacing(terms, source->rank),
                            panel_adjoint(rows_of_columns(wide, first, part->rows)), rows))
            return NULL;
        add_compensated(sums, sums + count, terms, count);
    }
    return sums;
}

/* The scalar that multiplies the copy in a block, and the one that multiplies the array. */
static amplitude block_scalar(const gate *low_rank)
{
    return low_rank->transposed ? conj(low_rank->scalar) : low_rank->scalar;
}

static amplitude array_scalar(const gate *low_rank)
{
    return low_rank->conjugated ? conj(low_rank->scalar) : low_rank->scalar;
}

static void scale_array(nqv_context *ctx, const gate *low_rank, const tile *all)
{
    amplitude scalar = array_scalar(low_rank);
    step scaling = step_of_factor(&scalar, (size_t)low_rank->controls, (size_t)low_rank->controls);
    if (scalar != 1 && context_spend(ctx, WORK_PER_ENTRY * (double)all->length))
        step_apply(&scaling, all);
}

/* X = scalar·X + V·core·V†·X. With a sparse V and a scalar, the block must have all columns. */
static void multiply_low_rank(nqv_context *ctx, const wide_gate *wide, const block *part,
                              const tile *all)
{
    const gate *source = &wide->source;
    size_t rank = source->rank;
    matrix core = {source->core, rank, rank, source->transposed};
    amplitude *mixed =
        matrix_product(ctx, core, matrix_of(overlaps_of(ctx, wide, part), rank, part->columns));
    if (wide->kept.rows)
        scale_array(ctx, source, all);
    for (size_t first = 0; mixed && first < wide->kept.count; first += part->rows) {
        size_t base = bits_offset(source->bits, source->width, first);
        if (part->rows < wide->kept.count)
            gather(part, base);
        amplitude *entries = entries_of(part, base);
        for (size_t i = 0; source->scalar != 1 && i < part->columns; i++) {
            amplitude *column = entries + i * part->stride;
            amplitudes_scale(column, block_scalar(source), column, part->rows);
        }
        if (!panel_multiply(ctx, adding_to(entries, part->stride, 1),
                            rows_of_columns(wide, first, part->rows),
                            panel_of(matrix_of(mixed, rank, part->columns))))
            return;
        if (part->copy)
            scatter(part, base, part->copy);
    }
}

static bool acts_on_runs(const gate *source)
{
    for (size_t i = 0; i < source->width; i++)
        if (source->bits[i] != source->width - 1 - i)
            return false;
    return source->controls == 0;
}

static block block_new(nqv_context *ctx, const wide_gate *wide, const tile *all)
{
    const gate *source = &wide->source;
    block part = {.array = all->entries,
                  .rows = wide->kept.count,
                  .conjugated = source->transposed != source->conjugated};
    if (source->form == GATE_LOW_RANK && !wide->kept.rows)
        part.rows = size_min(part.rows, MOST_SUMMED_ROWS);
    size_t most =
        size_max(BLOCK_ENTRIES / part.rows, source->form == GATE_DENSE ? LEAST_DENSE_COLUMNS : 1);
    part.columns = all->length >> bits_count(gate_support(source));
    if (!wide->kept.rows || source->scalar == 1)
        part.columns = size_min(part.columns, most);
    bool in_place = acts_on_runs(source) && !wide->kept.rows && !part.conjugated;
    part.copy = in_place ? NULL : matrix_new(ctx, part.rows, part.columns);
    part.stride = in_place ? wide->kept.count : part.rows;
    part.row_offsets = array_new(ctx, part.rows + part.columns, sizeof(size_t));
    if (!part.row_offsets)
        return part;
    part.column_offsets = part.row_offsets + part.rows;
    for (size_t i = 0; i < part.rows; i++)
        part.row_offsets[i] =
            bits_offset(source->bits, source->width, wide->kept.rows ? wide->kept.rows[i] : i);
    return part;
}

static bool apply_in_blocks(nqv_context *ctx, const wide_gate *wide, const tile *all)
{
    const gate *source = &wide->source;
    size_t support = gate_support(source);
    block part = block_new(ctx, wide, all);
    if (!part.column_offsets)
        return false;
    size_t capacity = part.columns;
    scope temporaries = scope_open(ctx);
    for (size_t index = 0; index < all->length && !failed(ctx);) {
        for (part.columns = 0; part.columns < capacity && index < all->length; part.columns++) {
            part.column_offsets[part.columns] = index | (size_t)source->controls;
            index = bits_next_without(index, support);
        }
        if (source->form == GATE_DENSE)
            multiply_dense(ctx, source, &part);
        else
            multiply_low_rank(ctx, wide, &part, all);
        scope_close(ctx, temporaries);
    }
    return !failed(ctx);
}

static bool apply_diagonal(nqv_context *ctx, const gate *diagonal, const tile *all)
{
    size_t targets = bits_listed(diagonal->bits, diagonal->width);
    size_t controls = (size_t)diagonal->controls;
    unsigned char digits[INDEX_BITS];
    for (size_t i = 0; i < diagonal->width; i++)
        digits[diagonal->bits[i]] = (unsigned char)(diagonal->width - 1 - i);
    size_t table[1 << TABLE_BITS];
    size_t run = bit_mask(bits_lowest(all->length | bit_mask(TABLE_BITS)));
    for (size_t i = 0; i < run; i++)
        table[i] = bits_moved(i & targets, digits);
    for (size_t first = 0; first < all->length; first += run) {
        if (!context_spend(ctx, WORK_PER_ENTRY * (double)run))
            return false;
        const amplitude *factors = diagonal->entries + bits_moved(first & targets, digits);
        amplitude *entries = all->entries + first;
        for (size_t i = 0; i < run; i++) {
            amplitude factor = diagonal->conjugated ? conj(factors[table[i]]) : factors[table[i]];
            if (((first + i) & controls) == controls)
                pair_store(entries + i, pair_times(pair_load(entries + i), factor));
        }
    }
    return true;
}

bool wide_apply(nqv_context *ctx, const wide_gate *wide, const tile *all)
{
    if (!wide)
        return false;
    if (wide->source.form == GATE_DIAGONAL)
        return apply_diagonal(ctx, &wide->source, all);
    if (wide->kept.count == 0) {
        scale_array(ctx, &wide->source, all);
        return context_spend(ctx, WORK_PER_ENTRY);
    }
    scope temporaries = scope_open(ctx);
    return scope_truth(ctx, temporaries, apply_in_blocks(ctx, wide, all));
}

wide_gate *wide_prepare(nqv_context *ctx, const gate *source)
{
    wide_gate *wide = object_new(ctx, sizeof *wide);
    if (!wide)
        return NULL;
    size_t rows = dimension_of(source->width);
    *wide = (wide_gate){*source, {rows, NULL}};
    if (source->form != GATE_LOW_RANK)
        return wide;
    matrix columns = matrix_of(source->entries, source->rank ? rows : 0, source->rank);
    wide->kept = occupied_rows(ctx, columns, rows / SPARSE_SHARE);
    amplitude *compact = wide->kept.rows ? matrix_new(ctx, wide->kept.count, source->rank) : NULL;
    if (compact) {
        occupied_gather(compact, columns, wide->kept);
        wide->source.entries = compact;
    }
    return failed(ctx) ? NULL : wide;
}

amplitude wide_extract_phase(nqv_context *ctx, wide_gate *wide)
{
    gate *source = &wide->source;
    if (!wide->kept.rows || !(fabs(weight_of(source->scalar) - 1) <= PHASE_TOLERANCE))
        return 1;
    amplitude *core = matrix_new(ctx, source->rank, source->rank);
    if (!core)
        return 1;
    amplitude phase = array_scalar(source);
    amplitudes_scale(core, 1 / source->scalar, source->core, source->rank * source->rank);
    source->core = core;
    source->scalar = 1;
    return phase;
}

bool wide_as_factor(const wide_gate *wide, step *narrow, amplitude *room)
{
    const gate *source = &wide->source;
    if (!wide->kept.rows || wide->kept.count != 1 || source->scalar != 1)
        return false;
    gate on_row = *source;
    on_row.width = 0;
    *narrow = step_of_gate(&on_row, room);
    narrow->controls = gate_support(source);
    narrow->pattern |= bits_offset(source->bits, source->width, wide->kept.rows[0]);
    return true;
}
