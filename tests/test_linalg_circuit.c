/* Circuits against the definition of a gate, for every form, kernel path and number of threads. */
#include "linalg_fixture.h"

#include "linalg/circuit_path.h"

#include <string.h>

#define AGREEMENT 1e-11

typedef enum family {
    FAMILY_COMPLEX,
    FAMILY_REAL,
    FAMILY_DIAGONAL,
    FAMILY_PERMUTATION,
    FAMILY_HIDDEN_CONTROL,
    FAMILY_LOW_RANK,
    FAMILY_SPARSE,
    FAMILY_MIXED,
    FAMILY_COUNT
} family;

static size_t offset_of(const gate *applied, size_t row)
{
    size_t offset = 0;
    for (size_t i = 0; i < applied->width; i++)
        offset |= (row >> (applied->width - 1 - i) & 1) << applied->bits[i];
    return offset;
}

/* image = M·x, or Mᵀ·x, for M = scalar·I + V·core·V†. */
static void multiply_low_rank(const gate *applied, const amplitude *x, amplitude *image)
{
    size_t rows = dimension_of(applied->width);
    size_t rank = applied->rank;
    bool flipped = applied->transposed;
    for (size_t row = 0; row < rows; row++)
        image[row] = applied->scalar * x[row];
    for (size_t j = 0; j < rank; j++) {
        const amplitude *right = applied->entries + j * rows;
        amplitude overlap = 0;
        for (size_t row = 0; row < rows; row++)
            overlap += (flipped ? right[row] : conj(right[row])) * x[row];
        for (size_t k = 0; k < rank; k++) {
            const amplitude *left = applied->entries + k * rows;
            amplitude factor = overlap * applied->core[flipped ? k * rank + j : j * rank + k];
            for (size_t row = 0; row < rows; row++)
                image[row] += (flipped ? conj(left[row]) : left[row]) * factor;
        }
    }
}

static void multiply(const gate *applied, const amplitude *x, amplitude *image)
{
    size_t rows = dimension_of(applied->width);
    if (applied->form == GATE_LOW_RANK) {
        multiply_low_rank(applied, x, image);
        return;
    }
    for (size_t row = 0; row < rows; row++) {
        image[row] = applied->form == GATE_DIAGONAL ? applied->entries[row] * x[row] : 0;
        for (size_t k = 0; applied->form == GATE_DENSE && k < rows; k++)
            image[row] +=
                applied->entries[applied->transposed ? row * rows + k : k * rows + row] * x[k];
    }
}

static void apply_by_definition(const gate *applied, amplitude *entries, size_t length)
{
    scope temporaries = scope_open(ctx);
    size_t rows = dimension_of(applied->width);
    size_t *offsets = array_new(ctx, rows, sizeof *offsets);
    amplitude *x = vectors_new(ctx, applied->width, 2);
    amplitude *image = x + rows;
    for (size_t row = 0; row < rows; row++)
        offsets[row] = offset_of(applied, row);
    for (size_t base = 0; base < length; base++) {
        if ((base & (offsets[rows - 1] | applied->controls)) != applied->controls)
            continue;
        amplitude *group = entries + base;
        for (size_t row = 0; row < rows; row++)
            x[row] = applied->conjugated ? conj(group[offsets[row]]) : group[offsets[row]];
        multiply(applied, x, image);
        for (size_t row = 0; row < rows; row++)
            group[offsets[row]] = applied->conjugated ? conj(image[row]) : image[row];
    }
    scope_close(ctx, temporaries);
}

static amplitude random_phase(void)
{
    return random_below(2) ? 1 : cexp(amplitude_of(0, 3 * random_real()));
}

static void fill_dense(gate *made, family kind)
{
    size_t rows = dimension_of(made->width);
    amplitude *entries = random_amplitudes(rows * rows);
    size_t shift = random_below(rows);
    size_t control = dimension_of(random_below(made->width + 1));
    size_t value = control * random_below(2);
    for (size_t column = 0; column < rows; column++) {
        for (size_t row = 0; row < rows; row++) {
            amplitude *entry = entries + column * rows + row;
            *entry =
                (kind == FAMILY_REAL ? 1.7 * creal(*entry) : 1.2 * *entry) / sqrt((double)rows);
            if (kind == FAMILY_PERMUTATION)
                *entry = row == (3 * column + shift) % rows ? random_phase() : 0;
            bool acting = (row & control) == value && (column & control) == value;
            if (kind == FAMILY_HIDDEN_CONTROL && !acting)
                *entry = row == column ? 1 : 0;
        }
    }
    made->entries = entries;
}

static void fill_low_rank(gate *made, family kind)
{
    size_t rows = dimension_of(made->width);
    made->form = GATE_LOW_RANK;
    made->rank = random_below(4);
    made->core = random_amplitudes(made->rank * made->rank);
    made->scalar = random_phase() * (random_below(3) ? 1 : random_below(2) ? 0.7 : 0);
    amplitude *columns = random_amplitudes(rows * made->rank);
    amplitudes_scale(columns, kind == FAMILY_SPARSE ? 0 : 1 / sqrt((double)rows), columns,
                     rows * made->rank);
    for (size_t left = random_below(4); left > 0; left--)
        for (size_t at = random_below(rows); at < rows * made->rank; at += rows)
            columns[at] = random_phase() / 2;
    made->entries = columns;
}

