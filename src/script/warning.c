#include "script/warning.h"

#include "base/limits.h"

bool warning_is_wanted(const reader *in)
{
    return in->run && in->script->warnings->count < LIMIT_WARNINGS && !failed(in->ctx);
}

void warn(const reader *in, const token *place, const char *message)
{
    nqv_result content = {.kind = NQV_RESULT_WARNING, .text = message, .file = in->file};
    if (warning_is_wanted(in))
        script_add_result(in->ctx, in->script, content, place);
}
