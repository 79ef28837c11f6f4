/* With B_i = A_i/scale + SHIFT·I, which is positive definite, CSDP is given
 *
 *     maximise −tr X  subject to  tr(B_i X) − s_i = 1,  X ⪰ 0,  s ≥ 0.
 *
 * Then ρ is X/tr X, and λ is proportional to the dual slack of s. Both sides have interior points,
 * and the s_i keep the constraints independent, whatever the A_i are. A hermitian R + iS is
 * embedded as the real matrix [R −S; S R]. CSDP counts blocks, constraints, rows and entries
 * from 1. */
#include "order/sdp.h"

#include "order/signals.h"

#include <csdp/declarations.h>

#include <math.h>
#include <pthread.h>

/* The scaled matrices have their eigenvalues in [−1, 1], so those of B_i lie in [1, 3]. */
#define SHIFT 2.0

/* The relative gap and infeasibility to aim for. Below it CSDP stalls, and takes three times as
 * long. */
#define GOAL 1e-12
#define MOST_ITERATIONS 60

/* Far above use, and small enough that CSDP's int indices and its own allocations are safe. */
#define LARGEST_SIZE 1024
#define LARGEST_COUNT 16384

/* The usual number of iterations; and the work of one, fixed and for each multiplication. */
#define USUAL_ITERATIONS 20
#define WORK_PER_ITERATION 2e4
#define WORK_PER_TERM 0.15

enum {
    STATE_BLOCK = 1,
    SLACK_BLOCK = 2,
    BLOCK_COUNT = 2
};

/* CSDP keeps a static pointer to its workspace. */
static pthread_mutex_t csdp_lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct problem {
    int order; /* of the state block: twice the size */
    int count;
    struct blockmatrix objective;
    double *bounds;
    struct constraintmatrix *constraints;
    struct sparseblock *by_block[BLOCK_COUNT + 1];
    struct constraintmatrix fill;
    struct blockmatrix primal;
    double *multipliers;
    struct blockmatrix dual;
} problem;

static double *numbers_new(nqv_context *ctx, int count)
{
    return array_zeroed(ctx, (size_t)count + 1, sizeof(double));
}

/* A zero matrix of the problem's shape; `category` is MATRIX or PACKEDMATRIX. */
static struct blockmatrix blocks_new(nqv_context *ctx, const problem *task, enum blockcat category)
{
    struct blockrec *blocks = array_zeroed(ctx, BLOCK_COUNT + 1, sizeof *blocks);
    if (blocks) {
        double *state = numbers_new(ctx, task->order * task->order);
        blocks[STATE_BLOCK] = (struct blockrec){{.mat = state}, category, task->order};
        double *slack = numbers_new(ctx, task->count);
        blocks[SLACK_BLOCK] = (struct blockrec){{.vec = slack}, DIAG, task->count};
    }
    return (struct blockmatrix){BLOCK_COUNT, blocks};
}

/* state·I in the state block, and slack·I in the other. */
static struct blockmatrix blocks_scalar(nqv_context *ctx, const problem *task, double state,
                                        double slack)
{
    struct blockmatrix made = blocks_new(ctx, task, MATRIX);
    if (!made.blocks || failed(ctx))
        return made;
    for (int i = 1; i <= task->order; i++)
        made.blocks[STATE_BLOCK].data.mat[ijtok(i, i, task->order)] = state;
    for (int i = 1; i <= task->count; i++)
        made.blocks[SLACK_BLOCK].data.vec[i] = slack;
    return made;
}

static struct sparseblock *sparse_new(nqv_context *ctx, const problem *task, int block,
                                      int constraint, int capacity)
{
    struct sparseblock *sparse = object_new(ctx, sizeof *sparse);
    if (!sparse)
        return NULL;
    sparse->entries = numbers_new(ctx, capacity);
    sparse->iindices = array_zeroed(ctx, (size_t)capacity + 1, sizeof(int));
    sparse->jindices = array_zeroed(ctx, (size_t)capacity + 1, sizeof(int));
    sparse->blocknum = block;
    sparse->blocksize = block == STATE_BLOCK ? task->order : task->count;
    sparse->constraintnum = constraint;
    sparse->issparse = 1;
    return failed(ctx) ? NULL : sparse;
}

static void sparse_append(struct sparseblock *sparse, int row, int column, double entry)
{
    int at = ++sparse->numentries;
    sparse->iindices[at] = row;
    sparse->jindices[at] = column;
    sparse->entries[at] = entry;
}