static gate random_gate(family kind, size_t bits)
{
    if (kind == FAMILY_MIXED)
        kind = (family)random_below(FAMILY_MIXED);
    bool compact = kind == FAMILY_DIAGONAL || kind >= FAMILY_LOW_RANK;
    size_t widest = random_below(3) ? 2 : compact && random_below(2) ? bits : 6;
    gate made = {.width = random_below((widest < bits ? widest : bits) + 1)};
    made.transposed = random_below(2);
    made.conjugated = random_below(2);
    bool in_order = random_below(4) == 0;
    size_t used = 0;
    for (size_t i = 0; i < made.width; i++) {
        do
            made.bits[i] = (unsigned char)(in_order ? made.width - 1 - i : random_below(bits));
        while (used >> made.bits[i] & 1);
        used |= dimension_of(made.bits[i]);
    }
    while (bits > 0 && random_below(4) == 0)
        made.controls |= dimension_of(random_below(bits)) & ~used;
    if (kind == FAMILY_DIAGONAL) {
        amplitude *phases = vectors_new(ctx, made.width, 1);
        for (size_t i = 0; i < dimension_of(made.width); i++)
            phases[i] = random_phase();
        made.form = GATE_DIAGONAL;
        made.entries = phases;
    } else if (compact) {
        fill_low_rank(&made, kind);
    } else {
        fill_dense(&made, kind);
    }
    return made;
}

typedef struct trial {
    size_t bits;
    size_t vector_count;
    size_t gate_count;
    uint64_t rounds;
} trial;

static void check_circuit(const gate *gates, trial shape)
{
    size_t length = shape.vector_count << shape.bits;
    const amplitude *input = random_amplitudes(length);
    amplitude *expected = amplitudes_copy(ctx, input, length);
    for (uint64_t round = 0; round < shape.rounds; round++)
        for (size_t i = 0; i < shape.gate_count; i++)
            apply_by_definition(&gates[i], expected, length);
    double allowed = AGREEMENT * sqrt(amplitudes_weight(expected, length)) + 1e-15;
    for (size_t path = KERNEL_PORTABLE; path <= kernel_best_path(); path++) {
        amplitude *results[2];
        double work[2];
        for (size_t i = 0; i < 2; i++) {
            results[i] = amplitudes_copy(ctx, input, length);
            ctx->threads = 1 + 2 * i;
            context_start_clock(ctx);
            ck_assert(circuit_run_with(ctx, gates, shape.gate_count, shape.rounds, results[i],
                                       shape.bits, shape.vector_count, (kernel_path)path));
            work[i] = ctx->work;
        }
        ck_assert_double_le(distance_between(results[0], expected, length), allowed);
        ck_assert_int_eq(memcmp((void *)results[0], (void *)results[1], length * sizeof *input), 0);
        ck_assert_double_eq(work[0], work[1]);
    }
}

static const trial trials[] = {{0, 3, 4, 1},   {1, 1, 9, 2},   {3, 5, 20, 1},  {7, 1, 30, 1},
                               {7, 3, 6, 11},  {2, 7, 3, 40},  {5, 70, 4, 21}, {3, 9001, 9, 1},
                               {11, 1, 40, 1}, {12, 7, 10, 3}, {16, 1, 30, 1}, {15, 3, 1, 1}};

#define TRIAL_COUNT ((int)(sizeof trials / sizeof *trials))

static gate *random_circuit(family kind, trial shape)
{
    gate *gates = array_new(ctx, shape.gate_count, sizeof *gates);
    for (size_t i = 0; i < shape.gate_count; i++)
        gates[i] = random_gate(kind, shape.bits);
    return gates;
}

START_TEST(random_circuits_follow_the_definition)
{
    random_seed(_i);
    trial shape = trials[_i % TRIAL_COUNT];
    int kind = _i / TRIAL_COUNT;
    check_circuit(random_circuit(kind < FAMILY_MIXED ? (family)kind : FAMILY_MIXED, shape), shape);
}
END_TEST

START_TEST(long_circuits_cross_windows)
{
    trial shape = {6, 17, 9000, 1};
    check_circuit(random_circuit(FAMILY_PERMUTATION, shape), shape);
}
END_TEST

static gate reflection_about(const amplitude *vector, size_t bits, double sign)
{
    amplitude *core = vectors_new(ctx, 0, 1);
    *core = -2 * sign;
    gate made = {.form = GATE_LOW_RANK, .entries = vector, .scalar = sign, .rank = 1, .core = core};
    for (; made.width < bits; made.width++)
        made.bits[made.width] = (unsigned char)(bits - 1 - made.width);
    return made;
}

static amplitude *basis_vector(size_t bits, size_t index)
{
    amplitude *vector = vectors_zeroed(ctx, bits, 1);
    vector[index] = 1;
    return vector;
}

