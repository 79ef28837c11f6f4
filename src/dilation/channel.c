/* Loops and general measurements as gates: their Kraus operators, stacked, are an isometry, and
 * that is completed to a unitary on further wires that start at 0. */
#include "base/scatter.h"
#include "dilation/builder.h"
#include "linalg/rounding.h"
#include "program/live.h"
#include "semantics/run.h"

#include <string.h>

/* The qubits of a loop, with a copy of each that it reads. It is run on a state of that many. */
#define MOST_LOOP_QUBITS 16

/* A Kraus operator or an outcome of no more weight is left out, and its weight charged. A loop's
 * limit is no more accurate than this. */
#define NEGLIGIBLE_WEIGHT 1e-13

/* A loop that loses more weight than this may really not end, and has no dilation. */
#define MOST_LOST_WEIGHT 1e-9

/* The unitary whose first columns are the isometry nearest to the given ones, by one step of
 * Newton's iteration. It charges the distance. */
static const amplitude *completed(builder *to, const amplitude *columns, size_t bits, size_t count)
{
    nqv_context *ctx = to->ctx;
    size_t rows = dimension_of(bits);
    matrix given = matrix_of(columns, rows, count);
    amplitude *defect = matrix_product(ctx, adjoint_of(columns, rows, count), given);
    amplitude *whole = vectors_zeroed(ctx, bits, rows);
    amplitude *rest = vectors_zeroed(ctx, bits, rows);
    if (!defect || !whole || !rest)
        return NULL;
    for (size_t i = 0; i < count; i++)
        defect[i * (count + 1)] -= 1;
    double lost = sqrt(amplitudes_weight(defect, count * count));
    if (!(lost <= MOST_LOST_WEIGHT))
        return give_up(ctx, "a loop may not end");
    to->built->error += lost + 4 * rounding_of(rows);
    memcpy(whole, columns, rows * count * sizeof *whole);
    matrix_accumulate(ctx, whole, -0.5, given, matrix_of(defect, count, count));
    for (size_t i = 0; i < rows; i++)
        rest[i * (rows + 1)] = 1;
    matrix_accumulate(ctx, rest, -1, matrix_of(whole, rows, count), adjoint_of(whole, rows, count));
    const spectrum *others = count < rows ? matrix_range(ctx, rest, rows, rows, 0.5) : NULL;
    if (others && others->count != rows - count)
        return give_up(ctx, "an isometry could not be completed");
    if (others)
        memcpy(whole + rows * count, others->vectors, rows * others->count * sizeof *whole);
    return failed(ctx) ? NULL : whole;
}

literal builder_instrument(builder *to, const nqv_measurement *measurement, const size_t *places,
                           size_t count)
{
    nqv_context *ctx = to->ctx;
    if (count >= MOST_TARGETS)
        give_up(ctx, "a measurement has more than %d qubits", MOST_TARGETS - 1);
    size_t dimension = dimension_of(failed(ctx) ? 0 : count);
    amplitude *stacked = vectors_new(ctx, count + 1, dimension);
    for (size_t k = 0; stacked && k < 2; k++) {
        const amplitude *kraus = operator_matrix(ctx, measurement->kraus[k]);
        for (size_t i = 0; kraus && i < dimension; i++)
            memcpy(stacked + (2 * i + k) * dimension, kraus + i * dimension,
                   dimension * sizeof *kraus);
    }
    const amplitude *unitary = failed(ctx) ? NULL : completed(to, stacked, count + 1, dimension);
    literal *guards = array_new(ctx, to->guard_count, sizeof *guards);
    if (!unitary || !guards)
        return literal_constant(false);
    literal targets[MOST_TARGETS];
    for (size_t i = 0; i < count; i++) {
        fuse_flush(to, places[i]);
        targets[1 + i] = (literal){builder_own_wire(to, places[i]), false};
    }
    targets[0] = (literal){builder_wire(to, count ? ~to->places[*places].lineage : 0), false};
    for (size_t i = 0; i < to->guard_count; i++)
        guards[i] = to->guards[i];
    builder_emit(to, guards, to->guard_count, targets, count + 1, unitary);
    builder_mark_measured(to, targets[0].on);
    return literal_not(targets[0]);
}

/* A statement's Kraus operators, each indexed by the values of `read` and then of all its places.
 */
typedef struct loop_channel {
    const qubit_list *on;
    const qubit_list *read; /* the places whose values matter and are not known */
    const qubit_list *copies;
    const amplitude *kraus;
    size_t count;
    size_t fixed; /* a mask of the places that end with a known value */
    size_t values;
} loop_channel;

static const nqv_state *start_of(builder *to, loop_channel *loop, const qubit_list *live)
{
    nqv_context *ctx = to->ctx;
    size_t known = 0;
    size_t ones = 0;
    for (size_t i = 0; i < loop->on->count; i++) {
        qubit id = loop->on->ids[i];
        fuse_flush(to, builder_place(to, id));
        literal value = to->places[builder_place(to, id)].value;
        if (value.on == NO_WIRE || !qubits_flag(live, id)) {
            known |= qubits_flag(loop->on, id);
            ones = 2 * ones + (value.on == NO_WIRE && value.negated);
        }
    }
    loop->read = qubits_without(ctx, loop->on, known);
    if (!loop->read || loop->read->count + loop->on->count > MOST_LOOP_QUBITS)
        return give_up(ctx, "a loop has too many qubits to become one gate");
    size_t reads = loop->read->count;
    size_t others = loop->on->count - reads;
    amplitude *column = vectors_zeroed(ctx, 2 * reads + others, 1);
    for (size_t i = 0; column && i < dimension_of(reads); i++)
        column[(i << reads | i) << others | ones] = exp2(-(double)reads / 2);
    loop->copies = qubits_fresh(ctx, loop->read, loop->on);
    const qubit_list *listed = qubits_join(ctx, loop->copies, loop->read);
    return state_place(ctx, qubits_join(ctx, listed, qubits_minus(ctx, loop->on, loop->read)),
                       column, 1);
}

