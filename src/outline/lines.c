/* The lines of an outline. They are written from the last to the first, as wp goes, so each
 * statement is passed once and only the predicates at hand exist. */
#include "derivation/derivation.h"
#include "outline/outline.h"
#include "program/print.h"

/* On more qubits than this, the assertions inside a (Run) would not be short enough to read. */
#define MOST_RETRACED_QUBITS 20

typedef struct writer {
    nqv_context *ctx;
    catalogue *seen;
    const nqv_proof *root;
    list *lines; /* the last one first */
    size_t depth;
    size_t stamp;
    double grain;        /* of the step by wp at hand */
    size_t open_repeats; /* of which only the last round is shown */

    /* The last assertion and its members, which mostly come again at once. The writer holds them.
     */
    const nqv_assertion *recent;
    const list *recent_members;
} writer;

static void write_derivation(writer *to, const nqv_proof *proof);

static void write_line(writer *to, outline_line fields)
{
    scope temporaries = scope_open(to->ctx);
    outline_line *line = object_new(to->ctx, sizeof *line);
    if (line) {
        *line = fields;
        line->depth = to->depth;
        line->is_aside = to->open_repeats > 0;
        const void *held[] = {fields.members, fields.statement, fields.ranking, fields.words};
        for (size_t i = 0; i < sizeof held / sizeof *held; i++)
            object_hold(line, held[i]);
        list_push(to->ctx, to->lines, line);
    }
    scope_close(to->ctx, temporaries);
}

static void write_words(writer *to, line_kind kind, const char *words)
{
    write_line(to, (outline_line){.kind = kind, .words = words});
}

/* A statement, or a line that opens, divides or closes one. */
static void write_part(writer *to, line_kind kind, const nqv_program *statement)
{
    to->depth -= kind == LINE_OPEN || kind == LINE_BETWEEN;
    write_line(to, (outline_line){.kind = kind, .statement = statement});
    to->depth += kind == LINE_CLOSE || kind == LINE_BETWEEN;
}

/* The line that many before the newest, if it is an assertion. */
static outline_line *assertion_line(const writer *to, size_t back)
{
    if (failed(to->ctx) || to->lines->count <= back)
        return NULL;
    outline_line *line = object_cache(to->lines->items[to->lines->count - 1 - back]);
    return line->kind == LINE_ASSERTION ? line : NULL;
}

/* The members in their order, with equal ones repeated. */
static const list *members_of(writer *to, const nqv_assertion *set)
{
    list *members = set ? list_new(to->ctx) : NULL;
    for (size_t i = 0; members && i < set->count; i++) {
        const predicate *p = set->members[i].p;
        bool again = to->recent && i < to->recent->count && to->recent->members[i].p == p;
        list_push(to->ctx, members,
                  again ? to->recent_members->items[i] : catalogue_enter(to->ctx, to->seen, p));
    }
    if (!members || failed(to->ctx))
        return NULL;
    object_drop(to, to->recent);
    object_drop(to, to->recent_members);
    to->recent_members = object_hold(to, members);
    to->recent = to->recent_members ? object_hold(to, set) : NULL;
    return members;
}

/* Each member once, with a new stamp. */
static const list *distinct_members(writer *to, const nqv_assertion *set)
{
    const list *members = members_of(to, set);
    list *distinct = members ? list_new(to->ctx) : NULL;
    to->stamp++;
    for (size_t i = 0; distinct && i < members->count; i++) {
        outline_predicate *shown = object_cache(members->items[i]);
        if (shown->stamp != to->stamp)
            list_push(to->ctx, distinct, shown);
        shown->stamp = to->stamp;
    }
    return distinct;
}

/* Two assertions in a row are one line if they are equal, and otherwise an (Imp). */
static void write_assertion(writer *to, const nqv_assertion *set, nqv_rule rule)
{
    scope temporaries = scope_open(to->ctx);
    const list *members = distinct_members(to, set);
    outline_line *next = members ? assertion_line(to, 0) : NULL;
    bool same = next && next->members->count == members->count;
    for (size_t i = 0; same && i < members->count; i++)
        same = ((const outline_predicate *)next->members->items[i])->stamp == to->stamp;
    unsigned rules = rule == NQV_RULE_NONE ? 0 : 1U << rule;
    if (next)
        next->rules |= same ? rules : 1U << NQV_RULE_IMP;
    if (members && !same)
        write_line(to, (outline_line){.kind = LINE_ASSERTION, .members = members, .rules = rules});
    scope_close(to->ctx, temporaries);
}

