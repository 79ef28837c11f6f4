#include "model.h"

#include "draw.h"
#include "pool.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SAMPLED_SCHEDULERS 5

/* The next sign of a scheduler, which is not consumed. */
static char upcoming(const char **text)
{
    *text += strspn(*text, " ");
    return **text;
}

static const flow *nothing(size_t qubits)
{
    return flow_kraus(dense_scalar(qubits, 1));
}

static const flow *resolved(const model *program, const char **text);

typedef struct rounds {
    size_t count;
    size_t prefix;
    const flow **bodies;
} rounds;

static rounds resolved_rounds(const model *loop, const char **text)
{
    rounds read = {0, SIZE_MAX, pool_allocate((strlen(*text) + 1) * sizeof(flow *))};
    if (loop->has_choice && upcoming(text) == '[') {
        ++*text;
        for (char sign = ','; sign != ']'; ++*text) {
            if (read.count > 0 || upcoming(text) != '|')
                read.bodies[read.count++] = resolved(loop->parts[0], text);
            sign = upcoming(text);
            ck_assert_msg(sign && strchr(",|]", sign), "a round ends at \"%s\"", *text);
            read.prefix = sign == '|' ? read.count : read.prefix;
        }
    } else {
        read.bodies[read.count++] = resolved(loop->parts[0], text);
    }
    read.prefix = read.prefix == SIZE_MAX ? read.count - 1 : read.prefix;
    return read;
}

static const flow *resolved_repeat(const model *repeat, rounds read)
{
    const flow *whole = nothing(repeat->qubits);
    for (size_t done = 0, next = 0; done < repeat->rounds; done++) {
        whole = flow_then(whole, read.bodies[next]);
        next = next + 1 < read.count ? next + 1 : read.prefix;
    }
    return whole;
}

/* if guard then body; rest end. */
static const flow *unrolled(const model *loop, const flow *body, const flow *rest)
{
    return flow_plus(loop->otherwise, flow_then(flow_then(loop->action, body), rest));
}

static const flow *resolved_while(const model *loop, rounds read)
{
    const flow *cycle = nothing(loop->qubits);
    const flow *leaving = loop->otherwise;
    for (size_t i = read.count; i-- > read.prefix;) {
        cycle = flow_then(flow_then(loop->action, read.bodies[i]), cycle);
        leaving = i + 1 < read.count ? unrolled(loop, read.bodies[i], leaving) : leaving;
    }
    const flow *whole = flow_loop(cycle, leaving);
    for (size_t i = read.prefix; i-- > 0;)
        whole = unrolled(loop, read.bodies[i], whole);
    return whole;
}

static const flow *resolved_choice(const model *choice, const char **text)
{
    size_t branch = 1;
    if (isdigit((unsigned char)upcoming(text))) {
        char *end = NULL;
        branch = strtoul(*text, &end, 10);
        *text = end;
    }
    ck_assert(branch >= 1 && branch <= choice->count);
    return resolved(choice->parts[branch - 1], text);
}

static const flow *resolved(const model *program, const char **text)
{
    const flow *whole = NULL;
    switch (program->kind) {
    case NQV_STATEMENT_SEQUENCE:
        whole = resolved(program->parts[0], text);
        for (size_t i = 1; i < program->count; i++)
            whole = flow_then(whole, resolved(program->parts[i], text));
        return whole;
    case NQV_STATEMENT_CHOICE:
        return resolved_choice(program, text);
    case NQV_STATEMENT_IF:
        whole = flow_then(program->action, resolved(program->parts[0], text));
        return flow_plus(whole, flow_then(program->otherwise, resolved(program->parts[1], text)));
    case NQV_STATEMENT_WHILE:
        return resolved_while(program, resolved_rounds(program, text));
    case NQV_STATEMENT_REPEAT:
        return resolved_repeat(program, resolved_rounds(program, text));
    default:
        return program->action;
    }
}

