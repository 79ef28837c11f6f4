/* The reader of Stim's circuits and detector error models. Since 1.1. */
#ifndef NQV_STIM_H
#define NQV_STIM_H

#include <nqv/error_model.h>
#include <nqv/script.h>

NQV_BEGIN_DECLARATIONS

/* Reads a file, within the context's file access. Its content tells which of the two formats it
 * has. Each error of nonzero probability that flips something is a fault of the model.
 *
 * The first mistake fails the call, with a message that starts "file:line:column: ". If it has a
 * place, `mistake`, unless NULL, also receives it as a result of kind NQV_RESULT_ERROR. A detector
 * or an observable that is random without noise is a mistake, with NQV_ERROR_ARGUMENT, and so is a
 * file that has no noise or no observable. */
NQV_API nqv_status nqv_stim_read_file(nqv_context *ctx, const char *path, nqv_error_model **model,
                                      nqv_result **mistake);

/* The same for `length` bytes, read as if they were the file at `path`, which need not exist. */
NQV_API nqv_status nqv_stim_read_text(nqv_context *ctx, const char *bytes, size_t length,
                                      const char *path, nqv_error_model **model,
                                      nqv_result **mistake);

NQV_END_DECLARATIONS

#endif
