/* Single runs on a few qubits q[0], q[1], …, by plain algebra. Two runs that are given the same
 * random numbers must measure the same outcomes. */
#ifndef TESTS_SUPPORT_TRAJECTORY_H
#define TESTS_SUPPORT_TRAJECTORY_H

#include <nqv/nqv.h>

#include <complex.h>
#include <stdbool.h>

#define TRAJECTORY_QUBITS 5
#define TRAJECTORY_SIZE (1 << TRAJECTORY_QUBITS)
#define TRAJECTORY_BITS 1024

typedef struct trajectory {
    double complex amplitudes[TRAJECTORY_SIZE]; /* q[0] is the most significant */
    uint64_t random;
    char names[TRAJECTORY_BITS][32];
    bool bits[TRAJECTORY_BITS];
    size_t bit_count;
} trajectory;

void trajectory_start(trajectory *run, size_t basis_state, uint64_t seed);

/* A row-major matrix on some qubits. */
void trajectory_apply(trajectory *run, const double complex *matrix, const int *qubits,
                      size_t count);
bool trajectory_measure(trajectory *run, int qubit);
void trajectory_reset(trajectory *run, int qubit);

/* A program without choices, taken apart through the public API. */
void trajectory_follow(trajectory *run, nqv_context *ctx, const nqv_program *program);

/* The number in the bits name[0], name[1], …; or for no width, in the bit of that name. */
uint64_t trajectory_value(trajectory *run, const char *name, size_t width);

#endif
