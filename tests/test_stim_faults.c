/* The faults of a circuit, against runs on a state vector with one error each. */
#include "stim_fixture.h"

#include <complex.h>
#include <math.h>

#define QUBITS 3
#define AMPLITUDES (1U << QUBITS)
#define MOST_STEPS 4096
#define WORD_BITS 64
#define DEEPEST 3

/* No more lines are drawn after so many results, so that those of a run fit a word. */
#define ENOUGH_RESULTS 12

/* Each gate as a sum of Paulis, up to a factor. After a ';' comes a gate that is applied next. */
#define SWAP_SUM "+II +XX +YY +ZZ"
#define CX_SUM "+II +ZI +IX -ZX"
#define CZ_SUM "+II +ZI +IZ -ZZ"
static const struct gate {
    const char *names;
    const char *sum;
} gates[] = {
    {"I", "+I"},
    {"X", "+X"},
    {"Y", "+Y"},
    {"Z", "+Z"},
    {"H H_XZ", "+X +Z"},
    {"H_XY", "+X +Y"},
    {"H_YZ", "+Y +Z"},
    {"H_NXY", "+X -Y"},
    {"H_NXZ", "+X -Z"},
    {"H_NYZ", "+Y -Z"},
    {"SQRT_X", "+I -iX"},
    {"SQRT_Y", "+I -iY"},
    {"S SQRT_Z", "+I -iZ"},
    {"SQRT_X_DAG", "+I +iX"},
    {"SQRT_Y_DAG", "+I +iY"},
    {"S_DAG SQRT_Z_DAG", "+I +iZ"},
    {"C_XYZ", "+I -iX -iY -iZ"},
    {"C_NXYZ", "+I -iX +iY +iZ"},
    {"C_XNYZ", "+I +iX -iY +iZ"},
    {"C_XYNZ", "+I +iX +iY -iZ"},
    {"C_ZYX", "+I +iX +iY +iZ"},
    {"C_ZYNX", "+I +iX -iY -iZ"},
    {"C_ZNYX", "+I -iX +iY -iZ"},
    {"C_NZYX", "+I -iX -iY +iZ"},
    {"II", "+II"},
    {"XCX", "+II +XI +IX -XX"},
    {"XCY", "+II +XI +IY -XY"},
    {"XCZ", "+II +XI +IZ -XZ"},
    {"YCX", "+II +YI +IX -YX"},
    {"YCY", "+II +YI +IY -YY"},
    {"YCZ", "+II +YI +IZ -YZ"},
    {"CX CNOT ZCX", CX_SUM},
    {"CY ZCY", "+II +ZI +IY -ZY"},
    {"CZ ZCZ", CZ_SUM},
    {"SQRT_XX", "+II -iXX"},
    {"SQRT_YY", "+II -iYY"},
    {"SQRT_ZZ", "+II -iZZ"},
    {"SQRT_XX_DAG", "+II +iXX"},
    {"SQRT_YY_DAG", "+II +iYY"},
    {"SQRT_ZZ_DAG", "+II +iZZ"},
    {"SWAP", SWAP_SUM},
    {"ISWAP", "+II +ZZ +iXX +iYY"},
    {"ISWAP_DAG", "+II +ZZ -iXX -iYY"},
    {"CXSWAP", CX_SUM ";" SWAP_SUM},
    {"SWAPCX", SWAP_SUM ";" CX_SUM},
    {"CZSWAP SWAPCZ", CZ_SUM ";" SWAP_SUM},
};

static const char letters[] = "IXYZ";

typedef struct wave {
    double complex at[AMPLITUDES];
} wave;

/* A letter for each qubit. */
typedef struct pauli {
    char on[QUBITS];
} pauli;

static const pauli identity = {{'I', 'I', 'I'}};

static pauli pauli_on(size_t qubit, char letter)
{
    pauli single = identity;
    single.on[qubit] = letter;
    return single;
}

