/* Classical values. Whole ones may depend on the run, and are then formulas. The others are always
 * known: asking for the value of something that depends on the run fails with a cell that would
 * help, and the statement is then read once for each value of that cell. See qasm/flow.h. */
#ifndef NQV_QASM_DATUM_H
#define NQV_QASM_DATUM_H

#include "linalg/amplitude.h"
#include "qasm/lexer.h"
#include "qasm/word.h"

/* Whole numbers are computed with this many bits. A variable `int` or `uint` has the second. */
#define ARITHMETIC_BITS 64
#define MACHINE_BITS 32

typedef enum type_kind {
    TYPE_BIT, /* also bool */
    TYPE_BITS,
    TYPE_INT,
    TYPE_UINT,
    TYPE_ANGLE, /* the last of the whole ones */
    TYPE_FLOAT,
    TYPE_COMPLEX,
    TYPE_DURATION, /* in seconds; not a number if only the hardware knows it */
    TYPE_QUBIT,
    TYPE_QUBITS
} type_kind;

typedef struct type {
    type_kind kind;
    bool is_sized; /* the source gave the width */
    uint32_t width;
} type;

typedef struct datum {
    type type;
    bit_word bits;  /* of a whole value that depends on the run, or has over 64 bits */
    uint64_t whole; /* of any other whole value, filled up with its sign if it has one */
    amplitude number;
} datum;

static inline bool type_is_whole(type of)
{
    return of.kind <= TYPE_ANGLE;
}

/* "uint[4]" and the like. Never NULL. */
const char *type_name(reading *in, type of);

datum datum_integer(int64_t integer);
datum datum_real(double real);
datum datum_unknown_duration(void);
datum datum_truth(reading *in, formula truth);

/* A whole value, wrapped around to the type's width. */
datum datum_of_whole(type of, uint64_t whole);
datum datum_of_word(type of, bit_word bits);

/* A float, a complex number or a duration. The first two must be finite. */
datum datum_of_number(reading *in, type of, amplitude number);

/* The bits of a whole value at any width, filled up with its sign if it has one. */
bit_word datum_word(reading *in, const datum *a, size_t width);

/* Whether the value is known; if not, fails with the cell that would help. */
bool datum_is_settled(reading *in, const datum *a);

/* The value as a test, or as a known number of some kind. `role` is for the message. */
formula datum_test(reading *in, const datum *a);
int64_t datum_index(reading *in, const datum *a, const char *role);
amplitude datum_number(reading *in, const datum *a);
double datum_real_number(reading *in, const datum *a);

/* The value in another type, by a cast or else by an assignment, which allows less. */
datum datum_convert(reading *in, const datum *a, type to, bool is_cast);

/* qasm/arithmetic.c. The operators but for && and ||. */
datum datum_unary(reading *in, sign operation, const datum *a);
datum datum_binary(reading *in, const datum *a, sign operation, const datum *b);

#endif