/* An entry of the upper triangle of the embedding, counted from 0. */
static double embedded(const amplitude *hermitian, int size, int row, int column)
{
    int inner_row = row < size ? row : row - size;
    int inner_column = column < size ? column : column - size;
    amplitude entry = hermitian[inner_column * size + inner_row];
    return row < size && column >= size ? -cimag(entry) : creal(entry);
}

/* The two blocks of  tr(B X) − s. */
static struct sparseblock *constraint_new(nqv_context *ctx, const problem *task, int constraint,
                                          const amplitude *hermitian, double scale)
{
    int order = task->order;
    struct sparseblock *state =
        sparse_new(ctx, task, STATE_BLOCK, constraint, order * (order + 1) / 2);
    struct sparseblock *slack = sparse_new(ctx, task, SLACK_BLOCK, constraint, 1);
    if (!state || !slack)
        return NULL;
    for (int row = 0; row < order; row++) {
        for (int column = row; column < order; column++) {
            double entry = embedded(hermitian, order / 2, row, column) / scale;
            if (row == column || entry != 0)
                sparse_append(state, row + 1, column + 1, row == column ? entry + SHIFT : entry);
        }
    }
    /* CSDP's own rule for when a block is better multiplied as a full matrix. */
    double entries = state->numentries;
    state->issparse = entries <= 5 || task->count * entries * entries <= pow(order, 3) / 8;
    sparse_append(slack, constraint, constraint, -1);
    state->next = slack;
    return state;
}

/* The entries that the dual matrix may have: all of them. */
static struct sparseblock *fill_new(nqv_context *ctx, const problem *task)
{
    struct sparseblock *state = sparse_new(ctx, task, STATE_BLOCK, 0, task->order * task->order);
    struct sparseblock *slack = sparse_new(ctx, task, SLACK_BLOCK, 0, task->count);
    if (!state || !slack)
        return NULL;
    for (int row = 1; row <= task->order; row++)
        for (int column = 1; column <= task->order; column++)
            sparse_append(state, row, column, 1);
    for (int i = 1; i <= task->count; i++)
        sparse_append(slack, i, i, 1);
    state->next = slack;
    return state;
}

/* A positive bound on every eigenvalue's magnitude: the greatest absolute sum of a column. */
static double scale_of(const amplitude *matrices, size_t size, size_t count)
{
    double greatest = 0;
    for (size_t column = 0; column < size * count; column++) {
        double sum = 0;
        for (size_t row = 0; row < size; row++)
            sum += cabs(matrices[column * size + row]);
        greatest = fmax(greatest, sum);
    }
    return greatest > 0 ? greatest : 1;
}

static bool pose(nqv_context *ctx, problem *task, const amplitude *matrices, size_t size)
{
    double scale = scale_of(matrices, size, (size_t)task->count);
    task->objective = blocks_scalar(ctx, task, -1, 0);
    task->primal = blocks_scalar(ctx, task, 1, task->order);
    task->dual = blocks_scalar(ctx, task, 1, 1);
    task->multipliers = numbers_new(ctx, task->count);
    task->bounds = numbers_new(ctx, task->count);
    task->fill.blocks = fill_new(ctx, task);
    task->constraints = array_zeroed(ctx, (size_t)task->count + 1, sizeof *task->constraints);
    for (int i = task->count; i >= 1 && !failed(ctx); i--) {
        const amplitude *hermitian = matrices + (size_t)(i - 1) * size * size;
        task->bounds[i] = 1;
        task->constraints[i].blocks = constraint_new(ctx, task, i, hermitian, scale);
        for (struct sparseblock *block = task->constraints[i].blocks; block; block = block->next) {
            block->nextbyblock = task->by_block[block->blocknum];
            task->by_block[block->blocknum] = block;
        }
    }
    return task->primal.blocks && task->dual.blocks && !failed(ctx);
}

static struct paramstruc parameters(void)
{
    return (struct paramstruc){.axtol = GOAL,
                               .atytol = GOAL,
                               .objtol = GOAL,
                               .pinftol = 1e8,
                               .dinftol = 1e8,
                               .maxiter = MOST_ITERATIONS,
                               .minstepfrac = 0.90,
                               .maxstepfrac = 0.97,
                               .minstepp = 1e-8,
                               .minstepd = 1e-8,
                               .usexzgap = 1,
                               .tweakgap = 0,
                               .affine = 0,
                               .perturbobj = 0,
                               .fastmode = 0};
}

