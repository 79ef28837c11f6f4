/* The options that several subcommands take. */
#include "address_space.h"
#include "options.h"

#include <string.h>

static nqv_status take_json(session *run, const char *argument)
{
    (void)argument;
    run->options.json = true;
    return NQV_OK;
}

static nqv_status take_strict(session *run, const char *argument)
{
    (void)argument;
    run->options.strict = true;
    return NQV_OK;
}

static nqv_status take_sarif(session *run, const char *path)
{
    if (run->findings.stream)
        options_refuse(run, "give --sarif only once", "");
    run->findings.stream = path ? fopen(path, "w") : stdout;
    if (!run->findings.stream)
        options_refuse(run, "cannot write ", path);
    return NQV_OK;
}

const option_row output_options[] = {
    {"json", NULL, "one JSON document with all results", take_json},
    {"sarif", "[=FILE]", "what failed, as SARIF for code review tools", take_sarif},
    {"strict", NULL, "warnings are errors", take_strict},
    {0}};

static nqv_status take_outline(session *run, const char *format)
{
    run->options.outline = true;
    if (!format || strcmp(format, "text") == 0)
        run->options.outline_format = NQV_FORMAT_TEXT;
    else if (strcmp(format, "latex") == 0)
        run->options.outline_format = NQV_FORMAT_LATEX;
    else if (strcmp(format, "json") == 0)
        run->options.outline_format = NQV_FORMAT_JSON;
    else
        options_refuse(run, "an outline is text, latex or json, not ", format);
    return NQV_OK;
}

static nqv_status take_check(session *run, const char *argument)
{
    (void)argument;
    run->options.check = true;
    return NQV_OK;
}

nqv_status options_take_save(session *run, const char *folder)
{
    run->options.save_folder = folder;
    return NQV_OK;
}

const option_row evidence_options[] = {
    {"outline", "[=FORMAT]", "each proof's outline, as text (the default), latex or json",
     take_outline},
    {"check", NULL, "check each verdict again, from its evidence alone", take_check},
    {"save", " DIR", "write each proof to DIR/NAME.nqpv, with the files it loads",
     options_take_save},
    {0}};

static nqv_status take_tolerance(session *run, const char *argument)
{
    return nqv_context_set_tolerance(run->ctx, options_number(run, argument, ""));
}

static nqv_status take_time_limit(session *run, const char *argument)
{
    return nqv_context_set_time_limit(run->ctx, options_number(run, argument, ""));
}

static nqv_status take_memory_limit(session *run, const char *argument)
{
    return address_space_set_limit(run->ctx, options_count(run, argument, "KMGT"));
}

static nqv_status take_threads(session *run, const char *argument)
{
    return nqv_context_set_threads(run->ctx, options_count(run, argument, ""));
}

static nqv_status take_effort(session *run, const char *argument)
{
    return nqv_context_set_effort(run->ctx, options_number(run, argument, ""));
}

const option_row limit_options[] = {
    {"tolerance", " T", "by how much a claim that holds may be violated; 1e-7 by default",
     take_tolerance},
    {"time-limit", " SECONDS", "for each script, claim, pair or distance", take_time_limit},
    {"memory-limit", " BYTES", "such as 500M or 4G", take_memory_limit},
    {"threads", " COUNT", "for the gate kernels and the search for a distance", take_threads},
    {"effort", " FACTOR", "scales the budget of the searches; 1 by default", take_effort},
    {0}};

/* With no folder, no file at all. */
static nqv_status take_confinement(session *run, const char *folder)
{
    if (run->options.access != NQV_FILES_ANY)
        options_refuse(run, "give --no-files or --confine only once", "");
    run->options.access = folder ? NQV_FILES_FOLDER : NQV_FILES_NONE;
    run->options.confined_to = folder;
    return nqv_context_set_file_access(run->ctx, run->options.access, folder);
}

const option_row file_options[] = {
    {"no-files", NULL, "the input may not load, save or import files", take_confinement},
    {"confine", " DIR", "the input, and the files it uses, must be below DIR", take_confinement},
    {0}};