static const char *ranking_words(nqv_context *ctx, const nqv_ranking *ranking)
{
    if (!ranking->bound)
        return NULL;
    if (ranking->form == NQV_RANKING_UNROLLED)
        return string_print(ctx, "the weight that ends within k = %zu rounds", ranking->rounds);
    return string_print(ctx, "%sc = %.10g, k = %zu, λ = %.*g",
                        ranking->form == NQV_RANKING_SUBSPACE ? "a subspace, " : "", ranking->scale,
                        ranking->rounds, ranking->rate < 0.999 ? 4 : 15, ranking->rate);
}

static void write_hints(writer *to, const nqv_assertion *invariant, const nqv_ranking *ranking)
{
    nqv_context *ctx = to->ctx;
    if (ranking) {
        const list *members =
            ranking->tail ? members_of(to, ranking_predicates(ctx, ranking)) : list_new(ctx);
        write_line(to, (outline_line){.kind = LINE_RANKING,
                                      .members = members,
                                      .ranking = ranking,
                                      .words = ranking_words(ctx, ranking)});
    }
    if (invariant)
        write_line(
            to, (outline_line){.kind = LINE_INVARIANT, .members = distinct_members(to, invariant)});
}

static void write_program(writer *to, const nqv_program *program);

static void write_compound(writer *to, const nqv_program *statement)
{
    write_part(to, LINE_CLOSE, statement);
    for (size_t i = program_written_parts(statement); i-- > 0;) {
        write_program(to, statement->parts[i]);
        write_part(to, i > 0 ? LINE_BETWEEN : LINE_OPEN, statement);
    }
    write_hints(to, statement->assertion, statement->ranking);
}

/* An assertion that is only claimed, so no rule leads from it to a neighbour. */
static void write_claim(writer *to, const nqv_assertion *set)
{
    if (set)
        write_line(to,
                   (outline_line){.kind = LINE_ASSERTION, .members = distinct_members(to, set)});
}

/* A program with no assertions but its hints. */
static void write_program(writer *to, const nqv_program *program)
{
    scope temporaries = scope_open(to->ctx);
    const list *steps = program_steps(to->ctx, program);
    for (size_t i = steps ? steps->count : 0; i-- > 0 && !failed(to->ctx);) {
        const nqv_program *step = steps->items[i];
        if (step->kind == NQV_STATEMENT_CUT)
            write_claim(to, step->assertion);
        else if (step->kind == NQV_STATEMENT_LEMMA)
            write_program(to, step->parts[0]);
        else if (program_is_basic(step) || program_is_plain_choice(step))
            write_part(to, LINE_STATEMENT, step);
        else
            write_compound(to, step);
    }
    scope_close(to->ctx, temporaries);
}

static const nqv_assertion *write_wp(writer *to, nqv_mode mode, const nqv_program *program,
                                     const nqv_assertion *post);

/* Only the last round of a repeat is shown, since the others differ from it only in their post. */
static void write_last_round(writer *to, nqv_mode mode, const nqv_program *repeat,
                             const nqv_assertion *post)
{
    scope temporaries = scope_open(to->ctx);
    write_part(to, LINE_CLOSE, repeat);
    to->open_repeats++;
    write_wp(to, mode, repeat->parts[0], post);
    to->open_repeats--;
    if (repeat->rounds > 1)
        write_words(to, LINE_REMARK, string_print(to->ctx, "the assertions of the last round"));
    write_part(to, LINE_OPEN, repeat);
    scope_close(to->ctx, temporaries);
}

/* The rule of a statement that is shown without its premises; NQV_RULE_NONE for the others. */
static nqv_rule abridged_rule(const nqv_program *statement)
{
    if (statement->kind == NQV_STATEMENT_REPEAT)
        return statement->rounds > 0 ? NQV_RULE_SEQ : NQV_RULE_SKIP;
    if (statement->only_measures || statement->assigned)
        return NQV_RULE_MEAS;
    return program_is_plain_choice(statement) ? NQV_RULE_NDET : NQV_RULE_NONE;
}

