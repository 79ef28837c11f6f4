/* A program with hints is derived along them. A hint that fails proves nothing either way, so the
 * triple is then decided without the hints. */
#include "verify/method.h"

#include <math.h>

static bool applies(const claim *triple)
{
    return !has_no_hints(triple);
}

static double cost(const claim *triple, extent size)
{
    (void)size;
    (void)triple;
    return 0;
}

static void attempt(nqv_context *ctx, inquiry *search)
{
    budget allowed = context_budget_begin(ctx, inquiry_work(search) / 2);
    deepen(ctx, search, false);
    context_budget_end(ctx, allowed);
    if (search->answer || failed(ctx))
        return;
    claim plain = search->triple;
    plain.program = program_without_hints(ctx, plain.program);
    inquiry second = inquiry_of(plain);
    if (plain.program)
        inquiry_decide(ctx, &second);
    search->violation_lower = second.violation_lower;
    search->violation_upper = fmin(search->violation_upper, second.violation_upper);
    if (second.answer && second.answer->verdict == NQV_REFUTED) {
        search->answer = second.answer;
        search->method = second.method;
    } else if (second.answer) {
        search->remark = "The triple holds without the hints, so mend them or leave them out.";
    }
}

const method by_hints = {"hints", applies, cost, attempt, NULL, false};
