/* A proof as a script: the definitions of its operands, its counterexample, and its triple. */
#include "save/save.h"

#include "base/call.h"
#include "notation/structured.h"
#include "operator/builtin.h"
#include "operator/code.h"
#include "program/print.h"
#include "program/scheduler.h"

#include <nqv/operator.h>
#include <nqv/outline.h>

#include <float.h>
#include <string.h>

#define LONGEST_IDENTIFIER 60

/* A mixed state up to this size, 16 MB, is saved as its density matrix. */
#define MOST_DENSITY_QUBITS 10

/* Making a built-in exactly unitary or complete moves its entries by less than this. */
#define BUILTIN_ROUNDING (4 * DBL_EPSILON)

/* The printer comes first, so that its callbacks can find the rest. */
typedef struct saver {
    printer body;
    archive files;
    text *definitions;
    const char *first_qubit;
    table *taken;      /* for each name, the last number that was put after it */
    table *by_address; /* the names of the operands met so far */
    table *by_content;
} saver;

static saver *saver_of(printer *body)
{
    return (saver *)body;
}

static bool continues_identifier(const text *so_far, char next)
{
    return (next >= 'a' && next <= 'z') || (next >= 'A' && next <= 'Z') || next == '_' ||
           (next >= '0' && next <= '9' && so_far->length > 0);
}

/* A name with '_' for each run of other characters, and after a word that is reserved. */
static const char *identifier_for(nqv_context *ctx, const char *name, const char *otherwise)
{
    static const char reserved[] =
        " abort def do else end example if import load program proof save setting show skip then "
        "while ";
    text *out = text_new(ctx);
    if (!out)
        return NULL;
    for (bool after_gap = false; name && *name && out->length < LONGEST_IDENTIFIER; name++) {
        bool fits = continues_identifier(out, *name);
        text_append(out, fits && after_gap ? "_" : "");
        text_append_bytes(out, name, fits);
        after_gap = !fits && out->length > 0;
    }
    text_append(out, out->length == 0 ? otherwise : "");
    const char *word = string_print(ctx, " %s ", out->chars);
    text_append(out, word && strstr(reserved, word) ? "_" : "");
    return text_string(out);
}

/* The identifier, or the first of identifier_2, identifier_3, … that is free. It is then taken. */
static const char *take_name(saver *to, const char *identifier)
{
    nqv_context *ctx = to->body.ctx;
    const char *name = identifier;
    const size_t *last = table_find(to->taken, identifier);
    while (last && table_find(to->taken, name))
        name = string_print(ctx, "%s_%zu", identifier, 1 + ++*(size_t *)object_cache(last));
    return table_add(ctx, to->taken, name, object_new(ctx, sizeof(size_t))) ? name : NULL;
}

static void take_builtin_names(saver *to)
{
    nqv_context *ctx = to->body.ctx;
    for (size_t i = 0; nqv_operator_builtin_name(i); i++)
        take_name(to, string_print(ctx, "%s", nqv_operator_builtin_name(i)));
    for (size_t i = 0; nqv_measurement_builtin_name(i); i++)
        take_name(to, string_print(ctx, "%s", nqv_measurement_builtin_name(i)));
}

static bool is_among(const char *name, const char *(*names)(size_t))
{
    for (size_t i = 0; name && names(i); i++)
        if (strcmp(name, names(i)) == 0)
            return true;
    return false;
}

static bool is_builtin(nqv_context *ctx, const nqv_operator *op, const nqv_operator *builtin)
{
    if (!builtin || op->qubits != builtin->qubits)
        return false;
    const amplitude *own = operator_matrix(ctx, op);
    const amplitude *wanted = operator_matrix(ctx, builtin);
    bool same = own && wanted;
    for (size_t i = 0; same && i < dimension_of(2 * op->qubits); i++)
        same = cabs(own[i] - wanted[i]) <= BUILTIN_ROUNDING;
    return same;
}

/* The name of a definition with this expression, which is added if it is new. */
static const char *defined(saver *to, const char *identifier, const char *expression)
{
    nqv_context *ctx = to->body.ctx;
    const char *key =
        identifier && expression ? string_print(ctx, "%s %s", identifier, expression) : NULL;
    const char *name = table_find(to->by_content, key);
    if (name || !key)
        return name;
    name = table_add(ctx, to->by_content, key, take_name(to, identifier));
    if (name)
        text_print(to->definitions, "def %s := %s end\n", name, expression);
    return name;
}

