/* The qubits that one proof or program mentions. Steps may use qubits that the list after `proof`
 * leaves out, so a mistyped name is a new qubit and no error. A helper qubit is told from a slip by
 * its use: it is set to 0 first, and mentioned again. */
#ifndef NQV_SCRIPT_ROSTER_H
#define NQV_SCRIPT_ROSTER_H

#include "script/reader.h"

typedef struct qubit_roster {
    const script_names *declared;
    script_names *others; /* each stands for its roster_entry, in the order of first mention */
} qubit_roster;

qubit_roster roster_new(nqv_context *ctx, const script_names *declared);

/* These note a mention in the reader's roster, if it has one: of a qubit; of those of a program. */
void roster_mention(reader *in, const token *name);
void roster_mention_program(reader *in, const nqv_program *program, const token *place);

/* The qubits that were first mentioned from this token on have been set to 0. */
void roster_initialise_from(reader *in, const token *first);

/* "; did you mean q?", or "". */
const char *roster_advice(nqv_context *ctx, const qubit_roster *roster, const char *name,
                          size_t length);

/* Warns of each qubit that looks like a slip. `owner` is "proof" or "program". */
void roster_warn(const reader *in, const qubit_roster *roster, const char *owner);

#endif
