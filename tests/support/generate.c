/* The generator of random programs. */
#include "model.h"

#include "draw.h"
#include "pool.h"

#define DEEPEST 3

/* The probability with which a loop that the reference iterates may go on. */
#define ITERATED_LOOP_RATE 0.3

typedef struct recipe {
    size_t qubits;
    size_t depth;
    size_t *choices; /* the extra branches that may still be made */
    size_t *loops;
    bool demonic;
} recipe;

static model *model_new(nqv_statement kind, size_t qubits)
{
    model *made = pool_allocate(sizeof *made);
    made->kind = kind;
    made->qubits = qubits;
    return made;
}

static nqv_program *add_part(model *whole, const model *part)
{
    ASSERT_MADE(part->handle);
    whole->parts[whole->count++] = part;
    whole->has_choice |= part->has_choice;
    whole->is_endless |= part->is_endless;
    return part->handle;
}

static const flow *placed(const dense *kraus, const char *listed, size_t qubits)
{
    return flow_kraus(dense_extend(kraus, listed, qubits));
}

static const model *draw_gate(size_t qubits)
{
    model *gate = model_new(NQV_STATEMENT_APPLY, qubits);
    specimen unitary = draw_unitary(draw_width(qubits));
    const char *listed = draw_qubits(unitary.matrix->qubits, qubits);
    gate->action = placed(unitary.matrix, listed, qubits);
    gate->handle = nqv_program_apply(current, unitary.handle, listed);
    return gate;
}

static const model *draw_collapse(nqv_statement kind, size_t qubits)
{
    model *made = model_new(kind, qubits);
    const char *listed = draw_qubits(draw_width(qubits), qubits);
    bool resets = kind == NQV_STATEMENT_INIT;
    made->action = flow_collapse(listed, qubits, resets ? 0 : 1);
    made->handle = (resets ? nqv_program_init : nqv_program_measure)(current, listed);
    return made;
}

static const model *draw_basic(recipe plan)
{
    size_t kind = draw_below(12);
    if (kind < 3)
        return draw_collapse(kind < 2 ? NQV_STATEMENT_INIT : NQV_STATEMENT_MEASURE, plan.qubits);
    if (kind > 3)
        return draw_gate(plan.qubits);
    bool aborts = plan.depth > 1 && draw_one_in(2);
    model *plain = model_new(aborts ? NQV_STATEMENT_ABORT : NQV_STATEMENT_SKIP, plan.qubits);
    plain->action = flow_kraus(dense_scalar(plan.qubits, aborts ? 0 : 1));
    plain->handle = (aborts ? nqv_program_abort : nqv_program_skip)(current);
    return plain;
}

static const model *draw_step(recipe plan);

static const model *sequence_of(const model *const *steps, size_t count)
{
    model *sequence = model_new(NQV_STATEMENT_SEQUENCE, steps[0]->qubits);
    nqv_program *handles[MOST_PARTS];
    for (size_t i = 0; i < count; i++)
        handles[i] = add_part(sequence, steps[i]);
    sequence->handle = count == 2 ? nqv_program_sequence(current, handles[0], handles[1])
                                  : nqv_program_sequence_of(current, handles, count);
    return sequence;
}

static const model *draw_block(recipe plan, size_t longest)
{
    const model *steps[MOST_PARTS] = {NULL};
    size_t count = draw_between(1, longest);
    plan.depth++;
    steps[0] = draw_step(plan);
    for (size_t i = 1; i < count; i++)
        steps[i] = draw_step(plan);
    return count == 1 ? steps[0] : sequence_of(steps, count);
}

static const model *draw_choice(recipe plan)
{
    model *choice = model_new(NQV_STATEMENT_CHOICE, plan.qubits);
    nqv_program *handles[MOST_PARTS];
    size_t count = *plan.choices > 1 && draw_one_in(4) ? 3 : 2;
    *plan.choices -= count - 1;
    for (size_t i = 0; i < count; i++)
        handles[i] = add_part(choice, draw_block(plan, 2));
    choice->has_choice = true;
    choice->handle = nqv_program_choice_of(current, handles, count);
    return choice;
}

static nqv_measurement *add_guard(model *guarded, bool weak)
{
    size_t width = draw_width(guarded->qubits);
    specimen_measurement guard =
        weak ? draw_weak_measurement(width, ITERATED_LOOP_RATE) : draw_measurement(width);
    guarded->listed = draw_qubits(width, guarded->qubits);
    guarded->action = placed(guard.then_matrix, guarded->listed, guarded->qubits);
    guarded->otherwise = placed(guard.else_matrix, guarded->listed, guarded->qubits);
    return guard.handle;
}

