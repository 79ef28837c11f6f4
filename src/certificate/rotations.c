/* The product is kept as C·(the rotations), so each axis is written on the wires at the end of the
 * first circuit. There the second one's own wires that start at 0 are still 0. */
#include "certificate/rotations.h"

#include "linalg/rounding.h"

#define QUARTER_TURN (M_PI / 2)
#define WORK_PER_GATE 400

typedef struct rotation_run {
    nqv_context *ctx;
    double snap;
    rotation_guide guide;
    void *user;

    pauli_table *tableau;
    pauli_table *scratch; /* an axis; and in its z, the wires that no rotation has moved from 0 */
    wire *common;         /* the number of each wire of the second side */
    rotation_list list;
    size_t capacity;
    size_t *earlier[2]; /* the rotation before each that has not gone; that which is not diagonal */
    size_t earlier_capacity[2];
    size_t last[2];
    uint64_t number;
    double error;
} rotation_run;

/* Whether the angle is taken for that many quarter turns, which is then charged. */
static bool snaps(rotation_run *run, double angle, unsigned *quarters)
{
    double nearest = nearbyint(angle / QUARTER_TURN);
    double off = fabs(angle - nearest * QUARTER_TURN);
    *quarters = (unsigned)((long)nearest & 3);
    run->error += (off <= run->snap ? off / 2 : 0) + 2 * DBL_EPSILON * fabs(angle);
    return off <= run->snap;
}

static bool commutes_since(rotation_run *run, pauli axis, size_t partner)
{
    size_t chain = pauli_is_diagonal(axis);
    size_t *link = &run->last[chain];
    double work = 0;
    while (*link != NO_ROTATION && *link > partner) {
        size_t at = *link;
        work += 4 * (double)axis.words;
        if (run->list.angles[at] == 0)
            *link = run->earlier[chain][at];
        else if (pauli_commutes(axis, pauli_at(run->list.axes, at)))
            link = &run->earlier[chain][at];
        else
            break;
    }
    return context_spend(run->ctx, work) && (*link == NO_ROTATION || *link <= partner);
}

static void append(rotation_run *run, pauli axis, double angle)
{
    nqv_context *ctx = run->ctx;
    pauli_table *axes = run->list.axes;
    size_t at = axes->count;
    run->list.angles = array_grow(ctx, axes, run->list.angles, at, &run->capacity, sizeof(double));
    for (size_t chain = 0; chain < 2; chain++)
        run->earlier[chain] = array_grow(ctx, axes, run->earlier[chain], at,
                                         &run->earlier_capacity[chain], sizeof(size_t));
    if (failed(ctx) || !pauli_table_push(ctx, axes, axis))
        return;
    run->list.angles[at] = angle;
    for (size_t chain = 0; chain < (pauli_is_diagonal(axis) ? 1U : 2U); chain++) {
        run->earlier[chain][at] = run->last[chain];
        run->last[chain] = at;
    }
}

/* Z on a wire that is still 0 is I. The string keeps its sign, and stays hermitian. */
static void drop_known_letters(const rotation_run *run, pauli p, bool moves)
{
    uint64_t *zeros = pauli_z(pauli_at(run->scratch, 1));
    for (size_t i = 0; i < p.words; i++) {
        zeros[i] &= moves ? ~pauli_x(p)[i] : UINT64_MAX;
        pauli_z(p)[i] &= ~(zeros[i] & ~pauli_x(p)[i]);
    }
}

static void take_rotation(rotation_run *run, pauli axis, double angle)
{
    drop_known_letters(run, axis, true);
    if (pauli_is_negative(axis)) {
        pauli_turn(axis, 2);
        angle = -angle;
    }
    size_t partner = run->guide(run->user, &run->list, axis, run->number++);
    if (partner >= run->list.axes->count || run->list.angles[partner] == 0 ||
        !pauli_same_letters(axis, pauli_at(run->list.axes, partner)) ||
        !commutes_since(run, axis, partner)) {
        append(run, axis, angle);
        return;
    }
    double *sum = &run->list.angles[partner];
    *sum += angle;
    unsigned quarters = 0;
    if (!snaps(run, *sum, &quarters))
        return;
    *sum = 0;
    for (size_t i = 0; quarters > 0 && i < run->tableau->count; i++)
        if (!pauli_commutes(pauli_at(run->tableau, i), axis))
            pauli_rotate(pauli_at(run->tableau, i), axis, quarters);
    context_spend(run->ctx, quarters > 0 ? 4 * (double)(run->tableau->count * axis.words) : 0);
}

static void take_local(rotation_run *run, const wire *wires, size_t width, local_rotation local)
{
    unsigned quarters = 0;
    bool is_clifford = snaps(run, local.angle, &quarters);
    if (is_clifford && quarters == 0)
        return;
    pauli axis = pauli_at(run->scratch, 0);
    pauli_clear(axis);
    pauli_turn(axis, (unsigned)__builtin_popcount(local.x & local.z));
    for (size_t k = 0; k < 2 * width; k++)
        if ((k % 2 ? local.z : local.x) >> k / 2 & 1)
            pauli_multiply(axis, pauli_at(run->tableau, 2 * (size_t)wires[k / 2] + k % 2));
    for (size_t k = 0; is_clifford && k < 2 * width; k++)
        if ((k % 2 ? local.x : local.z) >> k / 2 & 1)
            pauli_rotate(pauli_at(run->tableau, 2 * (size_t)wires[k / 2] + k % 2), axis, quarters);
    if (!is_clifford)
        take_rotation(run, axis, local.angle);
}

