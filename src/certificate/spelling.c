#include "certificate/rotations.h"
#include "linalg/rounding.h"

/* The targets whose matrix is expanded in Pauli strings. */
#define MOST_EXPANDED 3

static void add(spelling *spelt, unsigned x, unsigned z, double angle)
{
    if (angle != 0)
        spelt->rotations[spelt->count++] = (local_rotation){x, z, angle};
}

static void spell_single(spelling *spelt, square given)
{
    euler angles = square_angles(given);
    add(spelt, 0, 1, angles.before);
    add(spelt, 1, 1, angles.polar);
    add(spelt, 0, 1, angles.after);
    spelt->error += 4 * rounding_of(2);
}

/* A matrix as a function of commuting strings. Product number k is that of the generators whose
 * bits are in k, and is `sign` times the hermitian string with its letters. */
typedef struct expansion {
    size_t count; /* of the products */
    unsigned x[1 << MOST_EXPANDED];
    unsigned z[1 << MOST_EXPANDED];
    double sign[1 << MOST_EXPANDED];
    amplitude coefficients[1 << MOST_EXPANDED];
    double dropped;
} expansion;

static int ones(unsigned bits)
{
    return __builtin_popcount(bits);
}

/* tr(P·M)/dimension. Bit k of x and z is here that of the matrix's index. */
static amplitude coefficient_of(const amplitude *entries, size_t targets, unsigned x, unsigned z)
{
    static const amplitude turns[] = {1, I, -1, -I};
    amplitude sum = 0;
    for (unsigned i = 0; i < dimension_of(targets); i++)
        sum += (ones(i & z) % 2 ? -1 : 1) * entries[(size_t)(i ^ x) << targets | i];
    return amplitude_times(turns[ones(x & z) % 4], sum) / (double)dimension_of(targets);
}

static bool add_generator(expansion *found, unsigned x, unsigned z)
{
    size_t count = found->count;
    for (size_t k = 0; k < count; k++)
        if ((ones(found->x[k] & z) + ones(found->z[k] & x)) % 2)
            return false;
    for (size_t k = 0; k < count; k++) {
        unsigned both_x = found->x[count + k] = found->x[k] ^ x;
        unsigned both_z = found->z[count + k] = found->z[k] ^ z;
        int quarters = ones(found->x[k] & found->z[k]) + ones(x & z) + 2 * ones(found->z[k] & x) -
                       ones(both_x & both_z);
        found->sign[count + k] = quarters % 4 == 0 ? found->sign[k] : -found->sign[k];
        found->coefficients[count + k] = 0;
    }
    found->count = 2 * count;
    return true;
}

static bool expand(const amplitude *entries, size_t targets, expansion *found)
{
    *found = (expansion){.count = 1, .sign = {1}};
    for (unsigned letters = 0; letters < dimension_of(2 * targets); letters++) {
        unsigned x = letters >> targets;
        unsigned z = letters ^ x << targets;
        amplitude coefficient = coefficient_of(entries, targets, x, z);
        if (weight_of(coefficient) <= ROUNDING_RESIDUE * ROUNDING_RESIDUE) {
            found->dropped += size_of(coefficient);
            continue;
        }
        size_t k = 0;
        while (k < found->count && (found->x[k] != x || found->z[k] != z))
            k++;
        if (k == found->count && !add_generator(found, x, z))
            return false;
        found->coefficients[k] = found->sign[k] * coefficient;
    }
    return true;
}

static unsigned as_operands(const operation *step, unsigned index_bits)
{
    unsigned operands = 0;
    for (size_t k = 0; k < step->targets; k++)
        operands |= (index_bits >> (step->targets - 1 - k) & 1) << (step->controls + k);
    return operands;
}

/* The phase is the eigenvalue's where the controls are true, and its Walsh transform the angles. */
static void spell_expansion(spelling *spelt, const operation *step, const expansion *found)
{
    double phases[1 << MOST_EXPANDED];
    for (unsigned signs = 0; signs < found->count; signs++) {
        amplitude eigenvalue = 0;
        for (unsigned k = 0; k < found->count; k++)
            eigenvalue += (ones(k & signs) % 2 ? -1 : 1) * found->coefficients[k];
        phases[signs] = carg(eigenvalue);
    }
    unsigned true_at_one = 0;
    for (size_t k = 0; k < step->controls; k++)
        true_at_one |= (unsigned)!step->operands[k].negated << k;
    for (unsigned k = 0; k < found->count; k++) {
        double sum = 0;
        for (unsigned signs = 0; signs < found->count; signs++)
            sum += ones(k & signs) % 2 ? -phases[signs] : phases[signs];
        double angle =
            ldexp(-2 * found->sign[k] * sum / (double)found->count, -(int)step->controls);
        for (unsigned subset = k == 0; subset < dimension_of(step->controls); subset++)
            add(spelt, as_operands(step, found->x[k]), as_operands(step, found->z[k]) | subset,
                ones(subset & true_at_one) % 2 ? -angle : angle);
    }
    spelt->error += 2 * found->dropped + 4 * (double)found->count * rounding_of(found->count);
}

/* Under controls, a gate on one qubit is turned so that its axis is Z. */
static bool spell_turned(spelling *spelt, const operation *step)
{
    square given = square_of(step->matrix);
    amplitude root = csqrt(given.at[0] * given.at[3] - given.at[1] * given.at[2]);
    amplitude across = I * given.at[1] * conj(root);
    double azimuth = carg(across);
    double polar = atan2(size_of(across), -cimag(given.at[0] * conj(root)));
    square turn = square_with_column(cos(polar / 2), cexp(I * azimuth) * sin(polar / 2));
    square inner = square_product(square_adjoint(turn), square_product(given, turn));
    spelt->error += 2 * square_off_diagonal(inner) + 8 * rounding_of(2);
    inner.at[1] = inner.at[2] = 0;
    expansion found;
    if (!expand(inner.at, 1, &found))
        return false;
    unsigned target = 1U << step->controls;
    add(spelt, 0, target, -azimuth);
    add(spelt, target, target, -polar);
    spell_expansion(spelt, step, &found);
    add(spelt, target, target, polar);
    add(spelt, 0, target, azimuth);
    return true;
}

bool gate_spell(nqv_context *ctx, const operation *step, spelling *spelt)
{
    spelt->count = 0;
    spelt->error = 0;
    expansion found;
    if (operation_width(step) > MOST_ROTATION_WIRES || step->targets > MOST_EXPANDED)
        give_up(ctx, "a gate at line %zu is too wide to write as rotations", step->line);
    else if (expand(step->matrix, step->targets, &found))
        spell_expansion(spelt, step, &found);
    else if (step->targets == 1 && step->controls == 0)
        spell_single(spelt, square_of(step->matrix));
    else if (step->targets != 1 || !spell_turned(spelt, step))
        give_up(ctx, "a gate at line %zu is not made of rotations that commute", step->line);
    return !failed(ctx);
}
