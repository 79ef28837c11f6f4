#include "trajectory.h"

#include <check.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_TERMS 65536

void trajectory_start(trajectory *run, size_t basis_state, uint64_t seed)
{
    memset(run->amplitudes, 0, sizeof run->amplitudes);
    run->amplitudes[basis_state] = 1;
    run->random = seed;
    run->bit_count = 0;
}

static size_t flag_of(int qubit)
{
    return (size_t)TRAJECTORY_SIZE >> (qubit + 1);
}

void trajectory_apply(trajectory *run, const double complex *matrix, const int *qubits,
                      size_t count)
{
    double complex after[TRAJECTORY_SIZE] = {0};
    for (size_t from = 0; from < TRAJECTORY_SIZE; from++) {
        size_t column = 0;
        for (size_t k = 0; k < count; k++)
            column = 2 * column + ((from & flag_of(qubits[k])) != 0);
        for (size_t row = 0; row < (size_t)1 << count; row++) {
            size_t to = from;
            for (size_t k = 0; k < count; k++)
                to = (to & ~flag_of(qubits[k])) | (row >> (count - 1 - k) & 1) * flag_of(qubits[k]);
            after[to] += matrix[(row << count) + column] * run->amplitudes[from];
        }
    }
    memcpy(run->amplitudes, after, sizeof after);
}

bool trajectory_measure(trajectory *run, int qubit)
{
    double weights[2] = {0, 0};
    for (size_t i = 0; i < TRAJECTORY_SIZE; i++)
        weights[(i & flag_of(qubit)) != 0] += creal(run->amplitudes[i] * conj(run->amplitudes[i]));
    run->random = run->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    bool outcome = ldexp((double)(run->random >> 11), -53) < weights[1];
    for (size_t i = 0; i < TRAJECTORY_SIZE; i++)
        run->amplitudes[i] *=
            ((i & flag_of(qubit)) != 0) == outcome ? 1 / sqrt(weights[outcome]) : 0;
    return outcome;
}

void trajectory_reset(trajectory *run, int qubit)
{
    if (trajectory_measure(run, qubit))
        trajectory_apply(run, (const double complex[]){0, 1, 1, 0}, &qubit, 1);
}

static bool *bit_named(trajectory *run, const char *name, size_t length)
{
    size_t i = 0;
    while (i < run->bit_count &&
           (strncmp(run->names[i], name, length) != 0 || run->names[i][length]))
        i++;
    if (i == run->bit_count) {
        if (i == TRAJECTORY_BITS || length >= sizeof *run->names)
            ck_abort_msg("there is no room for the bit %s", name);
        (void)snprintf(run->names[run->bit_count++], sizeof *run->names, "%.*s", (int)length, name);
        run->bits[i] = false;
    }
    return &run->bits[i];
}

uint64_t trajectory_value(trajectory *run, const char *name, size_t width)
{
    uint64_t value = width ? 0 : *bit_named(run, name, strlen(name));
    for (size_t i = 0; i < width; i++) {
        char indexed[sizeof *run->names];
        int length = snprintf(indexed, sizeof indexed, "%s[%zu]", name, i);
        value |= (uint64_t)*bit_named(run, indexed, (size_t)length) << i;
    }
    return value;
}

/* Evaluates the text of a condition from `*at` on, with the signs from this one to the tightest. */
static bool truth_of(trajectory *run, const char **at, const char *signs)
{
    static bool terms[MOST_TERMS];
    char *end = NULL;
    if (*signs) {
        bool left = truth_of(run, at, signs + 1);
        while ((*at)[0] == ' ' && (*at)[1] == *signs) {
            *at += strlen(" & ");
            bool right = truth_of(run, at, signs + 1);
            left = *signs == '|' ? left || right : *signs == '^' ? left != right : left && right;
        }
        return left;
    }
    const char *first = (*at)++;
    if (*first == '!')
        return !truth_of(run, at, "");
    if (*first != '(') {
        *at = first + strcspn(first, " ;)");
        return *first == '@' ? terms[strtoul(first + 1, NULL, 10) % MOST_TERMS]
                             : *bit_named(run, first, (size_t)(*at - first));
    }
    for (size_t term = 0; **at == '@' && (term = strtoul(*at + 1, &end, 10), end[1] == ':');
         *at += 2) {
        *at = end + strlen(" := ");
        terms[term % MOST_TERMS] = truth_of(run, at, "|^&");
    }
    bool inside = truth_of(run, at, "|^&");
    ++*at;
    return inside;
}

static bool is_qubit(const char *name)
{
    return strncmp(name, "q[", 2) == 0;
}

/* A condition that is a qubit measures it. */
static bool passes(trajectory *run, nqv_context *ctx, const nqv_program *statement)
{
    const char *text = nqv_condition_text(ctx, nqv_program_condition(statement));
    return is_qubit(text) ? trajectory_measure(run, text[2] - '0') : truth_of(run, &text, "|^&");
}

static void follow_basic(trajectory *run, nqv_context *ctx, const nqv_program *program)
{
    static double complex matrix[TRAJECTORY_SIZE * TRAJECTORY_SIZE];
    nqv_statement kind = nqv_program_statement(program);
    const char *names = nqv_program_targets(ctx, program);
    int qubits[TRAJECTORY_QUBITS] = {0};
    size_t count = 0;
    for (const char *at = names; is_qubit(at); at += strlen("q[0]") + (at[4] == ' '))
        qubits[count++] = at[2] - '0';
    if (count == 0) {
        bool *bit = bit_named(run, names, strlen(names));
        *bit = kind == NQV_STATEMENT_APPLY && !*bit;
    } else if (kind == NQV_STATEMENT_APPLY) {
        (void)nqv_operator_read(ctx, nqv_program_gate(program), (double *)matrix,
                                2 * (sizeof matrix / sizeof *matrix));
        trajectory_apply(run, matrix, qubits, count);
    } else if (kind == NQV_STATEMENT_INIT) {
        trajectory_reset(run, qubits[0]);
    } else {
        trajectory_measure(run, qubits[0]);
    }
}

void trajectory_follow(trajectory *run, nqv_context *ctx, const nqv_program *program)
{
    switch (nqv_program_statement(program)) {
    case NQV_STATEMENT_SKIP:
    case NQV_STATEMENT_SEQUENCE:
        for (size_t i = 0; i < nqv_program_part_count(program); i++)
            trajectory_follow(run, ctx, nqv_program_part(program, i));
        break;
    case NQV_STATEMENT_REPEAT:
        for (uint64_t i = 0; i < nqv_program_rounds(program); i++)
            trajectory_follow(run, ctx, nqv_program_part(program, 0));
        break;
    case NQV_STATEMENT_IF:
        trajectory_follow(run, ctx, nqv_program_part(program, !passes(run, ctx, program)));
        break;
    case NQV_STATEMENT_WHILE:
        while (passes(run, ctx, program))
            trajectory_follow(run, ctx, nqv_program_part(program, 0));
        break;
    case NQV_STATEMENT_ASSIGN: {
        bool value = passes(run, ctx, program);
        const char *name = nqv_program_assigned(ctx, program);
        *bit_named(run, name, strlen(name)) = value;
        break;
    }
    case NQV_STATEMENT_INIT:
    case NQV_STATEMENT_APPLY:
    case NQV_STATEMENT_MEASURE:
        follow_basic(run, ctx, program);
        break;
    default:
        ck_abort_msg("a run cannot follow %.200s", nqv_program_text(ctx, program));
    }
}
