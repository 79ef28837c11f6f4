/* The grammar of expressions. */
#include "qasm/parser.h"

#include <string.h>

#define POWER_PRECEDENCE 12

static expression *parse_binary(parser *from, int least);

expression *expression_naming(parser *from, symbol *named, place where)
{
    expression *made = parser_expression(from, EXPRESSION_NAME, where);
    made->named = named;
    return made;
}

void expression_mark_written(const expression *target)
{
    while (target->kind == EXPRESSION_INDEX)
        target = target->first;
    if (target->kind == EXPRESSION_NAME)
        target->named->is_written = true;
    if (target->kind == EXPRESSION_CHAIN) {
        expression_mark_written(target->first);
        for (const expression *other = target->others; other; other = other->next)
            expression_mark_written(other);
    }
}

expression *parse_list(parser *from, expression *(*item)(parser *from), sign closer)
{
    expression *first = NULL;
    expression **tail = &first;
    while (!failed(from->ctx) && !parser_sees(from, closer)) {
        expression *next = item(from);
        *tail = next;
        tail = &next->next;
        if (!parser_accept(from, SIGN_COMMA))
            break;
    }
    return parser_expect(from, closer) ? first : NULL;
}

expression *parse_initialiser(parser *from)
{
    if (!parser_sees(from, SIGN_OPEN_BRACE))
        return parse_expression(from);
    expression *set = parser_expression(from, EXPRESSION_SET, parser_take(from));
    if (parser_nest(from))
        set->others = parse_list(from, parse_initialiser, SIGN_CLOSE_BRACE);
    from->nesting--;
    return set;
}

static expression *parse_bound(parser *from)
{
    bool is_missing = parser_sees(from, SIGN_COLON) || parser_sees(from, SIGN_COMMA) ||
                      parser_sees(from, SIGN_CLOSE_SQUARE);
    return is_missing ? NULL : parse_expression(from);
}

expression *parse_range(parser *from)
{
    if (parser_sees(from, SIGN_NUMBER) && *from->next.end == ']')
        return parse_literal(from);
    place where = from->next.where;
    expression *first = parser_sees(from, SIGN_COLON) ? NULL : parse_initialiser(from);
    if (first && !parser_sees(from, SIGN_COLON))
        return first;
    parser_take(from);
    expression *range = parser_expression(from, EXPRESSION_RANGE, where);
    range->first = first;
    range->others = parse_bound(from);
    if (parser_accept(from, SIGN_COLON)) {
        range->step = range->others;
        range->others = parse_bound(from);
    }
    return range;
}

static expression *with_indices(parser *from, expression *indexed)
{
    size_t nesting = from->nesting;
    while (parser_sees(from, SIGN_OPEN_SQUARE) && parser_nest(from)) {
        expression *outer = parser_expression(from, EXPRESSION_INDEX, indexed->where);
        parser_take(from);
        if (parser_sees(from, SIGN_CLOSE_SQUARE))
            parser_fail_expecting(from, "an index", "");
        outer->first = indexed;
        outer->others = parse_list(from, parse_range, SIGN_CLOSE_SQUARE);
        indexed = outer;
    }
    from->nesting = nesting;
    return indexed;
}

static expression *parse_physical(parser *from)
{
    if (from->routine && from->routine->kind == SYMBOL_GATE)
        refuse(from->in, from->next.where, "a gate acts only on its own arguments");
    /* $07 is $7. */
    const char *digits = from->next.start + 1;
    while (*digits == '0' && digits + 1 < from->next.end)
        digits++;
    entry *number = dictionary_entry(from->in->words, digits, (size_t)(from->next.end - digits));
    expression *made = parser_expression(from, EXPRESSION_PHYSICAL, parser_take(from));
    made->physical = number;
    return made;
}

expression *parse_operand(parser *from)
{
    if (parser_sees(from, SIGN_PHYSICAL))
        return parse_physical(from);
    place where = from->next.where;
    return with_indices(from, expression_naming(from, symbol_take(from), where));
}

expression *parse_operands(parser *from)
{
    expression *first = NULL;
    expression **tail = &first;
    while (parser_sees(from, SIGN_WORD) || parser_sees(from, SIGN_PHYSICAL)) {
        expression *next = parse_operand(from);
        *tail = next;
        tail = &next->next;
        if (!parser_accept(from, SIGN_COMMA))
            break;
    }
    return failed(from->ctx) ? NULL : first;
}

static expression *parse_enclosed(parser *from)
{
    parser_expect(from, SIGN_OPEN_ROUND);
    expression *inner = parse_expression(from);
    parser_expect(from, SIGN_CLOSE_ROUND);
    return inner;
}

