/* The proof system: each rule of the paper as a function that completes its conclusion. */
#include "base/text.h"
#include "linalg/rounding.h"
#include "proof/proof.h"
#include "stabilizer/claim.h"

/* Records the first flaw of a step. */
static void reject(nqv_context *ctx, nqv_proof *step, flaw found)
{
    if (!step->defect)
        step->defect = flaw_new(ctx, found);
}

static void require(nqv_context *ctx, nqv_proof *step, bool condition, const char *otherwise)
{
    if (!condition)
        reject(
            ctx, step,
            (flaw){.where = step->program,
                   .reason = string_print(ctx, "(%s): %s", nqv_rule_name(step->rule), otherwise)});
}

double proof_distance(nqv_context *ctx, const nqv_assertion *a, const nqv_assertion *b)
{
    if (a && a == b)
        return 0;
    double allowed = NEGLIGIBLE_AMPLITUDE;
    double distance = fmax(assertion_gap(ctx, a, b, allowed), assertion_gap(ctx, b, a, allowed));
    if (distance <= allowed)
        return distance;
    return fmax(assertion_gap(ctx, a, b, ctx->tolerance), assertion_gap(ctx, b, a, ctx->tolerance));
}

/* Two assertions that the rule needs equal. Their distance is slack. */
static double require_same(nqv_context *ctx, nqv_proof *step, const nqv_assertion *a,
                           const nqv_assertion *b, const char *otherwise)
{
    double distance = proof_distance(ctx, a, b);
    require(ctx, step, distance <= ctx->tolerance, otherwise);
    return distance;
}

/* Two programs that the rule needs equal. What their last digits differ by is rounding. */
static void require_one(nqv_context *ctx, nqv_proof *step, const nqv_program *a,
                        const nqv_program *b, const char *otherwise)
{
    double distance = program_distance(ctx, a, b);
    require(ctx, step, !isnan(distance), otherwise);
    require(ctx, step, !isinf(distance),
            "the operators of a loop differ in their last digits, which its rounds could add up");
    ctx->rounding += isfinite(distance) ? distance : 0;
}

static void require_program(nqv_context *ctx, nqv_proof *step, const nqv_program *wanted,
                            const nqv_proof *premise)
{
    require_one(ctx, step, wanted, premise->program, "a premise is about another program");
}

/* Only one of the premises is run, or they share out the weight: the worst error counts. */
static void take_worst(nqv_proof *step, const nqv_proof *premise, double extra)
{
    step->slack = fmax(step->slack, premise->slack + extra);
    step->rounding = fmax(step->rounding, premise->rounding);
}

/* (Skip), (Init) and (Unit) have the precondition that wp gives; so does a whole derivation that
 * only follows wp. */
static void conclude_by_wp(nqv_context *ctx, nqv_proof *step)
{
    wp_run run = wp_exact(step->mode);
    run.grain = step->grain;
    step->pre = step->defect ? step->post
                             : wp_of(ctx, &run, step->program, assertion_bare(ctx, step->post));
}

/* The logic is sound and complete, so what the semantics gives has a derivation. */
static void conclude_run(nqv_context *ctx, nqv_proof *step)
{
    bool outer = assumption_begin(ctx);
    if (!step->plan.medium || step->plan.beam > 0)
        fail(ctx, NQV_ERROR_PROOF, "(Run) has no plan that follows every scheduler");
    else if (step->from_support)
        step->slack =
            branch_violation(ctx, step->plan, step->mode, step->pre, step->program, step->post);
    else
        step->pre = branch_precondition(ctx, step->plan, step->mode, step->program, step->post);
    step->assumes = assumption_take(ctx, outer) && step->mode == NQV_PARTIAL;
}

/* (Run) on a stabilizer tableau: no run from the support of the precondition fails. */
static void conclude_tableau(nqv_context *ctx, nqv_proof *step)
{
    bool outer = assumption_begin(ctx);
    stabilizer_claim claim = {step->mode,           step->pre,        step->program, step->post,
                              step->tableau_rounds, step->cuts_cycles};
    require(ctx, step, stabilizer_certified(ctx, claim, step->refutation),
            "the solver's proof does not show that no run fails");
    step->assumes = assumption_take(ctx, outer);
}

