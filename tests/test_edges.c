/* Triples at the edges of the methods, whose truth is known in closed form. */
#include "script_fixture.h"

#include <math.h>
#include <stdbool.h>

#define TEN "[a b c d e f g h i j]"

/* It goes on for 1e8 rounds, or 1e6, on average. */
#define RARE_COIN "def Coin := measurement(sqrt(1 - 1e-8) * I, 1e-4 * I) end\n"
#define SLOW_COIN "def Coin := measurement(sqrt(1 - 1e-6) * I, 1e-3 * I) end\n"

/* The demon may flip q with probability 4e-16. */
#define NUDGE "(skip # [r q] *= ctrl(ry(4e-8)); measure q); "
#define NUDGES NUDGE NUDGE NUDGE NUDGE NUDGE NUDGE NUDGE NUDGE

/* It leaves with amplitude 1e-8 in each round, so it ends. */
#define FAINT_EXIT "while M01[q] do q := 0; q *= ry(2e-8); measure q"

typedef struct edge {
    const char *source;
    nqv_verdict truth;
    bool must_decide;
} edge;

static const edge edges[] = {
    /* Errors below rounding that the rounds add up to more than the tolerance. */
    {SLOW_COIN "def p := total proof [q] : {P0[q]}; while Coin[c] do repeat 5000 do "
               "measure q; q *= ry(2 * sqrt(1e-15)); measure q end end; {P0[q]} end",
     NQV_REFUTED, false},
    {RARE_COIN "def p := total proof [q] : {P0[q]}; {inv: P0[q]}; "
               "while Coin[c] do measure q; " NUDGES "skip end; {P0[q]} end",
     NQV_REFUTED, false},
    {RARE_COIN "def N := 0.9 * P0 end def p := total proof [q] : {N[q]}; {inv: N[q]}; "
               "while Coin[c] do measure q; " NUDGES "skip end; {N[q]} end",
     NQV_REFUTED, false},
    {RARE_COIN "def N := 0.9 * P0 end def p := proof [q] : {N[q]}; {inv: N[q]}; "
               "while Coin[c] do measure q; " NUDGES "skip end; {N[q]} end",
     NQV_REFUTED, false},

    /* An exit that only amplitudes show. */
    {"def p := proof [q] : {Idiv2[q]}; q := 0; " FAINT_EXIT " end; {Zero[q]} end", NQV_REFUTED,
     false},
    {"def p := proof [q] : {P0div2[q]}; {inv: P0[q]}; " FAINT_EXIT " end; {Zero[q]} end",
     NQV_REFUTED, false},
    {"def p := total proof [q] : {I[q]}; " FAINT_EXIT
     "; r := 0; while M01[r] do r *= H end end; {I[q]} end",
     NQV_HOLDS, false},

    /* An exit that is only rounding. */
    {"def M := measurement(H * H) end def p := total proof [q] : {Idiv2[q]}; "
     "while M[q] do q *= S end; {I[q]} end",
     NQV_REFUTED, true},

    /* A predicate of low rank against one that is not, where their difference is no matrix. */
    {"def N := proj(|1+++++++++>) end def p := proof " TEN " : {P1[a]}; skip; {N" TEN "} end",
     NQV_REFUTED, true},
    {"def D := [[1, 0], [0, 0.5]] end def M := 0.9 * kron(D, D, D, D, D, D, D, D, D, D) end "
     "def N := 0.55 * eye(10) + 0.45 * proj(|0000000000>) end "
     "def p := proof " TEN " : {M" TEN "}; skip; {N" TEN "} end",
     NQV_HOLDS, true},
    {"def D := [[1, 0], [0, 0.5]] end def M := 0.9 * kron(D, D, D, D, D, D, D, D, D, D) end "
     "def N := 0.44 * eye(10) + 0.56 * proj(|0000000000>) end "
     "def p := proof " TEN " : {M" TEN "}; skip; {N" TEN "} end",
     NQV_REFUTED, true},

    /* A tensor product that turns out to be zero, in a product with an operator of low rank. */
    {"def M := proj(|+0+0+0>) * kron(Pp, Pp, Pp, Pp, Pp, Pp * Pm) end "
     "def p := proof [a b c d e f] : {M[a b c d e f]}; skip; {Zero[a]} end",
     NQV_HOLDS, true},

    /* Long repeats: a period, a fixed point, and a scheduler that must count the rounds. */
    {"def p := total proof [q] : {P0[q]}; repeat 1000001 do (q *= X # q *= Y) end; {P1[q]} end",
     NQV_HOLDS, true},
    {"def M := 0.501 * I end def p := total proof [q] : {M[q]}; "
     "q := 0; repeat 1000000 do q *= H; measure q end; {P0[q]} end",
     NQV_REFUTED, true},
    {"def p := total proof [q] : {P0div2[q]}; repeat 2001 do (q *= X # q *= Y; q *= X) end; "
     "{P1div2[q]} end",
     NQV_REFUTED, true},

    /* The demon can spin half of the weight, and delay it for any time. */
    {"def p := total proof [q] : {Idiv2[q]}; s := 0; s *= H; c := 0; while M01[c] do "
     "if M10[s] then (skip # c *= H) else (c *= H # c *= ry(0.2)) end end; {I[q]} end",
     NQV_HOLDS, true},
};

