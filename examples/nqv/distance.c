/* nqv distance: its options, its files and its evidence. */
#include "bounds.h"
#include "command.h"
#include "diagnostic.h"
#include "input.h"
#include "output.h"

#include <stdlib.h>
#include <string.h>

typedef struct distance_options {
    size_t at_least;
    const char *model_path;
    const char *picture_path;
    const char *saved_path;
} distance_options;

static distance_options *own_options(const session *run)
{
    return run->own_options;
}

static nqv_status take_claim(session *run, const char *argument)
{
    bool is_whole = *argument && argument[strspn(argument, "0123456789")] == '\0';
    size_t claimed = is_whole ? options_count(run, argument, "") : 0;
    if (claimed == 0)
        options_refuse(run, "a distance is a whole number from 1 up, not ", argument);
    own_options(run)->at_least = claimed;
    return NQV_OK;
}

/* If the name of an output is left out, the first of the inputs is taken for it. */
static nqv_status take_model(session *run, const char *path)
{
    options_refuse_ending(run, path, ".stim", "--dem names the file to write, which cannot be ");
    own_options(run)->model_path = path;
    return NQV_OK;
}

static nqv_status take_picture(session *run, const char *path)
{
    const char *problem = "--svg names the file to write, which cannot be ";
    options_refuse_ending(run, path, ".stim", problem);
    options_refuse_ending(run, path, ".dem", problem);
    own_options(run)->picture_path = path;
    return NQV_OK;
}

static nqv_status take_saved(session *run, const char *path)
{
    own_options(run)->saved_path = path;
    run->options.check = true;
    return NQV_OK;
}

static const option_row own_rows[] = {
    {"at-least", " D", "claim that no fewer than D faults do it", take_claim},
    {"dem", " FILE", "write the detector error model, in Stim's format", take_model},
    {"svg", " FILE", "draw the faults that were found", take_picture},
    {"check", "[=FILE]", "replay the certificate; or a saved one, with no search", take_saved},
    {"save", " DIR", "write the certificate to DIR/NAME.nqvc", options_take_save},
    {0}};

static nqv_error_model *model_read(session *run, const char *path)
{
    input source;
    if (!input_open(run, path, &source))
        return NULL;
    nqv_error_model *model = NULL;
    nqv_result *mistake = NULL;
    nqv_status status = source.bytes ? nqv_stim_read_text(run->ctx, source.bytes, source.length,
                                                          path, &model, &mistake)
                                     : nqv_stim_read_file(run->ctx, path, &model, &mistake);
    diagnose_reading(run, path, status, mistake);
    free(source.bytes);
    return model;
}

static nqv_distance *loaded(session *run, const nqv_error_model *model, const char *path)
{
    input saved;
    nqv_distance *found = NULL;
    if (input_load(run, path, &saved))
        diagnose_call(run, (place){.file = path},
                      nqv_distance_check(run->ctx, model, saved.bytes, saved.length, &found) ==
                          NQV_OK);
    free(saved.bytes);
    return found;
}

/* Returns whether the certificate gives bounds that are as tight. A bound that was reached just
 * within the time limit may take a little longer to check, so the limit does not apply. */
static bool replayed(session *run, const bounds_question *asked, const nqv_distance *found)
{
    place whole = {.file = asked->path};
    double limit = nqv_context_time_limit(run->ctx);
    nqv_context_set_time_limit(run->ctx, 0);
    const char *written = nqv_distance_certificate(run->ctx, found);
    nqv_distance *again = NULL;
    bool passes = diagnose_call(run, whole,
                                written && nqv_distance_check(run->ctx, asked->model, written,
                                                              strlen(written), &again) == NQV_OK);
    if (passes && (nqv_distance_lower(again) < nqv_distance_lower(found) ||
                   nqv_distance_upper(again) > nqv_distance_upper(found))) {
        diagnose_error(run, whole, NQV_ERROR_PROOF, "the certificate gives weaker bounds");
        passes = false;
    }
    nqv_distance_release(again);
    nqv_context_set_time_limit(run->ctx, limit);
    return passes;
}

static void keep_evidence(session *run, const bounds_question *asked, const nqv_distance *found)
{
    const char *picture_path = own_options(run)->picture_path;
    const size_t *faults = nqv_distance_witness(found);
    if (picture_path)
        output_write(run, picture_path,
                     nqv_error_model_picture(run->ctx, asked->model, faults,
                                             faults ? nqv_distance_upper(found) : 0));
    if (run->options.save_folder) {
        char *stem = output_stem(asked->path);
        output_certificate(run, stem, nqv_distance_certificate(run->ctx, found));
        free(stem);
    }
}

static void answer(session *run, const char *path)
{
    const distance_options *given = own_options(run);
    nqv_error_model *model = model_read(run, path);
    if (!model)
        return;
    if (given->model_path)
        output_write(run, given->model_path, nqv_error_model_text(run->ctx, model));
    bounds_question asked = {path, model, given->at_least};
    nqv_distance *found =
        given->saved_path ? loaded(run, model, given->saved_path) : bounds_search(run, &asked);
    if (found) {
        bounds_report(run, &asked, found,
                      given->saved_path || (run->options.check && replayed(run, &asked, found)));
        keep_evidence(run, &asked, found);
    }
    nqv_distance_release(found);
    nqv_error_model_release(model);
}

static exit_status distance(session *run, char *const *paths, size_t count)
{
    const distance_options *given = own_options(run);
    options_refuse_certificates(run, paths, count);
    if (count == 0)
        options_refuse(run, "name a Stim circuit or a detector error model", "");
    if (count > 1 && (given->model_path || given->picture_path || given->saved_path))
        options_refuse(run, "--dem, --svg and --check=FILE are for one file at a time", "");
    output_spare(run, given->model_path, paths[0]);
    output_spare(run, given->picture_path, paths[0]);
    session_begin(run);
    for (size_t i = 0; i < count && !session_interrupted(); i++)
        answer(run, paths[i]);
    return session_end(run, NULL);
}

static const option_row *const tables[] = {own_rows, output_options, limit_options, file_options,
                                           NULL};

const subcommand distance_command = {
    .name = "distance",
    .operands = "FILE...",
    .question = "How few faults flip an observable and no detector?\n"
                "Each file is a Stim circuit or a detector error model. Without --at-least the "
                "exit status is 0 if the two bounds meet, and 2 if not.",
    .options = tables,
    .own_options_size = sizeof(distance_options),
    .run = distance};
