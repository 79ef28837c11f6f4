/* A derivation as a program with hints. A search goes from the postcondition back, so it needs each
 * assertion that wp does not give: those that an (Imp) brings in, and those of the loops. */
#include "save/save.h"

/* The mode is that of the whole proof, which decides whether loops need their rankings. */
static void add_derivation(nqv_context *ctx, nqv_mode mode, list *steps, const nqv_proof *proof);

static bool is_cut_at(const list *steps, size_t index, const nqv_assertion *assertion)
{
    const nqv_program *step = index < steps->count ? steps->items[index] : NULL;
    return step && step->kind == NQV_STATEMENT_CUT && step->assertion == assertion;
}

static void add_cut(nqv_context *ctx, list *steps, const nqv_assertion *assertion)
{
    if (steps && !is_cut_at(steps, steps->count - 1, assertion))
        list_push(
            ctx, steps,
            program_new(ctx, (nqv_program){.kind = NQV_STATEMENT_CUT, .assertion = assertion}));
}

static const nqv_program *joined(nqv_context *ctx, const list *steps)
{
    return failed(ctx) ? NULL : program_sequence_of(ctx, steps, 0, steps->count);
}

/* The steps of a derivation whose two assertions are stated around it, and need no cut points. */
static const nqv_program *between_its_assertions(nqv_context *ctx, nqv_mode mode,
                                                 const nqv_proof *proof)
{
    list *steps = list_new(ctx);
    add_derivation(ctx, mode, steps, proof);
    if (failed(ctx))
        return NULL;
    size_t from = is_cut_at(steps, 0, proof->pre);
    bool ends_in_cut = steps->count > from && is_cut_at(steps, steps->count - 1, proof->post);
    return program_sequence_of(ctx, steps, from, steps->count - ends_in_cut);
}

static const nqv_program *hinted_loop(nqv_context *ctx, nqv_mode mode, const nqv_proof *step)
{
    const nqv_program *body = between_its_assertions(ctx, mode, proof_premise(step, 0));
    nqv_program fields = program_fields(step->program);
    fields.parts = &body;
    fields.count = 1;
    fields.assertion = proof_premise(step, 0)->pre;
    if (mode == NQV_TOTAL && step->ranking && step->ranking->form != NQV_RANKING_UNROLLED)
        fields.ranking = step->ranking;
    return program_new(ctx, fields);
}

/* (NDet), (Meas), (Union), or (Seq) over the rounds of a repeat: a part for each premise. */
static const nqv_program *hinted_compound(nqv_context *ctx, nqv_mode mode, const nqv_proof *step)
{
    size_t count = proof_premise_count(step);
    bool is_union = step->rule == NQV_RULE_UNION;
    const nqv_program **parts = array_new(ctx, count, sizeof(nqv_program *));
    for (size_t i = 0; parts && i < count; i++) {
        const nqv_proof *premise = proof_premise(step, i);
        list *steps = list_new(ctx);
        if (step->each_round && step->program->rounds > 1)
            add_cut(ctx, steps, premise->pre);
        add_derivation(ctx, mode, steps, premise);
        if (is_union)
            add_cut(ctx, steps, premise->post);
        parts[i] = joined(ctx, steps);
    }
    const nqv_program *like = is_union ? program_plain(ctx, NQV_STATEMENT_UNION) : step->program;
    return parts && like ? program_like(ctx, like, parts, count) : NULL;
}

static void add_implication(nqv_context *ctx, nqv_mode mode, list *steps, const nqv_proof *step)
{
    const nqv_proof *premise = proof_premise(step, 0);
    if (step->pre != premise->pre)
        add_cut(ctx, steps, step->pre);
    add_derivation(ctx, mode, steps, premise);
    if (step->post != premise->post)
        add_cut(ctx, steps, premise->post);
}

static void add_derivation(nqv_context *ctx, nqv_mode mode, list *steps, const nqv_proof *proof)
{
    if (failed(ctx))
        return;
    scope temporaries = scope_open(ctx);
    if (proof_premise_count(proof) == 0) {
        if (proof->program->kind != NQV_STATEMENT_CUT)
            list_push(ctx, steps, program_without_hints(ctx, proof->program));
    } else if (proof->rule == NQV_RULE_IMP) {
        add_implication(ctx, mode, steps, proof);
    } else if (proof->rule == NQV_RULE_SEQ && !proof->each_round) {
        for (size_t i = 0; i < proof_premise_count(proof); i++)
            add_derivation(ctx, mode, steps, proof_premise(proof, i));
    } else if (proof->rule == NQV_RULE_WHILE || proof->rule == NQV_RULE_WHILE_TOTAL) {
        list_push(ctx, steps, hinted_loop(ctx, mode, proof));
        add_cut(ctx, steps, proof->post);
    } else {
        list_push(ctx, steps, hinted_compound(ctx, mode, proof));
    }
    scope_close(ctx, temporaries);
}

static const nqv_program *lemma_as_steps(nqv_context *ctx, nqv_mode mode, const nqv_proof *lemma)
{
    list *steps = list_new(ctx);
    add_cut(ctx, steps, lemma->pre);
    add_derivation(ctx, mode, steps, lemma);
    add_cut(ctx, steps, lemma->post);
    return joined(ctx, steps);
}

static const nqv_program *without_lemmas(nqv_context *ctx, nqv_mode mode,
                                         const nqv_program *program)
{
    if (program->lemma)
        return lemma_as_steps(ctx, mode, program->lemma);
    if (program->count == 0 || !program_has(program, HAS_HINT))
        return program;
    scope temporaries = scope_open(ctx);
    const list *steps =
        program->kind == NQV_STATEMENT_SEQUENCE ? program_steps(ctx, program) : NULL;
    nqv_program fields = *program;
    fields.count = steps ? steps->count : program->count;
    const nqv_program **parts = array_new(ctx, fields.count, sizeof(nqv_program *));
    for (size_t i = 0; parts && i < fields.count; i++)
        parts[i] = without_lemmas(ctx, mode, steps ? steps->items[i] : program->parts[i]);
    fields.parts = parts;
    return scope_keep(ctx, temporaries, parts ? program_new(ctx, fields) : NULL);
}

const nqv_program *proof_hinted_program(nqv_context *ctx, const nqv_proof *proof)
{
    scope temporaries = scope_open(ctx);
    /* A hint would only keep the search from the method that ran the program. */
    const nqv_proof *step = proof->rule == NQV_RULE_IMP ? proof_premise(proof, 0) : proof;
    if (step->rule == NQV_RULE_RUN)
        return program_without_hints(ctx, proof->program);
    return scope_keep(ctx, temporaries,
                      proof->verdict == NQV_HOLDS
                          ? between_its_assertions(ctx, proof->mode, proof)
                          : without_lemmas(ctx, proof->mode, proof->program));
}
