/* Registers too wide for full matrices. The reference is one state vector. */
#include "support/core_fixture.h"

#define GATE_COUNT 30
#define MEASUREMENT_COUNT 10

typedef struct circuit {
    size_t qubits;
    double complex *vector; /* what the program makes of `input` */
    nqv_ket *input;
    nqv_program *program;
} circuit;

static size_t bit_of(const circuit *run, char letter)
{
    return (size_t)1 << (run->qubits - 1 - (size_t)(letter - 'a'));
}

/* The index with the listed qubits set to the bits of `local`. */
static size_t with_bits(const circuit *run, size_t index, const char *listed, size_t width,
                        size_t local)
{
    for (size_t i = 0; i < width; i++) {
        size_t bit = bit_of(run, listed[2 * i]);
        index = local >> (width - 1 - i) & 1 ? index | bit : index & ~bit;
    }
    return index;
}

static double complex *applied(const circuit *run, const dense *matrix, const char *listed)
{
    size_t size = (size_t)1 << run->qubits;
    double complex *image = pool_allocate(size * sizeof *image);
    for (size_t rest = 0; rest < size; rest++) {
        if (with_bits(run, rest, listed, matrix->qubits, 0) != rest)
            continue;
        for (size_t i = 0; i < matrix->size; i++)
            for (size_t j = 0; j < matrix->size; j++)
                image[with_bits(run, rest, listed, matrix->qubits, i)] +=
                    matrix->at[i * matrix->size + j] *
                    run->vector[with_bits(run, rest, listed, matrix->qubits, j)];
    }
    return image;
}

static circuit draw_circuit(size_t qubits)
{
    size_t size = (size_t)1 << qubits;
    circuit run = {qubits, pool_allocate(size * sizeof *run.vector), NULL, skip()};
    for (size_t i = 0; i < size; i++)
        run.vector[i] = draw_phase() / sqrt((double)size);
    run.input = nqv_ket_new(context, qubits, (const double *)run.vector);
    for (int i = 0; i < GATE_COUNT; i++) {
        specimen unitary = draw_unitary(draw_between(1, 3));
        const char *listed = draw_qubits(unitary.matrix->qubits, qubits);
        run.vector = applied(&run, unitary.matrix, listed);
        run.program = STEPS(run.program, apply(unitary.handle, listed));
    }
    return run;
}

/* Σ conj(a)·b. */
static double complex overlap(const circuit *run, const double complex *a, const double complex *b)
{
    double complex sum = 0;
    for (size_t i = 0; i < (size_t)1 << run->qubits; i++)
        sum += conj(a[i]) * b[i];
    return sum;
}

static nqv_assertion *along(const circuit *run, double scale, const nqv_ket *ket)
{
    return on(times(scale, nqv_operator_projector(context, ket)), register_of(run->qubits));
}

static nqv_assertion *along_output(const circuit *run, double scale)
{
    return along(run, scale, nqv_ket_new(context, run->qubits, (const double *)run->vector));
}

static double reciprocal(double eigenvalue)
{
    return 1 / eigenvalue;
}

/* c·|v><v| ⊑ M just when c·<v|M⁻¹|v> ≤ 1. */
START_TEST(a_ray_is_held_against_a_local_predicate)
{
    draw_seed(_i);
    circuit run = draw_circuit(10 + (size_t)_i % 3);
    specimen local = specimen_affine(0.7, draw_predicate(2), 0.2);
    const char *listed = draw_qubits(2, run.qubits);
    const double complex *solved = applied(&run, dense_function(local.matrix, reciprocal), listed);
    double threshold = 1 / creal(overlap(&run, run.vector, solved));
    nqv_assertion *post = on(local.handle, listed);
    nqv_mode mode = (nqv_mode)(_i % 2);
    expect(NQV_HOLDS, mode, along(&run, threshold, run.input), run.program, post);
    expect(NQV_REFUTED, mode, along(&run, threshold + 1e-5, run.input), run.program, post);
    nqv_state *input = nqv_state_pure(context, run.input, register_of(run.qubits));
    ck_assert_double_eq_tol(expectation_of(output_of(run.program, "", input), post),
                            creal(overlap(&run, run.vector, applied(&run, local.matrix, listed))),
                            AGREEMENT);
}
END_TEST

