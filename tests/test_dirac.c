/* Predicates in Dirac notation. */
#include "script_fixture.h"
#include "support/core_fixture.h"

static nqv_assertion *assertion_from(const char *expression, const char *qubits)
{
    char source[512];
    (void)snprintf(source, sizeof source, "def A := %s end", expression);
    nqv_assertion *set = on(nqv_script_operator(context, run_text(source), "A"), qubits);
    ASSERT_MADE(set);
    return set;
}

static const struct {
    const char *expression;
    const char *qubits;
    const char *expected;
} notations[] = {
    {"eye(2)", "a b", "{ I }"},
    {"Zero", "a", "{ 0 }"},
    {"Idiv2", "a", "{ I/2 }"},
    {"0.75 * I", "a", "{ 3I/4 }"},
    {"I / sqrt(2)", "a", "{ √2I/2 }"},
    {"0.123456789 * I", "a", "{ 0.12346I }"},
    {"0.9999999 * I", "a", "{ 0.9999999I }"},
    {"2.5e-9 * P1", "a", "{ 2.5e-9[|1>] on [a] }"},
    {"P0", "a", "{ [|0>] on [a] }"},
    {"Pmdiv2", "a", "{ [|->]/2 on [a] }"},
    {"kron(I, P1)", "a b", "{ [|1>] on [b] }"},
    {"proj(|+->)", "a b", "{ [|+->] on [a b] }"},
    {"proj(|00> + |11>)", "a b", "{ [|00> + |11>]/2 on [a b] }"},
    {"proj(1i * |01> - 1i * |10>)", "a b", "{ [|01> - |10>]/2 on [a b] }"},
    {"proj([0.6, 0.8i])", "a", "{ [3|0> + 4i|1>]/25 on [a] }"},
    {"proj(T * |+>)", "a", "{ [√2|0> + (1+i)|1>]/4 on [a] }"},
    {"proj([1, -1 + 2i])", "a", "{ [|0> - (1-2i)|1>]/6 on [a] }"},
    {"proj([cos(0.3), sin(0.3)])", "a", "{ [0.95534|0> + 0.29552|1>] on [a] }"},
    {"proj([1, 1e-8])", "a", "{ [|0> + 1e-8|1>] on [a] }"},
    {"eye(2) - proj(|10>)", "a b", "{ I - [|10>] on [a b] }"},
    {"proj(|00> + |01> + |11>) + proj(2 * |00> - |01> - |11>)", "a b",
     "{ [|00>] + [|+1>] on [a b] }"},
    {"proj(|+0+0+0+0>) / 2 + proj(|11111111>)", "a b c d e f g h",
     "{ [|11111111>] + [|+0+0+0+0>]/2 on [a b c d e f g h] }"},
    {"eye(7) - proj(|0000000> + |1111111>)", "a b c d e f g",
     "{ I - [|0000000> + |1111111>]/2 on [a b c d e f g] }"},
    {"proj(|0000000000000>)", "a b c d e f g h i j k l m", "{ A[a b c d e f g h i j k l m] }"},
};

START_TEST(predicates_read_as_in_the_paper)
{
    nqv_assertion *set = assertion_from(notations[_i].expression, notations[_i].qubits);
    ck_assert_str_eq(nqv_assertion_text(context, set), notations[_i].expected);
}
END_TEST

START_TEST(members_are_listed)
{
    ck_assert_str_eq(nqv_assertion_text(context, both(is("P0", "a"), is("Pp", "b"))),
                     "{ [|0>] on [a], [|+>] on [b] }");
}
END_TEST

START_TEST(a_large_predicate_with_no_name_has_its_shape)
{
    nqv_assertion *set = on(ray("0000000000000"), "a b c d e f g h i j k l m");
    assert_contains(nqv_assertion_text(context, set), "{ (proj(|0^13>))[a b c ");
    ASSERT_OK(nqv_wp(context, gate_on("H", "a"), set, &set));
    assert_contains(nqv_assertion_text(context, set), "{ <rank 1 on 13 qubits>[a b c ");
}
END_TEST