static void conclude_axiom(nqv_context *ctx, nqv_proof *step, nqv_statement kind)
{
    require(ctx, step,
            kind == NQV_STATEMENT_SKIP ? program_equal(ctx, step->program, program_plain(ctx, kind))
                                       : step->program->kind == kind,
            "it is about another kind of statement");
    if (kind == NQV_STATEMENT_SKIP)
        step->pre = step->post;
    else
        conclude_by_wp(ctx, step);
}

/* {I} abort {0}, and {0} abort {0} */
static void conclude_abort(nqv_context *ctx, nqv_proof *step)
{
    bool total = step->rule == NQV_RULE_ABORT_TOTAL;
    require(ctx, step, step->program->kind == NQV_STATEMENT_ABORT,
            "it is about another kind of statement");
    require(ctx, step, total || step->mode == NQV_PARTIAL, "it is no rule of total correctness");
    step->post = assertion_scalar(ctx, 0);
    step->pre = assertion_scalar(ctx, !total);
}

/* {Θ} S {Θ} gives {Θ} S; …; S {Θ} */
static void conclude_rounds(nqv_context *ctx, nqv_proof *step)
{
    const nqv_proof *body = proof_premise(step, 0);
    bool fits = step->program->kind == NQV_STATEMENT_REPEAT && step->premises->count == 1 &&
                step->program->rounds > 0;
    require(ctx, step, fits, "it is not about the rounds of a repeat");
    if (fits)
        require_program(ctx, step, step->program->parts[0], body);
    double rounds = (double)step->program->rounds;
    double distance = rounds > 1 ? require_same(ctx, step, body->post, body->pre,
                                                "a round does not end where it starts")
                                 : 0;
    step->slack = rounds * (body->slack + distance);
    step->rounding = rounds * (body->rounding + ctx->rounding);
    ctx->rounding = 0;
    step->pre = body->pre;
    step->post = body->post;
}

/* {Θ} S0 {Θ'} and {Θ'} S1 {Ψ} give {Θ} S0; S1 {Ψ} */
static void conclude_seq(nqv_context *ctx, nqv_proof *step)
{
    list *programs = list_new(ctx);
    step->pre = proof_premise(step, 0)->pre;
    step->post = step->pre;
    for (size_t i = 0; i < step->premises->count && !failed(ctx); i++) {
        const nqv_proof *premise = proof_premise(step, i);
        double distance = proof_distance(ctx, step->post, premise->pre);
        if (!(distance <= ctx->tolerance))
            require(
                ctx, step, false,
                string_print(ctx, "premise %zu does not end where premise %zu starts", i, i + 1));
        step->slack += distance + premise->slack;
        step->rounding += premise->rounding;
        step->post = premise->post;
        list_push(ctx, programs, premise->program);
    }
    require_one(ctx, step, step->program,
                program_sequence_of(ctx, programs, 0, programs ? programs->count : 0),
                "the premises are about another program");
}

/* {Θ} S_i {Ψ} for each i gives {Θ} S_0 □ S_1 □ … {Ψ} */
static void conclude_ndet(nqv_context *ctx, nqv_proof *step)
{
    bool fits = step->program->kind == NQV_STATEMENT_CHOICE &&
                step->program->count == step->premises->count;
    require(ctx, step, fits, "it needs one premise for each branch of a choice");
    step->pre = proof_premise(step, 0)->pre;
    step->post = proof_premise(step, 0)->post;
    for (size_t i = 0; fits && i < step->premises->count; i++) {
        const nqv_proof *premise = proof_premise(step, i);
        require_program(ctx, step, step->program->parts[i], premise);
        take_worst(step, premise,
                   require_same(ctx, step, step->pre, premise->pre,
                                "the premises have different preconditions") +
                       require_same(ctx, step, step->post, premise->post,
                                    "the premises have different postconditions"));
    }
}

