/* Stabilizer programs: all runs on one tableau, and a SAT solver for whether one of them fails. Its
 * refutation is the evidence of rule (Run); its model is replayed as a counterexample. */
#include "base/text.h"
#include "sat/solver.h"
#include "stabilizer/claim.h"
#include "verify/method.h"

#include <math.h>

/* Up to this many qubits, amplitudes are quick and give a derivation by the paper's rules. */
#define FEW_QUBITS 12

/* A loop is followed for at most this many rounds; or for fewer, where amplitudes can take over. */
#define MOST_ROUNDS 41
#define FEW_ROUNDS 12

/* The work for a claim that only this method may reach, about a minute; and for any other. */
#define OWN_WORK 2e11
#define SHARED_WORK BASE_WORK

/* One search for cycles gets this share of it, or this much where amplitudes can take over. */
#define CYCLE_SHARE 0.0625
#define LITTLE_WORK 5e7

static bool names_code(const nqv_assertion *set)
{
    for (size_t i = 0; i < set->count; i++)
        if (operator_has_code(set->members[i].p->op))
            return true;
    return false;
}

static bool is_own_kind(const claim *triple)
{
    return program_has(triple->program, HAS_FAULTS) || names_code(triple->pre) ||
           names_code(triple->post);
}

static double work_for(const claim *triple)
{
    return is_own_kind(triple) ? OWN_WORK : SHARED_WORK;
}

static bool is_wide(nqv_context *ctx, const claim *triple)
{
    return quantum_count(ctx, triple->program) > FEW_QUBITS;
}

static double cost(const claim *triple, extent size)
{
    bool branches = program_has(triple->program, HAS_CHOICE | HAS_IF);
    return is_own_kind(triple) || (branches && size.quantum > FEW_QUBITS) ? 0.2 : LAST_RESORT + 1;
}

/* The same triple by the methods that use only the paper's rules. */
static const nqv_proof *retrace(nqv_context *ctx, const nqv_proof *run)
{
    const method *const others[] = {&by_subspaces, &by_preconditions};
    inquiry search = inquiry_of((claim){run->mode, run->pre, run->program, run->post});
    const char *only_method = ctx->only_method;
    for (size_t i = 0; i < sizeof others / sizeof(method *) && !search.answer; i++) {
        ctx->only_method = others[i]->name;
        inquiry_decide(ctx, &search);
    }
    ctx->only_method = only_method;
    return search.answer && search.answer->verdict == NQV_HOLDS ? search.answer : run;
}

static void conclude(nqv_context *ctx, inquiry *search, stabilizer_claim asked,
                     const refutation *evidence)
{
    bool is_plain = !is_own_kind(&search->triple) && !program_has(asked.program, HAS_BITS) &&
                    asked.program->on->count <= LIMIT_INDEX_BITS;
    const nqv_proof *proof = rule_conclude(ctx, (nqv_proof){.rule = NQV_RULE_RUN,
                                                            .tableau_rounds = asked.rounds,
                                                            .cuts_cycles = asked.cuts_cycles,
                                                            .refutation = evidence,
                                                            .retrace = is_plain ? retrace : NULL,
                                                            .from_support = true,
                                                            .mode = asked.mode,
                                                            .pre = asked.pre,
                                                            .program = asked.program,
                                                            .post = asked.post});
    if (proof && proof->verdict == NQV_HOLDS)
        search->answer = proof;
    search->why = "the gates are too far from Clifford gates, or the solver's proof does not check";
}

/* The values of the atoms in a run with that sign; NULL if the solver has a refutation. */
static uint64_t *run_with(const survey *all, sign wanted, const refutation **evidence)
{
    const sat_literal *literals = NULL;
    sat_answer answer = sat_solve(all->ctx, sign_clauses(all->signs, wanted, &literals));
    uint64_t *values =
        answer.model ? array_new(all->ctx, all->signs->atom_count, sizeof *values) : NULL;
    for (size_t i = 0; values && i < all->signs->atom_count; i++)
        values[i] = sat_value(answer.model, literals[i]);
    *evidence = answer.proof;
    return values;
}

static bool fails_with(const survey *all, uint64_t *values)
{
    signs_evaluate(all->signs, NULL, values);
    return sign_value(all->signs, all->failing, values) & 1;
}

/* Takes back each fault, choice and input that the failure does not need. */
static void simplify(const survey *all, uint64_t *values)
{
    for (size_t i = 0; i < all->signs->atom_count && !failed(all->ctx); i++) {
        atom_kind kind = all->signs->atoms[i].kind;
        if (kind == ATOM_AND || kind == ATOM_OUTCOME || !values[i])
            continue;
        values[i] = 0;
        values[i] = !fails_with(all, values);
    }
    signs_evaluate(all->signs, NULL, values);
}

