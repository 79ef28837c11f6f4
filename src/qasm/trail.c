/* The log of changes to cells, by which a branch or a trial is taken back. */
#include "qasm/reading.h"

size_t trail_open(reading *in)
{
    in->open_trails++;
    return in->trail.count;
}

void trail_close(reading *in, size_t opened, bool undo)
{
    while (undo && in->trail.count > opened) {
        cell_change change = in->trail.items[--in->trail.count];
        in->cells.items[change.cell].state = change.state;
    }
    if (--in->open_trails == 0)
        in->trail.count = 0;
}

/* The cell of an entry, if it is live and this walk has not met it yet. */
static const cell *newly_met(reading *in, size_t index)
{
    cell *changed = &in->cells.items[in->trail.items[index].cell];
    if (changed->mark == in->mark || !changed->owner->is_live)
        return NULL;
    changed->mark = in->mark;
    return changed;
}

change_list trail_changes(reading *in, size_t opened)
{
    cell_change *changes = arena_take(in->scratch, in->trail.count - opened, sizeof *changes);
    size_t count = 0;
    in->mark++;
    for (size_t i = opened; changes && i < in->trail.count; i++) {
        const cell *changed = newly_met(in, i);
        if (changed)
            changes[count++] = (cell_change){in->trail.items[i].cell, changed->state};
    }
    return (change_list){count, changes};
}

bool trail_shows_news(reading *in, size_t opened)
{
    in->mark++;
    for (size_t i = opened; i < in->trail.count; i++) {
        const cell *changed = newly_met(in, i);
        if (changed && changed->state.known != in->trail.items[i].state.known)
            return true;
    }
    return false;
}