/* Adds factor·P·ψ. */
static void add_term(wave *sum, double complex factor, pauli product, const wave *state)
{
    for (unsigned from = 0; from < AMPLITUDES; from++) {
        unsigned to = from;
        double complex term = factor * state->at[from];
        for (unsigned qubit = 0; qubit < QUBITS; qubit++) {
            char letter = product.on[qubit];
            to ^= letter == 'X' || letter == 'Y' ? 1U << qubit : 0;
            if ((letter == 'Y' || letter == 'Z') && from >> qubit & 1)
                term = -term;
            if (letter == 'Y')
                term *= IMAGINARY_UNIT;
        }
        sum->at[to] += term;
    }
}

static double complex overlap(const wave *first, const wave *second)
{
    double complex sum = 0;
    for (unsigned i = 0; i < AMPLITUDES; i++)
        sum += conj(first->at[i]) * second->at[i];
    return sum;
}

static wave normalised(wave state)
{
    double norm = sqrt(creal(overlap(&state, &state)));
    for (unsigned i = 0; i < AMPLITUDES; i++)
        state.at[i] /= norm;
    return state;
}

static wave after_pauli(wave state, pauli product)
{
    wave result = {{0}};
    add_term(&result, 1, product, &state);
    return result;
}

/* (1 + factor·P)·ψ, normalised. */
static wave after_mixing(wave state, double complex factor, pauli product)
{
    wave result = state;
    add_term(&result, factor, product, &state);
    return normalised(result);
}

static wave after_gate(wave state, const char *sum, const size_t qubits[2])
{
    wave result = {{0}};
    for (const char *at = sum;; at++) {
        double complex factor = *at++ == '-' ? -1 : 1;
        if (*at == 'i') {
            factor *= IMAGINARY_UNIT;
            at++;
        }
        pauli term = identity;
        for (size_t side = 0; side < 2 && *at >= 'I'; side++)
            term.on[qubits[side]] = *at++;
        add_term(&result, factor, term, &state);
        if (*at == ' ')
            continue;
        state = normalised(result);
        result = (wave){{0}};
        if (*at == '\0')
            return state;
    }
}

static size_t width_of(const struct gate *gate)
{
    return strcspn(gate->sum, " ") == strlen("+X") ? 1 : 2;
}

/* The Pauli with this number in base 4, where the first of `width` qubits is the more significant.
 */
static pauli numbered(size_t number, const size_t *qubits, size_t width)
{
    pauli product = identity;
    for (size_t side = width; side-- > 0; number /= 4)
        product.on[qubits[side]] = letters[number % 4];
    return product;
}

static const char *spelled(pauli product, const char *joint)
{
    const char *words = "";
    for (size_t qubit = 0; qubit < QUBITS; qubit++)
        if (product.on[qubit] != 'I')
            words = pool_print("%s%s%c%zu", words, *words ? joint : "", product.on[qubit], qubit);
    return words;
}

/* On halves of Bell pairs, P before U and Q after it agree in every run just if U·P = ±Q·U. */
static void assert_conjugates(const char *name, const struct gate *gate, const wave *generic)
{
    static const size_t pair[] = {0, 1};
    size_t width = width_of(gate);
    size_t count = (size_t)1 << (2 * width);
    for (size_t i = 0; i < (count - 1) * (count - 1); i++) {
        pauli before = numbered(1 + i / (count - 1), pair, width);
        pauli after = numbered(1 + i % (count - 1), pair, width);
        wave first = after_gate(after_pauli(*generic, before), gate->sum, pair);
        wave second = after_pauli(after_gate(*generic, gate->sum, pair), after);
        const char *source =
            pool_print("MZZ 0 2 1 3\nMXX 0 2 1 3\nMPP %s\n%s %s\nMPP(0.1) %s\n"
                       "OBSERVABLE_INCLUDE(0) rec[-1] rec[-2]",
                       spelled(before, "*"), name, width == 1 ? "0" : "0 1", spelled(after, "*"));
        nqv_error_model *noise = NULL;
        bool agree = cabs(overlap(&first, &second)) > 1 - 1e-9;
        if (try_model(source, &noise) != (agree ? NQV_OK : NQV_ERROR_ARGUMENT))
            ck_abort_msg("%s\nis %sdeterministic", source, agree ? "" : "not ");
        nqv_error_model_release(noise);
    }
}

