/* A step that is exact although a scheduler may idle for ever.
 *
 * Call the eigenspaces of a predicate its levels. Let D be a member of the invariant before a round
 * and D' one after it. If each Kraus operator K takes a vector v in a level of D to the level of D'
 * or of the post that has the same value, then KDv = D'Kv, and since the operators are complete,
 * F(D')v = Dv with no error. On all other vectors the step must hold by more than rounding.
 *
 * A tight invariant has no such margin. It gets one when each value x is bent down to
 * x − δ·x·(1 − x): that function is convex, so a round that spreads the value raises its mean. */
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "program/live.h"
#include "program/scheduler.h"
#include "semantics/channel.h"
#include "semantics/run.h"
#include "wp/closure.h"

#include <stdlib.h>

#define MOST_QUBITS 7
#define MOST_SCHEDULERS 256

/* Eigenvalues this close are made one level, which is charged once. */
#define SAME_LEVEL 1e-11

typedef struct leveller {
    const qubit_list *on;
    size_t size;
    const list *members; /* spectrum: those of the invariant, and then that of the post */
    size_t count;        /* of the invariant's */
} leveller;

static int compare_values(const void *first, const void *second)
{
    double a = **(double *const *)first;
    double b = **(double *const *)second;
    return (a > b) - (a < b);
}

/* Moves each eigenvalue down to the least of its level, bends it, and returns the longest move. */
static double bend_levels(nqv_context *ctx, const leveller *levels, double bend)
{
    size_t count = levels->members->count * levels->size;
    double **values = array_new(ctx, count, sizeof *values);
    for (size_t i = 0; values && i < count; i++)
        values[i] =
            &((const spectrum *)levels->members->items[i / levels->size])->values[i % levels->size];
    if (!values)
        return INFINITY;
    qsort(values, count, sizeof *values, compare_values);
    double level = -INFINITY;
    double moved = 0;
    for (size_t i = 0; i < count; i++) {
        level = *values[i] - level > SAME_LEVEL ? *values[i] : level;
        double bent = level - bend * fmax(level * (1 - level), 0);
        moved = fmax(moved, *values[i] - bent);
        *values[i] = bent;
    }
    return moved;
}

/* One block of rows for each Kraus operator, in the eigenbases before and after it. */
typedef struct motion {
    amplitude *gain; /* F(D') − D */
    list *crossings; /* for each K, the adjoint of its entries between different levels */
} motion;

static void add_kraus(nqv_context *ctx, motion *round, const spectrum *from,
                      const nqv_operator *kraus, const spectrum *to)
{
    size_t size = from->count;
    matrix image =
        matrix_of(matrix_product(ctx, adjoint_of(operator_matrix(ctx, kraus), size, size),
                                 matrix_of(to->vectors, size, size)),
                  size, size);
    amplitude *adjoint = matrix_product(ctx, adjoint_of(from->vectors, size, size), image);
    amplitude *weighted = adjoint ? amplitudes_copy(ctx, adjoint, size * size) : NULL;
    for (size_t k = 0; weighted && k < size; k++)
        amplitudes_scale(weighted + k * size, to->values[k], weighted + k * size, size);
    if (!weighted || !matrix_accumulate(ctx, round->gain, 1, matrix_of(weighted, size, size),
                                        adjoint_of(adjoint, size, size)))
        return;
    for (size_t i = 0; i < size * size; i++)
        adjoint[i] = from->values[i % size] == to->values[i / size] ? 0 : adjoint[i];
    list_push(ctx, round->crossings, adjoint);
}

/* Appends an orthonormal basis of the vectors of the level [start, end) that some K moves. */
static void add_moving(nqv_context *ctx, const motion *round, size_t size, size_t start, size_t end,
                       amplitude *basis, size_t *count)
{
    size_t rows = end - start;
    size_t columns = round->crossings->count * size;
    amplitude *block = vectors_new(ctx, 0, rows * columns);
    for (size_t i = 0; block && i < rows * columns; i++) {
        const amplitude *crossing = round->crossings->items[i / rows / size];
        block[i] = crossing[(i / rows % size) * size + start + i % rows];
    }
    const spectrum *range = matrix_range(ctx, block, rows, columns, NEGLIGIBLE_AMPLITUDE);
    for (size_t i = 0; range && i < range->count * rows; i++)
        basis[(*count + i / rows) * size + start + i % rows] = range->vectors[i];
    *count += range ? range->count : 0;
}

