/* Sets of clauses, and the encodings that fill them. Nothing here needs the solver. */
#ifndef NQV_SAT_CNF_H
#define NQV_SAT_CNF_H

#include "base/object.h"

#include <stdint.h>

/* A variable counted from 1, or minus that for its negation. The first variable is true. */
typedef int32_t sat_literal;

#define SAT_TRUE 1
#define SAT_FALSE (-1)

typedef struct cnf {
    sat_literal variables;
    size_t length;
    size_t capacity;
    sat_literal *literals; /* each clause ends with 0 */
} cnf;

/* The others accept NULL for the set. After a failure, a literal that they return is SAT_TRUE. */
cnf *cnf_new(nqv_context *ctx);
sat_literal cnf_variable(nqv_context *ctx, cnf *clauses);
void cnf_clause(nqv_context *ctx, cnf *clauses, const sat_literal *literals, size_t count);

#define CNF_CLAUSE(ctx, clauses, ...)                                                              \
    cnf_clause(ctx, clauses, (const sat_literal[]){__VA_ARGS__},                                   \
               sizeof((const sat_literal[]){__VA_ARGS__}) / sizeof(sat_literal))

/* Literals that equal a ∧ b, and the sum of some literals modulo 2. */
sat_literal cnf_and(nqv_context *ctx, cnf *clauses, sat_literal a, sat_literal b);
sat_literal cnf_parity(nqv_context *ctx, cnf *clauses, const sat_literal *literals, size_t count);

/* Demands that at most `most` of the literals are true. */
void cnf_at_most(nqv_context *ctx, cnf *clauses, const sat_literal *literals, size_t count,
                 size_t most);

/* A model has an entry for each variable, and one unused before them. */
static inline bool sat_value(const bool *values, sat_literal asked)
{
    return asked > 0 ? values[asked] : !values[-asked];
}

bool cnf_satisfied_by(const cnf *clauses, const bool *values);

#endif
