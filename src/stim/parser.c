/* Lines, arguments and blocks. */
#include "stim/parser.h"

#include "base/list.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define WORK_PER_ITEM 100

/* What rounding in a file may add to probabilities that sum to 1. Stim allows as much. */
#define SUM_SLACK 1e-7

/* The bytes of an unknown name that a message repeats. */
#define MOST_QUOTED 40

static const opcode block_end = {.name = "}", .effect = EFFECT_END};

/* The first name that only one format has decides. Without any, the case of `detector` does. */
static bool is_circuit(scanner in)
{
    bool likely = true;
    while (scan_to_instruction(&in) && context_spend(in.ctx, WORK_PER_ITEM)) {
        size_t length = scan_name_length(&in);
        bool of_circuits = keyword_find(true, in.at, length);
        bool of_lists = keyword_find(false, in.at, length);
        if (of_circuits != of_lists)
            return of_circuits;
        likely = likely && !(of_lists && *in.at == 'd');
        in.at += strcspn(in.at, "{}#\n");
        in.at += *in.at == '{' || *in.at == '}';
    }
    return likely;
}

static const keyword *parse_name(stim_parser *parser)
{
    scanner *in = parser->in;
    bool circuit = parser->file->is_circuit;
    size_t length = scan_name_length(in);
    int quoted = length < MOST_QUOTED ? (int)length : MOST_QUOTED;
    const keyword *word = keyword_find(circuit, in->at, length);
    if (word)
        in->at += length;
    else if (length == 0)
        scan_expected(in, "an instruction");
    else if (keyword_find(!circuit, in->at, length))
        fail(in->ctx, NQV_ERROR_SYNTAX, "%.*s belongs in a %s, and this file began as a %s", quoted,
             in->at, circuit ? "detector error model" : "circuit",
             circuit ? "circuit" : "detector error model");
    else
        fail(in->ctx, NQV_ERROR_SYNTAX, "Stim has no instruction %.*s%s", quoted, in->at,
             keyword_advice(in->ctx, circuit, in->at, length));
    return word;
}

static void parse_tag(stim_parser *parser, instruction *made)
{
    scanner *in = parser->in;
    if (!scan_accept(in, "["))
        return;
    const char *start = in->at;
    for (; *in->at != ']'; in->at++) {
        if (*in->at == '\n' || *in->at == '\0')
            fail(in->ctx, NQV_ERROR_SYNTAX, "the tag has no ']' before the line ends");
        else if (*in->at == '\\' && (!in->at[1] || !strchr("BCnr", in->at[1])))
            fail(in->ctx, NQV_ERROR_SYNTAX, "the escapes of a tag are \\B, \\C, \\n and \\r");
        if (failed(in->ctx))
            return;
    }
    if (in->at > start) {
        text_append_bytes(parser->tags, "", 1);
        made->tag = (uint32_t)parser->tags->length;
        text_append_bytes(parser->tags, start, (size_t)(in->at - start));
    }
    in->at++;
}

static void parse_argument(stim_parser *parser, const keyword *word, instruction *made)
{
    scanner *in = parser->in;
    const char *start = in->at;
    /* As in Stim, a coordinate that is left out is 0. A probability that is left out is a slip. */
    bool left_out =
        word->argument_kind == ARGUMENTS_COORDINATES && (*start == ',' || *start == ')');
    double value = left_out ? 0 : scan_real(in);
    int quoted = in->at - start < MOST_QUOTED ? (int)(in->at - start) : MOST_QUOTED;
    if (word->argument_kind == ARGUMENTS_OBSERVABLE) {
        if (value < 0 || value != floor(value))
            fail(in->ctx, NQV_ERROR_SYNTAX,
                 "an observable's number is whole and not negative, unlike %.*s", quoted, start);
        else if (value >= LIMIT_OBSERVABLES)
            fail(in->ctx, NQV_ERROR_LIMIT, "the number of an observable can be at most %d",
                 LIMIT_OBSERVABLES - 1);
    } else if (word->argument_kind != ARGUMENTS_COORDINATES && (value < 0 || value > 1)) {
        fail(in->ctx, NQV_ERROR_SYNTAX, "a probability must be from 0 to 1, not %.*s", quoted,
             start);
    }
    listing *file = parser->file;
    double *arguments = array_grow(in->ctx, file, file->arguments, parser->argument_count,
                                   &parser->argument_capacity, sizeof *arguments);
    if (!arguments) {
        in->at = start;
        return;
    }
    file->arguments = arguments;
    arguments[parser->argument_count++] = value;
    made->argument_count++;
}

