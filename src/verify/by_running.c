/* Forward over strands, with all amplitudes or with tensor trains. The run is itself the evidence,
 * which rule (Run) makes again. */
#include "base/text.h"
#include "branch/claim.h"
#include "program/live.h"
#include "train/medium.h"
#include "verify/guarantee.h"
#include "verify/method.h"

#include <math.h>

/* Up to this many variables, a program with loops or choices goes backward first: that solves a
 * slow loop at once. */
#define FEW_VARIABLES 8

/* The work that a run may take beside that of any attempt, for each statement. */
#define WORK_PER_STATEMENT 4e4

/* The schedulers that a first search for a counterexample follows. */
#define BEAM 32

/* What a better account of a counterexample is worth. A round on a train costs so much that a slow
 * loop would only use all of it up. */
#define FINISHING_WORK 2e8
#define TRAIN_FINISHING_WORK 3e7

/* A first look at a loop ends when this many tolerances have left it. */
#define TELLING_TOLERANCES 10

typedef struct runner {
    inquiry *search;
    run_plan plan;
    size_t quantum; /* the variables that are no bits */
} runner;

static ration allow(nqv_context *ctx, const runner *how)
{
    const claim *triple = &how->search->triple;
    double each = WORK_PER_STATEMENT;
    if (how->plan.medium == &dense_medium)
        each += 16 * exp2(fmin((double)how->quantum, LIMIT_INDEX_BITS));
    return ration_begin(ctx, 2 * BASE_WORK + each * triple->program->statements, INFINITY);
}

/* `pre` is NULL for the precondition that the run computes. */
static const nqv_proof *by_run(nqv_context *ctx, const runner *how, const nqv_assertion *pre)
{
    const claim *triple = &how->search->triple;
    return rule_conclude(ctx, (nqv_proof){.rule = NQV_RULE_RUN,
                                          .plan = how->plan,
                                          .from_support = pre != NULL,
                                          .mode = triple->mode,
                                          .pre = pre,
                                          .program = triple->program,
                                          .post = triple->post});
}

/* Returns whether the run went to its end. */
static bool try_sharp(nqv_context *ctx, runner how, bool spans)
{
    how.plan.spans = spans;
    ration begun = allow(ctx, &how);
    const nqv_proof *proof = by_run(ctx, &how, how.search->triple.pre);
    if (proof && proof->verdict == NQV_HOLDS)
        how.search->answer = proof;
    else if (proof)
        how.search->violation_upper = fmin(how.search->violation_upper, proof->violation_upper);
    how.search->why = "not every run is shown to end where the postcondition is certain";
    return inquiry_abandon(ctx, how.search, begun);
}

/* Returns whether the run went to its end. */
static bool try_values(nqv_context *ctx, runner how)
{
    inquiry *search = how.search;
    const nqv_proof *earlier = search->attempt;
    ration begun = allow(ctx, &how);
    search->attempt = NULL;
    search->plan = how.plan;
    inquiry_conclude(ctx, search, by_run(ctx, &how, NULL));
    search->why = "the weight that is left in a loop, or rounding, leaves the claim open";
    bool finished = inquiry_abandon(ctx, search, begun);
    if (!search->answer && search->attempt) {
        begun = allow(ctx, &how);
        refute_by_order(ctx, search, search->attempt->pre_order);
        inquiry_abandon(ctx, search, begun);
    }
    search->attempt = search->answer ? search->attempt : earlier;
    return finished;
}

static void try_few_schedulers(nqv_context *ctx, runner how)
{
    const claim *triple = &how.search->triple;
    how.plan.beam = BEAM;
    ration begun = allow(ctx, &how);
    const nqv_assertion *some =
        branch_precondition(ctx, how.plan, triple->mode, triple->program, triple->post);
    refute_by_order(
        ctx, how.search,
        order_search(ctx, triple->pre, some, (aim){ctx->tolerance / 2, 2 * ctx->tolerance}));
    inquiry_abandon(ctx, how.search, begun);
}

