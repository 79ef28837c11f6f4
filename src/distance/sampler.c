#include "distance/sampler.h"

#include "base/scatter.h"
#include "distance/basis.h"

#include <math.h>
#include <string.h>

#define LEAST_WINDOW 8

/* What the trials in one window may take, unless a single one takes more. */
#define WORK_PER_WINDOW 2e5
#define WORK_PER_ENTRY 4

typedef struct window {
    size_t first;
    size_t length;
} window;

struct sampler {
    const lists *rows;
    basis *eliminated;
    uint64_t state;

    uint32_t *order;     /* the faults of the window */
    uint32_t *positions; /* of each fault there, or NO_COLUMN */
    size_t count;

    window best; /* the last to give a set of `best_size` */
    size_t best_size;
    uint32_t *found;
    size_t found_count;
};

sampler *sampler_new(nqv_context *ctx, const checks *matrix, const lists *rows, uint64_t seed)
{
    scope temporaries = scope_open(ctx);
    basis *eliminated = basis_new(ctx, matrix);
    sampler *self = object_new(ctx, sizeof *self);
    if (self)
        *self = (sampler){.rows = object_hold(self, rows),
                          .eliminated = object_hold(self, eliminated),
                          .state = bits_scatter(seed),
                          .order = array_held(self, matrix->count, sizeof(uint32_t)),
                          .positions = array_held(self, matrix->count, sizeof(uint32_t)),
                          .best = {0, matrix->detectors},
                          .best_size = SIZE_MAX,
                          .found = array_held(self, eliminated->capacity + 2, sizeof(uint32_t))};
    if (self && !failed(ctx))
        memset(self->positions, 0xff, matrix->count * sizeof(uint32_t));
    return scope_keep(ctx, temporaries, self);
}

/* The high half of a linear congruence, scaled. */
static size_t random_below(sampler *self, size_t bound)
{
    self->state = self->state * UINT64_C(6364136223846793005) + 1;
    return (size_t)((self->state >> 32) * bound >> 32);
}

/* Half of the windows are near the best one. The others' lengths are spread over all scales. */
static window next_window(sampler *self)
{
    size_t all = self->eliminated->matrix->detectors;
    size_t length = self->best.length;
    if (random_below(self, 2) == 0)
        length = length - length / 8 + random_below(self, length / 4 + 1);
    else
        for (length = all + random_below(self, all);
             length > LEAST_WINDOW && random_below(self, 5);)
            length /= 2;
    if (length >= all)
        return (window){0, all};
    size_t first = random_below(self, 2) ? self->best.first : random_below(self, all + length);
    return (window){first < all - length ? first : (all - length) * random_below(self, 2), length};
}

static void open_window(sampler *self, window opened)
{
    const checks *matrix = self->eliminated->matrix;
    while (self->count > 0)
        self->positions[self->order[--self->count]] = NO_COLUMN;
    for (size_t d = opened.first; d < opened.first + opened.length; d++) {
        column row = lists_at(self->rows, d);
        for (const uint32_t *fault = row.symptoms; fault < row.symptoms + row.count; fault++) {
            column flipped = checks_detectors_of(matrix, *fault);
            if (flipped.symptoms[0] != d ||
                flipped.symptoms[flipped.count - 1] >= opened.first + opened.length)
                continue;
            self->positions[*fault] = (uint32_t)self->count;
            self->order[self->count++] = *fault;
        }
        self->eliminated->spent += WORK_PER_ENTRY * row.count;
    }
}

static void move_to(sampler *self, uint32_t fault, size_t position)
{
    uint32_t other = self->order[position];
    self->order[self->positions[fault]] = other;
    self->positions[other] = self->positions[fault];
    self->order[position] = fault;
    self->positions[fault] = (uint32_t)position;
}

/* Moves the faults on a detector into the first `reach` of the order. Returns the new reach. */
static size_t reach_out(sampler *self, size_t detector, size_t reach)
{
    column row = lists_at(self->rows, detector);
    for (const uint32_t *fault = row.symptoms; fault < row.symptoms + row.count; fault++)
        if (self->positions[*fault] != NO_COLUMN && self->positions[*fault] >= reach)
            move_to(self, *fault, reach++);
    self->eliminated->spent += WORK_PER_ENTRY * row.count;
    return reach;
}

/* A trial draws among all faults; or, if it `grows`, among those on the detectors that it has met,
 * which keeps the sums short in a large sparse window. */
static void make_trial(sampler *self, bool grows)
{
    basis *eliminated = self->eliminated;
    uint64_t key = bits_scatter(self->state);
    basis_reset(eliminated, key & bits_scatter(key) & bits_scatter(~key));
    size_t reach = grows ? 0 : self->count;
    size_t explored = 0;
    for (size_t position = 0; position < self->count; position++) {
        for (; grows && explored < eliminated->used; explored++)
            if (eliminated->symptoms[explored] < eliminated->matrix->detectors)
                reach = reach_out(self, eliminated->symptoms[explored], reach);
        size_t among = (reach > position ? reach : self->count) - position;
        move_to(self, self->order[position + random_below(self, among)], position);
        reach += reach == position;
        eliminated->take(eliminated, self->order[position]);
    }
}

static void visit(sampler *self, window visited, double work)
{
    basis *eliminated = self->eliminated;
    double goal = (double)eliminated->spent + work;
    open_window(self, visited);
    eliminated->found_count = 0;
    do
        make_trial(self, visited.length > eliminated->capacity || random_below(self, 2));
    while ((double)eliminated->spent < goal && basis_is_exposed(eliminated));
    size_t size = eliminated->found_count;
    if (size > 0 && size <= self->best_size) {
        self->best = visited;
        self->best_size = size;
    }
    if (size > 0 && (self->found_count == 0 || size < self->found_count)) {
        memcpy(self->found, eliminated->found, size * sizeof *self->found);
        self->found_count = size;
    }
}

void sampler_run(sampler *self, double work)
{
    self->eliminated->spent = self->found_count = 0;
    do
        visit(self, next_window(self), fmin(work, WORK_PER_WINDOW));
    while (sampler_work(self) < work);
}

double sampler_work(const sampler *self)
{
    return (double)self->eliminated->spent;
}

column sampler_found(const sampler *self)
{
    return (column){self->found, self->found_count};
}
