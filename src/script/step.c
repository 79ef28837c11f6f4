#include "script/step.h"

#include "base/limits.h"
#include "base/text.h"
#include "script/alias.h"
#include "script/annotation.h"
#include "script/condition.h"
#include "script/expression.h"
#include "script/nested.h"
#include "script/path.h"
#include "source/spelling.h"

#include <nqv/program.h>
#include <nqv/ranking.h>

/* What can follow the last of some steps. */
static const char *const closers[] = {"end", "else", ")", "#", ",", NULL};

static bool starts_case(const token *word)
{
    return token_is(word, "case") && token_after(word).kind == TOKEN_NUMBER;
}

static bool closes_steps(const token *word)
{
    return token_is_among(word, closers) || starts_case(word) || token_starts_command(word) ||
           word->kind == TOKEN_FINISH;
}

static const nqv_program *placed(reader *in, const nqv_program *program, const token *place)
{
    nqv_context *ctx = in->ctx;
    program = NESTED_HANDLE(ctx, nqv_program_at(ctx, program, place->line, place->column));
    reader_blame(in, place);
    return program;
}

static void append(nqv_context *ctx, step_list *steps, const nqv_program *program)
{
    nqv_program **room = array_grow(ctx, steps, steps->programs, steps->count, &steps->capacity,
                                    sizeof(nqv_program *));
    if (room) {
        steps->programs = room;
        room[steps->count++] = object_hold(steps, program);
    }
}

const nqv_program *steps_joined(reader *in, const step_list *steps, size_t from, size_t to)
{
    nqv_context *ctx = in->ctx;
    if (to == from + 1)
        return steps->programs[from];
    const nqv_program *sequence =
        NESTED_HANDLE(ctx, nqv_program_sequence_of(ctx, steps->programs + from, to - from));
    return placed(in, sequence, &steps->first);
}

bool steps_are_closed(reader *in)
{
    if (!reader_sees(in, "end"))
        reader_fail_expecting(in, "';' or 'end'", "");
    return !failed(in->ctx);
}

static const nqv_program *read_block(reader *in)
{
    if (!reader_may_nest(in, in->open_steps + 1, LIMIT_STEP_NESTING, "steps"))
        return NULL;
    in->open_steps++;
    scope temporaries = scope_open(in->ctx);
    const step_list *steps = read_steps(in);
    in->open_steps--;
    return scope_keep(in->ctx, temporaries,
                      steps ? steps_joined(in, steps, 0, steps->count) : NULL);
}

/* "do" steps "end" */
static const nqv_program *read_body(reader *in)
{
    reader_expect(in, "do");
    const nqv_program *body = read_block(in);
    return steps_are_closed(in) && reader_accept(in, "end") ? body : NULL;
}

/* A condition in parentheses, or a measurement with its qubits. */
typedef struct guard {
    const nqv_condition *condition;
    const nqv_measurement *measurement;
    const char *qubits;
} guard;

static guard read_guard(reader *in)
{
    if (reader_sees_condition(in))
        return (guard){.condition = read_condition(in)};
    const nqv_measurement *measurement = read_operand(in, VALUE_MEASUREMENT);
    return (guard){.measurement = measurement, .qubits = read_qubits(in)};
}

/* "case" NUMBER (","  NUMBER)* "then" steps, for each case; then ("else" steps)? "end" */
static const nqv_program *read_switch(reader *in)
{
    nqv_context *ctx = in->ctx;
    const char *bits = read_switched_bits(in);
    list *cases = list_new(ctx);
    table *taken = table_new(ctx);
    do {
        reader_expect(in, "case");
        list_push(ctx, cases, read_case_values(in, bits, taken));
        reader_expect(in, "then");
        list_push(ctx, cases, read_block(in));
    } while (reader_sees(in, "case"));
    const nqv_program *rest =
        reader_accept(in, "else") ? read_block(in) : NESTED_HANDLE(ctx, nqv_program_skip(ctx));
    if (!steps_are_closed(in) || !reader_accept(in, "end"))
        return NULL;
    return switch_of(ctx, cases, rest);
}