START_TEST(grover_search_finds_its_mark)
{
    enum {
        BITS = 18,
        MARK = 140503,
        ROUNDS = 101
    };
    const amplitude hadamard[] = {M_SQRT1_2, M_SQRT1_2, M_SQRT1_2, -M_SQRT1_2};
    gate round[2 * BITS + 2];
    round[0] = reflection_about(basis_vector(BITS, MARK), BITS, 1);
    round[BITS + 1] = reflection_about(basis_vector(BITS, 0), BITS, -1);
    for (size_t i = 0; i < BITS; i++) {
        round[1 + i] = (gate){.width = 1, .bits = {(unsigned char)i}, .entries = hadamard};
        round[BITS + 2 + i] = round[1 + i];
    }
    amplitude *state = basis_vector(BITS, 0);
    ck_assert(circuit_run(ctx, round + 1, BITS, 1, state, BITS, 1));
    ck_assert(circuit_run(ctx, round, 2 * BITS + 2, ROUNDS, state, BITS, 1));
    ck_assert_double_eq_tol(creal(state[MARK]), sin((2 * ROUNDS + 1) * asin(1.0 / 512)), 1e-11);
}
END_TEST

START_TEST(gates_that_reach_few_tiles_are_not_lost)
{
    random_seed(_i);
    trial shape = {18, 1, 9, 2};
    gate *gates = array_new(ctx, shape.gate_count, sizeof *gates);
    for (size_t i = 0; i < shape.gate_count; i++) {
        gates[i] = random_gate(FAMILY_COMPLEX, 3);
        gates[i].controls |= i % 3 == 1 ? (uint64_t)7 << (14 + i % 2) : 0;
    }
    check_circuit(gates, shape);
}
END_TEST

START_TEST(long_sums_stay_accurate)
{
    size_t bits = 21;
    size_t length = dimension_of(bits);
    amplitude *uniform = vectors_new(ctx, bits, 1);
    for (size_t i = 0; i < length; i++)
        uniform[i] = 1 / sqrt((double)length);
    gate reflection = reflection_about(uniform, bits, -1);
    amplitude *state = amplitudes_copy(ctx, uniform, length);
    ck_assert(circuit_run(ctx, &reflection, 1, 1, state, bits, 1));
    ck_assert_double_le(distance_between(state, uniform, length), 2e-15);
}
END_TEST

START_TEST(many_rounds_become_a_power)
{
    const double angle = 1e-9;
    const amplitude turn[] = {cos(angle), sin(angle), -sin(angle), cos(angle)};
    gate controlled = {.width = 1, .bits = {9}, .controls = 4, .entries = turn};
    amplitude *state = basis_vector(12, 5);
    ck_assert(circuit_run(ctx, &controlled, 1, 1000000001, state, 12, 1));
    ck_assert_double_eq_tol(creal(state[512 + 5]), sin(1.0), 1e-7);
}
END_TEST

static void cancel_on_progress(void *user, const char *stage, double fraction)
{
    if (strcmp(stage, "applying gates") == 0 && fraction > 0)
        nqv_context_cancel(user);
}

START_TEST(endless_runs_report_and_can_be_cancelled)
{
    trial shape = {17, 1, 40, UINT64_MAX};
    const gate *gates = random_circuit(FAMILY_PERMUTATION, shape);
    ctx->threads = 3;
    ctx->progress = cancel_on_progress;
    ctx->progress_user = ctx;
    ck_assert(!circuit_run(ctx, gates, shape.gate_count, shape.rounds, basis_vector(shape.bits, 0),
                           shape.bits, 1));
    ck_assert_int_eq(ctx->failure.status, NQV_ERROR_CANCELLED);
}
END_TEST

START_TEST(any_memory_limit_gives_a_clean_failure)
{
    random_seed(_i);
    trial shape = trials[_i];
    const gate *gates = random_circuit(FAMILY_MIXED, shape);
    amplitude *state = vectors_zeroed(ctx, shape.bits, shape.vector_count);
    size_t used = ctx->memory_used;
    for (size_t room = 0;; room += 100 + room / 32) {
        ctx->memory_limit = used + room;
        if (circuit_run(ctx, gates, shape.gate_count, shape.rounds, state, shape.bits,
                        shape.vector_count))
            break;
        ck_assert(context_recover(ctx));
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("circuit");
    TCase *tests = case_in_call(suite, "circuit");
    tcase_add_loop_test(tests, random_circuits_follow_the_definition, 0,
                        (FAMILY_COUNT + 4) * TRIAL_COUNT);
    tcase_add_test(tests, long_circuits_cross_windows);
    tcase_add_test(tests, grover_search_finds_its_mark);
    tcase_add_loop_test(tests, gates_that_reach_few_tiles_are_not_lost, 0, 3);
    tcase_add_test(tests, long_sums_stay_accurate);
    tcase_add_test(tests, many_rounds_become_a_power);
    tcase_add_test(tests, endless_runs_report_and_can_be_cancelled);
    tcase_add_loop_test(tests, any_memory_limit_gives_a_clean_failure, 0, TRIAL_COUNT);
    return suite;
}
