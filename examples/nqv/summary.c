#include "summary.h"

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

void summary_print(terminal *to, const tally *found, const char *noun, exit_status status,
                   bool interrupted)
{
    static const nqv_verdict order[] = {NQV_HOLDS, NQV_REFUTED, NQV_UNKNOWN};
    colour tint = status == STATUS_HOLDS     ? COLOUR_GOOD
                  : status == STATUS_UNKNOWN ? COLOUR_DOUBT
                                             : COLOUR_BAD;
    size_t total =
        found->verdicts[NQV_HOLDS] + found->verdicts[NQV_REFUTED] + found->verdicts[NQV_UNKNOWN];
    terminal_say(to, tint, 0, "%zu %s%s", total, noun, plural(total));
    const char *separator = ":";
    for (size_t i = 0; i < sizeof order / sizeof *order; i++) {
        size_t count = found->verdicts[order[i]];
        if (count == 0)
            continue;
        terminal_say(to, tint, 0, "%s %zu %s", separator, count,
                     order[i] == NQV_HOLDS && count > 1 ? "hold" : nqv_verdict_name(order[i]));
        separator = ",";
    }
    if (found->checked > 0)
        terminal_say(to, tint, 0, "; %zu checked", found->checked);
    if (found->errors > 0)
        terminal_say(to, tint, 0, "; %zu error%s", found->errors, plural(found->errors));
    if (found->warnings > 0)
        terminal_say(to, tint, 0, "; %zu warning%s", found->warnings, plural(found->warnings));
    if (interrupted)
        terminal_say(to, tint, 0, "; interrupted");
    terminal_end_line(to);
}
