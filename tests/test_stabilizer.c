/* Stabilizer programs and bounded faults, against trying every placement and against amplitudes. */
#include "stabilizer_fixture.h"

#include <string.h>

#define MOST_STEPS 6

/* The weakest precondition of a random program, by amplitudes, is what each verdict must match. */
START_TEST(tableaux_agree_with_amplitudes)
{
    draw_seed(_i);
    nqv_mode mode = (nqv_mode)(_i % 2);
    nqv_assertion *pre = on(draw_code(), "a b c");
    nqv_program *program =
        _i % 5 ? draw_program(3) : nqv_program_repeat(current, 3, draw_program(1));
    nqv_assertion *post = _i % 3 ? on(draw_code(), "c a b") : pre;
    nqv_verdict truth = nqv_order_verdict(order_of(pre, weakest_of(mode, program, post)));
    nqv_proof *proof = by_method("stabilizers", mode, pre, program, post);
    audit_verdict(proof, truth);
    if (truth == NQV_REFUTED && mode == NQV_TOTAL) {
        const char *notation = nqv_scheduler_text(current, nqv_proof_scheduler(proof));
        nqv_state *output = output_of(program, notation, nqv_proof_state(proof));
        ck_assert_double_eq_tol(expectation_of(output, post), nqv_proof_post_expectation(proof),
                                TOLERANCE);
    }
}
END_TEST

typedef struct fault_place {
    nqv_program *step;
    const char *operands[2];
} fault_place;

/* Every run of the steps from `next` on with at most `left` faults, one at a time. */
static bool survives_all(const nqv_state *state, const fault_place *next, const fault_place *end,
                         size_t left, const nqv_assertion *post)
{
    static const char *const letters[] = {"I", "X", "Y", "Z"};
    if (next == end)
        return expectation_of(state, post) > 1 - TOLERANCE;
    for (size_t p = 0; p < (left == 0 ? 1U : next->operands[1] ? 16U : 4U); p++) {
        nqv_program *faulty = STEPS(next->step, gate_on(letters[p % 4], next->operands[0]),
                                    p < 4 ? skip() : gate_on(letters[p / 4], next->operands[1]));
        if (!survives_all(output_of(faulty, "", state), next + 1, end, left - (p > 0), post))
            return false;
    }
    return true;
}

START_TEST(faults_agree_with_every_placement)
{
    static const char *const qubits[] = {"a", "b", "c", "d", "e", "f"};
    draw_seed(_i);
    fault_place places[MOST_STEPS];
    size_t count = 2 + draw_below(3);
    nqv_program *body = skip();
    for (size_t i = 0; i < count; i++) {
        size_t at = draw_below(6);
        places[i] = (fault_place){reset(qubits[at]), {qubits[at], NULL}};
        if (draw_below(4) == 0) {
            char pair[] = {*qubits[at], ' ', *qubits[(at + 1) % 6], '\0'};
            places[i] = (fault_place){gate_on("CX", pair), {qubits[at], qubits[(at + 1) % 6]}};
        }
        body = STEPS(body, places[i].step);
    }
    size_t most = 1 + draw_below(2);
    nqv_assertion *post = on(
        CODE(1 + draw_below(2), "ZZIIII", "IZZIII", "IIZZII", "IIIZZI", "IIIIZZ"), "a b c d e f");
    bool holds = survives_all(pure("0", "a"), places, places + count, most, post);
    nqv_program *program = STEPS(reset("a b c d e f"), nqv_program_faults(current, most, body));
    audit_verdict(by_method("stabilizers", NQV_TOTAL, constant(1), program, post),
                  holds ? NQV_HOLDS : NQV_REFUTED);
    if (_i % 4 == 0)
        audit_verdict(by_method("branches", NQV_TOTAL, constant(1), program, post),
                      holds ? NQV_HOLDS : NQV_REFUTED);
}
END_TEST

/* A cat state on four qubits, made until a check of a pair passes. */
static nqv_program *cat(const char *checked, uint64_t most)
{
    nqv_program *round =
        STEPS(reset("a b c d p"), gate_on("H", "a"), gate_on("CX", "a b"), gate_on("CX", "a c"),
              gate_on("CX", "a d"), gate_on("CX", "a p"), gate_on("CX", checked));
    return STEPS(reset("p"), gate_on("X", "p"),
                 nqv_program_faults(current, most, STEPS(round, while_one("p", round))));
}

static nqv_assertion *nearly_cat(void)
{
    return on(CODE(1, "ZZII", "IZZI", "IIZZ"), "a b c d");
}

START_TEST(a_retry_loop_closes_by_induction)
{
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, constant(1), cat("b p", 1), nearly_cat());
    ck_assert_str_eq(nqv_proof_method(proof), "stabilizers");
    proof = expect(NQV_REFUTED, NQV_TOTAL, constant(1), cat("d p", 1), nearly_cat());
    ck_assert_ptr_nonnull(strstr(nqv_proof_story(current, proof), "fault "));
    ck_assert_ptr_nonnull(strstr(nqv_proof_story(current, proof), "the error that is left: X["));
}
END_TEST

