#include "notation/structured.h"

#include "linalg/bits.h"
#include "operator/code.h"
#include "operator/kets.h"
#include "operator/structure.h"

#include <float.h>
#include <math.h>

/* Kets and matrices up to this size are written out in the script. */
#define MOST_LITERAL_QUBITS 2

/* So are kets with this few terms. Reading each term fills a whole ket, which limits them too. */
#define MOST_WRITTEN_TERMS 32
#define MOST_KET_SUM_ENTRIES ((size_t)1 << 24)

/* With no file to put them in, this many numbers are written out: a dense matrix on five qubits. */
#define MOST_INLINE_NUMBERS 1024

/* A wide ket whose weight is this close to 1 is a unit vector. */
#define UNIT_ROUNDING 1e-12

/* Each addition copies the columns so far, so a longer sum is grouped in halves. */
#define LONGEST_FLAT_SUM 8

static void express_factor(nqv_context *ctx, text *out, amplitude factor)
{
    if (factor == 1)
        return;
    express_number(ctx, out, factor);
    text_append(out, " * ");
}

static void express_ket_sum(nqv_context *ctx, text *out, const amplitude *ket, size_t qubits)
{
    const char *separator = "";
    for (size_t i = 0; i < dimension_of(qubits); i++) {
        if (ket[i] == 0)
            continue;
        text_append(out, separator);
        express_factor(ctx, out, ket[i]);
        text_append(out, "|");
        for (size_t bit = qubits; bit-- > 0;)
            text_append(out, i >> bit & 1 ? "1" : "0");
        text_append(out, ">");
        separator = " + ";
    }
}

/* A multiple of a product of |0>, |1>, |0> + |1> and |0> − |1>, by the index bits of the last
 * three.
 */
typedef struct product_ket {
    size_t ones;
    size_t spread;
    size_t minus;
} product_ket;

/* Whether a ket that is not zero is exactly such a product. */
static bool find_product(const amplitude *ket, size_t size, product_ket *product)
{
    product_ket found = {0};
    while (ket[found.ones] == 0)
        found.ones++;
    amplitude first = ket[found.ones];
    for (size_t bit = 1; bit < size; bit *= 2) {
        amplitude neighbour = found.ones & bit ? 0 : ket[found.ones | bit];
        found.spread |= neighbour != 0 ? bit : 0;
        found.minus |= neighbour == -first ? bit : 0;
    }
    for (size_t i = 0; i < size; i++) {
        amplitude signed_first = bits_count(i & found.minus) % 2 ? -first : first;
        if (ket[i] != ((i & ~found.spread) == found.ones ? signed_first : 0))
            return false;
    }
    *product = found;
    return true;
}

static void express_product(nqv_context *ctx, text *out, const amplitude *ket, size_t qubits,
                            product_ket product)
{
    express_factor(ctx, out, ket[product.ones]);
    for (size_t bit = qubits; bit-- > 0;) {
        text_append(out, bit + 1 == qubits ? "kron(" : ", ");
        if (product.spread >> bit & 1)
            text_append(out, product.minus >> bit & 1 ? "[1, -1]" : "[1, 1]");
        else
            text_append(out, product.ones >> bit & 1 ? "|1>" : "|0>");
    }
    text_append(out, ")");
}

static void express_load(text *out, const char *leaf)
{
    text_print(out, "load \"%s\"", leaf ? leaf : "");
}

/* Whether so many more numbers may be written out. */
static bool has_room(operator_store *store, size_t numbers)
{
    store->room -= (double)numbers;
    return store->room >= 0;
}

