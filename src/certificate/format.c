/* A certificate as text: a title, the claim, the argument, a line for each move, and "end". */
#include "certificate/certificate.h"

#include <inttypes.h>
#include <string.h>

static const char *const title[] = {"nqv certificate 1"};
static const char *const ending[] = {"end"};
static const char *const relation_names[RELATION_COUNT] = {"equal", "refines total",
                                                           "refines partial"};
static const char *const argument_names[ARGUMENT_COUNT] = {
    "text", "blocks", "rotations", "channels", "sets", "terms", "runs", "trains", "cut"};
static const char *const move_names[MOVE_COUNT] = {
    "style", "lineage", "resolve", "gate",    "twins", "factor", "state",
    "snap",  "merge",   "turn",    "observe", "input", "depth",  "share"};
static const unsigned char move_lengths[MOVE_COUNT] = {2, 0, 1, 2, 2, 2, 2, 1, 2, 1, 2, 2, 3, 3};

const char *argument_name(argument kind)
{
    return argument_names[kind];
}

const char *relation_name(relation claimed)
{
    return relation_names[claimed];
}

const char *certificate_text(nqv_context *ctx, const certificate *given)
{
    text *out = text_new(ctx);
    text_print(out, "%s\n%s\n%s\n", *title, relation_names[given->claimed],
               argument_names[given->kind]);
    for (size_t i = 0; i < given->count; i++) {
        const move *next = &given->moves[i];
        text_append(out, move_names[next->kind]);
        for (size_t k = 0; k < move_lengths[next->kind]; k++)
            text_print(out, " %" PRIu64, next->numbers[k]);
        text_append(out, "\n");
    }
    text_print(out, "%s\n", *ending);
    return text_string(out);
}

typedef struct cursor {
    const char *at;
    const char *end;
    size_t line;
} cursor;

/* The index of the word that comes next, which is passed; or `count`. */
static size_t take_word(cursor *in, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(words[i]);
        if ((size_t)(in->end - in->at) >= length && memcmp(in->at, words[i], length) == 0) {
            in->at += length;
            return i;
        }
    }
    return count;
}

static bool take_line_end(cursor *in)
{
    static const char *const ends[] = {"\n", "\r\n"};
    bool is_there = take_word(in, ends, 2) < 2;
    in->line += is_there;
    return is_there;
}

static bool take_number(cursor *in, uint64_t *number)
{
    if (in->at == in->end || *in->at++ != ' ')
        return false;
    const char *start = in->at;
    for (*number = 0; in->at < in->end && *in->at >= '0' && *in->at <= '9'; in->at++)
        if (__builtin_mul_overflow(*number, 10, number) ||
            __builtin_add_overflow(*number, *in->at - '0', number))
            return false;
    return in->at > start;
}

static bool take_move(nqv_context *ctx, cursor *in, certificate *read)
{
    size_t kind = take_word(in, move_names, MOVE_COUNT);
    if (kind == MOVE_COUNT || !certificate_add(ctx, read, (move_kind)kind, 0, 0))
        return false;
    for (size_t k = 0; k < move_lengths[kind]; k++)
        if (!take_number(in, &read->moves[read->count - 1].numbers[k]))
            return false;
    return take_line_end(in);
}

static void *misread(nqv_context *ctx, const cursor *in, const char *expected)
{
    return fail(ctx, NQV_ERROR_SYNTAX, "line %zu of the certificate should be %s", in->line,
                expected);
}

const certificate *certificate_read(nqv_context *ctx, const char *bytes, size_t length)
{
    cursor in = {bytes, bytes + length, 1};
    if (take_word(&in, title, 1) != 0 || !take_line_end(&in))
        return misread(ctx, &in, "\"nqv certificate 1\"");
    size_t claimed = take_word(&in, relation_names, RELATION_COUNT);
    if (claimed == RELATION_COUNT || !take_line_end(&in))
        return misread(ctx, &in, "\"equal\", \"refines total\" or \"refines partial\"");
    size_t kind = take_word(&in, argument_names, ARGUMENT_COUNT);
    if (kind == ARGUMENT_COUNT || !take_line_end(&in))
        return misread(ctx, &in, "the name of a method");
    certificate *read = certificate_new(ctx, (relation)claimed, (argument)kind);
    while (take_word(&in, ending, 1) != 0)
        if (!take_move(ctx, &in, read))
            return misread(ctx, &in, "a move with its numbers, or \"end\"");
    take_line_end(&in);
    return in.at == in.end ? read : misread(ctx, &in, "the last");
}
