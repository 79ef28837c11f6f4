#include "sat/cnf.h"

#include "base/list.h"

/* Twice a variable, and one more, must fit a literal. */
#define MOST_VARIABLES (INT32_MAX / 4)

cnf *cnf_new(nqv_context *ctx)
{
    cnf *clauses = object_new(ctx, sizeof *clauses);
    sat_literal truth = cnf_variable(ctx, clauses);
    CNF_CLAUSE(ctx, clauses, truth);
    return failed(ctx) ? NULL : clauses;
}

sat_literal cnf_variable(nqv_context *ctx, cnf *clauses)
{
    if (clauses && clauses->variables == MOST_VARIABLES)
        give_up(ctx, "the clauses have more than %d variables", MOST_VARIABLES);
    return clauses && !failed(ctx) ? ++clauses->variables : SAT_TRUE;
}

void cnf_clause(nqv_context *ctx, cnf *clauses, const sat_literal *literals, size_t count)
{
    for (size_t i = 0; clauses && i <= count && context_spend(ctx, 5); i++) {
        sat_literal *room = array_grow(ctx, clauses, clauses->literals, clauses->length,
                                       &clauses->capacity, sizeof *room);
        if (!room)
            return;
        clauses->literals = room;
        room[clauses->length++] = i < count ? literals[i] : 0;
    }
}

sat_literal cnf_and(nqv_context *ctx, cnf *clauses, sat_literal a, sat_literal b)
{
    sat_literal both = cnf_variable(ctx, clauses);
    CNF_CLAUSE(ctx, clauses, -both, a);
    CNF_CLAUSE(ctx, clauses, -both, b);
    CNF_CLAUSE(ctx, clauses, both, -a, -b);
    return both;
}

sat_literal cnf_parity(nqv_context *ctx, cnf *clauses, const sat_literal *literals, size_t count)
{
    if (count <= 1)
        return count ? literals[0] : SAT_FALSE;
    sat_literal a = cnf_parity(ctx, clauses, literals, count / 2);
    sat_literal b = cnf_parity(ctx, clauses, literals + count / 2, count - count / 2);
    sat_literal sum = cnf_variable(ctx, clauses);
    CNF_CLAUSE(ctx, clauses, -sum, a, b);
    CNF_CLAUSE(ctx, clauses, -sum, -a, -b);
    CNF_CLAUSE(ctx, clauses, sum, -a, b);
    CNF_CLAUSE(ctx, clauses, sum, a, -b);
    return sum;
}

/* A sequential counter: more[k] follows once more than k of the literals so far are true. */
void cnf_at_most(nqv_context *ctx, cnf *clauses, const sat_literal *literals, size_t count,
                 size_t most)
{
    if (most >= count)
        return;
    scope temporaries = scope_open(ctx);
    sat_literal *more = array_new(ctx, most + 1, sizeof *more);
    for (size_t k = 0; more && k < most; k++)
        more[k] = SAT_FALSE;
    for (size_t i = 0; more && i < count && !failed(ctx); i++) {
        CNF_CLAUSE(ctx, clauses, -literals[i], most ? -more[most - 1] : SAT_FALSE);
        for (size_t k = i < most ? i + 1 : most; k-- > 0;) {
            sat_literal next = cnf_variable(ctx, clauses);
            CNF_CLAUSE(ctx, clauses, next, -more[k]);
            CNF_CLAUSE(ctx, clauses, next, -literals[i], k ? -more[k - 1] : SAT_FALSE);
            more[k] = next;
        }
    }
    scope_close(ctx, temporaries);
}

bool cnf_satisfied_by(const cnf *clauses, const bool *values)
{
    bool satisfied = false;
    for (size_t i = 0; i < clauses->length; i++) {
        sat_literal literal = clauses->literals[i];
        if (literal == 0 && !satisfied)
            return false;
        satisfied = literal != 0 && (satisfied || sat_value(values, literal));
    }
    return true;
}
