#include "bound/grower.h"

#include <string.h>

/* What one fault can pay. Each overlap up to MOST_OVERLAP divides it. */
#define PURSE 60

/* With fewer orbits than this to a share, the work is shared out further down. */
#define FEW_ROOTS 2

#define WORK_PER_STEP 80
#define WORK_PER_BLOCK 8

/* The faults among which the next one of the cluster is sought. Each is closed when it is tried,
 * since X, if it has that fault, is then found through it. */
typedef struct fork {
    column flipped; /* by the cluster so far */
    uint32_t *options;
    size_t count;
    size_t tried;  /* the options before this one are closed */
    size_t closed; /* those from `count` up to this one are too */
    size_t trail;  /* the length of the trail when the fork was made */
} fork;

/* A block of the open faults as it was before. */
typedef struct trace {
    fault_block block;
    size_t place;
} trace;

struct grower {
    const terrain *ground;
    size_t limit;
    size_t share;
    size_t shares;
    size_t shared_size; /* of the clusters that are shared out */
    size_t met;         /* so many of them */
    size_t spent;

    fork *forks; /* the first has the roots */
    size_t depth;
    uint32_t *cluster;
    size_t found;

    fault_block *open;
    trace *trail;
    size_t trail_length;

    uint32_t *symptoms; /* room for what each fork has flipped */
    size_t most_flipped;
    fault_block *counters;
    uint8_t *overlaps;  /* for each lit detector */
    uint8_t *prices;    /* for each symptom; zero between steps */
    uint32_t *payments; /* for each option of a new fork */
};

grower *grower_new(nqv_context *ctx, const terrain *ground, size_t limit, size_t share,
                   size_t shares)
{
    scope temporaries = scope_open(ctx);
    grower *self = object_new(ctx, sizeof *self);
    if (!self)
        return NULL;
    size_t symptoms = ground->matrix->detectors + ground->matrix->observables;
    size_t most_flipped = limit * ground->longest_column;
    if (most_flipped > symptoms)
        most_flipped = symptoms;
    uint32_t *options =
        array_held(self, ground->roots->length + limit * ground->longest_row, sizeof *options);
    *self =
        (grower){.ground = object_hold(self, ground),
                 .limit = limit,
                 .share = share,
                 .shares = shares,
                 .shared_size = ground->roots->count < FEW_ROOTS * shares ? 3 : 1,
                 .forks = array_held(self, limit + 1, sizeof(fork)),
                 .depth = limit > 0,
                 .cluster = array_held(self, limit, sizeof(uint32_t)),
                 .open = array_held(self, ground->blocks, sizeof(fault_block)),
                 .trail = array_held(self, limit * ground->most_clash_blocks, sizeof(trace)),
                 .symptoms = array_held(self, limit * most_flipped, sizeof(uint32_t)),
                 .most_flipped = most_flipped,
                 .counters = array_held(self, ground->blocks * MOST_OVERLAP, sizeof(fault_block)),
                 .overlaps = array_held(self, most_flipped, 1),
                 .prices = array_held(self, symptoms, 1),
                 .payments = array_held(self, ground->longest_row, sizeof(uint32_t))};
    if (!failed(ctx)) {
        memset(self->open, 0xff, ground->blocks * sizeof(fault_block));
        memcpy(options, ground->roots->items, ground->roots->length * sizeof *options);
        self->forks[0] = (fork){.flipped = {self->symptoms, 0},
                                .options = options,
                                .count = ground->roots->length,
                                .closed = ground->roots->length};
    }
    return scope_keep(ctx, temporaries, self);
}

static void close_clashes(grower *self, uint32_t fault)
{
    const sparse_sets *clashes = &self->ground->clashes;
    for (size_t at = clashes->starts[fault]; at < clashes->starts[fault + 1]; at++) {
        size_t place = clashes->places[at];
        fault_block block = self->open[place];
        self->trail[self->trail_length++] = (trace){block, place};
        for (size_t i = 0; i < BLOCK_WORDS; i++)
            block.words[i] &= ~clashes->blocks[at].words[i];
        self->open[place] = block;
    }
}

static void unwind(grower *self, size_t length)
{
    while (self->trail_length > length) {
        const trace *last = &self->trail[--self->trail_length];
        self->open[last->place] = last->block;
    }
}

/* A detector costs 1/k of a purse if no open fault on it has an overlap above k. Then no open fault
 * pays more than a purse for its lit detectors, and the rest of X must pay for them all. */
static size_t price_of(const grower *self, size_t overlap)
{
    static const uint8_t prices[MOST_OVERLAP] = {0,         PURSE,     PURSE / 2,
                                                 PURSE / 3, PURSE / 4, PURSE / 5};
    return overlap < MOST_OVERLAP ? prices[overlap] : PURSE / self->ground->most_detectors;
}