static expression *parse_cast(parser *from)
{
    expression *cast = parser_expression(from, EXPRESSION_CAST, from->next.where);
    type_syntax *to = parser_node(from, sizeof *to);
    *to = parse_type(from);
    cast->type = to;
    cast->first = parse_enclosed(from);
    return cast;
}

static expression *parse_function(parser *from, const builtin_function *function)
{
    expression *applied = parser_expression(from, EXPRESSION_FUNCTION, parser_take(from));
    parser_expect(from, SIGN_OPEN_ROUND);
    applied->function = function;
    expression *arguments = parse_list(
        from, function->kind == FUNCTION_REAL ? parse_real : parse_expression, SIGN_CLOSE_ROUND);
    size_t count = expression_count(arguments);
    if (count != function->arguments && !(count == 1 && function->kind == FUNCTION_SIZE))
        refuse(from->in, applied->where, "%s takes %zu argument%s, not %zu", function->name,
               function->arguments, function->arguments == 1 ? "" : "s", count);
    applied->others = arguments;
    return applied;
}

static bool may_have_effects(parser *from)
{
    if (from->in_claim)
        refuse(from->in, from->next.where, "a claim can neither measure nor call a subroutine");
    return parser_is_outside_gate(from, "a measurement or a call");
}

static expression *parse_measurement(parser *from)
{
    entry *name = from->word;
    place where = from->next.where;
    if (may_have_effects(from))
        parser_take(from);
    const expression *qubits = parse_operand(from);
    statement *declaration = symbol_temporary(from, name, (type_syntax){.kind = TYPE_BIT}, where);
    declaration->operands = qubits;
    statement *measurement = parser_statement(from, STATEMENT_MEASURE, where);
    measurement->operands = qubits;
    measurement->target = expression_naming(from, declaration->declared, where);
    return expression_naming(from, declaration->declared, where);
}

static expression *parse_applied(parser *from)
{
    const entry *name = from->word;
    place where = from->next.where;
    if (name->routine && name->routine->kind >= SYMBOL_SUBROUTINE && may_have_effects(from)) {
        expression *result = parse_call(from, false);
        if (result)
            return result;
        refuse(from->in, where, "%s returns no value", name->text);
    }
    if (builtin_function_find(name->text))
        return parse_function(from, builtin_function_find(name->text));
    if (name->routine || name->standard)
        refuse(from->in, where, "%s is a gate, and has no value", name->text);
    symbol_fail_routine(from);
    return parser_expression(from, EXPRESSION_LITERAL, where);
}

/* The statements are timed, and not run. */
static expression *parse_duration_of(parser *from)
{
    place where = parser_take(from);
    statement *timed = NULL;
    parser_expect(from, SIGN_OPEN_ROUND);
    outer_scope outer = parser_open(from, &timed);
    if (may_have_effects(from))
        parse_braces(from);
    parser_close(from, outer);
    parser_expect(from, SIGN_CLOSE_ROUND);
    return literal_of(from, datum_unknown_duration(), where);
}

static expression *parse_primary(parser *from)
{
    if (parser_sees(from, SIGN_NUMBER) || parser_sees(from, SIGN_STRING))
        return parse_literal(from);
    if (parser_sees(from, SIGN_OPEN_ROUND))
        return parse_enclosed(from);
    keyword word = parser_keyword(from);
    if (word == KEYWORD_TRUE || word == KEYWORD_FALSE)
        return literal_of(from, datum_of_whole((type){TYPE_BIT, false, 1}, word == KEYWORD_TRUE),
                          parser_take(from));
    if (word == KEYWORD_MEASURE)
        return parse_measurement(from);
    if (word == KEYWORD_DURATIONOF)
        return parse_duration_of(from);
    if (parser_sees_type(from))
        return parse_cast(from);
    if (!parser_sees(from, SIGN_WORD) && !parser_sees(from, SIGN_PHYSICAL))
        parser_fail_expecting(from, "a value", "");
    else if (from->word && (!symbol_find(from) || from->word->routine) &&
             parser_second(from) == SIGN_OPEN_ROUND)
        return parse_applied(from);
    return parse_operand(from);
}

static expression *parse_unary(parser *from)
{
    while (from->in->is_version_2 && parser_accept(from, SIGN_PLUS))
        continue;
    sign operation = from->next.kind;
    if (operation != SIGN_MINUS && operation != SIGN_NOT && operation != SIGN_COMPLEMENT)
        return with_indices(from, parse_primary(from));
    expression *made = parser_expression(from, EXPRESSION_UNARY, parser_take(from));
    made->operation = operation;
    made->first = parse_binary(from, POWER_PRECEDENCE);
    return made;
}

static bool has_old_arithmetic(const parser *from)
{
    return from->in->is_version_2 && from->in_gate_parameter;
}