const flow *model_resolve(const model *program, const char *scheduler)
{
    ASSERT_MADE(scheduler);
    const char *rest = scheduler;
    const flow *map = resolved(program, &rest);
    ck_assert_msg(upcoming(&rest) == '\0', "\"%s\" has \"%s\" to spare", scheduler, rest);
    return map;
}

/* Counts through the schedulers: a digit for each choice that is met, the last running fastest. */
typedef struct odometer {
    bool at_random;
    size_t used;
    size_t digits[MOST_MEMBERS];
    size_t bases[MOST_MEMBERS];
} odometer;

static size_t next_digit(odometer *counter, size_t base)
{
    if (counter->at_random)
        return draw_below(base);
    counter->bases[counter->used] = base;
    return counter->digits[counter->used++];
}

static bool advance(odometer *counter)
{
    size_t place = counter->used;
    counter->used = 0;
    while (place-- > 0) {
        if (++counter->digits[place] < counter->bases[place])
            return true;
        counter->digits[place] = 0;
    }
    return false;
}

static const char *written(const model *program, odometer *counter);

static const char *written_rounds(const model *loop, odometer *counter)
{
    size_t count = loop->kind == NQV_STATEMENT_WHILE ? draw_between(1, 4) : loop->rounds;
    size_t prefix = loop->kind == NQV_STATEMENT_WHILE ? draw_below(count + 1) : count;
    const char *text = "[";
    for (size_t i = 0; i < count; i++) {
        const char *comma = i > 0 ? "," : "";
        text = pool_print("%s%s %s", text, i == prefix ? "|" : comma,
                          written(loop->parts[0], counter));
    }
    return pool_print("%s] ", text);
}

static const char *written(const model *program, odometer *counter)
{
    if (!program->has_choice)
        return "";
    if (program->kind == NQV_STATEMENT_WHILE || program->kind == NQV_STATEMENT_REPEAT)
        return written_rounds(program, counter);
    if (program->kind == NQV_STATEMENT_CHOICE) {
        size_t branch = next_digit(counter, program->count);
        return pool_print("%zu %s", branch + 1, written(program->parts[branch], counter));
    }
    const char *text = "";
    for (size_t i = 0; i < program->count; i++)
        text = pool_print("%s%s", text, written(program->parts[i], counter));
    return text;
}

const meaning *model_meaning(const model *program)
{
    meaning *all = pool_allocate(sizeof *all);
    odometer counter = {.at_random = program->is_endless};
    all->is_whole = !program->is_endless;
    do {
        ck_assert_uint_lt(all->count, MOST_MEMBERS);
        all->schedulers[all->count] = written(program, &counter);
        all->maps[all->count] = model_resolve(program, all->schedulers[all->count]);
        all->count++;
    } while (all->is_whole ? advance(&counter) : all->count < SAMPLED_SCHEDULERS);
    return all;
}

const dense *reference_precondition(nqv_mode mode, const flow *map, const dense *post)
{
    if (mode == NQV_TOTAL)
        return flow_backward(map, post);
    return dense_affine(-1, flow_backward(map, dense_affine(-1, post, 1)), 1);
}

const specimen_set *reference_weakest(nqv_mode mode, const meaning *maps, const specimen_set *post)
{
    specimen_set *weakest = set_empty();
    for (size_t i = 0; i < maps->count; i++)
        for (size_t j = 0; j < post->count; j++)
            specimens_add(weakest, reference_precondition(mode, maps->maps[i], post->members[j]));
    return weakest;
}

double reference_outcome(nqv_mode mode, const flow *map, const dense *state,
                         const specimen_set *post)
{
    const dense *output = flow_forward(map, state);
    double lost = mode == NQV_PARTIAL ? dense_trace(state) - dense_trace(output) : 0;
    return set_expectation(post, output) + lost;
}

double reference_excess(const dense *lower, const specimen_set *upper)
{
    double greatest = -HUGE_VAL;
    for (size_t i = 0; i < upper->count; i++)
        greatest = fmax(greatest, dense_excess(lower, upper->members[i]));
    return greatest;
}
