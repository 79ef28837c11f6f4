/* Random dynamic circuits are compiled by sound rewrites, half of them with one fault, and each
 * method's bounds are compared with density matrices. */
#include "equal_fixture.h"
#include "support/dense.h"

#include <math.h>

#define MOST_STEPS 14
#define MOST_QUBITS 3
#define BIT_VALUES 4
#define INPUTS_TRIED 2
#define EXACT 1e-11

typedef enum kind {
    KIND_H,
    KIND_X,
    KIND_RZ,
    KIND_RY,
    KIND_MEASURE,
    KIND_RESET,
    KIND_CLEAR, /* of a qubit and a bit */
    KIND_CX,
    KIND_CP,
    KIND_SWAP,
    KIND_CCX,
    KIND_NONE
} kind;

static const struct {
    const char *text;
    unsigned true_for; /* a mask of the values of c */
} guards[] = {{"true", 15},   {"c[0]", 10},       {"!c[1]", 3},        {"c == 2", 4},
              {"c != 0", 14}, {"c[0] ^ c[1]", 6}, {"c[0] || c[1]", 14}};

typedef struct step {
    kind is;
    size_t on[MOST_QUBITS];
    size_t bit;
    double angle;
    size_t guard;
} step;

typedef struct circuit {
    size_t qubits;
    size_t count;
    step steps[MOST_STEPS];
} circuit;

static void draw_operands(step *drawn, size_t qubits)
{
    const char *letters = draw_qubits(qubits, qubits);
    for (size_t k = 0; k < qubits; k++)
        drawn->on[k] = (size_t)(letters[2 * k] - 'a');
}

static circuit draw_circuit(size_t qubits)
{
    static const kind last[] = {KIND_NONE, KIND_CLEAR, KIND_SWAP, KIND_CCX};
    circuit drawn = {.qubits = qubits, .count = draw_between(3, MOST_STEPS)};
    bool is_dynamic = !draw_one_in(3);
    for (step *next = drawn.steps; next < drawn.steps + drawn.count; next++) {
        do
            next->is = (kind)draw_below(last[qubits] + 1);
        while (!is_dynamic && next->is >= KIND_MEASURE && next->is <= KIND_CLEAR);
        draw_operands(next, qubits);
        next->bit = draw_below(2);
        next->angle = draw_one_in(2) ? M_PI / 4 * (double)draw_below(8) : 6 * draw_uniform();
        next->guard = is_dynamic && draw_one_in(3) ? draw_below(sizeof guards / sizeof *guards) : 0;
    }
    return drawn;
}

/* An angle, the operands, a lost condition, or a dropped step such as a reset. */
static circuit with_fault(circuit given)
{
    step *hit = &given.steps[draw_below(given.count)];
    if (hit->guard > 0 && draw_one_in(2))
        hit->guard = 0;
    else if (hit->is == KIND_RZ || hit->is == KIND_RY || hit->is == KIND_CP)
        hit->angle += draw_one_in(2) ? 1e-4 : 1;
    else if (hit->is == KIND_RESET || draw_one_in(2))
        hit->is = KIND_NONE;
    else
        draw_operands(hit, given.qubits);
    return given;
}

static const dense *gate_of(const step *given, size_t qubits)
{
    double c = cos(given->angle / 2);
    double s = sin(given->angle / 2);
    const dense *flip = dense_of(1, (double complex[]){0, 1, 1, 0});
    const dense *turn =
        dense_of(1, (double complex[]){1, 0, 0, cexp(IMAGINARY_UNIT * given->angle)});
    const dense *gates[KIND_NONE] = {
        [KIND_H] = dense_of(1, (double complex[]){M_SQRT1_2, M_SQRT1_2, M_SQRT1_2, -M_SQRT1_2}),
        [KIND_X] = flip,
        [KIND_RZ] = turn,
        [KIND_RY] = dense_of(1, (double complex[]){c, -s, s, c}),
        [KIND_CX] = dense_controlled(flip, 1),
        [KIND_CP] = dense_controlled(turn, 1),
        [KIND_SWAP] = dense_of(2, (double complex[16]){[0] = 1, [6] = 1, [9] = 1, [15] = 1}),
        [KIND_CCX] = dense_controlled(flip, 2)};
    const char *letters = pool_print("%c %c %c", (int)('a' + given->on[0]),
                                     (int)('a' + given->on[1]), (int)('a' + given->on[2]));
    const dense *chosen = gates[given->is];
    return dense_extend(chosen, pool_print("%.*s", 2 * (int)chosen->qubits - 1, letters), qubits);
}

/* A density matrix for each value of the bits, or NULL. */
typedef struct ensemble {
    const dense *parts[BIT_VALUES];
} ensemble;

static void add_part(ensemble *sum, size_t value, const dense *part)
{
    sum->parts[value] = sum->parts[value] ? dense_combine(1, sum->parts[value], 1, part) : part;
}