/* {Θ1} S1 {Ψ} and {Θ0} S0 {Ψ} give {K1†Θ1K1 + K0†Θ0K0} if M then S1 else S0 end {Ψ} */
static void conclude_meas(nqv_context *ctx, nqv_proof *step)
{
    bool fits = step->program->kind == NQV_STATEMENT_IF && step->premises->count == 2;
    require(ctx, step, fits, "it needs one premise for each branch of an if");
    step->pre = step->post = proof_premise(step, 0)->post;
    for (size_t i = 0; fits && i < 2; i++) {
        const nqv_proof *premise = proof_premise(step, i);
        require_program(ctx, step, step->program->parts[i], premise);
        take_worst(step, premise,
                   require_same(ctx, step, step->post, premise->post,
                                "the premises have different postconditions"));
    }
    wp_run run = wp_exact(step->mode);
    if (fits)
        step->pre =
            wp_guard(ctx, &run, step->program, assertion_bare(ctx, proof_premise(step, 0)->pre),
                     assertion_bare(ctx, proof_premise(step, 1)->pre));
}

/* {Θ_i} S {Ψ_i} for each i gives {∪ Θ_i} S {∪ Ψ_i} */
static void conclude_union(nqv_context *ctx, nqv_proof *step)
{
    nqv_assertion *pre = assertion_empty(ctx);
    nqv_assertion *post = assertion_empty(ctx);
    for (size_t i = 0; i < step->premises->count; i++) {
        const nqv_proof *premise = proof_premise(step, i);
        require_program(ctx, step, step->program, premise);
        take_worst(step, premise, 0);
        pre = assertion_add_all(ctx, pre, premise->pre);
        post = assertion_add_all(ctx, post, premise->post);
    }
    step->pre = pre;
    step->post = post;
}

/* The excess of one comparison of an (Imp). */
static double implied(nqv_context *ctx, nqv_proof *step, const nqv_order *order,
                      const nqv_assertion *lower, const nqv_assertion *upper)
{
    if (!order) {
        require(ctx, step, lower == upper, "a comparison has no evidence");
        return 0;
    }
    if (!(order->excess <= ctx->tolerance))
        reject(ctx, step, flaw_of_order(ctx, step, order));
    step->rounding += order->rounding;
    return order->excess;
}

/* Θ ⊑inf Θ', {Θ'} S {Ψ'} and Ψ' ⊑inf Ψ give {Θ} S {Ψ}. Room to spare between Θ and Θ' makes up for
 * as much error in the premise. */
static void conclude_imp(nqv_context *ctx, nqv_proof *step)
{
    const nqv_proof *premise = proof_premise(step, 0);
    require(ctx, step, step->premises->count == 1, "it has one premise");
    require_program(ctx, step, step->program, premise);
    take_worst(step, premise, 0);
    step->slack += fmax(implied(ctx, step, step->post_order, premise->post, step->post), 0);
    step->slack += implied(ctx, step, step->pre_order, step->pre, premise->pre);
    if (step->slack < 0) {
        step->rounding = fmax(step->rounding + step->slack, 0);
        step->slack = 0;
    }
}

double rule_loop_charge(nqv_mode mode, const nqv_ranking *ranking, const closure *closed,
                        double slack)
{
    double charge = ranking ? ranking_charge(ranking, slack) : INFINITY;
    if (!closed)
        return charge;
    if (mode == NQV_PARTIAL || !closure_is_exact_step(closed))
        return fmin(charge, closure_charge(closed, slack));
    return ranking ? fmin(charge, 2 * closed->once + ranking_charge(ranking, 0)) : INFINITY;
}

/* {Θ} S {K0†ΨK0 + K1†ΘK1} gives {K0†ΨK0 + K1†ΘK1} while M do S end {Ψ}; for total correctness, if
 * that invariant has a ranking. The premise's error, rounding too, is paid in every round. A
 * ranking or a closure must bound the sum. */