static uint32_t payment_of(const grower *self, uint32_t fault)
{
    column flipped = checks_column(self->ground->matrix, fault);
    uint32_t payment = 0;
    for (size_t i = 0; i < flipped.count; i++)
        payment += self->prices[flipped.symptoms[i]];
    return payment;
}

/* The open faults on a detector, those that pay most first. One that wastes more of its purse than
 * is `spare` is not in X, and is closed. */
static void list_options(grower *self, fork *next, uint32_t detector, size_t spare)
{
    column row = lists_at(self->ground->rows, detector);
    for (size_t i = 0; i < row.count; i++) {
        uint32_t fault = row.symptoms[i];
        if (!blocks_have(self->open, fault))
            continue;
        uint32_t payment = payment_of(self, fault);
        size_t at = next->closed++;
        if (payment + spare < PURSE) {
            blocks_toggle(self->open, fault);
        } else {
            next->options[at] = next->options[next->count];
            for (at = next->count++; at > 0 && self->payments[at - 1] < payment; at--) {
                next->options[at] = next->options[at - 1];
                self->payments[at] = self->payments[at - 1];
            }
            self->payments[at] = payment;
        }
        next->options[at] = fault;
    }
    self->spent += WORK_PER_BLOCK * row.count;
}

/* Makes a fork on the dearest lit detector, unless the faults that are left cannot pay. */
static bool branch(grower *self, fork *next, column lit)
{
    const terrain *ground = self->ground;
    size_t spare = (self->limit - self->depth) * PURSE;
    size_t dearest = 0;
    ground->count_overlaps(&ground->row_sets, lit, self->open, self->counters, self->overlaps);
    self->spent += WORK_PER_BLOCK * lit.count * ground->row_blocks;
    for (size_t i = 0; i < lit.count; i++) {
        size_t price = price_of(self, self->overlaps[i]);
        if (self->overlaps[i] == 0 || price > spare)
            return false;
        spare -= price;
        if (self->overlaps[i] < self->overlaps[dearest])
            dearest = i;
    }
    for (size_t i = 0; i < lit.count; i++)
        self->prices[lit.symptoms[i]] = (uint8_t)price_of(self, self->overlaps[i]);
    list_options(self, next, lit.symptoms[dearest], spare);
    for (size_t i = 0; i < lit.count; i++)
        self->prices[lit.symptoms[i]] = 0;
    return true;
}

/* A part of X that lights no detector is all of X, or else it or the rest would be a smaller
 * logical set. */
static void take(grower *self, uint32_t fault)
{
    const terrain *ground = self->ground;
    const fork *last = &self->forks[self->depth - 1];
    uint32_t *sum = self->symptoms + (self->depth - 1) * self->most_flipped;
    column flipped = {sum, column_add(last->flipped, checks_column(ground->matrix, fault), sum)};
    column lit = flipped;
    while (lit.count > 0 && sum[lit.count - 1] >= ground->matrix->detectors)
        lit.count--;
    self->cluster[self->depth - 1] = fault;
    if (lit.count == 0 && flipped.count > 0)
        self->found = self->depth;
    if (lit.count == 0 || lit.count > (self->limit - self->depth) * ground->most_detectors)
        return;
    fork *next = &self->forks[self->depth];
    *next = (fork){flipped, last->options + last->closed, .trail = self->trail_length};
    close_clashes(self, fault);
    if (branch(self, next, lit))
        self->depth++;
    else
        unwind(self, next->trail);
}

static void step(grower *self)
{
    fork *last = &self->forks[self->depth - 1];
    if (last->tried == last->count) {
        for (size_t i = 0; i < last->closed; i++)
            blocks_toggle(self->open, last->options[i]);
        unwind(self, last->trail);
        self->depth--;
        return;
    }
    uint32_t fault = last->options[last->tried++];
    blocks_toggle(self->open, fault);
    if (self->depth == 1 && self->ground->orbits[fault] != fault)
        return;
    if (self->depth != self->shared_size || self->met++ % self->shares == self->share) {
        self->spent += WORK_PER_STEP;
        take(self, fault);
    }
}

void grower_run(grower *self, double work)
{
    for (self->spent = 0; !grower_is_done(self) && (double)self->spent < work;)
        step(self);
}

double grower_work(const grower *self)
{
    return (double)self->spent;
}

size_t grower_roots_done(const grower *self)
{
    return self->forks[0].tried - (self->depth > 1);
}

bool grower_is_done(const grower *self)
{
    return self->depth == 0 || self->found > 0;
}

column grower_found(const grower *self)
{
    return (column){self->cluster, self->found};
}