static void find_kraus(builder *to, loop_channel *loop, const nqv_program *statement)
{
    nqv_context *ctx = to->ctx;
    const qubit_list *live = program_live(ctx, statement, loop->on);
    const nqv_state *start = live ? start_of(to, loop, live) : NULL;
    if (!start)
        return;
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    execution run = {0};
    const nqv_state *end = run_program(ctx, &run, statement, start, start->on);
    end = state_cut(ctx, state_extend(ctx, end, start->on, ABSENT_ZERO));
    const amplitude *columns = state_columns(ctx, end, qubits_join(ctx, loop->copies, loop->on));
    double inputs = exp2((double)loop->read->count);
    to->built->error += inputs * (tally_take(ctx, error) + run.pending);
    to->built->assumes |= assumption_take(ctx, outer);
    size_t rows = dimension_of(start->on->count);
    spectrum *range = columns ? matrix_range(ctx, columns, rows, end->count, 0) : NULL;
    for (size_t k = 0; range && k < range->count; k++) {
        double weight = inputs * range->values[k] * range->values[k];
        amplitudes_scale(range->vectors + k * rows, sqrt(weight), range->vectors + k * rows, rows);
        loop->count += weight > NEGLIGIBLE_WEIGHT;
        to->built->error += weight > NEGLIGIBLE_WEIGHT ? inputs * rounding_of(rows) : weight;
    }
    loop->kraus = range ? range->vectors : NULL;
}

/* Finds the places that end with one value. To project on it moves the isometry by the root of the
 * weight of the other. */
static void find_fixed(builder *to, loop_channel *loop)
{
    size_t entries = loop->count << (loop->read->count + loop->on->count);
    for (size_t bit = 1; bit < dimension_of(loop->on->count); bit *= 2) {
        double weights[2] = {0, 0};
        for (size_t i = 0; i < entries; i++)
            weights[(i & bit) != 0] += weight_of(loop->kraus[i]);
        double stray = sqrt(fmin(weights[0], weights[1]));
        if (stray <= NEGLIGIBLE_AMPLITUDE) {
            to->built->error += stray;
            loop->fixed |= bit;
            loop->values |= weights[1] > weights[0] ? bit : 0;
        }
    }
}

/* The rows are indexed by the Kraus operator, and then the places that are not fixed. */
static const amplitude *unitary_of(builder *to, const loop_channel *loop, size_t bits)
{
    size_t inputs = dimension_of(loop->read->count);
    size_t outputs = dimension_of(loop->on->count);
    amplitude *columns = vectors_zeroed(to->ctx, bits, inputs);
    for (size_t input = 0; columns && input < inputs; input++) {
        amplitude *next = columns + (input << bits);
        for (size_t k = 0; k < loop->count; k++)
            for (size_t i = 0; i < outputs; i++)
                if ((i & loop->fixed) == loop->values)
                    *next++ = loop->kraus[(k * inputs + input) * outputs + i];
    }
    return columns ? completed(to, columns, bits, inputs) : NULL;
}

static void place_channel(builder *to, const loop_channel *loop)
{
    size_t reads = loop->read->count;
    size_t writes = loop->on->count - (size_t)__builtin_popcountll(loop->fixed);
    size_t bits = writes;
    while (dimension_of(bits - writes) < loop->count || bits < reads)
        bits++;
    const amplitude *unitary = bits <= MOST_TARGETS
                                   ? unitary_of(to, loop, bits)
                                   : give_up(to->ctx, "a loop has too many Kraus operators");
    if (!unitary)
        return;
    literal targets[MOST_TARGETS];
    uint64_t lineage = to->places[builder_place(to, loop->on->ids[0])].lineage;
    for (size_t i = bits; i-- > 0;) {
        bool is_read = i + reads >= bits;
        size_t place = is_read ? builder_place(to, loop->read->ids[i + reads - bits]) : NO_PLACE;
        wire own =
            is_read ? builder_own_wire(to, place) : builder_wire(to, bits_scatter(lineage + i));
        targets[i] = (literal){own, false};
    }
    builder_emit(to, NULL, 0, targets, bits, unitary);
    for (size_t i = 0, next = bits - writes; i < loop->on->count; i++) {
        size_t bit = qubits_flag(loop->on, loop->on->ids[i]);
        to->places[builder_place(to, loop->on->ids[i])].value =
            loop->fixed & bit ? literal_constant(loop->values & bit) : targets[next++];
    }
}

void builder_channel(builder *to, const nqv_program *statement)
{
    nqv_context *ctx = to->ctx;
    scope temporaries = scope_open(ctx);
    loop_channel loop = {.on = statement->on};
    if (program_has(statement, HAS_CHOICE) || to->guard_count > 0)
        give_up(ctx, "a loop and a choice are inside each other");
    else if (loop.on->count > MOST_LOOP_QUBITS || loop.on->count == 0)
        give_up(ctx, "a loop has too many qubits to become one gate");
    else
        find_kraus(to, &loop, statement);
    if (loop.kraus && !failed(ctx)) {
        find_fixed(to, &loop);
        place_channel(to, &loop);
    }
    scope_close(ctx, temporaries);
}
