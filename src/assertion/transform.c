#include "assertion/transform.h"

#include "base/memory.h"
#include "operator/algebra.h"
#include "operator/structure.h"
#include "operator/tensor.h"

#include <float.h>
#include <math.h>

/* A matrix on 12 qubits. */
#define LARGE_BYTES 2.5e8

/* Steps that wait to be applied to a predicate in one pass, the last step of the program first. */
typedef struct batch {
    scope temporaries; /* holds what the batch has made so far */
    const predicate *p;
    const qubit_list *on; /* covers the predicate and the steps */
    bool classical;       /* the predicate is diagonal, and the steps are its maps */
    gate_list *circuit;
} batch;

/* K†MK is K† on the columns of a low-rank M. On a dense M it is K† on the rows' index and the
 * transpose of K on the columns'. */
static void batch_add(nqv_context *ctx, batch *waiting, placed step)
{
    if (waiting->classical) {
        object_hold(waiting->circuit, step.op);
        gates_place(ctx, waiting->circuit, step, waiting->on, 0, AS_TRANSPOSE);
        return;
    }
    gates_place(ctx, waiting->circuit, step, waiting->on, 0, AS_ADJOINT);
    if (waiting->p->op->form == FORM_DENSE)
        gates_place(ctx, waiting->circuit, step, waiting->on, waiting->on->count, AS_TRANSPOSE);
}

static const predicate *batch_run(nqv_context *ctx, const batch *waiting, uint64_t rounds)
{
    if (!waiting->p || !waiting->circuit || waiting->circuit->count == 0)
        return waiting->p;
    const nqv_operator *op = waiting->p->op;
    size_t bits = op->form == FORM_DENSE ? 2 * op->qubits : op->qubits;
    size_t count = op->form == FORM_LOW_RANK ? op->rank : 1;
    amplitude *entries = gates_run(ctx, waiting->circuit, rounds,
                                   amplitudes_copy(ctx, op->entries, count << bits), bits, count);
    return predicate_new(ctx, waiting->on, operator_with_entries(ctx, op, op->qubits, entries));
}

/* The predicate on a larger set, in a form that a step which is not classical keeps. */
static const predicate *widened(nqv_context *ctx, const predicate *p, const qubit_list *on,
                                bool classical)
{
    const nqv_operator *op = predicate_extend(ctx, p, on);
    if (op && op->form == FORM_DIAGONAL && !classical) {
        const nqv_operator *sparse = operator_sparse_diagonal(ctx, op);
        op = sparse ? sparse : operator_dense(ctx, op->qubits, operator_matrix(ctx, op));
    }
    return predicate_new(ctx, on, op);
}

/* Makes `p` the predicate of an empty batch, and lets go of the old one. */
static void batch_restart(nqv_context *ctx, batch *waiting, const predicate *p)
{
    waiting->p = scope_keep(ctx, waiting->temporaries, p);
    waiting->on = waiting->p ? waiting->p->on : NULL;
    waiting->classical = waiting->p && waiting->p->op->form == FORM_DIAGONAL;
    waiting->circuit = gates_new(ctx);
}

/* Adds a step, after running the batch if the predicate must first grow or change its form.
 * Returns whether it had to. */
static bool batch_take(nqv_context *ctx, batch *waiting, placed step, bool may_shrink)
{
    bool keeps_form = !waiting->classical || operator_classical(ctx, step.op);
    bool restart = !keeps_form || !qubits_within(step.targets, waiting->on);
    if (restart) {
        const predicate *p = batch_run(ctx, waiting, 1);
        if (p && may_shrink && waiting->circuit->count > 0)
            p = predicate_tidy(ctx, p->on, p->op);
        if (!p || (may_shrink && !qubits_meet(step.targets, p->on))) {
            batch_restart(ctx, waiting, p);
            return true;
        }
        const qubit_list *on = qubits_union(ctx, p->on, qubits_set(ctx, step.targets));
        batch_restart(ctx, waiting, widened(ctx, p, on, operator_classical(ctx, step.op) != NULL));
    }
    if (waiting->classical)
        step.op = operator_classical(ctx, step.op);
    if (waiting->p && !predicate_is_scalar(waiting->p))
        batch_add(ctx, waiting, step);
    return restart;
}

/* A predicate often stops growing short of its light cone, so it is let grow while it is small.
 * Before it gets large, the whole cone must fit the memory limit. */
static bool cone_fits(nqv_context *ctx, const batch *waiting, const placed *steps, size_t count)
{
    if (qubits_within(steps[count - 1].targets, waiting->on))
        return true;
    double bytes = (double)operator_entry_count(waiting->p->op) * sizeof(amplitude);
    if (bytes < LARGE_BYTES)
        return true;
    scope temporaries = scope_open(ctx);
    const qubit_list *cone = waiting->on;
    for (size_t i = count; cone && i-- > 0;)
        if (qubits_meet(steps[i].targets, cone))
            cone = scope_keep(ctx, temporaries,
                              qubits_union(ctx, cone, qubits_set(ctx, steps[i].targets)));
    double doublings =
        cone ? (double)(cone->count - waiting->on->count) * (waiting->classical ? 1 : 2) : 0;
    return scope_truth(ctx, temporaries,
                       memory_admits(ctx, bytes * exp2(fmin(doublings, DBL_MAX_EXP / 2.0))));
}