START_TEST(each_gate_conjugates_as_its_matrix_does)
{
    wave generic;
    for (unsigned i = 0; i < AMPLITUDES; i++)
        generic.at[i] = draw_gaussian();
    generic = normalised(generic);
    for (int i = 0; i < COUNT_OF(gates); i++) {
        for (const char *name = gates[i].names; *name; name += strspn(name, " ")) {
            int length = (int)strcspn(name, " ");
            assert_conjugates(pool_print("%.*s", length, name), &gates[i], &generic);
            name += length;
        }
    }
}
END_TEST

typedef enum action {
    APPLY_GATE,
    APPLY_ROOT,
    APPLY_IF_SET,
    MEASURE,
    RESET,
    RECORD_ZERO,
    MAY_FAIL
} action;

typedef struct step {
    action does;
    pauli product;
    const char *sum;
    size_t qubits[2];
    size_t back; /* the result that is tested, or that an error flips; 0 for none */
    size_t line;
} step;

/* A file, and its steps with blocks written out. */
static struct {
    const char *source;
    size_t lines;
    step steps[MOST_STEPS];
    size_t count;
    size_t results;
} circuit;

static bool measured(wave *state, pauli product)
{
    wave image = after_pauli(*state, product);
    bool one = draw_uniform() < (1 - creal(overlap(state, &image))) / 2;
    *state = after_mixing(*state, one ? -1 : 1, product);
    return one;
}

/* Turns each letter into one that anticommutes with it. */
static pauli opposite(pauli product)
{
    for (size_t qubit = 0; qubit < QUBITS; qubit++)
        if (product.on[qubit] != 'I')
            product.on[qubit] = product.on[qubit] == 'X' ? 'Z' : 'X';
    return product;
}

/* The results of a run in which only this step fails, with the last as the lowest bit. */
static uint64_t run(const step *failing)
{
    wave state = {{1}};
    uint64_t record = 0;
    for (const step *now = circuit.steps; now < circuit.steps + circuit.count; now++) {
        uint64_t named = (UINT64_C(1) << now->back) >> 1;
        if (now->does == APPLY_GATE)
            state = after_gate(state, now->sum, now->qubits);
        if (now->does == APPLY_ROOT)
            state = after_mixing(state, IMAGINARY_UNIT, now->product);
        if (now->does == MEASURE || now->does == RECORD_ZERO)
            record = record << 1 | (now->does == MEASURE && measured(&state, now->product));
        if (now->does == RESET && measured(&state, now->product))
            state = after_pauli(state, opposite(now->product));
        if (now == failing || (now->does == APPLY_IF_SET && record & named))
            state = after_pauli(state, now->product);
        record ^= now == failing ? named : 0;
    }
    return record;
}

static void begin_line(const char *start)
{
    circuit.source = pool_print("%s%s%s", circuit.source, circuit.lines++ ? "\n" : "", start);
}

static void put_target(const char *target)
{
    circuit.source = pool_print("%s %s", circuit.source, target);
}

static void push(step pushed)
{
    if (circuit.count == MOST_STEPS)
        ck_abort_msg("the circuit is too long");
    pushed.line = pushed.line ? pushed.line : circuit.lines;
    circuit.steps[circuit.count++] = pushed;
    circuit.results += pushed.does == MEASURE || pushed.does == RECORD_ZERO;
}

static void put_qubits(size_t qubits[2], size_t width, bool may_invert)
{
    qubits[0] = draw_below(QUBITS);
    qubits[1] = (qubits[0] + draw_between(1, QUBITS - 1)) % QUBITS;
    for (size_t side = 0; side < 2 && side < width; side++)
        put_target(pool_print("%s%zu", may_invert && draw_one_in(3) ? "!" : "", qubits[side]));
}

