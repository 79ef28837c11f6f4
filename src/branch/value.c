/* The value of a postcondition after a run. With few inputs, each is entangled with a reference
 * qubit, and the wave that goes with the value i of those is what the input |i> has led to. */
#include "branch/claim.h"
#include "operator/algebra.h"
#include "operator/builtin.h"
#include "program/live.h"
#include "program/scheduler.h"

/* Waves that are off by a length of δ together move a probability by no more than this. */
static double probability_error(double length)
{
    return length * (2 + length);
}

list *strands_observed(engine *run, list *strands, const qubit_list *observed)
{
    strands = strands_resolve(run, strands, observed, observed);
    for (size_t k = 0; strands && k < observed->count; k++) {
        size_t position = engine_position(run, observed->ids[k]);
        placed flip = {run->flip, qubits_new(run->ctx, &observed->ids[k], 1)};
        for (size_t i = 0; i < strands->count; i++)
            if (strand_at(strands, i)->notes[position] == NOTE_ONE)
                wave_apply(run->ctx, strand_at(strands, i)->state, &flip, 1, 1);
    }
    return failed(run->ctx) ? NULL : strands;
}

/* Whether the post can be read off the bits, with no wave touched. */
static bool is_on_bits(const engine *run, const nqv_assertion *post)
{
    for (size_t j = 0; j < post->count; j++) {
        const predicate *p = post->members[j].p;
        if (!predicate_is_scalar(p) && p->op->form != FORM_DIAGONAL)
            return false;
        for (size_t k = 0; k < p->on->count; k++)
            if (!run->is_bit[engine_position(run, p->on->ids[k])])
                return false;
    }
    return true;
}

static double entry_for(const engine *run, const strand *noted, const predicate *p)
{
    size_t index = 0;
    for (size_t k = 0; k < p->on->count; k++)
        index = index << 1 | (noted->notes[engine_position(run, p->on->ids[k])] == NOTE_ONE);
    return creal(predicate_is_scalar(p) ? p->op->scalar : p->op->entries[index]);
}

typedef struct reading {
    engine *run;
    const qubit_list *reference; /* a list that matches the set of inputs */
    bool on_bits;
    double shift; /* the post is read less this */
} reading;

static const list *columns_of(const reading *how, const wave *whole)
{
    nqv_context *ctx = how->run->ctx;
    size_t qubits = how->reference->count;
    list *columns = list_new(ctx);
    for (size_t i = 0; i < dimension_of(qubits); i++) {
        wave *column = qubits ? wave_copy(ctx, whole) : object_cache(whole);
        for (size_t k = 0; column && k < qubits && !failed(ctx); k++)
            column->medium->take(ctx, column, how->reference->ids[k], i >> (qubits - 1 - k) & 1);
        list_push(ctx, columns, column);
    }
    return failed(ctx) ? NULL : columns;
}

/* Adds <column i|p − shift|column j> to each entry. */
static void add_strand(const reading *how, const strand *noted, const predicate *p,
                       amplitude *entries)
{
    nqv_context *ctx = how->run->ctx;
    scope temporaries = scope_open(ctx);
    const list *columns = columns_of(how, noted->state);
    double factor = (how->on_bits ? entry_for(how->run, noted, p) : 0) - how->shift;
    for (size_t j = 0; columns && j < columns->count; j++) {
        const wave *image = how->on_bits ? NULL : wave_times(ctx, p, columns->items[j]);
        for (size_t i = 0; i < columns->count; i++) {
            amplitude plain = i == j ? wave_weight(columns->items[i])
                                     : wave_inner(ctx, columns->items[i], columns->items[j]);
            entries[j * columns->count + i] +=
                factor * plain + wave_inner(ctx, columns->items[i], image);
        }
    }
    ctx->rounding += rounding_of(how->run->all->count) * wave_weight(noted->state);
    scope_close(ctx, temporaries);
}

static list *ready_to_read(reading *how, list *strands, const nqv_assertion *post)
{
    const qubit_list *observed = assertion_qubits(how->run->ctx, post);
    how->on_bits = is_on_bits(how->run, post);
    return how->on_bits ? strands_resolve(how->run, strands, observed, observed)
                        : strands_observed(how->run, strands, observed);
}

static amplitude *matrix_for(const reading *how, const list *strands, const predicate *p)
{
    amplitude *entries =
        strands ? vectors_zeroed(how->run->ctx, 2 * how->reference->count, 1) : NULL;
    for (size_t i = 0; entries && i < strands->count && !failed(how->run->ctx); i++)
        add_strand(how, strands->items[i], p, entries);
    return entries;
}

static list *entangled_start(const engine *run, const qubit_list *reference,
                             const qubit_list *inputs)
{
    nqv_context *ctx = run->ctx;
    placed steps[2 * MOST_RUN_INPUTS];
    for (size_t k = 0; k < inputs->count; k++) {
        const qubit pair[] = {reference->ids[k], inputs->ids[k]};
        steps[2 * k] = (placed){operator_builtin(ctx, "H"), qubits_new(ctx, pair, 1)};
        steps[2 * k + 1] = (placed){operator_builtin(ctx, "CX"), qubits_new(ctx, pair, 2)};
    }
    return strands_start(run, steps, 2 * inputs->count);
}

