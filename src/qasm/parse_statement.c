/* The grammar of statements. */
#include "qasm/parser.h"

#include <string.h>

bool parser_is_global(parser *from, const char *what)
{
    if (from->depth > 0)
        refuse(from->in, from->next.where, "%s must stand outside all braces and branches", what);
    return !failed(from->ctx);
}

bool parser_is_outside_gate(parser *from, const char *what)
{
    if (from->routine && from->routine->kind == SYMBOL_GATE)
        refuse(from->in, from->next.where, "a gate cannot contain %s; use a subroutine", what);
    return !failed(from->ctx);
}

bool parser_has_no_loose_hint(parser *from)
{
    if (from->invariant)
        refuse(from->in, from->invariant->where, "a while loop must follow this invariant");
    return !failed(from->ctx);
}

void parse_braces(parser *from)
{
    place opened = from->next.where;
    parser_expect(from, SIGN_OPEN_BRACE);
    while (!failed(from->ctx) && !parser_sees(from, SIGN_CLOSE_BRACE)) {
        if (parser_sees(from, SIGN_FINISH))
            refuse(from->in, opened, "this brace is never closed");
        parse_statement(from);
    }
    parser_has_no_loose_hint(from);
    parser_take(from);
}

/* Other tools do not see a //@ comment, so it cannot be a whole body. */
static void parse_body_here(parser *from)
{
    if (parser_sees(from, SIGN_DIRECTIVE) || parser_sees(from, SIGN_SEMICOLON))
        parser_fail_expecting(from, "a statement or '{'", "");
    if (parser_sees(from, SIGN_OPEN_BRACE))
        parse_braces(from);
    else
        parse_statement(from);
}

static const statement *parse_body(parser *from)
{
    statement *body = NULL;
    outer_scope outer = parser_open(from, &body);
    parse_body_here(from);
    parser_close(from, outer);
    return body;
}

static const expression *parse_head(parser *from)
{
    parser_expect(from, SIGN_OPEN_ROUND);
    const expression *value = parse_expression(from);
    parser_expect(from, SIGN_CLOSE_ROUND);
    return value;
}

static void parse_if(parser *from)
{
    place where = parser_take(from);
    const expression *test = parse_head(from);
    statement *branch = parser_statement(from, STATEMENT_IF, where);
    branch->value = test;
    branch->body = parse_body(from);
    if (parser_accept_keyword(from, KEYWORD_ELSE))
        branch->otherwise = parse_body(from);
}

static void parse_switch(parser *from)
{
    place where = parser_take(from);
    const expression *value = parse_head(from);
    statement *choice = parser_statement(from, STATEMENT_SWITCH, where);
    choice->value = value;
    parser_expect(from, SIGN_OPEN_BRACE);
    bool has_default = false;
    while (!failed(from->ctx) && !parser_accept(from, SIGN_CLOSE_BRACE)) {
        if (!has_default && parser_accept_keyword(from, KEYWORD_DEFAULT)) {
            has_default = true;
            if (!parser_sees(from, SIGN_OPEN_BRACE))
                parser_fail_expecting(from, "'{'", "");
            choice->otherwise = parse_body(from);
            continue;
        }
        if (!parser_accept_keyword(from, KEYWORD_CASE))
            parser_fail_expecting(from, has_default ? "'case' or '}'" : "'case', 'default' or '}'",
                                  "");
        switch_case *next = parser_node(from, sizeof *next);
        expression *labels = parse_expression(from);
        for (expression *last = labels;
             parser_accept(from, SIGN_COMMA) && !parser_sees(from, SIGN_OPEN_BRACE);
             last = last->next)
            last->next = parse_expression(from);
        if (!parser_sees(from, SIGN_OPEN_BRACE))
            parser_fail_expecting(from, "'{'", "");
        *next = (switch_case){labels, parse_body(from), choice->cases};
        choice->cases = next;
    }
    if (!failed(from->ctx) && choice->next)
        refuse(from->in, choice->next->where, "the label of a case must be a constant");
}

