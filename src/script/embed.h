/* Pieces of the script language inside a file of another language, whose reader names the qubits.
 */
#ifndef NQV_SCRIPT_EMBED_H
#define NQV_SCRIPT_EMBED_H

#include "base/text.h"

#include <nqv/script.h>

/* The definitions that the pieces of one file share. */
typedef struct embedding embedding;

/* A piece of decoded text. After a failure, the line and column are those of the mistake. */
typedef struct passage {
    const char *text;
    const char *file;
    uint32_t line;
    uint32_t column;

    /* Appends the names of the qubits that the text at `at`, with that place, stands for, each
     * after a space. Returns the end of that text. */
    const char *(*name_qubits)(void *host, const char *at, uint32_t line, uint32_t column,
                               text *names);
    void *host;
} passage;

embedding *embedding_new(nqv_context *ctx);

/* The whole passage as "{ members }", as steps, or as "NAME := expression end". */
const nqv_assertion *embedded_assertion(embedding *shared, passage *piece);
const nqv_program *embedded_steps(embedding *shared, passage *piece);
void embedded_definition(embedding *shared, passage *piece);

/* A result at the place of a passage whose text is the whole file's: a proof, or else an error. */
const nqv_result *embedded_result(nqv_context *ctx, const passage *whole, const char *words,
                                  const nqv_proof *proof, nqv_status status);

#endif