/* Whether D ⊑ F(D') with no error. */
static bool is_exact(nqv_context *ctx, const leveller *levels, const list *rounds,
                     const nqv_operator *exit, const spectrum *before, const spectrum *after,
                     double rounding)
{
    size_t size = levels->size;
    motion round = {vectors_zeroed(ctx, 0, size * size), list_new(ctx)};
    amplitude *basis = vectors_zeroed(ctx, 0, size * size);
    if (!round.gain || !round.crossings || !basis)
        return false;
    add_kraus(ctx, &round, before, exit, levels->members->items[levels->count]);
    for (size_t k = 0; k < rounds->count; k++)
        add_kraus(ctx, &round, before, rounds->items[k], after);
    size_t count = 0;
    for (size_t start = 0, end = 0; start < size && !failed(ctx); start = end) {
        for (; end < size && before->values[end] == before->values[start]; end++)
            round.gain[end * size + end] -= before->values[end];
        add_moving(ctx, &round, size, start, end, basis, &count);
    }
    matrix image = matrix_of(
        matrix_product(ctx, matrix_of(round.gain, size, size), matrix_of(basis, size, count)), size,
        count);
    const amplitude *pressed = matrix_product(ctx, adjoint_of(basis, size, count), image);
    double margin = 2 * rounding + 8 * rounding_of(size * (rounds->count + 1));
    return pressed && (count == 0 || matrix_positive(ctx, pressed, count, 1, -margin));
}

/* The Kraus operators of the guard's `then` and one body, with no amplitude rounded away. */
static const list *round_kraus(nqv_context *ctx, const leveller *levels, const nqv_program *loop,
                               const nqv_program *body)
{
    const qubit_list *reference =
        qubits_fresh(ctx, levels->on, qubits_union(ctx, levels->on, loop->on));
    const nqv_state *start = state_project(ctx, state_entangled(ctx, reference, levels->on, 1),
                                           program_kraus(loop, OUTCOME_THEN), ABSENT_ZERO);
    const qubit_list *live = qubits_union(ctx, levels->on, qubits_set(ctx, reference));
    execution run = {.spans_only = true};
    return channel_kraus(ctx, state_keep(ctx, run_program(ctx, &run, body, start, live), live),
                         reference, levels->on);
}

static bool body_is_exact(nqv_context *ctx, const leveller *levels, const nqv_program *loop,
                          const nqv_program *body)
{
    tally error = tally_begin(ctx);
    const list *rounds = round_kraus(ctx, levels, loop, body);
    const nqv_state *exits =
        state_apply(ctx, state_extend(ctx, state_unit(ctx), levels->on, ABSENT_ANY),
                    (const placed[]){program_kraus(loop, OUTCOME_ELSE)}, 1, 1, ABSENT_ANY);
    double rounding = tally_take(ctx, error);
    if (!rounds || !exits)
        return false;
    const nqv_operator *exit = operator_dense(ctx, levels->on->count, exits->columns);
    bool exact = true;
    for (size_t after = 0; exact && after < levels->count; after++) {
        exact = false;
        for (size_t i = 0; !exact && i < levels->count; i++) {
            scope temporaries = scope_open(ctx);
            const spectrum *before = levels->members->items[(after + i) % levels->count];
            exact = scope_truth(ctx, temporaries,
                                is_exact(ctx, levels, rounds, exit, before,
                                         levels->members->items[after], rounding));
        }
    }
    return exact;
}

static bool add_spectrum(nqv_context *ctx, list *spectra, const predicate *p, const qubit_list *on)
{
    const amplitude *entries = operator_matrix(ctx, predicate_extend(ctx, p, on));
    return list_push(ctx, spectra, matrix_eigen(ctx, entries, dimension_of(on->count), true));
}

static double error_for(nqv_context *ctx, const loop_claim *claim, const qubit_list *on,
                        const predicate *post, double bend)
{
    list *spectra = list_new(ctx);
    for (size_t i = 0; i < claim->invariant->count; i++)
        add_spectrum(ctx, spectra, claim->invariant->members[i].p, on);
    const list *bodies = program_resolutions(ctx, claim->loop->parts[0]);
    if (!add_spectrum(ctx, spectra, post, on) || !bodies)
        return INFINITY;
    leveller levels = {on, dimension_of(on->count), spectra, claim->invariant->count};
    double moved = bend_levels(ctx, &levels, bend);
    for (size_t i = 0; i < bodies->count; i++) {
        scope temporaries = scope_open(ctx);
        if (!scope_truth(ctx, temporaries,
                         body_is_exact(ctx, &levels, claim->loop, bodies->items[i])))
            return INFINITY;
    }
    ctx->assumed = true;
    return moved + 4 * rounding_of(levels.size);
}

double level_step_error(nqv_context *ctx, const loop_claim *claim, double bend)
{
    const nqv_program *loop = claim->loop;
    const qubit_list *on = program_live(ctx, loop,
                                        qubits_union(ctx, assertion_qubits(ctx, claim->invariant),
                                                     assertion_qubits(ctx, claim->post)));
    if (!on || on->count > MOST_QUBITS || loop->count > 1 || !(bend >= 0 && bend <= 1) ||
        program_has(loop->parts[0], MAY_LOSE_WEIGHT) || loop->schedulers > MOST_SCHEDULERS)
        return INFINITY;
    double worst = 0;
    for (size_t j = 0; j < claim->post->count && isfinite(worst); j++)
        worst = fmax(worst, error_for(ctx, claim, on, claim->post->members[j].p, bend));
    return worst;
}
