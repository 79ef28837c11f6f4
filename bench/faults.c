/* Fault tolerance: a cat state that is checked and retried, and a surface code with a table. */
#include "../examples/support/shorthand.h"
#include "workload.h"

#include <string.h>

enum {
    MOST_QUBITS = 64,
    DISTANCE = 5,
    DATA = DISTANCE * DISTANCE,
    CHECKS = (DATA - 1) / 2 /* of each kind */
};

typedef struct string_table {
    size_t count;
    char letters[MOST_QUBITS][MOST_QUBITS + 1];
    const char *strings[MOST_QUBITS];
} string_table;

static void add_string(string_table *table, unsigned qubits, uint64_t support, char letter)
{
    char *letters = table->letters[table->count];
    memset(letters, 'I', qubits);
    letters[qubits] = '\0';
    for (unsigned k = 0; k < qubits; k++)
        if (support >> k & 1)
            letters[k] = letter;
    table->strings[table->count++] = letters;
}

/* One pass of neighbouring checks stands two faults, and not three. */
static triple claim_cat(nqv_context *ctx, const instance *job)
{
    unsigned qubits = (unsigned)job->size.qubits;
    size_t most = job->holds ? 2 : 3;
    string_table checks = {0};
    nqv_program *round =
        SEQUENCE(ctx, nqv_program_init(ctx, numbered("d", qubits).text), gate(ctx, "H", "d0"));
    for (unsigned k = 1; k < qubits; k++)
        round = SEQUENCE(ctx, round, gate(ctx, "CX", formatted("d0 d%u", k).text));
    nqv_condition *again = nqv_condition_constant(ctx, false);
    for (unsigned k = 0; k + 1 < qubits; k++) {
        short_text flag = formatted("f%u", k);
        round = SEQUENCE(ctx, round, nqv_program_init(ctx, "p"),
                         gate(ctx, "CX", formatted("d%u p", k).text),
                         gate(ctx, "CX", formatted("d%u p", k + 1).text),
                         nqv_program_measure_into(ctx, "p", flag.text));
        again = nqv_condition_or(ctx, again, nqv_condition_bit(ctx, flag.text));
        add_string(&checks, qubits, UINT64_C(3) << k, 'Z');
    }
    nqv_program *program =
        SEQUENCE(ctx, nqv_program_assign(ctx, "f0", nqv_condition_constant(ctx, true)),
                 nqv_program_faults(ctx, most, nqv_program_loop(ctx, again, round)));
    nqv_operator *code = nqv_operator_stabilizer(ctx, checks.strings, checks.count);
    return (triple){
        NQV_TOTAL, nqv_assertion_constant(ctx, 1), program,
        nqv_assertion_new(ctx, nqv_operator_within(ctx, most, code), numbered("d", qubits).text)};
}

const workload checked_cat_workload = {.claim = claim_cat};

/* The plaquettes of one colour of the rotated surface code, as sets of data qubits. */
static void list_checks(bool of_x, uint64_t *checks)
{
    for (int row = -1; row < DISTANCE; row++)
        for (int column = -1; column < DISTANCE; column++) {
            int along = of_x ? column : row;
            if (((row + column) % 2 == 0) != of_x || along < 0 || along == DISTANCE - 1)
                continue;
            *checks = 0;
            for (int corner = 0; corner < 4; corner++) {
                int r = row + corner / 2;
                int c = column + corner % 2;
                if (r >= 0 && r < DISTANCE && c >= 0 && c < DISTANCE)
                    *checks |= UINT64_C(1) << (r * DISTANCE + c);
            }
            checks++;
        }
}

/* Tests the syndrome bits from `check` on, and undoes the error that the table has for them. */
static nqv_program *look_up(nqv_context *ctx, const uint64_t *table, const char *error,
                            unsigned check, size_t syndrome)
{
    nqv_program *steps = NULL;
    for (unsigned k = 0; check == CHECKS && k < DATA; k++)
        if (table[syndrome] >> k & 1) {
            nqv_program *undo = gate(ctx, error, formatted("d%u", k).text);
            steps = steps ? SEQUENCE(ctx, steps, undo) : undo;
        }
    if (check == CHECKS)
        return steps;
    nqv_program *yes = look_up(ctx, table, error, check + 1, syndrome | (size_t)1 << check);
    nqv_program *no = look_up(ctx, table, error, check + 1, syndrome);
    if (!yes && !no)
        return NULL;
    return nqv_program_test(ctx, nqv_condition_bit(ctx, formatted("s%u", check).text),
                            yes ? yes : nqv_program_skip(ctx), no ? no : nqv_program_skip(ctx));
}

static nqv_program *recover(nqv_context *ctx, bool of_x, string_table *code)
{
    uint64_t checks[CHECKS] = {0};
    uint64_t table[1 << CHECKS] = {0};
    list_checks(of_x, checks);
    nqv_program *steps = nqv_program_skip(ctx);
    for (unsigned i = 0; i < CHECKS; i++) {
        add_string(code, DATA + 1, checks[i], of_x ? 'X' : 'Z');
        steps = SEQUENCE(ctx, steps, nqv_program_init(ctx, "p"), gate(ctx, "H", "p"));
        for (unsigned k = 0; k < DATA; k++)
            if (checks[i] >> k & 1)
                steps =
                    SEQUENCE(ctx, steps, gate(ctx, of_x ? "CX" : "CZ", formatted("p d%u", k).text));
        steps = SEQUENCE(ctx, steps, gate(ctx, "H", "p"),
                         nqv_program_measure_into(ctx, "p", formatted("s%u", i).text));
    }
    for (unsigned pair = 0; pair < DATA * DATA; pair++) {
        uint64_t error = UINT64_C(1) << pair / DATA | UINT64_C(1) << pair % DATA;
        size_t syndrome = 0;
        for (unsigned i = 0; i < CHECKS; i++)
            syndrome |= (size_t)__builtin_parityll(checks[i] & error) << i;
        table[syndrome] = error;
    }
    return SEQUENCE(ctx, steps, look_up(ctx, table, of_x ? "Z" : "X", 0, 0));
}

/* The logical qubit is in a Bell pair with d25. */
static triple claim_lookup(nqv_context *ctx, const instance *job)
{
    string_table code = {0};
    nqv_program *idle = nqv_program_skip(ctx);
    uint64_t column = UINT64_C(1) << DATA;
    for (unsigned k = 0; k < DATA; k++) {
        idle = SEQUENCE(ctx, idle, gate(ctx, "I", formatted("d%u", k).text));
        column |= (uint64_t)(k % DISTANCE == 0) << k;
    }
    nqv_program *program = nqv_program_faults(ctx, job->holds ? 2 : 3, idle);
    program = SEQUENCE(ctx, program, recover(ctx, true, &code));
    program = SEQUENCE(ctx, program, recover(ctx, false, &code));
    add_string(&code, DATA + 1, column, 'X');
    add_string(&code, DATA + 1, UINT64_C(1) << DATA | ((1U << DISTANCE) - 1), 'Z');
    nqv_assertion *intact = nqv_assertion_new(
        ctx, nqv_operator_stabilizer(ctx, code.strings, code.count), numbered("d", DATA + 1).text);
    return (triple){NQV_TOTAL, intact, program, intact};
}

const workload lookup_workload = {.claim = claim_lookup};
