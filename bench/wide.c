/* Wide and lightly entangled programs, read from OpenQASM. Each claim is about the register q. */
#include "../examples/support/shorthand.h"
#include "system.h"
#include "workload.h"

#include <math.h>
#include <stdio.h>

#define PATH "wide.qasm"

static FILE *start_file(size_t qubits)
{
    FILE *out = fopen(PATH, "w");
    must(out != NULL, "writing the circuit");
    (void)fprintf(out, "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[%zu] q;\n", qubits);
    return out;
}

static reference finish_file(FILE *out, double probability)
{
    must(fclose(out) == 0, "writing the circuit");
    return (reference){.probability = probability};
}

/* cos(1/2)|0…0> + sin(1/2)|1…1>. */
static reference prepare_cat(extent size, gsl_rng *random)
{
    (void)random;
    FILE *out = start_file(size.qubits);
    (void)fputs("ry(1) q[0];\n", out);
    for (size_t i = 1; i < size.qubits; i++)
        (void)fprintf(out, "cx q[%zu], q[%zu];\n", i - 1, i);
    return finish_file(out, sin(0.5) * sin(0.5));
}

/* Bernstein and Vazirani's algorithm, for a secret of all ones. The oracle's qubit is tilted from
 * |->, and only that part of it kicks a phase back. */
static reference prepare_secret(extent size, gsl_rng *random)
{
    (void)random;
    FILE *out = start_file(size.qubits - 1);
    (void)fputs("qubit answer;\nry(1) answer;\nh answer;\nh q;\ncx q, answer;\nh q;\n", out);
    return finish_file(out, sin(0.5) * sin(0.5));
}

/* Defines `chain`, which leaves the conjunction of q in the last scratch qubit; `unchain`, which
 * undoes it; and `amplify`, one round of Grover's search for all ones. */
static void write_search(FILE *out, size_t width)
{
    (void)fprintf(out, "qubit[%zu] s;\n", width - 1);
    (void)fprintf(out,
                  "def chain(qubit[%zu] a, qubit[%zu] b) {\n  ccx a[0], a[1], b[0];\n"
                  "  for int i in [2:%zu] { ccx a[i], b[i - 2], b[i - 1]; }\n}\n",
                  width, width - 1, width - 1);
    (void)fprintf(out,
                  "def unchain(qubit[%zu] a, qubit[%zu] b) {\n"
                  "  for int i in [%zu:-1:2] { ccx a[i], b[i - 2], b[i - 1]; }\n"
                  "  ccx a[0], a[1], b[0];\n}\n",
                  width, width - 1, width - 1);
    (void)fprintf(out,
                  "def amplify(qubit[%zu] a, qubit[%zu] b) {\n"
                  "  chain(a, b); z b[-1]; unchain(a, b);\n"
                  "  h a; x a; chain(a, b); z b[-1]; unchain(a, b); x a; h a;\n}\nh q;\n",
                  width, width - 1);
}

static size_t search_width(extent size)
{
    return (size.qubits + 1) / 2;
}

/* Half of the best number of rounds, so that the probability is far from both 0 and 1. */
static reference prepare_search(extent size, gsl_rng *random)
{
    (void)random;
    size_t width = search_width(size);
    double angle = asin(exp2(-0.5 * (double)width));
    double rounds = floor(M_PI / 8 / angle);
    FILE *out = start_file(width);
    write_search(out, width);
    (void)fprintf(out, "for int round in [1:%.0f] { amplify(q, s); }\n", rounds);
    return finish_file(out, pow(sin((2 * rounds + 1) * angle), 2));
}

/* After each round a weak measurement asks whether q is all ones, and the loop ends when it is. */
static reference prepare_looped_search(extent size, gsl_rng *random)
{
    (void)random;
    size_t width = size.qubits / 2;
    FILE *out = start_file(width);
    write_search(out, width);
    (void)fputs("qubit probe;\nbit found;\nwhile (!found) {\n  amplify(q, s);\n"
                "  chain(q, s); cry(0.2) s[-1], probe; unchain(q, s);\n"
                "  found = measure probe;\n}\n",
                out);
    return finish_file(out, 1);
}

/* The file's program from all zeros, with the postcondition that q is all ones but for `last`. */
static triple read_claim(nqv_context *ctx, nqv_mode mode, double probability, char last)
{
    nqv_qasm *qasm = NULL;
    must(nqv_qasm_read_file(ctx, PATH, NULL, &qasm, NULL) == NQV_OK, "reading the circuit");
    nqv_program *program = nqv_qasm_program(qasm);
    for (size_t i = 0; i < nqv_qasm_register_count(qasm); i++)
        program = SEQUENCE(ctx, nqv_program_init(ctx, nqv_qasm_register_members(qasm, i)), program);
    short_text letters = formatted("1^%zu %c", nqv_qasm_register_width(qasm, 0) - 1, last);
    return (triple){
        mode, nqv_assertion_constant(ctx, probability), program,
        in_state(ctx, nqv_ket_product(ctx, letters.text), nqv_qasm_register_members(qasm, 0))};
}

static triple claim_probability(nqv_context *ctx, const instance *job)
{
    return read_claim(ctx, NQV_TOTAL, threshold(job, job->known.probability), '1');
}

static triple claim_certainty(nqv_context *ctx, const instance *job)
{
    return read_claim(ctx, NQV_PARTIAL, 1, job->holds ? '1' : '0');
}

const workload cat_workload = {.prepare = prepare_cat, .claim = claim_probability};
const workload secret_workload = {.prepare = prepare_secret, .claim = claim_probability};
const workload search_workload = {.prepare = prepare_search, .claim = claim_probability};
const workload looped_search_workload = {.prepare = prepare_looped_search,
                                         .claim = claim_certainty};