static void parse_for(parser *from)
{
    place where = parser_take(from);
    type_syntax of = parser_sees_type(from) ? parse_type(from) : (type_syntax){.kind = TYPE_INT};
    symbol *index = symbol_parse(from, SYMBOL_VARIABLE);
    index->type = of;
    if (!parser_accept_keyword(from, KEYWORD_IN))
        parser_fail_expecting(from, "'in'", "");
    bool is_range = parser_accept(from, SIGN_OPEN_SQUARE);
    const expression *values = is_range ? parse_range(from) : parse_initialiser(from);
    if (is_range && (values->kind != EXPRESSION_RANGE || !values->first || !values->others))
        refuse(from->in, values->where, "a loop needs a range with both ends, such as [0:3]");
    if (is_range)
        parser_expect(from, SIGN_CLOSE_SQUARE);
    statement *loop = parser_statement(from, STATEMENT_FOR, where);
    statement *body = NULL;
    outer_scope outer = parser_open(from, &body);
    size_t jumps = from->jumps;
    symbol_enter(from, index);
    from->open_loops++;
    parse_body_here(from);
    from->open_loops--;
    parser_close(from, outer);
    loop->may_jump = from->jumps > jumps;
    loop->has_failed_trial = parser_node(from, sizeof(bool));
    loop->declared = index;
    loop->value = values;
    loop->body = body;
}

/* A test with effects moves into the body: while (true) { effects; if (test) {} else break; … } */
static void parse_while(parser *from)
{
    parser_is_outside_gate(from, "a while loop");
    statement *loop = parser_statement(from, STATEMENT_WHILE, parser_take(from));
    loop->has_failed_trial = parser_node(from, sizeof(bool));
    loop->script = from->invariant;
    from->invariant = NULL;
    statement *body = NULL;
    outer_scope outer = parser_open(from, &body);
    loop->value = parse_head(from);
    if (body) {
        statement *leave = parser_node(from, sizeof *leave);
        *leave = (statement){.kind = STATEMENT_JUMP, .jump = KEYWORD_BREAK, .where = loop->where};
        statement *branch = parser_statement(from, STATEMENT_IF, loop->where);
        branch->value = loop->value;
        branch->otherwise = leave;
        loop->value = literal_of(from, datum_integer(1), loop->where);
    }
    from->open_loops++;
    parse_body_here(from);
    from->open_loops--;
    parser_close(from, outer);
    loop->body = body;
}

static void parse_jump(parser *from, keyword word)
{
    const symbol *routine = from->routine;
    if (word >= KEYWORD_RETURN)
        parser_is_outside_gate(from, "return or end");
    if (word == KEYWORD_RETURN ? !routine : word != KEYWORD_END && from->open_loops == 0)
        refuse(from->in, from->next.where, "this is outside every %s",
               word == KEYWORD_RETURN ? "subroutine" : "loop");
    place where = parser_take(from);
    from->jumps++;
    if (word == KEYWORD_RETURN && routine && routine->result)
        parse_assigned(from, expression_naming(from, routine->result, where), SIGN_FINISH, where);
    else if (word == KEYWORD_RETURN && routine && !parser_sees(from, SIGN_SEMICOLON))
        parser_fail_expecting(from, "';'",
                              "; a subroutine with a result says so, as in def f() -> bit");
    parser_statement(from, STATEMENT_JUMP, where)->jump = word;
    parser_expect_semicolon(from);
}

static void add_measurement(parser *from, const expression *qubits, const expression *target,
                            place where)
{
    statement *measurement = parser_statement(from, STATEMENT_MEASURE, where);
    measurement->operands = qubits;
    measurement->target = target;
}

/* The kind of the first lexeme after so many, and after any brackets that follow those. */
static sign kind_after_brackets(const parser *from, size_t lexemes)
{
    lexeme at = from->next;
    while (lexemes-- > 0)
        lexeme_seek(&at, at.end);
    for (size_t open = 0; at.kind == SIGN_OPEN_SQUARE || (open > 0 && at.kind != SIGN_FINISH);) {
        open = open + (at.kind == SIGN_OPEN_SQUARE) - (at.kind == SIGN_CLOSE_SQUARE);
        lexeme_seek(&at, at.end);
    }
    return at.kind;
}