static void add_image(ensemble *sum, const step *given, size_t value, const dense *part)
{
    if (given->is == KIND_NONE || !(guards[given->guard].true_for >> value & 1)) {
        add_part(sum, value, part);
        return;
    }
    if (given->is < KIND_MEASURE || given->is > KIND_CLEAR) {
        add_part(sum, value, dense_sandwich(gate_of(given, part->qubits), part));
        return;
    }
    for (size_t seen = 0; seen < 2; seen++) {
        size_t left = given->is == KIND_MEASURE ? seen : 0;
        const dense *kraus = dense_extend(
            dense_unit(1, left, seen), pool_print("%c", (int)('a' + given->on[0])), part->qubits);
        size_t written = (value & ~((size_t)1 << given->bit)) | left << given->bit;
        add_part(sum, given->is == KIND_RESET ? value : written, dense_sandwich(kraus, part));
    }
}

static ensemble run_densely(const circuit *given, const dense *input)
{
    ensemble state = {{input}};
    for (size_t i = 0; i < given->count; i++) {
        ensemble next = {{0}};
        for (size_t value = 0; value < BIT_VALUES; value++)
            if (state.parts[value])
                add_image(&next, &given->steps[i], value, state.parts[value]);
        state = next;
    }
    return state;
}

/* The distance on a few random pure inputs. Channels that differ almost surely do so on one. */
static double seen_distance(const circuit *first, const circuit *second)
{
    double worst = 0;
    for (size_t n = 0; n < INPUTS_TRIED; n++) {
        dense *ket = dense_zero(first->qubits);
        for (size_t row = 0; row < ket->size; row++)
            ket->at[row * ket->size] = draw_gaussian();
        const dense *ray = dense_product(ket, dense_adjoint(ket));
        const dense *input = dense_affine(1 / dense_trace(ray), ray, 0);
        ensemble difference = run_densely(first, input);
        ensemble other = run_densely(second, input);
        double sum = 0;
        for (size_t value = 0; value < BIT_VALUES; value++) {
            if (other.parts[value])
                add_part(&difference, value, dense_affine(-1, other.parts[value], 0));
            if (difference.parts[value])
                sum += dense_trace(dense_function(difference.parts[value], fabs)) / 2;
        }
        worst = fmax(worst, sum);
    }
    return worst;
}

/* A, B and C are the operands, S is a scratch qubit, K the bit, and T the angle. The first is the
 * plain one, and only the last may use scratch. */
static const char *const spellings[KIND_NONE + 1][3] = {
    [KIND_H] = {"h A;", "rz(pi/2) A; sx A; rz(pi/2) A;", "z A; ry(pi/2) A;"},
    [KIND_X] = {"x A;", "sx A; sx A;", "x S; cx S, A; x S;"},
    [KIND_RZ] = {"rz(T) A;", "p(T/2) A; x A; p(-T/2) A; x A;", "cx A, S; p(T) S; cx A, S;"},
    [KIND_RY] = {"ry(T) A;", "sdg A; rx(T) A; s A;", "sx A; rz(T) A; inv @ sx A;"},
    [KIND_MEASURE] = {"K = measure A;", "rz(T) A; K = measure A;",
                      "cx A, S; K = measure S; reset S;"},
    [KIND_RESET] = {"reset A;", "ry(T) A; reset A;", "spare = measure A; if (spare) x A;"},
    [KIND_CLEAR] = {"reset A; K = 0;", "K = measure A; while (K) { h A; K = measure A; }",
                    "reset A; K = measure A;"},
    [KIND_CX] = {"cx A, B;", "h B; cz B, A; h B;", "cx A, S; cx S, B; cx A, S;"},
    [KIND_CP] = {"cp(T) A, B;", "p(T/2) A; cx A, B; p(-T/2) B; cx A, B; p(T/2) B;",
                 "ccx A, B, S; p(T) S; ccx A, B, S;"},
    [KIND_SWAP] = {"swap A, B;", "cx A, B; cx B, A; cx A, B;", "swap A, S; swap A, B; swap B, S;"},
    [KIND_CCX] = {"ccx A, B, C;",
                  "h C; cp(pi/2) B, C; cx A, B; cp(-pi/2) B, C; cx A, B; cp(pi/2) A, C; h C;",
                  "ccx A, B, S; cx S, C; ccx A, B, S;"},
    [KIND_NONE] = {"", "", ""}};

static const char *spelt(const step *given, const char *spelling, const size_t *layout,
                         size_t qubits)
{
    const char *out = given->guard ? pool_print("if (%s) { ", guards[given->guard].text) : "";
    for (const char *at = spelling; *at; at++) {
        if (strchr("ABCS", *at))
            out = pool_print("%sq[%zu]", out, layout[*at == 'S' ? qubits : given->on[*at - 'A']]);
        else if (*at == 'K')
            out = pool_print("%sc[%zu]", out, given->bit);
        else if (*at == 'T')
            out = pool_print("%s%.17g", out, given->angle);
        else
            out = pool_print("%s%c", out, *at);
    }
    return pool_print("%s%s\n", out, given->guard ? " }" : "");
}

