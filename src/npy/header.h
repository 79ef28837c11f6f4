/* The header of a .npy file: a Python dictionary with the type, the order and the shape. */
#ifndef NQV_NPY_HEADER_H
#define NQV_NPY_HEADER_H

#include "base/file.h"
#include "npy/numbers.h"

typedef enum npy_content {
    NPY_KET,
    NPY_OPERATOR,
    NPY_MEASUREMENT
} npy_content;

typedef struct npy_header {
    npy_type type;
    npy_content content;
    size_t qubits;
    bool fortran_order;
    bool axis_per_qubit; /* a matrix has 2·qubits axes, not two */
    uint64_t data_offset;
} npy_header;

/* Reads the header, and checks that the file is long enough for it. Returns !failed(). */
bool npy_header_read(nqv_context *ctx, const input_file *file, npy_header *header);

/* Writes the header of an array of amplitudes in C order, with `axes` axes of one length. */
bool npy_header_write(nqv_context *ctx, output_file *file, size_t axes, size_t length);

#endif