static void check_arguments(stim_parser *parser, const keyword *word, const instruction *made)
{
    argument_kind kind = word->argument_kind;
    const char *name = word->code.name;
    if (kind == ARGUMENTS_COORDINATES)
        return;
    bool fits = made->argument_count == word->arguments || kind == ARGUMENTS_ANY_PROBABILITIES ||
                (kind == ARGUMENTS_OPTIONAL && made->argument_count == 0);
    if (!fits)
        fail(parser->ctx, NQV_ERROR_SYNTAX, "%s takes %s%u argument%s in parentheses, not %u", name,
             kind == ARGUMENTS_OPTIONAL ? "at most " : "", word->arguments,
             word->arguments == 1 ? "" : "s", made->argument_count);
    double sum = 0;
    for (size_t i = 0; i < made->argument_count; i++)
        sum += parser->file->arguments[made->first_argument + i];
    if (kind != ARGUMENTS_OBSERVABLE && sum > 1 + SUM_SLACK)
        fail(parser->ctx, NQV_ERROR_SYNTAX, "the probabilities of %s add up to %.9g, more than 1",
             name, sum);
}

static void parse_arguments(stim_parser *parser, const keyword *word, instruction *made)
{
    scanner *in = parser->in;
    const char *start = in->at;
    scan_spaces(in);
    if (scan_accept(in, "(")) {
        do {
            scan_spaces(in);
            parse_argument(parser, word, made);
            if (!context_spend(in->ctx, WORK_PER_ITEM))
                return;
            scan_spaces(in);
        } while (scan_accept(in, ","));
        if (!scan_accept(in, ")")) {
            scan_expected(in, "',' or ')'");
            return;
        }
    } else {
        in->at = start;
    }
    check_arguments(parser, word, made);
    if (failed(in->ctx))
        in->at = start;
}

/* Takes the condition out of the probability of an error in a chain. */
static void link_chain(stim_parser *parser, instruction *made)
{
    const listing *file = parser->file;
    if (made->code->effect == EFFECT_CORRELATED) {
        parser->none_yet = 1;
    } else {
        const instruction *last = file->count ? &file->instructions[file->count - 1] : NULL;
        if (!last ||
            (last->code->effect != EFFECT_CORRELATED && last->code->effect != EFFECT_OTHERWISE)) {
            fail(parser->ctx, NQV_ERROR_SYNTAX, "%s must come right after E or another %s",
                 made->code->name, made->code->name);
            return;
        }
        made->number = last->number + 1;
    }
    double *probability = &file->arguments[made->first_argument];
    double stated = *probability;
    bool reached = parser->none_yet > 0;
    *probability = reached && stated > 0 ? fmax(parser->none_yet * stated, DBL_MIN) : 0;
    parser->none_yet = reached && stated < 1 ? fmax(parser->none_yet * (1 - stated), DBL_MIN) : 0;
}

static void check_extent(stim_parser *parser)
{
    if (parser->so_far.size > LIMIT_STIM_SIZE)
        fail(
            parser->ctx, NQV_ERROR_LIMIT,
            "written out, the file has more than %d instructions, arguments and targets, the limit",
            LIMIT_STIM_SIZE);
    if (parser->so_far.detectors > LIMIT_DETECTORS)
        fail(parser->ctx, NQV_ERROR_LIMIT, "the circuit has more than %d detectors, the limit",
             LIMIT_DETECTORS);
}

/* An instruction that starts at the scanner. */
static instruction instruction_here(const stim_parser *parser)
{
    return (instruction){.line = parser->in->line,
                         .column = scan_column(parser->in),
                         .first_target = (uint32_t)parser->target_count,
                         .first_argument = (uint32_t)parser->argument_count,
                         .first_step = (uint32_t)parser->so_far.steps,
                         .block =
                             parser->depth ? parser->blocks[parser->depth - 1].index : NO_BLOCK};
}

static void push_instruction(stim_parser *parser, const instruction *made)
{
    listing *file = parser->file;
    instruction *all = array_grow(parser->ctx, file, file->instructions, file->count,
                                  &parser->instruction_capacity, sizeof *all);
    if (!all)
        return;
    file->instructions = all;
    all[file->count++] = *made;
    parser->so_far.steps++;
    parser->so_far.size += 1 + (uint64_t)made->argument_count + made->target_count;
    parser->so_far.detectors += made->code->effect == EFFECT_DETECTOR;
    check_extent(parser);
}

static void require_line_end(scanner *in)
{
    if (failed(in->ctx))
        return;
    scan_spaces(in);
    if (!scan_at_line_end(in))
        scan_expected(in, "the end of the line");
}

