#include "qasm/standard.h"

#include "base/format.h"
#include "operator/builtin.h"
#include "operator/validate.h"

#include <math.h>
#include <string.h>

/* What sin(2π) comes to, rounded up. */
#define ROUNDED_ZERO 2.5e-16

/* The longest name with four numbers. */
#define NUMBER_BYTES 16
#define TITLE_BYTES (16 + MOST_STANDARD_PARAMETERS * (NUMBER_BYTES + 2))

static const standard_gate gates[] = {
    {"U", SHAPE_U, 3, 1, 0, false, NULL},
    {"gphase", SHAPE_GLOBAL_PHASE, 1, 0, 0, false, NULL},
    {"id", SHAPE_IDLE, 0, 1, 0, false, NULL},
    {"x", SHAPE_BUILTIN, 0, 1, 0, false, "X"},
    {"y", SHAPE_BUILTIN, 0, 1, 0, false, "Y"},
    {"z", SHAPE_BUILTIN, 0, 1, 0, false, "Z"},
    {"h", SHAPE_BUILTIN, 0, 1, 0, false, "H"},
    {"s", SHAPE_BUILTIN, 0, 1, 0, false, "S"},
    {"sdg", SHAPE_BUILTIN, 0, 1, 0, false, "Sdg"},
    {"t", SHAPE_BUILTIN, 0, 1, 0, false, "T"},
    {"tdg", SHAPE_BUILTIN, 0, 1, 0, false, "Tdg"},
    {"cx", SHAPE_BUILTIN, 0, 2, 0, false, "CX"},
    {"CX", SHAPE_BUILTIN, 0, 2, 0, false, "CX"},
    {"cy", SHAPE_BUILTIN, 0, 2, 0, false, "CY"},
    {"cz", SHAPE_BUILTIN, 0, 2, 0, false, "CZ"},
    {"ch", SHAPE_BUILTIN, 0, 2, 0, false, "CH"},
    {"swap", SHAPE_BUILTIN, 0, 2, 0, false, "SWAP"},
    {"ccx", SHAPE_BUILTIN, 0, 3, 0, false, "CCX"},
    {"cswap", SHAPE_BUILTIN, 0, 3, 1, false, "SWAP"},
    {"sx", SHAPE_SX, 0, 1, 0, false, NULL},
    {"p", SHAPE_PHASE, 1, 1, 0, false, NULL},
    {"phase", SHAPE_PHASE, 1, 1, 0, false, NULL},
    {"u1", SHAPE_PHASE, 1, 1, 0, false, NULL},
    {"u2", SHAPE_U2, 2, 1, 0, false, NULL},
    {"u3", SHAPE_U3, 3, 1, 0, false, NULL},
    {"rx", SHAPE_RX, 1, 1, 0, false, NULL},
    {"ry", SHAPE_RY, 1, 1, 0, false, NULL},
    {"rz", SHAPE_RZ, 1, 1, 0, false, NULL},
    {"cp", SHAPE_PHASE, 1, 2, 1, false, NULL},
    {"cphase", SHAPE_PHASE, 1, 2, 1, false, NULL},
    {"crx", SHAPE_RX, 1, 2, 1, false, NULL},
    {"cry", SHAPE_RY, 1, 2, 1, false, NULL},
    {"crz", SHAPE_RZ, 1, 2, 1, false, NULL},
    {"cu", SHAPE_EULER, 4, 2, 1, false, NULL},

    {"u0", SHAPE_IDLE, 1, 1, 0, false, NULL},
    {"u", SHAPE_EULER, 3, 1, 0, false, NULL},
    {"sxdg", SHAPE_SXDG, 0, 1, 0, false, NULL},
    {"csx", SHAPE_SX, 0, 2, 1, false, NULL},
    {"cu1", SHAPE_PHASE, 1, 2, 1, false, NULL},
    {"cu3", SHAPE_EULER, 3, 2, 1, false, NULL},
    {"rxx", SHAPE_RXX, 1, 2, 0, false, NULL},
    {"rzz", SHAPE_RZZ, 1, 2, 0, false, NULL},
    {"rccx", SHAPE_RCCX, 0, 3, 1, false, NULL},
    {"rc3x", SHAPE_RC3X, 0, 4, 2, false, NULL},
    {"c3x", SHAPE_BUILTIN, 0, 4, 3, false, "X"},
    {"c3sqrtx", SHAPE_SX, 0, 4, 3, false, NULL},
    {"c4x", SHAPE_BUILTIN, 0, 5, 4, false, "X"},

    {"i", SHAPE_IDLE, 0, 1, 0, true, NULL},
    {"si", SHAPE_BUILTIN, 0, 1, 0, true, "Sdg"},
    {"ti", SHAPE_BUILTIN, 0, 1, 0, true, "Tdg"},
    {"v", SHAPE_SX, 0, 1, 0, true, NULL},
    {"vi", SHAPE_SXDG, 0, 1, 0, true, NULL},
    {"cv", SHAPE_SX, 0, 2, 1, true, NULL},
    {"cnot", SHAPE_BUILTIN, 0, 2, 0, true, "CX"},
    {"ccnot", SHAPE_BUILTIN, 0, 3, 0, true, "CCX"},
    {"phaseshift", SHAPE_PHASE, 1, 1, 0, true, NULL},
    {"cphaseshift", SHAPE_PHASE, 1, 2, 1, true, NULL},
    {"cphaseshift00", SHAPE_PHASE00, 1, 2, 0, true, NULL},
    {"cphaseshift01", SHAPE_PHASE01, 1, 2, 0, true, NULL},
    {"cphaseshift10", SHAPE_PHASE10, 1, 2, 0, true, NULL},
    {"iswap", SHAPE_ISWAP, 0, 2, 0, true, NULL},
    {"pswap", SHAPE_PSWAP, 1, 2, 0, true, NULL},
    {"xy", SHAPE_XY, 1, 2, 0, true, NULL},
    {"xx", SHAPE_RXX, 1, 2, 0, true, NULL},
    {"yy", SHAPE_RYY, 1, 2, 0, true, NULL},
    {"zz", SHAPE_RZZ, 1, 2, 0, true, NULL},
    {"ecr", SHAPE_ECR, 0, 2, 0, true, NULL},
    {"gpi", SHAPE_GPI, 1, 1, 0, true, NULL},
    {"gpi2", SHAPE_GPI2, 1, 1, 0, true, NULL},
    {"prx", SHAPE_PRX, 2, 1, 0, true, NULL},
    {"ms", SHAPE_MS, 3, 2, 0, true, NULL},
};

