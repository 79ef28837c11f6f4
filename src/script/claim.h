/* The values that are made of steps. Both stop before the `end` of their command. */
#ifndef NQV_SCRIPT_CLAIM_H
#define NQV_SCRIPT_CLAIM_H

#include "script/reader.h"

/* "program" qubits ":" steps */
value read_program(reader *in);

/* "total"? "proof" qubits ":" steps. Verifies it, and reports it at `command` under its name. */
value read_claim(reader *in, const char *name, const token *command);

#endif
