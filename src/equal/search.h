/* The search for a verdict on a pair. A method is a row of the table in equal/method.c. Its bounds
 * come from the checker's own functions, so a mistake in one can only lose a verdict. */
#ifndef NQV_EQUAL_SEARCH_H
#define NQV_EQUAL_SEARCH_H

#include "comparison/comparison.h"

#define STYLE_COUNT 4

/* It holds all that it points to. */
typedef struct pair_search {
    nqv_context *ctx;
    const nqv_pair *pair;
    nqv_comparison result;
    const char *remark; /* for the reason of a refutation */
    text *gave_up;      /* a line for each method that did */

    const dilation *circuits[SIDES][STYLE_COUNT];
    const char *no_circuit; /* why there is none */
} pair_search;

/* What a row can do, and what a caller asks for. */
typedef enum purpose {
    PURPOSE_PROVE = 1,
    PURPOSE_REFUTE = 2,
    PURPOSE_DECIDE = PURPOSE_PROVE | PURPOSE_REFUTE,
    PURPOSE_PATIENT = 4 /* it may take seconds on programs that it cannot decide */
} purpose;

typedef struct equal_method {
    const char *name;
    unsigned purposes;
    unsigned excluded; /* features of a program that it cannot take */
    double work;       /* its budget, besides that for each statement */
    void (*attempt)(pair_search *search, bool patient);
} equal_method;

pair_search *search_new(nqv_context *ctx, const nqv_pair *pair, relation claimed);

/* equal/method.c. Tries the quick rows, or the patient ones, that have no other purposes than
 * these, until one has decided. If the context names `only_method`, the others are left out. */
void search_decide(pair_search *search, unsigned purposes);

static inline nqv_verdict search_verdict(const pair_search *search)
{
    return search ? bounds_verdict(search->ctx, search->result.found) : NQV_UNKNOWN;
}

/* Whether a method should go on. */
static inline bool search_is_open(const pair_search *search)
{
    return !failed(search->ctx) && search_verdict(search) == NQV_UNKNOWN;
}

/* Takes note of bounds that the checker has given for a certificate. */
void search_offer(pair_search *search, bounds found, const certificate *evidence);

/* Takes the lower bound and its input, also if the one before was greater. */
void search_replace_witness(pair_search *search, bounds found);

/* How the circuits of an attempt are made. */
typedef struct recipe {
    unsigned styles[SIDES];
    bool by_lineage;
    uint64_t resolution;
} recipe;

const dilation *search_circuit(pair_search *search, size_t side, unsigned style);

/* The circuits, and a new certificate that names them. */
const twins *search_twins(pair_search *search, recipe made);
certificate *search_certificate(const pair_search *search, argument kind, recipe made);

/* The ways to make the specification's choices that are worth trying, besides leaving them open. */
uint64_t search_resolutions(const pair_search *search);

/* The side with the shorter program. */
size_t search_shorter(const pair_search *search);

void compare_by_blocks(pair_search *search, bool patient);
void compare_by_rotations(pair_search *search, bool patient);
void compare_by_text(pair_search *search, bool patient);
void compare_by_channels(pair_search *search, bool patient);
void compare_by_sets(pair_search *search, bool patient);
void compare_by_terms(pair_search *search, bool patient);
void compare_by_runs(pair_search *search, bool patient);
void compare_by_trains(pair_search *search, bool patient);
void compare_by_cut(pair_search *search, bool patient);

/* equal/inputs.c. Product inputs of that many qubits, basis states first. */
size_t input_candidates(size_t qubits);

/* Appends candidate `number` to a certificate. With `chosen`, only the marked ones of `count`
 * qubits take part. */
void input_propose(nqv_context *ctx, certificate *made, size_t number, size_t count,
                   const bool *chosen);

/* equal/advice.c. Each adds to a result that does not hold. */
void search_advise_tolerance(pair_search *search);
void search_advise(pair_search *search);
void search_find_lines(pair_search *search);

/* equal/layout.c. One side's circuit, with all its qubits as ports and then its matched bits. */
const dilation *circuit_with_all_ports(nqv_context *ctx, const nqv_pair *pair, size_t side);

/* "4,0,7": the numbers of the second program's output qubits. */
const char *final_layout_text(nqv_context *ctx, const nqv_pair *pair);

/* If each of the first's qubits is measured at the end, matches it with the second's that is
 * measured into the same bit. */
void pair_follow_measurements(nqv_context *ctx, nqv_pair *fields);

#endif