static const model *draw_if(recipe plan)
{
    model *made = model_new(NQV_STATEMENT_IF, plan.qubits);
    nqv_measurement *guard = add_guard(made, false);
    nqv_program *first = add_part(made, draw_block(plan, 2));
    nqv_program *second = add_part(made, draw_block(plan, 2));
    made->handle = nqv_program_if(current, guard, made->listed, first, second);
    return made;
}

/* Each round makes its own choices, so the body gets its share of those that are left. */
static const model *draw_repeat(recipe plan)
{
    model *repeat = model_new(NQV_STATEMENT_REPEAT, plan.qubits);
    repeat->rounds = draw_below(4);
    size_t share = repeat->rounds > 0 && *plan.choices >= repeat->rounds;
    *plan.choices -= share * repeat->rounds;
    plan.choices = &share;
    nqv_program *body = add_part(repeat, draw_block(plan, 2));
    repeat->handle = nqv_program_repeat(current, repeat->rounds, body);
    return repeat;
}

static const model *draw_while(recipe plan)
{
    model *loop = model_new(NQV_STATEMENT_WHILE, plan.qubits);
    bool iterated = plan.qubits > FLOW_SOLVED_QUBITS;
    nqv_measurement *guard = add_guard(loop, iterated);
    size_t choices = plan.demonic ? 1 : 0;
    size_t inner_loops = !iterated && *plan.loops > 1 ? 1 : 0;
    *plan.loops -= 1 + inner_loops;
    recipe inside = {plan.qubits, plan.depth + 1, &choices, &inner_loops, false};
    const model *body = plan.demonic ? draw_choice(inside) : draw_block(inside, 3);
    if (plan.demonic && draw_one_in(2))
        body = sequence_of((const model *[]){body, draw_step(inside)}, 2);
    loop->handle = nqv_program_while(current, guard, loop->listed, add_part(loop, body));
    loop->is_endless = loop->has_choice;
    return loop;
}

static const model *draw_step(recipe plan)
{
    size_t kind = plan.depth > DEEPEST ? SIZE_MAX : draw_below(6 + 3 * plan.depth);
    if (kind < 2 && *plan.choices > 0)
        return draw_choice(plan);
    if (kind == 2 || kind == 3)
        return draw_if(plan);
    if (kind == 4)
        return draw_repeat(plan);
    if ((kind == 5 || kind == 6) && *plan.loops > 0)
        return draw_while(plan);
    return draw_basic(plan);
}

size_t draw_register(model_family family)
{
    static const size_t loop_free[] = {1, 2, 2, 3, 3, 3, 4, 4, 5, 5, 5, 6, 2, 3, 5, 7};
    static const size_t others[] = {1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5};
    return (family == FAMILY_LOOP_FREE ? loop_free : others)[draw_below(16)];
}

const model *draw_loop(model_family family, size_t qubits)
{
    size_t loops = 2;
    return draw_while((recipe){qubits, 0, NULL, &loops, family == FAMILY_DEMONIC_LOOPS});
}

static const model *draw_many_choices(size_t qubits)
{
    const model *steps[6];
    for (size_t i = 0; i < 6; i++) {
        size_t choices = 1;
        size_t loops = 0;
        steps[i] = draw_choice((recipe){qubits, 1, &choices, &loops, false});
    }
    return sequence_of(steps, 6);
}

const model *draw_model(model_family family, size_t qubits)
{
    if (family == FAMILY_MANY_CHOICES)
        return draw_many_choices(qubits);
    size_t choices = family == FAMILY_LOOP_FREE && qubits < 6 ? 4 : 1;
    size_t loops = family != FAMILY_LOOP_FREE && qubits <= FLOW_SOLVED_QUBITS;
    recipe plan = {qubits, 0, &choices, &loops, family == FAMILY_DEMONIC_LOOPS};
    const model *steps[3];
    steps[0] = draw_block(plan, qubits < 6 ? 3 : 1);
    steps[1] = family == FAMILY_LOOP_FREE ? draw_block(plan, 2) : draw_loop(family, qubits);
    steps[2] = draw_block(plan, 1);
    return sequence_of(steps, 3);
}
