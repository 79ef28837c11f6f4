/* What can be asked of a sign: its value, whether it can be true, and how likely it is. */
#include "condition/condition.h"
#include "stabilizer/sign.h"

#include <math.h>

/* A probability is counted over all values of at most this many independent coins. */
#define MOST_COUNTED_COINS 24

uint64_t sign_value(const sign_table *signs, sign of, const uint64_t *values)
{
    uint64_t value = of & 1 ? UINT64_MAX : 0;
    for (size_t k = 0; k < sign_length(signs, of); k++)
        value ^= values[sign_members(signs, of)[k]];
    return value;
}

void signs_evaluate(const sign_table *signs, const bool *needed, uint64_t *values)
{
    for (size_t i = 0; i < signs->atom_count; i++)
        if (signs->atoms[i].kind == ATOM_AND && (!needed || needed[i]))
            values[i] = sign_value(signs, signs->atoms[i].left, values) &
                        sign_value(signs, signs->atoms[i].right, values);
    context_spend(signs->ctx, 10 * (double)signs->atom_count);
}

/* What a sign depends on: the atoms, and the parities, each once. */
typedef struct cone {
    bool *atoms;
    bool *is_listed;
    sign *parities;
    size_t count;
} cone;

static void include(const sign_table *signs, cone *found, sign of)
{
    if (found->is_listed[of / 2])
        return;
    found->is_listed[of / 2] = true;
    found->parities[found->count++] = of;
    for (size_t k = 0; k < sign_length(signs, of); k++)
        found->atoms[sign_members(signs, of)[k]] = true;
}

static cone cone_of(const sign_table *signs, sign of)
{
    cone found = {array_zeroed(signs->ctx, signs->atom_count, sizeof(bool)),
                  array_zeroed(signs->ctx, signs->parity_count, sizeof(bool)),
                  array_new(signs->ctx, signs->parity_count, sizeof(sign)), 0};
    if (failed(signs->ctx))
        return (cone){0};
    include(signs, &found, of);
    for (size_t i = signs->atom_count; i-- > 0;)
        if (found.atoms[i] && signs->atoms[i].kind == ATOM_AND) {
            include(signs, &found, signs->atoms[i].left);
            include(signs, &found, signs->atoms[i].right);
        }
    return found;
}

bool *sign_cone(const sign_table *signs, sign of)
{
    return cone_of(signs, of).atoms;
}

/* Of faults that share an allowance and stand in just the same parities, one can do all that they
 * can. The others are taken out of the cone. Each parity splits the classes of equal faults. */
static void drop_equal_faults(const sign_table *signs, cone *found)
{
    size_t most = signs->allowance_count + 1;
    size_t next = most;
    for (size_t p = 0; p < found->count; p++)
        most += sign_length(signs, found->parities[p]);
    uint32_t *classes = array_new(signs->ctx, signs->atom_count, sizeof *classes);
    uint32_t *split = array_zeroed(signs->ctx, most, sizeof *split);
    bool *is_taken = array_zeroed(signs->ctx, most, sizeof *is_taken);
    if (!is_taken)
        return;
    for (size_t i = 0; i < signs->atom_count; i++)
        classes[i] = signs->atoms[i].allowance;
    for (size_t p = 0; p < found->count; p++) {
        size_t first = next;
        for (size_t k = 0; k < sign_length(signs, found->parities[p]); k++) {
            uint32_t *own = &classes[sign_members(signs, found->parities[p])[k]];
            if (split[*own] < first)
                split[*own] = (uint32_t)next++;
            *own = split[*own];
        }
    }
    for (size_t i = 0; i < signs->atom_count; i++)
        if (found->atoms[i] && signs->atoms[i].kind == ATOM_FAULT) {
            found->atoms[i] = !is_taken[classes[i]];
            is_taken[classes[i]] = true;
        }
}

typedef struct encoder {
    const sign_table *signs;
    cnf *clauses;
    sat_literal *of_atom;
    sat_literal *of_parity; /* 0 until it is needed */
    sat_literal *terms;
} encoder;

static sat_literal literal_of(encoder *to, sign of)
{
    sat_literal *known = &to->of_parity[of / 2];
    size_t count = 0;
    for (size_t k = 0; !*known && k < sign_length(to->signs, of); k++) {
        to->terms[count] = to->of_atom[sign_members(to->signs, of)[k]];
        count += to->terms[count] != SAT_FALSE;
    }
    if (!*known)
        *known = cnf_parity(to->signs->ctx, to->clauses, to->terms, count);
    return of & 1 ? -*known : *known;
}

