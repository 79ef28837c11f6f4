/* The story of a counterexample that is too wide to follow line by line: the choices, and the bits
 * at the end of one run that fails. */
#include "branch/claim.h"
#include "program/scheduler.h"
#include "story/story.h"

#include <string.h>

/* A list of bits is cut short after this many bytes. */
#define LONGEST_LIST 2400

static void collect_outcomes(nqv_context *ctx, const nqv_program *program, list *found)
{
    const list *steps = program_steps(ctx, program);
    for (size_t i = 0; steps && i < steps->count && context_spend(ctx, 10); i++) {
        const nqv_program *step = steps->items[i];
        if (step->reads_qubit)
            list_push(ctx, found, step->assigned);
        for (size_t k = 0; !step->assigned && program_has(step, HAS_BITS) && k < step->count; k++)
            collect_outcomes(ctx, step->parts[k], found);
    }
}

/* The set of the bits that something is measured into. */
static const qubit_list *outcome_bits(nqv_context *ctx, const nqv_program *program)
{
    list *found = list_new(ctx);
    collect_outcomes(ctx, program, found);
    qubit *ids = found ? array_new(ctx, found->count, sizeof *ids) : NULL;
    for (size_t i = 0; ids && i < found->count; i++)
        ids[i] = ((const qubit_list *)found->items[i])->ids[0];
    return ids ? qubits_distinct(ctx, ids, found->count) : NULL;
}

/* The strand that misses a member of the post by the most, with that miss for its wave. */
static strand *worst_miss(const engine *run, const list *strands, const nqv_assertion *post)
{
    strand *worst = NULL;
    scope temporaries = scope_open(run->ctx);
    for (size_t i = 0; strands && i < strands->count * post->count; i++) {
        const strand *next = strands->items[i / post->count];
        wave *miss = wave_times(run->ctx, post->members[i % post->count].p, next->state);
        wave_add(run->ctx, miss, -1, next->state);
        if (wave_weight(miss) > (worst ? wave_weight(worst->state) : STORY_NOISE))
            worst = strand_with(run, next, miss);
        worst = scope_keep(run->ctx, temporaries, worst);
    }
    return worst;
}

static strand *likelier_half(const engine *run, strand *whole, size_t position)
{
    strand *halves[2];
    strand_split(run, whole, position, false, halves);
    bool one =
        !halves[0] || (halves[1] && wave_weight(halves[1]->state) > wave_weight(halves[0]->state));
    return halves[one];
}

/* The length of the name of the register that a bit belongs to. */
static size_t stem_of(const char *name)
{
    return strcspn(name, "[");
}

static void write_bits(const engine *run, const strand *noted, const qubit_list *bits, text *out)
{
    for (size_t from = 0, to = 0; from < bits->count && out->length < LONGEST_LIST; from = to) {
        const char *first = name_of(run->ctx, bits->ids[from]);
        size_t stem = stem_of(first);
        for (to = from + 1; to < bits->count && first[stem] &&
                            strncmp(first, name_of(run->ctx, bits->ids[to]), stem + 1) == 0;)
            to++;
        text_append(out, from ? "; " : "");
        if (to - from > 1)
            text_print(out, "%s to %s = ", first, name_of(run->ctx, bits->ids[to - 1]));
        else
            text_print(out, "%s = ", first);
        for (size_t k = from; k < to; k++)
            text_append(out,
                        noted->notes[engine_position(run, bits->ids[k])] == NOTE_ONE ? "1" : "0");
    }
}

void story_of_ending(nqv_context *ctx, const nqv_proof *proof, const nqv_program *resolved,
                     list *page)
{
    const char *choices = scheduler_describe_resolved(ctx, resolved);
    if (choices && *choices)
        page_add(ctx, page, NULL, LINE_TELLING, string_print(ctx, "the choices are: %s", choices));
    const qubit_list *observed = assertion_qubits(ctx, proof->post);
    const qubit_list *bits =
        qubits_minus(ctx, outcome_bits(ctx, resolved), program_quantum(ctx, resolved));
    engine *run = bits ? engine_new(ctx, proof->plan, resolved, proof->state->on, observed) : NULL;
    size_t count = 0;
    const placed *steps = state_preparation(ctx, proof->state, &count);
    if (!run || !steps)
        return;
    run->may_abandon = true;
    list *strands = strands_follow(run, resolved, strands_start(run, steps, count),
                                   qubits_union(ctx, observed, bits));
    strand *failing = worst_miss(run, strands_observed(run, strands, observed), proof->post);
    for (size_t k = 0; failing && k < bits->count; k++) {
        uint32_t note = failing->notes[engine_position(run, bits->ids[k])];
        failing = note >= NOTE_COPY ? likelier_half(run, failing, note - NOTE_COPY) : failing;
    }
    text *out = failing && bits->count > 0 ? text_new(ctx) : NULL;
    if (out) {
        text_append(out, "the measured bits at the end: ");
        write_bits(run, failing, bits, out);
        page_add(ctx, page, NULL, LINE_TELLING, text_string(out));
    }
    page_add(ctx, page, NULL, LINE_TELLING,
             string_print(ctx, failing ? "at the end, the postcondition can fail"
                                       : "the run does not end"));
}
