/* Walks the derivations that the searches find, and holds each step against the paper's rule. */
#include "support/core_fixture.h"

typedef struct step {
    const nqv_proof *proof;
    nqv_program *program;
    size_t qubits;
    const specimen_set *pre;
    const specimen_set *post;
} step;

static step step_of(const nqv_proof *proof, size_t qubits)
{
    ASSERT_MADE(proof);
    return (step){proof, nqv_proof_program(proof), qubits,
                  fetch_assertion(nqv_proof_pre(proof), qubits),
                  fetch_assertion(nqv_proof_post(proof), qubits)};
}

static size_t premise_count(step at)
{
    return nqv_proof_premise_count(context, at.proof);
}

static step premise_of(step at, size_t index)
{
    return step_of(nqv_proof_premise(context, at.proof, index), at.qubits);
}

/* Equal, but for members that change no expectation. */
static void assert_alike(const specimen_set *a, const specimen_set *b)
{
    audit_below(a, b, TOLERANCE);
    audit_below(b, a, TOLERANCE);
}

static specimen_set *add_all(specimen_set *set, const specimen_set *added)
{
    for (size_t i = 0; i < added->count; i++)
        specimens_add(set, added->members[i]);
    return set;
}

static const flow *on_targets(step at, const nqv_operator *op)
{
    const char *listed = nqv_program_targets(context, at.program);
    return flow_kraus(dense_extend(fetch_operator(op), listed, at.qubits));
}

static void assert_axiom(step at, nqv_statement statement, const flow *map)
{
    const meaning only = {.count = 1, .maps = {map}};
    ck_assert_int_eq(nqv_program_statement(at.program), statement);
    assert_alike(at.pre, reference_weakest(NQV_TOTAL, &only, at.post));
}

static void assert_abort(step at, double pre)
{
    ck_assert_int_eq(nqv_program_statement(at.program), NQV_STATEMENT_ABORT);
    assert_alike(at.pre, specimens_add(set_empty(), dense_scalar(at.qubits, pre)));
    assert_alike(at.post, specimens_add(set_empty(), dense_zero(at.qubits)));
}

static void assert_seq(step at)
{
    const specimen_set *reached = at.pre;
    for (size_t i = 0; i < premise_count(at); i++) {
        step part = premise_of(at, i);
        assert_alike(reached, part.pre);
        reached = part.post;
    }
    assert_alike(reached, at.post);
    if (premise_count(at) == 1 && nqv_program_rounds(at.program) > 1)
        assert_alike(at.pre, at.post);
}

static void assert_ndet(step at)
{
    ck_assert_int_eq(nqv_program_statement(at.program), NQV_STATEMENT_CHOICE);
    ck_assert_uint_eq(premise_count(at), nqv_program_part_count(at.program));
    for (size_t i = 0; i < premise_count(at); i++) {
        step branch = premise_of(at, i);
        assert_alike(at.pre, branch.pre);
        assert_alike(at.post, branch.post);
    }
}

/* The precondition is K1(entered) + K0(passed). A `measure` stands for an `if` on its qubit. */
static void assert_guarded(step at, const specimen_set *entered, const specimen_set *passed)
{
    bool is_measure = nqv_program_statement(at.program) == NQV_STATEMENT_MEASURE;
    nqv_measurement *measurement = is_measure ? guard("M10") : nqv_program_measurement(at.program);
    const flow *enter = on_targets(at, nqv_measurement_then(measurement));
    const flow *pass = on_targets(at, nqv_measurement_else(measurement));
    specimen_set *sums = set_empty();
    for (size_t i = 0; i < entered->count; i++)
        for (size_t j = 0; j < passed->count; j++)
            specimens_add(sums, dense_combine(1, flow_backward(enter, entered->members[i]), 1,
                                              flow_backward(pass, passed->members[j])));
    assert_alike(at.pre, sums);
}

static void assert_meas(step at)
{
    ck_assert_uint_eq(premise_count(at), 2);
    step first = premise_of(at, 0);
    step second = premise_of(at, 1);
    assert_guarded(at, first.pre, second.pre);
    assert_alike(at.post, first.post);
    assert_alike(at.post, second.post);
}

static void assert_while(step at)
{
    ck_assert_int_eq(nqv_program_statement(at.program), NQV_STATEMENT_WHILE);
    ck_assert_uint_eq(premise_count(at), 1);
    step body = premise_of(at, 0);
    assert_guarded(at, body.pre, at.post);
    assert_alike(at.pre, body.post);
}

