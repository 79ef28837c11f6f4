/* Asking for verdicts and printing them. An error, or a verdict other than the one that the example
 * is there to show, ends the process with a failure. */
#ifndef EXAMPLES_SUPPORT_REPORT_H
#define EXAMPLES_SUPPORT_REPORT_H

#include <nqv/nqv.h>

typedef struct triple {
    nqv_mode mode;
    const nqv_assertion *pre;
    const nqv_program *program;
    const nqv_assertion *post;
} triple;

/* Stops with the context's message unless the status is NQV_OK. */
void require(nqv_context *ctx, nqv_status status);

/* Decides the triple. */
nqv_proof *decide(nqv_context *ctx, triple claim);

/* Prints the verdict on a claim, and the reason if there is one. */
void show_verdict(const char *title, nqv_verdict verdict, const char *reason, nqv_verdict expected);

/* The same for a proof, whose evidence is first checked again. */
void show(nqv_context *ctx, const char *title, const nqv_proof *proof, nqv_verdict expected);

/* Prints the outline of a proof that must hold. */
void show_outline(nqv_context *ctx, const char *title, const nqv_proof *proof);

#endif
