/* What the files that make a dilation share. A place is a qubit or bit of the program, numbered by
 * its position in a set. */
#ifndef NQV_DILATION_BUILDER_H
#define NQV_DILATION_BUILDER_H

#include "base/table.h"
#include "dilation/dilation.h"
#include "dilation/small.h"

#define NO_PLACE SIZE_MAX

typedef struct place_state {
    literal value;    /* only that of a measured wire is ever negated, or shared */
    uint64_t lineage; /* of the next wire that it gets */

    /* Gates that wait to be fused: one shared with another place, and then one of its own. */
    size_t shares_with;
    amplitude shared[16]; /* kept at the lower place, which is its first target */
    size_t shared_line;
    bool has_own;
    square own;
    size_t own_line;
} place_state;

typedef struct builder {
    nqv_context *ctx;
    dilation *built;
    size_t wire_capacity;
    size_t operation_capacity;
    char *room; /* for operands and matrices */
    size_t room_left;

    unsigned style;
    const qubit_list *names;
    place_state *places;
    size_t inputs;
    uint64_t resolution;
    size_t line;

    literal *guards; /* the tests around the statement at hand, all on measured wires */
    size_t guard_count;
    size_t guard_capacity;
    table *flags; /* of conjunctions that have a wire */
} builder;

/* A gate of the program. Its controls are true at 1. */
typedef struct placed_gate {
    size_t controls;
    size_t targets;
    const size_t *places; /* the controls, then the targets */
    const amplitude *matrix;
    size_t line;
} placed_gate;

static inline literal literal_constant(bool value)
{
    return (literal){NO_WIRE, value};
}

static inline literal literal_not(literal a)
{
    return (literal){a.on, !a.negated};
}

static inline bool is_classical(const builder *to, literal value)
{
    return port_is_classical(to->built, value);
}

/* dilation/wires.c. After a failure these do nothing, and a new wire is NO_WIRE. */
wire builder_wire(builder *to, uint64_t lineage);
void builder_mark_measured(builder *to, wire measured);
size_t builder_place(const builder *to, qubit id);

/* Appends the matrix on wires, under these controls. It may reorder them. */
void builder_emit(builder *to, literal *controls, size_t control_count, const literal *targets,
                  size_t target_count, const amplitude *matrix);

/* Flips a wire where the literals are true, and the guards too if `guarded`. */
void builder_flip(builder *to, wire target, const literal *literals, size_t count, bool guarded);

/* Gives a place a wire of its own that is not measured, and returns it. */
wire builder_own_wire(builder *to, size_t place);

/* Appends a gate under the guards. No gate may wait at its places. */
void builder_gate(builder *to, placed_gate step);

/* dilation/fuse.c. Takes a gate, and may let it wait; appends those that wait at a place. */
void fuse_gate(builder *to, placed_gate step);
void fuse_flush(builder *to, size_t place);

/* dilation/tests.c. Each gives a constant, or a literal on a measured wire, that is right where the
 * guards are true. */
literal builder_measure(builder *to, size_t place);
literal builder_condition(builder *to, const nqv_condition *condition);

/* Sets a place to such a literal, under the guards. */
void builder_assign(builder *to, size_t place, literal value);

/* dilation/channel.c. A loop, or a statement with one inside, as one gate. */
void builder_channel(builder *to, const nqv_program *statement);

/* Any measurement, whose literal is true for `then`. */
literal builder_instrument(builder *to, const nqv_measurement *measurement, const size_t *places,
                           size_t count);

#endif
