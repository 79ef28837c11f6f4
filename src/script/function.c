#include "script/function.h"

#include "base/limits.h"
#include "base/text.h"
#include "script/nested.h"

#include <nqv/ket.h>
#include <nqv/measurement.h>
#include <nqv/operator.h>

/* A call whose number of arguments is right. `subject` names an argument in messages. */
typedef struct application {
    nqv_context *ctx;
    const script_function *function;
    const value *arguments;
    size_t count;
    const char *subject;
} application;

struct script_function {
    const char *name;
    size_t least_arguments;
    size_t most_arguments;
    value (*apply)(const application *given);

    /* For the functions that share an `apply`. */
    amplitude (*of_number)(amplitude);
    nqv_operator *(*of_angle)(nqv_context *, double);
    nqv_operator *(*of_ket)(nqv_context *, const nqv_ket *);
};

static const void *argument(const application *given, size_t index, value_kind kind)
{
    value chosen = given->arguments[index];
    return value_is(given->ctx, chosen, kind, given->subject) ? chosen.object : NULL;
}

static size_t qubit_count_argument(const application *given, size_t index)
{
    uint64_t count = value_whole(given->ctx, given->arguments[index], given->subject);
    if (count > LIMIT_OPERATOR_QUBITS)
        fail(given->ctx, NQV_ERROR_LIMIT, "an operator may have %d qubits, not %ju",
             LIMIT_OPERATOR_QUBITS, (uintmax_t)count);
    return (size_t)count;
}

#define NEW_OPERATOR(given, call) value_of(VALUE_OPERATOR, NESTED_HANDLE((given)->ctx, call))

static value apply_to_number(const application *given)
{
    argument(given, 0, VALUE_NUMBER);
    return value_number(given->ctx, given->function->of_number(given->arguments[0].number));
}

static value apply_to_angle(const application *given)
{
    double angle = value_real(given->ctx, given->arguments[0], given->subject);
    return NEW_OPERATOR(given, given->function->of_angle(given->ctx, angle));
}

static value apply_to_ket(const application *given)
{
    const nqv_ket *ket = argument(given, 0, VALUE_KET);
    return NEW_OPERATOR(given, given->function->of_ket(given->ctx, ket));
}

static value apply_eye(const application *given)
{
    size_t qubits = qubit_count_argument(given, 0);
    return NEW_OPERATOR(given, nqv_operator_identity(given->ctx, qubits));
}

static value apply_outer(const application *given)
{
    const nqv_ket *a = argument(given, 0, VALUE_KET);
    const nqv_ket *b = argument(given, 1, VALUE_KET);
    return NEW_OPERATOR(given, nqv_operator_outer(given->ctx, a, b));
}

static value apply_dagger(const application *given)
{
    if (given->arguments[0].kind == VALUE_NUMBER)
        return value_number(given->ctx, conj(given->arguments[0].number));
    const nqv_operator *op = argument(given, 0, VALUE_OPERATOR);
    return NEW_OPERATOR(given, nqv_operator_adjoint(given->ctx, op));
}

static value apply_ctrl(const application *given)
{
    const nqv_operator *op = argument(given, 0, VALUE_OPERATOR);
    size_t controls = given->count == 2 ? qubit_count_argument(given, 1) : 1;
    return NEW_OPERATOR(given, nqv_operator_controlled(given->ctx, op, controls));
}

static value apply_kron(const application *given)
{
    nqv_context *ctx = given->ctx;
    scope temporaries = scope_open(ctx);
    value_kind kind = given->arguments[0].kind == VALUE_KET ? VALUE_KET : VALUE_OPERATOR;
    const void *product = argument(given, 0, kind);
    for (size_t i = 1; i < given->count && product; i++) {
        const void *factor = argument(given, i, kind);
        product = kind == VALUE_KET ? NESTED_HANDLE(ctx, nqv_ket_tensor(ctx, product, factor))
                                    : NESTED_HANDLE(ctx, nqv_operator_tensor(ctx, product, factor));
        product = scope_keep(ctx, temporaries, product);
    }
    return value_of(kind, product);
}

