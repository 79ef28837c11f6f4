/* The statements of programs and proofs. */
#ifndef NQV_SCRIPT_STEP_H
#define NQV_SCRIPT_STEP_H

#include "script/reader.h"

/* steps = step (";" step)* ";"?, with the places of the first and the last. */
typedef struct step_list {
    nqv_program **programs;
    size_t count;
    size_t capacity;
    token first;
    token last;
} step_list;

const step_list *read_steps(reader *in);

/* Whether a step starts with an assertion, rather than with a hint or anything else. */
bool step_is_assertion(const token *first);

/* The steps from `from` up to but not including `to`, as one program. */
const nqv_program *steps_joined(reader *in, const step_list *steps, size_t from, size_t to);

/* Fails unless the next token is the `end` that closes some steps. Does not move past it. */
bool steps_are_closed(reader *in);

#endif
