#include "flow.h"

#include "pool.h"

#include <check.h>
#include <math.h>
#include <stdbool.h>

/* A series ends with terms below this for each round that they stand for. */
#define NEGLIGIBLE_TERM 1e-15

/* A state may circle this many times, as a power of two, before any of it leaves a small loop. */
#define LEAST_DOUBLINGS 5
#define MOST_DOUBLINGS 40
#define MOST_ROUNDS 1000

typedef enum flow_kind {
    FLOW_KRAUS,
    FLOW_THEN,
    FLOW_PLUS,
    FLOW_LOOP,
    FLOW_TRANSFER /* the matrix acts on the entries of a state, as one long column */
} flow_kind;

struct flow {
    flow_kind kind;
    size_t qubits;
    const dense *matrix;
    const flow *first;
    const flow *second;
};

static const flow *flow_new(flow fields)
{
    flow *made = pool_allocate(sizeof *made);
    *made = fields;
    return made;
}

const flow *flow_kraus(const dense *kraus)
{
    return flow_new((flow){FLOW_KRAUS, kraus->qubits, kraus, NULL, NULL});
}

const flow *flow_then(const flow *first, const flow *second)
{
    return flow_new((flow){FLOW_THEN, first->qubits, NULL, first, second});
}

const flow *flow_plus(const flow *first, const flow *second)
{
    return flow_new((flow){FLOW_PLUS, first->qubits, NULL, first, second});
}

const flow *flow_collapse(const char *listed, size_t qubits, size_t image)
{
    const char first[] = {listed[0], '\0'};
    const flow *one = flow_plus(flow_kraus(dense_extend(dense_unit(1, 0, 0), first, qubits)),
                                flow_kraus(dense_extend(dense_unit(1, image, 1), first, qubits)));
    return listed[1] ? flow_then(one, flow_collapse(listed + 2, qubits, image)) : one;
}

static const dense *transfer_matrix(const flow *map)
{
    size_t mark = pool_mark();
    size_t size = (size_t)1 << map->qubits;
    dense *transfer = dense_zero(2 * map->qubits);
    for (size_t j = 0; j < transfer->size; j++) {
        const dense *image = flow_forward(map, dense_unit(map->qubits, j / size, j % size));
        for (size_t i = 0; i < transfer->size; i++)
            transfer->at[i * transfer->size + j] = image->at[i];
    }
    return pool_keep(mark, transfer);
}

static const dense *sum_by_doubling(const dense *power, const dense *sum)
{
    for (int doublings = 0; doublings < MOST_DOUBLINGS; doublings++) {
        const dense *next = dense_combine(1, sum, 1, dense_product(sum, power));
        if (doublings >= LEAST_DOUBLINGS &&
            dense_distance(sum, next) < ldexp(NEGLIGIBLE_TERM, doublings))
            return next;
        sum = next;
        power = dense_product(power, power);
    }
    ck_abort_msg("the reference cannot sum a loop");
}

const flow *flow_loop(const flow *round, const flow *exit)
{
    if (round->qubits > FLOW_SOLVED_QUBITS)
        return flow_new((flow){FLOW_LOOP, round->qubits, NULL, round, exit});
    size_t mark = pool_mark();
    const dense *sum =
        pool_keep(mark, sum_by_doubling(transfer_matrix(round), transfer_matrix(exit)));
    return flow_new((flow){FLOW_TRANSFER, round->qubits, sum, NULL, NULL});
}

static const dense *transferred(const dense *transfer, const dense *given)
{
    dense *image = dense_zero(given->qubits);
    for (size_t i = 0; i < transfer->size; i++)
        for (size_t j = 0; j < transfer->size; j++)
            image->at[i] += transfer->at[i * transfer->size + j] * given->at[j];
    return image;
}

static const dense *act(const flow *map, const dense *given, bool backward);

/* Σ over n of n rounds. */
static const dense *series(const flow *round, const dense *term, bool backward)
{
    const dense *zero = dense_zero(term->qubits);
    const dense *sum = term;
    for (int n = 0; dense_distance(term, zero) > NEGLIGIBLE_TERM; n++) {
        if (n == MOST_ROUNDS)
            ck_abort_msg("the reference cannot iterate a loop to its end");
        term = act(round, term, backward);
        sum = dense_combine(1, sum, 1, term);
    }
    return sum;
}

static const dense *image_of(const flow *map, const dense *given, bool backward)
{
    switch (map->kind) {
    case FLOW_KRAUS:
        return dense_sandwich(backward ? dense_adjoint(map->matrix) : map->matrix, given);
    case FLOW_THEN:
        return backward ? act(map->first, act(map->second, given, true), true)
                        : act(map->second, act(map->first, given, false), false);
    case FLOW_PLUS:
        return dense_combine(1, act(map->first, given, backward), 1,
                             act(map->second, given, backward));
    case FLOW_LOOP:
        return backward ? series(map->first, act(map->second, given, true), true)
                        : act(map->second, series(map->first, given, false), false);
    default:
        return transferred(backward ? dense_adjoint(map->matrix) : map->matrix, given);
    }
}

static const dense *act(const flow *map, const dense *given, bool backward)
{
    size_t mark = pool_mark();
    return pool_keep(mark, image_of(map, given, backward));
}

const dense *flow_forward(const flow *map, const dense *state)
{
    return act(map, state, false);
}

const dense *flow_backward(const flow *map, const dense *predicate)
{
    return act(map, predicate, true);
}
