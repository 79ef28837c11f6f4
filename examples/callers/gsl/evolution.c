/* libnqv with GSL's matrices. GSL diagonalises a Hamiltonian and makes the gates exp(−iHt); libnqv
 * proves that the ground state survives any sequence of long and short evolutions.
 *
 *     cc evolution.c -o evolution \
 *         $(pkg-config --define-variable=GSL_CBLAS_LIB=-lopenblas --cflags --libs nqv gsl) */
#include <nqv/gsl.h>
#include <nqv/nqv.h>

#include <gsl/gsl_blas.h>
#include <gsl/gsl_complex_math.h>
#include <gsl/gsl_eigen.h>
#include <stdio.h>

#define DIMENSION 4

typedef struct spectrum {
    gsl_vector *energies;       /* ascending */
    gsl_matrix_complex *states; /* in its columns */
} spectrum;

static nqv_operator *paulis(nqv_context *ctx, const char *first, const char *second)
{
    return nqv_operator_tensor(ctx, nqv_operator_builtin(ctx, first),
                               nqv_operator_builtin(ctx, second));
}

/* Two coupled spins in fields of different directions. */
static nqv_operator *hamiltonian(nqv_context *ctx)
{
    nqv_operator *fields = nqv_operator_sum(ctx, paulis(ctx, "X", "I"), paulis(ctx, "I", "Y"));
    return nqv_operator_sum(ctx, paulis(ctx, "Z", "Z"), fields);
}

static nqv_status diagonalise(nqv_context *ctx, const nqv_operator *op, spectrum result)
{
    gsl_matrix_complex *matrix = gsl_matrix_complex_alloc(DIMENSION, DIMENSION);
    nqv_status status = nqv_operator_to_gsl(ctx, op, matrix);
    if (status == NQV_OK) {
        gsl_eigen_hermv_workspace *workspace = gsl_eigen_hermv_alloc(DIMENSION);
        gsl_eigen_hermv(matrix, result.energies, result.states, workspace);
        gsl_eigen_hermv_sort(result.energies, result.states, GSL_EIGEN_SORT_VAL_ASC);
        gsl_eigen_hermv_free(workspace);
    }
    gsl_matrix_complex_free(matrix);
    return status;
}

/* [a b] *= Σ exp(−iEt)|E><E|. */
static nqv_program *evolve(nqv_context *ctx, spectrum levels, double time)
{
    gsl_matrix_complex *gate = gsl_matrix_complex_calloc(DIMENSION, DIMENSION);
    for (size_t i = 0; i < DIMENSION; i++) {
        gsl_vector_complex_view state = gsl_matrix_complex_column(levels.states, i);
        gsl_complex phase = gsl_complex_polar(1, -time * gsl_vector_get(levels.energies, i));
        gsl_blas_zgerc(phase, &state.vector, &state.vector, gate);
    }
    nqv_program *program = nqv_program_apply(ctx, nqv_operator_from_gsl(ctx, gate), "a b");
    gsl_matrix_complex_free(gate);
    return program;
}

static nqv_status verify(nqv_context *ctx, spectrum levels, nqv_proof **proof)
{
    /* A column is a vector with a stride. */
    gsl_vector_complex_view lowest = gsl_matrix_complex_column(levels.states, 0);
    nqv_operator *projector = nqv_operator_projector(ctx, nqv_ket_from_gsl(ctx, &lowest.vector));
    nqv_assertion *ground = nqv_assertion_new(ctx, projector, "a b");

    nqv_program *wait = nqv_program_choice(ctx, evolve(ctx, levels, 0.1), evolve(ctx, levels, 2));
    return nqv_verify_total(ctx, ground, nqv_program_repeat(ctx, 100, wait), ground, proof);
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();
    spectrum levels = {gsl_vector_alloc(DIMENSION), gsl_matrix_complex_alloc(DIMENSION, DIMENSION)};
    nqv_proof *proof = NULL;

    if (diagonalise(ctx, hamiltonian(ctx), levels) != NQV_OK ||
        verify(ctx, levels, &proof) != NQV_OK)
        (void)fprintf(stderr, "error: %s\n", nqv_context_error(ctx));
    nqv_verdict verdict = nqv_proof_verdict(proof);
    printf("the ground state survives: %s\n", nqv_verdict_name(verdict));

    gsl_matrix_complex_free(levels.states);
    gsl_vector_free(levels.energies);
    nqv_context_free(ctx);
    return verdict == NQV_HOLDS ? 0 : 1;
}
