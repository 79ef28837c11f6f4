#include "distance/views.h"

#include "bound/forest.h"

#define WORK_PER_TEST 10

typedef struct splitter {
    nqv_context *ctx;
    const checks *whole;
    const lists *by_first; /* for each symptom, the faults that start with it */
    uint32_t *parents;     /* a forest on the symptoms, with a tree for each sector */
    uint32_t *rest;        /* room for a column */
} splitter;

/* Whether a fault is the sum of two that share out its detectors. */
static bool splits(const splitter *s, uint32_t fault)
{
    column all = checks_column(s->whole, fault);
    size_t detectors = checks_detectors_of(s->whole, fault).count;
    column parts = lists_at(s->by_first, all.symptoms[0]);
    context_spend(s->ctx, WORK_PER_TEST * (double)parts.count);
    for (const uint32_t *part = parts.symptoms; part < parts.symptoms + parts.count; part++) {
        column some = checks_detectors_of(s->whole, *part);
        size_t shared = 0;
        for (size_t i = 0; i < detectors && shared < some.count; i++)
            shared += all.symptoms[i] == some.symptoms[shared];
        if (shared < some.count || some.count >= detectors)
            continue;
        column rest = {s->rest, column_add(all, checks_column(s->whole, *part), s->rest)};
        if (checks_find(s->whole, rest) != NO_COLUMN)
            return true;
    }
    return false;
}

static void join(const splitter *s, uint32_t fault)
{
    column all = checks_column(s->whole, fault);
    uint32_t root = forest_root(s->parents, all.symptoms[0]);
    size_t together = 1;
    while (together < all.count && forest_root(s->parents, all.symptoms[together]) == root)
        together++;
    if (together == all.count || splits(s, fault))
        return;
    for (size_t i = together; i < all.count; i++)
        forest_join(s->parents, root, all.symptoms[i]);
}

/* For each value, the positions at which `keys` has it. */
static const lists *positions_of(nqv_context *ctx, const uint32_t *keys, size_t count, size_t range)
{
    return keys ? lists_transposed(ctx, lists_of_singles(ctx, (column){keys, count}), range) : NULL;
}

static const lists *gathered(const splitter *s, size_t symptoms)
{
    nqv_context *ctx = s->ctx;
    const lists *members = positions_of(ctx, s->parents, symptoms, symptoms);
    lists *sectors = lists_new(ctx);
    for (size_t root = 0; members && root < symptoms; root++) {
        column sector = lists_at(members, root);
        if (sector.count == 0 || sector.symptoms[sector.count - 1] < s->whole->detectors)
            continue;
        lists_append(ctx, sectors, sector);
        lists_close(ctx, sectors);
    }
    return sectors;
}

/* Observables with no detector in their sector cost one view, however many they are. */
static void gather_bare(const splitter *s, size_t symptoms)
{
    uint32_t first = NO_COLUMN;
    forest_flatten(s->parents, symptoms);
    for (size_t symptom = s->whole->detectors; symptom < symptoms; symptom++) {
        if (s->parents[symptom] < s->whole->detectors)
            continue;
        first = first == NO_COLUMN ? (uint32_t)symptom : first;
        s->parents[symptom] = first;
    }
}

const lists *sectors_of(nqv_context *ctx, const checks *whole)
{
    scope temporaries = scope_open(ctx);
    size_t symptoms = whole->detectors + whole->observables;
    uint32_t *firsts = array_new(ctx, whole->count, sizeof *firsts);
    for (size_t fault = 0; firsts && fault < whole->count; fault++)
        firsts[fault] = checks_column(whole, fault).symptoms[0];
    splitter s = {ctx, whole, positions_of(ctx, firsts, whole->count, symptoms),
                  forest_new(ctx, symptoms), array_new(ctx, symptoms, sizeof(uint32_t))};
    if (!s.by_first || !s.parents || !s.rest)
        return scope_keep(ctx, temporaries, NULL);
    for (uint32_t fault = 0; !failed(ctx) && fault < whole->count; fault++)
        join(&s, fault);
    gather_bare(&s, symptoms);
    return scope_keep(ctx, temporaries, gathered(&s, symptoms));
}
