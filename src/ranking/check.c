/* The clauses of a ranking, from its evidence alone. An upper bound on T(R) under every scheduler
 * is I less a lower bound on wlp.round.(I − R). */
#include "assertion/compare.h"
#include "base/text.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "ranking/ranking.h"
#include "reach/reach.h"
#include "wp/loop.h"

/* A set of bounds that grows past this is rounded down to projectors, of which there are few. */
#define COARSEN_ABOVE 64

const nqv_program *ranking_round(nqv_context *ctx, const nqv_program *loop,
                                 const nqv_ranking *ranking)
{
    const nqv_program *round = program_round_of(ctx, loop);
    if (ranking->form != NQV_RANKING_SUBSPACE)
        return round;
    const predicate *inside = ranking->tail->members[0].p;
    if (predicate_is_scalar(inside))
        return creal(inside->op->scalar) > 0.5 ? round : program_plain(ctx, NQV_STATEMENT_ABORT);
    return program_if(ctx, measurement_projective(ctx, inside->op), inside->on, round,
                      program_plain(ctx, NQV_STATEMENT_ABORT));
}

const predicate *ranking_measure(nqv_context *ctx, const nqv_ranking *ranking)
{
    return ranking->form == NQV_RANKING_GEOMETRIC ? ranking->tail->members[0].p
                                                  : predicate_scalar(ctx, 1);
}

descent descent_start(nqv_context *ctx, const predicate *measure)
{
    return (descent){assertion_of(ctx, predicate_complement(ctx, measure)), 1};
}

/* wlp.S.(s·M) ⊒ s·wlp.S.M for a share s ≤ 1. */
descent descent_step(nqv_context *ctx, const nqv_program *round, size_t depth, descent from)
{
    wp_run run = wp_checking(NQV_PARTIAL, depth);
    if (from.set && from.set->count > COARSEN_ABOVE) {
        double least = 1;
        from.set = wp_merge(ctx, assertion_empty(ctx), wp_coarsen(ctx, from.set, &least), 0);
        from.share *= least;
    }
    return (descent){wp_of(ctx, &run, round, from.set), from.share};
}