/* The proof is a run of the tableau, and its steps are found again by the paper's rules. A
 * counterexample's story is of the run that the solver found. */
START_TEST(verdicts_are_retraced)
{
    nqv_program *program = STEPS(gate_on("H", "a"), EITHER(gate_on("X", "a"), gate_on("Z", "b")),
                                 if_one("b", gate_on("Z", "a"), skip()), gate_on("H", "a"));
    nqv_proof *proof =
        by_method("stabilizers", NQV_TOTAL, on(ray("00"), "a b"), program, is("P0", "a"));
    audit_verdict(proof, NQV_HOLDS);
    ck_assert(proof->retrace);
    ck_assert_int_ne(nqv_proof_rule(current, proof), NQV_RULE_RUN);
    proof = by_method("stabilizers", NQV_TOTAL, on(ray("01"), "a b"), program, is("P0", "a"));
    audit_verdict(proof, NQV_REFUTED);
    ck_assert_ptr_nonnull(strstr(nqv_proof_story(current, proof), "[b]"));
}
END_TEST

/* The scheduler that is read off the solver's model is run again on amplitudes. */
START_TEST(a_counterexample_with_faults_is_retraced_by_amplitudes)
{
    draw_seed(_i);
    nqv_program *first = draw_program(2);
    nqv_program *inner = nqv_program_faults(current, 1, draw_program(1));
    nqv_program *program = nqv_program_faults(current, 1 + draw_below(2),
                                              STEPS(first, nqv_program_repeat(current, 2, inner)));
    nqv_assertion *pre = on(draw_code(), "a b c");
    nqv_assertion *post = on(draw_code(), "a b c");
    nqv_proof *proof = by_method("stabilizers", NQV_TOTAL, pre, program, post);
    ck_assert_int_ne(nqv_proof_verdict(proof), NQV_UNKNOWN);
    if (nqv_proof_verdict(proof) == NQV_REFUTED) {
        const char *notation = nqv_scheduler_text(current, nqv_proof_scheduler(proof));
        nqv_state *output = output_of(program, notation, nqv_proof_state(proof));
        ck_assert_double_eq_tol(expectation_of(output, post), nqv_proof_post_expectation(proof),
                                TOLERANCE);
        ck_assert_double_gt(expectation_of(nqv_proof_state(proof), pre),
                            expectation_of(output, post) + TOLERANCE);
    }
}
END_TEST

/* Each idle qubit can be flipped once, so the most flips are known. */
START_TEST(a_fault_counts_for_each_statement_around_it)
{
    draw_seed(_i);
    size_t outer = draw_below(4);
    size_t first = draw_below(3);
    size_t second = draw_below(3);
    nqv_program *body =
        STEPS(nqv_program_faults(current, first, STEPS(gate_on("I", "a"), gate_on("I", "b"))),
              nqv_program_faults(
                  current, second,
                  STEPS(gate_on("I", "c"), nqv_program_faults(current, 0, gate_on("I", "d")))));
    nqv_program *program =
        STEPS(reset("a b c d e"),
              nqv_program_faults(current, outer, _i % 2 ? body : STEPS(body, gate_on("I", "e"))));
    size_t flips = first + (second > 0) + (_i % 2 == 0);
    flips = flips < outer ? flips : outer;
    for (size_t radius = flips - (flips > 0); radius <= flips; radius++) {
        nqv_assertion *post =
            on(CODE(radius, "ZIIII", "IZIII", "IIZII", "IIIZI", "IIIIZ"), "a b c d e");
        nqv_verdict truth = radius == flips ? NQV_HOLDS : NQV_REFUTED;
        audit_verdict(by_method("stabilizers", NQV_TOTAL, constant(1), program, post), truth);
        if (program_has(program, HAS_BITS))
            audit_verdict(by_method("branches", NQV_TOTAL, constant(1), program, post), truth);
    }
}
END_TEST

START_TEST(a_loop_that_may_spin_is_not_total)
{
    nqv_program *toss = STEPS(reset("a"), gate_on("H", "a"));
    nqv_program *stall = STEPS(reset("a"), gate_on("X", "a"));
    nqv_program *loops[] = {toss, stall, EITHER(toss, stall)};
    nqv_program *program = while_one("a", loops[_i]);
    audit_verdict(by_method("stabilizers", NQV_PARTIAL, constant(1), program, is("P0", "a")),
                  NQV_HOLDS);
    audit_verdict(by_method("stabilizers", NQV_TOTAL, constant(1), program, is("P0", "a")),
                  _i == 0 ? NQV_HOLDS : NQV_UNKNOWN);
}
END_TEST

/* Two flips, in different rounds, are more than the claim allows. */
START_TEST(an_allowance_covers_all_rounds)
{
    nqv_program *rounds =
        nqv_program_repeat(current, 5, STEPS(gate_on("Z", "a"), gate_on("SWAP", "b c")));
    nqv_assertion *clean = on(CODE(0, "ZIII", "IZII", "IIZI", "IIIZ"), "a b c d");
    nqv_assertion *post = on(CODE(2, "ZIII", "IZII", "IIZI", "IIIZ"), "a b c d");
    expect(NQV_HOLDS, NQV_TOTAL, clean, nqv_program_faults(current, 1, rounds), post);
    expect(NQV_REFUTED, NQV_TOTAL, clean, nqv_program_faults(current, 2, rounds), post);
}
END_TEST

