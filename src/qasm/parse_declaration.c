/* The grammar of types, and of the declarations of qubits, variables, constants and aliases. */
#include "qasm/parser.h"

const expression *parse_width(parser *from)
{
    if (!parser_accept(from, SIGN_OPEN_SQUARE))
        return NULL;
    const expression *width = parse_expression(from);
    parser_expect(from, SIGN_CLOSE_SQUARE);
    return width;
}

bool parser_sees_type(const parser *from)
{
    keyword word = parser_keyword(from);
    return word >= KEYWORD_BOOL && word <= KEYWORD_ARRAY;
}

static type_syntax parse_element_type(parser *from)
{
    type_syntax element = {0};
    parser_expect(from, SIGN_OPEN_SQUARE);
    if (parser_keyword(from) == KEYWORD_ARRAY)
        parser_fail_expecting(from, "the type of the elements", "; list all sizes in one array");
    if (parser_nest(from))
        element = parse_type(from);
    from->nesting--;
    return element;
}

static type_syntax parse_array(parser *from)
{
    type_syntax array = parse_element_type(from);
    parser_expect(from, SIGN_COMMA);
    if (parser_accept(from, SIGN_HASH)) {
        if (!lexeme_is(&from->next, "dim"))
            parser_fail_expecting(from, "'dim'", "");
        parser_take(from);
        parser_expect(from, SIGN_ASSIGN);
        array.rank = parse_expression(from);
        parser_expect(from, SIGN_CLOSE_SQUARE);
        return array;
    }
    if (parser_sees(from, SIGN_CLOSE_SQUARE))
        parser_fail_expecting(from, "the size of the array", "");
    array.sizes = parse_list(from, parse_expression, SIGN_CLOSE_SQUARE);
    return array;
}

static type_syntax parse_complex(parser *from)
{
    type_syntax part = {.kind = TYPE_FLOAT};
    place where = from->next.where;
    if (parser_sees(from, SIGN_OPEN_SQUARE)) {
        part = parse_element_type(from);
        parser_expect(from, SIGN_CLOSE_SQUARE);
    }
    if (part.kind != TYPE_FLOAT)
        refuse(from->in, where, "the parts of a complex number must be floats");
    return (type_syntax){.kind = TYPE_COMPLEX, .width = part.width};
}

type_syntax parse_type(parser *from)
{
    keyword word = parser_keyword(from);
    if (!parser_sees_type(from) && word != KEYWORD_QUBIT)
        parser_fail_expecting(from, "a type", "");
    parser_take(from);
    switch (word) {
    case KEYWORD_ARRAY:
        return parse_array(from);
    case KEYWORD_COMPLEX:
        return parse_complex(from);
    case KEYWORD_DURATION:
    case KEYWORD_STRETCH:
        return (type_syntax){.kind = TYPE_DURATION};
    case KEYWORD_BOOL:
        return (type_syntax){.kind = TYPE_BIT};
    case KEYWORD_BIT:
    case KEYWORD_QUBIT: {
        const expression *width = parse_width(from);
        type_kind single = word == KEYWORD_BIT ? TYPE_BIT : TYPE_QUBIT;
        return (type_syntax){.kind = width ? single + 1 : single, .width = width};
    }
    default: {
        type_kind kind = failed(from->ctx) ? TYPE_INT : TYPE_INT + (word - KEYWORD_INT);
        return (type_syntax){.kind = kind, .width = parse_width(from)};
    }
    }
}

static statement *declaration_of(parser *from, statement_kind kind, symbol *declared)
{
    statement *made = parser_statement(from, kind, declared->where);
    made->declared = declared;
    return made;
}

symbol *parse_typed_name(parser *from)
{
    keyword word = parser_keyword(from);
    bool is_old = word == KEYWORD_QREG || word == KEYWORD_CREG;
    type_syntax of = {.kind = word == KEYWORD_QREG ? TYPE_QUBIT : TYPE_BIT};
    if (is_old)
        parser_take(from);
    else
        of = parse_type(from);
    symbol *declared = symbol_parse(from, of.kind >= TYPE_QUBIT ? SYMBOL_QUBITS : SYMBOL_VARIABLE);
    if (is_old) {
        of.width = parse_width(from);
        of.kind += of.width != NULL;
    } else if (parser_sees(from, SIGN_OPEN_SQUARE)) {
        parser_fail_expecting(from, "';'", "; the size goes after the type, as in qubit[2] q");
    }
    declared->type = of;
    return declared;
}

static void parse_variable(parser *from)
{
    place where = from->next.where;
    bool is_stretch = parser_keyword(from) == KEYWORD_STRETCH;
    parser_is_outside_gate(from, "a declaration");
    symbol *declared = parse_typed_name(from);
    if (declared->kind == SYMBOL_QUBITS && from->depth > 0)
        refuse(from->in, where, "qubits are declared outside all braces");
    declaration_of(from, declared->kind == SYMBOL_QUBITS ? STATEMENT_QUBITS : STATEMENT_VARIABLE,
                   declared);
    if (declared->kind == SYMBOL_VARIABLE && parser_accept(from, SIGN_ASSIGN)) {
        parse_assigned(from, expression_naming(from, declared, declared->where), SIGN_FINISH,
                       where);
    } else if (is_stretch) {
        statement *unknown = parser_statement(from, STATEMENT_ASSIGN, where);
        unknown->target = expression_naming(from, declared, where);
        unknown->value = literal_of(from, datum_unknown_duration(), where);
    }
    symbol_enter(from, declared);
}

static symbol *parse_classical_name(parser *from)
{
    parser_take(from);
    if (!parser_sees_type(from))
        parser_fail_expecting(from, "a classical type", "");
    return parse_typed_name(from);
}

static void parse_constant(parser *from)
{
    symbol *declared = parse_classical_name(from);
    declared->kind = SYMBOL_CONSTANT;
    if (declared->type.sizes || declared->type.rank)
        refuse(from->in, declared->where, "an array cannot be const");
    parser_expect(from, SIGN_ASSIGN);
    const expression *value = parse_expression(from);
    declaration_of(from, STATEMENT_CONSTANT, declared)->value = value;
    symbol_enter(from, declared);
}

static void parse_alias(parser *from)
{
    parser_take(from);
    symbol *declared = symbol_parse(from, SYMBOL_ALIAS);
    parser_expect(from, SIGN_ASSIGN);
    const expression *value = parse_expression(from);
    if (!failed(from->ctx))
        expression_mark_written(value);
    declaration_of(from, STATEMENT_ALIAS, declared)->value = value;
    symbol_enter(from, declared);
}

static void parse_port(parser *from, bool is_input)
{
    parser_is_global(from, "an input or an output");
    symbol *declared = parse_classical_name(from);
    declared->role = is_input ? NQV_ROLE_INPUT : NQV_ROLE_OUTPUT;
    declaration_of(from, STATEMENT_VARIABLE, declared);
    if (is_input)
        declaration_of(from, STATEMENT_INPUT, declared);
    symbol_enter(from, declared);
}

bool parse_declaration(parser *from, keyword word)
{
    if (word == KEYWORD_CONST)
        parse_constant(from);
    else if (word == KEYWORD_LET)
        parse_alias(from);
    else if (word == KEYWORD_INPUT || word == KEYWORD_OUTPUT)
        parse_port(from, word == KEYWORD_INPUT);
    else if (word == KEYWORD_QREG || word == KEYWORD_CREG ||
             (word >= KEYWORD_QUBIT && word <= KEYWORD_ARRAY))
        parse_variable(from);
    else
        return false;
    parser_expect_semicolon(from);
    return true;
}