static const nqv_program *read_if(reader *in)
{
    nqv_context *ctx = in->ctx;
    guard test = read_guard(in);
    reader_expect(in, "then");
    const nqv_program *yes = read_block(in);
    const nqv_program *no =
        reader_accept(in, "else") ? read_block(in) : NESTED_HANDLE(ctx, nqv_program_skip(ctx));
    if (!steps_are_closed(in) || !reader_accept(in, "end"))
        return NULL;
    return NESTED_HANDLE(ctx, test.condition
                                  ? nqv_program_test(ctx, test.condition, yes, no)
                                  : nqv_program_if(ctx, test.measurement, test.qubits, yes, no));
}

/* The last member is the tail, and any before it are the explicit steps. */
static const nqv_ranking *read_ranking(reader *in)
{
    nqv_context *ctx = in->ctx;
    const list *members = read_members(in);
    size_t count = members ? members->count - 1 : 0;
    nqv_assertion **steps = array_new(ctx, count, sizeof(nqv_assertion *));
    if (!members || !steps)
        return NULL;
    for (size_t i = 0; i < count; i++)
        steps[i] = object_cache(members->items[i]);
    const nqv_assertion *tail = members->items[count];
    return NESTED_HANDLE(ctx, count ? nqv_ranking_with_steps(ctx, steps, count, tail)
                                    : nqv_ranking_new(ctx, tail));
}

static bool starts_hint(const token *first)
{
    if (!token_is(first, "{"))
        return false;
    token label = token_after(first);
    token colon = token_after(&label);
    return label.kind == TOKEN_NAME && token_is(&colon, ":");
}

bool step_is_assertion(const token *first)
{
    return token_is(first, "{") && !starts_hint(first);
}

typedef struct loop_hints {
    const nqv_assertion *invariant;
    const nqv_ranking *ranking;
} loop_hints;

/* "{" ("inv" | "rank") ":" members "}" ";" */
static void read_hint(reader *in, loop_hints *hints)
{
    reader_take(in);
    bool is_invariant = reader_sees(in, "inv");
    if (!is_invariant && !reader_sees(in, "rank"))
        reader_fail_expecting(in, "'inv' or 'rank'", "");
    if (is_invariant ? hints->invariant != NULL : hints->ranking != NULL)
        fail(in->ctx, NQV_ERROR_SYNTAX, "the loop has this hint already; list all members in one");
    token label = reader_take(in);
    reader_blame(in, &label);
    reader_expect(in, ":");
    if (is_invariant)
        hints->invariant = read_assertion(in);
    else
        hints->ranking = read_ranking(in);
    reader_blame(in, &label);
    reader_expect(in, ";");
}

static const nqv_program *read_while(reader *in)
{
    nqv_context *ctx = in->ctx;
    loop_hints hints = {0};
    while (!failed(ctx) && starts_hint(&in->next))
        read_hint(in, &hints);
    token word = in->next;
    if (!reader_accept(in, "while"))
        reader_fail_expecting(in, "the 'while' loop that the hint is for", "");
    guard test = read_guard(in);
    const nqv_program *body = read_body(in);
    const nqv_program *loop = NESTED_HANDLE(
        ctx, test.condition ? nqv_program_loop(ctx, test.condition, body)
                            : nqv_program_while(ctx, test.measurement, test.qubits, body));
    if (hints.invariant)
        loop = NESTED_HANDLE(ctx, nqv_program_with_invariant(ctx, loop, hints.invariant));
    if (hints.ranking)
        loop = NESTED_HANDLE(ctx, nqv_program_with_ranking(ctx, loop, hints.ranking));
    return placed(in, loop, &word);
}