/* Of numbers only the least matters. */
static nqv_assertion *with_member(nqv_context *ctx, nqv_assertion *set, member added)
{
    if (!set || !added.p || set->count != 1 || !predicate_is_scalar(added.p) ||
        !predicate_is_scalar(set->members[0].p))
        return assertion_add(ctx, set, added);
    return creal(added.p->op->scalar) < creal(set->members[0].p->op->scalar)
               ? assertion_add(ctx, assertion_empty(ctx), added)
               : set;
}

/* wlp.S.N = I − wp.S.(I − N), and what is pending may all end badly. */
static nqv_assertion *add_world(reading *how, nqv_assertion *set, const world *end,
                                const nqv_assertion *post, const qubit_list *inputs)
{
    nqv_context *ctx = how->run->ctx;
    double size = (double)dimension_of(inputs->count);
    const list *strands = ready_to_read(how, end->strands, post);
    for (size_t j = 0; j < post->count; j++) {
        const nqv_operator *sum =
            operator_dense(ctx, inputs->count, matrix_for(how, strands, post->members[j].p));
        const nqv_operator *twice = operator_add(ctx, sum, 1, operator_adjoint(ctx, sum));
        const predicate *value = predicate_affine(ctx, predicate_new(ctx, inputs, twice), size / 2,
                                                  how->shift * (1 - size * end->pending));
        set = with_member(ctx, set, (member){value, end->choices});
    }
    return set;
}

const nqv_assertion *branch_precondition(nqv_context *ctx, run_plan plan, nqv_mode mode,
                                         const nqv_program *program, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *observed = assertion_qubits(ctx, post);
    const qubit_list *inputs = program_live(ctx, program, observed);
    if (inputs && (inputs->count > MOST_RUN_INPUTS || plan.spans))
        give_up(ctx, "the program reads %zu qubits before it sets them", inputs->count);
    program = program_hoisted(ctx, program, inputs, observed);
    const qubit_list *reference =
        inputs && program ? qubits_fresh(ctx, inputs, qubits_union(ctx, program->on, observed))
                          : NULL;
    const qubit_list *held = qubits_set(ctx, reference);
    tally error = tally_begin(ctx);
    reading how = {engine_new(ctx, plan, program, qubits_union(ctx, inputs, held), observed),
                   reference, false, mode == NQV_PARTIAL};
    if (!how.run || !inputs || !reference)
        return scope_keep(ctx, temporaries, NULL);
    const list *worlds = worlds_of(how.run, program, entangled_start(how.run, reference, inputs),
                                   qubits_union(ctx, observed, held));
    nqv_assertion *set = worlds ? assertion_empty(ctx) : NULL;
    for (size_t i = 0; set && i < worlds->count; i++)
        set = add_world(&how, set, worlds->items[i], post, inputs);
    double length = tally_take(ctx, error);
    ctx->rounding += (double)dimension_of(inputs->count) * probability_error(length);
    return scope_keep(ctx, temporaries, set);
}

static double least_value(reading *how, list *strands, const nqv_assertion *set)
{
    strands = ready_to_read(how, strands, set);
    double least = INFINITY;
    for (size_t j = 0; j < set->count; j++) {
        const amplitude *value = matrix_for(how, strands, set->members[j].p);
        least = value ? fmin(least, creal(*value)) : NAN;
    }
    return least;
}

/* Pending weight could all end well. A partial triple already counts it that way. */
trial branch_trial(nqv_context *ctx, run_plan plan, nqv_mode mode, const nqv_assertion *pre,
                   const nqv_program *program, const nqv_assertion *post, const nqv_state *input,
                   const nqv_scheduler *scheduler)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    plan.spans = false;
    const qubit_list *observed = assertion_qubits(ctx, post);
    const qubit_list *named = qubits_union(ctx, observed, assertion_qubits(ctx, pre));
    const nqv_program *resolved =
        program_hoisted(ctx, scheduler_resolve(ctx, scheduler, program), input->on, named);
    size_t count = 0;
    const placed *steps = state_preparation(ctx, input, &count);
    reading how = {steps ? engine_new(ctx, plan, resolved, input->on, named) : NULL,
                   qubits_none(ctx), false, 0};
    list *start = how.run && how.reference ? strands_start(how.run, steps, count) : NULL;
    trial result = {NAN, NAN, NAN, false};
    if (start) {
        double weight = strands_weight(start);
        result.pre = least_value(&how, strands_copy(how.run, start), pre);
        how.shift = mode == NQV_PARTIAL;
        result.post = least_value(&how, strands_follow(how.run, resolved, start, observed), post) +
                      how.shift * weight;
        result.post += mode == NQV_TOTAL ? how.run->pending : 0;
        result.violation = result.pre - result.post;
    }
    result.assumes = assumption_take(ctx, outer) && mode == NQV_TOTAL;
    result.violation = scope_number(
        ctx, temporaries, result.violation - 2 * probability_error(tally_take(ctx, error)));
    result.post = fmin(fmax(result.post, 0), 1);
    return result;
}
