#include "stabilizer/claim.h"

#include "linalg/rounding.h"
#include "program/scheduler.h"

#include <math.h>

/* A tableau on this many qubits and bits takes 32 MB, and each branch copies it. */
#define MOST_VARIABLES 8192

static survey *survey_new(nqv_context *ctx, stabilizer_claim claim, const qubit_list *more)
{
    const qubit_list *claimed =
        qubits_union(ctx, assertion_qubits(ctx, claim.pre), assertion_qubits(ctx, claim.post));
    const qubit_list *on = qubits_union(ctx, qubits_union(ctx, claim.program->on, more), claimed);
    if (on && on->count > MOST_VARIABLES)
        return give_up(ctx, "the program has more than %d qubits and bits", MOST_VARIABLES);
    survey *all = object_new(ctx, sizeof *all);
    workshop *shop = object_hold(all, workshop_new(ctx, on));
    if (!shop)
        return NULL;
    all->ctx = ctx;
    all->shop = shop;
    all->signs = shop->signs;
    all->mode = claim.mode;
    all->rounds = claim.rounds;
    all->cuts_cycles = claim.cuts_cycles;
    return all;
}

/* Every basis state of some qubits, with the others at 0. */
static tableau *any_input(survey *all, const qubit_list *inputs)
{
    tableau *state = tableau_new(all->shop);
    for (size_t k = 0; state && k < inputs->count; k++)
        tableau_x(state, inputs->ids[k], sign_atom(all->signs, (atom){.kind = ATOM_INPUT}));
    return state;
}

static void run_from(survey *all, const nqv_program *program, const tableau *start)
{
    list *states = list_new(all->ctx);
    list_push(all->ctx, states, tableau_copy(start, start->reached));
    all->start = object_hold(all, start);
    all->ends = object_hold(all, survey_run(all, program, states));
}

/* The runs that end, and whose state is then found outside a predicate. */
static sign outside(survey *all, const tableau *state, const predicate *p)
{
    scope temporaries = scope_open(all->ctx);
    placed projector = predicate_placed(p);
    tableau *copy = tableau_copy(state, state->reached);
    sign inside =
        copy ? survey_observe(all, copy, projector.op, projector.targets->ids) : SIGN_NEVER;
    scope_close(all->ctx, temporaries);
    return sign_and(all->signs, state->reached, inside ^ 1);
}

static sign failing_for(survey *all, const predicate *p)
{
    sign failing = SIGN_NEVER;
    for (size_t i = 0; all->ends && i < all->ends->count; i++)
        failing = sign_or(all->signs, failing, outside(all, all->ends->items[i], p));
    return sign_or(all->signs, failing, all->failing);
}

const nqv_program *stabilizer_round(nqv_context *ctx, stabilizer_claim claim)
{
    const list *steps = program_steps(ctx, claim.program);
    const nqv_program *only = steps && steps->count == 1 ? steps->items[0] : NULL;
    bool repeats =
        only && only->kind == NQV_STATEMENT_REPEAT && only->count == 1 && only->rounds > 1;
    return repeats && claim.post->count == 1 ? only->parts[0] : NULL;
}

static tableau *inputs_within(survey *all, const predicate *p)
{
    tableau *start = any_input(all, all->shop->on);
    placed support = predicate_placed(p);
    if (start)
        survey_impose(all, start, support.op, support.targets->ids);
    return start;
}

survey *stabilizer_survey(nqv_context *ctx, stabilizer_claim claim)
{
    scope temporaries = scope_open(ctx);
    const nqv_program *round = claim.rounds == BY_INVARIANT ? stabilizer_round(ctx, claim) : NULL;
    survey *all = survey_new(ctx, claim, qubits_none(ctx));
    tableau *start = all ? inputs_within(all, claim.pre->members[0].p) : NULL;
    double before = ctx->rounding;
    if (start && round) {
        all->failing = outside(all, start, claim.post->members[0].p);
        all->rounds = BY_INVARIANT + 1;
        start = inputs_within(all, claim.post->members[0].p);
    }
    if (!start)
        return scope_keep(ctx, temporaries, NULL);
    run_from(all, round ? round : claim.program, start);
    for (size_t j = 0; j < claim.post->count; j++)
        all->failing = failing_for(all, claim.post->members[j].p);
    const list *steps = round ? program_steps(ctx, claim.program) : NULL;
    if (steps)
        ctx->rounding +=
            (ctx->rounding - before) * (double)((const nqv_program *)steps->items[0])->rounds;
    return scope_keep(ctx, temporaries, all);
}

sign survey_doubt(const survey *all)
{
    return sign_or(all->signs, all->failing, all->pending);
}

bool stabilizer_certified(nqv_context *ctx, stabilizer_claim claim, const refutation *proof)
{
    scope temporaries = scope_open(ctx);
    const survey *all = stabilizer_survey(ctx, claim);
    const sat_literal *unused = NULL;
    const cnf *clauses = all ? sign_clauses(all->signs, survey_doubt(all), &unused) : NULL;
    return scope_truth(ctx, temporaries, refutation_holds(ctx, clauses, proof));
}

static tableau *given_input(survey *all, const nqv_state *input)
{
    double deviation = fabs(state_trace(input) - 1);
    const stabilizer_code *code = input->code;
    if (!code && !input->ket && input->count == 1 && !input->measured)
        code = code_of_columns(all->ctx, input->on->count, input->columns, 1, &deviation);
    if (!code)
        return give_up(all->ctx, "the input is no stabilizer state");
    survey_charge(all, deviation);
    tableau *start = any_input(all, input->on);
    if (start)
        survey_impose_code(all, start, code, (input->code ? input->listed : input->on)->ids);
    return start;
}

static double satisfaction(survey *all, const tableau *state, const predicate *p)
{
    return predicate_is_scalar(p) ? creal(p->op->scalar)
                                  : 1 - sign_probability(all->signs, outside(all, state, p));
}

trial stabilizer_trial(nqv_context *ctx, stabilizer_claim claim, const nqv_state *input,
                       const nqv_scheduler *scheduler)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    const nqv_program *resolved = scheduler_resolve(ctx, scheduler, claim.program);
    survey *all = resolved ? survey_new(ctx, claim, input->on) : NULL;
    const tableau *start = all ? given_input(all, input) : NULL;
    trial result = {1, 1, NAN, false};
    if (start) {
        all->replays = true;
        run_from(all, resolved, start);
    }
    for (size_t j = 0; start && j < claim.pre->count; j++)
        result.pre = fmin(result.pre, satisfaction(all, start, claim.pre->members[j].p));
    for (size_t j = 0; start && j < claim.post->count; j++)
        result.post =
            fmin(result.post,
                 1 - sign_probability(all->signs, failing_for(all, claim.post->members[j].p)));
    (void)assumption_take(ctx, outer); /* every round that counts has been charged */
    double doubt = tally_take(ctx, error);
    result.violation = scope_number(ctx, temporaries, result.pre - result.post - doubt);
    return result;
}
