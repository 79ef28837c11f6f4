/* Tests and predicates as signs. */
#include "linalg/bits.h"
#include "operator/algebra.h"
#include "stabilizer/run.h"

#include <math.h>

/* A diagonal projector that is no code is read as a table, up to this size. */
#define MOST_TABLE_QUBITS 16

static sign either(sign_table *signs, sign test, sign yes, sign no)
{
    if (yes == no)
        return yes;
    sign first = sign_and(signs, test, yes);
    return sign_or(signs, first, sign_and(signs, test ^ 1, no));
}

/* Whether the values of the checks from `first` on are those of one of the syndromes, which it
 * reorders. Equal parts of this decision tree are one sign. */
static sign among(sign_table *signs, const sign *values, size_t first, size_t checks,
                  const uint64_t **syndromes, size_t count)
{
    if (count == 0 || first == checks || !context_spend(signs->ctx, (double)count))
        return count > 0;
    size_t clear = 0;
    for (size_t i = 0; i < count; i++)
        if (!word_bit(syndromes[i], first)) {
            const uint64_t *moved = syndromes[clear];
            syndromes[clear++] = syndromes[i];
            syndromes[i] = moved;
        }
    sign no = among(signs, values, first + 1, checks, syndromes, clear);
    sign yes = among(signs, values, first + 1, checks, syndromes + clear, count - clear);
    return either(signs, values[first], yes, no);
}

static sign observe_code(survey *all, tableau *state, const stabilizer_code *code, const qubit *ids)
{
    const syndrome_set *allowed = code_syndromes(all->ctx, code);
    sign *values = array_new(all->ctx, code->checks->count, sizeof *values);
    const uint64_t **syndromes =
        allowed ? array_new(all->ctx, allowed->count, sizeof(uint64_t *)) : NULL;
    if (!syndromes)
        return SIGN_NEVER;
    for (size_t i = 0; i < code->checks->count; i++)
        values[i] = tableau_measure(state, pauli_at(code->checks, i), ids, code->qubits);
    for (size_t i = 0; i < allowed->count; i++)
        syndromes[i] = allowed->data + i * allowed->words;
    return among(all->signs, values, 0, code->checks->count, syndromes, allowed->count);
}

static sign looked_up(survey *all, const sign *values, size_t count, const amplitude *entries,
                      double *deviation)
{
    if (count == 0) {
        bool is_one = creal(*entries) > 0.5;
        *deviation = fmax(*deviation, cabs(*entries - is_one));
        return is_one;
    }
    sign no = looked_up(all, values + 1, count - 1, entries, deviation);
    sign yes = looked_up(all, values + 1, count - 1, entries + dimension_of(count - 1), deviation);
    return either(all->signs, values[0], yes, no);
}

static sign refuse_predicate(survey *all)
{
    give_up(all->ctx, "a predicate is no projector that Pauli measurements decide");
    return SIGN_NEVER;
}

static sign observe_table(survey *all, tableau *state, const nqv_operator *op, const qubit *ids)
{
    size_t count = operator_is_scalar(op) ? 0 : op->qubits;
    if (count > 0 &&
        (!operator_is_flat(op) || !operator_is_diagonal(op) || count > MOST_TABLE_QUBITS))
        return refuse_predicate(all);
    const amplitude *entries = count ? operator_diagonal_of(all->ctx, op) : &op->scalar;
    sign values[MOST_TABLE_QUBITS] = {0};
    for (size_t k = 0; k < count; k++)
        values[k] = tableau_measure_z(state, ids[k]);
    double deviation = 0;
    sign inside = entries ? looked_up(all, values, count, entries, &deviation) : SIGN_NEVER;
    survey_charge(all, deviation);
    return deviation <= all->ctx->tolerance ? inside : refuse_predicate(all);
}

static const stabilizer_code *as_code(survey *all, const nqv_operator *op)
{
    double deviation = 0;
    const stabilizer_code *code =
        operator_is_scalar(op) ? NULL : code_of_operator(all->ctx, op, &deviation);
    survey_charge(all, deviation);
    return code;
}

sign survey_observe(survey *all, tableau *state, const nqv_operator *projector, const qubit *ids)
{
    if (projector->right) {
        size_t before = projector->qubits - projector->right->qubits;
        sign first =
            projector->left ? survey_observe(all, state, projector->left, ids) : SIGN_ALWAYS;
        for (size_t k = 0; !projector->left && k < before; k++)
            first = sign_and(all->signs, first, tableau_measure_z(state, ids[k]));
        sign second = survey_observe(all, state, projector->right, ids + before);
        return projector->left ? sign_and(all->signs, first, second)
                               : sign_or(all->signs, first ^ 1, second);
    }
    scope temporaries = scope_open(all->ctx);
    const stabilizer_code *code = as_code(all, projector);
    sign inside =
        code ? observe_code(all, state, code, ids) : observe_table(all, state, projector, ids);
    scope_close(all->ctx, temporaries);
    return inside;
}