/* Its text may have a sign, and two more factors that cancel. */
static pauli put_product(const char *joint)
{
    static const size_t all[] = {0, 1, 2};
    pauli product = numbered(draw_between(1, AMPLITUDES * AMPLITUDES - 1), all, QUBITS);
    const char *words = spelled(product, joint);
    put_target(draw_one_in(3) ? pool_print("!Y1%s%s%sY1", joint, words, joint) : words);
    return product;
}

static void draw_gates(void)
{
    const struct gate *gate = &gates[draw_below(COUNT_OF(gates))];
    begin_line(pool_print("%.*s", (int)strcspn(gate->names, " "), gate->names));
    for (size_t left = draw_between(1, 3); left > 0; left--) {
        step applied = {.does = APPLY_GATE, .sum = gate->sum};
        put_qubits(applied.qubits, width_of(gate), false);
        push(applied);
    }
}

static void draw_roots(void)
{
    begin_line(draw_one_in(2) ? "SPP" : "SPP_DAG");
    for (size_t left = draw_between(1, 2); left > 0; left--)
        push((step){.does = APPLY_ROOT, .product = put_product("*")});
}

static void draw_feedback(void)
{
    size_t back = draw_below(circuit.results + 1);
    size_t qubit = draw_below(QUBITS);
    char letter = letters[draw_between(1, 3)];
    const char *bit = back ? pool_print("rec[-%zu]", back) : "sweep[4]";
    begin_line(draw_one_in(2) ? pool_print("C%c %s %zu", letter, bit, qubit)
                              : pool_print("%cCZ %zu %s", letter, qubit, bit));
    push((step){.does = APPLY_IF_SET, .product = pauli_on(qubit, letter), .back = back});
}

static void draw_collapse(void)
{
    static const char *const names[] = {"M",  "MX", "MY", "MZ",  "MR",  "MRX", "MRY", "MRZ", "R",
                                        "RX", "RY", "RZ", "MXX", "MYY", "MZZ", "MPP", "MPAD"};
    const char *name = names[draw_below(COUNT_OF(names))];
    const char *basis = strpbrk(name, "XYZ");
    bool records = name[0] == 'M';
    bool noisy = records && draw_one_in(2);
    begin_line(pool_print("%s%s", name, noisy ? "(0.1)" : ""));
    for (size_t left = draw_between(1, 2); left > 0; left--) {
        step made = {.does = MEASURE, .product = identity};
        if (strcmp(name, "MPAD") == 0) {
            put_target(draw_one_in(2) ? "0" : "1");
        } else if (strcmp(name, "MPP") == 0) {
            made.product = put_product("*");
        } else {
            size_t width = basis ? strlen(basis) : 1;
            put_qubits(made.qubits, width, records);
            for (size_t side = 0; side < width; side++)
                made.product.on[made.qubits[side]] = *(basis ? basis : "Z");
        }
        if (records)
            push(made);
        if (noisy)
            push((step){.does = MAY_FAIL, .product = identity, .back = 1});
        if (strchr(name, 'R'))
            push((step){.does = RESET, .product = made.product});
    }
}

static void draw_channel(void)
{
    static const struct {
        const char *name;
        size_t width;
        unsigned errors; /* a bit for each number of a Pauli */
        bool listed;     /* each of those has an argument */
    } channels[] = {{"X_ERROR", 1, 0x2, false},
                    {"Y_ERROR", 1, 0x4, false},
                    {"Z_ERROR", 1, 0x8, false},
                    {"DEPOLARIZE1", 1, 0xe, false},
                    {"DEPOLARIZE2", 2, 0xfffe, false},
                    {"PAULI_CHANNEL_1", 1, 0xe, true},
                    {"PAULI_CHANNEL_2", 2, 0xfffe, true},
                    {"HERALDED_ERASE", 1, 0xf, false},
                    {"HERALDED_PAULI_CHANNEL_1", 1, 0xf, true},
                    {"I_ERROR", 1, 0, false},
                    {"II_ERROR", 2, 0, false}};
    size_t which = draw_below(COUNT_OF(channels));
    unsigned errors = channels[which].errors;
    bool heralded = errors & 1;
    const char *arguments = channels[which].listed ? "" : ",0.01";
    for (unsigned bit = 1; channels[which].listed && bit <= channels[which].errors; bit *= 2) {
        errors &= draw_one_in(3) ? ~0U : ~bit;
        if (channels[which].errors & bit)
            arguments = pool_print("%s,%s", arguments, errors & bit ? "0.01" : "0");
    }
    begin_line(pool_print("%s(%s)", channels[which].name, arguments + 1));
    for (size_t left = draw_between(1, 2); left > 0; left--) {
        size_t qubits[2];
        put_qubits(qubits, channels[which].width, heralded);
        if (heralded)
            push((step){.does = RECORD_ZERO});
        for (size_t number = 0; errors >> number; number++)
            if (errors >> number & 1)
                push((step){.does = MAY_FAIL,
                            .product = numbered(number, qubits, channels[which].width),
                            .back = heralded});
    }
}

