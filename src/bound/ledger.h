/* The bounds on a model's distance, each with its evidence. Nothing else sets a bound. */
#ifndef NQV_BOUND_LEDGER_H
#define NQV_BOUND_LEDGER_H

#include "bound/clusters.h"
#include "bound/view.h"

/* As a lower bound, that no set is logical; as an upper one, that none is known. */
#define UNBOUNDED SIZE_MAX

typedef enum bound_method {
    BOUND_BY_PATHS,
    BOUND_BY_CLUSTERS,
    BOUND_METHOD_COUNT
} bound_method;

/* In the view of these sums, no logical set has fewer than `least` faults. */
typedef struct finding {
    bound_method method;
    size_t least;
    const lists *sums;
    const list *symmetries; /* of its matrix, or NULL */
    size_t detectors;       /* of the view */
} finding;

typedef struct ledger {
    const checks *whole;
    const finding **findings; /* the best for each observable, or NULL */
    size_t lower;             /* over all observables; at least 1, as the empty set flips nothing */
    size_t weakest;           /* an observable with that bound */
    size_t upper;
    column witness; /* a logical set of `upper` faults, ascending */
} ledger;

ledger *ledger_new(nqv_context *ctx, const checks *whole);

size_t ledger_lower_of(const ledger *book, size_t observable);

/* Enters the distance of a view that is a graph, and returns what paths_shortest() does. */
const lists *ledger_by_paths(nqv_context *ctx, ledger *book, const view *seen);

/* Enters what a search on the view's matrix has ruled out, if it is exhausted. */
void ledger_by_clusters(nqv_context *ctx, ledger *book, const view *seen, const clusters *sweep);

/* Whether these faults, in any order, are a logical set. It becomes the witness if it is smaller.
 */
bool ledger_by_witness(nqv_context *ctx, ledger *book, column faults);

#endif
