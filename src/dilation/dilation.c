/* The walk over a program's statements. */
#include "base/scatter.h"
#include "dilation/builder.h"
#include "dilation/prune.h"

/* The statements that a repeat is written out to. */
#define MOST_UNROLLED 2e7

static double unrolled_size(const nqv_program *program)
{
    double size = 1;
    for (size_t i = 0; i < program->count && size <= MOST_UNROLLED; i++)
        size += unrolled_size(program->parts[i]);
    return program->kind == NQV_STATEMENT_REPEAT ? size * (double)program->rounds : size;
}

/* A choice among n branches takes n − 1 inputs, and its last branch is under as many guards. */
#define MOST_BRANCHES 16

#define USUAL_PLACES 16

static void walk(builder *to, const nqv_program *program);

static size_t *places_of(builder *to, const qubit_list *listed, size_t usual[USUAL_PLACES])
{
    size_t *places =
        listed->count <= USUAL_PLACES ? usual : array_new(to->ctx, listed->count, sizeof *places);
    for (size_t i = 0; places && i < listed->count; i++)
        places[i] = builder_place(to, listed->ids[i]);
    return places;
}

/* The operator on the places after `controls` of them, which it may overwrite. */
static void apply(builder *to, const nqv_operator *op, size_t *places, size_t controls)
{
    if (op->form == FORM_CONTROLLED) {
        apply(to, op->right, places, controls + op->qubits - op->right->qubits);
    } else if (op->form == FORM_TENSOR) {
        size_t *shifted = array_new(to->ctx, controls + op->right->qubits, sizeof *shifted);
        for (size_t i = 0; shifted && i < controls + op->right->qubits; i++)
            shifted[i] = places[i < controls ? i : i + op->left->qubits];
        if (shifted) {
            apply(to, op->left, places, controls);
            apply(to, op->right, shifted, controls);
        }
    } else if (op->qubits > MOST_TARGETS) {
        give_up(to->ctx, "a gate has more than %d targets", MOST_TARGETS);
    } else {
        amplitude few[4] = {0};
        const amplitude *entries = op->entries;
        if (op->form == FORM_DIAGONAL && op->qubits == 1) {
            few[0] = op->entries[0];
            few[3] = op->entries[1];
            entries = few;
        } else if (op->form != FORM_DENSE) {
            entries = operator_matrix(to->ctx, op);
        }
        if (entries)
            fuse_gate(to, (placed_gate){controls, op->qubits, places, entries, to->line});
    }
}

static void walk_guarded(builder *to, const nqv_program *program, literal guard)
{
    if (guard.on == NO_WIRE) {
        if (guard.negated)
            walk(to, program);
        return;
    }
    /* What waits to be fused came before the test. */
    for (size_t i = 0; to->guard_count == 0 && i < program->on->count; i++)
        fuse_flush(to, builder_place(to, program->on->ids[i]));
    to->guards[to->guard_count++] = guard;
    walk(to, program);
    to->guard_count--;
}

static literal outcome_of(builder *to, const nqv_program *test)
{
    if (test->condition)
        return builder_condition(to, test->condition);
    size_t usual[USUAL_PLACES];
    const size_t *places = places_of(to, test->targets, usual);
    const nqv_operator *const *kraus = test->measurement->kraus;
    for (size_t value = 0; places && test->targets->count == 1 && value < 2; value++) {
        const amplitude *yes = operator_matrix(to->ctx, kraus[OUTCOME_THEN]);
        const amplitude *no = operator_matrix(to->ctx, kraus[OUTCOME_ELSE]);
        bool is_computational = yes && no;
        for (size_t i = 0; is_computational && i < 4; i++)
            is_computational = yes[i] == (i == 3 * value) && no[i] == (i == 3 * (1 - value));
        if (is_computational)
            return value ? builder_measure(to, *places) : literal_not(builder_measure(to, *places));
    }
    return places ? builder_instrument(to, test->measurement, places, test->targets->count)
                  : literal_constant(false);
}

static void walk_test(builder *to, const nqv_program *test)
{
    literal taken = outcome_of(to, test);
    if (test->assigned) {
        builder_assign(to, builder_place(to, test->assigned->ids[0]), taken);
        return;
    }
    walk_guarded(to, test->parts[OUTCOME_THEN], taken);
    walk_guarded(to, test->parts[OUTCOME_ELSE], literal_not(taken));
}

static void walk_choice(builder *to, const nqv_program *choice)
{
    if (to->resolution > 0) {
        uint64_t digits = to->resolution - 1;
        to->resolution = digits / choice->count + 1;
        walk(to, choice->parts[digits % choice->count]);
        return;
    }
    if (choice->count > MOST_BRANCHES || to->guard_count + choice->count > to->guard_capacity / 2)
        give_up(to->ctx, "a choice has too many branches");
    for (size_t i = 0; i < choice->on->count; i++)
        fuse_flush(to, builder_place(to, choice->on->ids[i]));
    size_t outer = to->guard_count;
    for (size_t i = 0; i + 1 < choice->count && !failed(to->ctx); i++) {
        size_t input = to->inputs + to->built->choices++;
        wire picks = builder_wire(to, input);
        if (picks == NO_WIRE)
            break;
        to->built->wires[picks] = (wire_role){input, input, true};
        walk_guarded(to, choice->parts[i], (literal){picks, false});
        to->guards[to->guard_count++] = (literal){picks, true};
    }
    walk(to, choice->parts[choice->count - 1]);
    to->guard_count = outer;
}

