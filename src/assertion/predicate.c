#include "assertion/predicate.h"

#include "linalg/rounding.h"
#include "operator/algebra.h"
#include "operator/hermitian.h"
#include "operator/structure.h"
#include "operator/tensor.h"
#include "operator/validate.h"

const predicate *predicate_new(nqv_context *ctx, const qubit_list *on, const nqv_operator *op)
{
    if (!on || !op)
        return NULL;
    if (on->count == 0 && !operator_is_scalar(op)) {
        const amplitude *entry = operator_diagonal_of(ctx, op);
        return entry ? predicate_scalar(ctx, creal(*entry)) : NULL;
    }
    if (on->count > 0 && operator_is_scalar(op))
        return predicate_scalar(ctx, creal(op->scalar));
    predicate *p = object_new(ctx, sizeof *p);
    if (p) {
        p->on = object_hold(p, on);
        p->op = object_hold(p, op);
    }
    return p;
}

const predicate *predicate_scalar(nqv_context *ctx, double value)
{
    return predicate_new(ctx, qubits_none(ctx), operator_scalar(ctx, 0, value));
}

const predicate *predicate_tidy(nqv_context *ctx, const qubit_list *on, const nqv_operator *op)
{
    op = operator_tidy(ctx, op);
    size_t idle = operator_idle_qubits(ctx, op);
    if (idle == 0 || !on)
        return predicate_new(ctx, on, op);
    return predicate_new(ctx, qubits_without(ctx, on, idle), operator_restrict(ctx, op, idle));
}

const predicate *predicate_place(nqv_context *ctx, const nqv_operator *op, const qubit_list *listed)
{
    const qubit_list *on = qubits_set(ctx, listed);
    unsigned char destinations[LIMIT_INDEX_BITS];
    if (op && on && !operator_is_scalar(op) && qubits_destinations(listed, on, destinations))
        op = operator_permute(ctx, op, destinations);
    return predicate_tidy(ctx, on, op);
}

const nqv_operator *predicate_operator(nqv_context *ctx, const predicate *p,
                                       const qubit_list *listed)
{
    if (p && listed && p->listed && qubits_equal(p->listed, listed))
        return p->op;
    const qubit_list *on = qubits_set(ctx, listed);
    const nqv_operator *op = predicate_extend(ctx, predicate_flat(ctx, p), on);
    unsigned char back[LIMIT_INDEX_BITS];
    if (!op || operator_is_scalar(op) || !qubits_origins(listed, on, back))
        return op;
    return operator_permute(ctx, op, back);
}

/* A tensor product without its factors that are multiples of I. It appends the qubits of the other
 * factors to `kept`, and multiplies `scalar` by the multiples. NULL if no factor is left. */
static const nqv_operator *essential_factors(nqv_context *ctx, const nqv_operator *op,
                                             const qubit *ids, qubit *kept, size_t *count,
                                             amplitude *scalar)
{
    if (operator_is_scalar(op)) {
        *scalar *= op->scalar;
        return NULL;
    }
    if (op->form != FORM_TENSOR) {
        for (size_t k = 0; k < op->qubits; k++)
            kept[(*count)++] = ids[k];
        return op;
    }
    const nqv_operator *left = essential_factors(ctx, op->left, ids, kept, count, scalar);
    const nqv_operator *right =
        essential_factors(ctx, op->right, ids + op->left->qubits, kept, count, scalar);
    if (left && right)
        return operator_tensor(ctx, left, right);
    return left ? left : right;
}

static placed essential_part(nqv_context *ctx, placed whole)
{
    qubit *kept =
        whole.op->form == FORM_TENSOR ? array_new(ctx, whole.op->qubits, sizeof *kept) : NULL;
    if (!kept)
        return whole;
    size_t count = 0;
    amplitude scalar = 1;
    const nqv_operator *op =
        essential_factors(ctx, whole.op, whole.targets->ids, kept, &count, &scalar);
    return (placed){op ? operator_scale(ctx, op, scalar) : operator_scalar(ctx, 0, scalar),
                    qubits_new(ctx, kept, count)};
}

