/* The verdict on a pair of programs, and its files. */
#ifndef NQV_COMMAND_COMPARISON_H
#define NQV_COMMAND_COMPARISON_H

#include "session.h"

typedef struct layout {
    size_t *numbers; /* NULL if it is not given */
    size_t count;
} layout;

typedef struct pair_options {
    layout initial;
    layout final;
    const char *scratch;
    bool from_zero;
    bool bits_only;
    bool partial;
    const char *witness_path;
    const char *saved_path; /* of a certificate that takes the place of the search */
} pair_options;

typedef struct question {
    nqv_pair *pair;
    bool is_refinement;
    const char *names[2]; /* as the user wrote them */
    const char *paths[2];
} question;

/* Decides it, reports that, and checks and writes what the options ask for. */
void comparison_answer(session *run, const question *asked, const pair_options *given);

#endif