/* Plain digits are read exactly, up to 2^64 − 1; anything else is an expression. */
static uint64_t read_count(reader *in, const char *subject)
{
    token first = in->next;
    uint64_t rounds = 0;
    bool exact = first.kind == TOKEN_NUMBER && reader_sees_second(in, "do");
    for (int i = 0; exact && i < first.length; i++) {
        unsigned digit = (unsigned)(first.spelling[i] - '0');
        exact = digit < 10 && rounds <= (UINT64_MAX - digit) / 10;
        rounds = 10 * rounds + digit;
    }
    if (exact)
        reader_take(in);
    else
        rounds = value_whole(in->ctx, read_expression(in), subject);
    reader_blame(in, &first);
    return rounds;
}

static const nqv_program *read_repeat(reader *in)
{
    uint64_t rounds = read_count(in, "the number of rounds");
    const nqv_program *body = read_body(in);
    return NESTED_HANDLE(in->ctx, nqv_program_repeat(in->ctx, rounds, body));
}

static const nqv_program *read_faults(reader *in)
{
    uint64_t most = read_count(in, "the number of faults");
    const nqv_program *body = read_body(in);
    return NESTED_HANDLE(in->ctx, nqv_program_faults(in->ctx, most, body));
}

/* "(" steps ("#" steps)* ")" or "(" steps ("," steps)+ ")" */
static const nqv_program *read_group(reader *in)
{
    nqv_context *ctx = in->ctx;
    step_list *arms = object_new(ctx, sizeof *arms);
    if (!arms)
        return NULL;
    arms->first = reader_take(in);
    append(ctx, arms, read_block(in));
    bool is_union = reader_sees(in, ",");
    while (reader_accept(in, is_union ? "," : "#"))
        append(ctx, arms, read_block(in));
    if (!reader_accept(in, ")")) {
        bool mixes = reader_sees(in, "#") || reader_sees(in, ",");
        reader_fail_expecting(in, is_union ? "';', ',' or ')'" : "';', '#' or ')'",
                              mixes ? "; a choice and a union each need their own parentheses"
                                    : "");
        return NULL;
    }
    if (arms->count == 1)
        return arms->programs[0];
    const nqv_program *whole =
        NESTED_HANDLE(ctx, is_union ? nqv_program_union(ctx, arms->programs, arms->count)
                                    : nqv_program_choice_of(ctx, arms->programs, arms->count));
    return placed(in, whole, &arms->first);
}

/* For a step that starts with a word which is no qubit after all. */
static const char *advice_for_step(nqv_context *ctx, const token *first)
{
    if (alias_meaning(first))
        return string_print(ctx, "; a gate follows its qubits, as in [qubits] *= %s",
                            alias_meaning(first));
    spelling_search search = token_spelling(first);
    spelling_consider_all(&search, token_keyword);
    spelling_consider(&search, "measure");
    spelling_consider(&search, "repeat");
    return spelling_advice(ctx, &search);
}

/* target ":=" "0", target "*=" expression, or a bit with its value */
static const nqv_program *read_assignment(reader *in)
{
    nqv_context *ctx = in->ctx;
    token first = in->next;
    const char *qubits = read_target(in);
    if (reader_accept(in, "*=")) {
        const nqv_operator *gate = read_operand(in, VALUE_OPERATOR);
        return NESTED_HANDLE(ctx, nqv_program_apply(ctx, gate, qubits));
    }
    if (!reader_accept(in, ":="))
        reader_fail_expecting(in, "':=' or '*=' after a qubit", advice_for_step(ctx, &first));
    roster_initialise_from(in, &first);
    if (!reader_sees_zero(in))
        return read_bit_value(in, &first, qubits);
    reader_take(in);
    return NESTED_HANDLE(ctx, nqv_program_init(ctx, qubits));
}

/* A program keeps the places it was written at. A proof stands as a lemma for its program. */
static const nqv_program *read_named_step(reader *in)
{
    nqv_context *ctx = in->ctx;
    token first = in->next;
    value named = read_path(in);
    if (named.kind == VALUE_PROOF) {
        const script_claim *claim = named.object;
        const nqv_program *lemma = NESTED_HANDLE(ctx, nqv_program_lemma(ctx, claim->proof));
        roster_mention_program(in, lemma, &first);
        return placed(in, lemma, &first);
    }
    const char *written = reader_quote(in, &first);
    if (value_is(ctx, named, VALUE_PROGRAM, written ? written : "this"))
        roster_mention_program(in, named.object, &first);
    return reader_blame(in, &first) ? named.object : NULL;
}