static void encode_allowance(encoder *to, allowance given)
{
    size_t count = 0;
    for (size_t i = given.first; i < given.end; i++)
        if (to->signs->atoms[i].kind == ATOM_FAULT && to->of_atom[i] != SAT_FALSE)
            to->terms[count++] = to->of_atom[i];
    if (count > given.most)
        cnf_at_most(to->signs->ctx, to->clauses, to->terms, count, given.most);
}

const cnf *sign_clauses(const sign_table *signs, sign of, const sat_literal **literals)
{
    nqv_context *ctx = signs->ctx;
    cone found = cone_of(signs, of);
    encoder to = {signs, cnf_new(ctx), array_new(ctx, signs->atom_count, sizeof(sat_literal)),
                  array_zeroed(ctx, signs->parity_count, sizeof(sat_literal)),
                  array_new(ctx, signs->atom_count, sizeof(sat_literal))};
    if (!found.atoms || !to.terms)
        return NULL;
    drop_equal_faults(signs, &found);
    for (size_t i = 0; i < signs->atom_count; i++) {
        const atom *next = &signs->atoms[i];
        if (!found.atoms[i] || next->kind != ATOM_AND) {
            to.of_atom[i] = found.atoms[i] ? cnf_variable(ctx, to.clauses) : SAT_FALSE;
            continue;
        }
        sat_literal left = literal_of(&to, next->left);
        to.of_atom[i] = cnf_and(ctx, to.clauses, left, literal_of(&to, next->right));
    }
    sat_literal goal = literal_of(&to, of);
    CNF_CLAUSE(ctx, to.clauses, goal);
    for (size_t i = 0; i < signs->allowance_count; i++)
        encode_allowance(&to, signs->allowances[i]);
    *literals = to.of_atom;
    return failed(ctx) ? NULL : to.clauses;
}

static size_t first_bit(const uint64_t *column, size_t words)
{
    for (size_t w = 0; w < words; w++)
        if (column[w])
            return 64 * w + (size_t)__builtin_ctzll(column[w]);
    return SIZE_MAX;
}

static void eliminate(uint64_t *column, const uint64_t *earlier, size_t pivot, size_t words)
{
    if (column[pivot / 64] >> pivot % 64 & 1)
        for (size_t w = 0; w < words; w++)
            column[w] ^= earlier[w];
}

/* Coins count only through the parities that they stand in, so those with independent columns give
 * the same distribution as all. Returns their number. */
static size_t independent_coins(const sign_table *signs, const cone *found, size_t *coins)
{
    size_t words = found->count / 64 + 1;
    size_t *place = array_new(signs->ctx, signs->atom_count, sizeof *place);
    size_t variables = 0;
    for (size_t i = 0; place && i < signs->atom_count; i++)
        place[i] = found->atoms[i] && signs->atoms[i].kind != ATOM_AND ? ++variables * words : 0;
    uint64_t *columns = array_zeroed(signs->ctx, (variables + 1) * words, sizeof *columns);
    for (size_t p = 0; place && columns && p < found->count; p++)
        for (size_t k = 0; k < sign_length(signs, found->parities[p]); k++)
            columns[place[sign_members(signs, found->parities[p])[k]] + p / 64] |= UINT64_C(1)
                                                                                   << p % 64;
    size_t count = 0;
    size_t pivots[MOST_COUNTED_COINS + 1];
    for (size_t i = 0; place && columns && i < signs->atom_count && count <= MOST_COUNTED_COINS;
         i++) {
        if (!place[i])
            continue;
        for (size_t c = 0; c < count; c++)
            eliminate(columns + place[i], columns + place[coins[c]], pivots[c], words);
        pivots[count] = first_bit(columns + place[i], words);
        if (pivots[count] != SIZE_MAX)
            coins[count++] = i;
    }
    return count;
}

double sign_probability(const sign_table *signs, sign of)
{
    nqv_context *ctx = signs->ctx;
    scope temporaries = scope_open(ctx);
    cone found = cone_of(signs, of);
    size_t coins[MOST_COUNTED_COINS + 1];
    size_t count = found.atoms ? independent_coins(signs, &found, coins) : 0;
    if (count > MOST_COUNTED_COINS)
        give_up(ctx, "the run depends on more than %d random outcomes", MOST_COUNTED_COINS);
    uint64_t *values = array_zeroed(ctx, signs->atom_count, sizeof *values);
    size_t runs = 0;
    double hits = 0;
    for (; values && runs < (size_t)1 << count && !failed(ctx); runs += FORMULA_LANES) {
        for (size_t c = 0; c < count; c++)
            values[coins[c]] = formula_index_bit(c, runs);
        signs_evaluate(signs, found.atoms, values);
        hits += __builtin_popcountll(sign_value(signs, of, values));
    }
    return scope_number(ctx, temporaries, runs ? hits / (double)runs : NAN);
}