/* Nothing after an error that is certain can occur. */
static void draw_chain(void)
{
    static const char *const chances[] = {"0", "1", "0.1", "0.5"};
    const char *name = draw_one_in(2) ? "E" : "CORRELATED_ERROR";
    bool reached = true;
    for (size_t left = draw_between(1, 3); left > 0; left--) {
        size_t chance = draw_below(COUNT_OF(chances));
        begin_line(pool_print("%s(%s)", name, chances[chance]));
        pauli product = put_product(" ");
        if (reached && chance > 0)
            push((step){.does = MAY_FAIL, .product = product});
        reached = reached && chance != 1;
        name = "ELSE_CORRELATED_ERROR";
    }
}

static void draw_lines(size_t count, size_t depth)
{
    static void (*const kinds[])(void) = {draw_gates,    draw_gates,    draw_roots,
                                          draw_feedback, draw_collapse, draw_collapse,
                                          draw_channel,  draw_channel,  draw_chain};
    for (; count > 0 && circuit.results << depth < ENOUGH_RESULTS; count--) {
        if (depth == DEEPEST || !draw_one_in(depth > 0 ? 2 : 8)) {
            kinds[draw_below(COUNT_OF(kinds))]();
            continue;
        }
        size_t start = circuit.count;
        begin_line("REPEAT 2 {");
        draw_lines(draw_below(3), depth + 1);
        begin_line("}");
        for (size_t end = circuit.count; start < end; start++)
            push(circuit.steps[start]);
    }
}

/* A basis of the sets of results whose parity is the same in 64 runs. Returns its size. */
static size_t constant_parities(uint64_t sets[WORD_BITS])
{
    size_t count = circuit.results;
    for (size_t i = 0; i < count; i++)
        sets[i] = UINT64_C(1) << i;
    uint64_t first = run(NULL);
    for (int i = 0; i < WORD_BITS; i++) {
        uint64_t difference = first ^ run(NULL);
        uint64_t dropped = 0;
        size_t kept = 0;
        for (size_t k = 0; k < count; k++) {
            bool differs = __builtin_parityll(sets[k] & difference);
            if (differs && !dropped)
                dropped = sets[k];
            else
                sets[kept++] = differs ? sets[k] ^ dropped : sets[k];
        }
        count = kept;
    }
    return count;
}

/* The last result of each qubit is not in the file, and an observable names its Pauli instead. */
static void put_results(uint64_t set)
{
    for (size_t bit = 0; bit < circuit.results; bit++)
        if (set >> bit & 1)
            put_target(bit < QUBITS ? spelled(circuit.steps[circuit.count - 1 - bit].product, "")
                                    : pool_print("rec[-%zu]", bit + 1 - QUBITS));
}

