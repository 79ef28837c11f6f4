/* A file may have millions of gates, so their statements and operators are members of pools, and
 * share what they can with recent ones. */
#ifndef NQV_QASM_GATE_CACHE_H
#define NQV_QASM_GATE_CACHE_H

#include "qasm/standard.h"

typedef struct gate_cache gate_cache;

/* Where a gate is applied. The names are asked for only if these qubits are not remembered. */
typedef struct gate_site {
    const uint32_t *wires;
    size_t count;
    uint32_t line;
    uint32_t column;
    const char *(*names)(void *user, const uint32_t *wires, size_t count);
    void *user;
} gate_site;

gate_cache *gate_cache_new(nqv_context *ctx);

/* The operator of a standard gate; and any unitary, made to last as long as those. */
const nqv_operator *gate_cache_operator(gate_cache *cache, const standard_gate *standard,
                                        const double parameters[MOST_STANDARD_PARAMETERS],
                                        bool is_version_2);
const nqv_operator *gate_cache_keep(gate_cache *cache, const nqv_operator *op);

/* The statement that applies one of those two, as a reference of the API. */
nqv_program *gate_cache_statement(gate_cache *cache, const nqv_operator *op, const gate_site *site);

#endif
