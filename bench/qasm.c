/* Reading long OpenQASM files. Each ends by turning one qubit, and the claim is about that last
 * statement alone, so that the time is the reader's. */
#include "../examples/support/shorthand.h"
#include "system.h"
#include "workload.h"

#include <math.h>
#include <stdio.h>

#define PATH "circuit.qasm"

typedef void (*line_writer)(FILE *out, size_t index, extent size, gsl_rng *random);

static reference write_file(extent size, size_t lines, gsl_rng *random, line_writer write_line)
{
    FILE *out = fopen(PATH, "w");
    must(out != NULL, "writing the circuit");
    (void)fprintf(out, "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[%zu] q;\n", size.qubits);
    for (size_t i = 0; i < lines; i++)
        write_line(out, i, size, random);
    (void)fputs("qubit probe;\nry(1) probe;\n", out);
    must(fclose(out) == 0, "writing the circuit");
    return (reference){.probability = cos(0.5) * cos(0.5)};
}

/* In turn: a CX on any two qubits, a Hadamard gate, and one of eight rotations. */
static void write_gate(FILE *out, size_t index, extent size, gsl_rng *random)
{
    size_t first = gsl_rng_uniform_int(random, size.qubits);
    size_t second = (first + 1 + gsl_rng_uniform_int(random, size.qubits - 1)) % size.qubits;
    if (index % 3 == 0)
        (void)fprintf(out, "cx q[%zu], q[%zu];\n", first, second);
    else if (index % 3 == 1)
        (void)fprintf(out, "h q[%zu];\n", first);
    else
        (void)fprintf(out, "rz(pi/%d) q[%zu];\n", 1 << second % 8, first);
}

/* The same, with a new angle for each rotation. */
static void write_angle(FILE *out, size_t index, extent size, gsl_rng *random)
{
    if (index % 3 < 2)
        write_gate(out, index, size, random);
    else
        (void)fprintf(out, "rz(%.17g) q[%zu];\n", 6 * gsl_rng_uniform(random) - 3,
                      index % size.qubits);
}

static void write_loop(FILE *out, size_t index, extent size, gsl_rng *random)
{
    (void)fprintf(out, "for int round in [1:%zu] {\n", size.length);
    for (size_t i = index; i < 3 * size.qubits; i++)
        write_gate(out, i, size, random);
    (void)fputs("}\n", out);
}

static reference prepare_gates(extent size, gsl_rng *random)
{
    return write_file(size, size.length, random, write_gate);
}

static reference prepare_angles(extent size, gsl_rng *random)
{
    return write_file(size, size.length, random, write_angle);
}

static reference prepare_rounds(extent size, gsl_rng *random)
{
    return write_file(size, 1, random, write_loop);
}

static triple claim(nqv_context *ctx, const instance *job)
{
    nqv_qasm *qasm = NULL;
    must(nqv_qasm_read_file(ctx, PATH, NULL, &qasm, NULL) == NQV_OK, "reading the circuit");
    nqv_program *whole = nqv_qasm_program(qasm);
    nqv_program *last = nqv_program_part(whole, nqv_program_part_count(whole) - 1);
    return (triple){NQV_TOTAL, nqv_assertion_constant(ctx, threshold(job, job->known.probability)),
                    SEQUENCE(ctx, nqv_program_init(ctx, "probe"), last),
                    builtin_on(ctx, "P0", "probe")};
}

const workload qasm_gates_workload = {.prepare = prepare_gates, .claim = claim};
const workload qasm_angles_workload = {.prepare = prepare_angles, .claim = claim};
const workload qasm_rounds_workload = {.prepare = prepare_rounds, .claim = claim};
