/* The outcomes of a guard. A condition splits a strand on one measured qubit at a time, and only on
 * those that its value still depends on. */
#include "branch/branch.h"

typedef enum truth {
    TRUTH_FALSE,
    TRUTH_TRUE,
    TRUTH_OPEN
} truth;

typedef struct tester {
    const engine *run;
    const formula *flat;
    size_t *positions; /* of the formula's bits */
    truth *values;     /* of its terms */
} tester;

static truth joined(connective kind, truth a, truth b)
{
    truth deciding = kind == LOGIC_OR ? TRUTH_TRUE : TRUTH_FALSE;
    if (kind != LOGIC_XOR && (a == deciding || b == deciding))
        return deciding;
    if (a == TRUTH_OPEN || b == TRUTH_OPEN)
        return TRUTH_OPEN;
    if (kind != LOGIC_XOR)
        return a;
    return a != b ? TRUTH_TRUE : TRUTH_FALSE;
}

static truth evaluate(const tester *test, const strand *noted)
{
    for (size_t i = 0; i < test->flat->count; i++) {
        formula_term term = test->flat->terms[i];
        if (term.kind == LOGIC_BIT) {
            uint32_t note = noted->notes[test->positions[term.left]];
            test->values[i] = note >= NOTE_COPY ? TRUTH_OPEN : (truth)(note == NOTE_ONE);
        } else if (term.kind == LOGIC_NOT) {
            test->values[i] = joined(LOGIC_XOR, test->values[term.left], TRUTH_TRUE);
        } else {
            test->values[i] = joined(term.kind, test->values[term.left], test->values[term.right]);
        }
    }
    return test->values[test->flat->count - 1];
}

/* A measured qubit that leaves the last evaluation open. */
static size_t open_qubit(const tester *test, const strand *noted)
{
    formula_term term = test->flat->terms[test->flat->count - 1];
    while (term.kind != LOGIC_BIT)
        term = test->flat->terms[test->values[term.left] == TRUTH_OPEN ? term.left : term.right];
    return noted->notes[test->positions[term.left]] - NOTE_COPY;
}

static void decide(const tester *test, const list *strands, const qubit_list *live,
                   const fork_in_run *fork)
{
    const engine *run = test->run;
    list *waiting = strands_join(run, list_new(run->ctx), strands);
    while (waiting && waiting->count > 0 && strands_fit(run, fork->taking[OUTCOME_THEN]) &&
           strands_fit(run, fork->taking[OUTCOME_ELSE]) &&
           context_spend(run->ctx, 4 * (double)test->flat->count)) {
        scope temporaries = scope_open(run->ctx);
        strand *next = strand_at(waiting, --waiting->count);
        truth value = evaluate(test, next);
        strand *halves[2] = {NULL, NULL};
        if (value == TRUTH_OPEN) {
            size_t position = open_qubit(test, next);
            strand_split(run, next, position, qubits_have(live, run->all->ids[position]), halves);
        } else {
            list_push(run->ctx, fork->taking[value == TRUTH_TRUE ? OUTCOME_THEN : OUTCOME_ELSE],
                      next);
        }
        for (size_t k = 0; k < 2; k++)
            if (halves[k])
                list_push(run->ctx, waiting, halves[k]);
        scope_close(run->ctx, temporaries);
    }
}

/* The measurement acts on the waves, so no bit may be among its targets. */
static void measure(const engine *run, list *strands, const nqv_program *guarded,
                    const fork_in_run *fork)
{
    nqv_context *ctx = run->ctx;
    strands = strands_resolve(run, strands, guarded->targets, run->all);
    for (size_t which = 0; strands && which < 2; which++) {
        const list *parts = which == 0 ? strands_copy(run, strands) : strands;
        placed kraus = program_kraus(guarded, (outcome)which);
        for (size_t i = 0; parts && i < parts->count && !failed(ctx); i++) {
            strand *part = strand_at(parts, i);
            wave_apply(ctx, part->state, &kraus, 1, 1);
            part->compact = false;
            double length = sqrt(wave_weight(part->state));
            if (length > WAVE_CUTOFF)
                list_push(ctx, fork->taking[which], part);
            else
                ctx->rounding += length;
        }
    }
}

fork_in_run strands_fork(const engine *run, list *strands, const nqv_program *guarded,
                         const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    fork_in_run fork = {{list_new(ctx), list_new(ctx)}};
    const formula *flat = condition_formula(ctx, guarded->condition);
    size_t count = guarded->targets->count;
    tester test = {run, flat, array_new(ctx, count, sizeof(size_t)),
                   array_new(ctx, flat ? flat->count : 0, sizeof(truth))};
    if (!strands || !live || !test.positions || !test.values)
        return (fork_in_run){{NULL, NULL}};
    size_t bits = 0;
    for (size_t k = 0; k < count; k++) {
        test.positions[k] = engine_position(run, guarded->targets->ids[k]);
        bits += run->is_bit[test.positions[k]];
    }
    if (flat && bits == count)
        decide(&test, strands, live, &fork);
    else if (bits == 0)
        measure(run, strands, guarded, &fork);
    else
        give_up(ctx, "%s tests bits and qubits together", program_title(ctx, guarded));
    return failed(ctx) ? (fork_in_run){{NULL, NULL}} : fork;
}