static void express_ket(operator_store *store, text *out, const amplitude *ket, size_t qubits)
{
    nqv_context *ctx = store->ctx;
    size_t size = dimension_of(qubits);
    size_t terms = 0;
    for (size_t i = 0; i < size; i++)
        terms += ket[i] != 0;
    product_ket product;
    bool is_long = qubits > MOST_LITERAL_QUBITS;
    if (is_long && terms > 1 && find_product(ket, size, &product))
        express_product(ctx, out, ket, qubits, product);
    else if (is_long && terms > 0 && terms <= MOST_WRITTEN_TERMS &&
             (terms - 1) * size <= MOST_KET_SUM_ENTRIES)
        express_ket_sum(ctx, out, ket, qubits);
    else if (is_long && store->ket)
        express_load(out, store->ket(store, ket, qubits));
    else if (has_room(store, size))
        express_row(ctx, out, ket, size, 1);
}

static bool core_is_diagonal(const nqv_operator *op)
{
    for (size_t i = 0; i < op->rank * op->rank; i++)
        if (i % (op->rank + 1) != 0 && op->core[i] != 0)
            return false;
    return true;
}

static bool core_is_hermitian(const nqv_operator *op)
{
    double allowed = (double)op->rank * DBL_EPSILON;
    for (size_t j = 0; j < op->rank; j++)
        for (size_t i = 0; i <= j; i++)
            if (cabs(op->core[j * op->rank + i] - conj(op->core[i * op->rank + j])) > allowed)
                return false;
    return true;
}

/* Term k of V·core·V† is |V·(column k of the core)><v_k|: a multiple of a projector if the core is
 * diagonal. */
static void express_term(operator_store *store, text *out, const nqv_operator *op, size_t k,
                         bool diagonal)
{
    nqv_context *ctx = store->ctx;
    size_t size = dimension_of(op->qubits);
    const amplitude *column = op->entries + k * size;
    double weight = amplitudes_weight(column, size);
    if (diagonal && weight > 0) {
        bool is_unit = fabs(weight - 1) <= 2 * DBL_EPSILON;
        express_factor(ctx, out, op->core[k * (op->rank + 1)] * (is_unit ? 1 : weight));
        text_append(out, "proj(");
    } else {
        const amplitude *image = matrix_product(ctx, matrix_of(op->entries, size, op->rank),
                                                matrix_of(op->core + k * op->rank, op->rank, 1));
        text_append(out, "outer(");
        if (image)
            express_ket(store, out, image, op->qubits);
        text_append(out, ", ");
    }
    express_ket(store, out, column, op->qubits);
    text_append(out, ")");
}

static void express_terms(operator_store *store, text *out, const nqv_operator *op, size_t from,
                          size_t to, bool diagonal)
{
    if (to - from > LONGEST_FLAT_SUM) {
        text_append(out, "(");
        express_terms(store, out, op, from, (from + to) / 2, diagonal);
        text_print(out, ")%s+ (", store->gap);
        express_terms(store, out, op, (from + to) / 2, to, diagonal);
        text_append(out, ")");
        return;
    }
    scope temporaries = scope_open(store->ctx);
    for (size_t k = from; k < to && has_room(store, 1) && !failed(store->ctx); k++) {
        if (k > from)
            text_print(out, "%s+ ", store->gap);
        express_term(store, out, op, k, diagonal);
        scope_close(store->ctx, temporaries);
    }
}

static void express_low_rank(operator_store *store, text *out, const nqv_operator *op)
{
    if (!core_is_diagonal(op) && core_is_hermitian(op))
        op = operator_recompress(store->ctx, op);
    if (!op)
        return;
    if (op->scalar != 0 || op->rank == 0) {
        express_factor(store->ctx, out, op->scalar);
        text_print(out, "eye(%zu)%s", op->qubits, op->rank > 0 ? " + " : "");
    }
    express_terms(store, out, op, 0, op->rank, core_is_diagonal(op));
}

static void express_product_term(nqv_context *ctx, text *out, const product_sum *terms, size_t term)
{
    text *factors = text_new(ctx);
    amplitude coefficient = 1;
    size_t count = 0;
    for (size_t k = 0; factors && k < terms->qubits; count++) {
        text *letters = text_new(ctx);
        size_t end = term_letters(letters, terms, term, k, &coefficient);
        text_append(factors, count ? ", " : "");
        if (end > k && !failed(ctx))
            text_print(factors, "|%s>", letters->chars);
        else
            express_row(ctx, factors, products_factor(terms, term, end++), 2, 1);
        k = end;
    }
    express_factor(ctx, out, coefficient);
    text_append(out, count > 1 ? "kron(" : "");
    text_append(out, text_string(factors));
    text_append(out, count > 1 ? ")" : "");
}

