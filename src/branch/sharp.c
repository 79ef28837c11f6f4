/* Sharp claims. If the runs from a basis of a subspace P fail with a weight f together, then
 * P ⊑ wp + f + √f: a state that is nearly in P can make the most of a faint amplitude. So f is
 * measured as the square of a length, which keeps it exact down to 1e-30. */
#include "branch/claim.h"
#include "operator/validate.h"
#include "program/live.h"

/* Weight that is left in a loop counts with its root. */
#define SPENT_SHARE 1e-2

/* The weight of the strands outside the worst projector of the post. */
static double weight_outside(engine *run, list *strands, const nqv_assertion *post)
{
    nqv_context *ctx = run->ctx;
    strands = strands_observed(run, strands, assertion_qubits(ctx, post));
    double worst = 0;
    for (size_t j = 0; strands && j < post->count; j++) {
        double weight = 0;
        for (size_t i = 0; i < strands->count; i++) {
            scope temporaries = scope_open(ctx);
            wave *miss = wave_times(ctx, post->members[j].p, strand_at(strands, i)->state);
            wave_add(ctx, miss, -1, strand_at(strands, i)->state);
            weight += scope_number(ctx, temporaries, wave_weight(miss));
        }
        worst = fmax(worst, weight);
    }
    return failed(ctx) ? INFINITY : worst;
}

static double failing_weight(engine *run, nqv_mode mode, const nqv_program *program, list *start,
                             const nqv_assertion *post)
{
    const qubit_list *observed = assertion_qubits(run->ctx, post);
    if (run->plan.spans) {
        double outside = weight_outside(run, strands_follow(run, program, start, observed), post);
        bool may_not_end = run->lost > 0 || program_has(program, HAS_LOOP);
        return mode == NQV_TOTAL && may_not_end ? INFINITY : outside;
    }
    const list *worlds = worlds_of(run, program, start, observed);
    double worst = worlds ? 0 : INFINITY;
    for (size_t i = 0; worlds && i < worlds->count; i++) {
        const world *end = worlds->items[i];
        worst = fmax(worst, weight_outside(run, end->strands, post) + end->pending +
                                (mode == NQV_TOTAL ? end->lost : 0));
    }
    return worst;
}

static double violation_from(nqv_context *ctx, run_plan plan, nqv_mode mode, const predicate *pre,
                             const nqv_program *program, const nqv_assertion *post)
{
    const qubit_list *observed = assertion_qubits(ctx, post);
    const qubit_list *inputs = program_live(ctx, program, observed);
    tally error = tally_begin(ctx);
    bool closed = inputs && inputs->count == 0;
    const list *states = support_states(ctx, closed ? predicate_scalar(ctx, 1) : pre, inputs);
    program = program_hoisted(ctx, program, qubits_union(ctx, inputs, pre->on), observed);
    engine *run = states
                      ? engine_new(ctx, plan, program,
                                   closed ? inputs : qubits_union(ctx, inputs, pre->on), observed)
                      : NULL;
    list *start = run ? list_new(ctx) : NULL;
    for (size_t i = 0; start && i < states->count; i++) {
        size_t count = 0;
        const placed *steps = state_preparation(ctx, states->items[i], &count);
        start = strands_join(run, start, steps ? strands_start(run, steps, count) : NULL);
    }
    if (!start)
        return INFINITY;
    run->spent = closed ? run->spent : pow(SPENT_SHARE * ctx->tolerance, 2);
    double length = sqrt(failing_weight(run, mode, program, start, post));
    length += tally_take(ctx, error) * sqrt((double)states->count);
    return length * (length + !closed);
}

/* A member that is nearly a projector lies below one by no more than twice its defect. */
double branch_violation(nqv_context *ctx, run_plan plan, nqv_mode mode, const nqv_assertion *pre,
                        const nqv_program *program, const nqv_assertion *post)
{
    double defect = 0;
    for (size_t j = 0; j < post->count; j++)
        defect = fmax(defect, operator_projector_defect(ctx, post->members[j].p->op));
    if (!(defect <= PROJECTOR_DEFECT))
        return INFINITY;
    scope temporaries = scope_open(ctx);
    return scope_number(ctx, temporaries,
                        4 * defect +
                            violation_from(ctx, plan, mode, pre->members[0].p, program, post));
}
