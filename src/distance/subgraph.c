/* A flood from the faults on one observable. It follows the simple faults as far as they lead,
 * and only then chooses among the detectors of a compound one. */
#include "distance/views.h"

#define WORK_PER_FAULT 10

typedef struct flood {
    const checks *matrix;
    const lists *rows;
    uint8_t *shown; /* for each fault, how many of its detectors are taken */
    bool *is_taken;
    bool *has_own_fault; /* one that flips no other detector */
    uint32_t *queue;     /* of the detectors that are taken */
    size_t count;
} flood;

static bool try_detector(flood *f, uint32_t detector)
{
    column row = lists_at(f->rows, detector);
    if (f->is_taken[detector])
        return false;
    for (size_t i = 0; i < row.count; i++)
        if (f->shown[row.symptoms[i]] == 2)
            return false;
    for (size_t i = 0; i < row.count; i++)
        f->shown[row.symptoms[i]]++;
    f->is_taken[detector] = true;
    f->queue[f->count++] = detector;
    return true;
}

/* Whether the fault may lie across two graphs: it has more than two detectors, or it is the sum of
 * two faults with one each. */
static bool is_compound(const flood *f, uint32_t fault)
{
    column detectors = checks_detectors_of(f->matrix, fault);
    if (detectors.count != 2)
        return detectors.count > 2;
    return f->has_own_fault[detectors.symptoms[0]] && f->has_own_fault[detectors.symptoms[1]];
}

/* Takes detectors of those faults in a row that are compound, or of those that are not, until each
 * shows `enough` times. */
static void spread(flood *f, size_t symptom, bool compound, uint8_t enough)
{
    column row = lists_at(f->rows, symptom);
    for (const uint32_t *fault = row.symptoms; fault < row.symptoms + row.count; fault++) {
        column detectors = checks_detectors_of(f->matrix, *fault);
        for (size_t i = 0; is_compound(f, *fault) == compound && i < detectors.count; i++)
            if (f->shown[*fault] < enough)
                try_detector(f, detectors.symptoms[i]);
    }
}

static size_t follow_simple(flood *f, size_t done)
{
    for (; done < f->count; done++)
        spread(f, f->queue[done], false, 2);
    return done;
}

const lists *sums_of_subgraph(nqv_context *ctx, const view *sector, size_t observable)
{
    const checks *matrix = sector->matrix;
    size_t symptom = matrix->detectors + observable;
    scope temporaries = scope_open(ctx);
    flood f = {matrix,
               lists_of_rows(ctx, matrix),
               array_zeroed(ctx, matrix->count, 1),
               array_zeroed(ctx, matrix->detectors, sizeof(bool)),
               array_zeroed(ctx, matrix->detectors, sizeof(bool)),
               array_new(ctx, matrix->detectors + 1, sizeof(uint32_t)),
               0};
    if (!context_spend(ctx, WORK_PER_FAULT * (double)matrix->starts[matrix->count]))
        return scope_keep(ctx, temporaries, NULL);
    for (size_t fault = 0; fault < matrix->count; fault++)
        if (checks_detectors_of(matrix, fault).count == 1)
            f.has_own_fault[checks_column(matrix, fault).symptoms[0]] = true;
    spread(&f, symptom, false, 2);
    size_t done = follow_simple(&f, 0);
    spread(&f, symptom, true, 1);
    for (size_t next = 0; next < f.count; next++) {
        done = follow_simple(&f, done);
        spread(&f, f.queue[next], true, 2);
    }
    f.queue[f.count++] = (uint32_t)symptom;
    for (size_t i = 0; i < f.count; i++)
        f.queue[i] = sector->sums->items[f.queue[i]];
    column kept = {f.queue, column_normalise(f.queue, f.count)};
    return scope_keep(ctx, temporaries, lists_of_singles(ctx, kept));
}
