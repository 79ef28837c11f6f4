/* The encodings, the solver and the checker of its proofs, against trying every assignment. */
#include "base/call.h"
#include "sat/solver.h"
#include "support/core_fixture.h"

#define VARIABLES 10

static cnf *with_variables(sat_literal *variables, size_t count)
{
    cnf *clauses = cnf_new(context);
    for (size_t i = 0; i < count; i++)
        variables[i] = cnf_variable(context, clauses);
    return clauses;
}

/* One pigeon more than holes. */
static cnf *pigeons(size_t holes)
{
    sat_literal sits[16 * 15];
    cnf *clauses = with_variables(sits, (holes + 1) * holes);
    for (size_t pigeon = 0; pigeon <= holes; pigeon++)
        cnf_clause(context, clauses, sits + pigeon * holes, holes);
    for (size_t hole = 0; hole < holes; hole++) {
        sat_literal guests[16];
        for (size_t pigeon = 0; pigeon <= holes; pigeon++)
            guests[pigeon] = sits[pigeon * holes + hole];
        cnf_at_most(context, clauses, guests, holes + 1, 1);
    }
    return clauses;
}

static bool has_light_solution(const size_t *rows, size_t count, size_t odd, size_t most)
{
    for (size_t value = 0; value < 1U << VARIABLES; value++) {
        bool solves = (size_t)__builtin_popcountl(value) <= most;
        for (size_t i = 0; i < count; i++)
            solves = solves && (size_t)__builtin_parityl(rows[i] & value) == (odd >> i & 1);
        if (solves)
            return true;
    }
    return false;
}

START_TEST(parities_with_a_bound_agree_with_every_assignment)
{
    draw_seed(_i);
    call frame = call_begin(context);
    sat_literal variables[VARIABLES];
    cnf *clauses = with_variables(variables, VARIABLES);
    size_t rows[6];
    size_t odd = draw_below(1U << COUNT_OF(rows));
    size_t most = draw_below(4);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        sat_literal terms[VARIABLES];
        size_t count = 0;
        rows[i] = draw_below(1U << VARIABLES);
        for (size_t k = 0; k < VARIABLES; k++)
            if (rows[i] >> k & 1)
                terms[count++] = variables[k];
        sat_literal sum = cnf_parity(context, clauses, terms, count);
        CNF_CLAUSE(context, clauses, odd >> i & 1 ? sum : -sum);
    }
    cnf_at_most(context, clauses, variables, VARIABLES, most);
    sat_answer answer = sat_solve(context, clauses);
    bool solvable = has_light_solution(rows, COUNT_OF(rows), odd, most);
    ck_assert_int_eq(answer.model != NULL, solvable);
    ck_assert_int_eq(refutation_holds(context, clauses, answer.proof), !solvable);
    ASSERT_OK(call_status(context, frame));
}
END_TEST

START_TEST(no_bytes_refute_clauses_that_have_a_model)
{
    draw_seed(_i);
    call frame = call_begin(context);
    cnf *clauses = pigeons(5);
    refutation proof = *sat_solve(context, clauses).proof;
    ck_assert(refutation_holds(context, clauses, &proof));
    refutation start = {.length = proof.length / 8, .bytes = proof.bytes};
    ck_assert(!refutation_holds(context, clauses, &start));
    clauses->literals[2] = SAT_TRUE; /* the first pigeon needs no hole */
    for (int damage = 0; damage < 20; damage++) {
        ck_assert(!refutation_holds(context, clauses, &proof));
        proof.bytes[draw_below(proof.length)] = (unsigned char)draw_below(256);
    }
    ASSERT_OK(call_status(context, frame));
}
END_TEST

START_TEST(the_solver_stops_at_each_limit)
{
    static const nqv_status expected[] = {NQV_ERROR_TIME, NQV_ERROR_CANCELLED, NQV_ERROR_LIMIT};
    ASSERT_OK(nqv_context_set_time_limit(context, _i == 0 ? 0.02 : 0));
    call frame = call_begin(context);
    cnf *clauses = pigeons(15);
    if (_i == 1)
        nqv_context_cancel(context);
    if (_i == 2)
        context->memory_limit = context->memory_used + 400000;
    sat_answer answer = sat_solve(context, clauses);
    ck_assert(!answer.model && !answer.proof);
    ck_assert_int_eq(call_status(context, frame), expected[_i]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sat");
    TCase *tests = core_case(suite, "sat");
    ADD_RANDOM_TEST(tests, parities_with_a_bound_agree_with_every_assignment, 40);
    ADD_RANDOM_TEST(tests, no_bytes_refute_clauses_that_have_a_model, 4);
    tcase_add_loop_test(tests, the_solver_stops_at_each_limit, 0, 3);
    return suite;
}