static const char *operator_name(saver *to, const nqv_operator *op, const char *otherwise)
{
    nqv_context *ctx = to->body.ctx;
    if (is_among(op->name, nqv_operator_builtin_name) &&
        is_builtin(ctx, op, operator_builtin(ctx, op->name)))
        return op->name;
    text *expression = text_new(ctx);
    archive_express(&to->files, expression, op);
    return defined(to, identifier_for(ctx, op->name, otherwise), text_string(expression));
}

static const char *measurement_name(saver *to, const nqv_measurement *measurement)
{
    nqv_context *ctx = to->body.ctx;
    const nqv_operator *const *kraus = measurement->kraus;
    const nqv_measurement *builtin = is_among(measurement->name, nqv_measurement_builtin_name)
                                         ? measurement_builtin(ctx, measurement->name)
                                         : NULL;
    if (builtin && is_builtin(ctx, kraus[OUTCOME_THEN], builtin->kraus[OUTCOME_THEN]) &&
        is_builtin(ctx, kraus[OUTCOME_ELSE], builtin->kraus[OUTCOME_ELSE]))
        return measurement->name;
    text *expression = text_new(ctx);
    text_append(expression, "measurement(");
    archive_express(&to->files, expression, kraus[OUTCOME_THEN]);
    text_append(expression, ",\n    ");
    archive_express(&to->files, expression, kraus[OUTCOME_ELSE]);
    text_append(expression, ")");
    return defined(to, identifier_for(ctx, measurement->name, "M"), text_string(expression));
}

/* The key of an operand, which must outlive the save. */
static const char *address_of(nqv_context *ctx, const void *operand)
{
    return string_print(ctx, "%p", operand);
}

static void print_operator(printer *body, const nqv_operator *op, const char *otherwise)
{
    saver *to = saver_of(body);
    scope temporaries = scope_open(body->ctx);
    const char *key = address_of(body->ctx, op);
    if (!table_find(to->by_address, key))
        table_add(body->ctx, to->by_address, key, operator_name(to, op, otherwise));
    text_append(body->out, table_find(to->by_address, key));
    scope_close(body->ctx, temporaries);
}

static void print_gate(printer *body, const nqv_operator *op)
{
    print_operator(body, op, "U");
}

static void print_measurement(printer *body, const nqv_measurement *measurement)
{
    saver *to = saver_of(body);
    const char *key = address_of(body->ctx, measurement);
    if (!table_find(to->by_address, key))
        table_add(body->ctx, to->by_address, key, measurement_name(to, measurement));
    text_append(body->out, table_find(to->by_address, key));
}

static void print_predicate(printer *body, const predicate *p)
{
    placed shown = p->source.op ? p->source : predicate_placed(p);
    if (shown.targets->count > 0) {
        print_operator(body, shown.op, "P");
        text_print(body->out, "[%s]", qubits_text(body->ctx, shown.targets));
        return;
    }
    if (p->op->scalar != 1) {
        express_real(body->ctx, body->out, creal(p->op->scalar));
        text_append(body->out, " * ");
    }
    text_print(body->out, "I[%s]", saver_of(body)->first_qubit);
}

static void print_ranking(printer *body, const nqv_ranking *ranking)
{
    if (ranking->tail)
        print_assertion(body, "rank: ", ranking_predicates(body->ctx, ranking));
}

/* Σ |k>|column k>, with as few qubits before the state's own as will count the columns. */
static const char *saved_purification(saver *to, const nqv_state *state, text *remark)
{
    size_t qubits = state->on->count;
    size_t added = 0;
    while (dimension_of(added) < state->count)
        added++;
    amplitude *ket = vectors_zeroed(to->body.ctx, added + qubits, 1);
    if (ket)
        memcpy(ket, state->columns, (state->count << qubits) * sizeof *ket);
    text_print(remark, "a ket on %zu leading qubits to trace out, and then", added);
    return archive_ket(&to->files, "state", ket, added + qubits);
}