/* The operator that comes next, and how tightly it binds; zero if there is none. */
static int precedence_of(const parser *from, sign *operation)
{
    static const int precedences[SIGN_POWER + 1] = {
        [SIGN_JOIN] = 1,   [SIGN_EITHER] = 2,  [SIGN_BOTH] = 3,    [SIGN_OR] = 4,
        [SIGN_XOR] = 5,    [SIGN_AND] = 6,     [SIGN_EQUAL] = 7,   [SIGN_UNEQUAL] = 7,
        [SIGN_LESS] = 8,   [SIGN_AT_MOST] = 8, [SIGN_GREATER] = 8, [SIGN_AT_LEAST] = 8,
        [SIGN_LEFT] = 9,   [SIGN_RIGHT] = 9,   [SIGN_PLUS] = 10,   [SIGN_MINUS] = 10,
        [SIGN_TIMES] = 11, [SIGN_DIVIDE] = 11, [SIGN_MODULO] = 11, [SIGN_POWER] = POWER_PRECEDENCE};
    *operation =
        from->next.kind == SIGN_XOR && has_old_arithmetic(from) ? SIGN_POWER : from->next.kind;
    return failed(from->ctx) ? 0 : precedences[*operation];
}

static expression *as_test(parser *from, expression *tested, bool negated)
{
    expression *made = parser_expression(from, EXPRESSION_UNARY, tested->where);
    made->operation = SIGN_NOT;
    made->first = tested;
    return negated ? made : as_test(from, made, true);
}

/* `left && right` where the right side has effects: t = left; if (t) { effects; t = right; } */
static expression *short_circuit(parser *from, expression *left, sign operation, statement *effects,
                                 statement **effects_tail, expression *right)
{
    place where = right->where;
    entry *name = dictionary_entry(from->in->words, "test", strlen("test"));
    symbol *result = symbol_temporary(from, name, (type_syntax){.kind = TYPE_BIT}, where)->declared;
    statement *first = parser_statement(from, STATEMENT_ASSIGN, where);
    first->target = expression_naming(from, result, where);
    first->value = as_test(from, left, false);
    statement *branch = parser_statement(from, STATEMENT_IF, where);
    branch->value = as_test(from, expression_naming(from, result, where), operation == SIGN_EITHER);
    branch->body = effects;
    statement **tail = from->tail;
    from->tail = effects_tail;
    statement *second = parser_statement(from, STATEMENT_ASSIGN, where);
    second->target = first->target;
    second->value = as_test(from, right, false);
    from->tail = tail;
    return expression_naming(from, result, where);
}

static expression *parse_binary(parser *from, int least)
{
    expression *left = parser_nest(from) ? parse_unary(from) : parser_node(from, sizeof *left);
    expression **last = NULL;
    sign operation = SIGN_FINISH;
    for (int precedence = 0; (precedence = precedence_of(from, &operation)) >= least;) {
        parser_take(from);
        bool is_lazy = operation == SIGN_BOTH || operation == SIGN_EITHER;
        statement *effects = NULL;
        statement **outer = from->tail;
        from->tail = is_lazy ? &effects : outer;
        expression *right = parse_binary(from, precedence + (operation != SIGN_POWER));
        statement **effects_tail = from->tail;
        from->tail = is_lazy ? outer : effects_tail;
        if (effects) {
            left = short_circuit(from, left, operation, effects, effects_tail, right);
            last = NULL;
            continue;
        }
        if (!last) {
            expression *chain = parser_expression(from, EXPRESSION_CHAIN, left->where);
            chain->first = left;
            last = &chain->others;
            left = chain;
        }
        right->joiner = operation;
        right->divides_as_reals = operation == SIGN_DIVIDE && has_old_arithmetic(from);
        *last = right;
        last = &right->next;
    }
    from->nesting--;
    return left;
}

expression *parse_expression(parser *from)
{
    return parse_binary(from, 1);
}

/* Makes the divisions among literals real ones. Returns whether there are only literals. */
static bool divide_literals_as_reals(expression *part)
{
    if (part->kind == EXPRESSION_UNARY && part->operation == SIGN_MINUS)
        return divide_literals_as_reals(part->first);
    if (part->kind != EXPRESSION_CHAIN)
        return part->kind == EXPRESSION_LITERAL;
    for (const expression *other = part->others; other; other = other->next)
        if (other->joiner < SIGN_PLUS || other->joiner == SIGN_MODULO)
            return false;
    bool only_literals = divide_literals_as_reals(part->first);
    for (expression *other = part->others; other; other = other->next) {
        only_literals = divide_literals_as_reals(other) && only_literals;
        other->divides_as_reals |= only_literals && other->joiner == SIGN_DIVIDE;
    }
    return only_literals;
}

expression *parse_real(parser *from)
{
    expression *parsed = parse_expression(from);
    if (!failed(from->ctx))
        divide_literals_as_reals(parsed);
    return parsed;
}
