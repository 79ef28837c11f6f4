/* The grammar of //@ comments, and of the directives that a caller gives. */
#include "qasm/claim.h"
#include "qasm/parser.h"
#include "source/spelling.h"

#include <string.h>

/* The text from the next lexeme up to `end`, which it moves to. */
static const excerpt *take_excerpt(parser *from, const char *end)
{
    reading *in = from->in;
    excerpt *made = parser_node(from, sizeof *made);
    *made = (excerpt){arena_string(in->syntax, from->next.start, (size_t)(end - from->next.start)),
                      from->next.where, in->visible};
    /* It is parsed when it is run, but a loop must know now whether its index is used. */
    while (!failed(from->ctx) && from->next.start < end) {
        if (symbol_find(from))
            symbol_find(from)->is_read = true;
        parser_seek(from, from->next.end < end ? from->next.end : end);
    }
    return made;
}

static const excerpt *take_rest(parser *from)
{
    return take_excerpt(from, from->next.start + strlen(from->next.start));
}

static const excerpt *take_members(parser *from)
{
    const char *end =
        parser_sees(from, SIGN_OPEN_BRACE) ? lexer_braces_end(from->next.start) : NULL;
    if (end)
        return take_excerpt(from, end);
    if (parser_sees(from, SIGN_OPEN_BRACE))
        refuse(from->in, from->next.where, "this brace is never closed");
    parser_fail_expecting(from, "predicates in braces, such as { P0[q] }", "");
    return NULL;
}

static bool accept_word(parser *from, const char *spelling)
{
    return lexeme_is(&from->next, spelling) && parser_accept(from, SIGN_WORD);
}

/* The words from `start` on, on one line. */
static const char *words_from(parser *from, const char *start)
{
    char *words = arena_string(from->in->syntax, start, (size_t)(from->taken_up_to - start));
    size_t length = 0;
    for (const char *at = words; at && *at; at++) {
        bool is_space = strchr(" \t\n", *at);
        if (!is_space || words[length - 1] != ' ')
            words[length++] = *(is_space ? " " : at);
    }
    if (words)
        words[length] = '\0';
    return words;
}

static const claim_syntax *parse_claim(parser *from, bool may_have_probability)
{
    claim_syntax *made = parser_node(from, sizeof *made);
    const char *start = from->next.start;
    made->where = parser_take(from);
    if (!parser_sees(from, SIGN_OPEN_BRACE))
        made->condition = parse_expression(from);
    if (!made->condition || parser_accept(from, SIGN_IMPLIES))
        made->members = take_members(from);
    if (!may_have_probability && lexeme_is(&from->next, "with"))
        refuse(from->in, from->next.where, "only 'ensures' takes a probability");
    if (accept_word(from, "with")) {
        if (!accept_word(from, "probability"))
            parser_fail_expecting(from, "'probability'", "");
        made->probability = parse_real(from);
    }
    made->text = words_from(from, start);
    return made;
}

static void parse_assertion(parser *from)
{
    parser_is_outside_gate(from, "a claim");
    const claim_syntax *claim = parse_claim(from, false);
    statement *made = parser_statement(from, STATEMENT_ASSERT, claim->where);
    made->claim = claim;
    made->ordinal = from->in->assertions.count;
    PUSH(from->in, from->in->assertions, claim);
}

static void parse_precondition(parser *from)
{
    place where = parser_take(from);
    if (from->in->precondition)
        refuse(from->in, where, "there is a 'requires' already; list all members in one");
    from->in->precondition = take_members(from);
}

static void parse_reference(parser *from)
{
    symbol *declared = parse_typed_name(from);
    declared->role = NQV_ROLE_CLAIM;
    parser_statement(from, STATEMENT_QUBITS, declared->where)->declared = declared;
    symbol_enter(from, declared);
}

static void fail_directive(parser *from)
{
    spelling_search search = {.word = from->next.start,
                              .length = from->word ? from->word->length : 0};
    spelling_consider_all(&search, lexer_directive_word);
    parser_fail_expecting(from, "requires, ensures, assert, partial, invariant, qubit, def or do",
                          spelling_advice(from->ctx, &search));
}

/* Those that speak of the whole program. */
static void parse_global_directive(parser *from)
{
    reading *in = from->in;
    const lexeme *word = &from->next;
    if (lexeme_is(word, "requires") && parser_is_global(from, "'requires'")) {
        parse_precondition(from);
    } else if (lexeme_is(word, "ensures") &&
               parser_is_global(from, "'ensures', unlike 'assert',")) {
        const excerpt *claim = take_rest(from);
        PUSH(in, in->late_claims, claim);
    } else if (lexeme_is(word, "partial") && parser_is_global(from, "'partial'")) {
        in->is_partial = accept_word(from, "partial");
    } else if (lexeme_is(word, "qubit") && parser_is_global(from, "a declaration of qubits")) {
        parse_reference(from);
    } else if (lexeme_is(word, "def") && parser_is_global(from, "a definition")) {
        parser_take(from);
        claim_define(in, take_rest(from));
    } else {
        fail_directive(from);
    }
}

static void expect_finish(parser *from)
{
    parser_accept(from, SIGN_SEMICOLON);
    if (!parser_sees(from, SIGN_FINISH))
        parser_fail_expecting(from, "the end of the comment", "");
}