static double work_of(const problem *task)
{
    double order = task->order;
    double count = task->count;
    double terms = (2 * count + 30) * pow(order, 3) + pow(2 * count * order, 2) + pow(count, 3);
    return USUAL_ITERATIONS * (WORK_PER_ITERATION + WORK_PER_TERM * terms);
}

/* Improves the primal and dual points in place. */
static bool solve(nqv_context *ctx, problem *task)
{
    int dimension = task->order + task->count;
    int odd_count = task->count | 1;
    struct blockmatrix full[6];
    struct blockmatrix packed[4];
    double *vectors[14];
    for (size_t i = 0; i < sizeof full / sizeof *full; i++)
        full[i] = blocks_new(ctx, task, MATRIX);
    for (size_t i = 0; i < sizeof packed / sizeof *packed; i++)
        packed[i] = blocks_new(ctx, task, PACKEDMATRIX);
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        vectors[i] = numbers_new(ctx, dimension);
    double *schur = numbers_new(ctx, odd_count * odd_count);
    if (!context_spend(ctx, work_of(task)))
        return false;
    double primal_value = 0;
    double dual_value = 0;
    host_signals host;
    (void)pthread_mutex_lock(&csdp_lock);
    signals_guard(&host);
    (void)sdp(dimension, task->count, task->objective, task->bounds, 0, task->constraints,
              task->by_block, task->fill, task->primal, task->multipliers, task->dual, packed[0],
              packed[1], &primal_value, &dual_value, full[0], full[1], full[2], vectors[0],
              vectors[1], vectors[2], vectors[3], vectors[4], vectors[5], vectors[6], vectors[7],
              vectors[8], packed[2], vectors[9], packed[3], full[3], schur, vectors[10], full[4],
              full[5], vectors[11], vectors[12], vectors[13], 0, parameters());
    signals_restore(&host);
    (void)pthread_mutex_unlock(&csdp_lock);
    return true;
}

/* The weights in the dual point, or equal ones if it has none. */
static void read_weights(const problem *task, double *weights, size_t count)
{
    const double *slack = task->dual.blocks[SLACK_BLOCK].data.vec + 1;
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += fmax(slack[i], 0);
    for (size_t i = 0; i < count; i++)
        weights[i] = isnormal(sum) ? fmax(slack[i], 0) / sum : 1 / (double)count;
}

/* The state in the primal point, or the uniform one if it has none. */
static void read_density(const problem *task, amplitude *density, size_t size)
{
    size_t order = 2 * size;
    const double *left = task->primal.blocks[STATE_BLOCK].data.mat;
    const double *right = left + size * order;
    double trace = 0;
    for (size_t i = 0; i < order; i++)
        trace += left[i * (order + 1)];
    for (size_t column = 0; column < size; column++) {
        for (size_t row = column; row < size; row++) {
            size_t at = column * order + row;
            double imaginary = row == column ? 0 : left[at + size] - right[at];
            amplitude entry = amplitude_of(left[at] + right[at + size], imaginary) / trace;
            density[column * size + row] = entry;
            density[row * size + column] = conj(entry);
        }
    }
    if (trace > 0 && isfinite(trace) && amplitudes_finite(density, size * size))
        return;
    for (size_t i = 0; i < size * size; i++)
        density[i] = i % (size + 1) == 0 ? 1 / (double)size : 0;
}

saddle *sdp_minimax(nqv_context *ctx, const amplitude *matrices, size_t size, size_t count)
{
    if (!matrices)
        return NULL;
    if (size == 0 || count == 0 || size > LARGEST_SIZE || count > LARGEST_COUNT)
        return fail(ctx, NQV_ERROR_LIMIT,
                    "a semidefinite program has %zu matrices of %zu rows, and the solver takes 1 "
                    "to %d matrices of 1 to %d rows",
                    count, size, LARGEST_COUNT, LARGEST_SIZE);
    scope temporaries = scope_open(ctx);
    saddle *found = object_new(ctx, sizeof *found);
    problem task = {.order = 2 * (int)size, .count = (int)count};
    if (!found || !pose(ctx, &task, matrices, size))
        return scope_keep(ctx, temporaries, NULL);
    found->weights = object_hold(found, array_new(ctx, count, sizeof *found->weights));
    found->density = object_hold(found, array_new(ctx, size * size, sizeof *found->density));
    /* Without finite data, the starting point is as good a proposal as any. */
    if (amplitudes_finite(matrices, count * size * size))
        solve(ctx, &task);
    if (!failed(ctx)) {
        read_weights(&task, found->weights, count);
        read_density(&task, found->density, size);
    }
    return scope_keep(ctx, temporaries, found);
}
