/* A tool on an installed libnqv that verifies the claims of an OpenQASM file, and then shows the
 * likeliest value of each register of bits.
 *
 *     cc claims.c $(pkg-config --cflags --libs nqv) -o claims
 *     ./claims FILE [DIRECTIVE]...
 *
 * The exit status is 0 if every claim holds, 1 if one does not, and 2 on an error. */
#include <nqv/nqv.h>

#include <stdbool.h>
#include <stdio.h>

static nqv_status verify(nqv_context *ctx, const nqv_qasm *file, size_t claim, bool *all_hold)
{
    nqv_result *result = NULL;
    nqv_status status = nqv_qasm_verify(ctx, file, claim, &result);
    nqv_proof *proof = nqv_result_proof(result);
    if (status == NQV_OK)
        printf("line %zu: %s, by %s\n", nqv_result_line(result),
               nqv_verdict_name(nqv_proof_verdict(proof)), nqv_proof_method(proof));
    *all_hold = *all_hold && nqv_proof_verdict(proof) == NQV_HOLDS;
    nqv_proof_release(proof);
    nqv_result_release(result);
    return status;
}

static nqv_status show_likeliest(nqv_context *ctx, const nqv_qasm *file, size_t index)
{
    nqv_program *program = nqv_qasm_program(file);
    nqv_outcomes *found = NULL;
    nqv_status status =
        nqv_outcomes_find(ctx, program, nqv_qasm_register_members(file, index), 1, &found);
    if (nqv_outcomes_count(found) > 0)
        printf("%s is %s from bit 0 on, with probability %.3f or more\n",
               nqv_qasm_register_name(file, index), nqv_outcomes_value(found, 0),
               nqv_outcomes_least(found, 0));
    nqv_outcomes_release(found);
    nqv_program_release(program);
    return status;
}

int main(int count, char **arguments)
{
    if (count < 2) {
        (void)fputs("usage: claims FILE [DIRECTIVE]...\n", stderr);
        return 2;
    }
    nqv_context *ctx = nqv_context_new();
    nqv_qasm *file = NULL;
    bool all_hold = true;
    nqv_status status =
        nqv_qasm_read_file(ctx, arguments[1], (const char *const *)arguments + 2, &file, NULL);
    for (size_t i = 0; status == NQV_OK && i < nqv_qasm_claim_count(file); i++)
        status = verify(ctx, file, i, &all_hold);
    for (size_t i = 0; status == NQV_OK && i < nqv_qasm_register_count(file); i++)
        if (nqv_qasm_register_type(file, i) == NQV_REGISTER_BITS)
            status = show_likeliest(ctx, file, i);
    if (status != NQV_OK)
        (void)fprintf(stderr, "%s\n", nqv_context_error(ctx));
    nqv_context_free(ctx);
    return status != NQV_OK ? 2 : !all_hold;
}
