/* An error model: what each fault flips, how likely it is, and where it can first occur. */
#ifndef NQV_NOISE_MODEL_H
#define NQV_NOISE_MODEL_H

#include "base/text.h"
#include "noise/atlas.h"
#include "noise/checks.h"
#include "noise/listing.h"

#include <nqv/error_model.h>

/* One error of one application. For a caller's matrix, `when.step` is the column. */
typedef struct error_site {
    moment when;
    uint32_t target; /* the application's first, among those of its instruction */
    uint8_t paulis;  /* as error_probability() takes them */
} error_site;

typedef struct fault_origin {
    double probability; /* never 0 */
    error_site first;
    bool recurs; /* it is also an error of another application or chain */
} fault_origin;

/* A fault is a column of the matrix. They are in the order of their first sites. There is at least
 * one observable, but perhaps no fault that flips it, and perhaps no fault at all. */
struct nqv_error_model {
    const checks *matrix;
    const fault_origin *origins;

    /* NULL for a caller's matrix. */
    const char *path;
    const listing *file;
    const atlas *qubit_places;
    const atlas *detector_places;

    /* The strings that the caller was last given. */
    const char *shown_fault;
    const char *shown_text;
    const char *shown_picture;
};

/* The model of a file. If it fails at an instruction, `culprit` receives that. */
nqv_error_model *model_of_listing(nqv_context *ctx, const listing *file, const char *path,
                                  const instruction **culprit);

/* Whether these faults together flip some observable and no detector; false on failure. In a
 * circuit they are put at their first sites and pushed forward, and the matrix is not consulted. */
bool model_replay(nqv_context *ctx, const nqv_error_model *model, const uint32_t *faults,
                  size_t count);

/* Whether two different faults never occur in one run, because each has its only site in the same
 * application of a channel, or the same chain of correlated errors. */
bool model_excludes(const nqv_error_model *model, size_t first, size_t second);

/* Appends what nqv_error_model_fault_text() gives. */
void model_describe(text *out, const nqv_error_model *model, size_t fault);

/* The Pauli that an error of a circuit applies to one target of its application, or that is
 * measured there. */
unsigned site_letter(const listing *file, const error_site *site, size_t position);

/* Appends ", round 3", with a round for each block around the moment, if there is any. */
void moment_describe(text *out, const listing *file, moment when);

/* What nqv_error_model_text() and nqv_error_model_picture() give. */
const char *model_text(nqv_context *ctx, const nqv_error_model *model);
const char *model_picture(nqv_context *ctx, const nqv_error_model *model, const size_t *faults,
                          size_t count);

#endif
