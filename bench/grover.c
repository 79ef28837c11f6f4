/* Grover's search: one round from full matrices on disk, and the whole search from structure. */
#include "../examples/programs/grover.h"
#include "algebra.h"
#include "system.h"
#include "workload.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MARKED,
    ORACLE,
    REFLECTION,
    FILES
};
static const char *const paths[FILES] = {"marked.npy", "oracle.npy", "reflection.npy"};

#define HEADER_BYTES 128

/* Writes, in full and as NumPy does, the real matrix rest·I with one other entry on its diagonal.
 */
static void write_diagonal(const char *path, size_t dimension, double rest, size_t index,
                           double entry)
{
    static const unsigned char start[] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_BYTES - 10,
                                          0};
    FILE *file = fopen(path, "wb");
    must(file && fwrite(start, sizeof start, 1, file) == 1, "create a matrix file");
    int used = fprintf(file, "{'descr': '%cf8', 'fortran_order': False, 'shape': (%zu, %zu)}",
                       __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<', dimension, dimension);
    must(used > 0 && fprintf(file, "%*s", HEADER_BYTES - (int)sizeof start - used, "\n") > 0,
         "write a header");

    double *row = allocate(dimension, sizeof *row);
    for (size_t i = 0; i < dimension; i++) {
        row[i] = i == index ? entry : rest;
        must(fwrite(row, sizeof *row, dimension, file) == dimension, "write a matrix");
        row[i] = 0;
    }
    free(row);
    must(fclose(file) == 0, "finish a matrix file");
}

/* The yardstick: reading the files into memory. */
static double reading_seconds(size_t dimension)
{
    size_t bytes = HEADER_BYTES + dimension * dimension * sizeof(double);
    void *contents[FILES];
    double start = seconds_now();
    for (size_t i = 0; i < FILES; i++) {
        contents[i] = allocate(bytes, 1);
        FILE *file = fopen(paths[i], "rb");
        must(file && fread(contents[i], bytes, 1, file) == 1 && fclose(file) == 0, "read a matrix");
    }
    for (size_t i = 0; i < FILES; i++)
        free(contents[i]);
    return seconds_now() - start;
}

static reference prepare_files(extent size, gsl_rng *random)
{
    size_t dimension = (size_t)1 << size.qubits;
    size_t item = gsl_rng_uniform_int(random, dimension);
    write_diagonal(paths[MARKED], dimension, 0, item, 1);
    write_diagonal(paths[ORACLE], dimension, 1, item, -1);
    write_diagonal(paths[REFLECTION], dimension, -1, 0, 1);
    double first = reading_seconds(dimension);
    return (reference){fmin(first, reading_seconds(dimension)),
                       grover_probability(size.qubits, size.length)};
}

static triple claim_files(nqv_context *ctx, const instance *job)
{
    grover_operators operators = {nqv_operator_load(ctx, paths[MARKED]),
                                  nqv_operator_load(ctx, paths[ORACLE]),
                                  nqv_operator_load(ctx, paths[REFLECTION])};
    return grover_finds(ctx, operators, job->size.length, threshold(job, job->known.probability));
}

const workload grover_files_workload = {.prepare = prepare_files, .claim = claim_files};

/* The yardstick: one pass over the vector for each gate. */
static reference prepare_full(extent size, gsl_rng *random)
{
    (void)random;
    double gates = (double)(grover_best_rounds(size.qubits) * (2 * size.qubits + 2));
    return (reference){.yardstick_seconds = gates * sweep_seconds(size.qubits)};
}

static triple claim_full(nqv_context *ctx, const instance *job)
{
    size_t qubits = job->size.qubits;
    char *item = allocate(qubits + 1, 1);
    for (size_t i = 0; i < qubits; i++)
        item[i] = "01"[gsl_rng_uniform_int(job->random, 2)];
    grover_operators operators = grover_operators_for(ctx, item);
    free(item);

    /* No threshold fits between the whole search's probability and 1, so the false one stops early.
     */
    uint64_t rounds = grover_best_rounds(qubits) * (job->holds ? 10 : 9) / 10;
    return grover_finds(ctx, operators, rounds, threshold(job, grover_probability(qubits, rounds)));
}

const workload grover_full_workload = {.prepare = prepare_full, .claim = claim_full};