static const predicate *predicate_structured(nqv_context *ctx, placed given, const char *title)
{
    const nqv_operator *valid = given.targets ? structured_predicate(ctx, given.op, title) : NULL;
    if (valid && operator_is_flat(valid))
        return predicate_place(ctx, valid, given.targets);
    predicate *p = valid ? object_new(ctx, sizeof *p) : NULL;
    if (!p)
        return NULL;
    p->on = object_hold(p, qubits_set(ctx, given.targets));
    p->op = object_hold(p, valid);
    p->listed = object_hold(p, given.targets);
    return failed(ctx) ? NULL : p;
}

const predicate *predicate_checked(nqv_context *ctx, const nqv_operator *op,
                                   const qubit_list *listed)
{
    if (!op || !listed)
        return NULL;
    placed part = essential_part(ctx, (placed){op, listed});
    const char *title = operator_title(op, "the predicate");
    const predicate *p = predicate_structured(ctx, part, title);
    const nqv_operator *valid =
        p ? op : operator_as_predicate(ctx, operator_flat(ctx, part.op), title);
    p = p ? p : predicate_place(ctx, valid, part.targets);
    if (!p || !op->name)
        return p;
    predicate *named = object_cache(p);
    named->source.op = object_hold(p, operator_named(ctx, part.op == op ? valid : op, op->name));
    named->source.targets = object_hold(p, listed);
    return failed(ctx) ? NULL : p;
}

const nqv_operator *predicate_extend(nqv_context *ctx, const predicate *p, const qubit_list *on)
{
    return p && on ? operator_extend(ctx, p->op, on->count, qubits_mask(on, p->on)) : NULL;
}

const predicate *predicate_affine(nqv_context *ctx, const predicate *p, double scale, double shift)
{
    if (!p || (scale == 1 && shift == 0))
        return p;
    scope temporaries = scope_open(ctx);
    const nqv_operator *op = operator_shift(ctx, operator_scale(ctx, p->op, scale), shift);
    return scope_keep(ctx, temporaries, predicate_new(ctx, p->on, op));
}

const predicate *predicate_complement(nqv_context *ctx, const predicate *p)
{
    return predicate_affine(ctx, p, -1, 1);
}

const predicate *predicate_add(nqv_context *ctx, const predicate *a, double factor,
                               const predicate *b)
{
    if (!a || !b)
        return NULL;
    scope temporaries = scope_open(ctx);
    const qubit_list *on = qubits_union(ctx, a->on, b->on);
    const nqv_operator *sum =
        operator_add(ctx, predicate_extend(ctx, a, on), factor, predicate_extend(ctx, b, on));
    ctx->rounding += DBL_EPSILON;
    return scope_keep(ctx, temporaries, predicate_new(ctx, on, sum));
}

const predicate *predicate_above(nqv_context *ctx, const predicate *p, double threshold)
{
    return p ? predicate_tidy(ctx, p->on, operator_map(ctx, p->op, eigenvalue_above, threshold))
             : NULL;
}

bool predicate_is_projector(nqv_context *ctx, const predicate *p)
{
    return p && operator_projector_defect(ctx, p->op) <= PROJECTOR_DEFECT;
}

amplitude *predicate_times(nqv_context *ctx, const predicate *p, const qubit_list *on,
                           const amplitude *columns, size_t count)
{
    if (!p || !on || !columns)
        return NULL;
    if (p->on->count == on->count)
        return operator_times(ctx, p->op, columns, count);
    gate_list *circuit = gates_new(ctx);
    gates_place(ctx, circuit, (placed){p->op, p->on}, on, 0, AS_GIVEN);
    return gates_run(ctx, circuit, 1, amplitudes_copy(ctx, columns, count << on->count), on->count,
                     count);
}

void gates_place(nqv_context *ctx, gate_list *circuit, placed step, const qubit_list *on,
                 size_t offset, orientation how)
{
    unsigned char bits[LIMIT_INDEX_BITS];
    if (!index_fits(ctx, on->count + offset))
        return;
    for (size_t k = 0; k < step.targets->count; k++)
        bits[k] = (unsigned char)(offset + qubits_bit(on, step.targets->ids[k]));
    gates_append(ctx, circuit, step.op, bits, how);
}

const predicate *predicate_flat(nqv_context *ctx, const predicate *p)
{
    if (!p || !p->listed)
        return p;
    const predicate *flat = predicate_place(ctx, operator_flat(ctx, p->op), p->listed);
    if (flat) {
        predicate *named = object_cache(flat);
        named->source =
            (placed){object_hold(flat, p->source.op), object_hold(flat, p->source.targets)};
    }
    return flat;
}
