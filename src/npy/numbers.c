#include "npy/numbers.h"

#include <math.h>
#include <string.h>

/* A half-precision number: a sign, 5 bits of exponent and 10 of fraction. */
#define HALF_FRACTION_BITS 10
#define HALF_EXPONENT_MASK 0x1f
#define HALF_BIAS 15
#define HALF_SIGN 0x8000

typedef union scalar {
    uint8_t bits8;
    uint16_t bits16;
    uint32_t bits32;
    uint64_t bits64;
    int8_t signed8;
    int16_t signed16;
    int32_t signed32;
    int64_t signed64;
    float single;
    long double extended;
} scalar;

static bool is_float_size(size_t size)
{
    return size == sizeof(float) || size == sizeof(double) || size == sizeof(long double);
}

static bool is_supported(npy_type type)
{
    switch (type.kind) {
    case 'b':
        return type.size == 1;
    case 'i':
    case 'u':
        return type.size == 1 || type.size == 2 || type.size == 4 || type.size == 8;
    case 'f':
        return type.size == 2 || is_float_size(type.size);
    case 'c':
        return type.size % 2 == 0 && is_float_size(type.size / 2);
    default:
        return false;
    }
}

bool npy_type_parse(const char *description, npy_type *type)
{
    const char *at = description;
    *type = (npy_type){.swapped = (*at == '<' || *at == '>') && *at != NPY_NATIVE_ORDER};
    if (*at != '\0' && strchr("<>|=", *at))
        at++;
    if (*at == '\0' || strlen(at) > strlen("c32"))
        return false;
    type->kind = *at++;
    for (; *at >= '0' && *at <= '9'; at++)
        type->size = 10 * type->size + (size_t)(*at - '0');
    return *at == '\0' && is_supported(*type);
}

static double half_value(uint16_t bits)
{
    int exponent = (bits >> HALF_FRACTION_BITS) & HALF_EXPONENT_MASK;
    int fraction = bits & ((1 << HALF_FRACTION_BITS) - 1);
    if (exponent == HALF_EXPONENT_MASK)
        return NAN;
    int significand = exponent ? fraction + (1 << HALF_FRACTION_BITS) : fraction;
    double size = ldexp(significand, (exponent ? exponent : 1) - HALF_BIAS - HALF_FRACTION_BITS);
    return bits & HALF_SIGN ? -size : size;
}

static double converted_value(char kind, size_t size, const unsigned char *bytes)
{
    scalar number = {.bits64 = 0};
    memcpy(&number, bytes, size);
    if (kind == 'b')
        return number.bits8 != 0;
    if (size == 1)
        return kind == 'i' ? (double)number.signed8 : (double)number.bits8;
    if (kind == 'i')
        return size == 2 ? number.signed16 : size == 4 ? number.signed32 : (double)number.signed64;
    if (kind == 'u')
        return size == 2 ? number.bits16 : size == 4 ? number.bits32 : (double)number.bits64;
    if (size == 2)
        return half_value(number.bits16);
    return size == sizeof(float) ? (double)number.single : (double)number.extended;
}

static inline double real_value(char kind, size_t size, const unsigned char *bytes)
{
    if (size != sizeof(double) || kind == 'i' || kind == 'u')
        return converted_value(kind, size, bytes);
    double number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

static void reverse(unsigned char *bytes, size_t size)
{
    for (size_t i = 0; i < size / 2; i++) {
        unsigned char first = bytes[i];
        bytes[i] = bytes[size - 1 - i];
        bytes[size - 1 - i] = first;
    }
}

void npy_decode(npy_type type, unsigned char *bytes, size_t stride, size_t count,
                amplitude *entries)
{
    bool has_imaginary = type.kind == 'c';
    size_t part = has_imaginary ? type.size / 2 : type.size;
    for (size_t i = 0; i < count; i++) {
        unsigned char *number = bytes + i * stride;
        for (size_t offset = 0; type.swapped && offset < type.size; offset += part)
            reverse(number + offset, part);
        entries[i] = amplitude_of(real_value(type.kind, part, number),
                                  has_imaginary ? real_value(type.kind, part, number + part) : 0);
    }
}
