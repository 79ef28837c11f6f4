/* Numbers, kets and arrays as they are written out. */
#ifndef NQV_SCRIPT_LITERAL_H
#define NQV_SCRIPT_LITERAL_H

#include "script/reader.h"

/* The next token, which is of that kind. */
value read_number(reader *in);
value read_ket(reader *in);

/* [a, b] as a ket, or [[a, b], [c, d]] as an operator. */
value read_array(reader *in, value (*read_entry)(reader *in));

#endif