const standard_gate *standard_at(size_t index)
{
    return index < sizeof gates / sizeof *gates ? &gates[index] : NULL;
}

const standard_gate *standard_find(const char *name)
{
    for (size_t i = 0; standard_at(i); i++)
        if (strcmp(name, gates[i].name) == 0)
            return &gates[i];
    return NULL;
}

amplitude standard_turn(double angle)
{
    double across = cos(angle);
    double up = sin(angle);
    return amplitude_of(fabs(across) < ROUNDED_ZERO ? 0 : across,
                        fabs(up) < ROUNDED_ZERO && fabs(angle) > 1 ? 0 : up);
}

/* Row by row; a matrix on one qubit has only the first four. */
typedef struct small_matrix {
    amplitude entries[16];
} small_matrix;

/* exp(iγ) times the rotation with these Euler angles whose first entry is real. */
static small_matrix euler(double theta, double phi, double lambda, double gamma)
{
    amplitude half = standard_turn(theta / 2);
    amplitude whole = standard_turn(gamma);
    amplitude after = standard_turn(phi);
    amplitude before = standard_turn(lambda);
    return (small_matrix){{whole * creal(half), -whole * before * cimag(half),
                           whole * after * cimag(half), whole * after * before * creal(half)}};
}

static small_matrix on_one_qubit(gate_shape shape, const double *angles, bool is_version_2)
{
    const amplitude plus = amplitude_of(0.5, 0.5);
    amplitude half = standard_turn(angles[0] / 2);
    double exact = is_version_2 ? 0 : 1;
    switch (shape) {
    case SHAPE_PHASE:
        return (small_matrix){{1, 0, 0, standard_turn(angles[0])}};
    case SHAPE_RX:
        return euler(angles[0], -M_PI_2, M_PI_2, 0);
    case SHAPE_RY:
        return euler(angles[0], 0, 0, 0);
    case SHAPE_RZ:
        return (small_matrix){{conj(half), 0, 0, half}};
    case SHAPE_SX:
        return (small_matrix){{plus, conj(plus), conj(plus), plus}};
    case SHAPE_SXDG:
        return (small_matrix){{conj(plus), plus, plus, conj(plus)}};
    case SHAPE_U:
        return euler(angles[0], angles[1], angles[2], exact * angles[0] / 2);
    case SHAPE_U2:
        return euler(M_PI_2, angles[0], angles[1], -exact * (angles[0] + angles[1]) / 2);
    case SHAPE_U3:
        return euler(angles[0], angles[1], angles[2], -exact * (angles[1] + angles[2]) / 2);
    case SHAPE_EULER:
        return euler(angles[0], angles[1], angles[2], angles[3]);
    case SHAPE_GPI:
        return (small_matrix){{0, standard_turn(-angles[0]), standard_turn(angles[0]), 0}};
    case SHAPE_GPI2:
        return euler(M_PI_2, angles[0] - M_PI_2, M_PI_2 - angles[0], 0);
    case SHAPE_PRX:
        return euler(angles[0], angles[1] - M_PI_2, M_PI_2 - angles[1], 0);
    default:
        return (small_matrix){{1, 0, 0, 1}};
    }
}

