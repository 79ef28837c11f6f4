/* Error models: the faults that can occur, and the detectors and observables that each flips.
 * Errors that flip the same are one fault, and an error that flips nothing is none. Faults are
 * numbered in the order in which they can first occur. Since 1.1. */
#ifndef NQV_ERROR_MODEL_H
#define NQV_ERROR_MODEL_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_error_model nqv_error_model;

/* The model of a sparse matrix over GF(2), whose rows are the detectors and then the observables,
 * of which there is at least one. Column j is an error that flips rows[starts[j]] up to, and
 * without, rows[starts[j + 1]]. These may come in any order, and a row that is named twice cancels.
 * `probabilities` has a number from 0 to 1 for each column, or is NULL for 1/2 each. A column of
 * probability 0 is left out. */
NQV_API nqv_error_model *nqv_error_model_from_columns(nqv_context *ctx, size_t detectors,
                                                      size_t observables, size_t columns,
                                                      const size_t *starts, const size_t *rows,
                                                      const double *probabilities);

/* One more than the highest number of a detector or an observable; and the number of faults. */
NQV_API size_t nqv_error_model_detector_count(const nqv_error_model *model);
NQV_API size_t nqv_error_model_observable_count(const nqv_error_model *model);
NQV_API size_t nqv_error_model_fault_count(const nqv_error_model *model);

/* How many detectors or observables a fault flips. The first `capacity` of them are written to
 * `numbers`, in ascending order, unless that is NULL. */
NQV_API size_t nqv_error_model_fault_detectors(const nqv_error_model *model, size_t fault,
                                               size_t *numbers, size_t capacity);
NQV_API size_t nqv_error_model_fault_observables(const nqv_error_model *model, size_t fault,
                                                 size_t *numbers, size_t capacity);

/* The first line at which a fault can occur. The line of a caller's column is its position,
 * counted from 1. */
NQV_API size_t nqv_error_model_fault_line(const nqv_error_model *model, size_t fault);

/* That place and the error, for people, in words that may change: "line 41, round 3: X5*Z7 of
 * DEPOLARIZE2, at (1,3) and (2,4)". The text is valid until this is next called on the model. */
NQV_API const char *nqv_error_model_fault_text(nqv_context *ctx, const nqv_error_model *model,
                                               size_t fault);

/* The model in Stim's format for detector error models, with one `error` for each fault, in order,
 * and the detectors' coordinates. A probability is that of an odd number of the fault's errors,
 * with different channels taken as independent, and is never written as 0. */
NQV_API const char *nqv_error_model_text(nqv_context *ctx, const nqv_error_model *model);

/* An SVG picture of `count` faults with a legend, over the first two coordinates of a circuit's
 * qubits, or else of the detectors. What has no coordinates is put on a grid. The text is valid
 * until this is next called on the model. */
NQV_API const char *nqv_error_model_picture(nqv_context *ctx, const nqv_error_model *model,
                                            const size_t *faults, size_t count);

/* Gives up a reference. */
NQV_API void nqv_error_model_release(nqv_error_model *model);

NQV_END_DECLARATIONS

#endif
