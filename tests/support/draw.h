/* Seeded random numbers. NQV_TEST_SCALE multiplies the number of random cases, and NQV_TEST_SEED is
 * the number of the first. Check reports a failing case by its number, which is its seed. */
#ifndef TESTS_SUPPORT_DRAW_H
#define TESTS_SUPPORT_DRAW_H

#include <stdbool.h>
#include <stddef.h>

/* The number of the first case, and the one after the last. */
int draw_first_case(void);
int draw_end_case(int usual_count);

void draw_seed(int number);

size_t draw_below(size_t bound);
size_t draw_between(size_t least, size_t greatest);
bool draw_one_in(size_t odds);
double draw_uniform(void);
double _Complex draw_gaussian(void);
double _Complex draw_phase(void);

/* Qubits are named by letters: the first `qubits` in order, or `count` of those in any order. */
const char *register_of(size_t qubits);
const char *draw_qubits(size_t count, size_t qubits);

#endif