static void walk_basic(builder *to, const nqv_program *statement)
{
    size_t usual[USUAL_PLACES] = {0};
    size_t *places = places_of(to, statement->targets, usual);
    if (places && statement->kind == NQV_STATEMENT_APPLY) {
        apply(to, statement->gate, places, 0);
        return;
    }
    for (size_t i = 0; places && i < statement->targets->count; i++) {
        if (statement->kind == NQV_STATEMENT_INIT)
            builder_assign(to, places[i], literal_constant(false));
        else
            builder_measure(to, places[i]);
    }
}

static void walk_steps(builder *to, const nqv_program *program)
{
    const list *steps = program_steps(to->ctx, program);
    for (size_t i = 0; steps && i < steps->count && !failed(to->ctx); i++)
        walk(to, steps->items[i]);
}

static void walk(builder *to, const nqv_program *program)
{
    nqv_context *ctx = to->ctx;
    if (failed(ctx))
        return;
    scope temporaries = scope_open(ctx);
    nqv_statement kind = program->kind;
    to->line = program->line ? program->line : to->line;
    if (kind == NQV_STATEMENT_SEQUENCE) {
        walk_steps(to, program);
    } else if (kind == NQV_STATEMENT_APPLY || kind == NQV_STATEMENT_INIT ||
               kind == NQV_STATEMENT_MEASURE) {
        walk_basic(to, program);
    } else if (kind == NQV_STATEMENT_ABORT || program_has(program, HAS_SCHEDULE | HAS_HINT)) {
        give_up(ctx, kind == NQV_STATEMENT_ABORT ? "a program may abort" : "a loop is resolved");
    } else if (kind == NQV_STATEMENT_CHOICE) {
        walk_choice(to, program);
    } else if (kind == NQV_STATEMENT_REPEAT && unrolled_size(program) <= MOST_UNROLLED) {
        for (uint64_t i = 0; i < program->rounds && context_spend(ctx, 1); i++)
            walk(to, program->parts[0]);
    } else if (kind == NQV_STATEMENT_IF && !program_has(program, MAY_LOSE_WEIGHT)) {
        walk_test(to, program);
    } else if (kind != NQV_STATEMENT_SKIP) {
        builder_channel(to, program);
    }
    scope_close(ctx, temporaries);
}

static void start_places(builder *to, const nqv_pair *pair, size_t side)
{
    for (size_t i = 0; i < to->names->count; i++)
        to->places[i] = (place_state){.value = literal_constant(false), .shares_with = NO_PLACE};
    const qubit_list *outputs = pair->sides[side].outputs;
    for (size_t i = 0; i < outputs->count; i++)
        to->places[builder_place(to, outputs->ids[i])].lineage = bits_scatter(~i);
    const qubit_list *inputs = pair->sides[side].inputs;
    for (size_t i = 0; i < inputs->count; i++) {
        place_state *at = &to->places[builder_place(to, inputs->ids[i])];
        at->lineage = bits_scatter(i);
        at->value.on = pair->from_zero ? NO_WIRE : builder_wire(to, i);
        if (at->value.on != NO_WIRE)
            to->built->wires[at->value.on].input = i;
    }
    /* Scratch is told apart by its position, which is the same where both sides have it. */
    for (size_t i = 0; i < to->names->count; i++)
        if (to->places[i].lineage == 0)
            to->places[i].lineage = bits_scatter(bits_scatter(i));
}

static void read_ports(builder *to, const nqv_pair *pair, size_t side)
{
    for (size_t i = 0; i < to->names->count; i++)
        fuse_flush(to, i);
    dilation *built = to->built;
    built->port_count = pair_port_count(pair);
    built->ports = object_hold(built, array_new(to->ctx, built->port_count, sizeof(literal)));
    for (size_t i = 0; built->ports && i < built->port_count; i++) {
        size_t place = builder_place(to, pair_port(pair, side, i));
        built->ports[i] = pair->measured ? builder_measure(to, place) : to->places[place].value;
    }
}

const dilation *dilation_of(nqv_context *ctx, const nqv_pair *pair, size_t side, unsigned style,
                            uint64_t resolution)
{
    scope temporaries = scope_open(ctx);
    const nqv_program *program = pair->sides[side].program;
    builder to = {.ctx = ctx,
                  .built = object_new(ctx, sizeof(dilation)),
                  .style = style,
                  .names = pair_places(ctx, pair, side),
                  .inputs = pair_free_inputs(pair),
                  .resolution = resolution,
                  .guard_capacity = 2 * (program->nesting + 1) * MOST_BRANCHES,
                  .flags = table_new(ctx)};
    to.guards = array_new(ctx, to.guard_capacity, sizeof(literal));
    to.places = to.names ? array_new(ctx, to.names->count, sizeof(place_state)) : NULL;
    if (!to.places)
        return scope_keep(ctx, temporaries, NULL);
    context_stage(ctx, "turning a program into a circuit", -1);
    start_places(&to, pair, side);
    walk(&to, program);
    read_ports(&to, pair, side);
    if ((style & STYLE_SIMPLIFIED) && !failed(ctx))
        dilation_prune(ctx, to.built);
    return scope_keep(ctx, temporaries, to.built);
}
