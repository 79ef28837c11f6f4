/* Loops that leave very rarely, against answers in closed form.
 *
 * The loop runs while all its qubits are 1 in a random basis. Its body turns the first of them, so
 * that a round leaves with a given amplitude, with that qubit in 0, and is otherwise back where it
 * began. */
#include "support/core_fixture.h"

typedef enum shape {
    SHAPE_PLAIN,
    SHAPE_TWO_SPEEDS, /* the scheduler may double the amplitude */
    SHAPE_MAY_IDLE,   /* the scheduler may leave the qubit alone */
    SHAPE_ABORTS,     /* each round aborts as often as it leaves */
    SHAPE_MAY_ABORT,  /* the scheduler may abort half of the weight in place of a turn */
    SHAPE_INNER_COIN, /* each round also runs a quick loop */
    SHAPE_OUTER_COIN, /* the loop is inside a quick one */
    SHAPE_COUNT
} shape;

typedef struct faint {
    shape kind;
    double amplitude;
    nqv_mode mode;
    nqv_program *start; /* puts all qubits in 1 */
    nqv_program *loop;
    nqv_program *leave; /* does at once what the loop does in the end */
    nqv_assertion *post;
    double value; /* of the post after `start` and the loop, under the worst scheduler */
} faint;

static nqv_operator *draw_basis(void)
{
    return nqv_operator_product(current, nqv_operator_rz(current, 6 * draw_uniform()),
                                nqv_operator_ry(current, 3 * draw_uniform()));
}

static nqv_operator *seen_from(const nqv_operator *basis, const nqv_operator *op)
{
    return nqv_operator_product(current, nqv_operator_product(current, basis, op),
                                nqv_operator_adjoint(current, basis));
}

static nqv_program *body_of(shape kind, const nqv_operator *basis, double amplitude)
{
    nqv_program *turn = apply(seen_from(basis, nqv_operator_rx(current, 2 * asin(amplitude))), "a");
    nqv_program *toss = STEPS(reset("z"), gate_on("H", "z"));
    switch (kind) {
    case SHAPE_TWO_SPEEDS:
        return EITHER(turn, STEPS(turn, turn));
    case SHAPE_MAY_IDLE:
        return EITHER(skip(), turn);
    case SHAPE_ABORTS:
        return nqv_program_if(current, coin(amplitude * amplitude), "a", turn, diverge());
    case SHAPE_MAY_ABORT:
        return EITHER(turn, nqv_program_if(current, coin(0.5), "a", skip(), diverge()));
    case SHAPE_INNER_COIN:
        return STEPS(toss, while_one("z", gate_on("H", "z")), turn);
    default:
        return turn;
    }
}

/* The least and the greatest probability of ending. */
static double ending(shape kind, double amplitude, bool greatest)
{
    if (kind == SHAPE_MAY_IDLE || kind == SHAPE_MAY_ABORT)
        return greatest;
    double stays = 1 - amplitude * amplitude;
    return kind == SHAPE_ABORTS ? stays / (1 + stays) : 1;
}

static faint draw_faint(int number)
{
    draw_seed(number);
    faint drawn = {.kind = (shape)(number % SHAPE_COUNT),
                   .amplitude = pow(10, -2 - (double)(number / SHAPE_COUNT % 11)),
                   .mode = draw_one_in(2) ? NQV_TOTAL : NQV_PARTIAL};
    size_t qubits = number % 16 == 15 ? (size_t)(4 + 3 * (number / 16) % 7) : draw_between(1, 3);
    nqv_operator *first = draw_basis();
    nqv_operator *all = first;
    for (size_t i = 1; i < qubits; i++)
        all = nqv_operator_tensor(current, all, draw_basis());
    const char *names = register_of(qubits);
    const char *ones = pool_print("%.*s", (int)qubits, "1111111111");
    drawn.start = reset(names);
    for (size_t i = 0; i < qubits; i++)
        drawn.start = STEPS(drawn.start, gate_on("X", pool_print("%c", (int)('a' + i))));
    drawn.start = STEPS(drawn.start, apply(all, names));
    drawn.loop =
        nqv_program_while(current, nqv_measurement_projective(current, seen_from(all, ray(ones))),
                          names, body_of(drawn.kind, first, drawn.amplitude));
    if (drawn.kind == SHAPE_OUTER_COIN)
        drawn.loop = STEPS(reset("z"), gate_on("X", "z"),
                           while_one("z", STEPS(drawn.loop, gate_on("H", "z"))));
    drawn.leave = apply(seen_from(first, builtin("X")), "a");
    double worth = draw_one_in(3) ? draw_one_in(2) : draw_uniform();
    nqv_operator *post = nqv_operator_sum(current, times(worth, builtin("P0")),
                                          times(draw_uniform(), builtin("P1")));
    drawn.post = on(seen_from(first, post), "a");
    double ends = ending(drawn.kind, drawn.amplitude, drawn.mode == NQV_PARTIAL);
    drawn.value = ends * worth + (drawn.mode == NQV_PARTIAL ? 1 - ends : 0);
    ASSERT_OK(nqv_context_set_effort(context, qubits > 3 ? 0.002 : 0.005));
    return drawn;
}

