/* The likeliest values, by splitting on one bit after another, the heavier half first. A prefix
 * that is no likelier than the last of the values so far is not followed. */
#include "base/text.h"
#include "outcomes/outcomes.h"

#include <string.h>

/* The work for finding one more row; once the table is full, for all that are likelier. */
#define SEARCH_WORK 3e8

/* A probability below this is not worth a row. */
#define NO_CHANCE 1e-24

/* One probability is greater than another only by more than rounding. */
#define CLEARLY (1 + 1e-10)

typedef struct prefix {
    size_t length;
    bool last;
    double weight; /* in the world where it is greatest */
    list *worlds;  /* the strands of each */
} prefix;

static prefix *prefix_new(nqv_context *ctx, size_t length, bool last)
{
    prefix *made = object_new(ctx, sizeof *made);
    if (made)
        *made = (prefix){length, last, 0, object_hold(made, list_new(ctx))};
    return failed(ctx) ? NULL : made;
}

static void add_world(nqv_context *ctx, prefix *to, const list *strands)
{
    if (to && list_push(ctx, to->worlds, strands))
        to->weight = fmax(to->weight, strands_weight(strands));
}

static void split_world(const engine *run, const list *strands, size_t position, prefix *halves[2])
{
    list *sides[2] = {list_new(run->ctx), list_new(run->ctx)};
    for (size_t i = 0; i < strands->count && !failed(run->ctx); i++) {
        strand *next = strand_at(strands, i);
        uint32_t note = next->notes[position];
        strand *parts[2] = {note == NOTE_ONE ? NULL : next, note == NOTE_ONE ? next : NULL};
        if (note >= NOTE_COPY)
            strand_split(run, next, note - NOTE_COPY, true, parts);
        else if (!run->is_bit[position])
            strand_split(run, next, position, false, parts);
        for (size_t value = 0; value < 2; value++)
            if (parts[value])
                list_push(run->ctx, sides[value], parts[value]);
    }
    for (size_t value = 0; value < 2; value++)
        add_world(run->ctx, halves[value], sides[value]);
}

static const outcome_row *row_at(const list *rows, size_t index)
{
    return rows->items[index];
}

/* Puts the row in its place. Returns the weight of the one that no longer fits. */
static double insert_row(nqv_context *ctx, list *rows, const prefix *whole, const char *letters,
                         size_t most)
{
    size_t count = whole->worlds->count;
    outcome_row *row = object_new(ctx, sizeof *row + count * sizeof(double));
    if (!row || !list_push(ctx, rows, row))
        return 0;
    row->value = object_hold(row, string_copy(ctx, letters, whole->length));
    row->chance.greatest = whole->weight;
    for (size_t i = 0; i < count; i++)
        row->weights[i] = strands_weight(whole->worlds->items[i]);
    size_t place = rows->count - 1;
    for (; place > 0 && row_at(rows, place - 1)->chance.greatest * CLEARLY < whole->weight; place--)
        rows->items[place] = rows->items[place - 1];
    rows->items[place] = row;
    return rows->count > most ? row_at(rows, --rows->count)->chance.greatest : 0;
}

typedef struct hunt {
    const engine *run;
    const qubit_list *bits;
    size_t most;
    nqv_outcomes *table;
    char *letters;
    list *waiting;
    double last_growth; /* the work when the table last grew */
    double first_work;  /* of the run itself, which a row may take again */
} hunt;

static bool is_hopeless(const hunt *search, const prefix *next)
{
    const list *rows = search->table->rows;
    if (search->most == 0 || next->weight <= NO_CHANCE)
        return true;
    if (search->run->ctx->work - search->last_growth > SEARCH_WORK + search->first_work)
        return true;
    return rows->count == search->most &&
           next->weight <= row_at(rows, rows->count - 1)->chance.greatest * CLEARLY;
}

