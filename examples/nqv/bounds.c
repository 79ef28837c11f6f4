#include "bounds.h"

#include "allocated.h"
#include "sarif.h"
#include "verdict.h"

#include <time.h>

/* A search that ends sooner shows only its result. */
#define QUIET_SECONDS 0.5

#define WORDS_BYTES 80

typedef struct watch {
    session *run;
    struct timespec started;
    size_t lower;
    size_t upper;
    bool has_news;
} watch;

static void put_in_words(char words[WORDS_BYTES], size_t lower, size_t upper)
{
    if (lower == NQV_DISTANCE_INFINITE)
        (void)snprintf(words, WORDS_BYTES, "infinite");
    else if (lower == upper)
        (void)snprintf(words, WORDS_BYTES, "%zu", lower);
    else if (upper == NQV_DISTANCE_INFINITE)
        (void)snprintf(words, WORDS_BYTES, "%zu or more", lower);
    else
        (void)snprintf(words, WORDS_BYTES, "from %zu to %zu", lower, upper);
}

static void show_news(watch *seen)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    double seconds = (double)(now.tv_sec - seen->started.tv_sec) +
                     1e-9 * (double)(now.tv_nsec - seen->started.tv_nsec);
    if (!seen->has_news || seconds < QUIET_SECONDS)
        return;
    char words[WORDS_BYTES];
    put_in_words(words, seen->lower, seen->upper);
    session_clear_progress(seen->run);
    terminal_say(&seen->run->err, COLOUR_FAINT, 0, "after %.1f s: %s", seconds, words);
    terminal_end_line(&seen->run->err);
    seen->has_news = false;
}

static void hear_bounds(void *user, size_t lower, size_t upper)
{
    watch *seen = user;
    seen->lower = lower;
    seen->upper = upper;
    seen->has_news = true;
    show_news(seen);
}

static void hear_progress(void *user, const char *stage, double fraction)
{
    watch *seen = user;
    show_news(seen);
    session_show_progress(seen->run, stage, fraction);
}

nqv_distance *bounds_search(session *run, const bounds_question *asked)
{
    watch seen = {.run = run};
    nqv_distance *found = NULL;
    (void)clock_gettime(CLOCK_MONOTONIC, &seen.started);
    nqv_context_set_progress(run->ctx, hear_progress, &seen);
    nqv_status status =
        nqv_distance_find(run->ctx, asked->model, asked->at_least, hear_bounds, &seen, &found);
    diagnose_call(run, (place){.file = asked->path}, status == NQV_OK);
    nqv_context_set_progress(run->ctx, session_show_progress, run);
    return found;
}

static void record_bound(json_list *records, const char *key, size_t bound)
{
    if (bound == NQV_DISTANCE_INFINITE)
        json_value(records, key, "null");
    else
        json_number(records, key, (double)bound);
}

static void record_witness(session *run, const nqv_error_model *model, const nqv_distance *found)
{
    const size_t *faults = nqv_distance_witness(found);
    char *bytes = NULL;
    size_t length = 0;
    FILE *out = allocated(open_memstream(&bytes, &length));
    (void)fputc('[', out);
    for (size_t i = 0; faults && i < nqv_distance_upper(found); i++) {
        const char *words = nqv_error_model_fault_text(run->ctx, model, faults[i]);
        (void)fprintf(out, "%s{\"fault\": %zu, \"line\": %zu, \"text\": ", i > 0 ? ", " : "",
                      faults[i], nqv_error_model_fault_line(model, faults[i]));
        json_quote(out, words ? words : "");
        (void)fputc('}', out);
    }
    (void)fputc(']', out);
    json_value(&run->results, "witness", allocated(fclose(out) == 0 ? bytes : NULL));
    free(bytes);
}

static void record(session *run, const bounds_question *asked, const nqv_distance *found,
                   nqv_verdict verdict, bool is_checked)
{
    json_list *records = &run->results;
    json_open(records, "distance", asked->path, 0, 0);
    if (asked->at_least > 0)
        json_number(records, "at_least", (double)asked->at_least);
    json_string(records, "verdict", nqv_verdict_name(verdict));
    record_bound(records, "lower", nqv_distance_lower(found));
    record_bound(records, "upper", nqv_distance_upper(found));
    json_number(records, "detectors", (double)nqv_error_model_detector_count(asked->model));
    json_number(records, "observables", (double)nqv_error_model_observable_count(asked->model));
    json_number(records, "faults", (double)nqv_error_model_fault_count(asked->model));
    json_string(records, "method", nqv_distance_method(found));
    json_string(records, "reason", nqv_distance_reason(found));
    record_witness(run, asked->model, found);
    json_value(records, "checked", is_checked ? "true" : "false");
    json_close(records);
}

static void print(session *run, const bounds_question *asked, const nqv_distance *found,
                  nqv_verdict verdict, bool is_checked)
{
    terminal *to = &run->out;
    char words[WORDS_BYTES];
    put_in_words(words, nqv_distance_lower(found), nqv_distance_upper(found));
    session_clear_progress(run);
    terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, "%s: distance", asked->path);
    if (asked->at_least > 0)
        terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, " at least %zu:", asked->at_least);
    terminal_say(to, verdict_colour(verdict), DETAIL_INDENT, " %s",
                 asked->at_least > 0 ? nqv_verdict_name(verdict) : words);
    if (is_checked)
        terminal_say(to, COLOUR_FAINT, DETAIL_INDENT, " (checked)");
    terminal_end_line(to);
    terminal_paragraphs(to, DETAIL_INDENT, nqv_distance_reason(found));
}

void bounds_report(session *run, const bounds_question *asked, const nqv_distance *found,
                   bool is_checked)
{
    const size_t *faults = nqv_distance_witness(found);
    nqv_verdict verdict = nqv_distance_verdict(
        found, asked->at_least > 0 ? asked->at_least : nqv_distance_upper(found));
    run->found.verdicts[verdict]++;
    place where = {.file = asked->path};
    if (verdict == NQV_REFUTED)
        where = (place){asked->path, nqv_error_model_fault_line(asked->model, *faults), 1, NULL};
    if (verdict != NQV_HOLDS)
        sarif_add(run, verdict == NQV_REFUTED ? FINDING_REFUTED : FINDING_UNKNOWN, where,
                  (const char *[3]){"distance", nqv_distance_reason(found), NULL});
    if (run->options.json)
        record(run, asked, found, verdict, is_checked);
    else
        print(run, asked, found, verdict, is_checked);
    (void)fflush(stdout);
}
