#include "triple.h"

#include "draw.h"

#include <math.h>

triple draw_triple(model_family family)
{
    triple claim = {.mode = draw_one_in(2) ? NQV_TOTAL : NQV_PARTIAL};
    size_t qubits = draw_register(family);
    claim.program = draw_model(family, qubits);
    claim.post = draw_assertion(qubits < 6 && draw_one_in(3) ? 2 : 1, qubits);
    claim.maps = model_meaning(claim.program);
    return claim;
}

bool triple_violate(triple *claim, double violation)
{
    const specimen_set *weakest = reference_weakest(claim->mode, claim->maps, claim->post);
    size_t qubits = claim->program->qubits;
    double room = fmax(-reference_excess(dense_zero(qubits), weakest), 0);
    const dense *shape = dense_affine(room, draw_assertion(1, qubits)->members[0], 0);
    if (draw_one_in(3))
        shape = weakest->members[draw_below(weakest->count)];
    const dense *pre = dense_affine(1, shape, violation - reference_excess(shape, weakest));
    if (dense_least(pre) < -ROUNDING || dense_greatest(pre) > 1 + ROUNDING)
        return false;
    claim->pre = set_of(pre);
    return true;
}

triple draw_violated(model_family family, double violation)
{
    triple claim = draw_triple(family);
    while (!triple_violate(&claim, violation))
        claim = draw_triple(family);
    return claim;
}

static double unless_negligible(double eigenvalue)
{
    return eigenvalue > 1e-11 ? 1 : 0;
}

static double unless_small(double eigenvalue)
{
    return eigenvalue > 0.05 ? 1 : 0;
}

triple draw_sharp(model_family family)
{
    triple claim = draw_triple(family);
    size_t qubits = claim.program->qubits;
    size_t width = draw_one_in(3) ? draw_width(qubits) : qubits;
    specimen projector = draw_projector(width);
    claim.pre = set_place(set_empty(), projector, draw_qubits(width, qubits), qubits);
    const dense *reached = dense_zero(qubits);
    for (size_t i = 0; i < claim.maps->count; i++)
        reached = dense_combine(1, reached, 1 / (double)claim.maps->count,
                                flow_forward(claim.maps->maps[i], claim.pre->members[0]));
    const dense *span = dense_function(reached, draw_one_in(3) ? unless_small : unless_negligible);
    const dense *beyond = dense_sandwich(dense_affine(-1, span, 1), claim.post->members[0]);
    if (!draw_one_in(6))
        claim.post = set_of(dense_combine(1, span, (double)draw_below(2), beyond));
    return claim;
}
