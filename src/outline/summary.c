#include "outline/summary.h"

#include "base/text.h"

static const qubit_list *with_qubits_of(nqv_context *ctx, const qubit_list *set,
                                        const nqv_assertion *assertion)
{
    for (size_t i = 0; assertion && i < assertion->count; i++) {
        const predicate *p = assertion->members[i].p;
        set = qubits_union(ctx, set, p->source.op ? qubits_set(ctx, p->source.targets) : p->on);
    }
    return set;
}

const qubit_list *proof_qubits(nqv_context *ctx, const nqv_proof *proof)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *set = with_qubits_of(ctx, proof->program->on, proof->pre);
    set = with_qubits_of(ctx, set, proof->post);
    return scope_keep(ctx, temporaries, set && set->count == 0 ? qubits_parse(ctx, "q") : set);
}

const char *proof_headline(nqv_context *ctx, const nqv_proof *proof)
{
    static const char *const outcomes[] = {[NQV_UNKNOWN] = "The verdict is unknown",
                                           [NQV_HOLDS] = "The triple holds",
                                           [NQV_REFUTED] = "The triple is refuted"};
    return string_print(ctx, "%s, for %s correctness (tolerance %g)%s%s.", outcomes[proof->verdict],
                        mode_name(proof->mode), proof->tolerance,
                        *nqv_proof_assumption(proof) ? "; " : "", nqv_proof_assumption(proof));
}

const nqv_assertion *ranking_predicates(nqv_context *ctx, const nqv_ranking *ranking)
{
    nqv_assertion *all = assertion_empty(ctx);
    for (size_t i = 0; ranking->steps && i < ranking->steps->count; i++)
        all = assertion_add_all(ctx, all, ranking->steps->items[i]);
    return assertion_add_all(ctx, all, ranking->tail);
}
