/* The public functions of the semantics. */
#include "base/call.h"
#include "linalg/rounding.h"
#include "operator/algebra.h"
#include "operator/ket.h"
#include "program/scheduler.h"
#include "semantics/channel.h"
#include "semantics/denote.h"
#include "semantics/run.h"

nqv_status nqv_run(nqv_context *ctx, const nqv_program *program, const nqv_scheduler *scheduler,
                   const nqv_state *input, nqv_state **output, double *pending)
{
    call frame = call_begin(ctx);
    const nqv_state *result = NULL;
    if (call_needs(ctx, program) && call_needs(ctx, scheduler) &&
        call_needs_flat_state(ctx, &input) && call_given(ctx, output, "the result")) {
        execution run = {0};
        result = run_program(ctx, &run, scheduler_resolve(ctx, scheduler, program), input,
                             qubits_union(ctx, program->on, input->on));
        if (pending)
            *pending = fmin(run.pending + ctx->rounding, 1);
    }
    if (output)
        *output = call_result(ctx, result);
    return call_status(ctx, frame);
}

static const nqv_semantics *denote_on(nqv_context *ctx, const nqv_program *program,
                                      const qubit_list *system, size_t depth)
{
    const qubit_list *set = qubits_set(ctx, system);
    const qubit_list *missing = qubits_minus(ctx, program->on, set);
    if (!missing || !qubit_count_allowed(ctx, system->count))
        return NULL;
    if (missing->count > 0)
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "the program also acts on [%.200s], which the list leaves out",
                    qubits_text(ctx, missing));
    const nqv_semantics *semantics =
        denote(ctx, program, system, qubits_fresh(ctx, system, set), depth);
    if (semantics)
        ((nqv_semantics *)object_cache(semantics))->pending =
            fmin(semantics->pending + ldexp(ctx->rounding, (int)system->count), 1);
    return semantics;
}

nqv_status nqv_denote(nqv_context *ctx, const nqv_program *program, const char *qubits,
                      size_t depth, nqv_semantics **semantics)
{
    call frame = call_begin(ctx);
    const nqv_semantics *result = NULL;
    if (call_needs(ctx, program) && call_given(ctx, semantics, "the result"))
        result = denote_on(ctx, program, qubits_parse(ctx, qubits), depth);
    if (semantics)
        *semantics = call_result(ctx, result);
    return call_status(ctx, frame);
}

size_t nqv_semantics_count(const nqv_semantics *semantics)
{
    return semantics ? semantics->members->count : 0;
}

nqv_superoperator *nqv_semantics_member(const nqv_semantics *semantics, size_t index)
{
    return index < nqv_semantics_count(semantics) ? object_publish(semantics->members->items[index])
                                                  : NULL;
}

double nqv_semantics_pending(const nqv_semantics *semantics)
{
    return semantics ? semantics->pending : 0;
}

void nqv_semantics_release(nqv_semantics *semantics)
{
    object_release(semantics);
}

nqv_scheduler *nqv_superoperator_scheduler(const nqv_superoperator *map)
{
    return map ? object_publish(map->scheduler) : NULL;
}

size_t nqv_superoperator_kraus_count(const nqv_superoperator *map)
{
    return map ? map->kraus->count : 0;
}

nqv_operator *nqv_superoperator_kraus(const nqv_superoperator *map, size_t index)
{
    return index < nqv_superoperator_kraus_count(map) ? object_publish(map->kraus->items[index])
                                                      : NULL;
}

nqv_operator *nqv_superoperator_choi(nqv_context *ctx, const nqv_superoperator *map)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, map))
        return call_handle(ctx, frame, NULL);
    const nqv_operator *normalised =
        predicate_operator(ctx, map->choi, qubits_join(ctx, map->reference, map->system));
    return call_handle(ctx, frame,
                       operator_scale(ctx, normalised, ldexp(1, (int)map->system->count)));
}

nqv_state *nqv_superoperator_apply(nqv_context *ctx, const nqv_superoperator *map,
                                   const nqv_state *state)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, map) || !call_needs_flat_state(ctx, &state))
        return call_handle(ctx, frame, NULL);
    scope temporaries = scope_open(ctx);
    const nqv_state *sum = state_null(ctx);
    for (size_t k = 0; k < map->kraus->count; k++) {
        const nqv_state *image =
            state_project(ctx, state, (placed){map->kraus->items[k], map->system}, ABSENT_ZERO);
        sum = scope_keep(ctx, temporaries,
                         state_compact(ctx, state_join(ctx, sum, image, ABSENT_ZERO)));
    }
    return call_handle(ctx, frame, sum);
}

nqv_assertion *nqv_superoperator_adjoint(nqv_context *ctx, const nqv_superoperator *map,
                                         const nqv_assertion *assertion)
{
    call frame = call_begin(ctx);
    nqv_assertion *images =
        call_needs(ctx, map) && call_needs_flat(ctx, &assertion) ? assertion_empty(ctx) : NULL;
    for (size_t i = 0; images && i < assertion->count; i++) {
        const predicate *image =
            channel_adjoint(ctx, map->kraus, map->system, assertion->members[i].p);
        images = assertion_add(
            ctx, images, (member){image ? predicate_tidy(ctx, image->on, image->op) : NULL, NULL});
    }
    return call_handle(ctx, frame, images);
}

void nqv_superoperator_release(nqv_superoperator *map)
{
    object_release(map);
}
