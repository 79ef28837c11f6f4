/* The targets of an instruction. */
#include "base/list.h"
#include "stim/parser.h"

#define WORK_PER_TARGET 50

static uint32_t scan_qubit(stim_parser *parser)
{
    uint32_t name = (uint32_t)scan_whole(parser->in, "the number of a qubit", LIMIT_STIM_INDEX);
    size_t known = parser->qubits->count;
    uint32_t qubit = checks_enter(parser->ctx, parser->qubits, (column){&name, 1});
    if (qubit != known)
        return qubit;
    uint8_t *product = array_grow(parser->ctx, parser, parser->product, known,
                                  &parser->product_capacity, sizeof *product);
    if (product) {
        parser->product = product;
        product[qubit] = LETTER_I;
    }
    return qubit;
}

static uint32_t scan_index(scanner *in, const char *what)
{
    uint32_t index = (uint32_t)scan_whole(in, what, LIMIT_STIM_INDEX);
    if (!failed(in->ctx) && !scan_accept(in, "]"))
        scan_expected(in, "']'");
    return index;
}

/* After "rec[". A look back that is good in the first round of its blocks is good in all. */
static uint32_t scan_look_back(stim_parser *parser, const char *start)
{
    scanner *in = parser->in;
    if (!scan_accept(in, "-")) {
        scan_expected(in, "'-', as in rec[-1] for the last result");
        return 0;
    }
    uint32_t back = scan_index(in, "the number of results to look back");
    if (failed(in->ctx))
        return 0;
    if (back == 0)
        fail(in->ctx, NQV_ERROR_SYNTAX, "rec[-0] is no result: the last one is rec[-1]");
    else if (back > parser->so_far.results)
        fail(in->ctx, NQV_ERROR_SYNTAX, "rec[-%u] is before the first result: there are %ju so far",
             back, (uintmax_t)parser->so_far.results);
    if (failed(in->ctx))
        in->at = start;
    if (back > parser->file->longest_look_back)
        parser->file->longest_look_back = back;
    return back;
}

static uint32_t scan_observable(stim_parser *parser)
{
    size_t number = scan_whole(parser->in, "the number of an observable", LIMIT_OBSERVABLES - 1);
    if (number >= parser->file->observables)
        parser->file->observables = number + 1;
    return (uint32_t)number;
}

static const char *expectation(unsigned takes, bool takes_bit)
{
    if (takes & TAKES_QUBITS)
        return takes_bit ? "a qubit, rec[-k] or sweep[k]" : "the number of a qubit";
    if (takes & TAKES_RESULTS)
        return takes & TAKES_PAULIS ? "a result such as rec[-1], or a Pauli such as X3"
                                    : "a result such as rec[-1]";
    if (takes & TAKES_PAULIS)
        return "a Pauli such as X3";
    if (takes & TAKES_DETECTORS)
        return takes & TAKES_OBSERVABLES ? "a detector such as D3, or an observable such as L0"
                                         : "a detector such as D3";
    if (takes & TAKES_OBSERVABLES)
        return "an observable such as L0";
    return takes & TAKES_CONSTANTS ? "0 or 1" : "no target";
}

static uint8_t scan_letter(scanner *in)
{
    if (scan_accept(in, "x"))
        return LETTER_X;
    if (scan_accept(in, "y"))
        return LETTER_Y;
    return scan_accept(in, "z") ? LETTER_Z : LETTER_I;
}

static target scan_target(stim_parser *parser, const keyword *word, size_t position)
{
    scanner *in = parser->in;
    const char *start = in->at;
    unsigned takes = word->takes;
    bool takes_bit = takes & (position % 2 ? TAKES_BIT_SECOND : TAKES_BIT_FIRST);
    if ((takes_bit || takes & TAKES_RESULTS) && scan_accept(in, "rec["))
        return (target){scan_look_back(parser, start), TARGET_RESULT, LETTER_I, false};
    if (takes_bit && scan_accept(in, "sweep["))
        return (target){scan_index(in, "the number of a sweep bit"), TARGET_KNOWN, LETTER_I, false};
    if (takes & TAKES_DETECTORS && scan_accept(in, "d"))
        return (target){(uint32_t)scan_whole(in, "the number of a detector", LIMIT_DETECTORS - 1),
                        TARGET_DETECTOR, LETTER_I, false};
    if (takes & TAKES_OBSERVABLES && scan_accept(in, "l"))
        return (target){scan_observable(parser), TARGET_OBSERVABLE, LETTER_I, false};
    if (takes & TAKES_CONSTANTS && (scan_accept(in, "0") || scan_accept(in, "1")))
        return (target){0, TARGET_KNOWN, LETTER_I, false};
    if (takes & TAKES_INVERTED)
        scan_accept(in, "!");
    uint8_t letter = takes & TAKES_PAULIS ? scan_letter(in) : LETTER_I;
    if (letter != LETTER_I || (takes & TAKES_QUBITS && *in->at >= '0' && *in->at <= '9'))
        return (target){scan_qubit(parser), TARGET_QUBIT, letter | word->code.basis, false};
    in->at = start;
    const char *expected =
        string_print(in->ctx, "%s for %s", expectation(takes, takes_bit), word->code.name);
    scan_expected(in, expected ? expected : "");
    return (target){0};
}