static nqv_verdict verdict_at(const faint *drawn, double claimed)
{
    nqv_proof *proof = audit_verify(drawn->mode, nqv_assertion_constant(current, claimed),
                                    STEPS(drawn->start, drawn->loop), drawn->post);
    return nqv_proof_verdict(proof);
}

START_TEST(a_verdict_is_right_or_unknown)
{
    faint drawn = draw_faint(_i);
    double step = draw_one_in(2) ? 3 * TOLERANCE : 0.01;
    if (drawn.value + step <= 1)
        ck_assert_int_ne(verdict_at(&drawn, drawn.value + step), NQV_HOLDS);
    if (drawn.value + 0.01 < 1)
        ck_assert_int_ne(verdict_at(&drawn, 1), NQV_HOLDS);
    ck_assert_int_ne(verdict_at(&drawn, drawn.value), NQV_REFUTED);
}
END_TEST

START_TEST(a_precondition_is_right_or_refused)
{
    faint drawn = draw_faint(_i);
    nqv_program *whole = STEPS(drawn.start, drawn.loop);
    nqv_state *any = pure("0", "a");
    nqv_assertion *pre = NULL;
    nqv_status status =
        (drawn.mode == NQV_TOTAL ? nqv_wp : nqv_wlp)(current, whole, drawn.post, &pre);
    if (status == NQV_OK)
        ck_assert_double_eq_tol(expectation_of(any, pre), drawn.value, 1.01 * TOLERANCE);
    else
        ck_assert_int_eq(status, NQV_ERROR_LIMIT);
    nqv_assertion *upper = NULL;
    if (nqv_wp_bounds(current, drawn.mode, whole, drawn.post, 3, &pre, &upper) == NQV_OK) {
        ck_assert_double_le(expectation_of(any, pre), drawn.value + TOLERANCE);
        ck_assert_double_ge(expectation_of(any, upper), drawn.value - TOLERANCE);
    }
}
END_TEST

START_TEST(a_guarantee_has_the_truth_between_its_bounds)
{
    faint drawn = draw_faint(_i);
    nqv_guarantee *bounds = NULL;
    ASSERT_OK(nqv_guarantee_find(current, drawn.mode, STEPS(drawn.start, drawn.loop), drawn.post,
                                 &bounds));
    ck_assert_double_le(nqv_guarantee_lower(bounds), drawn.value + TOLERANCE);
    ck_assert_double_ge(nqv_guarantee_upper(bounds), drawn.value - TOLERANCE);
}
END_TEST

static nqv_verdict refines(nqv_mode mode, const nqv_program *a, const nqv_program *b)
{
    nqv_refinement *result = NULL;
    nqv_status status = nqv_refines(current, mode, a, b, &result);
    ck_assert(status == NQV_OK || status == NQV_ERROR_LIMIT);
    return nqv_refinement_verdict(result);
}

START_TEST(a_refinement_is_right_or_unknown)
{
    faint drawn = draw_faint(_i);
    nqv_program *whole = STEPS(drawn.start, drawn.loop, reset("z"));
    nqv_program *direct = STEPS(drawn.start, drawn.leave, reset("z"));
    nqv_program *never = STEPS(drawn.start, diverge());
    ck_assert_int_ne(refines(NQV_PARTIAL, whole, never), NQV_HOLDS);
    bool same = drawn.mode == NQV_PARTIAL || ending(drawn.kind, drawn.amplitude, false) == 1;
    ck_assert_int_ne(refines(drawn.mode, whole, direct), same ? NQV_REFUTED : NQV_HOLDS);
}
END_TEST

/* Where rounding leaves room, the answers are not merely never wrong. */
START_TEST(a_loop_that_is_not_so_faint_is_decided)
{
    faint drawn = draw_faint(_i);
    ASSERT_OK(nqv_context_set_effort(context, 1));
    ck_assert_int_eq(verdict_at(&drawn, fmax(drawn.value - 0.01, 0)), NQV_HOLDS);
    if (drawn.value < 0.99)
        ck_assert_int_eq(verdict_at(&drawn, drawn.value + 0.01), NQV_REFUTED);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("faint");
    TCase *tests = core_case(suite, "sound");
    int each_once = 11 * SHAPE_COUNT;
    ADD_RANDOM_TEST(tests, a_verdict_is_right_or_unknown, each_once);
    ADD_RANDOM_TEST(tests, a_precondition_is_right_or_refused, each_once);
    ADD_RANDOM_TEST(tests, a_guarantee_has_the_truth_between_its_bounds, each_once);
    ADD_RANDOM_TEST(tests, a_refinement_is_right_or_unknown, each_once);
    tests = core_case(suite, "decided");
    tcase_add_loop_test(tests, a_loop_that_is_not_so_faint_is_decided, 0, SHAPE_COUNT);
    return suite;
}