/* A GHZ state on more qubits than one word of a row holds, and than amplitudes could. */
START_TEST(a_wide_code_is_an_input_and_a_claim)
{
    enum {
        WIDTH = 150
    };
    static char letters[WIDTH][WIDTH + 1];
    const char *strings[WIDTH];
    const char *qubits = "";
    nqv_program *undo = skip();
    for (size_t k = 0; k < WIDTH; k++) {
        strings[k] = memset(letters[k], k ? 'I' : 'X', WIDTH);
        if (k > 0)
            letters[k][k - 1] = letters[k][k] = 'Z';
        qubits = pool_print("%s q%zu", qubits, k);
        undo = k ? STEPS(undo, gate_on("CX", pool_print("q0 q%zu", k))) : undo;
    }
    nqv_assertion *ghz = on(code_of(0, strings, WIDTH), qubits);
    undo = STEPS(undo, gate_on("H", "q0"));
    nqv_assertion *ends = on(CODE(0, "ZI", "IZ"), "q0 q149");
    expect(NQV_HOLDS, NQV_TOTAL, ghz, undo, ends);
    nqv_proof *proof =
        expect(NQV_REFUTED, NQV_TOTAL, ghz, nqv_program_faults(current, 1, undo), ends);
    ck_assert_ptr_nonnull(strstr(nqv_proof_reason(proof), "input state: stabilizer("));
}
END_TEST

START_TEST(damaged_evidence_is_rejected)
{
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, constant(1), cat("b p", 1), nearly_cat());
    nqv_proof *refuted = expect(NQV_REFUTED, NQV_TOTAL, constant(1), cat("d p", 1), nearly_cat());
    const nqv_program *right = proof->program;
    if (_i == 0)
        proof->refutation = NULL;
    if (_i == 1)
        ((refutation *)object_cache(proof->refutation))->length = 0;
    if (_i == 2)
        proof->program = cat("b p", 2);
    if (_i == 3)
        refuted->scheduler = nqv_scheduler_new(current, "");
    ck_assert_int_eq(nqv_proof_check(current, _i == 3 ? refuted : proof), NQV_ERROR_PROOF);
    proof->program = right;
}
END_TEST

START_TEST(bad_strings_are_refused)
{
    ASSERT_REFUSED(CODE(0, "XI", "ZI"), NQV_ERROR_ARGUMENT, "do not commute");
    ASSERT_REFUSED(CODE(0, "XX", "ZZ", "YY"), NQV_ERROR_ARGUMENT, "contradicts");
    ASSERT_REFUSED(CODE(0, "XX", "Z"), NQV_ERROR_ARGUMENT, "has 1 letters");
    ASSERT_REFUSED(CODE(0, "XA"), NQV_ERROR_ARGUMENT, "letter 2");
    ASSERT_REFUSED(nqv_operator_within(current, 1, builtin("P0")), NQV_ERROR_ARGUMENT,
                   "stabilizer");
}
END_TEST

START_TEST(a_code_is_the_product_of_its_halves)
{
    nqv_operator *yy = nqv_operator_tensor(current, builtin("Y"), builtin("Y"));
    nqv_operator *xz = nqv_operator_tensor(current, builtin("X"), builtin("Z"));
    nqv_operator *one = nqv_operator_identity(current, 2);
    nqv_operator *product = nqv_operator_product(
        current, nqv_operator_sum(current, one, times(-1, yy)), nqv_operator_sum(current, one, xz));
    assert_equivalent(on(CODE(0, "-YY", "XZ"), "a b"), on(times(0.25, product), "a b"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stabilizer");
    TCase *tests = core_case(suite, "random");
    ADD_RANDOM_TEST(tests, tableaux_agree_with_amplitudes, 100);
    ADD_RANDOM_TEST(tests, faults_agree_with_every_placement, 16);
    ADD_RANDOM_TEST(tests, a_counterexample_with_faults_is_retraced_by_amplitudes, 30);
    ADD_RANDOM_TEST(tests, a_fault_counts_for_each_statement_around_it, 16);
    tests = core_case(suite, "kinds");
    tcase_add_test(tests, a_retry_loop_closes_by_induction);
    tcase_add_loop_test(tests, a_loop_that_may_spin_is_not_total, 0, 3);
    tcase_add_test(tests, verdicts_are_retraced);
    tcase_add_test(tests, a_wide_code_is_an_input_and_a_claim);
    tcase_add_test(tests, an_allowance_covers_all_rounds);
    tcase_add_loop_test(tests, damaged_evidence_is_rejected, 0, 4);
    tcase_add_test(tests, bad_strings_are_refused);
    tcase_add_test(tests, a_code_is_the_product_of_its_halves);
    return suite;
}