static void begin_block(stim_parser *parser, instruction *made, scanner place)
{
    scanner *in = parser->in;
    uint64_t rounds = scan_whole(in, "the number of rounds", LIMIT_STIM_SIZE);
    if (failed(in->ctx))
        return;
    scan_spaces(in);
    if (!scan_accept(in, "{")) {
        scan_expected(in, "'{'");
    } else if (rounds == 0) {
        *in = place;
        fail(in->ctx, NQV_ERROR_SYNTAX, "a block must have at least one round");
    } else if (parser->depth == LIMIT_STIM_NESTING) {
        *in = place;
        fail(in->ctx, NQV_ERROR_LIMIT, "more than %d blocks are inside each other, the limit",
             LIMIT_STIM_NESTING);
    } else {
        made->number = (uint32_t)rounds;
        parser->blocks[parser->depth++] =
            (open_block){(uint32_t)parser->file->count, rounds, parser->so_far, place};
    }
}

static void end_block(stim_parser *parser)
{
    if (parser->depth == 0) {
        fail(parser->ctx, NQV_ERROR_SYNTAX, "this '}' closes no block");
        return;
    }
    instruction made = instruction_here(parser);
    made.code = &block_end;
    const open_block *block = &parser->blocks[--parser->depth];
    parser->file->instructions[block->index].end = (uint32_t)parser->file->count;
    push_instruction(parser, &made);
    extent *total = &parser->so_far;
    total->steps += (block->rounds - 1) * (total->steps - block->before.steps);
    total->size += (block->rounds - 1) * (total->size - block->before.size);
    total->results += (block->rounds - 1) * (total->results - block->before.results);
    total->detectors += (block->rounds - 1) * (total->detectors - block->before.detectors);
    check_extent(parser);
    parser->in->at++;
    if (failed(parser->ctx))
        *parser->in = block->place;
}

static void parse_operands(stim_parser *parser, const keyword *word, instruction *made,
                           scanner place)
{
    scanner *in = parser->in;
    if (!scan_spaces(in) && !scan_at_line_end(in)) {
        scan_expected(in, "a space before the targets");
    } else if (word->code.effect == EFFECT_BEGIN) {
        begin_block(parser, made, place);
    } else if (word->takes & TAKES_COUNT) {
        made->number = (uint32_t)scan_whole(in, "the shift of the detectors", LIMIT_DETECTORS);
        require_line_end(in);
    } else {
        stim_parse_targets(parser, word, made);
    }
}

static void parse_instruction(stim_parser *parser)
{
    scanner place = *parser->in;
    instruction made = instruction_here(parser);
    const keyword *word = parse_name(parser);
    if (!word)
        return;
    made.code = &word->code;
    parse_tag(parser, &made);
    if (!failed(parser->ctx))
        parse_arguments(parser, word, &made);
    if (!failed(parser->ctx))
        parse_operands(parser, word, &made, place);
    if (failed(parser->ctx))
        return;
    if (made.code->effect == EFFECT_CORRELATED || made.code->effect == EFFECT_OTHERWISE)
        link_chain(parser, &made);
    if (made.code->effect == EFFECT_INCLUDE) {
        made.number = (uint32_t)parser->file->arguments[made.first_argument];
        if (made.number >= parser->file->observables)
            parser->file->observables = (size_t)made.number + 1;
    }
    push_instruction(parser, &made);
    if (failed(parser->ctx))
        *parser->in = place;
}

static void parse_lines(stim_parser *parser)
{
    scanner *in = parser->in;
    listing *file = parser->file;
    file->is_circuit = is_circuit(*in);
    while (context_spend(in->ctx, WORK_PER_ITEM) && scan_to_instruction(in)) {
        if (*in->at == '}')
            end_block(parser);
        else
            parse_instruction(parser);
    }
    if (parser->depth > 0 && !failed(in->ctx)) {
        *in = parser->blocks[parser->depth - 1].place;
        fail(in->ctx, NQV_ERROR_SYNTAX, "this block has no '}'");
    }
    file->tags = object_hold(file, text_string(parser->tags));
    file->qubit_names = object_hold(file, parser->qubits->symptoms);
    file->qubits = parser->qubits->count;
    file->steps = (size_t)parser->so_far.steps;
    file->results = (size_t)parser->so_far.results;
    file->detectors = (size_t)parser->so_far.detectors;
}

const listing *stim_parse(scanner *in)
{
    nqv_context *ctx = in->ctx;
    scope temporaries = scope_open(ctx);
    stim_parser *parser = object_new(ctx, sizeof *parser);
    listing *file = object_new(ctx, sizeof *file);
    if (!parser || !file)
        return scope_keep(ctx, temporaries, NULL);
    parser->ctx = ctx;
    parser->in = in;
    parser->file = file;
    parser->tags = text_new(ctx);
    parser->qubits = checks_new(ctx, LIMIT_STIM_INDEX + 1, 0);
    file->targets = array_grow(ctx, file, NULL, 0, &parser->target_capacity, sizeof(target));
    if (file->targets)
        parse_lines(parser);
    return scope_keep(ctx, temporaries, file);
}