static const nqv_assertion *write_wp_step(writer *to, nqv_mode mode, const nqv_program *statement,
                                          const nqv_assertion *post)
{
    if (statement->kind == NQV_STATEMENT_LEMMA || statement->kind == NQV_STATEMENT_UNION)
        return write_wp(to, mode, statement->parts[0], post);
    nqv_rule rule = abridged_rule(statement);
    if (rule == NQV_RULE_NONE) {
        const nqv_proof *step = proof_expand(to->ctx, &(nqv_proof){.by_wp = true,
                                                                   .mode = mode,
                                                                   .program = statement,
                                                                   .post = post,
                                                                   .grain = to->grain});
        write_derivation(to, step);
        return step ? step->pre : NULL;
    }
    write_assertion(to, post, rule);
    if (rule == NQV_RULE_SEQ)
        write_last_round(to, mode, statement, post);
    else
        write_program(to, statement);
    wp_run run = wp_exact(mode);
    run.grain = to->grain;
    const nqv_proof *step = proof_by_wp(to->ctx, mode, &run, statement, post);
    write_assertion(to, step ? step->pre : NULL, NQV_RULE_NONE);
    return step ? step->pre : NULL;
}

/* {xp.S.Ψ} S {Ψ}, a statement at a time. Returns the precondition. */
static const nqv_assertion *write_wp(writer *to, nqv_mode mode, const nqv_program *program,
                                     const nqv_assertion *post)
{
    const list *steps = program_steps(to->ctx, program);
    scope temporaries = scope_open(to->ctx);
    for (size_t i = steps ? steps->count : 0; post && i-- > 0;)
        post = scope_keep(to->ctx, temporaries, write_wp_step(to, mode, steps->items[i], post));
    return steps ? post : NULL;
}

/* wp in one piece may fit the limits where its single steps do not. */
static void write_by_wp(writer *to, const nqv_proof *proof)
{
    size_t count = to->lines->count;
    size_t depth = to->depth;
    to->grain = proof->grain;
    write_wp(to, proof->mode, proof->program, proof->post);
    if (!failed(to->ctx) || !context_recover(to->ctx))
        return;
    to->lines->count = count;
    to->depth = depth;
    write_assertion(to, proof->post, NQV_RULE_NONE);
    write_program(to, proof->program);
    write_words(to, LINE_REMARK,
                string_print(to->ctx, "the assertions between these steps are too large to show"));
    write_assertion(to, proof->pre, NQV_RULE_NONE);
}

/* Says so between its two assertions if a comparison of an (Imp) fails, and returns whether. */
static bool write_comparison(writer *to, const nqv_proof *step, const nqv_order *order)
{
    bool fails = step->defect && order && !(order->excess <= step->tolerance);
    if (fails)
        write_words(to, LINE_FAILURE, flaw_of_order(to->ctx, step, order).reason);
    return fails;
}

/* Says so if the step's defect is its own, and not that of a premise. */
static void write_defect(writer *to, const nqv_proof *step)
{
    bool own = step->defect != NULL;
    for (size_t i = 0; own && i < proof_premise_count(step); i++)
        own = proof_premise(step, i)->defect != step->defect;
    if (own)
        write_words(to, LINE_FAILURE, step->defect->reason);
}

static void write_implication(writer *to, const nqv_proof *step)
{
    bool explained = write_comparison(to, step, step->post_order);
    write_derivation(to, proof_premise(step, 0));
    outline_line *condition = step->condition && step == to->root ? assertion_line(to, 0) : NULL;
    if (condition)
        condition->is_condition = true;
    if (!write_comparison(to, step, step->pre_order) && !explained)
        write_defect(to, step);
}

/* Each premise as a part of the statement. */
static void write_premises(writer *to, const nqv_proof *step, const nqv_program *statement)
{
    size_t count = proof_premise_count(step);
    if (step->rule == NQV_RULE_MEAS && proof_premise(step, 1)->by_wp)
        count = program_written_parts(statement);
    write_part(to, LINE_CLOSE, statement);
    for (size_t i = count; i-- > 0;) {
        write_derivation(to, proof_premise(step, i));
        if (step->rule == NQV_RULE_UNION)
            catalogue_spell_out(to->ctx, to->seen, proof_premise(step, i)->post);
        /* The precondition that the branches of a choice share stands before it already. */
        if (step->rule == NQV_RULE_NDET && assertion_line(to, 0) && assertion_line(to, 1))
            to->lines->count--;
        write_part(to, i > 0 ? LINE_BETWEEN : LINE_OPEN, statement);
    }
}