START_TEST(latex_has_the_same_terms)
{
    nqv_assertion *set =
        both(assertion_from("Pm / sqrt(3)", "a"), assertion_from("1e-6 * P0", "b"));
    const char *latex = nqv_proof_outline(context, nqv_rule_skip(context, set), NQV_FORMAT_LATEX);
    assert_contains(latex, "\\sqrt{3}[|{-}\\rangle]/3");
    assert_contains(latex, "1{\\cdot}10^{-6}[|0\\rangle]");
}
END_TEST

static void write_expression(FILE *out, const char *at, const char *end, size_t qubits);

/* Returns the bracket's last character. */
static const char *write_outer_product(FILE *out, const char *bracket, size_t qubits)
{
    const char *end = strchr(bracket, ']');
    for (int side = 0; side < 2; side++) {
        (void)fputs(side == 0 ? "outer(" : ", ", out);
        write_expression(out, bracket + 1, end, qubits);
    }
    (void)fputs(")", out);
    return end;
}

/* Dirac notation in the script language. */
static void write_expression(FILE *out, const char *at, const char *end, size_t qubits)
{
    for (const char *start = at; at < end; at++) {
        bool is_root = strncmp(at, "√", strlen("√")) == 0;
        if (at > start && strchr("0123456789i)", at[-1]) && (is_root || strchr("[|Ii", *at)))
            (void)fputs(" * ", out);
        if (is_root) {
            at += strlen("√");
            (void)fprintf(out, "sqrt(%c)", *at);
        } else if (*at == '[') {
            at = write_outer_product(out, at, qubits);
        } else if (*at == 'I') {
            (void)fprintf(out, "eye(%zu)", qubits);
        } else {
            (void)fprintf(out, "%s%c", *at == 'i' ? "1" : "", *at);
        }
    }
}

/* Gates that keep many numbers simple, and one that does not. */
static nqv_program *drawn_circuit(size_t qubits)
{
    static const char *const names[] = {"H", "X", "S", "T", "H", "CX", "CZ", "CH"};
    nqv_program *circuit = draw_one_in(3) ? tilt(draw_uniform(), "a") : skip();
    for (size_t left = draw_below(8); left > 0; left--) {
        nqv_operator *op = builtin(names[draw_below(COUNT_OF(names))]);
        circuit = STEPS(circuit, apply(op, draw_qubits(nqv_operator_qubit_count(op), qubits)));
    }
    return circuit;
}

START_TEST(the_notation_is_the_predicate)
{
    static const char *const posts[] = {"Eq01_2", "proj(|01>) / 3", "eye(2) - proj(|1+>) / 2",
                                        "diag([1, 0.3, 0.3, 0])"};
    draw_seed(_i);
    nqv_assertion *post = assertion_from(posts[_i % COUNT_OF(posts)], "a b");
    nqv_assertion *set = weakest_of(NQV_TOTAL, drawn_circuit(draw_between(2, 3)), post);
    const char *notation = nqv_assertion_text(context, set) + strlen("{ ");
    const char *end = strstr(notation, " on [");
    if (!end)
        return;
    nqv_operator *op = nqv_assertion_operator(context, set, 0, nqv_assertion_qubits(context, set));
    char source[2048];
    FILE *out = fmemopen(source, sizeof source, "w");
    (void)fputs("def A := ", out);
    write_expression(out, notation, end, nqv_operator_qubit_count(op));
    (void)fputs(" end", out);
    (void)fclose(out);
    nqv_operator *read = nqv_script_operator(context, run_text(source), "A");
    ck_assert_msg(read != NULL, "%s", source);
    ASSERT_CLOSE(fetch_operator(read), fetch_operator(op), 1e-4);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("dirac");
    TCase *tests = core_case(suite, "notation");
    tcase_add_loop_test(tests, predicates_read_as_in_the_paper, 0, COUNT_OF(notations));
    tcase_add_test(tests, members_are_listed);
    tcase_add_test(tests, a_large_predicate_with_no_name_has_its_shape);
    tcase_add_test(tests, latex_has_the_same_terms);
    ADD_RANDOM_TEST(tests, the_notation_is_the_predicate, 200);
    return suite;
}