const predicate *predicate_conjugate(nqv_context *ctx, const predicate *p, const placed *steps,
                                     size_t count, uint64_t rounds)
{
    batch waiting = {.temporaries = scope_open(ctx)};
    batch_restart(ctx, &waiting, p);
    /* Once a whole round fits one batch, so do all that are left. A predicate that was allowed to
     * shrink might never get there. */
    for (uint64_t left = rounds; left > 0 && !failed(ctx) && waiting.p;) {
        bool restarted = false;
        for (size_t i = count; i-- > 0 && waiting.p && !failed(ctx);)
            if (qubits_meet(steps[i].targets, waiting.on) && cone_fits(ctx, &waiting, steps, i + 1))
                restarted |= batch_take(ctx, &waiting, steps[i], rounds == 1);
        uint64_t done = restarted ? 1 : left;
        batch_restart(ctx, &waiting, batch_run(ctx, &waiting, done));
        left -= done;
    }
    if (waiting.p && waiting.p != p)
        waiting.p = predicate_tidy(ctx, waiting.p->on, waiting.p->op);
    return scope_keep(ctx, waiting.temporaries, waiting.p);
}

/* K†·p·K for a predicate whose form has no scalar part. */
static const predicate *sandwich_without_scalar(nqv_context *ctx, const predicate *p, placed kraus)
{
    batch waiting = {.temporaries = scope_open(ctx)};
    batch_restart(ctx, &waiting, p);
    if (waiting.p && !predicate_is_scalar(waiting.p))
        batch_take(ctx, &waiting, kraus, false);
    p = batch_run(ctx, &waiting, 1);
    return scope_keep(ctx, waiting.temporaries,
                      p ? predicate_new(ctx, p->on, operator_tidy(ctx, p->op)) : NULL);
}

const predicate *predicate_sandwich(nqv_context *ctx, const predicate *p, placed kraus)
{
    if (!p || !kraus.op)
        return NULL;
    scope temporaries = scope_open(ctx);
    if (!predicate_is_scalar(p))
        p = widened(ctx, p, qubits_union(ctx, p->on, qubits_set(ctx, kraus.targets)),
                    operator_classical(ctx, kraus.op) != NULL);
    double scalar = p ? creal(p->op->scalar) : 0;
    const predicate *result =
        sandwich_without_scalar(ctx, predicate_affine(ctx, p, 1, -scalar), kraus);
    if (scalar != 0) {
        const nqv_operator *gram = operator_flat(ctx, operator_gram(ctx, kraus.op));
        result = predicate_add(ctx, result, scalar, predicate_place(ctx, gram, kraus.targets));
    }
    return scope_keep(ctx, temporaries, result);
}

const predicate *predicate_press(nqv_context *ctx, const predicate *p, const predicate *projector)
{
    if (!projector || predicate_is_scalar(projector))
        return projector ? predicate_affine(ctx, p, creal(projector->op->scalar) > 0.5, 0) : NULL;
    return predicate_sandwich(ctx, p, (placed){projector->op, projector->on});
}

/* The measurement is complete, so a scalar that both cases share passes through it. That keeps the
 * sum of two low-rank cases low. */
const predicate *predicate_measure(nqv_context *ctx, const nqv_measurement *measurement,
                                   const qubit_list *targets, const predicate *then_case,
                                   const predicate *else_case)
{
    if (!measurement || !then_case || !else_case)
        return NULL;
    if (then_case == else_case && !qubits_meet(targets, then_case->on))
        return then_case;
    scope temporaries = scope_open(ctx);
    const predicate *larger = then_case->op->rank > else_case->op->rank ? then_case : else_case;
    double shared = larger->op->rank > 0 ? creal(larger->op->scalar) : 0;
    const predicate *then_part =
        predicate_sandwich(ctx, predicate_affine(ctx, then_case, 1, -shared),
                           (placed){measurement->kraus[OUTCOME_THEN], targets});
    const predicate *else_part =
        predicate_sandwich(ctx, predicate_affine(ctx, else_case, 1, -shared),
                           (placed){measurement->kraus[OUTCOME_ELSE], targets});
    const predicate *sum =
        predicate_affine(ctx, predicate_add(ctx, then_part, 1, else_part), 1, shared);
    if (!sum)
        return scope_keep(ctx, temporaries, NULL);
    bool grew = sum->op->rank > larger->op->rank;
    return scope_keep(
        ctx, temporaries,
        predicate_tidy(ctx, sum->on, grew ? operator_recompress(ctx, sum->op) : sum->op));
}

const predicate *predicate_reset(nqv_context *ctx, const predicate *p, const qubit_list *targets)
{
    size_t mask = p && targets ? qubits_mask(p->on, targets) : 0;
    if (mask == 0)
        return targets ? p : NULL;
    scope temporaries = scope_open(ctx);
    return scope_keep(
        ctx, temporaries,
        predicate_tidy(ctx, qubits_without(ctx, p->on, mask), operator_restrict(ctx, p->op, mask)));
}

const predicate *predicate_dephase(nqv_context *ctx, const predicate *p, const qubit_list *targets)
{
    if (!p || !targets)
        return NULL;
    scope temporaries = scope_open(ctx);
    const nqv_operator *op = operator_dephase(ctx, p->op, qubits_mask(p->on, targets));
    return scope_keep(ctx, temporaries, op == p->op ? p : predicate_tidy(ctx, p->on, op));
}
