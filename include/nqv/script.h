/* The reader of .nqpv scripts. Running a script gives a list of results, and its definitions.
 *
 * A command that fails is a result, and the later commands still run; a name whose definition
 * failed has no value from then on. The whole run is one call: the context's limits and its file
 * access bind the script, and past the time limit one last error says that the rest was not run.
 * A script's settings end with it. */
#ifndef NQV_SCRIPT_H
#define NQV_SCRIPT_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_script nqv_script;
typedef struct nqv_result nqv_result;

/* Later versions may add kinds, which a caller can pass over. */
typedef enum nqv_result_type {
    NQV_RESULT_NONE = 0,     /* of a NULL result */
    NQV_RESULT_PROOF = 1,    /* a proof was verified, with whatever verdict */
    NQV_RESULT_OUTPUT = 2,   /* what `show` prints */
    NQV_RESULT_ERROR = 3,    /* a command failed */
    NQV_RESULT_PROGRESS = 4, /* work begins, and the script has set SILENT to false */
    NQV_RESULT_WARNING = 5   /* only from nqv_script_warning() */
} nqv_result_type;

/* Hears of each result as soon as there is one. The result is lent until the function returns. It
 * may use the context, within the run's time limit, but not free it. */
typedef void (*nqv_result_function)(void *user, const nqv_result *result);

/* Runs the script in a file. `listener` may be NULL. NQV_OK says that the script was run, not that
 * its commands succeeded: see nqv_script_verdict(). The call fails if the file cannot be read, if
 * the allocator fails, or if it is cancelled. A command past the memory limit is an error result.
 */
NQV_API nqv_status nqv_script_run_file(nqv_context *ctx, const char *path,
                                       nqv_result_function listener, void *user,
                                       nqv_script **script);

/* The same for `length` bytes, read as if they were the file at `path`, which need not exist: it
 * names the script in results, and the script's own paths are relative to it. */
NQV_API nqv_status nqv_script_run_text(nqv_context *ctx, const char *bytes, size_t length,
                                       const char *path, nqv_result_function listener, void *user,
                                       nqv_script **script);

/* NQV_REFUTED if a proof is refuted; NQV_HOLDS if every proof holds and no command failed;
 * otherwise NQV_UNKNOWN. Imported scripts count. A script with no proof holds. */
NQV_API nqv_verdict nqv_script_verdict(const nqv_script *script);

/* The number of results that are errors. */
NQV_API size_t nqv_script_error_count(const nqv_script *script);

/* The results in the order they arose, those of imported scripts among them. */
NQV_API size_t nqv_script_result_count(const nqv_script *script);
NQV_API nqv_result *nqv_script_result(const nqv_script *script, size_t index);

/* What the script may do but probably does not mean: a qubit that looks mistyped, no proof at all,
 * an EPS that was brought into range, a generated name. Warnings are not among the results, and do
 * not change the verdict. A run keeps its first 100. Since 1.1. */
NQV_API size_t nqv_script_warning_count(const nqv_script *script);
NQV_API nqv_result *nqv_script_warning(const nqv_script *script, size_t index);

/* What a path such as "gates.flip" means at the end of the script. It must be of that kind. */
NQV_API nqv_ket *nqv_script_ket(nqv_context *ctx, const nqv_script *script, const char *path);
NQV_API nqv_operator *nqv_script_operator(nqv_context *ctx, const nqv_script *script,
                                          const char *path);
NQV_API nqv_measurement *nqv_script_measurement(nqv_context *ctx, const nqv_script *script,
                                                const char *path);
NQV_API nqv_program *nqv_script_program(nqv_context *ctx, const nqv_script *script,
                                        const char *path);
NQV_API nqv_proof *nqv_script_proof(nqv_context *ctx, const nqv_script *script, const char *path);

/* Gives up a reference. */
NQV_API void nqv_script_release(nqv_script *script);

/* The kind of a result. */
NQV_API nqv_result_type nqv_result_kind(const nqv_result *result);

/* Its place: of the mistake for an error, and otherwise of the command. Lines and columns count
 * from 1, and columns count characters. The source line is UTF-8, cut short when it is long. */
NQV_API const char *nqv_result_file(const nqv_result *result);
NQV_API size_t nqv_result_line(const nqv_result *result);
NQV_API size_t nqv_result_column(const nqv_result *result);
NQV_API const char *nqv_result_source_line(const nqv_result *result);

/* The output, the message or the progress note, with no newline at its end. For a proof,
 * its path within its file, such as "lemmas.step"; one without a name is called "example". */
NQV_API const char *nqv_result_text(const nqv_result *result);

/* The status of an error; NQV_OK for other results. */
NQV_API nqv_status nqv_result_status(const nqv_result *result);

/* The proof, or NULL for other results. */
NQV_API nqv_proof *nqv_result_proof(const nqv_result *result);

/* For the output of `show` on a proof, that proof; otherwise NULL. Since 1.1. */
NQV_API nqv_proof *nqv_result_shown_proof(const nqv_result *result);

/* For a proof written without a precondition, the one that was computed; otherwise NULL. */
NQV_API nqv_assertion *nqv_result_computed_pre(const nqv_result *result);

/* Gives up a reference. */
NQV_API void nqv_result_release(nqv_result *result);

NQV_END_DECLARATIONS

#endif