START_TEST(a_ray_is_followed_through_a_circuit)
{
    draw_seed(_i);
    circuit run = draw_circuit(10 + (size_t)_i % 3);
    nqv_assertion *pre = along(&run, 1, run.input);
    nqv_program *nudged = STEPS(run.program, EITHER(skip(), tilt(1e-10, "c")));
    assert_equivalent(weakest_of(NQV_TOTAL, run.program, along_output(&run, 1)), pre);
    expect(NQV_HOLDS, NQV_TOTAL, pre, run.program, along_output(&run, 1));
    expect(NQV_REFUTED, NQV_TOTAL, pre, nudged, along_output(&run, 1));
}
END_TEST

/* Follows one vector for each history of outcomes. */
static double branching_expectation(circuit run, const specimen *gates, const char *const *listed,
                                    size_t left, specimen local)
{
    if (left == 0)
        return creal(overlap(&run, run.vector, applied(&run, local.matrix, "a b")));
    double sum = 0;
    for (size_t outcome = 0; outcome < 2; outcome++) {
        circuit branch = run;
        branch.vector = applied(&branch, gates->matrix, *listed);
        branch.vector = applied(&branch, dense_unit(1, outcome, outcome), *listed);
        if (outcome == 1)
            branch.vector = applied(&branch, specimen_builtin("H").matrix, "g");
        sum += branching_expectation(branch, gates + 1, listed + 1, left - 1, local);
    }
    return sum;
}

/* The branches then have more columns than rows that are not zero. */
START_TEST(a_state_that_fills_the_space_is_measured)
{
    draw_seed(_i);
    circuit run = draw_circuit(7);
    specimen gates[MEASUREMENT_COUNT];
    const char *listed[MEASUREMENT_COUNT];
    for (size_t i = 0; i < MEASUREMENT_COUNT; i++) {
        gates[i] = specimen_product(specimen_tensor(specimen_builtin("H"), draw_unitary(2)),
                                    draw_unitary(3));
        listed[i] = draw_qubits(3, run.qubits);
        const char measured[] = {listed[i][0], '\0'};
        run.program = STEPS(run.program, apply(gates[i].handle, listed[i]),
                            if_one(measured, gate_on("H", "g"), skip()));
    }
    specimen local = draw_predicate(2);
    nqv_state *input = nqv_state_pure(context, run.input, register_of(run.qubits));
    ck_assert_double_eq_tol(
        expectation_of(output_of(run.program, "", input), on(local.handle, "a b")),
        branching_expectation(run, gates, listed, MEASUREMENT_COUNT, local), AGREEMENT);
}
END_TEST

START_TEST(thread_counts_agree_to_the_bit)
{
    draw_seed(_i);
    circuit run = draw_circuit(12);
    nqv_program *widened =
        STEPS(reset("m n o p q"), gate_on("H", "m"), gate_on("CX", "m q"), run.program,
              gate_on("CCX", "a l n"), gate_on("CH", "n o"), gate_on("CH", "o p"));
    nqv_state *input = nqv_state_pure(
        context, nqv_ket_tensor(context, run.input, nqv_ket_product(context, "+-01+")),
        "a b c d e f g h i j k l m n o p q");
    const dense *outputs[3];
    for (size_t i = 0; i < 3; i++) {
        ASSERT_OK(nqv_context_set_threads(context, 1 + i * i));
        outputs[i] =
            fetch_operator(nqv_state_operator(context, output_of(widened, "", input), "p c q"));
        ASSERT_CLOSE(outputs[i], outputs[0], 0);
    }
}
END_TEST

START_TEST(thread_counts_give_one_verdict)
{
    draw_seed(_i);
    triple claim = draw_violated(FAMILY_LOOP_FREE, _i % 2 ? 0 : 0.01);
    ASSERT_OK(nqv_context_set_threads(context, 1));
    nqv_proof *alone = audit_triple(claim);
    ASSERT_OK(nqv_context_set_threads(context, 5));
    nqv_proof *shared = audit_triple(claim);
    audit_verdict(shared, nqv_proof_verdict(alone));
    ck_assert_double_eq(nqv_proof_violation_lower(shared), nqv_proof_violation_lower(alone));
    ck_assert_double_eq(nqv_proof_violation_upper(shared), nqv_proof_violation_upper(alone));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("wide");
    TCase *tests = core_case(suite, "vectors");
    ADD_RANDOM_TEST(tests, a_ray_is_held_against_a_local_predicate, 1);
    ADD_RANDOM_TEST(tests, a_ray_is_followed_through_a_circuit, 3);
    ADD_RANDOM_TEST(tests, a_state_that_fills_the_space_is_measured, 4);
    tests = core_case(suite, "threads");
    ADD_RANDOM_TEST(tests, thread_counts_agree_to_the_bit, 1);
    ADD_RANDOM_TEST(tests, thread_counts_give_one_verdict, 6);
    return suite;
}