static const char *saved_state(saver *to, const nqv_state *state, text *remark)
{
    size_t qubits = state->on->count;
    if (state->code) {
        text *checks = text_new(to->body.ctx);
        code_express(checks, state->code, " ");
        text_append(checks, "\n");
        text_append(remark, "the expression of its projector on");
        return archive_text(&to->files, "state", text_string(checks));
    }
    if (state->ket) {
        text *sum = text_new(to->body.ctx);
        express_terms_of(to->body.ctx, sum, state->ket->terms);
        text_append(sum, "\n");
        text_append(remark, "the expression of a ket on");
        return archive_text(&to->files, "state", text_string(sum));
    }
    if (state->count == 1) {
        text_append(remark, "a ket on");
        return archive_ket(&to->files, "state", state->columns, qubits);
    }
    if (qubits > MOST_DENSITY_QUBITS)
        return saved_purification(to, state, remark);
    text_append(remark, "a density matrix on");
    return archive_matrix(
        &to->files, "state",
        operator_of_columns(to->body.ctx, qubits, 0, state->columns, state->count, NULL));
}

static void print_counterexample(saver *to, printer *head, const nqv_proof *proof)
{
    nqv_context *ctx = head->ctx;
    const nqv_state *state = proof->state;
    if (state->on->count == 0)
        state = state_extend(ctx, state, qubits_parse(ctx, to->first_qubit), ABSENT_ZERO);
    state = state_compact(ctx, state_cut(ctx, state));
    text *form = text_new(ctx);
    const char *state_file = state ? saved_state(to, state, form) : NULL;
    const char *notation = scheduler_text(ctx, proof->scheduler);
    const char *words = scheduler_describe(ctx, proof->scheduler, proof->program);
    const char *scheduler_file =
        words
            ? archive_text(&to->files, "scheduler", string_print(ctx, "%s\n%s\n", notation, words))
            : NULL;
    if (state_file && scheduler_file)
        print_remark(head, string_print(ctx,
                                        "The input state is in \"%s\", as %s [%s].\n"
                                        "The scheduler is in \"%s\".",
                                        state_file, form->chars,
                                        qubits_text(ctx, state->listed ? state->listed : state->on),
                                        scheduler_file));
}

static void print_triple(saver *to, const nqv_proof *proof, const qubit_list *qubits)
{
    printer *body = &to->body;
    const char *name = take_name(to, identifier_for(body->ctx, to->files.name, "Proof"));
    text_print(body->out, "def %s := %sproof [%s] :", name ? name : "",
               proof->mode == NQV_TOTAL ? "total " : "", qubits_text(body->ctx, qubits));
    body->depth = 1;
    /* Without a precondition, a cut point at the start must not be taken for one. */
    if (proof->pre)
        print_assertion(body, "", proof->pre);
    else
        print_program(body, program_plain(body->ctx, NQV_STATEMENT_SKIP));
    print_program(body, program_checked(body->ctx, proof_hinted_program(body->ctx, proof)));
    print_assertion(body, "", proof->post);
    text_append(body->out, "\nend\n");
}

static const char *script_of(saver *to, const nqv_proof *proof)
{
    nqv_context *ctx = to->body.ctx;
    const qubit_list *qubits = proof_qubits(ctx, proof);
    if (!qubits)
        return NULL;
    to->first_qubit = name_of(ctx, qubits->ids[0]);
    take_builtin_names(to);
    printer head = printer_new(ctx);
    print_remark(&head, proof_headline(ctx, proof));
    print_remark(&head, proof->reason);
    if (proof->verdict == NQV_REFUTED)
        print_counterexample(to, &head, proof);
    print_triple(to, proof, qubits);
    print_line(&head);
    text_append(head.out, "\nsetting EPS := ");
    express_real(ctx, head.out, proof->tolerance);
    text_append(head.out, " end\n\n");
    text_append(head.out, text_string(to->definitions));
    text_append(head.out, !failed(ctx) && to->definitions->length > 0 ? "\n" : "");
    text_append(head.out, printer_finish(&to->body));
    return printer_finish(&head);
}

nqv_status nqv_proof_save(nqv_context *ctx, const nqv_proof *proof, const char *folder,
                          const char *name)
{
    static const operand_style by_definition = {print_gate, print_measurement, print_predicate,
                                                print_ranking};
    call frame = call_begin(ctx);
    if (!call_needs(ctx, proof) || !call_given(ctx, folder, "the folder") ||
        !call_given(ctx, name, "the name"))
        return call_status(ctx, frame);
    saver to = {.body = printer_new(ctx),
                .files = archive_open(ctx, folder, name),
                .definitions = text_new(ctx),
                .taken = table_new(ctx),
                .by_address = table_new(ctx),
                .by_content = table_new(ctx)};
    to.body.style = &by_definition;
    archive_close(&to.files, script_of(&to, proof));
    return call_status(ctx, frame);
}
