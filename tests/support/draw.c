#include "draw.h"

#include "pool.h"

#include <complex.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

static const char letters[] = "a b c d e f g h i j k l m n";
static gsl_rng *generator;

static double setting(const char *name, double usual)
{
    const char *value = getenv(name);
    return value ? strtod(value, NULL) : usual;
}

int draw_first_case(void)
{
    return (int)setting("NQV_TEST_SEED", 0);
}

int draw_end_case(int usual_count)
{
    return draw_first_case() + (int)ceil(usual_count * setting("NQV_TEST_SCALE", 1));
}

void draw_seed(int number)
{
    if (!generator)
        generator = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(generator, (unsigned long)number + 1);
}

size_t draw_below(size_t bound)
{
    return gsl_rng_uniform_int(generator, bound);
}

size_t draw_between(size_t least, size_t greatest)
{
    return least + draw_below(greatest - least + 1);
}

bool draw_one_in(size_t odds)
{
    return draw_below(odds) == 0;
}

double draw_uniform(void)
{
    return gsl_rng_uniform(generator);
}

double complex draw_gaussian(void)
{
    double real = gsl_ran_ugaussian(generator);
    return real + (double complex)I * gsl_ran_ugaussian(generator);
}

double complex draw_phase(void)
{
    return cexp((double complex)I * 2 * M_PI * draw_uniform());
}

const char *register_of(size_t qubits)
{
    return pool_print("%.*s", (int)(2 * qubits - 1), letters);
}

const char *draw_qubits(size_t count, size_t qubits)
{
    char shuffled[sizeof letters / 2][2];
    for (size_t i = 0; i < qubits; i++) {
        shuffled[i][0] = letters[2 * i];
        shuffled[i][1] = ' ';
    }
    gsl_ran_shuffle(generator, shuffled, qubits, sizeof *shuffled);
    return pool_print("%.*s", (int)(2 * count - 1), (const char *)shuffled);
}
