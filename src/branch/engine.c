/* Which variables are bits, and the engine that knows it. */
#include "branch/branch.h"
#include "operator/builtin.h"

/* Weight that is left inside a loop is this share of the tolerance. */
#define SPENT_SHARE 1e-3

static bool only_flips(const nqv_operator *op)
{
    return op->form == FORM_DENSE && op->qubits == 1 && op->entries[0] == 0 &&
           op->entries[1] == 1 && op->entries[2] == 1 && op->entries[3] == 0;
}

static void mark_all(const qubit_list *all, const qubit_list *listed, bool *is_bit)
{
    for (size_t k = 0; k < listed->count; k++)
        is_bit[qubits_position(all, listed->ids[k])] = false;
}

static void mark_qubits(nqv_context *ctx, const nqv_program *program, const qubit_list *all,
                        bool *is_bit)
{
    scope temporaries = scope_open(ctx);
    const list *steps = program_steps(ctx, program);
    for (size_t i = 0; steps && i < steps->count && context_spend(ctx, 10); i++) {
        const nqv_program *step = steps->items[i];
        if ((step->gate && !only_flips(step->gate)) || (step->measurement && !step->only_measures))
            mark_all(all, step->targets, is_bit);
        for (size_t k = 0; !step->assigned && k < step->count; k++)
            mark_qubits(ctx, step->parts[k], all, is_bit);
    }
    scope_close(ctx, temporaries);
}

static bool *bits_among(nqv_context *ctx, const nqv_program *program, const qubit_list *all)
{
    bool *is_bit = all ? array_new(ctx, all->count, sizeof *is_bit) : NULL;
    for (size_t k = 0; is_bit && k < all->count; k++)
        is_bit[k] = true;
    if (is_bit)
        mark_qubits(ctx, program, all, is_bit);
    return failed(ctx) ? NULL : is_bit;
}

const qubit_list *program_quantum(nqv_context *ctx, const nqv_program *program)
{
    scope temporaries = scope_open(ctx);
    const bool *is_bit = bits_among(ctx, program, program->on);
    qubit *ids = is_bit ? array_new(ctx, program->on->count, sizeof *ids) : NULL;
    size_t count = 0;
    for (size_t k = 0; ids && k < program->on->count; k++)
        if (!is_bit[k])
            ids[count++] = program->on->ids[k];
    return scope_keep(ctx, temporaries, ids ? qubits_new(ctx, ids, count) : NULL);
}

engine *engine_new(nqv_context *ctx, run_plan plan, const nqv_program *program,
                   const qubit_list *inputs, const qubit_list *others)
{
    const qubit_list *all =
        program ? qubits_union(ctx, qubits_union(ctx, program->on, inputs), others) : NULL;
    bool *is_bit = bits_among(ctx, program, all);
    engine *run = is_bit ? object_new(ctx, sizeof *run) : NULL;
    if (!run)
        return NULL;
    mark_all(all, inputs, is_bit);
    *run = (engine){.ctx = ctx,
                    .plan = plan,
                    .all = object_hold(run, all),
                    .is_bit = object_hold(run, is_bit),
                    .flip = object_hold(run, operator_builtin(ctx, "X")),
                    .zero = object_hold(run, plan.medium->zero(ctx, all, plan.room)),
                    .spent = fmax(plan.spent, SPENT_SHARE * ctx->tolerance)};
    return failed(ctx) ? NULL : run;
}