static void conclude_while(nqv_context *ctx, nqv_proof *step)
{
    const nqv_proof *body = proof_premise(step, 0);
    bool fits = step->program->kind == NQV_STATEMENT_WHILE && step->premises->count == 1;
    require(ctx, step, fits, "it needs one premise, for the body of a loop");
    require(ctx, step, (step->rule == NQV_RULE_WHILE_TOTAL) == (step->mode == NQV_TOTAL),
            "it is a rule of the other mode");
    step->pre = body->post;
    if (!fits)
        return;
    require_program(ctx, step, step->program->parts[0], body);
    const nqv_assertion *invariant = wp_guard(
        ctx, NULL, step->program, assertion_bare(ctx, body->pre), assertion_bare(ctx, step->post));
    double distance =
        require_same(ctx, step, body->post, invariant, "the premise does not end in K0(Ψ) + K1(Θ)");
    require(ctx, step, step->ranking || step->mode == NQV_PARTIAL, "it needs a ranking");
    double each = proof_error(body) + distance + ctx->rounding + DBL_EPSILON;
    double charge = rule_loop_charge(step->mode, step->ranking, step->closure, each);
    if (!isfinite(charge))
        reject(ctx, step, flaw_of_leak(ctx, step, each));
    step->slack = distance + (each > MOST_INDUCTIVE_ROUNDING ? charge : 0);
    step->rounding = each > MOST_INDUCTIVE_ROUNDING ? 0 : charge;
    step->assumes |=
        (step->ranking && step->ranking->cost.assumes) || (step->closure && step->closure->assumes);
}

/* Total correctness implies partial. The converse holds for a program that loses no weight. */
static void inherit(nqv_context *ctx, nqv_proof *step)
{
    for (size_t i = proof_premise_count(step); i-- > 0;) {
        const nqv_proof *premise = proof_premise(step, i);
        step->defect = step->defect ? step->defect : premise->defect;
        step->assumes |= premise->assumes;
        step->height = premise->height >= step->height ? premise->height + 1 : step->height;
        require(ctx, step, premise->rule != NQV_RULE_NONE || premise->by_wp,
                "a premise is no derivation");
        if (step->mode == NQV_TOTAL && premise->mode == NQV_PARTIAL &&
            program_has(premise->program, MAY_LOSE_WEIGHT))
            reject(ctx, step, flaw_of_mode(ctx, step));
    }
}

static void apply_rule(nqv_context *ctx, nqv_proof *step)
{
    static void (*const with_premises[])(nqv_context *, nqv_proof *) = {
        [NQV_RULE_SEQ] = conclude_seq,           [NQV_RULE_NDET] = conclude_ndet,
        [NQV_RULE_MEAS] = conclude_meas,         [NQV_RULE_WHILE] = conclude_while,
        [NQV_RULE_WHILE_TOTAL] = conclude_while, [NQV_RULE_IMP] = conclude_imp,
        [NQV_RULE_UNION] = conclude_union};
    if (step->by_wp)
        conclude_by_wp(ctx, step);
    else if (step->rule == NQV_RULE_RUN && step->tableau_rounds > 0)
        conclude_tableau(ctx, step);
    else if (step->rule == NQV_RULE_RUN)
        conclude_run(ctx, step);
    else if (step->rule == NQV_RULE_SKIP)
        conclude_axiom(ctx, step, NQV_STATEMENT_SKIP);
    else if (step->rule == NQV_RULE_INIT)
        conclude_axiom(ctx, step, NQV_STATEMENT_INIT);
    else if (step->rule == NQV_RULE_UNIT)
        conclude_axiom(ctx, step, NQV_STATEMENT_APPLY);
    else if (step->rule == NQV_RULE_ABORT || step->rule == NQV_RULE_ABORT_TOTAL)
        conclude_abort(ctx, step);
    else if (step->rule == NQV_RULE_NONE || proof_premise_count(step) == 0)
        fail(ctx, NQV_ERROR_PROOF, "a step of the derivation has no rule or no premise");
    else if (step->rule == NQV_RULE_SEQ && step->each_round)
        conclude_rounds(ctx, step);
    else
        with_premises[step->rule](ctx, step);
}

const nqv_proof *rule_conclude(nqv_context *ctx, nqv_proof draft)
{
    if (failed(ctx) || !draft.program)
        return NULL;
    scope temporaries = scope_open(ctx);
    double outer = ctx->rounding;
    ctx->rounding = 0;
    draft.slack = draft.rounding = 0;
    draft.assumes = false;
    inherit(ctx, &draft);
    apply_rule(ctx, &draft);
    draft.rounding += ctx->rounding;
    ctx->rounding = outer;
    return scope_keep(ctx, temporaries, proof_judged(ctx, draft));
}
