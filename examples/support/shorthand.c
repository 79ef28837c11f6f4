#include "shorthand.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

short_text formatted(const char *format, ...)
{
    short_text result;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    if (length < 0 || (size_t)length >= sizeof result.text) {
        (void)fputs("a string is too long\n", stderr);
        exit(EXIT_FAILURE);
    }
    return result;
}

short_text numbered(const char *prefix, size_t count)
{
    short_text list = {""};
    for (size_t i = 0; i < count; i++)
        list = formatted("%s %s%zu", list.text, prefix, i);
    return list;
}

nqv_program *gate(nqv_context *ctx, const char *name, const char *qubits)
{
    return nqv_program_apply(ctx, nqv_operator_builtin(ctx, name), qubits);
}

nqv_program *branch_on(nqv_context *ctx, const char *qubit, const nqv_program *on_one,
                       const nqv_program *on_zero)
{
    return nqv_program_if(ctx, nqv_measurement_builtin(ctx, "M10"), qubit, on_one, on_zero);
}

nqv_program *if_one(nqv_context *ctx, const char *qubit, const nqv_program *on_one)
{
    return branch_on(ctx, qubit, on_one, nqv_program_skip(ctx));
}

nqv_operator *projector_on(nqv_context *ctx, const char *letters)
{
    return nqv_operator_projector(ctx, nqv_ket_product(ctx, letters));
}

nqv_operator *all_zero(nqv_context *ctx, size_t qubits)
{
    return projector_on(ctx, formatted("%0*d", (int)qubits, 0).text);
}

nqv_operator *complement(nqv_context *ctx, const nqv_operator *predicate)
{
    return nqv_operator_sum(ctx, nqv_operator_identity(ctx, nqv_operator_qubit_count(predicate)),
                            nqv_operator_scale(ctx, predicate, -1, 0));
}

nqv_ket *bell_pair(nqv_context *ctx)
{
    return nqv_ket_sum(ctx, nqv_ket_product(ctx, "00"), nqv_ket_product(ctx, "11"));
}

nqv_assertion *builtin_on(nqv_context *ctx, const char *name, const char *qubits)
{
    return nqv_assertion_new(ctx, nqv_operator_builtin(ctx, name), qubits);
}

nqv_assertion *in_state(nqv_context *ctx, const nqv_ket *ket, const char *qubits)
{
    return nqv_assertion_new(ctx, nqv_operator_projector(ctx, ket), qubits);
}
