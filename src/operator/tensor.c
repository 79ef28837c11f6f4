#include "operator/tensor.h"

#include "linalg/rounding.h"
#include "linalg/slice.h"
#include "operator/structure.h"

/* A product on this many qubits is applied faster as one matrix. */
#define MOST_MERGED_QUBITS 2

/* A dense factor up to this size is looked at for low rank, at the cost of its cube. */
#define MOST_FACTORED_QUBITS 8

const nqv_operator *operator_tensor(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b)
{
    if (!a || !b)
        return NULL;
    size_t qubits = a->qubits + b->qubits;
    if (operator_is_scalar(a) && operator_is_scalar(b))
        return operator_scalar(ctx, qubits, a->scalar * b->scalar);
    if (qubits <= MOST_MERGED_QUBITS) /* then neither is a product itself */
        return operator_kronecker(ctx, a, b);
    nqv_operator parts = {.form = FORM_TENSOR, .qubits = qubits, .left = a, .right = b};
    return operator_from_parts(ctx, parts);
}

/* The operator as V·core·V† with no scalar, or NULL, without failing, if that is costly. */
static const nqv_operator *as_columns(nqv_context *ctx, const nqv_operator *op)
{
    const nqv_operator *sparse = operator_sparse_diagonal(ctx, op);
    if (sparse && sparse->form == FORM_LOW_RANK && sparse->scalar == 0)
        return sparse;
    if (op->qubits > MOST_FACTORED_QUBITS)
        return NULL;
    size_t size = dimension_of(op->qubits);
    const amplitude *entries = flat_matrix(ctx, op);
    return operator_on_span(ctx, op->qubits, entries, 0, entries,
                            matrix_transpose(ctx, entries, size, size, true), size);
}

static const nqv_operator *low_rank_kronecker(nqv_context *ctx, const nqv_operator *a,
                                              const nqv_operator *b)
{
    size_t qubits = a->qubits + b->qubits;
    a = rank_is_low(qubits, 1) ? as_columns(ctx, a) : NULL;
    b = a ? as_columns(ctx, b) : NULL;
    if (!b || !rank_is_low(qubits, a->rank * b->rank))
        return NULL;
    if (a->rank * b->rank == 0)
        return operator_scalar(ctx, qubits, 0);
    const amplitude *columns =
        matrix_kronecker(ctx, matrix_of(a->entries, dimension_of(a->qubits), a->rank),
                         matrix_of(b->entries, dimension_of(b->qubits), b->rank));
    const amplitude *core = matrix_kronecker(ctx, matrix_of(a->core, a->rank, a->rank),
                                             matrix_of(b->core, b->rank, b->rank));
    return operator_low_rank(ctx, qubits, 0, columns, a->rank * b->rank, core);
}

const nqv_operator *operator_kronecker(nqv_context *ctx, const nqv_operator *a,
                                       const nqv_operator *b)
{
    if (!a || !b || !index_fits(ctx, a->qubits + b->qubits))
        return NULL;
    size_t qubits = a->qubits + b->qubits;
    size_t a_size = dimension_of(a->qubits);
    size_t b_size = dimension_of(b->qubits);
    if (operator_is_diagonal(a) && operator_is_diagonal(b))
        return operator_diagonal(ctx, qubits,
                                 matrix_kronecker(ctx, matrix_of(flat_diagonal(ctx, a), a_size, 1),
                                                  matrix_of(flat_diagonal(ctx, b), b_size, 1)));
    const nqv_operator *low = low_rank_kronecker(ctx, a, b);
    if (low || !index_fits(ctx, 2 * qubits))
        return low;
    return operator_dense(ctx, qubits,
                          matrix_kronecker(ctx, matrix_of(flat_matrix(ctx, a), a_size, a_size),
                                           matrix_of(flat_matrix(ctx, b), b_size, b_size)));
}

static const nqv_operator *extend_low_rank(nqv_context *ctx, const nqv_operator *op, size_t qubits,
                                           size_t kept)
{
    size_t copies = dimension_of(qubits - op->qubits);
    const amplitude *columns = vectors_embed(ctx, op->entries, op->rank, kept, qubits, true);
    const amplitude *identity = flat_matrix(ctx, operator_scalar(ctx, qubits - op->qubits, 1));
    const amplitude *core = matrix_kronecker(ctx, matrix_of(identity, copies, copies),
                                             matrix_of(op->core, op->rank, op->rank));
    return operator_low_rank(ctx, qubits, op->scalar, columns, copies * op->rank, core);
}

const nqv_operator *operator_extend(nqv_context *ctx, const nqv_operator *op, size_t qubits,
                                    size_t kept)
{
    if (!op || op->qubits == qubits)
        return op;
    if (operator_is_scalar(op))
        return operator_scalar(ctx, qubits, op->scalar);
    if (!index_fits(ctx, qubits))
        return NULL;
    scope temporaries = scope_open(ctx);
    if (op->form == FORM_LOW_RANK && rank_is_low(qubits, op->rank << (qubits - op->qubits)))
        return scope_keep(ctx, temporaries, extend_low_rank(ctx, op, qubits, kept));
    bool diagonal = operator_is_diagonal(op);
    amplitude *entries = vectors_zeroed(ctx, diagonal ? qubits : 2 * qubits, 1);
    const amplitude *source = diagonal ? flat_diagonal(ctx, op) : flat_matrix(ctx, op);
    if (!entries || !source)
        return scope_keep(ctx, temporaries, NULL);
    slice side = {kept, 0};
    do {
        slice_copy(entries, diagonal ? side : slice_square(side, qubits), source,
                   slice_whole(diagonal ? op->qubits : 2 * op->qubits));
        side.fixed = mask_next(side.fixed, slice_whole(qubits).free & ~kept);
    } while (side.fixed);
    return scope_keep(ctx, temporaries,
                      diagonal ? operator_diagonal(ctx, qubits, entries)
                               : operator_dense(ctx, qubits, entries));
}

