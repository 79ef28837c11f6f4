/* The handles and enumerations that all modules share, and the conventions of the API.
 *
 * Handles are opaque and immutable. Each belongs to the context that made it and dies with it.
 * Every function that returns a handle, an accessor too, returns a reference that the caller may
 * give up early with the matching nqv_*_release(); what was built from it stays valid. A returned
 * string belongs to the handle it came from.
 *
 * A constructor returns a handle, or NULL with the error in the context. Given a NULL handle it
 * returns NULL and keeps the first error. A computation returns a status, and on failure sets its
 * results to NULL. An accessor given NULL, or an index out of range, returns zero or NULL.
 *
 * Complex numbers are pairs of doubles, real part first. Matrices are row-major. A list of qubits
 * is a string of distinct names, separated by spaces or commas, the most significant first. A name
 * is a letter, _ or $ followed by letters, digits and _, and may end in indices, as q[3] does. Any
 * character outside ASCII counts as a letter. Indices start at 0. */
#ifndef NQV_TYPES_H
#define NQV_TYPES_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define NQV_API __attribute__((visibility("default")))
#else
#define NQV_API
#endif

#ifdef __cplusplus
#define NQV_BEGIN_DECLARATIONS extern "C" {
#define NQV_END_DECLARATIONS }
#else
#define NQV_BEGIN_DECLARATIONS
#define NQV_END_DECLARATIONS
#endif

NQV_BEGIN_DECLARATIONS

typedef struct nqv_context nqv_context;
typedef struct nqv_ket nqv_ket;
typedef struct nqv_operator nqv_operator;
typedef struct nqv_measurement nqv_measurement;
typedef struct nqv_condition nqv_condition;
typedef struct nqv_assertion nqv_assertion;
typedef struct nqv_state nqv_state;
typedef struct nqv_order nqv_order;
typedef struct nqv_program nqv_program;
typedef struct nqv_scheduler nqv_scheduler;
typedef struct nqv_ranking nqv_ranking;
typedef struct nqv_proof nqv_proof;

typedef enum nqv_status {
    NQV_OK = 0,
    NQV_ERROR_ARGUMENT = 1,  /* the input is not what the function needs */
    NQV_ERROR_MEMORY = 2,    /* the allocator failed */
    NQV_ERROR_LIMIT = 3,     /* past the memory limit, a size limit or the search budget */
    NQV_ERROR_TIME = 4,      /* past the time limit */
    NQV_ERROR_CANCELLED = 5, /* nqv_context_cancel() was called */
    NQV_ERROR_FILE = 6,      /* a file is missing, malformed, forbidden or cannot be written */
    NQV_ERROR_SYNTAX = 7,    /* a text does not parse */
    NQV_ERROR_NUMERIC = 8,   /* LAPACK did not converge */
    NQV_ERROR_PROOF = 9      /* a side condition of a rule fails, or evidence does not check */
} nqv_status;

typedef enum nqv_verdict {
    NQV_UNKNOWN = 0, /* neither of the others was shown */
    NQV_HOLDS = 1,   /* violated by at most the tolerance, over all states and schedulers */
    NQV_REFUTED = 2  /* violated by more than the tolerance, on a state that the result gives */
} nqv_verdict;

typedef enum nqv_mode {
    NQV_PARTIAL = 0, /* a run that does not end satisfies every postcondition */
    NQV_TOTAL = 1    /* a run that does not end satisfies none */
} nqv_mode;

/* "holds", "refuted" or "unknown". The string is static. */
NQV_API const char *nqv_verdict_name(nqv_verdict verdict);

/* A word for the status, such as "ok", "argument" or "limit". The string is static. */
NQV_API const char *nqv_status_name(nqv_status status);

NQV_END_DECLARATIONS

#endif
