/* Wide programs that stay lightly entangled, run from one product input as tensor trains. */
#include "branch/overlap.h"
#include "certificate/sets.h"
#include "linalg/rounding.h"

bounds check_trains(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    const witness *input = certificate_input(ctx, given, pair_free_inputs(pair));
    refining both = pair_closed(ctx, pair, given->claimed, input);
    const qubit_list *observed = qubits_set(ctx, pair_ports(ctx, pair, 0));
    if (failed(ctx))
        return no_bounds();
    bool outer = assumption_begin(ctx);
    output_distance found = outputs_apart(ctx, both.implementation, both.specification, observed);
    bool assumes = assumption_take(ctx, outer);
    /* If weight is lost, all of the trace norm may lie on one side, and on either. */
    bool may_lose = pair_has(pair, MAY_LOSE_WEIGHT);
    return (bounds){may_lose && given->claimed != RELATION_EQUAL ? 0 : found.lower,
                    input->inputs > 0 ? 1 : found.upper * (may_lose ? 2 : 1), assumes, input};
}