/* Whether `measure q;` comes next, with nothing else to compute. */
static bool sees_plain_measurement(const parser *from)
{
    return parser_keyword(from) == KEYWORD_MEASURE &&
           kind_after_brackets(from, 2) == SIGN_SEMICOLON;
}

/* Puts the statements from `first` on into one block, so that their temporaries end with them. */
static void enclose(parser *from, statement **first)
{
    statement *body = *first;
    if (failed(from->ctx) || !body || !body->next)
        return;
    from->tail = first;
    parser_statement(from, STATEMENT_BLOCK, body->where)->body = body;
}

void parse_assigned(parser *from, const expression *target, sign update, place where)
{
    statement **first = from->tail;
    if (update == SIGN_FINISH && sees_plain_measurement(from)) {
        parser_take(from);
        add_measurement(from, parse_operand(from), target, where);
    } else {
        const expression *value = parse_initialiser(from);
        statement *made = parser_statement(from, STATEMENT_ASSIGN, where);
        made->target = target;
        made->update = update;
        made->value = value;
    }
    enclose(from, first);
}

static const expression *parse_target(parser *from)
{
    parser_is_outside_gate(from, "an assignment");
    const expression *target = parse_operand(from);
    if (!failed(from->ctx))
        expression_mark_written(target);
    return target;
}

static void parse_assignment(parser *from)
{
    place where = from->next.where;
    const expression *target = parse_target(from);
    sign update = parser_sees(from, SIGN_UPDATE) ? from->next.update : SIGN_FINISH;
    if (!parser_accept(from, SIGN_UPDATE) && !parser_accept(from, SIGN_ASSIGN))
        parser_fail_expecting(from, "'='", "");
    parse_assigned(from, target, update, where);
    parser_expect_semicolon(from);
}

static void parse_on_qubits(parser *from, keyword word)
{
    if (word == KEYWORD_MEASURE || word == KEYWORD_RESET)
        parser_is_outside_gate(from, "a measurement or a reset");
    place where = parser_take(from);
    if (word == KEYWORD_DELAY && !parse_width(from))
        parser_fail_expecting(from, "a duration in brackets", "");
    if (word == KEYWORD_MEASURE) {
        const expression *qubits = parse_operand(from);
        add_measurement(from, qubits, parser_accept(from, SIGN_ARROW) ? parse_target(from) : NULL,
                        where);
    } else {
        const expression *qubits =
            word == KEYWORD_RESET ? parse_operand(from) : parse_operands(from);
        parser_statement(from, word == KEYWORD_RESET ? STATEMENT_RESET : STATEMENT_IDLE, where)
            ->operands = qubits;
    }
    parser_expect_semicolon(from);
}

/* A pragma or an annotation, which end with their line. */
static void parse_remark(parser *from)
{
    if (parser_accept(from, SIGN_HASH) && !lexeme_is(&from->next, "pragma"))
        parser_fail_expecting(from, "'pragma' after '#'", "; a comment starts with //");
    lexeme first = from->next;
    lexeme_seek(&first, first.end);
    lexeme second = first;
    lexeme_seek(&second, second.end);
    if (parser_sees(from, SIGN_AT) && (first.kind != SIGN_WORD || first.start != from->next.end))
        parser_fail_expecting(from, "a statement", "");
    if (lexeme_is(&first, "braket") &&
        (lexeme_is(&second, "unitary") || lexeme_is(&second, "noise")))
        refuse(from->in, from->next.where,
               "this pragma changes the state, and is not supported; write it as gates");
    parser_seek(from, from->next.start + strcspn(from->next.start, "\n"));
}

static bool starts_value(const parser *from)
{
    sign first = from->next.kind;
    if (from->word)
        return symbol_find(from) || builtin_function_find(from->word->text) ||
               parser_keyword(from) == KEYWORD_TRUE || parser_keyword(from) == KEYWORD_FALSE;
    return first == SIGN_NUMBER || first == SIGN_STRING || first == SIGN_OPEN_ROUND ||
           first == SIGN_NOT || first == SIGN_MINUS || first == SIGN_COMPLEMENT;
}