static void take_circuit(rotation_run *run, const dilation *circuit, size_t side, spelling *spelt)
{
    for (size_t n = 0; n < circuit->count && context_spend(run->ctx, WORK_PER_GATE); n++) {
        const operation *step = &circuit->operations[side ? n : circuit->count - 1 - n];
        context_stage(run->ctx, "merging rotations",
                      ((double)side + (double)n / (double)circuit->count) / 2);
        if (!gate_spell(run->ctx, step, spelt))
            return;
        wire wires[MOST_ROTATION_WIRES];
        for (size_t k = 0; k < operation_width(step); k++)
            wires[k] = side ? run->common[step->operands[k].on] : step->operands[k].on;
        run->error += spelt->error;
        for (size_t i = 0; i < spelt->count && !failed(run->ctx); i++) {
            local_rotation local = spelt->rotations[side ? i : spelt->count - 1 - i];
            local.angle = side ? local.angle : -local.angle;
            take_local(run, wires, operation_width(step), local);
        }
    }
}

/* Whether C takes X or Z at a port of the second side to that of the first. */
static bool keeps_port(const rotation_run *run, literal first, literal second, bool is_z)
{
    pauli image = pauli_at(run->scratch, 0);
    pauli_clear(image);
    if (second.on != NO_WIRE)
        pauli_multiply(image, pauli_at(run->tableau, 2 * (size_t)run->common[second.on] + is_z));
    drop_known_letters(run, image, false);
    if (first.on != NO_WIRE)
        pauli_flip(is_z ? pauli_z(image) : pauli_x(image), first.on);
    pauli_turn(image, first.negated == second.negated ? 0 : 2);
    uint64_t rest = 0;
    for (size_t i = 0; i <= 2 * image.words; i++)
        rest |= image.data[i];
    return rest == 0;
}

/* A rotation that commutes with all that the ports read is not seen. Any other is charged. */
static double what_is_left(rotation_run *run, const twins *both)
{
    pauli seen = pauli_at(run->scratch, 2);
    for (size_t i = 0; i < both->sides[0]->port_count; i++) {
        literal first = both->sides[0]->ports[i];
        literal second = both->sides[1]->ports[i];
        bool is_classical = port_is_classical(both->sides[0], first);
        if (is_classical != port_is_classical(both->sides[1], second) ||
            !keeps_port(run, first, second, true) ||
            (!is_classical && !keeps_port(run, first, second, false)))
            return 1;
        if (first.on != NO_WIRE && !key_has(pauli_x(seen), first.on))
            pauli_flip(pauli_x(seen), first.on);
        if (!is_classical)
            pauli_flip(pauli_z(seen), first.on);
    }
    double sum = 0;
    for (size_t i = 0; run->list.angles && i < run->list.axes->count; i++) {
        pauli axis = pauli_at(run->list.axes, i);
        uint64_t felt = 0;
        for (size_t k = 1; k <= 2 * axis.words; k++)
            felt |= axis.data[k] & seen.data[k];
        sum += felt ? fabs(remainder(run->list.angles[i], 2 * M_PI)) / 2 : 0;
    }
    return sum;
}

double rotations_bound(nqv_context *ctx, const twins *both, double snap, rotation_guide guide,
                       void *user)
{
    if (!both)
        return 1;
    scope temporaries = scope_open(ctx);
    rotation_run run = {ctx, snap, guide, user, .last = {NO_ROTATION, NO_ROTATION}};
    size_t own_wires = both->sides[0]->wire_count;
    size_t wires = own_wires;
    run.common = array_new(ctx, both->sides[1]->wire_count, sizeof(wire));
    for (size_t i = 0; run.common && i < both->sides[1]->wire_count; i++)
        run.common[i] = both->partners[1][i] == NO_WIRE ? (wire)wires++ : both->partners[1][i];
    run.tableau = pauli_tableau_new(ctx, wires);
    run.scratch = pauli_table_new(ctx, wires, 3);
    run.list.axes = pauli_table_new(ctx, wires, 0);
    spelling *spelt = array_new(ctx, 1, sizeof *spelt);
    if (!spelt || !run.common)
        return scope_number(ctx, temporaries, 1);
    for (size_t i = own_wires; i < wires; i++)
        pauli_flip(pauli_z(pauli_at(run.scratch, 1)), i);
    for (size_t side = 0; side < SIDES; side++)
        take_circuit(&run, both->sides[side], side, spelt);
    return scope_number(ctx, temporaries, failed(ctx) ? 1 : what_is_left(&run, both) + run.error);
}

typedef struct recital {
    const certificate *given;
    size_t next;
} recital;

static size_t recite(void *user, const rotation_list *earlier, pauli axis, uint64_t number)
{
    (void)earlier;
    (void)axis;
    recital *from = user;
    const move *moves = from->given->moves;
    while (from->next < from->given->count &&
           (moves[from->next].kind != MOVE_MERGE || moves[from->next].numbers[0] < number))
        from->next++;
    bool is_named = from->next < from->given->count && moves[from->next].numbers[0] == number;
    return is_named ? moves[from->next].numbers[1] : NO_ROTATION;
}

bounds check_rotations(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    scope temporaries = scope_open(ctx);
    const twins *both = certificate_twins(ctx, pair, given);
    const move *snap = certificate_find(given, MOVE_SNAP);
    bounds found = no_bounds();
    if (both) {
        found.upper =
            twins_error(both) + rotations_bound(ctx, both, snap ? exp2(-(double)*snap->numbers) : 0,
                                                recite, &(recital){given, 0});
        found.assumes = twins_assume(both);
    }
    scope_close(ctx, temporaries);
    return found;
}
