/* The check of a witness: its errors run forward through the circuit, as a Pauli frame. Nothing
 * here is shared with the backward pass that proposed them. */
#include "noise/model.h"

#include <stdlib.h>
#include <string.h>

#define WORK_PER_TARGET 10

/* How the run with the errors differs from one without. */
typedef struct frame_run {
    const listing *file;
    uint8_t *frame; /* a letter for each qubit */
    bool *flipped;  /* for each result so far */
    size_t results;
    bool *observables;
    bool detected;
    const error_site *due; /* the errors that are still to occur, in order */
    size_t due_count;
} frame_run;

static bool anticommutes(const frame_run *run, group product)
{
    bool odd = false;
    for (size_t i = 0; i < product.count; i++) {
        unsigned held = run->frame[product.targets[i].value];
        odd ^= held != LETTER_I && held != product.targets[i].letter;
    }
    return odd;
}

static void multiply(frame_run *run, group product)
{
    for (size_t i = 0; i < product.count; i++)
        run->frame[product.targets[i].value] ^= product.targets[i].letter;
}

static bool is_flipped(const frame_run *run, const target *bit)
{
    return bit->kind == TARGET_RESULT && run->flipped[run->results - bit->value];
}

/* A bit that controls a gate is a qubit on which a flip is an X. */
static void conjugate(frame_run *run, const opcode *gate, group sides)
{
    unsigned after = 0;
    for (size_t i = 0; i < sides.count; i++) {
        const target *side = &sides.targets[i];
        unsigned held = is_flipped(run, side) ? LETTER_X : LETTER_I;
        if (side->kind == TARGET_QUBIT)
            held = run->frame[side->value];
        after ^= held & LETTER_X ? gate->images[LETTER_BITS * i] : 0U;
        after ^= held & LETTER_Z ? gate->images[LETTER_BITS * i + 1] : 0U;
    }
    for (size_t i = 0; i < sides.count; i++)
        if (sides.targets[i].kind == TARGET_QUBIT)
            run->frame[sides.targets[i].value] = after >> (LETTER_BITS * i) & LETTER_MASK;
}

static void apply(frame_run *run, const opcode *code, group targets)
{
    effect does = code->effect;
    bool measures = does == EFFECT_MEASURE || does == EFFECT_MEASURE_RESET;
    if (does == EFFECT_UNITARY)
        conjugate(run, code, targets);
    if (does == EFFECT_PHASE && anticommutes(run, targets))
        multiply(run, targets);
    if (effect_has_result(does))
        run->flipped[run->results++] = measures && anticommutes(run, targets);
    if (does == EFFECT_RESET || does == EFFECT_MEASURE_RESET)
        run->frame[targets.targets[0].value] = LETTER_I;
}

static void inject(frame_run *run, effect does, group targets, unsigned paulis)
{
    if (effect_has_result(does))
        run->flipped[run->results - 1] ^= true;
    if (does == EFFECT_CORRELATED || does == EFFECT_OTHERWISE)
        multiply(run, targets);
    for (size_t i = 0; paulis != 0; i++, paulis >>= LETTER_BITS)
        run->frame[targets.targets[i].value] ^= paulis & LETTER_MASK;
}

static bool parity(const frame_run *run, const instruction *at)
{
    bool odd = false;
    for (size_t i = 0; i < at->target_count; i++) {
        const target *part = &run->file->targets[at->first_target + i];
        odd ^= part->kind == TARGET_QUBIT ? anticommutes(run, (group){part, 1})
                                          : is_flipped(run, part);
    }
    return odd;
}

static void execute(frame_run *run, moment now)
{
    const instruction *at = &run->file->instructions[now.index];
    if (at->code->effect == EFFECT_DETECTOR)
        run->detected |= parity(run, at);
    if (at->code->effect == EFFECT_INCLUDE)
        run->observables[at->number] ^= parity(run, at);
    for (size_t start = 0; start < at->target_count;) {
        group targets = group_from(run->file, at, start);
        apply(run, at->code, targets);
        while (run->due_count > 0 && run->due->when.step == now.step && run->due->target == start &&
               error_probability(run->file, at, run->due->paulis) > 0) {
            inject(run, at->code->effect, targets, run->due->paulis);
            run->due++;
            run->due_count--;
        }
        start += targets.count;
    }
}

static int in_time(const void *first, const void *second)
{
    const error_site *a = first;
    const error_site *b = second;
    if (a->when.step != b->when.step)
        return a->when.step < b->when.step ? -1 : 1;
    return (a->target > b->target) - (a->target < b->target);
}

static bool run_forward(nqv_context *ctx, const nqv_error_model *model, const uint32_t *faults,
                        size_t count)
{
    const listing *file = model->file;
    error_site *sites = array_new(ctx, count, sizeof *sites);
    frame_run run = {.file = file, .due = sites, .due_count = count};
    run.frame = array_zeroed(ctx, file->qubits, sizeof *run.frame);
    run.flipped = array_zeroed(ctx, file->results, sizeof(bool));
    run.observables = array_zeroed(ctx, file->observables, sizeof(bool));
    if (!sites || !run.frame || !run.flipped || !run.observables)
        return false;
    for (size_t i = 0; i < count; i++)
        sites[i] = model->origins[faults[i]].first;
    qsort(sites, count, sizeof *sites, in_time);
    for (moment now = {0}; now.step < file->steps; now = moment_after(file, now)) {
        if (!context_spend(ctx,
                           WORK_PER_TARGET * (1.0 + file->instructions[now.index].target_count)))
            return false;
        execute(&run, now);
    }
    return run.due_count == 0 && !run.detected && memchr(run.observables, true, file->observables);
}

static bool add_columns(nqv_context *ctx, const checks *matrix, const uint32_t *faults,
                        size_t count)
{
    bool *flipped = array_zeroed(ctx, matrix->detectors + matrix->observables, sizeof(bool));
    if (!flipped)
        return false;
    for (size_t i = 0; i < count; i++) {
        column added = checks_column(matrix, faults[i]);
        for (size_t k = 0; k < added.count; k++)
            flipped[added.symptoms[k]] ^= true;
    }
    return !memchr(flipped, true, matrix->detectors) &&
           memchr(flipped + matrix->detectors, true, matrix->observables);
}

bool model_replay(nqv_context *ctx, const nqv_error_model *model, const uint32_t *faults,
                  size_t count)
{
    if (!model || !faults)
        return false;
    for (size_t i = 0; i < count; i++)
        if (faults[i] >= model->matrix->count)
            return false;
    scope temporaries = scope_open(ctx);
    bool in_circuit = model->file && model->file->is_circuit;
    return scope_truth(ctx, temporaries,
                       in_circuit ? run_forward(ctx, model, faults, count)
                                  : add_columns(ctx, model->matrix, faults, count));
}