/* It is computed for its calls and its mistakes. */
static void parse_unused_value(parser *from)
{
    const expression *value = parse_expression(from);
    parser_statement(from, STATEMENT_IDLE, value->where)->value = value;
    parser_expect_semicolon(from);
}

static void parse_named(parser *from)
{
    const symbol *routine = from->word ? from->word->routine : NULL;
    bool is_routine = routine || parser_standard_gate(from);
    sign after = is_routine && !symbol_find(from) ? SIGN_WORD : kind_after_brackets(from, 1);
    if (from->word && (after == SIGN_ASSIGN || after == SIGN_UPDATE)) {
        parse_assignment(from);
    } else if (routine && routine->kind >= SYMBOL_SUBROUTINE) {
        if (parser_is_outside_gate(from, "a call"))
            parse_call(from, true);
        parser_expect_semicolon(from);
    } else if ((!is_routine || after >= SIGN_EITHER) && parser_keyword(from) != KEYWORD_POW &&
               starts_value(from)) {
        parse_unused_value(from);
    } else {
        parse_gate_call(from);
    }
}

static void parse_block(parser *from, keyword word)
{
    place where = from->next.where;
    if (word == KEYWORD_BOX && parser_accept(from, SIGN_WORD))
        parse_width(from);
    if (!parser_sees(from, SIGN_OPEN_BRACE))
        parser_fail_expecting(from, "'{'", "");
    const statement *body = parse_body(from);
    parser_statement(from, STATEMENT_BLOCK, where)->body = body;
}

static void parse_action(parser *from, keyword word)
{
    switch (word) {
    case KEYWORD_IF:
        parse_if(from);
        break;
    case KEYWORD_SWITCH:
        parse_switch(from);
        break;
    case KEYWORD_FOR:
        parse_for(from);
        break;
    case KEYWORD_WHILE:
        parse_while(from);
        break;
    case KEYWORD_BREAK:
    case KEYWORD_CONTINUE:
    case KEYWORD_RETURN:
    case KEYWORD_END:
        parse_jump(from, word);
        break;
    case KEYWORD_MEASURE:
    case KEYWORD_RESET:
    case KEYWORD_BARRIER:
    case KEYWORD_DELAY:
    case KEYWORD_NOP:
        parse_on_qubits(from, word);
        break;
    case KEYWORD_INCLUDE:
    case KEYWORD_OPENQASM:
    case KEYWORD_DEFCALGRAMMAR:
        parser_is_global(from, "this line");
        break;
    default:
        if (word == KEYWORD_PRAGMA || parser_sees(from, SIGN_HASH) || parser_sees(from, SIGN_AT))
            parse_remark(from);
        else if (word == KEYWORD_BOX || parser_sees(from, SIGN_OPEN_BRACE))
            parse_block(from, word);
        else if (word && (word < KEYWORD_INV || word > KEYWORD_FALSE))
            parser_fail_expecting(from, "a statement", "");
        else if (!parser_accept(from, SIGN_SEMICOLON))
            parse_named(from);
    }
}

void parse_statement(parser *from)
{
    while (parser_sees(from, SIGN_AT))
        parse_remark(from);
    keyword word = parser_keyword(from);
    statement **first = from->tail;
    if (word != KEYWORD_WHILE && !parser_sees(from, SIGN_DIRECTIVE))
        parser_has_no_loose_hint(from);
    if (parser_nest(from) && parser_sees(from, SIGN_DIRECTIVE)) {
        parse_directive(from);
    } else if (parser_sees_type(from) && kind_after_brackets(from, 1) == SIGN_OPEN_ROUND) {
        parse_unused_value(from);
        enclose(from, first);
    } else if (!failed(from->ctx) && !parse_declaration(from, word) &&
               !parse_definition(from, word)) {
        parse_action(from, word);
        enclose(from, first);
    }
    from->nesting--;
}
