/* Proofs for people to read, and proofs on disk. */
#ifndef NQV_OUTLINE_H
#define NQV_OUTLINE_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_outline nqv_outline;

typedef enum nqv_format {
    NQV_FORMAT_TEXT = 0,  /* a script, which reads back after the definitions that it names */
    NQV_FORMAT_LATEX = 1, /* a whole document that needs only amsmath */
    NQV_FORMAT_JSON = 2
} nqv_format;

/* The verdict and the program, with the assertion between each two steps. Small predicates are
 * written out, and the others by name and shape. Intermediate predicates are computed again
 * for this. A proof with no derivation shows its triple and its reason. */
NQV_API const char *nqv_proof_outline(nqv_context *ctx, const nqv_proof *proof, nqv_format format);

/* For a refuted proof, one run of its counterexample, line by line: the statements that bear on the
 * postcondition, the choices that the run reaches, and the measurement outcomes that lead there,
 * each with its probability. Of two outcomes it follows the one that fails more. A long run is
 * abridged to some thirty lines, and one that takes over a second or so to follow, times the
 * effort, is cut short. The wording may change. "" for other verdicts. Since 1.1. */
NQV_API const char *nqv_proof_story(nqv_context *ctx, const nqv_proof *proof);

/* An outline that also hands over the predicates it introduces. One that equals an operator of
 * `known` takes that operator's name; the others are named VARn, with n counted from `first`. */
NQV_API nqv_outline *nqv_outline_new(nqv_context *ctx, const nqv_proof *proof,
                                     nqv_operator *const *known, size_t count, size_t first);

/* The outline in a format. */
NQV_API const char *nqv_outline_text(nqv_context *ctx, const nqv_outline *outline,
                                     nqv_format format);

/* The operators that it named VARn, in order. One that was too large to keep is NULL. */
NQV_API size_t nqv_outline_operator_count(const nqv_outline *outline);
NQV_API nqv_operator *nqv_outline_operator(const nqv_outline *outline, size_t index);

/* Gives up a reference. */
NQV_API void nqv_outline_release(nqv_outline *outline);

/* Writes folder/name.nqpv, a script with the invariants and rankings filled in that verifies again
 * on its own, and the .npy files that it loads. A counterexample's state and scheduler are saved
 * beside it. The folder is created if it is missing. A failed write leaves an earlier save whole.
 */
NQV_API nqv_status nqv_proof_save(nqv_context *ctx, const nqv_proof *proof, const char *folder,
                                  const char *name);

NQV_END_DECLARATIONS

#endif
