/* The pieces of script in //@ comments, which the script reader reads with this file's names. */
#include "qasm/claim.h"
#include "qasm/parser.h"
#include "script/embed.h"
#include "script/nested.h"

typedef struct host {
    reading *in;
    const excerpt *source;
    excerpt_use use;
    text *named;
} host;

static void check_bits(const host *of, const expression *operand, const view *row)
{
    const symbol *declared = row->kind == VIEW_CELLS && row->count > 0
                                 ? of->in->cells.items[view_item(row, 0)].owner->declared
                                 : NULL;
    if (of->use == EXCERPT_PRECONDITION)
        refuse(of->in, operand->where,
               "'requires' names only qubits; bits start at 0, unless they are an input");
    else if (of->use == EXCERPT_STEPS)
        refuse(of->in, operand->where,
               "script steps act only on qubits; put them inside an OpenQASM 'if'");
    else if (!declared || declared->type.kind > TYPE_BITS || row->rank > 0)
        refuse(of->in, operand->where,
               "a predicate is on qubits and bits; for other values, write a condition");
}

/* `requires` is read after the whole file, when a variable may have another value. */
static void refuse_variables(reading *in, const expression *first)
{
    for (const expression *at = first; at; at = at->next) {
        if (at->kind == EXPRESSION_NAME && at->named->kind == SYMBOL_VARIABLE)
            refuse(in, at->where, "an index in 'requires' must be constant; declare %s as const",
                   at->named->name->text);
        refuse_variables(in, at->first);
        refuse_variables(in, at->step);
        refuse_variables(in, at->others);
    }
}

static const char *name_qubits(void *subject, const char *at, uint32_t line, uint32_t column,
                               text *names)
{
    const host *of = subject;
    reading *in = of->in;
    parser from;
    statement *none = NULL;
    parser_start(&from, in, at, (place){of->source->where.file, line, column});
    from.tail = &none;
    from.inside = of->source;
    from.in_claim = true;
    arena_mark syntax = in->syntax->top;
    const expression *operand = parse_operand(&from);
    view row = evaluate_view(in, operand);
    if (!failed(in->ctx) && row.kind != VIEW_QUBITS)
        check_bits(of, operand, &row);
    if (!failed(in->ctx) && of->use == EXCERPT_PRECONDITION)
        refuse_variables(in, operand);
    for (size_t i = 0; i < row.count && !failed(in->ctx); i++) {
        uint32_t item = view_item(&row, i);
        const char *name =
            row.kind == VIEW_QUBITS ? emitted_qubits(in, &item, 1) : cell_name(in, item);
        if (of->use == EXCERPT_PRECONDITION)
            in->wires.items[item].is_required = true;
        text_print(names, " %s", name ? name : "");
        text_print(of->named, " %s", name ? name : "");
    }
    in->syntax->top = syntax;
    return from.taken_up_to;
}

static bool begin(host *of, passage *piece)
{
    reading *in = of->in;
    if (!in->definitions)
        in->definitions = object_hold(in, embedding_new(in->ctx));
    of->named = text_new(in->ctx);
    if (failed(in->ctx))
        return false;
    place where = of->source->where;
    *piece =
        (passage){of->source->text, where.file->path, where.line, where.column, name_qubits, of};
    return true;
}

static bool end(const host *of, const passage *piece)
{
    return blame(of->in, (place){of->source->where.file, piece->line, piece->column});
}

const nqv_assertion *claim_members(reading *in, const excerpt *members, excerpt_use use,
                                   const char **named)
{
    host of = {in, members, use, NULL};
    passage piece;
    if (!begin(&of, &piece))
        return NULL;
    const nqv_assertion *read = embedded_assertion(in->definitions, &piece);
    if (named)
        *named = text_string(of.named);
    return end(&of, &piece) ? read : NULL;
}

const nqv_program *claim_with_invariant(reading *in, const nqv_program *loop,
                                        const excerpt *members)
{
    const nqv_assertion *invariant = claim_members(in, members, EXCERPT_ASSERTION, NULL);
    /* A loop that is never left has become `abort`, which needs no hint. */
    if (nqv_program_statement(loop) != NQV_STATEMENT_WHILE)
        return loop;
    return NESTED_HANDLE(in->ctx, nqv_program_with_invariant(in->ctx, loop, invariant));
}

void claim_define(reading *in, const excerpt *definition)
{
    host of = {in, definition, EXCERPT_STEPS, NULL};
    passage piece;
    if (!begin(&of, &piece))
        return;
    embedded_definition(in->definitions, &piece);
    end(&of, &piece);
}

void run_script_steps(reading *in, const statement *steps)
{
    host of = {in, steps->script, EXCERPT_STEPS, NULL};
    passage piece;
    if (!begin(&of, &piece))
        return;
    const nqv_program *read = embedded_steps(in->definitions, &piece);
    if (end(&of, &piece))
        emit(in, read);
}
