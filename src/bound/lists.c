#include "bound/lists.h"

#include "base/list.h"

#define WORK_PER_ITEM 4

static lists *with_room(nqv_context *ctx, size_t count, size_t length)
{
    scope temporaries = scope_open(ctx);
    lists *all = object_new(ctx, sizeof *all);
    if (all)
        *all = (lists){.starts = object_hold(all, array_zeroed(ctx, count + 2, sizeof(uint32_t))),
                       .items = object_hold(all, array_new(ctx, length + 1, sizeof(uint32_t))),
                       .start_capacity = count + 2,
                       .item_capacity = length + 1};
    return scope_keep(ctx, temporaries, all);
}

lists *lists_new(nqv_context *ctx)
{
    return with_room(ctx, 0, 0);
}

bool lists_push(nqv_context *ctx, lists *all, uint32_t item)
{
    if (!all || failed(ctx))
        return false;
    if (all->length == UINT32_MAX - 1)
        return fail(ctx, NQV_ERROR_LIMIT, "a table has more than %u entries", UINT32_MAX - 1);
    uint32_t *room =
        array_grow(ctx, all, all->items, all->length, &all->item_capacity, sizeof item);
    if (!room)
        return false;
    all->items = room;
    room[all->length++] = item;
    return true;
}

bool lists_append(nqv_context *ctx, lists *all, column items)
{
    for (size_t i = 0; i < items.count; i++)
        lists_push(ctx, all, items.symptoms[i]);
    return !failed(ctx);
}

bool lists_close(nqv_context *ctx, lists *all)
{
    if (!all || failed(ctx))
        return false;
    uint32_t *room =
        array_grow(ctx, all, all->starts, all->count + 1, &all->start_capacity, sizeof *room);
    if (!room)
        return false;
    all->starts = room;
    room[++all->count] = (uint32_t)all->length;
    return true;
}

lists *lists_of_singles(nqv_context *ctx, column items)
{
    lists *all = with_room(ctx, items.count, items.count);
    for (size_t i = 0; all && i < items.count; i++) {
        all->items[all->length++] = items.symptoms[i];
        all->starts[++all->count] = (uint32_t)all->length;
    }
    return all;
}

column lists_sum(const lists *all, column numbers, uint32_t *room)
{
    size_t count = 0;
    for (size_t i = 0; i < numbers.count; i++) {
        column term = lists_at(all, numbers.symptoms[i]);
        for (size_t k = 0; k < term.count; k++)
            room[count++] = term.symptoms[k];
    }
    return (column){room, column_normalise(room, count)};
}

/* A counting sort, in which starts[item + 1] moves from the start of its list to the end. */
const lists *lists_transposed(nqv_context *ctx, const lists *all, size_t range)
{
    lists *turned = all ? with_room(ctx, range, all->length) : NULL;
    if (!turned || !context_spend(ctx, WORK_PER_ITEM * (double)(all->length + range)))
        return NULL;
    turned->count = range;
    turned->length = all->length;
    for (size_t i = 0; i < all->length; i++)
        turned->starts[all->items[i] + 2]++;
    for (size_t item = 0; item < range; item++)
        turned->starts[item + 2] += turned->starts[item + 1];
    for (uint32_t index = 0; index < all->count; index++)
        for (size_t i = all->starts[index]; i < all->starts[index + 1]; i++)
            turned->items[turned->starts[all->items[i] + 1]++] = index;
    return turned;
}

const lists *lists_of_rows(nqv_context *ctx, const checks *matrix)
{
    if (!matrix)
        return NULL;
    lists columns = {.count = matrix->count,
                     .length = matrix->starts[matrix->count],
                     .starts = matrix->starts,
                     .items = matrix->symptoms};
    return lists_transposed(ctx, &columns, matrix->detectors + matrix->observables);
}