/* exp(−i·angle·A⊗B/2), where A and B are the axes at these longitudes on the equator. */
static small_matrix coupling(double first, double second, double angle)
{
    amplitude half = standard_turn(angle / 2);
    amplitude c = creal(half);
    amplitude s = amplitude_of(0, -cimag(half));
    amplitude sum = standard_turn(first + second);
    amplitude gap = standard_turn(first - second);
    return (small_matrix){
        {c, 0, 0, s * conj(sum), 0, c, s * conj(gap), 0, 0, s * gap, c, 0, s * sum, 0, 0, c}};
}

/* What mixes |01> and |10>, and leaves the others alone. */
static small_matrix exchange(amplitude stay, amplitude move)
{
    return (small_matrix){{1, 0, 0, 0, 0, stay, move, 0, 0, move, stay, 0, 0, 0, 0, 1}};
}

static small_matrix diagonal(amplitude a, amplitude b, amplitude c, amplitude d)
{
    return (small_matrix){{[0] = a, [5] = b, [10] = c, [15] = d}};
}

static small_matrix on_two_qubits(gate_shape shape, const double *angles)
{
    const amplitude i = amplitude_of(0, 1);
    const amplitude r = M_SQRT1_2;
    amplitude half = standard_turn(angles[0] / 2);
    amplitude whole = standard_turn(angles[0]);
    switch (shape) {
    case SHAPE_RXX:
        return coupling(0, 0, angles[0]);
    case SHAPE_RYY:
        return coupling(M_PI_2, M_PI_2, angles[0]);
    case SHAPE_MS:
        return coupling(angles[0], angles[1], angles[2]);
    case SHAPE_RZZ:
        return diagonal(conj(half), half, half, conj(half));
    case SHAPE_RCCX:
        return (small_matrix){{[0] = 1, [5] = -1, [11] = -i, [14] = i}};
    case SHAPE_RC3X:
        return (small_matrix){{[0] = i, [5] = -i, [11] = 1, [14] = -1}};
    case SHAPE_ISWAP:
        return exchange(0, i);
    case SHAPE_PSWAP:
        return exchange(0, whole);
    case SHAPE_XY:
        return exchange(creal(half), i * cimag(half));
    case SHAPE_ECR:
        return (small_matrix){{0, 0, r, i * r, 0, 0, i * r, r, r, -i * r, 0, 0, -i * r, r, 0, 0}};
    case SHAPE_PHASE00:
        return diagonal(whole, 1, 1, 1);
    case SHAPE_PHASE01:
        return diagonal(1, whole, 1, 1);
    default:
        return diagonal(1, 1, whole, 1);
    }
}

static size_t __attribute__((format(printf, 2, 3))) print_at(char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = format_into(at, NUMBER_BYTES, format, arguments);
    va_end(arguments);
    return length;
}

/* An angle to six digits. printf() alone would take as long as all the rest of reading a gate. */
static char *append_angle(char *at, double angle)
{
    double size = fabs(angle);
    if (size < 0.001 || size >= 10)
        return at + print_at(at, "%.6g", angle);
    uint32_t unit = 100000;
    while (size * unit < 100000)
        unit *= 10;
    uint32_t digits = (uint32_t)lround(size * unit);
    if (angle < 0)
        *at++ = '-';
    for (uint32_t place = digits / unit >= 10 ? 10 * unit : unit; digits > 0 || place >= unit;
         place /= 10) {
        if (10 * place == unit)
            *at++ = '.';
        *at++ = (char)('0' + digits / place);
        digits %= place;
    }
    return at;
}

static const nqv_operator *from_builtin(nqv_context *ctx, const standard_gate *gate)
{
    const nqv_operator *op = operator_builtin(ctx, gate->builtin);
    if (gate->controls)
        op = operator_named(ctx, operator_controlled(ctx, op, gate->controls), gate->name);
    return operator_as_unitary(ctx, op);
}

const nqv_operator *standard_operator(pool *members, const standard_gate *gate,
                                      const double parameters[MOST_STANDARD_PARAMETERS],
                                      bool is_version_2)
{
    if (gate->builtin)
        return object_hold(members, from_builtin(object_context(members), gate));
    size_t qubits = gate->shape >= SHAPE_RXX ? 2 : 1;
    small_matrix made = qubits == 2 ? on_two_qubits(gate->shape, parameters)
                                    : on_one_qubit(gate->shape, parameters, is_version_2);
    matrix_transpose_square(made.entries, dimension_of(qubits));
    char title[TITLE_BYTES];
    char *end = stpcpy(title, gate->name);
    for (size_t i = 0; i < gate->parameters; i++)
        end = append_angle(stpcpy(end, i ? ", " : "("), parameters[i]);
    stpcpy(end, gate->parameters ? ")" : "");
    return operator_pooled_gate(members, qubits, made.entries, gate->controls, title);
}
