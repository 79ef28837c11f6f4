/* The characters of a Stim file: spaces, names, numbers, and the place of a mistake. */
#ifndef NQV_STIM_SCANNER_H
#define NQV_STIM_SCANNER_H

#include "base/object.h"

/* After a failure, `at` is the place of the mistake. */
typedef struct scanner {
    nqv_context *ctx;
    const char *at;
    const char *mark; /* an earlier place in the line, from which columns are counted */
    uint32_t mark_column;
    uint32_t line;
} scanner;

/* In characters, from 1. */
uint32_t scan_column(const scanner *in);

/* Passes spaces within the line, and says whether there were any. */
bool scan_spaces(scanner *in);

/* Passes spaces, comments and line ends, and says whether anything is left. */
bool scan_to_instruction(scanner *in);

/* Whether only a comment is left of the line. */
bool scan_at_line_end(const scanner *in);

/* Passes a lower-case string if it is next, in any case. */
bool scan_accept(scanner *in, const char *expected);

/* The length of the name that is next, which may be 0. */
size_t scan_name_length(const scanner *in);

/* Digits. `what` names the number, which may be `limit` at most. */
uint64_t scan_whole(scanner *in, const char *what, uint64_t limit);

/* A finite decimal. One that is not 0 is not rounded to 0. */
double scan_real(scanner *in);

/* Fails with "expected …, but found …". */
void scan_expected(scanner *in, const char *expected);

#endif