/* With all three spellings it is also routed on one more qubit, which moves the layout. */
static const char *source_of(const circuit *given, size_t ways, size_t layout[MOST_QUBITS + 1])
{
    size_t physical = given->qubits + (ways == 3);
    const char *out =
        pool_print("qubit[%zu] q; bit[2] c; %s\n", physical, ways == 3 ? "bit spare;" : "");
    for (size_t k = 0; k <= MOST_QUBITS; k++)
        layout[k] = k;
    for (const step *next = given->steps; next < given->steps + given->count; next++) {
        out = pool_print("%s%s", out,
                         spelt(next, spellings[next->is][draw_below(ways)], layout, given->qubits));
        if (ways < 3 || !draw_one_in(3))
            continue;
        step moved = {.is = KIND_SWAP};
        draw_operands(&moved, given->qubits);
        moved.on[1] = given->qubits == 1 || draw_one_in(2) ? given->qubits : moved.on[1];
        out =
            pool_print("%s%s", out, spelt(&moved, spellings[KIND_SWAP][1], layout, given->qubits));
        size_t held = layout[moved.on[0]];
        layout[moved.on[0]] = layout[moved.on[1]];
        layout[moved.on[1]] = held;
    }
    return out;
}

/* The witness's gates go after each program's declarations, and the two are run densely. */
static void assert_witness_shows(const nqv_comparison *found, const char *const sources[2],
                                 const size_t *layout, size_t qubits)
{
    const char *gates = strstr(nqv_comparison_witness(found), "] q;\n") + strlen("] q;\n");
    const char *whole[2];
    for (size_t side = 0; side < 2; side++) {
        const char *body = strchr(sources[side], '\n');
        whole[side] =
            pool_print("%.*s\n%s%s", (int)(body - sources[side]), sources[side], gates, body);
    }
    nqv_pair *pair =
        nqv_pair_with_layout(context, pair_from(whole[0], whole[1]), NULL, 0, layout, qubits);
    const nqv_comparison *run = compared_by("runs", nqv_pair_from_zero(context, pair));
    ck_assert_double_ge(nqv_comparison_lower(run) + 100 * EXACT, nqv_comparison_lower(found));
}

static const struct {
    const char *name;
    size_t qubits;
    size_t ways;
    int cases;
    bool proves;
    bool refutes;
} trials[] = {{NULL, 3, 3, 50, true, true},         {"blocks", 3, 3, 60, true, false},
              {"rotations", 3, 3, 80, true, false}, {"terms", 3, 3, 30, false, true},
              {"cut", 3, 3, 40, false, true},       {"text", 2, 1, 10, true, false},
              {"channels", 2, 3, 20, true, false},  {"runs", 2, 3, 10, false, true},
              {"trains", 2, 3, 6, false, true},     {"sets", 1, 2, 8, true, true}};

static nqv_verdict one_case(size_t trial, int seed)
{
    draw_seed(seed);
    circuit first = draw_circuit(trials[trial].qubits);
    circuit second = seed % 2 ? with_fault(first) : first;
    size_t layout[MOST_QUBITS + 1];
    const char *sources[2];
    sources[0] = source_of(&first, 1, layout);
    sources[1] = source_of(&second, trials[trial].ways, layout);
    nqv_pair *pair = nqv_pair_with_layout(context, pair_from(sources[0], sources[1]), NULL, 0,
                                          layout, first.qubits);
    const nqv_comparison *found = compared_by(trials[trial].name, pair);
    nqv_verdict verdict = nqv_comparison_verdict(found);
    double seen = seed % 2 ? seen_distance(&first, &second) : 0;
    bool is_right = nqv_comparison_upper(found) >= seen - EXACT &&
                    (seen > EXACT || nqv_comparison_lower(found) <= EXACT) &&
                    (trials[trial].name || verdict != NQV_UNKNOWN);
    ck_assert_msg(is_right, "case %d, distance %g: %s\n%s\n%s", seed, seen,
                  nqv_comparison_reason(found), sources[0], sources[1]);
    if (verdict == NQV_REFUTED && !strstr(nqv_comparison_witness(found), "nqv_reference"))
        assert_witness_shows(found, sources, layout, first.qubits);
    return verdict;
}

START_TEST(bounds_enclose_the_distance)
{
    size_t verdicts[NQV_REFUTED + 1] = {0};
    for (int seed = draw_first_case(); seed < draw_end_case(trials[_i].cases); seed++) {
        size_t mark = pool_mark();
        verdicts[one_case((size_t)_i, seed)]++;
        pool_keep(mark, NULL);
    }
    ck_assert(verdicts[NQV_HOLDS] > 0 || !trials[_i].proves);
    ck_assert(verdicts[NQV_REFUTED] > 0 || !trials[_i].refutes);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("equal_random");
    TCase *tests = core_case(suite, "soundness");
    tcase_add_loop_test(tests, bounds_enclose_the_distance, 0, sizeof trials / sizeof *trials);
    return suite;
}
