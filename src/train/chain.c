/* The links of a train, and the pool that has all its tensors. */
#include "train/train.h"

#include <string.h>

#define LEAST_POOL 64

static size_t bytes_of(const seating *order)
{
    return sizeof(train) + order->all->count * sizeof(site);
}

train *train_new(nqv_context *ctx, seating *order)
{
    train *chain = order ? object_new(ctx, bytes_of(order)) : NULL;
    if (!chain)
        return NULL;
    chain->base.medium = &train_medium;
    chain->order = object_hold(chain, order);
    chain->factor = 1;
    chain->centre = chain->ends[SIDE_LEFT] = chain->ends[SIDE_RIGHT] = NO_WIRE;
    for (size_t k = 0; k < order->all->count; k++)
        chain->sites[k].loose[0] = 1;
    return chain;
}

/* Moves the tensors to a pool of the train's own, with room for `more` entries after them. */
static bool repack(nqv_context *ctx, train *chain, size_t more, bool owned)
{
    size_t used = 0;
    for (wire at = chain->ends[SIDE_LEFT]; at != NO_WIRE; at = chain->sites[at].beside[SIDE_RIGHT])
        used += chain->sites[at].capacity ? site_size(&chain->sites[at]) : 0;
    size_t size = more ? 3 * (used + more) + LEAST_POOL : used;
    scope temporaries = scope_open(ctx);
    amplitude *packed = object_hold(chain, vectors_new(ctx, 0, size));
    scope_close(ctx, temporaries);
    if (!packed)
        return false;
    used = 0;
    for (wire at = chain->ends[SIDE_LEFT]; at != NO_WIRE;
         at = chain->sites[at].beside[SIDE_RIGHT]) {
        site *moved = &chain->sites[at];
        moved->capacity = moved->capacity ? site_size(moved) : 0;
        if (moved->capacity)
            memcpy(packed + used, train_tensor(chain, at), moved->capacity * sizeof *packed);
        moved->offset = used;
        used += moved->capacity;
    }
    object_drop(chain, owned ? chain->pool : NULL);
    chain->pool = packed;
    chain->pool_used = used;
    chain->pool_size = size;
    return true;
}

train *train_copy(nqv_context *ctx, const train *source)
{
    train *chain = array_new(ctx, 1, bytes_of(source->order));
    if (!chain)
        return NULL;
    memcpy(chain, source, bytes_of(source->order));
    return object_hold(chain, chain->order) && repack(ctx, chain, 0, false) ? chain : NULL;
}

bool train_store(nqv_context *ctx, train *chain, wire at, size_t left, size_t right,
                 const amplitude *entries)
{
    site *stored = &chain->sites[at];
    size_t size = 2 * left * right;
    if (size > stored->capacity) {
        if (chain->pool_used + size > chain->pool_size && !repack(ctx, chain, size, true))
            return false;
        stored->offset = chain->pool_used;
        stored->capacity = size;
        chain->pool_used += size;
    }
    stored->bonds[SIDE_LEFT] = (uint32_t)left;
    stored->bonds[SIDE_RIGHT] = (uint32_t)right;
    memcpy(train_tensor(chain, at), entries, size * sizeof *entries);
    return !failed(ctx);
}

/* The linked wires on either side of a place in the order. The nearer one leads to the other. */
static void find_neighbours(const train *chain, wire at, wire beside[2])
{
    wire walked[2] = {at, at};
    for (side way = SIDE_LEFT;; way = opposite(way)) {
        wire next = walked[way] = chain->order->seats[walked[way]].beside[way];
        if (next == NO_WIRE || chain->sites[next].linked) {
            beside[way] = next;
            beside[opposite(way)] =
                next == NO_WIRE ? chain->ends[way] : chain->sites[next].beside[opposite(way)];
            return;
        }
    }
}

static wire *link_to(train *chain, wire from, side way)
{
    return from == NO_WIRE ? &chain->ends[opposite(way)] : &chain->sites[from].beside[way];
}

bool train_link(nqv_context *ctx, train *chain, wire at)
{
    site *added = &chain->sites[at];
    if (added->linked)
        return !failed(ctx);
    wire beside[2] = {NO_WIRE, NO_WIRE};
    if (chain->centre != NO_WIRE)
        find_neighbours(chain, at, beside);
    size_t bond =
        beside[SIDE_LEFT] == NO_WIRE ? 1 : chain->sites[beside[SIDE_LEFT]].bonds[SIDE_RIGHT];
    amplitude *entries = seating_scratch(ctx, chain->order, 2 * bond * bond);
    if (!entries)
        return false;
    memset(entries, 0, 2 * bond * bond * sizeof *entries);
    for (size_t i = 0; i < 2 * bond; i++)
        entries[i + 2 * bond * (i % bond)] = added->loose[i / bond];
    *added = (site){.linked = true, .beside = {beside[SIDE_LEFT], beside[SIDE_RIGHT]}};
    *link_to(chain, beside[SIDE_LEFT], SIDE_RIGHT) = at;
    *link_to(chain, beside[SIDE_RIGHT], SIDE_LEFT) = at;
    chain->centre = chain->centre == NO_WIRE ? at : chain->centre;
    return train_store(ctx, chain, at, bond, bond, entries);
}

void train_unlink(train *chain, wire at)
{
    site *gone = &chain->sites[at];
    *link_to(chain, gone->beside[SIDE_LEFT], SIDE_RIGHT) = gone->beside[SIDE_RIGHT];
    *link_to(chain, gone->beside[SIDE_RIGHT], SIDE_LEFT) = gone->beside[SIDE_LEFT];
    gone->linked = false;
}
