/* qubits = "[" NAME (","? NAME)* "]"        members = expression qubits (","? expression qubits)*
 */
#ifndef NQV_SCRIPT_ANNOTATION_H
#define NQV_SCRIPT_ANNOTATION_H

#include "script/roster.h"

/* A list of qubits as the API takes it, which also finds a repeated one. */
const char *read_qubits(reader *in);

/* The same, or one name without brackets. */
const char *read_target(reader *in);

/* The list after `proof` or `program`, as a table. */
const script_names *read_declared_qubits(reader *in);

/* The members of an assertion up to its closing brace, each as an assertion of its own. */
const list *read_members(reader *in);

/* The same, as one assertion. */
const nqv_assertion *read_assertion(reader *in);

/* Fails at the first qubit that is not declared, in the assertion that was read from `brace` on.
 * `role` is for the message. */
void read_again_for_cover(reader *in, const token *brace, const qubit_roster *roster,
                          const char *role);

#endif
