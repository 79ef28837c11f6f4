#include "noise/listing.h"

#include <float.h>
#include <math.h>

static uint32_t steps_of_round(const listing *file, uint32_t block)
{
    const instruction *begin = &file->instructions[block];
    return file->instructions[begin->end].first_step + 1 - begin->first_step;
}

/* A step is past its instruction's first by a delay of Σ round · steps of a round, over the blocks
 * around it. The inner terms together are less than one round of the block outside them, but no
 * round need divide another. So the terms of a block and those around it go from the outermost in.
 */
static uint32_t delay_inside(const listing *file, uint32_t delay, uint32_t block)
{
    if (block == NO_BLOCK || delay < steps_of_round(file, block))
        return delay;
    return delay_inside(file, delay, file->instructions[block].block) % steps_of_round(file, block);
}

uint32_t moment_round(const listing *file, moment now, uint32_t block)
{
    uint32_t delay = now.step - file->instructions[now.index].first_step;
    return delay_inside(file, delay, file->instructions[block].block) / steps_of_round(file, block);
}

moment moment_after(const listing *file, moment now)
{
    const instruction *at = &file->instructions[now.index];
    bool again = at->code->effect == EFFECT_END &&
                 moment_round(file, now, at->block) + 1 < file->instructions[at->block].number;
    return (moment){again ? at->block : now.index + 1, now.step + 1};
}

moment moment_before(const listing *file, moment now)
{
    bool again = now.index < file->count &&
                 file->instructions[now.index].code->effect == EFFECT_BEGIN &&
                 moment_round(file, now, now.index) > 0;
    return (moment){again ? file->instructions[now.index].end : now.index - 1, now.step - 1};
}

group group_from(const listing *file, const instruction *at, size_t start)
{
    const target *targets = file->targets + at->first_target;
    size_t end = start + 1;
    while (end < at->target_count && targets[end].joined)
        end++;
    return (group){targets + start, end - start};
}

group group_before(const listing *file, const instruction *at, size_t end)
{
    const target *targets = file->targets + at->first_target;
    size_t start = end - 1;
    while (targets[start].joined)
        start--;
    return (group){targets + start, end - start};
}

bool effect_has_result(effect kind)
{
    return kind == EFFECT_MEASURE || kind == EFFECT_MEASURE_RESET || kind == EFFECT_PAD ||
           kind == EFFECT_ERASE || kind == EFFECT_HERALD;
}

/* Arguments come in the order I, X, Y, Z, with the first qubit the more significant. */
static unsigned alphabetical(unsigned paulis, unsigned width)
{
    static const unsigned rank[] = {[LETTER_I] = 0, [LETTER_X] = 1, [LETTER_Y] = 2, [LETTER_Z] = 3};
    unsigned first = rank[paulis & LETTER_MASK];
    return width == 1 ? first : first << LETTER_BITS | rank[paulis >> LETTER_BITS];
}

static double share(double whole, unsigned parts)
{
    return whole > 0 ? fmax(whole / parts, DBL_MIN) : 0;
}

double error_probability(const listing *file, const instruction *at, unsigned paulis)
{
    const opcode *code = at->code;
    unsigned choices = code->width == 2 ? PAIR_PAULIS : LETTER_MASK + 1;
    if (at->argument_count == 0 || paulis >= choices)
        return 0;
    const double *arguments = file->arguments + at->first_argument;
    switch (code->effect) {
    case EFFECT_FLIP:
        return paulis == code->basis ? arguments[0] : 0;
    case EFFECT_DEPOLARIZE:
        return paulis ? share(arguments[0], choices - 1) : 0;
    case EFFECT_CHANNEL:
        return paulis ? arguments[alphabetical(paulis, code->width) - 1] : 0;
    case EFFECT_ERASE:
        return share(arguments[0], choices);
    case EFFECT_HERALD:
        return arguments[alphabetical(paulis, 1)];
    case EFFECT_MEASURE:
    case EFFECT_MEASURE_RESET:
    case EFFECT_PAD:
    case EFFECT_CORRELATED:
    case EFFECT_OTHERWISE:
    case EFFECT_SYMPTOMS:
        return paulis ? 0 : arguments[0];
    default:
        return 0;
    }
}
