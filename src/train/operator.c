/* An operator of any form on a train, as sums of few products. */
#include "operator/kets.h"
#include "train/train.h"

#define FEW_WIRES 16

/* Up to this size an operator of low rank is split as a matrix, and beyond it column by column. */
#define MOST_SPLIT_QUBITS 5
#define MOST_COLUMN_TERMS 256

/* Σ over the terms t of |0…0><t| if `inward`, and otherwise of |t><0…0|, on a copy. */
static train *through_terms(nqv_context *ctx, const train *source, const product_sum *terms,
                            bool inward, const wire *wires)
{
    product_sum *one = products_new(ctx, terms->qubits, 1, FACTOR_MATRIX);
    train *sum = one && source ? train_copy(ctx, source) : NULL;
    if (sum && terms->count == 0)
        sum->factor = 0;
    for (size_t term = 0; sum && term < terms->count && !failed(ctx); term++) {
        scope temporaries = scope_open(ctx);
        for (size_t k = 0; k < terms->qubits; k++) {
            const amplitude *vector = products_factor(terms, term, k);
            one->factors[4 * k] = inward ? conj(vector[0]) : vector[0];
            one->factors[4 * k + (inward ? 2 : 1)] = inward ? conj(vector[1]) : vector[1];
        }
        train *part = term == 0 ? sum : train_copy(ctx, source);
        if (part)
            train_apply(ctx, part, one, wires);
        if (part != sum)
            wave_add(ctx, &sum->base, 1, (const wave *)part);
        scope_close(ctx, temporaries);
    }
    return failed(ctx) ? NULL : sum;
}

static const list *columns_of(nqv_context *ctx, const nqv_operator *op)
{
    list *columns = list_new(ctx);
    for (size_t j = 0; j < op->rank; j++) {
        const product_sum *terms =
            products_of_vector(ctx, op->entries + (j << op->qubits), op->qubits, MOST_COLUMN_TERMS);
        if (!terms)
            return give_up(ctx, "a ket on %zu qubits is no short sum of products", op->qubits);
        list_push(ctx, columns, terms);
    }
    return failed(ctx) ? NULL : columns;
}

/* scalar·v + Σ |column i>·core_ij·<column j|v> */
static void apply_columns(nqv_context *ctx, train *chain, const nqv_operator *op, const wire *wires)
{
    const list *columns = op->kets ? op->kets : columns_of(ctx, op);
    list *parts = list_new(ctx);
    for (size_t j = 0; columns && j < op->rank; j++)
        list_push(ctx, parts, through_terms(ctx, chain, columns->items[j], true, wires));
    chain->factor *= op->scalar;
    for (size_t i = 0; columns && i < op->rank && !failed(ctx); i++) {
        scope temporaries = scope_open(ctx);
        wave *sum = wave_copy(ctx, parts->items[0]);
        wave_scale(ctx, sum, op->core[i]);
        for (size_t j = 1; j < op->rank; j++)
            wave_add(ctx, sum, op->core[j * op->rank + i], parts->items[j]);
        if (wave_weight(sum) > 0)
            wave_add(ctx, &chain->base, 1,
                     (const wave *)through_terms(ctx, (const train *)sum, columns->items[i], false,
                                                 wires));
        scope_close(ctx, temporaries);
    }
}

/* v + (U − I)·[1…1]·v */
static void apply_controlled(nqv_context *ctx, train *chain, const nqv_operator *op,
                             const qubit *ids, const wire *wires)
{
    size_t controls = op->qubits - op->right->qubits;
    product_sum *ones = products_new(ctx, controls, 1, FACTOR_MATRIX);
    train *part = ones ? train_copy(ctx, chain) : NULL;
    if (!part)
        return;
    for (size_t k = 0; k < controls; k++)
        ones->factors[4 * k + 3] = 1;
    train_apply(ctx, part, ones, wires);
    wave_add(ctx, &chain->base, -1, &part->base);
    train_operate(ctx, part, op->right, ids + controls);
    wave_add(ctx, &chain->base, 1, &part->base);
}

static bool splits_whole(const nqv_operator *op)
{
    if (op->form == FORM_CONTROLLED)
        return op->right->qubits <= MOST_SPLIT_QUBITS;
    return op->form != FORM_KETS && (op->form != FORM_LOW_RANK || op->qubits <= MOST_SPLIT_QUBITS);
}

void train_operate(nqv_context *ctx, train *chain, const nqv_operator *op, const qubit *ids)
{
    if (!op || !context_spend(ctx, 40))
        return;
    if (op->form == FORM_CODE) {
        scope flattened = scope_open(ctx);
        train_operate(ctx, chain, operator_flat(ctx, op), ids);
        scope_close(ctx, flattened);
        return;
    }
    if (op->form == FORM_TENSOR) {
        train_operate(ctx, chain, op->left, ids);
        train_operate(ctx, chain, op->right, ids + op->left->qubits);
        return;
    }
    if (operator_is_scalar(op)) {
        chain->factor *= op->scalar;
        return;
    }
    scope temporaries = scope_open(ctx);
    wire few[FEW_WIRES];
    wire *wires = op->qubits <= FEW_WIRES ? few : array_new(ctx, op->qubits, sizeof *wires);
    for (size_t k = 0; wires && k < op->qubits; k++)
        wires[k] = train_wire(chain, ids[k]);
    const product_sum *terms = wires && splits_whole(op) ? operator_products(ctx, op) : NULL;
    if (terms)
        train_apply(ctx, chain, terms, wires);
    else if (wires && !failed(ctx) && op->form == FORM_CONTROLLED)
        apply_controlled(ctx, chain, op, ids, wires);
    else if (wires && !failed(ctx))
        apply_columns(ctx, chain, op, wires);
    scope_close(ctx, temporaries);
}