static void assert_verdict(const char *source, nqv_verdict truth, bool must_decide)
{
    nqv_script *script = run_text(source);
    ck_assert_msg(nqv_script_error_count(script) == 0, "%.500s", transcript_of(script));
    nqv_proof *proof = nqv_script_proof(context, script, "p");
    if (!must_decide && nqv_proof_verdict(proof) == NQV_UNKNOWN)
        return;
    ck_assert_msg(nqv_proof_verdict(proof) == truth, "%s: %.500s",
                  nqv_verdict_name(nqv_proof_verdict(proof)), nqv_proof_reason(proof));
    ck_assert_msg(nqv_proof_check(context, proof) == NQV_OK, "%s", nqv_context_error(context));
}

START_TEST(the_verdict_is_never_the_wrong_one)
{
    ck_assert_int_eq(nqv_context_set_effort(context, edges[_i].must_decide ? 1 : 0.05), NQV_OK);
    assert_verdict(edges[_i].source, edges[_i].truth, edges[_i].must_decide);
}
END_TEST

#define PARITY_QUBITS 15

/* The last qubit gets the parity of them all, so its wp is a matrix on all of them. */
START_TEST(a_local_post_behind_a_wide_cone_needs_only_vectors)
{
    double truth = (1 + pow(cos(0.3), PARITY_QUBITS)) / 2;
    char source[2048];
    FILE *out = fmemopen(source, sizeof source, "w");
    (void)fprintf(out, "def M := %.12f * I end def p := total proof [q%d] : {M[q%d]}; ",
                  truth + (_i ? 1e-6 : -1e-6), PARITY_QUBITS, PARITY_QUBITS);
    for (int k = 1; k <= PARITY_QUBITS; k++)
        (void)fprintf(out, "q%d := 0; q%d *= ry(0.3); ", k, k);
    for (int k = 1; k < PARITY_QUBITS; k++)
        (void)fprintf(out, "[q%d q%d] *= CX; ", k, k + 1);
    (void)fprintf(out, "measure [q1 q2 q%d]; {P0[q%d]} end", PARITY_QUBITS, PARITY_QUBITS);
    (void)fclose(out);
    ck_assert_int_eq(nqv_context_set_memory_limit(context, 50 << 20), NQV_OK);
    assert_verdict(source, _i ? NQV_REFUTED : NQV_HOLDS, true);
}
END_TEST

/* With no initialisation to start from, the same wp has to be that matrix. */
START_TEST(a_cone_that_cannot_fit_is_refused_at_its_full_size)
{
    char source[2048];
    FILE *out = fmemopen(source, sizeof source, "w");
    (void)fprintf(out, "def p := proof [q20] : {Idiv2[q20]}; ");
    for (int k = 1; k < 20; k++)
        (void)fprintf(out, "q%d *= ry(0.3); [q%d q%d] *= CX; ", k, k, k + 1);
    (void)fprintf(out, "{P0[q20]} end");
    (void)fclose(out);
    assert_transcript(run_text(source), "1:1: this needs 17.6 TB");
}
END_TEST

/* On this many qubits the search stops at the first member that fails. */
START_TEST(the_excess_of_a_witness_is_over_all_members)
{
    nqv_operator *ray = nqv_operator_projector(context, nqv_ket_product(context, "0+0+0+0"));
    nqv_assertion *upper = nqv_assertion_union(context, nqv_assertion_constant(context, 0.5),
                                               nqv_assertion_constant(context, 0.25));
    nqv_order *order = NULL;
    ck_assert_int_eq(
        nqv_order_decide(context, nqv_assertion_new(context, ray, "a b c d e f g"), upper, &order),
        NQV_OK);
    ck_assert_double_eq_tol(nqv_order_excess(order), 0.75, 1e-12);
}
END_TEST

START_TEST(a_constant_assertion_is_a_multiple_of_the_identity)
{
    nqv_state *state = nqv_state_pure(context, nqv_ket_product(context, "+"), "q");
    double value = 0;
    ck_assert_int_eq(nqv_expectation(context, state, nqv_assertion_constant(context, 0.25), &value),
                     NQV_OK);
    ck_assert_double_eq_tol(value, 0.25, 1e-15);
    ck_assert_ptr_null(nqv_assertion_constant(context, 1.5));
    ck_assert_str_eq(nqv_context_error(context), "the probability must be from 0 to 1, not 1.5");
}
END_TEST

START_TEST(a_proof_remembers_the_tolerance_that_its_script_set)
{
    nqv_script *script =
        run_text("setting EPS := 1e-3 end def p := proof [q] : {I[q]}; skip; {I[q]} end");
    ck_assert_double_eq(nqv_proof_tolerance(nqv_script_proof(context, script, "p")), 1e-3);
    ck_assert_double_eq(nqv_context_tolerance(context), 1e-7);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("edges");
    TCase *tests = scratch_case(suite, "edges");
    tcase_add_loop_test(tests, the_verdict_is_never_the_wrong_one, 0, COUNT_OF(edges));
    tcase_add_loop_test(tests, a_local_post_behind_a_wide_cone_needs_only_vectors, 0, 2);
    tcase_add_test(tests, a_cone_that_cannot_fit_is_refused_at_its_full_size);
    tcase_add_test(tests, the_excess_of_a_witness_is_over_all_members);
    tcase_add_test(tests, a_constant_assertion_is_a_multiple_of_the_identity);
    tcase_add_test(tests, a_proof_remembers_the_tolerance_that_its_script_set);
    return suite;
}
