#include "diagnostic.h"

#include "sarif.h"

#define MESSAGE_INDENT 8

place place_of(const nqv_result *result)
{
    return (place){nqv_result_file(result), nqv_result_line(result), nqv_result_column(result),
                   nqv_result_source_line(result)};
}

static void record(json_list *records, const char *kind, place where, const char *status,
                   const char *message)
{
    json_open(records, kind, where.file, where.line, where.column);
    json_string(records, "status", status);
    json_string(records, "message", message);
    json_string(records, "source_line", where.source_line ? where.source_line : "");
    json_close(records);
}

static void print(session *run, place where, bool is_warning, const char *message)
{
    terminal *to = &run->err;
    colour tint = is_warning ? COLOUR_DOUBT : COLOUR_BAD;
    session_clear_progress(run);
    (void)fflush(stdout);
    terminal_say(to, tint, 0, "%s:", where.file);
    if (where.line > 0)
        terminal_say(to, tint, 0, "%zu:%zu:", where.line, where.column);
    if (is_warning)
        terminal_say(to, tint, MESSAGE_INDENT, " warning:");
    terminal_say(to, COLOUR_PLAIN, MESSAGE_INDENT, " %s", message);
    terminal_end_line(to);
    if (where.source_line)
        terminal_excerpt(to, where.source_line, where.column);
}

void diagnose_error(session *run, place where, nqv_status status, const char *message)
{
    run->found.errors++;
    sarif_add(run, FINDING_ERROR, where, (const char *[3]){message});
    if (run->options.json)
        record(&run->results, "error", where, nqv_status_name(status), message);
    else
        print(run, where, false, message);
}

void diagnose_warning(session *run, place where, const char *message)
{
    if (run->options.strict) {
        diagnose_error(run, where, NQV_ERROR_ARGUMENT, message);
        return;
    }
    run->found.warnings++;
    sarif_add(run, FINDING_WARNING, where, (const char *[3]){message});
    if (run->options.json)
        record(&run->warnings, "warning", where, NULL, message);
    else
        print(run, where, true, message);
}

bool diagnose_call(session *run, place where, bool succeeded)
{
    if (!succeeded)
        diagnose_error(run, where, nqv_context_status(run->ctx), nqv_context_error(run->ctx));
    return succeeded;
}

void diagnose_reading(session *run, const char *path, nqv_status status, nqv_result *mistake)
{
    if (mistake)
        diagnose_error(run, place_of(mistake), status, nqv_result_text(mistake));
    else
        diagnose_call(run, (place){.file = path}, status == NQV_OK);
    nqv_result_release(mistake);
}
