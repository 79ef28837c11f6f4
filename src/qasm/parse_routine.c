/* The grammar of gates, subroutines, externs and calibrations: their definitions and their calls.
 */
#include "qasm/parser.h"
#include "qasm/standard.h"

#include <string.h>

static symbol **add_parameter(parser *from, symbol **tail, symbol *parameter)
{
    symbol_enter(from, parameter);
    *tail = parameter;
    return &parameter->next_parameter;
}

static symbol **parse_gate_names(parser *from, symbol **tail, symbol_kind kind, size_t *count)
{
    while (parser_sees(from, SIGN_WORD)) {
        tail = add_parameter(from, tail, symbol_parse(from, kind));
        ++*count;
        if (!parser_accept(from, SIGN_COMMA))
            break;
    }
    return tail;
}

/* So that gates which double at each of fifty levels are refused before they are expanded. */
static double least_steps_of(const statement *body)
{
    double steps = 0;
    for (; body; body = body->next)
        steps += 1 + (body->kind == STATEMENT_GATE && body->called ? body->called->least_steps : 0);
    return steps;
}

static void parse_gate(parser *from, symbol_kind kind)
{
    symbol *gate = symbol_parse(from, kind);
    statement *body = NULL;
    outer_scope outer = parser_open(from, &body);
    symbol **tail = &gate->parameters;
    if (parser_accept(from, SIGN_OPEN_ROUND)) {
        tail = parse_gate_names(from, tail, SYMBOL_CONSTANT, &gate->parameter_count);
        parser_expect(from, SIGN_CLOSE_ROUND);
    }
    if (!parser_sees(from, SIGN_WORD))
        parser_fail_expecting(from, "the name of a qubit", "");
    parse_gate_names(from, tail, SYMBOL_QUBITS, &gate->qubit_count);
    from->routine = gate;
    if (kind == SYMBOL_GATE)
        parse_braces(from);
    else
        parser_expect_semicolon(from);
    from->routine = NULL;
    parser_close(from, outer);
    if (failed(from->ctx))
        return;
    /* Qiskit writes its delays to OpenQASM 2 as an opaque gate. */
    if (gate->name->reserved == KEYWORD_DELAY)
        gate->kind = SYMBOL_GATE;
    gate->body = body;
    gate->least_steps = least_steps_of(body);
    symbol_enter(from, gate);
}

static symbol *nameless(parser *from, const symbol *routine, type_syntax of)
{
    symbol *made = parser_node(from, sizeof *made);
    made->kind = SYMBOL_VARIABLE;
    made->name = routine->name;
    made->type = of;
    return made;
}

static type_syntax parse_extern_type(parser *from)
{
    if (parser_keyword(from) != KEYWORD_CREG)
        return parse_type(from);
    parser_take(from);
    const expression *width = parse_width(from);
    return (type_syntax){.kind = width ? TYPE_BITS : TYPE_BIT, .width = width};
}

static void parse_parameters(parser *from, symbol *routine)
{
    symbol **tail = &routine->parameters;
    while (!failed(from->ctx) && !parser_sees(from, SIGN_CLOSE_ROUND)) {
        bool is_mutable = parser_accept_keyword(from, KEYWORD_MUTABLE);
        if (is_mutable || parser_accept_keyword(from, KEYWORD_READONLY))
            if (parser_keyword(from) != KEYWORD_ARRAY)
                parser_fail_expecting(from, "an array", "");
        bool is_named = routine->kind == SYMBOL_SUBROUTINE;
        symbol *parameter =
            is_named ? parse_typed_name(from) : nameless(from, routine, parse_extern_type(from));
        parameter->type.is_mutable = is_mutable;
        if (is_named)
            symbol_enter(from, parameter);
        *tail = parameter;
        tail = &parameter->next_parameter;
        routine->parameter_count++;
        if (!parser_accept(from, SIGN_COMMA))
            break;
    }
    parser_expect(from, SIGN_CLOSE_ROUND);
}

static void parse_subroutine(parser *from, symbol_kind kind)
{
    symbol *routine = symbol_parse(from, kind);
    symbol_enter(from, routine);
    statement *body = NULL;
    outer_scope outer = parser_open(from, &body);
    if ((kind == SYMBOL_SUBROUTINE || parser_sees(from, SIGN_OPEN_ROUND)) &&
        parser_expect(from, SIGN_OPEN_ROUND))
        parse_parameters(from, routine);
    if (parser_accept(from, SIGN_ARROW)) {
        if (!parser_sees_type(from) || parser_keyword(from) == KEYWORD_ARRAY)
            parser_fail_expecting(from, "the classical type of the result", "");
        routine->result = nameless(from, routine, parse_type(from));
    }
    if (body)
        refuse(from->in, body->where, "a type cannot depend on a call or a measurement");
    from->routine = routine;
    if (kind == SYMBOL_SUBROUTINE)
        parse_braces(from);
    else
        parser_expect_semicolon(from);
    from->routine = NULL;
    parser_close(from, outer);
    routine->body = body;
}

/* What is between the braces is in another language, which is about pulses. */
static void parse_calibration(parser *from, bool is_for_gate)
{
    if (is_for_gate && parser_sees(from, SIGN_WORD) && !parser_keyword(from) &&
        !from->word->routine && !parser_standard_gate(from))
        symbol_enter(from, symbol_parse(from, SYMBOL_CALIBRATED));
    while (is_for_gate && !failed(from->ctx) && !parser_sees(from, SIGN_OPEN_BRACE) &&
           !parser_sees(from, SIGN_FINISH) && !parser_sees(from, SIGN_SEMICOLON) &&
           !parser_sees(from, SIGN_DIRECTIVE))
        parser_take(from);
    if (!parser_sees(from, SIGN_OPEN_BRACE)) {
        parser_fail_expecting(from, "'{'", "");
        return;
    }
    const char *end = lexer_braces_end(from->next.start);
    if (end)
        parser_seek(from, end);
    else
        refuse(from->in, from->next.where, "this brace is never closed");
}

