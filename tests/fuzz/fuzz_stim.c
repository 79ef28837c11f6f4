/* Reads any bytes as a Stim file, and bounds its distance. What follows a line "%%" is checked as a
 * certificate, and must not contradict the search. */
#include "limited.h"

#include <stdbool.h>
#include <string.h>

#define DIVIDER "\n%%\n"

/* A larger model is only read, so that the time goes to new inputs. */
#define MOST_EXAMINED 2000

static bool was_stopped(nqv_status status)
{
    return status == NQV_ERROR_LIMIT || status == NQV_ERROR_TIME;
}

static bool flip_the_same(const nqv_error_model *first, const nqv_error_model *second, size_t fault)
{
    static size_t numbers[2][2 * MOST_EXAMINED];
    size_t counts[2][2];
    for (size_t i = 0; i < 2; i++) {
        const nqv_error_model *model = i == 0 ? first : second;
        counts[i][0] = nqv_error_model_fault_detectors(model, fault, numbers[i], MOST_EXAMINED);
        counts[i][1] = nqv_error_model_fault_observables(model, fault, numbers[i] + counts[i][0],
                                                         MOST_EXAMINED);
    }
    return memcmp(counts[0], counts[1], sizeof counts[0]) == 0 &&
           memcmp(numbers[0], numbers[1], (counts[0][0] + counts[0][1]) * sizeof(size_t)) == 0;
}

static void examine_text(nqv_context *ctx, const nqv_error_model *model)
{
    const char *written = nqv_error_model_text(ctx, model);
    size_t count = nqv_error_model_fault_count(model);
    nqv_error_model *again = NULL;
    if (!written || count == 0 ||
        was_stopped(nqv_stim_read_text(ctx, written, strlen(written), "again.dem", &again, NULL)))
        return;
    promise(ctx, nqv_error_model_fault_count(again) == count, "a model reads back");
    for (size_t fault = 0; fault < count; fault++)
        promise(ctx, flip_the_same(model, again, fault), "a fault reads back");
}

static nqv_status examine_certificate(nqv_context *ctx, const nqv_error_model *model,
                                      const nqv_distance *found, const char *bytes, size_t length)
{
    nqv_distance *checked = NULL;
    nqv_status status = nqv_distance_check(ctx, model, bytes, length, &checked);
    promise(ctx,
            !checked || (nqv_distance_lower(checked) <= nqv_distance_upper(found) &&
                         nqv_distance_lower(found) <= nqv_distance_upper(checked)),
            "bounds agree");
    return status;
}

static void examine_distance(nqv_context *ctx, const nqv_error_model *model, const char *claimed,
                             size_t length)
{
    nqv_distance *found = NULL;
    nqv_status status = nqv_distance_find(ctx, model, 0, NULL, NULL, &found);
    promise(ctx, found || was_stopped(status), "a search gives bounds");
    const char *written = found ? nqv_distance_certificate(ctx, found) : NULL;
    if (!written)
        return;
    status = examine_certificate(ctx, model, found, written, strlen(written));
    promise(ctx, status == NQV_OK || was_stopped(status), "a certificate checks");
    (void)examine_certificate(ctx, model, found, claimed, length);
    const size_t *witness = nqv_distance_witness(found);
    (void)nqv_error_model_picture(ctx, model, witness, witness ? nqv_distance_upper(found) : 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const char *source = (const char *)bytes;
    const char *divider = memmem(source, length, DIVIDER, strlen(DIVIDER));
    size_t own = divider ? (size_t)(divider - source) : length;
    size_t rest = divider ? own + strlen(DIVIDER) : length;
    nqv_context *ctx = limited_context();
    nqv_error_model *model = NULL;
    nqv_result *mistake = NULL;
    nqv_status status = nqv_stim_read_text(ctx, source, own, "input.stim", &model, &mistake);
    promise(ctx, (status == NQV_OK) == (model != NULL), "a reading has a model or an error");
    if (status == NQV_ERROR_SYNTAX || status == NQV_ERROR_ARGUMENT)
        promise(ctx, nqv_result_line(mistake) > 0 && nqv_result_column(mistake) > 0,
                "it has a place");
    if (model && nqv_error_model_detector_count(model) <= MOST_EXAMINED &&
        nqv_error_model_observable_count(model) <= MOST_EXAMINED) {
        examine_text(ctx, model);
        examine_distance(ctx, model, source + rest, length - rest);
    }
    nqv_context_free(ctx);
    return 0;
}