/* Outside all braces, nothing else bounds the depth of the parser's calls. */
#define MOST_NESTED_FAULTS 16

static void open_faults(parser *from, place where)
{
    if (from->faults_nesting == MOST_NESTED_FAULTS)
        refuse(from->in, where, "'faults' may stand %d deep inside each other", MOST_NESTED_FAULTS);
    parser_is_outside_gate(from, "faults");
    const expression *most = parse_expression(from);
    from->opened =
        parser_statement(from, from->depth ? STATEMENT_FAULTS : STATEMENT_OUTERMOST_FAULTS, where);
    from->opened->value = most;
}

/* The statements after `faults`, up to `end faults`. */
static void parse_faulty_statements(parser *from)
{
    statement *region = from->opened;
    size_t outer_depth = from->faults_depth;
    size_t outer_nesting = from->faults_nesting++;
    from->opened = NULL;
    statement *first = NULL;
    bool has_scope = region->kind == STATEMENT_FAULTS;
    outer_scope outer = has_scope ? parser_open(from, &first) : (outer_scope){from->tail, NULL};
    from->tail = &first;
    from->faults_depth = from->depth;
    while (from->faults_nesting > outer_nesting && !failed(from->ctx)) {
        if (parser_sees(from, SIGN_FINISH) || parser_sees(from, SIGN_CLOSE_BRACE))
            refuse(from->in, region->where, "this 'faults' has no '//@ end faults'");
        else
            parse_statement(from);
    }
    if (has_scope)
        parser_close(from, outer);
    from->tail = outer.tail;
    from->faults_depth = outer_depth;
    region->body = first;
}

static void parse_body(parser *from)
{
    place where = from->next.where;
    from->in_claim = true;
    from->in->keeps_syntax = true;
    parser_has_no_loose_hint(from);
    if (lexeme_is(&from->next, "assert")) {
        parse_assertion(from);
    } else if (accept_word(from, "invariant")) {
        from->invariant = take_members(from);
    } else if (lexeme_is(&from->next, "do") && parser_is_outside_gate(from, "script steps")) {
        parser_take(from);
        const excerpt *steps = take_rest(from);
        parser_statement(from, STATEMENT_DO, where)->script = steps;
    } else if (accept_word(from, "faults")) {
        open_faults(from, where);
    } else if (accept_word(from, "end") && accept_word(from, "faults")) {
        if (from->faults_nesting == 0 || from->faults_depth != from->depth)
            refuse(from->in, where, "no 'faults' is open between these braces");
        else
            from->faults_nesting--;
    } else if (!parser_sees(from, SIGN_FINISH)) {
        parse_global_directive(from);
    }
    expect_finish(from);
    from->in_claim = false;
}

void parse_directive(parser *from)
{
    lexeme comment = from->next;
    char *text =
        arena_string(from->in->syntax, comment.start, (size_t)(comment.end - comment.start));
    if (!text)
        return;
    /* Blanks in the place of each //@ keep the columns. */
    for (char *at = text; at; at = strchr(at + 1, '\n'))
        memset(strstr(at, "//@"), ' ', strlen("//@"));
    from->next = (lexeme){.start = text, .where = comment.where};
    parser_seek(from, text);
    parse_body(from);
    from->next = comment;
    parser_take(from);
    if (from->opened && !failed(from->ctx))
        parse_faulty_statements(from);
}

static void parse_input_value(parser *from)
{
    reading *in = from->in;
    bool is_offer = lexeme_is(&from->next, "offer");
    parser_take(from);
    if (!parser_sees(from, SIGN_WORD))
        parser_fail_expecting(from, "the name of an input", "");
    input_value given = {.name = from->word, .is_offer = is_offer};
    given.where = parser_take(from);
    for (size_t i = 0; i < in->inputs.count; i++)
        if (in->inputs.items[i].name == given.name)
            refuse(in, given.where, "%s is set twice", given.name->text);
    parser_expect(from, SIGN_ASSIGN);
    from->in_claim = true;
    given.value = parser_sees(from, SIGN_OPEN_BRACE) ? parse_initialiser(from) : parse_real(from);
    expect_finish(from);
    PUSH(in, in->inputs, given);
}

void parse_given_directive(reading *in, const source_file *given, bool is_before)
{
    parser from;
    statement *first = NULL;
    parser_start(&from, in, given->text, (place){given, 1, 1});
    from.tail = &first;
    bool is_value = lexeme_is(&from.next, "set") || lexeme_is(&from.next, "offer");
    if (is_value && is_before)
        parse_input_value(&from);
    if (is_value || is_before)
        return;
    parse_body(&from);
    if (from.opened)
        parse_faulty_statements(&from);
    if (parser_has_no_loose_hint(&from))
        run_statements(in, first);
}

const claim_syntax *parse_postcondition(reading *in, const excerpt *written)
{
    parser from;
    statement *none = NULL;
    parser_start(&from, in, written->text, written->where);
    from.tail = &none;
    from.in_claim = true;
    const claim_syntax *claim = parse_claim(&from, true);
    expect_finish(&from);
    return failed(in->ctx) ? NULL : claim;
}
