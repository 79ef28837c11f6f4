/* Going backward, a gate is left out if it commutes with all that is observed after it. */
#include "dilation/prune.h"

#include <string.h>

bool operation_is_felt(const operation *step, interest *wires)
{
    bool is_felt = false;
    for (size_t k = 0; k < operation_width(step) && !is_felt; k++) {
        interest own = wires[step->operands[k].on];
        is_felt = own == INTEREST_ALL || (own == INTEREST_VALUE && !operation_keeps(step, k));
    }
    for (size_t k = 0; is_felt && k < operation_width(step); k++) {
        interest *own = &wires[step->operands[k].on];
        *own = *own != INTEREST_ALL && operation_keeps(step, k) ? INTEREST_VALUE : INTEREST_ALL;
    }
    return is_felt;
}

void dilation_prune(nqv_context *ctx, dilation *circuit)
{
    interest *wires = array_zeroed(ctx, circuit->wire_count, sizeof *wires);
    if (!wires || circuit->count == 0)
        return;
    for (size_t i = 0; i < circuit->port_count; i++) {
        wire read = circuit->ports[i].on;
        if (read != NO_WIRE)
            wires[read] = circuit->wires[read].measured ? INTEREST_VALUE : INTEREST_ALL;
    }
    size_t first = circuit->count;
    for (size_t i = circuit->count; i-- > 0;)
        if (operation_is_felt(&circuit->operations[i], wires))
            circuit->operations[--first] = circuit->operations[i];
    circuit->count -= first;
    memmove(circuit->operations, circuit->operations + first, circuit->count * sizeof(operation));
}