static void visit(hunt *search, const prefix *next)
{
    nqv_context *ctx = search->run->ctx;
    nqv_outcomes *table = search->table;
    if (next->length > 0)
        search->letters[next->length - 1] = next->last ? '1' : '0';
    if (is_hopeless(search, next)) {
        table->unlisted = fmax(table->unlisted, next->weight);
    } else if (next->length == search->bits->count) {
        search->last_growth = table->rows->count < search->most ? ctx->work : search->last_growth;
        table->unlisted = fmax(table->unlisted,
                               insert_row(ctx, table->rows, next, search->letters, search->most));
    } else {
        prefix *halves[] = {prefix_new(ctx, next->length + 1, false),
                            prefix_new(ctx, next->length + 1, true)};
        size_t position = engine_position(search->run, search->bits->ids[next->length]);
        for (size_t i = 0; i < next->worlds->count; i++)
            split_world(search->run, next->worlds->items[i], position, halves);
        bool one_first = halves[0] && halves[1] && halves[1]->weight > halves[0]->weight * CLEARLY;
        list_push(ctx, search->waiting, halves[!one_first]);
        list_push(ctx, search->waiting, halves[one_first]);
    }
}

static void widen(chance_range *range, double weight, double pending)
{
    weight = fmin(fmax(weight, 0), 1);
    *range =
        (chance_range){fmin(range->least, weight), fmax(range->greatest, fmin(weight + pending, 1)),
                       fmax(range->doubt, pending)};
}

/* What is pending may end in any row. */
static void fill_ranges(nqv_outcomes *table, const list *worlds, const double *totals, double error)
{
    table->rest = table->endless = (chance_range){1, 0, 0};
    for (size_t k = 0; k < table->rows->count; k++)
        ((outcome_row *)object_cache(table->rows->items[k]))->chance = table->rest;
    for (size_t i = 0; i < worlds->count; i++) {
        const world *end = worlds->items[i];
        double rest = totals[i];
        for (size_t k = 0; k < table->rows->count; k++) {
            outcome_row *row = object_cache(table->rows->items[k]);
            widen(&row->chance, row->weights[i] - error, end->pending + 2 * error);
            rest -= row->weights[i];
        }
        widen(&table->rest, rest - error, end->pending + 2 * error);
        widen(&table->endless, 1 - totals[i] - end->pending - error, end->pending + 2 * error);
    }
    table->unlisted = fmin(table->unlisted + table->rest.doubt, table->rest.greatest);
}

nqv_outcomes *outcomes_of_worlds(const engine *run, const list *worlds, const qubit_list *bits,
                                 size_t most)
{
    nqv_context *ctx = run->ctx;
    nqv_outcomes *table = worlds ? object_new(ctx, sizeof *table) : NULL;
    double *totals = table ? array_new(ctx, worlds->count, sizeof *totals) : NULL;
    hunt search = {run,           bits,      most,     table, array_new(ctx, bits->count + 1, 1),
                   list_new(ctx), ctx->work, ctx->work};
    prefix *start = prefix_new(ctx, 0, false);
    if (!totals || !start || !(table->rows = object_hold(table, list_new(ctx))))
        return NULL;
    for (size_t i = 0; i < worlds->count; i++) {
        totals[i] = strands_weight(((const world *)worlds->items[i])->strands);
        add_world(ctx, start, ((const world *)worlds->items[i])->strands);
    }
    double length = ctx->rounding;
    for (list_push(ctx, search.waiting, start); !failed(ctx) && search.waiting->count > 0;) {
        scope temporaries = scope_open(ctx);
        const prefix *next =
            scope_keep(ctx, temporaries, search.waiting->items[--search.waiting->count]);
        object_drop(search.waiting, next);
        if (next)
            visit(&search, next);
        scope_close(ctx, temporaries);
    }
    if (!failed(ctx))
        fill_ranges(table, worlds, totals,
                    length * (2 + length) > ctx->tolerance / 4 ? length * (2 + length) : 0);
    return failed(ctx) ? NULL : table;
}
