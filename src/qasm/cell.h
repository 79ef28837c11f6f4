/* A cell is one bit of a variable. While its value is known at read time, the program has no
 * statement for it; it is stored in its run-time bit only where paths that disagree meet. */
#ifndef NQV_QASM_CELL_H
#define NQV_QASM_CELL_H

#include "assertion/names.h"
#include "linalg/amplitude.h"
#include "qasm/arena.h"
#include "qasm/formula.h"

/* The cells of a float hold an index into the list of all values that its variable has had. */
#define NUMBER_CELLS 24

typedef uint8_t knowledge;

enum {
    KNOWN_ZERO,
    KNOWN_ONE,
    KNOWN_NOT
};

typedef struct cell_state {
    knowledge known;  /* its value */
    knowledge stored; /* what its run-time bit holds, if the value is known */
} cell_state;

typedef struct variable {
    const struct symbol *declared; /* NULL for a bit of the reader's */
    const char *name;
    uint32_t first;
    uint32_t count;
    bool is_indexed;
    bool is_live;
    bool may_be_unstored;
    struct variable *next_instance; /* of a symbol in recursive calls */
    amplitude *numbers;
    size_t number_count;
    bool was_read_past_end;
} variable;

typedef struct cell {
    variable *owner;
    uint32_t written_at; /* by the reading's clock */
    uint32_t touched_at; /* when what is known of it last changed */
    uint32_t mark;
    uint32_t position;
    cell_state state;
    bool is_used; /* its run-time bit is named somewhere */
} cell;

typedef struct cell_change {
    uint32_t cell;
    cell_state state;
} cell_change;

typedef struct change_list {
    size_t count;
    const cell_change *items;
} change_list;

/* A live variable whose cells are all 0, or NULL after a failure. */
variable *variable_declare(reading *in, struct symbol *declared, size_t count, bool is_indexed);

/* The index of a number in a variable's list, and the number at an index. */
uint32_t variable_index_of(reading *in, variable *owner, amplitude number);
amplitude variable_number(variable *owner, size_t index);

/* A run-time bit of the reader's own, of which nothing is ever known. */
uint32_t cell_of_reader(reading *in, const char *stem, size_t number);

/* The name of the run-time bit, in the scratch arena. */
const char *cell_name(reading *in, uint32_t index);

/* "name[index]". */
const char *indexed_name(arena *memory, const char *name, uint32_t index);

formula cell_read(reading *in, uint32_t index);

/* Fails because the value of this cell is needed at read time. */
void cell_want(reading *in, uint32_t index);

/* Sets the state with no statement: as a join finds it; where a test has shown the value; after a
 * statement that wrote the run-time bit. */
void cell_set(reading *in, uint32_t index, cell_state state);
void cell_assume(reading *in, uint32_t index, bool value);
void cell_overwritten(reading *in, uint32_t index);

/* Gives all the cells their values at once. */
void cells_assign(reading *in, const uint32_t *targets, const formula *values, size_t count);

/* Stores what is known of a variable; or of the first `live` ones: all, or those that can change.
 */
void variable_store(reading *in, const variable *owner);
void cells_store(reading *in, size_t live, bool all);

/* Forgets the values of their cells that were touched since the clock showed `since`. */
void cells_forget(reading *in, size_t live, uint32_t since);

/* Between these, changes are noted. The second takes them back if asked. */
size_t trail_open(reading *in);
void trail_close(reading *in, size_t opened, bool undo);

/* The present state of each cell of a live variable that has changed, in the scratch arena; and
 * whether what is known of one of them differs from what was. */
change_list trail_changes(reading *in, size_t opened);
bool trail_shows_news(reading *in, size_t opened);

#endif
