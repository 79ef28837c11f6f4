/* Stabilizer programs and bounded faults, against trying every placement and against amplitudes. */
#include "proof/proof.h"
#include "support/core_fixture.h"

#include <string.h>

#define MOST_STEPS 6

static const char *const names[] = {"a", "b", "c"};
static const char *const pairs[] = {"a b", "b c", "c a"};

static nqv_operator *code_of(size_t radius, const char *const *strings, size_t count)
{
    return nqv_operator_within(current, radius, nqv_operator_stabilizer(current, strings, count));
}

#define CODE(radius, ...)                                                                          \
    code_of(radius, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

static nqv_proof *by_method(const char *name, nqv_mode mode, const nqv_assertion *pre,
                            const nqv_program *program, const nqv_assertion *post)
{
    context->only_method = name;
    nqv_proof *proof = audit_verify(mode, pre, program, post);
    context->only_method = NULL;
    return proof;
}

static nqv_operator *draw_code(void)
{
    static const char *const groups[][3] = {{"ZZI", "IZZ", "XXX"},
                                            {"ZII", "-IZI", "IIZ"},
                                            {"XZI", "ZXZ", "IZX"},
                                            {"-YYI", "IIY", "XXI"}};
    size_t radius = draw_below(3) == 0;
    size_t count = 1 + draw_below(3);
    return code_of(radius, groups[draw_below(COUNT_OF(groups))], count);
}

static nqv_program *draw_program(int depth)
{
    static const char *const singles[] = {"H", "S", "X", "Y", "Z"};
    static const char *const doubles[] = {"CX", "CZ", "SWAP"};
    size_t at = draw_below(3);
    size_t kind = draw_below(depth > 0 ? 10 : 5);
    if (kind < 2)
        return gate_on(singles[draw_below(COUNT_OF(singles))], names[at]);
    if (kind < 4)
        return gate_on(doubles[draw_below(COUNT_OF(doubles))], pairs[at]);
    if (kind == 4)
        return draw_below(2) ? reset(names[at]) : nqv_program_measure(current, names[at]);
    nqv_program *first = draw_program(depth - 1);
    nqv_program *second = draw_below(12) ? draw_program(depth - 1) : diverge();
    if (kind == 5)
        return EITHER(first, second);
    if (kind == 6)
        return nqv_program_if(current, nqv_measurement_projective(current, CODE(0, "XY")),
                              pairs[at], first, second);
    return STEPS(first, second);
}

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

START_TEST(bad_strings_and_nested_faults_are_refused)
{
    ASSERT_REFUSED(CODE(0, "XI", "ZI"), NQV_ERROR_ARGUMENT, "do not commute");
    ASSERT_REFUSED(CODE(0, "XX", "ZZ", "YY"), NQV_ERROR_ARGUMENT, "contradicts");
    ASSERT_REFUSED(CODE(0, "XX", "Z"), NQV_ERROR_ARGUMENT, "has 1 letters");
    ASSERT_REFUSED(CODE(0, "XA"), NQV_ERROR_ARGUMENT, "letter 2");
    ASSERT_REFUSED(nqv_operator_within(current, 1, builtin("P0")), NQV_ERROR_ARGUMENT,
                   "stabilizer");
    ASSERT_REFUSED(nqv_program_faults(current, 1, cat("b p", 1)), NQV_ERROR_ARGUMENT, "inside");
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
    tests = core_case(suite, "kinds");
    tcase_add_test(tests, a_retry_loop_closes_by_induction);
    tcase_add_loop_test(tests, a_loop_that_may_spin_is_not_total, 0, 3);
    tcase_add_test(tests, a_wide_code_is_an_input_and_a_claim);
    tcase_add_test(tests, an_allowance_covers_all_rounds);
    tcase_add_loop_test(tests, damaged_evidence_is_rejected, 0, 4);
    tcase_add_test(tests, bad_strings_and_nested_faults_are_refused);
    tcase_add_test(tests, a_code_is_the_product_of_its_halves);
    return suite;
}
