/* Outlines, and the predicates VAR0, VAR1, … that they introduce. An outline computes every
 * intermediate predicate again, so it is made only on demand, and the numbers follow that order. */
#ifndef NQV_SCRIPT_VARIABLE_H
#define NQV_SCRIPT_VARIABLE_H

#include "script/reader.h"

#define VARIABLE_NOTE                                                                              \
    "NQPV numbers the predicates of its outlines in another order, and makes more of them"

/* The claim's outline. A new one uses the names of the operators that are visible from a scope. */
const nqv_outline *variable_outline(nqv_context *ctx, nqv_script *script, const script_names *from,
                                    const script_claim *claim);

/* Whether a name has the form of VAR3. */
bool variable_is_generated(const token *name);

/* The binding of such a name, for which earlier proofs are outlined in turn; or NULL. */
const script_binding *variable_find(const reader *in, const token *name);

/* The same, with a warning that says which predicate this is. */
const script_binding *variable_use(const reader *in, const token *name);

/* Keeps later outlines from using a name that the script defines itself. */
void variable_reserve(nqv_script *script, const token *name);

#endif
