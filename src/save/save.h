/* The parts of saving a proof as a script. */
#ifndef NQV_SAVE_SAVE_H
#define NQV_SAVE_SAVE_H

#include "base/table.h"
#include "base/text.h"
#include "notation/expression.h"
#include "outline/summary.h"

/* save/files.c. The files beside a script are named after their content, so a save never
 * changes one that the old script needs. Replacing the script is the one step that counts. */
typedef struct archive {
    nqv_context *ctx;
    const char *folder;
    const char *name;
    list *earlier; /* the files that the old script names */
    list *written;
    table *is_earlier;
    table *is_written;
} archive;

/* Checks the name, makes the folder and reads the old script. */
archive archive_open(nqv_context *ctx, const char *folder, const char *name);

/* Each writes a file, unless this save has already, and returns its name. `role` is a word in it.
 */
const char *archive_ket(archive *files, const char *role, const amplitude *amplitudes,
                        size_t qubits);
const char *archive_matrix(archive *files, const char *role, const nqv_operator *op);
const char *archive_text(archive *files, const char *role, const char *content);

/* Puts the script in place and removes what only the old one named. After a failure, it removes
 * what this save has added instead. */
void archive_close(archive *files, const char *script);

/* The operator as an expression, with its large parts in files. */
void archive_express(archive *files, text *out, const nqv_operator *op);

/* save/hints.c: the proof's program with the hints that lead a search to its derivation, or
 * with the caller's hints if it has none. It has no lemma. */
const nqv_program *proof_hinted_program(nqv_context *ctx, const nqv_proof *proof);

#endif