void express_terms_of(nqv_context *ctx, text *out, const product_sum *terms)
{
    if (terms->count == 0)
        text_print(out, "0 * |0^%zu>", terms->qubits);
    for (size_t term = 0; term < terms->count; term++) {
        scope temporaries = scope_open(ctx);
        text_append(out, term ? " + " : "");
        express_product_term(ctx, out, terms, term);
        scope_close(ctx, temporaries);
    }
}

static void express_kets(operator_store *store, text *out, const nqv_operator *op)
{
    nqv_context *ctx = store->ctx;
    bool first = op->scalar == 0;
    if (!first) {
        express_factor(ctx, out, op->scalar);
        text_print(out, "eye(%zu)", op->qubits);
    }
    for (size_t i = 0; i < op->rank * op->rank; i++) {
        const product_sum *row = op->kets->items[i % op->rank];
        const product_sum *column = op->kets->items[i / op->rank];
        if ((op->core[i] == 0 && !(first && i + 1 == op->rank * op->rank)) ||
            !has_room(store, row->count))
            continue;
        bool is_unit = row == column && cabs(terms_inner(ctx, row, row) - 1) <= UNIT_ROUNDING;
        if (!first)
            text_print(out, "%s+ ", store->gap);
        express_factor(ctx, out, op->core[i]);
        text_append(out, is_unit ? "proj(" : "outer(");
        express_terms_of(ctx, out, row);
        text_append(out, is_unit ? "" : ", ");
        if (!is_unit)
            express_terms_of(ctx, out, column);
        text_append(out, ")");
        first = false;
    }
}

static void express_dense(operator_store *store, text *out, const nqv_operator *op)
{
    if (op->qubits > MOST_LITERAL_QUBITS && store->matrix)
        express_load(out, store->matrix(store, op));
    else if (has_room(store, operator_entry_count(op)))
        express_matrix(store->ctx, out, op, store->gap);
}

/* One list for all factors, since brackets may not nest as deep as a product does. */
static void express_factors(operator_store *store, text *out, const nqv_operator *op)
{
    if (op->form != FORM_TENSOR) {
        express_operator(store, out, op);
        return;
    }
    express_factors(store, out, op->left);
    text_append(out, ", ");
    express_factors(store, out, op->right);
}

void express_operator(operator_store *store, text *out, const nqv_operator *op)
{
    switch (op->form) {
    case FORM_DENSE:
        express_dense(store, out, op);
        break;
    case FORM_LOW_RANK:
        express_low_rank(store, out, op);
        break;
    case FORM_DIAGONAL:
        text_append(out, "diag(");
        express_ket(store, out, op->entries, op->qubits);
        text_append(out, ")");
        break;
    case FORM_CONTROLLED:
        text_append(out, "ctrl(");
        express_operator(store, out, op->right);
        text_print(out, ", %zu)", op->qubits - op->right->qubits);
        break;
    case FORM_KETS:
        express_kets(store, out, op);
        break;
    case FORM_CODE:
        code_express(out, op->code, store->gap);
        break;
    case FORM_TENSOR:
        text_append(out, "kron(");
        express_factors(store, out, op);
        text_append(out, ")");
        break;
    }
}

const char *express_inline(nqv_context *ctx, const nqv_operator *op)
{
    scope temporaries = scope_open(ctx);
    operator_store store = {.ctx = ctx, .room = MOST_INLINE_NUMBERS, .gap = " "};
    text *out = text_new(ctx);
    express_operator(&store, out, op);
    return scope_keep(ctx, temporaries, store.room >= 0 ? text_string(out) : NULL);
}