/* A counterexample from the start of a loop is run to the end, if that is quick. */
static void finish_counterexample(nqv_context *ctx, inquiry *search)
{
    const nqv_proof *early = search->answer;
    if (!early || early->verdict != NQV_REFUTED || early->plan.spent == 0)
        return;
    search->plan.spent = 0;
    ration begun = ration_begin(
        ctx, search->plan.medium == &train_medium ? TRAIN_FINISHING_WORK : FINISHING_WORK,
        INFINITY);
    refute_by_run(ctx, search, early->state, early->scheduler);
    inquiry_abandon(ctx, search, begun);
    search->answer = search->answer ? search->answer : early;
}

/* A claim that is far from the truth needs only the start of a loop. A partial one may fail with
 * the first weight that leaves, which is worth a run of its own where rounds are dear. */
static void try_all_values(nqv_context *ctx, runner how)
{
    const double stages[] = {fmax(1 - TELLING_TOLERANCES * ctx->tolerance, 0.9999), 0.9999, 0.5,
                             1e-3, 0};
    const nqv_program *program = how.search->triple.program;
    size_t count = sizeof stages / sizeof *stages;
    size_t first =
        how.plan.medium == &train_medium && how.search->triple.mode == NQV_PARTIAL ? 0 : 1;
    for (size_t stage = program_has(program, HAS_LOOP) ? first : count - 1; stage < count;
         stage++) {
        double started = ctx->work;
        how.search->plan = how.plan;
        how.search->plan.spent = how.plan.spent = stages[stage];
        if (program->schedulers > BEAM ||
            (program_has(program, HAS_CHOICE) && program_has(program, HAS_LOOP)))
            try_few_schedulers(ctx, how);
        if (how.search->answer || !try_values(ctx, how) || how.search->answer ||
            ctx->work - started > BASE_WORK / 2)
            break;
    }
    finish_counterexample(ctx, how.search);
}

static void try_inputs(nqv_context *ctx, runner how, const qubit_list *inputs)
{
    ration begun = allow(ctx, &how);
    const list *states = support_states(ctx, how.search->triple.pre->members[0].p, inputs);
    for (size_t i = 0; states && i < states->count && !how.search->answer; i++)
        refute_by_run(ctx, how.search, states->items[i], NULL);
    inquiry_abandon(ctx, how.search, begun);
}

static bool claims_certainty(nqv_context *ctx, const claim *triple)
{
    tally unused = tally_begin(ctx);
    bool sharp = predicate_is_projector(ctx, triple->pre->members[0].p);
    for (size_t j = 0; sharp && j < triple->post->count; j++)
        sharp = predicate_is_projector(ctx, triple->post->members[j].p);
    (void)tally_take(ctx, unused);
    return sharp;
}

static void attempt(nqv_context *ctx, runner how)
{
    inquiry *search = how.search;
    const claim *triple = &search->triple;
    const qubit_list *inputs =
        program_live(ctx, triple->program, assertion_qubits(ctx, triple->post));
    bool loops = program_has(triple->program, HAS_LOOP);
    bool takes_spans =
        loops ? triple->mode == NQV_PARTIAL : program_has(triple->program, HAS_CHOICE);
    search->plan = how.plan;
    const char *why_no_span = NULL;
    if (takes_spans && claims_certainty(ctx, triple) && !try_sharp(ctx, how, true) && loops)
        why_no_span = string_print(ctx, "%s", search->why);
    bool has_values = inputs && inputs->count <= MOST_RUN_INPUTS && assertion_is_flat(triple->pre);
    if (!search->answer && has_values && !failed(ctx))
        try_all_values(ctx, how);
    if (!search->answer && !has_values && !failed(ctx))
        try_sharp(ctx, how, false);
    if (!search->answer && !has_values && !failed(ctx))
        try_inputs(ctx, how, inputs);
    search->why = why_no_span ? why_no_span : search->why;
    search->plan = (run_plan){0};
}

