/* NumPy's types of numbers. */
#ifndef NQV_NPY_NUMBERS_H
#define NQV_NPY_NUMBERS_H

#include "linalg/amplitude.h"

typedef struct npy_type {
    char kind;    /* NumPy's letter: b, i, u, f or c */
    size_t size;  /* in bytes, of both parts of a complex number */
    bool swapped; /* the byte order is not this machine's */
} npy_type;

/* NumPy's letter for this machine's byte order. */
#define NPY_NATIVE_ORDER (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<')

/* Reads a description such as "<c16". False if it is not of a type that npy_decode() takes. */
bool npy_type_parse(const char *description, npy_type *type);

/* Converts `count` numbers that lie `stride` bytes apart. Swapped ones are reversed in place. */
void npy_decode(npy_type type, unsigned char *bytes, size_t stride, size_t count,
                amplitude *entries);

#endif