bool parse_definition(parser *from, keyword word)
{
    if (word != KEYWORD_GATE && word != KEYWORD_OPAQUE && word != KEYWORD_DEF &&
        word != KEYWORD_EXTERN && word != KEYWORD_CAL && word != KEYWORD_DEFCAL)
        return false;
    if (word != KEYWORD_CAL && !parser_is_global(from, "a definition"))
        return true;
    parser_take(from);
    if (word == KEYWORD_GATE || word == KEYWORD_OPAQUE)
        parse_gate(from, word == KEYWORD_GATE ? SYMBOL_GATE : SYMBOL_OPAQUE);
    else if (word == KEYWORD_DEF || word == KEYWORD_EXTERN)
        parse_subroutine(from, word == KEYWORD_DEF ? SYMBOL_SUBROUTINE : SYMBOL_EXTERN);
    else
        parse_calibration(from, word == KEYWORD_DEFCAL);
    return true;
}

static void check_count(parser *from, const statement *use, const char *name, size_t wanted)
{
    size_t given = expression_count(use->arguments);
    if (given != wanted)
        refuse(from->in, use->where, "%s takes %zu %s%s, not %zu", name, wanted,
               use->kind == STATEMENT_GATE ? "parameter" : "argument", wanted == 1 ? "" : "s",
               given);
}

/* Qubits may also follow the parentheses, as in the specification's own examples. */
static const expression *parse_arguments(parser *from, bool may_have_operands)
{
    expression *first = NULL;
    if (parser_accept(from, SIGN_OPEN_ROUND))
        first = parse_list(from, parse_expression, SIGN_CLOSE_ROUND);
    expression **tail = &first;
    while (*tail)
        tail = &(*tail)->next;
    if (may_have_operands)
        *tail = parse_operands(from);
    return failed(from->ctx) ? NULL : first;
}

expression *parse_call(parser *from, bool is_statement)
{
    symbol *called = from->word->routine;
    place where = parser_take(from);
    const expression *arguments = parse_arguments(from, is_statement);
    symbol *result = NULL;
    if (called->result)
        result = symbol_temporary(from, called->name, called->result->type, where)->declared;
    statement *use = parser_statement(from, STATEMENT_CALL, where);
    use->called = called;
    use->arguments = arguments;
    check_count(from, use, called->name->text, called->parameter_count);
    if (failed(from->ctx))
        return NULL;
    for (const symbol *at = called->parameters; at; at = at->next_parameter) {
        if (at->type.is_mutable)
            expression_mark_written(arguments);
        arguments = arguments->next;
    }
    use->target = result ? expression_naming(from, result, where) : NULL;
    return result ? expression_naming(from, result, where) : NULL;
}

const standard_gate *parser_standard_gate(const parser *from)
{
    const standard_gate *gate = from->word ? from->word->standard : NULL;
    return gate && !(gate->is_braket && from->in->has_standard_include) ? gate : NULL;
}

static const modifier *parse_modifiers(parser *from)
{
    const modifier *innermost = NULL;
    for (keyword word; (word = parser_keyword(from)) >= KEYWORD_INV && word <= KEYWORD_NEGCTRL;) {
        modifier *next = parser_node(from, sizeof *next);
        *next = (modifier){.kind = word, .outer = innermost};
        parser_take(from);
        if (word == KEYWORD_POW || (word != KEYWORD_INV && parser_sees(from, SIGN_OPEN_ROUND))) {
            parser_expect(from, SIGN_OPEN_ROUND);
            next->argument = word == KEYWORD_POW ? parse_real(from) : parse_expression(from);
            parser_expect(from, SIGN_CLOSE_ROUND);
        }
        parser_expect(from, SIGN_AT);
        innermost = next;
    }
    return innermost;
}

static void check_gate(parser *from, const symbol *called, const standard_gate *standard)
{
    place where = from->next.where;
    if (!called && !standard)
        symbol_fail_routine(from);
    else if (called && called->kind == SYMBOL_OPAQUE)
        refuse(from->in, where, "%s is opaque, so what it does is not known; define it with 'gate'",
               called->name->text);
    else if (called && called->kind == SYMBOL_CALIBRATED)
        refuse(from->in, where,
               "%s has only a defcal, which gives it no matrix; define it with "
               "'gate' too",
               called->name->text);
    else if (called && called->kind != SYMBOL_GATE)
        refuse(from->in, where, "%s is no gate, so it takes no modifiers", called->name->text);
}

void parse_gate_call(parser *from)
{
    place where = from->next.where;
    const modifier *modifiers = parse_modifiers(from);
    symbol *called = from->word ? from->word->routine : NULL;
    const standard_gate *standard = called ? NULL : parser_standard_gate(from);
    check_gate(from, called, standard);
    parser_take(from);
    const expression *arguments = NULL;
    from->in_gate_parameter = true;
    if (parser_accept(from, SIGN_OPEN_ROUND))
        arguments = parse_list(from, parse_real, SIGN_CLOSE_ROUND);
    from->in_gate_parameter = false;
    parse_width(from); /* its duration */
    const expression *operands = parse_operands(from);
    statement *use = parser_statement(from, STATEMENT_GATE, where);
    use->called = called;
    use->standard = standard;
    use->modifiers = modifiers;
    use->arguments = arguments;
    use->operands = operands;
    if (parser_expect_semicolon(from) && (called || standard))
        check_count(from, use, called ? called->name->text : standard->name,
                    called ? called->parameter_count : standard->parameters);
}
