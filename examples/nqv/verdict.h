/* A proof's verdict with its reason, and its outline. */
#ifndef NQV_COMMAND_VERDICT_H
#define NQV_COMMAND_VERDICT_H

#include "diagnostic.h"

/* How far the lines below a verdict are indented. */
#define DETAIL_INDENT 4

typedef struct claim {
    place where;
    const char *name;
    const nqv_proof *proof;
    const nqv_assertion *computed_pre; /* or NULL */
    const nqv_qasm *source;            /* for an outline over its text; or NULL */
} claim;

colour verdict_colour(nqv_verdict verdict);

/* Prints the line "file:line: name: verdict", and counts the verdict. */
void verdict_headline(session *run, place where, const char *name, nqv_verdict verdict);

/* That line and the reason; or the JSON record, which has the outline in it. */
void verdict_report(session *run, claim decided);

/* The outline, if it was asked for and is not in a JSON record. */
void verdict_outline(session *run, claim decided);

#endif