typedef enum name_role {
    NAME_IS_QUBIT,
    NAME_IS_PROGRAM,
    NAME_IS_MEASURE,
    NAME_IS_REPEAT,
    NAME_IS_FAULTS,
    NAME_IS_SWITCH
} name_role;

/* No word but NQPV's is reserved, so what a name at the start of a step means shows in the next. */
static name_role role_of_name(const reader *in)
{
    token second = token_after(&in->next);
    if (token_is(&second, ":=") || token_is(&second, "*="))
        return NAME_IS_QUBIT;
    if (token_is(&second, ".") || token_is(&second, ";") || closes_steps(&second))
        return NAME_IS_PROGRAM;
    if (reader_sees(in, "measure"))
        return NAME_IS_MEASURE;
    if (reader_sees(in, "repeat"))
        return NAME_IS_REPEAT;
    if (reader_sees(in, "faults") && !token_is(&second, "["))
        return NAME_IS_FAULTS;
    if (token_is(&second, "["))
        return reader_sees(in, "switch") ? NAME_IS_SWITCH : NAME_IS_QUBIT;
    return path_is_visible(in, &in->next) ? NAME_IS_PROGRAM : NAME_IS_QUBIT;
}

/* A step that starts where its place is. */
static const nqv_program *read_statement(reader *in, name_role role)
{
    nqv_context *ctx = in->ctx;
    if (reader_accept(in, "skip"))
        return NESTED_HANDLE(ctx, nqv_program_skip(ctx));
    if (reader_accept(in, "abort"))
        return NESTED_HANDLE(ctx, nqv_program_abort(ctx));
    if (reader_accept(in, "if"))
        return read_if(in);
    if (role == NAME_IS_REPEAT && reader_accept(in, "repeat"))
        return read_repeat(in);
    if (role == NAME_IS_FAULTS && reader_accept(in, "faults"))
        return read_faults(in);
    if (role == NAME_IS_SWITCH && reader_accept(in, "switch"))
        return read_switch(in);
    if (role == NAME_IS_MEASURE && reader_accept(in, "measure")) {
        const char *qubits = read_target(in);
        return NESTED_HANDLE(ctx, nqv_program_measure(ctx, qubits));
    }
    if (reader_accept(in, "{")) {
        const nqv_assertion *assertion = read_assertion(in);
        return NESTED_HANDLE(ctx, nqv_program_cut(ctx, assertion));
    }
    if (in->next.kind != TOKEN_NAME && !reader_sees(in, "["))
        reader_fail_expecting(in, "a step", "");
    return read_assignment(in);
}

/* `first` is a copy of the next token. */
static const nqv_program *read_step(reader *in, const token *first)
{
    if (reader_sees(in, "while") || starts_hint(first))
        return read_while(in);
    if (reader_sees(in, "("))
        return read_group(in);
    name_role role = first->kind == TOKEN_NAME ? role_of_name(in) : NAME_IS_QUBIT;
    if (role == NAME_IS_PROGRAM)
        return read_named_step(in);
    return placed(in, read_statement(in, role), first);
}

const step_list *read_steps(reader *in)
{
    nqv_context *ctx = in->ctx;
    step_list *steps = object_new(ctx, sizeof *steps);
    if (!steps)
        return NULL;
    scope temporaries = scope_open(ctx);
    steps->first = in->next;
    do {
        steps->last = in->next;
        append(ctx, steps, read_step(in, &steps->last));
        scope_close(ctx, temporaries);
    } while (reader_accept(in, ";") && !closes_steps(&in->next));
    return failed(ctx) ? NULL : steps;
}