/* What stands between the two assertions of a step that is neither (Seq) nor (Imp). */
static void write_statement(writer *to, const nqv_proof *step)
{
    const nqv_program *statement = step->program;
    if (step->rule == NQV_RULE_UNION)
        write_premises(to, step, program_plain(to->ctx, NQV_STATEMENT_UNION));
    else if (proof_premise_count(step) == 0 || statement->assigned ||
             (program_is_plain_choice(statement) && !step->defect))
        write_program(to, program_without_hints(to->ctx, statement));
    else
        write_premises(to, step, statement);
    if (step->rule == NQV_RULE_WHILE || step->rule == NQV_RULE_WHILE_TOTAL)
        write_hints(to, proof_premise(step, 0)->pre,
                    step->ranking ? step->ranking : statement->ranking);
    write_defect(to, step);
}

static void write_step(writer *to, const nqv_proof *step)
{
    bool is_sequence = step->rule == NQV_RULE_SEQ && !step->each_round;
    bool is_cut = step->rule == NQV_RULE_SKIP && step->program->kind == NQV_STATEMENT_CUT;
    bool is_silent = is_sequence || is_cut || step->rule == NQV_RULE_IMP;
    write_assertion(to, step->post, is_silent ? NQV_RULE_NONE : step->rule);
    for (size_t i = is_sequence ? proof_premise_count(step) : 0; i-- > 0;)
        write_derivation(to, proof_premise(step, i));
    if (step->rule == NQV_RULE_IMP)
        write_implication(to, step);
    if (!is_silent)
        write_statement(to, step);
    write_assertion(to, step->pre, NQV_RULE_NONE);
}

static void write_run(writer *to, const nqv_proof *run)
{
    bool small =
        run->program->on->count <= MOST_RETRACED_QUBITS || program_has(run->program, HAS_BITS);
    const nqv_proof *step = small ? proof_expand(to->ctx, run) : run;
    if (step != run) {
        write_derivation(to, step);
        return;
    }
    write_assertion(to, run->post, NQV_RULE_RUN);
    write_program(to, run->program);
    write_words(
        to, LINE_REMARK,
        string_print(to->ctx, "these steps were run forward, with no assertions between them"));
    write_assertion(to, run->pre, NQV_RULE_NONE);
}

static void write_derivation(writer *to, const nqv_proof *proof)
{
    if (!proof || failed(to->ctx))
        return;
    scope temporaries = scope_open(to->ctx);
    if (proof->by_wp)
        write_by_wp(to, proof);
    else if (proof->rule == NQV_RULE_RUN)
        write_run(to, proof);
    else
        write_step(to, proof);
    scope_close(to->ctx, temporaries);
}

list *outline_lines(nqv_context *ctx, const nqv_proof *proof, catalogue *seen)
{
    scope temporaries = scope_open(ctx);
    list *lines = list_new(ctx);
    writer *to = object_new(ctx, sizeof *to);
    if (!lines || !to)
        return NULL;
    *to = (writer){.ctx = ctx, .seen = seen, .lines = lines};
    to->root = proof->verdict == NQV_HOLDS ? proof : proof->attempt;
    if (to->root) {
        write_derivation(to, to->root);
    } else {
        write_claim(to, proof->post);
        write_program(to, proof->program);
        write_claim(to, proof->pre);
    }
    catalogue_spell_out(ctx, seen, proof->pre);
    catalogue_spell_out(ctx, seen, proof->post);
    for (size_t i = 0; i < lines->count / 2; i++) {
        const void *line = lines->items[i];
        lines->items[i] = lines->items[lines->count - 1 - i];
        lines->items[lines->count - 1 - i] = line;
    }
    return scope_keep(ctx, temporaries, lines);
}

const char *line_label(nqv_context *ctx, const outline_line *line)
{
    text *out = text_new(ctx);
    for (nqv_rule rule = NQV_RULE_SKIP; out && rule <= NQV_RULE_RUN; rule++)
        if (line->rules >> rule & 1)
            text_print(out, "%s(%s)", out->length > 0 ? ", " : "", nqv_rule_name(rule));
    if (out && line->is_condition)
        text_print(out, "%sverification condition", out->length > 0 ? ", " : "");
    return text_string(out);
}