const nqv_operator *operator_restrict(nqv_context *ctx, const nqv_operator *op, size_t removed)
{
    if (!op || removed == 0)
        return op;
    size_t qubits = op->qubits - (size_t)__builtin_popcountll(removed);
    slice side = {slice_whole(op->qubits).free & ~removed, 0};
    size_t bits = op->form == FORM_DENSE ? 2 * qubits : qubits;
    size_t count = op->form == FORM_LOW_RANK ? op->rank : 1;
    amplitude *entries = vectors_new(ctx, bits, count);
    for (size_t k = 0; entries && k < count; k++)
        slice_copy(entries + (k << bits), slice_whole(bits), op->entries + (k << op->qubits),
                   op->form == FORM_DENSE ? slice_square(side, op->qubits) : side);
    return operator_with_entries(ctx, op, qubits, entries);
}

static const nqv_operator *dephase_dense(nqv_context *ctx, const nqv_operator *op, size_t measured)
{
    const amplitude *source = flat_matrix(ctx, op);
    amplitude *entries = vectors_zeroed(ctx, 2 * op->qubits, 1);
    if (!source || !entries)
        return NULL;
    slice side = {slice_whole(op->qubits).free & ~measured, 0};
    do {
        slice block = slice_square(side, op->qubits);
        slice_copy(entries, block, source, block);
        side.fixed = mask_next(side.fixed, measured);
    } while (side.fixed);
    return operator_dense(ctx, op->qubits, entries);
}

/* Each column of a diagonal core falls into its own parts, which keep its weight. */
static const nqv_operator *dephase_low_rank(nqv_context *ctx, const nqv_operator *op,
                                            size_t measured)
{
    size_t size = dimension_of(op->qubits);
    size_t rank = 0;
    double *weights = array_new(ctx, op->rank << __builtin_popcountll(measured), sizeof *weights);
    for (size_t k = 0; weights && k < op->rank; k++) {
        slice part = {(size - 1) & ~measured, 0};
        do {
            if (slice_weight(op->entries + k * size, part) > 0)
                weights[rank++] = creal(op->core[k * op->rank + k]);
            part.fixed = mask_next(part.fixed, measured);
        } while (part.fixed);
    }
    if (!weights || !rank_is_low(op->qubits, rank))
        return dephase_dense(ctx, op, measured);
    size_t count = op->rank;
    const amplitude *parts = vectors_split(ctx, op->entries, op->qubits, &count, measured, true, 0);
    return operator_of_columns(ctx, op->qubits, op->scalar, parts, rank, weights);
}

const nqv_operator *operator_dephase(nqv_context *ctx, const nqv_operator *op, size_t measured)
{
    if (!op || measured == 0 || operator_is_diagonal(op))
        return op;
    if (measured == slice_whole(op->qubits).free)
        return operator_diagonal(ctx, op->qubits, flat_diagonal(ctx, op));
    if (op->form == FORM_DENSE)
        return dephase_dense(ctx, op, measured);
    op = operator_recompress(ctx, op);
    return op ? dephase_low_rank(ctx, op, measured) : NULL;
}

const nqv_operator *operator_permute(nqv_context *ctx, const nqv_operator *op,
                                     const unsigned char *destinations)
{
    if (!op || operator_is_scalar(op))
        return op;
    unsigned char both[2 * LIMIT_INDEX_BITS];
    for (size_t bit = 0; bit < op->qubits; bit++) {
        both[bit] = destinations[bit];
        both[op->qubits + bit] = (unsigned char)(op->qubits + destinations[bit]);
    }
    const amplitude *entries =
        vectors_permute(ctx, op->entries, op->form == FORM_DENSE ? 2 * op->qubits : op->qubits,
                        op->form == FORM_LOW_RANK ? op->rank : 1, both);
    return operator_with_entries(ctx, op, op->qubits, entries);
}

/* Whether the blocks for the bit's two values are equal, and the blocks between them zero. The
 * Frobenius norm that is tested bounds the operator norm that is charged. */
static bool bit_is_idle(const nqv_operator *op, size_t bit, double allowed)
{
    slice zero = {slice_whole(op->qubits).free & ~bit, 0};
    slice one = {zero.free, bit};
    double most = allowed * allowed / 4;
    if (op->form == FORM_DIAGONAL)
        return slices_close(op->entries, zero, one, most);
    slice square = slice_square(zero, op->qubits);
    return slices_close(op->entries, square, slice_square(one, op->qubits), most) &&
           slice_weight(op->entries, (slice){square.free, bit}) <= most;
}

size_t operator_idle_qubits(nqv_context *ctx, const nqv_operator *op)
{
    if (!op || op->form == FORM_LOW_RANK)
        return 0;
    double allowed = rounding_of(dimension_of(op->qubits));
    size_t idle = 0;
    for (size_t bit = 1; bit < dimension_of(op->qubits); bit <<= 1) {
        if (bit_is_idle(op, bit, allowed)) {
            idle |= bit;
            ctx->rounding += allowed;
        }
    }
    return idle;
}