static value apply_span(const application *given)
{
    nqv_ket **kets = array_new(given->ctx, given->count, sizeof(nqv_ket *));
    for (size_t i = 0; kets && i < given->count; i++) {
        const nqv_ket *ket = argument(given, i, VALUE_KET);
        kets[i] = ket ? object_cache(ket) : NULL;
    }
    return NEW_OPERATOR(given, nqv_operator_span(given->ctx, kets, given->count));
}

static value apply_within(const application *given)
{
    uint64_t weight = value_whole(given->ctx, given->arguments[0], given->subject);
    const nqv_operator *space = argument(given, 1, VALUE_OPERATOR);
    return NEW_OPERATOR(given, nqv_operator_within(given->ctx, weight, space));
}

static value apply_measurement(const application *given)
{
    nqv_context *ctx = given->ctx;
    const nqv_operator *first = argument(given, 0, VALUE_OPERATOR);
    const nqv_operator *last = argument(given, given->count - 1, VALUE_OPERATOR);
    return value_of(VALUE_MEASUREMENT,
                    NESTED_HANDLE(ctx, given->count == 1 ? nqv_measurement_projective(ctx, first)
                                                         : nqv_measurement_new(ctx, first, last)));
}

static const script_function functions[] = {
    {"sqrt", 1, 1, .apply = apply_to_number, .of_number = csqrt},
    {"exp", 1, 1, .apply = apply_to_number, .of_number = cexp},
    {"sin", 1, 1, .apply = apply_to_number, .of_number = csin},
    {"cos", 1, 1, .apply = apply_to_number, .of_number = ccos},
    {"rx", 1, 1, .apply = apply_to_angle, .of_angle = nqv_operator_rx},
    {"ry", 1, 1, .apply = apply_to_angle, .of_angle = nqv_operator_ry},
    {"rz", 1, 1, .apply = apply_to_angle, .of_angle = nqv_operator_rz},
    {"phase", 1, 1, .apply = apply_to_angle, .of_angle = nqv_operator_phase},
    {"proj", 1, 1, .apply = apply_to_ket, .of_ket = nqv_operator_projector},
    {"diag", 1, 1, .apply = apply_to_ket, .of_ket = nqv_operator_diagonal},
    {"eye", 1, 1, .apply = apply_eye},
    {"outer", 2, 2, .apply = apply_outer},
    {"dagger", 1, 1, .apply = apply_dagger},
    {"ctrl", 1, 2, .apply = apply_ctrl},
    {"kron", 1, SIZE_MAX, .apply = apply_kron},
    {"span", 1, SIZE_MAX, .apply = apply_span},
    {"within", 2, 2, .apply = apply_within},
    {"measurement", 1, 2, .apply = apply_measurement},
};

const char *function_name(size_t index)
{
    return index < sizeof functions / sizeof *functions ? functions[index].name : NULL;
}

const script_function *function_find(const token *name)
{
    for (size_t i = 0; function_name(i); i++)
        if (token_is(name, functions[i].name))
            return &functions[i];
    return NULL;
}

value function_apply(nqv_context *ctx, const script_function *function, const value *arguments,
                     size_t count)
{
    size_t least = function->least_arguments;
    size_t most = function->most_arguments;
    const char *wanted = most == 1 ? "one argument" : least == 1 ? "one or two" : "two arguments";
    if (count < least || count > most)
        fail(ctx, NQV_ERROR_ARGUMENT, "%s was given %zu argument%s, and takes %s", function->name,
             count, count == 1 ? "" : "s", wanted);
    const char *subject =
        string_print(ctx, "%s argument of %s", count == 1 ? "the" : "an", function->name);
    if (failed(ctx))
        return NO_VALUE;
    return function->apply(&(application){ctx, function, arguments, count, subject});
}