/* Draws a circuit with detectors and then observables, whose sets of results it gives. */
static size_t draw_circuit(uint64_t sets[WORD_BITS])
{
    circuit.source = "";
    circuit.lines = circuit.count = circuit.results = 0;
    begin_line("MPAD(0.1) 0");
    push((step){.does = RECORD_ZERO});
    push((step){.does = MAY_FAIL, .product = identity, .back = 1});
    draw_lines(draw_between(4, 20), 0);
    for (size_t qubit = 0; qubit < QUBITS; qubit++)
        push((step){.does = MEASURE, .product = pauli_on(qubit, letters[draw_between(1, 3)])});
    ck_assert_uint_lt(circuit.results, WORD_BITS);
    uint64_t basis[WORD_BITS];
    size_t size = constant_parities(basis);
    size_t detectors = 0;
    for (size_t i = 0; i + 1 < size; i++) {
        if (basis[i] % AMPLITUDES != 0 || draw_one_in(4))
            continue;
        begin_line("DETECTOR");
        put_results(sets[detectors++] = basis[i]);
        basis[i] = 0;
    }
    size_t count = detectors;
    for (size_t i = 0; i < size; i++) {
        if (basis[i] == 0)
            continue;
        begin_line(pool_print("OBSERVABLE_INCLUDE(%zu)", count - detectors));
        put_results(sets[count++] = basis[i]);
    }
    return count;
}

static uint64_t symptoms_of(const nqv_error_model *noise, size_t fault)
{
    size_t numbers[WORD_BITS];
    uint64_t symptoms = 0;
    for (size_t i = nqv_error_model_fault_detectors(noise, fault, numbers, WORD_BITS); i-- > 0;)
        symptoms |= UINT64_C(1) << numbers[i];
    for (size_t i = nqv_error_model_fault_observables(noise, fault, numbers, WORD_BITS); i-- > 0;)
        symptoms |= UINT64_C(1) << (nqv_error_model_detector_count(noise) + numbers[i]);
    return symptoms;
}

START_TEST(the_faults_are_what_single_errors_flip)
{
    draw_seed(_i);
    uint64_t sets[WORD_BITS];
    size_t set_count = draw_circuit(sets);
    nqv_error_model *noise = model_of(circuit.source);
    size_t count = nqv_error_model_fault_count(noise);
    bool *seen = pool_allocate(count + 1);
    size_t seen_count = 0;
    uint64_t clean = run(NULL);
    for (const step *now = circuit.steps; now < circuit.steps + circuit.count; now++) {
        uint64_t difference = now->does == MAY_FAIL ? clean ^ run(now) : 0;
        uint64_t symptoms = 0;
        for (size_t i = 0; i < set_count; i++)
            symptoms |= (uint64_t)__builtin_parityll(sets[i] & difference) << i;
        size_t fault = 0;
        while (fault < count && symptoms_of(noise, fault) != symptoms)
            fault++;
        if (symptoms == 0 || seen[fault])
            continue;
        ck_assert_msg(fault < count && nqv_error_model_fault_line(noise, fault) == now->line,
                      "a fault at line %zu is missed in\n%s", now->line, circuit.source);
        seen[fault] = true;
        seen_count++;
    }
    ck_assert_msg(seen_count == count, "a fault is made up in\n%s", circuit.source);
}
END_TEST

/* The witness of a circuit is run through it, and that of its list of errors only added up. */
START_TEST(a_witness_is_found_again_going_forward)
{
    draw_seed(_i);
    uint64_t sets[WORD_BITS];
    draw_circuit(sets);
    nqv_error_model *noise = model_of(circuit.source);
    nqv_error_model *list = model_of(nqv_error_model_text(context, noise));
    nqv_distance *of_circuit = NULL;
    nqv_distance *of_list = NULL;
    ck_assert_str_eq(faults_of(list), faults_of(noise));
    ASSERT_OK(nqv_distance_find(context, noise, 0, NULL, NULL, &of_circuit));
    ASSERT_OK(nqv_distance_find(context, list, 0, NULL, NULL, &of_list));
    ck_assert_uint_eq(nqv_distance_upper(of_circuit), nqv_distance_upper(of_list));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stim faults");
    TCase *tests = core_case(suite, "gates");
    tcase_add_test(tests, each_gate_conjugates_as_its_matrix_does);
    tests = core_case(suite, "circuits");
    ADD_RANDOM_TEST(tests, the_faults_are_what_single_errors_flip, 120);
    ADD_RANDOM_TEST(tests, a_witness_is_found_again_going_forward, 60);
    return suite;
}