static void push_target(stim_parser *parser, instruction *made, target pushed)
{
    listing *file = parser->file;
    target *targets = array_grow(parser->ctx, file, file->targets, parser->target_count,
                                 &parser->target_capacity, sizeof *targets);
    if (!targets)
        return;
    file->targets = targets;
    targets[parser->target_count++] = pushed;
    made->target_count++;
}

/* Reversing a product gives its adjoint, and a sign for each pair of factors that anticommute. */
static bool is_hermitian(stim_parser *parser, group factors)
{
    bool negated = false;
    for (size_t i = 0; i < factors.count; i++) {
        uint8_t *held = &parser->product[factors.targets[i].value];
        negated ^= *held != LETTER_I && *held != factors.targets[i].letter;
        *held ^= factors.targets[i].letter;
    }
    for (size_t i = 0; i < factors.count; i++)
        parser->product[factors.targets[i].value] = LETTER_I;
    return !negated;
}

/* Checks the application that was just completed, whose text is at `start`. */
static void check_application(stim_parser *parser, const instruction *made, const char *start)
{
    const opcode *code = made->code;
    group last = group_before(parser->file, made, made->target_count);
    const target *first = last.targets;
    if (code->width == 2 && first[0].kind == TARGET_QUBIT && first[1].kind == TARGET_QUBIT &&
        first[0].value == first[1].value)
        fail(parser->ctx, NQV_ERROR_SYNTAX, "%s has qubit %u on both sides of a pair", code->name,
             parser->qubits->symptoms[first->value]);
    if (code->width == 0 && !is_hermitian(parser, last))
        fail(parser->ctx, NQV_ERROR_SYNTAX,
             "%s needs a Hermitian product, and this one is i times that", code->name);
    if (failed(parser->ctx))
        parser->in->at = start;
}

/* Passes what follows a target. Returns whether that is the `*` of a product. */
static bool scan_joint(scanner *in, const keyword *word)
{
    bool spaced = scan_spaces(in);
    bool multiplies = word->takes & TAKES_PRODUCTS && scan_accept(in, "*");
    bool separates = word->code.effect == EFFECT_SYMPTOMS && scan_accept(in, "^");
    if (multiplies || separates) {
        scan_spaces(in);
        if (scan_at_line_end(in))
            scan_expected(in, multiplies ? "a Pauli after '*'" : "a target after '^'");
    } else if (!spaced && !scan_at_line_end(in)) {
        scan_expected(in, "a space between targets");
    }
    return multiplies;
}

void stim_parse_targets(stim_parser *parser, const keyword *word, instruction *made)
{
    scanner *in = parser->in;
    effect does = word->code.effect;
    bool all_one = does == EFFECT_CORRELATED || does == EFFECT_OTHERWISE;
    bool joined = false;
    const char *start = in->at;
    while (!scan_at_line_end(in) && context_spend(parser->ctx, WORK_PER_TARGET)) {
        start = joined ? start : in->at;
        target next = scan_target(parser, word, made->target_count);
        next.joined = joined;
        push_target(parser, made, next);
        if (failed(parser->ctx))
            return;
        joined = scan_joint(in, word) || all_one || (word->code.width == 2 && !joined);
        if (!joined && !failed(parser->ctx)) {
            check_application(parser, made, start);
            parser->so_far.results += effect_has_result(does);
        }
    }
    if (joined && !all_one && !failed(parser->ctx)) {
        in->at = start;
        fail(parser->ctx, NQV_ERROR_SYNTAX,
             "%s takes pairs, and the last of its %u targets is alone", word->code.name,
             made->target_count);
    }
}
