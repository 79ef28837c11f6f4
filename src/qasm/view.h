/* What names and expressions stand for. A view is a row of qubits, cells or formulas with a type,
 * so that registers, integers and arrays are all indexed, sliced and joined in one way. */
#ifndef NQV_QASM_VIEW_H
#define NQV_QASM_VIEW_H

#include "qasm/cell.h"
#include "qasm/syntax.h"

typedef enum view_kind {
    VIEW_FORMULAS,
    VIEW_CELLS,
    VIEW_QUBITS
} view_kind;

typedef struct view {
    view_kind kind;
    bool is_read_only;
    type type;           /* of an array's elements */
    size_t rank;         /* zero unless it is an array */
    const size_t *sizes; /* the outermost first */
    size_t count;
    const uint32_t *items; /* NULL for the numbers from `first` on */
    uint32_t first;
} view;

typedef struct binding {
    symbol *named;
    const struct binding *outer; /* in a recursive call */
    bool is_datum;
    datum value;
    view where;
} binding;

static inline uint32_t view_item(const view *row, size_t index)
{
    return row->items ? row->items[index] : row->first + (uint32_t)index;
}

static inline view view_of_qubit(uint32_t index)
{
    return (view){VIEW_QUBITS, false, {TYPE_QUBIT, false, 1}, 0, NULL, 1, NULL, index};
}

/* The items of one value of this type. */
size_t view_stride(type of);

/* One element of an array's outermost dimension, or one bit or qubit of a register. */
view view_element(const view *whole, size_t index);

/* whole[indices], where `name` is for messages; and a ++ b. */
view view_index(reading *in, const view *whole, const expression *indices, const char *name);
view view_join(reading *in, const view *a, const view *b);

view view_of_datum(reading *in, const datum *value);
datum view_read(reading *in, const view *row);

/* qasm/evaluate.c. */
datum evaluate(reading *in, const expression *what);
view evaluate_view(reading *in, const expression *what);
view evaluate_qubits(reading *in, const expression *what);
int64_t evaluate_integer(reading *in, const expression *what, const char *role);
double evaluate_real(reading *in, const expression *what);

/* A view with the type and the shape, and with no items yet. */
view evaluate_type(reading *in, const type_syntax *written);

/* qasm/binding.c. Bindings and variables last until the scope that they are made in is left. */
typedef struct binding_mark {
    size_t bindings;
    size_t live;
} binding_mark;

binding_mark bindings_enter(const reading *in);
void bindings_leave(reading *in, binding_mark entered);

void bind_datum(reading *in, symbol *named, const datum *value);
void bind_view(reading *in, symbol *named, const view *where);

/* Binds a name to new qubits or to a new variable of this shape, which it returns. */
view bind_new(reading *in, symbol *named, view shape);

/* The qubit $N, where the word is N. */
uint32_t bind_physical(reading *in, entry *number);

/* Gives a qubit the present mark, and fails if it has it already. */
void wire_take_once(reading *in, uint32_t index);

/* qasm/assign.c. An assignment is first prepared, which has no effect, and then carried out. */
typedef struct assignment {
    size_t count;
    uint32_t *cells;
    formula *values;
} assignment;

assignment assignment_of_datum(reading *in, const view *target, const datum *value, bool is_cast);
assignment assignment_of_expression(reading *in, const view *target, const expression *value);
void assignment_make(reading *in, assignment prepared);

/* Binds a parameter or a loop's variable to a value of its own, which the assignment completes. */
assignment bind_copy(reading *in, symbol *named, type of, const datum *value);

/* Whether a view can be assigned to; if not, fails. */
bool view_is_writable(reading *in, const view *target);

#endif
