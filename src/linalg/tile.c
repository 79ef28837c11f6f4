/* Applying a narrow step to a tile. */
#include "linalg/bits.h"
#include "linalg/step.h"

static size_t within_tile(const tile *part, size_t mask)
{
    return part->positions ? bits_moved(mask & part->inside, part->positions) : mask & part->inside;
}

static bool agrees_outside(const tile *part, size_t controls, size_t pattern)
{
    return ((part->origin ^ pattern) & controls & ~part->inside) == 0;
}

bool step_reaches(const step *narrow, const tile *part)
{
    return agrees_outside(part, narrow->controls, narrow->pattern);
}

/* Runs the job on the part of the tile where the controls have the pattern. */
static void run_where(kernel_job job, const tile *part, size_t controls, size_t pattern)
{
    if (!agrees_outside(part, controls, pattern))
        return;
    job.start = part->entries + within_tile(part, pattern);
    job.length = part->length;
    job.fixed |= within_tile(part, controls) | part->holes;
    kernel_run(&job, part->path);
}

/* Each entry is a factor under controls, so the bits of a diagonal need not be inside the tile. */
static void apply_diagonal(const step *diagonal, const tile *part)
{
    const size_t offset = 0;
    size_t support = step_support(diagonal);
    for (size_t row = 0; row < dimension_of(diagonal->width); row++) {
        const amplitude *factor = diagonal->entries + row;
        if (*factor == 1)
            continue;
        kernel_job job = {.form = cimag(*factor) == 0 ? KERNEL_REAL : KERNEL_COMPLEX,
                          .rows = 1,
                          .entries = factor,
                          .offsets = &offset};
        run_where(job, part, support,
                  diagonal->pattern | bits_offset(diagonal->bits, diagonal->width, row));
    }
}

void step_apply(const step *narrow, const tile *part)
{
    if (narrow->form == STEP_DIAGONAL) {
        apply_diagonal(narrow, part);
        return;
    }
    size_t offsets[KERNEL_ROWS];
    size_t sources[KERNEL_ROWS];
    kernel_job job = {.form = narrow->form == STEP_REAL ? KERNEL_REAL : KERNEL_COMPLEX,
                      .rows = 1,
                      .entries = narrow->entries,
                      .offsets = offsets,
                      .sources = sources};
    offsets[0] = 0;
    for (size_t i = narrow->width; i-- > 0; job.rows *= 2) {
        size_t digit = within_tile(part, bit_mask(narrow->bits[i]));
        job.fixed |= digit;
        for (size_t row = 0; row < job.rows; row++)
            offsets[job.rows + row] = offsets[row] | digit;
    }
    if (narrow->form == STEP_PERMUTATION) {
        job.form = KERNEL_PERMUTATION;
        for (size_t row = 0; row < job.rows; row++)
            sources[row] = offsets[narrow->sources[row]];
    }
    run_where(job, part, narrow->controls, narrow->pattern);
}
