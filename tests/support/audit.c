#include "audit.h"

#include "draw.h"

#include <math.h>
#include <string.h>

nqv_proof *audit_verify(nqv_mode mode, const nqv_assertion *pre, const nqv_program *program,
                        const nqv_assertion *post)
{
    nqv_proof *proof = NULL;
    if (mode == NQV_TOTAL)
        ASSERT_OK(nqv_verify_total(current, pre, program, post, &proof));
    else
        ASSERT_OK(nqv_verify_partial(current, pre, program, post, &proof));
    ck_assert_int_eq(nqv_proof_mode(proof), mode);
    if (nqv_proof_verdict(proof) != NQV_UNKNOWN)
        ASSERT_OK(nqv_proof_check(current, proof));
    if (nqv_proof_verdict(proof) != NQV_HOLDS) {
        ck_assert_str_ne(nqv_proof_reason(proof), "");
        ck_assert_int_ne(nqv_proof_obligation(proof), NQV_OBLIGATION_NONE);
    }
    ck_assert_double_le(nqv_proof_violation_lower(proof),
                        nqv_proof_violation_upper(proof) + AGREEMENT);
    return proof;
}

static void assert_state(const dense *state)
{
    ck_assert_double_ge(dense_least(state), -AGREEMENT);
    ck_assert_double_le(dense_trace(state), 1 + AGREEMENT);
}

static void replay(triple claim, const nqv_proof *proof)
{
    const dense *state = fetch_state(nqv_proof_state(proof), claim.program->qubits);
    const flow *map =
        model_resolve(claim.program, nqv_scheduler_text(current, nqv_proof_scheduler(proof)));
    double before = set_expectation(claim.pre, state);
    double after = reference_outcome(claim.mode, map, state, claim.post);
    assert_state(state);
    ck_assert_msg(before - after > TOLERANCE - AGREEMENT, "wrongly refuted: %.12g becomes %.12g",
                  before, after);
    ck_assert_double_eq_tol(nqv_proof_pre_expectation(proof), before, AGREEMENT);
    if (strstr(nqv_proof_reason(proof), "postcondition: at most"))
        ck_assert_double_ge(nqv_proof_post_expectation(proof), after - TOLERANCE);
    else
        ck_assert_double_eq_tol(nqv_proof_post_expectation(proof), after, TOLERANCE);
    ck_assert_double_le(nqv_proof_violation_lower(proof), before - after + TOLERANCE);
}

/* Exact for one predicate; for several, what some states show. */
static double known_violation(triple claim)
{
    const specimen_set *weakest = reference_weakest(claim.mode, claim.maps, claim.post);
    if (claim.pre->count == 1)
        return reference_excess(claim.pre->members[0], weakest);
    double greatest = 0;
    for (int i = 0; i < 8; i++) {
        const dense *state = draw_state(claim.program->qubits).matrix;
        greatest =
            fmax(greatest, set_expectation(claim.pre, state) - set_expectation(weakest, state));
    }
    return greatest;
}

void audit_proof(triple claim, const nqv_proof *proof)
{
    double violation = known_violation(claim);
    if (nqv_proof_verdict(proof) == NQV_REFUTED)
        replay(claim, proof);
    if (nqv_proof_verdict(proof) == NQV_HOLDS)
        ck_assert_msg(violation <= TOLERANCE + AGREEMENT, "wrongly holds: violated by %g",
                      violation);
    ck_assert_double_le(violation, nqv_proof_violation_upper(proof) + AGREEMENT);
}

nqv_proof *audit_triple(triple claim)
{
    nqv_proof *proof =
        audit_verify(claim.mode, claim.pre->handle, claim.program->handle, claim.post->handle);
    audit_proof(claim, proof);
    return proof;
}

void audit_verdict(const nqv_proof *proof, nqv_verdict expected)
{
    ASSERT_MADE(proof);
    ck_assert_msg(nqv_proof_verdict(proof) == expected, "%s, not %s (%s, %g to %g): %.600s\n%.900s",
                  nqv_verdict_name(nqv_proof_verdict(proof)), nqv_verdict_name(expected),
                  nqv_proof_mode(proof) == NQV_TOTAL ? "total" : "partial",
                  nqv_proof_violation_lower(proof), nqv_proof_violation_upper(proof),
                  nqv_proof_reason(proof), nqv_program_text(current, nqv_proof_program(proof)));
}

static const dense *mixture_for(const nqv_order *order, size_t index, const specimen_set *lower)
{
    const dense *mixture = dense_zero(lower->members[0]->qubits);
    double sum = 0;
    for (size_t i = 0; i < lower->count; i++) {
        double weight = nqv_order_weight(order, index, i);
        ck_assert_double_ge(weight, 0);
        sum += weight;
        mixture = dense_combine(1, mixture, weight, lower->members[i]);
    }
    ck_assert_double_eq_tol(sum, 1, ROUNDING);
    return mixture;
}

void audit_order(const nqv_order *order, const specimen_set *lower, const specimen_set *upper)
{
    ASSERT_MADE(order);
    if (nqv_order_verdict(order) == NQV_REFUTED) {
        const dense *state = fetch_state(nqv_order_state(order), lower->members[0]->qubits);
        double excess = set_expectation(lower, state) - set_expectation(upper, state);
        assert_state(state);
        ck_assert_double_gt(excess, TOLERANCE);
        ck_assert_double_eq_tol(nqv_order_excess(order), excess, AGREEMENT);
        return;
    }
    ck_assert_int_eq(nqv_order_verdict(order), NQV_HOLDS);
    ck_assert_ptr_null(nqv_order_state(order));
    ck_assert_double_le(nqv_order_excess(order), TOLERANCE);
    for (size_t i = 0; i < upper->count; i++)
        ck_assert_double_le(dense_excess(mixture_for(order, i, lower), upper->members[i]),
                            fmax(nqv_order_excess(order), 0) + AGREEMENT);
}

/* The least that `measure` gives between one of the candidates and the member. */
static double nearest(double (*measure)(const dense *, const dense *),
                      const specimen_set *candidates, const dense *member, double enough)
{
    double least = HUGE_VAL;
    for (size_t i = 0; i < candidates->count && least > enough; i++)
        least = fmin(least, measure(candidates->members[i], member));
    return least;
}

void audit_below(const specimen_set *lower, const specimen_set *upper, double allowed)
{
    for (size_t i = 0; i < upper->count; i++)
        if (nearest(dense_distance, lower, upper->members[i], 0) > ROUNDING)
            ck_assert_double_le(nearest(dense_excess, lower, upper->members[i], allowed), allowed);
}

void audit_among(const specimen_set *some, const specimen_set *all, double allowed)
{
    for (size_t i = 0; i < some->count; i++)
        ck_assert_double_le(nearest(dense_distance, all, some->members[i], allowed), allowed);
}
