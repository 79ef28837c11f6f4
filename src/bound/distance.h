/* The result for a caller: the bounds of a ledger, whose witness has been replayed. */
#ifndef NQV_BOUND_DISTANCE_H
#define NQV_BOUND_DISTANCE_H

#include "bound/ledger.h"
#include "noise/model.h"

#include <nqv/distance.h>

/* `obstacle` is what stopped the search, or NULL. */
const nqv_distance *distance_new(nqv_context *ctx, const nqv_error_model *model, const ledger *book,
                                 const char *obstacle);

/* certificate.c: a ledger's evidence as text; and the ledger that such a text proves. */
const char *ledger_text(nqv_context *ctx, const ledger *book);
const ledger *ledger_replayed(nqv_context *ctx, const checks *whole, const char *bytes,
                              size_t length);

const char *bound_method_name(bound_method method);

#endif
