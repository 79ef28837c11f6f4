#include "assertion/dirac.h"

#include "operator/notation.h"

const char *assertion_text(nqv_context *ctx, const nqv_assertion *set)
{
    if (set && !set->text) {
        text *out = text_new(ctx);
        text_append(out, "{");
        for (size_t i = 0; i < set->count; i++) {
            const predicate *p = set->members[i].p;
            text_append(out, " ");
            if (p->source.op)
                text_append(out, p->source.op->name);
            else
                notation_shape(out, p->op);
            text_print(out, "[%s]", qubits_text(ctx, p->source.op ? p->source.targets : p->on));
        }
        text_append(out, " }");
        ((nqv_assertion *)object_cache(set))->text = object_hold(set, text_string(out));
    }
    return set && set->text ? set->text : "";
}
