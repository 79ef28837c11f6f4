/* The stated size limits. Each is far above real use, and keeps a refusal quick. */
#ifndef NQV_BASE_LIMITS_H
#define NQV_BASE_LIMITS_H

/* Choices, ifs, loops and repeats inside each other. Sequences do not count. Every walk of a
 * program recurses once for each level, and this many fit a thread's stack of 1 MB. */
#define LIMIT_NESTING 500

/* The qubits of one list or one program. */
#define LIMIT_QUBITS 100000

/* The qubits of one operator, whatever its form. A tensor product recurses once for each. */
#define LIMIT_OPERATOR_QUBITS 2048

/* An array of amplitudes has at most 2^this entries, so that BLAS can index it with an int. */
#define LIMIT_INDEX_BITS 30

/* The statements of one program, with each use of a shared part counted, and a repeat once. */
#define LIMIT_STATEMENTS 50000000

/* The bytes of a qubit's name. */
#define LIMIT_NAME_LENGTH 255

/* The bytes of a .npy file's header, which is also NumPy's limit. */
#define LIMIT_NPY_HEADER_BYTES 10000

/* The bytes of one script. */
#define LIMIT_SCRIPT_BYTES 268435456

/* The steps of a script inside each other, mere parentheses too, and the brackets of one of its
 * expressions. The reader recurses once for each. */
#define LIMIT_STEP_NESTING (LIMIT_NESTING + 100)
#define LIMIT_EXPRESSION_NESTING 200

/* Scopes and imports inside each other. A verification starts on top of their stack frames. */
#define LIMIT_SCOPE_NESTING 64

/* The different files that one run imports. Each is run once, however often it is named. */
#define LIMIT_IMPORTS 10000

/* The warnings that one run keeps. Each may look at every name for a suggestion. */
#define LIMIT_WARNINGS 100

/* OpenQASM's statements, calls and brackets inside each other. The reader recurses for each. */
#define LIMIT_QASM_NESTING 256

/* The bits of all its variables, and the digits of one number. */
#define LIMIT_QASM_CELLS 4194304
#define LIMIT_QASM_DIGITS 5000

/* The rounds of one `while` that are written out, before it is kept as a loop. */
#define LIMIT_QASM_ROUNDS 1000000

/* The run-time bits that an angle, an index or the result of an extern may depend on. */
#define LIMIT_QASM_CASE_BITS 16

/* The Boolean operations on run-time bits, and those in a row within one statement. */
#define LIMIT_QASM_FORMULAS 10000000
#define LIMIT_QASM_FORMULA_DEPTH 2000

/* The bits of a product or a quotient. */
#define LIMIT_QASM_PRODUCT_BITS 1024

/* The qubits and the steps of a gate whose root is taken; high powers inside each other; and the
 * exponent up to which a double holds every whole number. */
#define LIMIT_QASM_POWER_QUBITS 8
#define LIMIT_QASM_ROOT_STEPS 1024
#define LIMIT_QASM_POWER_DEPTH 16
#define LIMIT_QASM_EXPONENT 0x1p53

/* The instructions, arguments and targets of a Stim file with its blocks written out, and those
 * blocks inside each other. */
#define LIMIT_STIM_SIZE 100000000
#define LIMIT_STIM_NESTING 100

/* The highest number of a qubit or a sweep bit, and the longest look back, which are Stim's too. */
#define LIMIT_STIM_INDEX 16777215

/* The detectors and the observables of an error model. A search keeps arrays of these lengths. */
#define LIMIT_DETECTORS 10000000
#define LIMIT_OBSERVABLES 100000

/* The detectors and observables that one error in a circuit flips, and that all faults do. Where
 * detectors never close, time and memory grow with the square of the first. */
#define LIMIT_ERROR_SYMPTOMS 30000
#define LIMIT_MODEL_SYMPTOMS 100000000

#endif
