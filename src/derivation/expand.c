/* The derivation that wp stands for, one rule at a time. */
#include "derivation/derivation.h"

#include <math.h>

/* A sequence on more qubits than this is split in halves, so that few predicates exist at once. */
#define MOST_LISTED_QUBITS 10

/* A (Run) on bits or many qubits is retraced with this much work, for so many schedulers. */
#define RETRACING_WORK 5e8
#define MOST_RETRACED_SCHEDULERS 4096

static const nqv_proof *part(nqv_context *ctx, const nqv_proof *whole, const nqv_program *program,
                             const nqv_assertion *post)
{
    wp_run run = wp_exact(whole->mode);
    run.grain = whole->grain;
    return proof_by_wp(ctx, whole->mode, &run, program, post);
}

static const nqv_proof *expand_steps(nqv_context *ctx, const nqv_proof *proof, const list *steps)
{
    const nqv_proof **parts = steps ? array_new(ctx, steps->count, sizeof(nqv_proof *)) : NULL;
    const nqv_assertion *post = parts ? proof->post : NULL;
    for (size_t i = parts ? steps->count : 0; post && i-- > 0;) {
        parts[i] = part(ctx, proof, steps->items[i], post);
        post = parts[i] ? parts[i]->pre : NULL;
    }
    list *premises = post ? list_new(ctx) : NULL;
    for (size_t i = 0; premises && i < steps->count; i++)
        list_push(ctx, premises, parts[i]);
    return proof_compose(ctx, NQV_RULE_SEQ, proof->mode, proof->program, premises);
}

static const nqv_proof *expand_pair(nqv_context *ctx, const nqv_proof *proof,
                                    const nqv_program *first, const nqv_program *second)
{
    list *both = list_new(ctx);
    list_push(ctx, both, first);
    list_push(ctx, both, second);
    return failed(ctx) ? NULL : expand_steps(ctx, proof, both);
}

static const nqv_proof *expand_sequence(nqv_context *ctx, const nqv_proof *proof)
{
    const list *steps = program_steps(ctx, proof->program);
    if (!steps || proof->program->on->count <= MOST_LISTED_QUBITS)
        return expand_steps(ctx, proof, steps);
    return expand_pair(ctx, proof, program_sequence_of(ctx, steps, 0, steps->count / 2),
                       program_sequence_of(ctx, steps, steps->count / 2, steps->count));
}

static const nqv_proof *expand_repeat(nqv_context *ctx, const nqv_proof *proof)
{
    uint64_t rounds = proof->program->rounds;
    const nqv_program *body = proof->program->parts[0];
    if (rounds == 0)
        return proof_axiom(ctx, proof->mode, proof->program, proof->post);
    if (rounds == 1)
        return proof_repeat(ctx, proof->mode, 1, part(ctx, proof, body, proof->post));
    return expand_pair(ctx, proof, program_repeat(ctx, rounds / 2, body),
                       program_repeat(ctx, rounds - rounds / 2, body));
}

static const list *branches_of(nqv_context *ctx, const nqv_proof *proof)
{
    list *branches = list_new(ctx);
    for (size_t i = 0; i < proof->program->count; i++)
        list_push(ctx, branches, part(ctx, proof, proof->program->parts[i], proof->post));
    return failed(ctx) ? NULL : branches;
}

static const nqv_proof *expand_if(nqv_context *ctx, const nqv_proof *proof)
{
    if (proof->post->count == 1)
        return proof_compose(ctx, NQV_RULE_MEAS, proof->mode, proof->program,
                             branches_of(ctx, proof));
    list *members = list_new(ctx);
    for (size_t i = 0; i < proof->post->count; i++)
        list_push(ctx, members,
                  part(ctx, proof, proof->program, assertion_of(ctx, proof->post->members[i].p)));
    return proof_compose(ctx, NQV_RULE_UNION, proof->mode, proof->program, members);
}

/* `if M10[q] then skip else skip end` for each qubit. */
static const nqv_program *as_ifs(nqv_context *ctx, const nqv_program *measure)
{
    const nqv_measurement *computational = measurement_builtin(ctx, "M10");
    const nqv_program *skip = program_plain(ctx, NQV_STATEMENT_SKIP);
    list *steps = list_new(ctx);
    for (size_t i = 0; i < measure->targets->count; i++)
        list_push(ctx, steps,
                  program_if(ctx, computational, qubits_new(ctx, &measure->targets->ids[i], 1),
                             skip, skip));
    return failed(ctx) ? NULL : program_sequence_of(ctx, steps, 0, measure->targets->count);
}

static const nqv_proof *expand_abort(nqv_context *ctx, const nqv_proof *proof)
{
    const nqv_proof *axiom = proof_axiom(ctx, proof->mode, proof->program, proof->post);
    if (!axiom || proof_distance(ctx, axiom->post, proof->post) == 0)
        return axiom;
    return proof_adapt(ctx, axiom->pre, axiom, proof->post);
}

static const nqv_proof *expanded(nqv_context *ctx, const nqv_proof *proof)
{
    nqv_proof other = *proof;
    switch (proof->program->kind) {
    case NQV_STATEMENT_SEQUENCE:
        return expand_sequence(ctx, proof);
    case NQV_STATEMENT_REPEAT:
        return expand_repeat(ctx, proof);
    case NQV_STATEMENT_CHOICE:
        return proof_choice(ctx, proof->mode, proof->program, branches_of(ctx, proof));
    case NQV_STATEMENT_IF:
        return expand_if(ctx, proof);
    case NQV_STATEMENT_ABORT:
        return expand_abort(ctx, proof);
    case NQV_STATEMENT_MEASURE:
    case NQV_STATEMENT_UNION:
    case NQV_STATEMENT_LEMMA:
        other.program =
            proof->program->count ? proof->program->parts[0] : as_ifs(ctx, proof->program);
        return other.program ? expanded(ctx, &other) : NULL;
    default:
        return proof_axiom(ctx, proof->mode, proof->program, proof->post);
    }
}

/* The same triple by wp; the (Run) itself if that passes a limit. */
static const nqv_proof *retraced(nqv_context *ctx, const nqv_proof *run)
{
    const nqv_program *program = run->program;
    if (run->retrace)
        return run->retrace(ctx, run);
    if (program_has(program, HAS_LOOP) || program->schedulers > MOST_RETRACED_SCHEDULERS)
        return run;
    bool small = !program_has(program, HAS_BITS) && program->on->count <= LIMIT_INDEX_BITS;
    budget allowed = context_budget_begin(ctx, small ? INFINITY : RETRACING_WORK);
    const nqv_proof *flat = proof_flat(ctx, run);
    const nqv_proof *step = flat ? proof_by_wp(ctx, run->mode, NULL, program, flat->post) : NULL;
    if (step && run->from_support)
        step = proof_adapt(ctx, flat->pre, step, flat->post);
    step = proof_expand(ctx, step);
    context_budget_end(ctx, allowed);
    return context_recover(ctx) && !step ? run : step;
}

const nqv_proof *proof_expand(nqv_context *ctx, const nqv_proof *proof)
{
    if (!proof || !proof_is_abridged(proof))
        return proof;
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries, proof->by_wp ? expanded(ctx, proof) : retraced(ctx, proof));
}