void survey_impose_code(survey *all, tableau *state, const stabilizer_code *code, const qubit *ids)
{
    for (size_t i = 0; i < code->checks->count && !failed(all->ctx); i++)
        tableau_assume_false(state,
                             tableau_measure(state, pauli_at(code->checks, i), ids, code->qubits));
    all->allowance = allowance_begin(all->signs, code->radius);
    for (size_t k = 0; code->radius > 0 && k < code->qubits; k++)
        survey_strike(all, state, &ids[k], 1, false);
    allowance_end(all->signs, all->allowance);
    all->allowance = 0;
}

void survey_impose(survey *all, tableau *state, const nqv_operator *projector, const qubit *ids)
{
    if (operator_is_scalar(projector) && projector->scalar != 0)
        return;
    if (projector->form == FORM_TENSOR) {
        survey_impose(all, state, projector->left, ids);
        survey_impose(all, state, projector->right, ids + projector->left->qubits);
        return;
    }
    const stabilizer_code *code = as_code(all, projector);
    if (code)
        survey_impose_code(all, state, code, ids);
    else
        state->reached =
            sign_and(all->signs, state->reached, observe_table(all, state, projector, ids));
}

/* A condition on several qubits in superposition would not measure each of them. */
static sign test_condition(survey *all, tableau *state, const nqv_program *guarded)
{
    const formula *flat = condition_formula(all->ctx, guarded->condition);
    sign *terms = flat ? array_new(all->ctx, flat->count, sizeof *terms) : NULL;
    for (size_t i = 0; terms && i < flat->count; i++) {
        formula_term term = flat->terms[i];
        if (term.kind == LOGIC_BIT) {
            qubit bit = flat->bits->ids[term.left];
            if (flat->count > 2 && !tableau_is_definite(state, bit))
                give_up(all->ctx, "%s tests %s, which is in superposition",
                        program_title(all->ctx, guarded), name_of(all->ctx, bit));
            terms[i] = tableau_measure_z(state, bit);
        } else if (term.kind == LOGIC_NOT) {
            terms[i] = terms[term.left] ^ 1;
        } else if (term.kind == LOGIC_FALSE || term.kind == LOGIC_TRUE) {
            terms[i] = term.kind == LOGIC_TRUE;
        } else {
            terms[i] = (term.kind == LOGIC_XOR ? sign_xor
                        : term.kind == LOGIC_AND
                            ? sign_and
                            : sign_or)(all->signs, terms[term.left], terms[term.right]);
        }
    }
    return terms ? terms[flat->count - 1] : SIGN_NEVER;
}

/* The check that is +1 for an outcome, if its operator is the projector on that. */
static const pauli_table *check_of(survey *all, const nqv_operator *kraus)
{
    const stabilizer_code *code =
        kraus->form == FORM_CODE || kraus->qubits <= MOST_CLIFFORD_QUBITS + 2 ? as_code(all, kraus)
                                                                              : NULL;
    return code && code->radius == 0 && code->checks->count == 1 ? code->checks : NULL;
}

/* The two operators are complete, so two such projectors are each other's complement. */
static sign test_measurement(survey *all, tableau *state, const nqv_program *guarded)
{
    const nqv_operator *const *kraus = guarded->measurement->kraus;
    const qubit_list *targets = guarded->targets;
    if (measurement_is_computational(guarded->measurement))
        return tableau_measure_z(state, targets->ids[0]) ^ (kraus[OUTCOME_THEN]->entries[0] == 1);
    const pauli_table *check = check_of(all, kraus[OUTCOME_THEN]);
    if (check && check_of(all, kraus[OUTCOME_ELSE]))
        return tableau_measure(state, pauli_at(check, 0), targets->ids, targets->count) ^ 1;
    give_up(all->ctx, "%s measures no Pauli string", program_title(all->ctx, guarded));
    return SIGN_NEVER;
}

sign survey_test(survey *all, tableau *state, const nqv_program *guarded)
{
    scope temporaries = scope_open(all->ctx);
    sign holds = (guarded->condition ? test_condition : test_measurement)(all, state, guarded);
    scope_close(all->ctx, temporaries);
    return holds;
}
