/* Keeping the strands few. */
#include "branch/branch.h"

#include <stdlib.h>

/* An engine that may abandon strands keeps this many. */
#define HEAVIEST_KEPT 512

typedef struct sorted_strand {
    const strand *item;
    double weight;
    size_t index;
} sorted_strand;

static int by_hash(const void *first, const void *second)
{
    const sorted_strand *a = first;
    const sorted_strand *b = second;
    if (a->item->hash != b->item->hash)
        return a->item->hash < b->item->hash ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

static int by_weight(const void *first, const void *second)
{
    const sorted_strand *a = first;
    const sorted_strand *b = second;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

static const sorted_strand *sorted(const engine *run, const list *strands, bool heaviest_first)
{
    sorted_strand *order = array_new(run->ctx, strands->count, sizeof *order);
    if (!order || !context_spend(run->ctx, 100 * (double)strands->count))
        return NULL;
    for (size_t i = 0; i < strands->count; i++) {
        const strand *item = strands->items[i];
        order[i] = (sorted_strand){item, heaviest_first ? wave_weight(item->state) : 0, i};
    }
    qsort(order, strands->count, sizeof *order, heaviest_first ? by_weight : by_hash);
    return order;
}

const list *strands_grouped(const engine *run, const list *strands)
{
    const sorted_strand *order = strands ? sorted(run, strands, false) : NULL;
    list *groups = order ? list_new(run->ctx) : NULL;
    list *group = NULL;
    for (size_t i = 0; groups && i < strands->count; i++) {
        if (i == 0 || !strands_alike(run, order[i - 1].item, order[i].item)) {
            group = list_new(run->ctx);
            list_push(run->ctx, groups, group);
        }
        list_push(run->ctx, group, order[i].item);
    }
    return failed(run->ctx) ? NULL : groups;
}

const list *strands_waves(const engine *run, const list *strands)
{
    list *waves = list_new(run->ctx);
    for (size_t i = 0; i < strands->count; i++)
        list_push(run->ctx, waves, strand_at(strands, i)->state);
    return failed(run->ctx) ? NULL : waves;
}

/* A group is looked at again once a third of it is new. */
static void add_compacted(const engine *run, list *strands, const list *group)
{
    size_t fresh = 0;
    for (size_t i = 0; i < group->count; i++)
        fresh += !strand_at(group, i)->compact;
    if (group->count == 1 || 3 * fresh < group->count) {
        strands_join(run, strands, group);
        return;
    }
    const list *waves = strands_waves(run, group);
    waves = waves ? run->plan.medium->compact(run->ctx, waves) : NULL;
    for (size_t i = 0; waves && i < waves->count; i++) {
        strand *made = strand_with(run, group->items[0], object_cache(waves->items[i]));
        if (list_push(run->ctx, strands, made) && made)
            made->compact = true;
    }
}

static list *heaviest(engine *run, const list *strands)
{
    const sorted_strand *order = sorted(run, strands, true);
    list *kept = order ? list_new(run->ctx) : NULL;
    for (size_t i = 0; kept && i < strands->count; i++) {
        if (i < HEAVIEST_KEPT)
            list_push(run->ctx, kept, order[i].item);
        else
            run->pending += order[i].weight;
    }
    return kept;
}

list *strands_tidy(engine *run, list *strands, const qubit_list *touched, const qubit_list *live)
{
    if (!strands || !touched || !live)
        return NULL;
    for (size_t k = 0; k < touched->count; k++) {
        size_t position = engine_position(run, touched->ids[k]);
        bool dies = run->is_bit[position] && !qubits_have(live, touched->ids[k]);
        for (size_t i = 0; dies && i < strands->count; i++)
            strand_note(strand_at(strands, i), position, NOTE_PLAIN);
    }
    if (strands->count <= 1)
        return strands;
    scope temporaries = scope_open(run->ctx);
    const list *groups = strands_grouped(run, strands);
    list *fewer = groups && groups->count < strands->count ? list_new(run->ctx) : strands;
    for (size_t i = 0; groups && fewer != strands && i < groups->count; i++)
        add_compacted(run, fewer, groups->items[i]);
    if (fewer && run->may_abandon && fewer->count > 2 * (size_t)HEAVIEST_KEPT)
        fewer = heaviest(run, fewer);
    return scope_keep(run->ctx, temporaries, strands_fit(run, fewer) ? fewer : NULL);
}
