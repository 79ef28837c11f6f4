#include "session.h"

#include "allocated.h"
#include "options.h"
#include "sarif.h"

#include <signal.h>
#include <unistd.h>

static nqv_context *cancellable;
static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
    nqv_context_cancel(cancellable);
}

bool session_interrupted(void)
{
    return interrupted != 0;
}

void session_show_progress(void *user, const char *stage, double fraction)
{
    session *run = user;
    if (!isatty(STDERR_FILENO))
        return;
    run->progress_shown = true;
    (void)fprintf(stderr, "\r\033[K%s", stage);
    if (fraction >= 0)
        (void)fprintf(stderr, " %.0f%%", 100 * fraction);
}

void session_clear_progress(session *run)
{
    if (run->progress_shown)
        (void)fputs("\r\033[K", stderr);
    run->progress_shown = false;
}

session session_new(const char *name, size_t own_options_size)
{
    return (session){.name = name,
                     .ctx = allocated(nqv_context_new()),
                     .own_options = allocated(calloc(1, own_options_size + 1)),
                     .out = terminal_of(stdout),
                     .err = terminal_of(stderr),
                     .results = {.stream = stdout}};
}

void session_begin(session *run)
{
    bool outlines_for_machines =
        run->options.outline && run->options.outline_format != NQV_FORMAT_TEXT;
    if (run->findings.stream == stdout && (run->options.json || outlines_for_machines))
        options_refuse(run, "two documents cannot share standard output; give --sarif=FILE", "");
    if (outlines_for_machines || run->findings.stream == stdout)
        run->out = run->err;
    sarif_begin(run);
    if (isatty(STDERR_FILENO))
        nqv_context_set_progress(run->ctx, session_show_progress, run);
    /* A second Ctrl-C ends the program at once. */
    cancellable = run->ctx;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt, .sa_flags = (int)SA_RESETHAND},
              NULL);
    if (run->options.json) {
        run->warnings.stream = allocated(open_memstream(&run->warning_bytes, &run->warning_length));
        (void)fputs("{\"results\": [", stdout);
    }
}

static exit_status status_of(const tally *found)
{
    if (found->errors > 0 || interrupted)
        return STATUS_ERROR;
    if (found->verdicts[NQV_REFUTED] > 0)
        return STATUS_REFUTED;
    return found->verdicts[NQV_UNKNOWN] > 0 ? STATUS_UNKNOWN : STATUS_HOLDS;
}

static void end_document(session *run, exit_status status)
{
    const char *warnings = allocated(fclose(run->warnings.stream) == 0 ? run->warning_bytes : NULL);
    if (run->warnings.count > 0)
        printf("\n], \"warnings\": [%s", warnings);
    printf("\n], \"exit_status\": %d}\n", (int)status);
    free(run->warning_bytes);
}

exit_status session_end(session *run, const char *noun)
{
    exit_status status = status_of(&run->found);
    session_clear_progress(run);
    if (run->options.json)
        end_document(run, status);
    else if (noun)
        summary_print(&run->out, &run->found, noun, status, session_interrupted());
    (void)signal(SIGINT, SIG_DFL);
    for (size_t i = 0; i < run->saved_count; i++)
        free(run->saved_names[i]);
    free(run->saved_names);
    for (size_t i = 0; i < run->options.directive_count; i++)
        free(run->options.directives[i]);
    free(run->options.directives);
    free(run->own_options);
    nqv_context_free(run->ctx);
    if (sarif_end(run) && fflush(stdout) == 0 && !ferror(stdout))
        return status;
    (void)fprintf(stderr, "%s: the output could not be written\n", run->name);
    return STATUS_ERROR;
}
