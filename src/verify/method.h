/* The methods that decide triples. A new one is a file verify/by_NAME.c, and a row in the table in
 * verify/method.c. Whatever a method finds goes through the rules or through a run, so a mistake in
 * one can only lose a verdict. */
#ifndef NQV_VERIFY_METHOD_H
#define NQV_VERIFY_METHOD_H

#include "verify/inquiry.h"

/* What the order of the methods goes by. */
typedef struct extent {
    size_t quantum; /* the variables of the program that are no bits */
    bool is_local;  /* few qubits can affect the postcondition */
} extent;

typedef struct method {
    const char *name;
    bool (*applies)(const claim *triple);

    /* The logarithm of the work that it expects, to base 2. The cheapest method goes first, and one
     * of infinite cost is left out. */
    double (*cost)(const claim *triple, extent size);

    /* Sets the inquiry's answer if it can. It recovers from a limit, and says so in the inquiry. */
    void (*attempt)(nqv_context *ctx, inquiry *search);

    /* Narrows the bounds on the guaranteed probability; NULL if it cannot. The triple's
     * precondition is I. */
    void (*narrow)(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds);

    bool takes_structure; /* else the assertions are made flat for it */
} method;

/* The cost of a method that goes after all that expect to succeed. */
#define LAST_RESORT 1e9

extern const method by_bounds;
extern const method by_branches;
extern const method by_hints;
extern const method by_nets;
extern const method by_preconditions;
extern const method by_stabilizers;
extern const method by_subspaces;
extern const method by_support;
extern const method by_trains;

/* Each row of the table in turn, then NULL. */
const method *method_at(size_t index);

/* Tries the methods that apply, the cheapest first, until one has decided the triple. If the
 * context names `only_method`, the others are left out. */
void inquiry_decide(nqv_context *ctx, inquiry *search);

/* The same until the bounds have met. */
void inquiry_narrow(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds);

static inline bool has_no_hints(const claim *asked)
{
    return !program_has(asked->program, HAS_HINT);
}

/* verify/by_preconditions.c: deepens the derivation, and if `refuting` the search for a
 * counterexample in turn with it. */
void deepen(nqv_context *ctx, inquiry *search, bool refuting);

#endif
