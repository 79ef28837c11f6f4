/* libnqv verifies nondeterministic quantum programs. This header includes all the others but
 * nqv/gsl.h. The conventions are in nqv/types.h. */
#ifndef NQV_NQV_H
#define NQV_NQV_H

#include <nqv/assertion.h>
#include <nqv/condition.h>
#include <nqv/context.h>
#include <nqv/distance.h>
#include <nqv/equal.h>
#include <nqv/error_model.h>
#include <nqv/ket.h>
#include <nqv/measurement.h>
#include <nqv/npy.h>
#include <nqv/operator.h>
#include <nqv/order.h>
#include <nqv/outcomes.h>
#include <nqv/outline.h>
#include <nqv/program.h>
#include <nqv/proof.h>
#include <nqv/qasm.h>
#include <nqv/ranking.h>
#include <nqv/rule.h>
#include <nqv/scheduler.h>
#include <nqv/script.h>
#include <nqv/semantics.h>
#include <nqv/state.h>
#include <nqv/stim.h>
#include <nqv/types.h>
#include <nqv/verify.h>
#include <nqv/version.h>
#include <nqv/wp.h>

#endif
