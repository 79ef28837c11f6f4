/* NumPy .npy files. With d = 2^n, the shape says what a file holds:
 *
 *   a ket           (d,) or (d, 1)
 *   an operator     (d, d), or 2n axes of length 2 with the row indices first
 *   a measurement   either of those with a leading axis of length 2: `then`, and then `else`
 *
 * Boolean, integer, float and complex types are read, in either byte order, in C or Fortran order,
 * from format versions 1 to 3. Entries must be finite. A diagonal matrix is recognised while it is
 * read, and never exists in full. Only regular files are used, and only those that
 * nqv_context_set_file_access() allows. A file that cannot be used gives NQV_ERROR_FILE. */
#ifndef NQV_NPY_H
#define NQV_NPY_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* What the file holds, which must be of that kind. A measurement must be complete, as for
 * nqv_measurement_new(). */
NQV_API nqv_ket *nqv_ket_load(nqv_context *ctx, const char *path);
NQV_API nqv_operator *nqv_operator_load(nqv_context *ctx, const char *path);
NQV_API nqv_measurement *nqv_measurement_load(nqv_context *ctx, const char *path);

/* Whichever the file holds: sets one of the three results, and the others to NULL. */
NQV_API nqv_status nqv_npy_load(nqv_context *ctx, const char *path, nqv_ket **ket,
                                nqv_operator **op, nqv_measurement **measurement);

/* Writes complex128 entries in C order: a ket with shape (d,), the others in full, with axes of
 * length 2. The file is replaced atomically, so a failed write leaves the old one whole. */
NQV_API nqv_status nqv_ket_save(nqv_context *ctx, const nqv_ket *ket, const char *path);
NQV_API nqv_status nqv_operator_save(nqv_context *ctx, const nqv_operator *op, const char *path);
NQV_API nqv_status nqv_measurement_save(nqv_context *ctx, const nqv_measurement *measurement,
                                        const char *path);

NQV_END_DECLARATIONS

#endif
