#include "qasm/function.h"

#include "qasm/reading.h"

#include <math.h>
#include <string.h>

/* ln and the short names of the inverses are OpenQASM 2's. */
static const builtin_function functions[] = {
    {"sin", 1, FUNCTION_REAL, .on_real = sin},
    {"cos", 1, FUNCTION_REAL, .on_real = cos},
    {"tan", 1, FUNCTION_REAL, .on_real = tan},
    {"arcsin", 1, FUNCTION_REAL, .on_real = asin},
    {"arccos", 1, FUNCTION_REAL, .on_real = acos},
    {"arctan", 1, FUNCTION_REAL, .on_real = atan},
    {"asin", 1, FUNCTION_REAL, .on_real = asin},
    {"acos", 1, FUNCTION_REAL, .on_real = acos},
    {"atan", 1, FUNCTION_REAL, .on_real = atan},
    {"exp", 1, FUNCTION_REAL, .on_real = exp, .on_complex = cexp},
    {"sqrt", 1, FUNCTION_REAL, .on_real = sqrt, .on_complex = csqrt},
    {"log", 1, FUNCTION_REAL, .on_real = log},
    {"ln", 1, FUNCTION_REAL, .on_real = log},
    {"ceiling", 1, FUNCTION_REAL, .on_real = ceil},
    {"floor", 1, FUNCTION_REAL, .on_real = floor},
    {"real", 1, FUNCTION_PART, .operation = SIGN_LEFT},
    {"imag", 1, FUNCTION_PART, .operation = SIGN_RIGHT},
    {"mod", 2, FUNCTION_OPERATOR, .operation = SIGN_MODULO},
    {"pow", 2, FUNCTION_OPERATOR, .operation = SIGN_POWER},
    {"popcount", 1, FUNCTION_COUNT, .operation = SIGN_PLUS},
    {"rotl", 2, FUNCTION_ROTATE, .operation = SIGN_LEFT},
    {"rotr", 2, FUNCTION_ROTATE, .operation = SIGN_RIGHT},
    {"sizeof", 2, FUNCTION_SIZE, .operation = SIGN_PLUS},
};

const builtin_function *builtin_function_at(size_t index)
{
    return index < sizeof functions / sizeof *functions ? &functions[index] : NULL;
}

const builtin_function *builtin_function_find(const char *name)
{
    for (size_t i = 0; builtin_function_at(i); i++)
        if (strcmp(name, functions[i].name) == 0)
            return &functions[i];
    return NULL;
}

static datum on_pattern(reading *in, const builtin_function *function, const datum *a,
                        const datum *b)
{
    if (!type_is_whole(a->type) || (!a->type.is_sized && function->kind == FUNCTION_ROTATE))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "%s needs bits of a stated width, not the type %s",
             function->name, type_name(in, a->type));
    bit_word bits = datum_word(in, a, a->type.width);
    if (function->kind == FUNCTION_COUNT)
        return datum_of_word((type){TYPE_UINT, false, MACHINE_BITS},
                             word_resize(in, word_count(in, bits), MACHINE_BITS, false));
    int64_t distance = datum_index(in, b, "the distance of a rotation");
    distance = bits.width ? distance % (int64_t)bits.width : 0;
    return datum_of_word(
        a->type, word_rotate(in, bits, function->operation == SIGN_LEFT ? distance : -distance));
}

datum builtin_function_apply(reading *in, const builtin_function *function, const datum *a,
                             const datum *b)
{
    type real = datum_real(0).type;
    switch (function->kind) {
    case FUNCTION_REAL:
        if (a->type.kind == TYPE_COMPLEX && function->on_complex)
            return datum_of_number(in, a->type, function->on_complex(a->number));
        return datum_of_number(in, real, function->on_real(datum_real_number(in, a)));
    case FUNCTION_PART: {
        amplitude number = a->type.kind == TYPE_COMPLEX ? a->number : datum_real_number(in, a);
        return datum_real(function->operation == SIGN_LEFT ? creal(number) : cimag(number));
    }
    case FUNCTION_OPERATOR:
        return datum_binary(in, a, function->operation, b);
    default:
        return on_pattern(in, function, a, b);
    }
}