static void narrow(nqv_context *ctx, runner how, nqv_guarantee *bounds)
{
    ration begun = allow(ctx, &how);
    how.search->plan = how.plan;
    const nqv_proof *derivation = by_run(ctx, &how, NULL);
    guarantee_derive(ctx, how.search, derivation, bounds);
    if (inquiry_abandon(ctx, how.search, begun) && derivation) {
        begun = allow(ctx, &how);
        guarantee_run_worst(ctx, how.search, derivation->pre, bounds);
        inquiry_abandon(ctx, how.search, begun);
    }
    how.search->plan = (run_plan){0};
}

static runner with_amplitudes(nqv_context *ctx, inquiry *search)
{
    return (runner){search, {.medium = &dense_medium}, quantum_count(ctx, search->triple.program)};
}

static bool has_bits(const claim *triple)
{
    return has_no_hints(triple) && program_has(triple->program, HAS_BITS);
}

static double branches_cost(const claim *triple, extent size)
{
    if (size.quantum > LIMIT_INDEX_BITS)
        return INFINITY;
    bool searches = program_has(triple->program, HAS_LOOP | HAS_CHOICE);
    return searches && triple->program->on->count <= FEW_VARIABLES ? LAST_RESORT - 2 : 0.5;
}

static void attempt_branches(nqv_context *ctx, inquiry *search)
{
    attempt(ctx, with_amplitudes(ctx, search));
}

static void narrow_branches(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    narrow(ctx, with_amplitudes(ctx, search), bounds);
}

const method by_branches = {"branches",       has_bits,        branches_cost,
                            attempt_branches, narrow_branches, true};

static runner with_trains(nqv_context *ctx, inquiry *search)
{
    size_t quantum = quantum_count(ctx, search->triple.program);
    return (runner){search, {.medium = &train_medium, .room = train_room_for(quantum)}, quantum};
}

static bool has_all_amplitudes(const nqv_assertion *set)
{
    for (size_t i = 0; i < set->count; i++)
        if (!set->members[i].p->listed && set->members[i].p->on->count >= LEAST_TRAIN_QUBITS)
            return true;
    return false;
}

/* A program without bits that all amplitudes can hold goes first only if wp can retrace it, so that
 * its proof stays one by the rules of the paper. Going backward is quicker from a postcondition
 * that is local, or that is already written out. */
static double trains_cost(const claim *triple, extent size)
{
    const nqv_program *program = triple->program;
    size_t qubits = size.quantum;
    if (!assertion_is_flat(triple->pre) || !assertion_is_flat(triple->post))
        qubits = qubits > LEAST_TRAIN_QUBITS ? qubits : LEAST_TRAIN_QUBITS;
    bool retraced = !program_has(program, HAS_CHOICE | HAS_LOOP | HAS_IF);
    bool is_plain = retraced && !program_has(program, HAS_BITS) && assertion_is_flat(triple->pre);
    if (is_plain &&
        (size.is_local || (qubits <= MOST_DENSE_QUBITS && has_all_amplitudes(triple->post))))
        return LAST_RESORT - 1;
    bool first = qubits > MOST_DENSE_QUBITS ||
                 (qubits >= LEAST_TRAIN_QUBITS && (retraced || program_has(program, HAS_BITS)));
    return first ? 0.25 : LAST_RESORT - 1;
}

/* What all amplitudes cannot do on few qubits, a train cannot either. */
static bool is_needless(const nqv_context *ctx, runner how)
{
    const claim *triple = &how.search->triple;
    return !ctx->only_method && how.quantum < LEAST_TRAIN_QUBITS &&
           assertion_is_flat(triple->pre) && assertion_is_flat(triple->post);
}

static void attempt_trains(nqv_context *ctx, inquiry *search)
{
    search->why = "so few qubits need no train";
    runner how = with_trains(ctx, search);
    if (!is_needless(ctx, how))
        attempt(ctx, how);
}

static void narrow_trains(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    runner how = with_trains(ctx, search);
    if (!is_needless(ctx, how))
        narrow(ctx, how, bounds);
}

const method by_trains = {"trains", has_no_hints, trains_cost, attempt_trains, narrow_trains, true};