static void assert_imp(step at)
{
    ck_assert_uint_eq(premise_count(at), 1);
    step premise = premise_of(at, 0);
    nqv_order *before = nqv_proof_pre_order(context, at.proof);
    nqv_order *after = nqv_proof_post_order(context, at.proof);
    ck_assert(nqv_order_verdict(before) == NQV_HOLDS && nqv_order_verdict(after) == NQV_HOLDS);
    audit_order(before, at.pre, premise.pre);
    audit_order(after, premise.post, at.post);
}

static void assert_union(step at)
{
    specimen_set *pre = set_empty();
    specimen_set *post = set_empty();
    for (size_t i = 0; i < premise_count(at); i++) {
        step arm = premise_of(at, i);
        add_all(pre, arm.pre);
        add_all(post, arm.post);
    }
    assert_alike(at.pre, pre);
    assert_alike(at.post, post);
}

static void assert_rule(step at)
{
    nqv_rule rule = nqv_proof_rule(context, at.proof);
    bool is_total = nqv_proof_mode(at.proof) == NQV_TOTAL;
    ck_assert(!is_total || (rule != NQV_RULE_ABORT && rule != NQV_RULE_WHILE));
    ck_assert(rule != NQV_RULE_WHILE_TOTAL || nqv_proof_ranking(at.proof));
    switch (rule) {
    case NQV_RULE_SKIP:
        assert_alike(at.pre, at.post);
        break;
    case NQV_RULE_ABORT:
    case NQV_RULE_ABORT_TOTAL:
        assert_abort(at, rule == NQV_RULE_ABORT);
        break;
    case NQV_RULE_INIT:
        assert_axiom(at, NQV_STATEMENT_INIT,
                     flow_collapse(nqv_program_targets(context, at.program), at.qubits, 0));
        break;
    case NQV_RULE_UNIT:
        assert_axiom(at, NQV_STATEMENT_APPLY, on_targets(at, nqv_program_gate(at.program)));
        break;
    case NQV_RULE_SEQ:
        assert_seq(at);
        break;
    case NQV_RULE_NDET:
        assert_ndet(at);
        break;
    case NQV_RULE_MEAS:
        assert_meas(at);
        break;
    case NQV_RULE_WHILE:
    case NQV_RULE_WHILE_TOTAL:
        assert_while(at);
        break;
    case NQV_RULE_IMP:
        assert_imp(at);
        break;
    default:
        ck_assert_int_eq(rule, NQV_RULE_UNION);
        assert_union(at);
    }
}

static void walk(const nqv_proof *proof, size_t qubits)
{
    size_t mark = pool_mark();
    audit_verdict(proof, NQV_HOLDS);
    assert_rule(step_of(proof, qubits));
    pool_keep(mark, NULL);
    for (size_t i = 0; i < nqv_proof_premise_count(context, proof); i++)
        walk(nqv_proof_premise(context, proof, i), qubits);
}

START_TEST(every_step_fits_its_rule)
{
    draw_seed(_i);
    model_family family = (model_family)(_i % 4);
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    triple claim;
    nqv_proof *proof = NULL;
    do {
        claim = family == FAMILY_MANY_CHOICES || draw_one_in(2) ? draw_sharp(family)
                                                                : draw_violated(family, 0);
        proof = claim.program->qubits <= 4 ? audit_triple(claim) : NULL;
    } while (nqv_proof_verdict(proof) != NQV_HOLDS);
    step whole = step_of(proof, claim.program->qubits);
    assert_alike(whole.pre, claim.pre);
    assert_alike(whole.post, claim.post);
    walk(proof, whole.qubits);
    ck_assert_ptr_null(nqv_proof_premise(context, proof, premise_count(whole)));
}
END_TEST

START_TEST(a_counterexample_has_no_derivation)
{
    nqv_proof *proof =
        expect(NQV_REFUTED, NQV_TOTAL, is("P0", "a"), gate_on("X", "a"), is("P0", "a"));
    ck_assert_int_eq(nqv_proof_rule(context, proof), NQV_RULE_NONE);
    ck_assert_uint_eq(nqv_proof_premise_count(context, proof), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("derivation");
    TCase *tests = core_case(suite, "walk");
    ADD_RANDOM_TEST(tests, every_step_fits_its_rule, 24);
    tcase_add_test(tests, a_counterexample_has_no_derivation);
    return suite;
}