double descent_excess(nqv_context *ctx, descent at, const predicate *limit, const nqv_state **worst)
{
    double greatest = -INFINITY;
    const predicate *highest = NULL;
    tally members = tally_begin(ctx);
    for (size_t i = 0; at.set && i < at.set->count; i++) {
        const predicate *image = predicate_affine(ctx, at.set->members[i].p, -at.share, 1);
        double excess = predicate_excess(ctx, image, limit, 0);
        highest = excess > greatest ? image : highest;
        greatest = fmax(greatest, excess);
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    if (worst)
        *worst =
            state_top(ctx, predicate_envelope(ctx, (const term[]){{highest, 1}, {limit, -1}}, 2));
    return at.set && !failed(ctx) ? greatest : NAN;
}

const nqv_assertion *ranking_ceiling(nqv_context *ctx, const nqv_program *loop,
                                     const nqv_ranking *ranking)
{
    if (ranking->steps)
        return ranking->steps->items[0];
    if (ranking->form != NQV_RANKING_UNROLLED)
        return assertion_affine(ctx, ranking->tail,
                                ranking->form == NQV_RANKING_GEOMETRIC ? ranking->scale : 1, 0);
    wp_run run = wp_checking(NQV_TOTAL, ranking->depth);
    const nqv_assertion *ends = assertion_scalar(ctx, 1);
    scope temporaries = scope_open(ctx);
    const nqv_assertion *ended = assertion_scalar(ctx, 0);
    for (size_t round = 0; ended && round < ranking->rounds; round++)
        ended = scope_keep(ctx, temporaries, wp_rounds(ctx, &run, loop, 0, 1, ended, ends));
    return ended;
}

/* One inequality T^k(from) ⊑ to that a clause needs. */
typedef struct inequality {
    const nqv_program *round;
    size_t rounds;
    const predicate *from;
    const predicate *to;
    nqv_clause clause;
    const char *failure; /* in words */
} inequality;

typedef struct inspection {
    const nqv_ranking *ranking;
    const nqv_ranking_report *failure;
} inspection;

/* Its slack with its rounding. It fails if the slack is beyond the tolerance. */
static double slack_of(nqv_context *ctx, inspection *look, inequality needed)
{
    if (look->failure)
        return INFINITY;
    tally error = tally_begin(ctx);
    scope temporaries = scope_open(ctx);
    descent at = descent_start(ctx, needed.from);
    for (size_t k = 0; at.set && k < needed.rounds; k++) {
        at = descent_step(ctx, needed.round, look->ranking->depth, at);
        at.set = scope_keep(ctx, temporaries, at.set);
    }
    double excess = descent_excess(ctx, at, needed.to, NULL);
    double rounding = tally_take(ctx, error);
    if (excess <= ctx->tolerance)
        return fmax(excess, 0) + rounding;
    const nqv_state *state = NULL;
    descent_excess(ctx, at, needed.to, &state);
    look->failure = ranking_failed(
        ctx, needed.clause, state,
        string_print(ctx, "%s, by %.2g on %s", needed.failure, excess, state_text(ctx, state)));
    return INFINITY;
}

/* R_(i+1) ⊑ R_i, T(R_i) ⊑ R_(i+1), and after the last of them T(R_i) ⊑ c·R. */
static double slack_of_steps(nqv_context *ctx, inspection *look, const nqv_program *round)
{
    const list *steps = look->ranking->steps;
    double slack = 0;
    for (size_t i = 0; steps && i < steps->count && !failed(ctx); i++) {
        bool last = i + 1 == steps->count;
        const predicate *step = ((const nqv_assertion *)steps->items[i])->members[0].p;
        const predicate *next = last ? predicate_affine(ctx, ranking_measure(ctx, look->ranking),
                                                        look->ranking->scale, 0)
                                     : ((const nqv_assertion *)steps->items[i + 1])->members[0].p;
        const char *rises = string_print(ctx, "R_%zu is not below R_%zu", i + 1, i);
        const char *grows =
            last ? string_print(ctx, "one round takes R_%zu above every multiple of the tail", i)
                 : string_print(ctx, "one round takes R_%zu above R_%zu", i, i + 1);
        if (!last)
            (void)slack_of(ctx, look,
                           (inequality){round, 0, next, step, NQV_CLAUSE_DECREASE, rises});
        slack += slack_of(ctx, look, (inequality){round, 1, step, next, NQV_CLAUSE_STEP, grows});
    }
    return slack;
}

/* With T^k(R) ⊑ λ·R + ε and R ⊒ μ, the rate λ + ε/μ is exact, and the rounds sum as a series. */
static void cost_of_tail(nqv_context *ctx, inspection *look, const nqv_program *round,
                         ranking_cost *cost)
{
    const nqv_ranking *ranking = look->ranking;
    const predicate *measure = ranking_measure(ctx, ranking);
    inequality shrinks = {round,           ranking->rounds,
                          measure,         predicate_affine(ctx, measure, ranking->rate, 0),
                          NQV_CLAUSE_STEP, "the rounds do not shrink the ranking at its rate"};
    double slack = slack_of(ctx, look, shrinks);
    if (!measure)
        return;
    double least = operator_least(ctx, measure->op);
    double greatest = operator_greatest(ctx, measure->op);
    double gap = least > 0 ? 1 - ranking->rate - slack / least : 0;
    cost->rounds = gap > 0 ? (double)ranking->rounds * greatest / (least * gap) : INFINITY;
    cost->drift = ranking->scale * slack / (1 - ranking->rate);
    cost->height = ranking->scale * greatest;
}

/* Why a subspace is not kept by the rounds, amplitude by amplitude; NULL if it is. */
static const nqv_ranking_report *leak_of(nqv_context *ctx, const nqv_program *loop,
                                         const predicate *inside)
{
    const nqv_state *space = state_above(ctx, inside, 0.5);
    if (!space || space->count == 0 || predicate_is_scalar(inside) ||
        reach_kept(ctx, loop, space, qubits_none(ctx)))
        return NULL;
    const predicate *outside = predicate_complement(ctx, inside);
    const nqv_state *state = NULL;
    descent at = descent_step(ctx, program_round_of(ctx, loop), 0, descent_start(ctx, outside));
    double excess = descent_excess(ctx, at, outside, &state);
    return ranking_failed(ctx, NQV_CLAUSE_STEP, state,
                          string_print(ctx, "a round leaves the subspace, by %.2g on %s", excess,
                                       state_text(ctx, state)));
}

static bool well_formed(const nqv_ranking *ranking)
{
    return ranking->bound && ranking->rounds > 0 && ranking->scale > 0 && ranking->rate >= 0 &&
           ranking->rate < 1;
}

const nqv_ranking_report *ranking_check(nqv_context *ctx, const nqv_program *loop,
                                        const nqv_assertion *invariant, const nqv_ranking *ranking)
{
    if (!ranking)
        return NULL;
    if (!well_formed(ranking))
        return ranking_failed(ctx, NQV_CLAUSE_DECREASE, NULL,
                              string_print(ctx, "the ranking has no rate below 1"));
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    inspection look = {ranking, NULL};
    nqv_ranking checked = *ranking;
    if (!order_certified(ctx, ranking->bound, invariant, ranking_ceiling(ctx, loop, ranking)) ||
        !(ranking->bound->excess <= ctx->tolerance))
        look.failure =
            ranking_failed(ctx, NQV_CLAUSE_BOUND, ranking->bound->witness,
                           string_print(ctx, "the invariant is not shown to lie below R_0"));
    checked.cost = (ranking_cost){.once = fmax(ranking->bound->excess, 0) +
                                          ranking->bound->rounding + tally_take(ctx, error),
                                  .rounds = (double)ranking->rounds};
    const nqv_program *round = program_round_of(ctx, loop);
    checked.cost.once += slack_of_steps(ctx, &look, round);
    if (ranking->form == NQV_RANKING_SUBSPACE && !look.failure)
        look.failure = leak_of(ctx, loop, ranking->tail->members[0].p);
    if (ranking->form != NQV_RANKING_UNROLLED)
        cost_of_tail(ctx, &look, ranking_round(ctx, loop, ranking), &checked.cost);
    (void)tally_take(ctx, error);
    checked.cost.assumes = assumption_take(ctx, outer);
    return scope_keep(ctx, temporaries,
                      look.failure ? look.failure : ranking_passed(ctx, ranking_new(ctx, checked)));
}

/* Outside these rankings a scheduler may idle for any time, and the slack is paid meanwhile. But
 * the invariant lies below the weight that ends within n rounds, and of m such spans one has at
 * most 1/m of the weight. So the charge is m·n·slack + 1/m. In a subspace with a stay of R, what
 * has not ended after n rounds is an amplitude of at most 2·exp(−n/2R). */
static double charge_with_idling(const nqv_ranking *ranking, double slack)
{
    double rounds = ranking->cost.rounds;
    if (!isfinite(rounds))
        return INFINITY;
    double left = 0;
    if (ranking->form == NQV_RANKING_SUBSPACE) {
        left = fmax(sqrt(slack), DBL_EPSILON);
        rounds *= 2 * log(4 / fmin(left, 1));
    }
    return ranking->cost.once + left + rounds * slack + 2 * sqrt(rounds * slack);
}

/* After n rounds the slack has been paid n times, and what is left of the invariant is below
 * c·λ^(n/k)·R. The n here makes the sum of the two least. */
double ranking_charge(const nqv_ranking *ranking, double slack)
{
    const ranking_cost *cost = &ranking->cost;
    slack = fmax(slack, DBL_EPSILON * DBL_EPSILON * DBL_EPSILON);
    if (ranking->form != NQV_RANKING_GEOMETRIC)
        return charge_with_idling(ranking, slack);
    double charge = slack * cost->rounds;
    double rounds = (double)ranking->rounds;
    double decay = -log(ranking->rate);
    double blocks = 1;
    if (ranking->rate > 0 && cost->height > 0)
        blocks = fmax(1, ceil(log(cost->height * decay / (rounds * slack)) / decay));
    double steps = ranking->steps ? (double)ranking->steps->count : 0;
    double cut_off =
        slack * (steps + rounds * blocks + 1) + cost->height * pow(ranking->rate, blocks);
    return fmin(charge, cost->once + cost->drift + cut_off);
}