/* Amplitudes also follow a loop that may go on for ever to its limit. */
static void refute(inquiry *search, survey *all, stabilizer_claim asked, uint64_t *values)
{
    nqv_context *ctx = all->ctx;
    simplify(all, values);
    witness found = survey_witness(all, asked, values);
    bool is_small = program_has(asked.program, HAS_LOOP) && all->shop->on->count <= FEW_QUBITS;
    search->plan = (run_plan){.medium = is_small ? &dense_medium : NULL};
    search->tableau_rounds = is_small ? 0 : asked.rounds;
    nqv_proof run = inquiry_trial(ctx, search, found.input, found.scheduler);
    search->plan = (run_plan){0};
    search->tableau_rounds = 0;
    run.account = found.story;
    if (found.story && asked.program != search->triple.program)
        run.account = string_print(ctx,
                                   "%s\n  (that is after round 1; the later rounds take first "
                                   "branches, and do not mend it)",
                                   found.story);
    if (run.violation_lower > ctx->tolerance) {
        search->violation_lower = run.violation_lower;
        search->answer = proof_new(ctx, run);
    }
    search->why =
        "some run fails, but the one that was found is not likely enough to refute the claim";
}

/* A repeat that does not keep its postcondition often shows that in its first round already. The
 * scheduler of that round fits the whole program, on which it is replayed. */
static void try_first_round(nqv_context *ctx, inquiry *search, stabilizer_claim asked)
{
    asked.program = program_repeat(ctx, 1, stabilizer_round(ctx, asked));
    asked.rounds = BY_INVARIANT + 1;
    survey *all = asked.program ? stabilizer_survey(ctx, asked) : NULL;
    const refutation *unused = NULL;
    uint64_t *values = all ? run_with(all, all->failing, &unused) : NULL;
    if (values)
        refute(search, all, asked, values);
}

/* No run fails within the rounds. That proves the claim if longer ones only repeat their states. */
static void try_cycles(nqv_context *ctx, inquiry *search, stabilizer_claim asked)
{
    const claim *triple = &search->triple;
    ration begun = ration_begin(
        ctx, is_wide(ctx, triple) ? CYCLE_SHARE * work_for(triple) : LITTLE_WORK, INFINITY);
    asked.cuts_cycles = true;
    survey *all = stabilizer_survey(ctx, asked);
    const refutation *evidence = NULL;
    if (all)
        run_with(all, survey_doubt(all), &evidence);
    if (evidence)
        conclude(ctx, search, asked, evidence);
    inquiry_abandon(ctx, search, begun);
}

/* Returns whether more rounds might decide. */
static bool try_rounds(nqv_context *ctx, inquiry *search, size_t rounds)
{
    const claim *triple = &search->triple;
    stabilizer_claim asked = {triple->mode, triple->pre, triple->program,
                              triple->post, rounds,      false};
    if (rounds == BY_INVARIANT && !stabilizer_round(ctx, asked))
        return !failed(ctx);
    survey *all = stabilizer_survey(ctx, asked);
    const refutation *evidence = NULL;
    uint64_t *values = all ? run_with(all, survey_doubt(all), &evidence) : NULL;
    if (evidence)
        conclude(ctx, search, asked, evidence);
    if (values && rounds == BY_INVARIANT)
        try_first_round(ctx, search, asked);
    if (!values || rounds == BY_INVARIANT)
        return values && !search->answer && !failed(ctx);
    if (!fails_with(all, values))
        values = run_with(all, all->failing, &evidence);
    search->why = "a loop reaches new states round after round, or is not shown to end";
    if (values)
        refute(search, all, asked, values);
    else if (!failed(ctx))
        try_cycles(ctx, search, asked);
    return !values && !search->answer && !failed(ctx);
}

static void attempt(nqv_context *ctx, inquiry *search)
{
    bool assumed = ctx->assumed;
    ration begun = ration_begin(ctx, work_for(&search->triple), INFINITY);
    scope temporaries = scope_open(ctx);
    size_t most = is_wide(ctx, &search->triple) ? MOST_ROUNDS : FEW_ROUNDS;
    for (size_t rounds = BY_INVARIANT; rounds <= most && try_rounds(ctx, search, rounds);
         rounds += (rounds + 1) / 2)
        scope_close(ctx, temporaries);
    search->answer = scope_keep(ctx, temporaries, search->answer);
    ctx->assumed = assumed;
    inquiry_abandon(ctx, search, begun);
}

const method by_stabilizers = {"stabilizers", has_no_hints, cost, attempt, NULL, true};
