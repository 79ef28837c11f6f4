#include "noise/model.h"

const char *model_picture(nqv_context *ctx, const nqv_error_model *model, const size_t *faults,
                          size_t count)
{
    text *out = text_new(ctx);
    text_append(out, "<svg xmlns=\"http://www.w3.org/2000/svg\">");
    for (size_t i = 0; i < count; i++)
        text_print(out, "<text y=\"%zu\">line %zu</text>", 20 * (i + 1),
                   nqv_error_model_fault_line(model, faults[i]));
    text_append(out, "</svg>\n");
    return text_string(out);
}
