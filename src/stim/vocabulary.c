#include "stim/vocabulary.h"

#include "source/spelling.h"

#include <string.h>

/* No name is as long, with room for slips. */
#define LONGEST_NAME 32

enum {
    X = LETTER_X,
    Y = LETTER_Y,
    Z = LETTER_Z
};
enum {
    XI = X,
    YI = Y,
    ZI = Z,
    IX = X << LETTER_BITS,
    IY = Y << LETTER_BITS,
    IZ = Z << LETTER_BITS
};
enum {
    XX = XI | IX,
    XY = XI | IY,
    XZ = XI | IZ
};
enum {
    YX = YI | IX,
    YZ = YI | IZ
};
enum {
    ZX = ZI | IX,
    ZY = ZI | IY,
    ZZ = ZI | IZ
};

#define ROW(name, effect, width, basis, takes, kind, arguments)                                    \
    {                                                                                              \
        {name, EFFECT_##effect, width, basis, {0}}, takes, ARGUMENTS_##kind, arguments             \
    }

/* A unitary, by what it makes of X and Z, or of XI, ZI, IX and IZ. */
#define SINGLE(name, x, z)                                                                         \
    {                                                                                              \
        {name, EFFECT_UNITARY, 1, 0, {x, z}}, TAKES_QUBITS, ARGUMENTS_PROBABILITIES, 0             \
    }
#define PAIR(name, xi, zi, ix, iz, bits)                                                           \
    {                                                                                              \
        {name, EFFECT_UNITARY, 2, 0, {xi, zi, ix, iz}}, TAKES_QUBITS | (bits),                     \
            ARGUMENTS_PROBABILITIES, 0                                                             \
    }

#define MEASURED (TAKES_QUBITS | TAKES_INVERTED)
#define PRODUCTS (TAKES_PAULIS | TAKES_INVERTED | TAKES_PRODUCTS)

static const keyword of_circuits[] = {
    ROW("DETECTOR", DETECTOR, 1, 0, TAKES_RESULTS, COORDINATES, 0),
    ROW("OBSERVABLE_INCLUDE", INCLUDE, 1, 0, TAKES_RESULTS | TAKES_PAULIS | TAKES_INVERTED,
        OBSERVABLE, 1),
    ROW("QUBIT_COORDS", LOCATE, 1, 0, TAKES_QUBITS, COORDINATES, 0),
    ROW("SHIFT_COORDS", SHIFT, 1, 0, 0, COORDINATES, 0),
    ROW("TICK", NONE, 1, 0, 0, PROBABILITIES, 0),
    ROW("REPEAT", BEGIN, 1, 0, TAKES_COUNT, PROBABILITIES, 0),

    ROW("R", RESET, 1, Z, TAKES_QUBITS, PROBABILITIES, 0),
    ROW("RX", RESET, 1, X, TAKES_QUBITS, PROBABILITIES, 0),
    ROW("RY", RESET, 1, Y, TAKES_QUBITS, PROBABILITIES, 0),
    ROW("M", MEASURE, 1, Z, MEASURED, OPTIONAL, 1),
    ROW("MX", MEASURE, 1, X, MEASURED, OPTIONAL, 1),
    ROW("MY", MEASURE, 1, Y, MEASURED, OPTIONAL, 1),
    ROW("MR", MEASURE_RESET, 1, Z, MEASURED, OPTIONAL, 1),
    ROW("MRX", MEASURE_RESET, 1, X, MEASURED, OPTIONAL, 1),
    ROW("MRY", MEASURE_RESET, 1, Y, MEASURED, OPTIONAL, 1),
    ROW("MXX", MEASURE, 2, X, MEASURED, OPTIONAL, 1),
    ROW("MYY", MEASURE, 2, Y, MEASURED, OPTIONAL, 1),
    ROW("MZZ", MEASURE, 2, Z, MEASURED, OPTIONAL, 1),
    ROW("MPP", MEASURE, 0, 0, PRODUCTS, OPTIONAL, 1),
    ROW("MPAD", PAD, 1, 0, TAKES_CONSTANTS, OPTIONAL, 1),

    ROW("X_ERROR", FLIP, 1, X, TAKES_QUBITS, PROBABILITIES, 1),
    ROW("Y_ERROR", FLIP, 1, Y, TAKES_QUBITS, PROBABILITIES, 1),
    ROW("Z_ERROR", FLIP, 1, Z, TAKES_QUBITS, PROBABILITIES, 1),
    ROW("DEPOLARIZE1", DEPOLARIZE, 1, 0, TAKES_QUBITS, PROBABILITIES, 1),
    ROW("DEPOLARIZE2", DEPOLARIZE, 2, 0, TAKES_QUBITS, PROBABILITIES, 1),
    ROW("PAULI_CHANNEL_1", CHANNEL, 1, 0, TAKES_QUBITS, PROBABILITIES, 3),
    ROW("PAULI_CHANNEL_2", CHANNEL, 2, 0, TAKES_QUBITS, PROBABILITIES, 15),
    ROW("HERALDED_ERASE", ERASE, 1, 0, MEASURED, PROBABILITIES, 1),
    ROW("HERALDED_PAULI_CHANNEL_1", HERALD, 1, 0, MEASURED, PROBABILITIES, 4),
    ROW("E", CORRELATED, 0, 0, PRODUCTS, PROBABILITIES, 1),
    ROW("ELSE_CORRELATED_ERROR", OTHERWISE, 0, 0, PRODUCTS, PROBABILITIES, 1),
    ROW("I_ERROR", NONE, 1, 0, TAKES_QUBITS, ANY_PROBABILITIES, 0),
    ROW("II_ERROR", NONE, 2, 0, TAKES_QUBITS, ANY_PROBABILITIES, 0),

    ROW("SPP", PHASE, 0, 0, PRODUCTS, PROBABILITIES, 0),
    ROW("SPP_DAG", PHASE, 0, 0, PRODUCTS, PROBABILITIES, 0),
    SINGLE("I", X, Z),
    SINGLE("X", X, Z),
    SINGLE("Y", X, Z),
    SINGLE("Z", X, Z),
    SINGLE("C_NXYZ", Y, X),
    SINGLE("C_NZYX", Z, Y),
    SINGLE("C_XNYZ", Y, X),
    SINGLE("C_XYNZ", Y, X),
    SINGLE("C_XYZ", Y, X),
    SINGLE("C_ZNYX", Z, Y),
    SINGLE("C_ZYNX", Z, Y),
    SINGLE("C_ZYX", Z, Y),
    SINGLE("H", Z, X),
    SINGLE("H_NXY", Y, Z),
    SINGLE("H_NXZ", Z, X),
    SINGLE("H_NYZ", X, Y),
    SINGLE("H_XY", Y, Z),
    SINGLE("H_YZ", X, Y),
    SINGLE("S", Y, Z),
    SINGLE("SQRT_X", X, Y),
    SINGLE("SQRT_X_DAG", X, Y),
    SINGLE("SQRT_Y", Z, X),
    SINGLE("SQRT_Y_DAG", Z, X),
    SINGLE("S_DAG", Y, Z),
    PAIR("CX", XX, ZI, IX, ZZ, TAKES_BIT_FIRST),
    PAIR("CXSWAP", XX, IZ, XI, ZZ, 0),
    PAIR("CY", XY, ZI, ZX, ZZ, TAKES_BIT_FIRST),
    PAIR("CZ", XZ, ZI, ZX, IZ, TAKES_BIT_FIRST | TAKES_BIT_SECOND),
    PAIR("CZSWAP", ZX, IZ, XZ, ZI, 0),
    PAIR("II", XI, ZI, IX, IZ, 0),
    PAIR("ISWAP", ZY, IZ, YZ, ZI, 0),
    PAIR("ISWAP_DAG", ZY, IZ, YZ, ZI, 0),
    PAIR("SQRT_XX", XI, YX, IX, XY, 0),
    PAIR("SQRT_XX_DAG", XI, YX, IX, XY, 0),
    PAIR("SQRT_YY", ZY, XY, YZ, YX, 0),
    PAIR("SQRT_YY_DAG", ZY, XY, YZ, YX, 0),
    PAIR("SQRT_ZZ", YZ, ZI, ZY, IZ, 0),
    PAIR("SQRT_ZZ_DAG", YZ, ZI, ZY, IZ, 0),
    PAIR("SWAP", IX, IZ, XI, ZI, 0),
    PAIR("SWAPCX", IX, ZZ, XX, ZI, 0),
    PAIR("XCX", XI, ZX, IX, XZ, 0),
    PAIR("XCY", XI, ZY, XX, XZ, 0),
    PAIR("XCZ", XI, ZZ, XX, IZ, TAKES_BIT_SECOND),
    PAIR("YCX", XX, ZX, IX, YZ, 0),
    PAIR("YCY", XY, ZY, YX, YZ, 0),
    PAIR("YCZ", XZ, ZZ, YX, IZ, TAKES_BIT_SECOND),
};

static const keyword of_lists[] = {
    ROW("error", SYMPTOMS, 1, 0, TAKES_DETECTORS | TAKES_OBSERVABLES, PROBABILITIES, 1),
    ROW("detector", LOCATE, 1, 0, TAKES_DETECTORS, COORDINATES, 0),
    ROW("logical_observable", NONE, 1, 0, TAKES_OBSERVABLES, PROBABILITIES, 0),
    ROW("shift_detectors", SHIFT, 1, 0, TAKES_COUNT, COORDINATES, 0),
    ROW("repeat", BEGIN, 1, 0, TAKES_COUNT, PROBABILITIES, 0),
};

static const char *const aliases[][2] = {
    {"H_XZ", "H"},  {"SQRT_Z", "S"},      {"SQRT_Z_DAG", "S_DAG"},
    {"CNOT", "CX"}, {"ZCX", "CX"},        {"ZCY", "CY"},
    {"ZCZ", "CZ"},  {"SWAPCZ", "CZSWAP"}, {"CORRELATED_ERROR", "E"},
    {"MZ", "M"},    {"MRZ", "MR"},        {"RZ", "R"},
};

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The name in the case of the format's own, whatever the locale; or "" if it is too long. */
static void fold(bool in_circuit, const char *name, size_t length, char folded[LONGEST_NAME])
{
    char from = in_circuit ? 'a' : 'A';
    char to = in_circuit ? 'A' : 'a';
    memset(folded, 0, LONGEST_NAME);
    for (size_t i = 0; length < LONGEST_NAME && i < length; i++) {
        bool other_case = name[i] >= from && name[i] <= from + ('z' - 'a');
        folded[i] = (char)(other_case ? name[i] - from + to : name[i]);
    }
}

static const keyword *named(bool in_circuit, const char *name)
{
    const keyword *rows = in_circuit ? of_circuits : of_lists;
    for (size_t i = 0; i < (in_circuit ? COUNT(of_circuits) : COUNT(of_lists)); i++)
        if (rows[i].code.name[0] == name[0] && strcmp(rows[i].code.name, name) == 0)
            return &rows[i];
    return NULL;
}

const keyword *keyword_find(bool in_circuit, const char *name, size_t length)
{
    char folded[LONGEST_NAME];
    fold(in_circuit, name, length, folded);
    const keyword *found = named(in_circuit, folded);
    for (size_t i = 0; !found && in_circuit && i < COUNT(aliases); i++)
        if (strcmp(aliases[i][0], folded) == 0)
            found = named(true, aliases[i][1]);
    return found;
}

const char *keyword_advice(nqv_context *ctx, bool in_circuit, const char *name, size_t length)
{
    char folded[LONGEST_NAME];
    fold(in_circuit, name, length, folded);
    spelling_search search = {.word = folded, .length = strlen(folded)};
    const keyword *rows = in_circuit ? of_circuits : of_lists;
    for (size_t i = 0; i < (in_circuit ? COUNT(of_circuits) : COUNT(of_lists)); i++)
        spelling_consider(&search, rows[i].code.name);
    for (size_t i = 0; in_circuit && i < COUNT(aliases); i++)
        spelling_consider(&search, aliases[i][0]);
    return spelling_advice(ctx, &search);
}
