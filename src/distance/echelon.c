/* In echelon form all faults but the dependent ones flip a single detector each, so clusters have
 * only the dependent ones to choose among. The price is that a sparse model becomes dense. */
#include "distance/basis.h"
#include "distance/views.h"

/* The view takes work cubic in the detectors. */
#define MOST_DETECTORS 256

/* A sparse model gains only if so few of its faults are dependent. */
#define FEW_DEPENDENT 40

/* In a dense one, a fault flips more than one detector in so many. */
#define DENSE_ONE_IN 5

static bool is_promising(const checks *matrix)
{
    size_t entries = 0;
    for (size_t fault = 0; matrix->detectors <= MOST_DETECTORS && fault < matrix->count; fault++)
        entries += checks_detectors_of(matrix, fault).count;
    return entries > 0 && (matrix->count <= matrix->detectors + FEW_DEPENDENT ||
                           (matrix->count <= 4 * matrix->detectors &&
                            DENSE_ONE_IN * entries > matrix->count * matrix->detectors));
}

const lists *sums_of_echelon(nqv_context *ctx, const view *sector)
{
    const checks *matrix = sector->matrix;
    if (!is_promising(matrix))
        return NULL;
    scope temporaries = scope_open(ctx);
    const basis *eliminated = basis_of_all(ctx, matrix);
    lists *sums = lists_new(ctx);
    for (size_t row = 0; !failed(ctx) && row < matrix->detectors + matrix->observables; row++) {
        size_t start = sums->length;
        basis_row(ctx, eliminated, row, sums);
        if (row >= matrix->detectors || sums->length == start)
            lists_push(ctx, sums, (uint32_t)row);
        lists_close(ctx, sums);
    }
    for (size_t i = 0; !failed(ctx) && i < sums->length; i++)
        sums->items[i] = sector->sums->items[sums->items[i]];
    return scope_keep(ctx, temporaries, sums);
}
