/* Faults as SVG: a dot for each qubit or detector, a numbered disc on each that a fault touches,
 * and a legend. Lengths are in pixels. */
#include "base/escape.h"
#include "base/file.h"
#include "noise/layout.h"

#include <math.h>
#include <string.h>

#define WORK_PER_SHAPE 1000

#define MARGIN 24.0
#define LINE_HEIGHT 24.0
#define BASELINE 4.5        /* below the middle of a line of text */
#define CHARACTER_WIDTH 7.9 /* of a monospaced font of 13 pixels */
#define DOT_RADIUS 3.0
#define DISC_RADIUS 10.0
#define SPACING 56.0 /* between neighbours, while the map is below its greatest size */
#define GREATEST_MAP 720.0

/* Points within a cell count as one. Discs on one point are fanned out, up to so many. */
#define CELL 3.0
#define FAN_STEP 19.0
#define LONGEST_FAN 4

/* The discs of one fault. A longer product is drawn in part. */
#define MOST_DISCS 200

/* The first four are by letter. Their colours stay apart for the colour-blind. */
enum {
    SHADE_RESULT = LETTER_I,
    SHADE_DETECTOR = LETTER_MASK + 1,
    SHADE_SEVERAL,
    SHADE_COUNT
};
static const struct {
    const char *colour;
    const char *meaning;
} shades[SHADE_COUNT] = {[SHADE_RESULT] = {"#8a6d00", "flipped result or herald"},
                         [LETTER_X] = {"#d55e00", "X error"},
                         [LETTER_Y] = {"#00875f", "Y error"},
                         [LETTER_Z] = {"#0060a8", "Z error"},
                         [SHADE_DETECTOR] = {"#8e4585", "flipped detector"},
                         [SHADE_SEVERAL] = {"#444444", NULL}};

typedef struct disc {
    point at;
    unsigned shade;
} disc;

typedef struct drawing {
    nqv_context *ctx;
    const nqv_error_model *model;
    layout *plan;
    double scale;
    point origin;
    uint8_t *cells; /* 0 if empty, and otherwise one more than the discs there */
    size_t cells_across;

    /* The layers, from the bottom. */
    text *links;
    text *discs;
    text *words;
    double right;
    bool shade_used[SHADE_COUNT];
} drawing;

/* A fault's discs, in the file's coordinates. Returns their number. */
static size_t discs_of(const drawing *page, size_t fault, disc found[MOST_DISCS])
{
    const listing *file = page->model->file;
    size_t count = 0;
    if (!file || !file->is_circuit) {
        column flipped = checks_detectors_of(page->model->matrix, fault);
        for (; count < flipped.count && count < MOST_DISCS; count++)
            found[count] = (disc){page->plan->homes[flipped.symptoms[count]], SHADE_DETECTOR};
        return count;
    }
    const error_site *site = &page->model->origins[fault].first;
    const instruction *at = &file->instructions[site->when.index];
    bool measures = at->code->effect == EFFECT_MEASURE || at->code->effect == EFFECT_MEASURE_RESET;
    group factors = group_from(file, at, site->target);
    for (size_t i = 0; i < factors.count && count < MOST_DISCS; i++) {
        unsigned letter = site_letter(file, site, i);
        if (factors.targets[i].kind == TARGET_QUBIT && (letter != LETTER_I || factors.count == 1))
            found[count++] =
                (disc){layout_point(page->plan, factors.targets[i].value, site->when.step),
                       measures ? SHADE_RESULT : letter};
    }
    return count;
}

static point on_map(const drawing *page, point given)
{
    const point *least = &page->plan->least;
    return (point){(given.x - least->x) * page->scale, (given.y - least->y) * page->scale};
}

static uint8_t *cell_at(const drawing *page, point mapped)
{
    return &page->cells[(size_t)(mapped.y / CELL) * page->cells_across + (size_t)(mapped.x / CELL)];
}

/* Chooses the scale, and returns the size of the map. */
static point fit_map(drawing *page, const size_t *faults, size_t count)
{
    layout *plan = page->plan;
    for (size_t i = 0; i < count && context_spend(page->ctx, WORK_PER_SHAPE); i++) {
        disc found[MOST_DISCS];
        for (size_t k = discs_of(page, faults[i], found); k-- > 0;)
            layout_include(plan, found[k].at);
    }
    double width = plan->greatest.x - plan->least.x;
    double height = plan->greatest.y - plan->least.y;
    double longer = fmax(width, height);
    double subjects = (double)plan->count;
    double along =
        fmin(width, height) > 0 ? sqrt(subjects * longer / fmin(width, height)) : subjects;
    page->scale = fmin(SPACING * fmin(along, subjects), GREATEST_MAP) / longer;
    if (!isfinite(page->scale))
        page->scale = 0;
    point size = on_map(page, plan->greatest);
    page->cells_across = (size_t)(size.x / CELL) + 1;
    page->cells = array_zeroed(page->ctx, page->cells_across, (size_t)(size.y / CELL) + 1);
    return size;
}

static void draw_circle(text *out, point centre, double radius, const char *attributes)
{
    text_print(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\"%s/>\n", centre.x, centre.y, radius,
               attributes);
}

static void draw_dots(drawing *page, text *out)
{
    for (size_t i = 0; i < page->plan->count && context_spend(page->ctx, WORK_PER_SHAPE); i++) {
        point mapped = on_map(page, page->plan->homes[i]);
        uint8_t *cell = cell_at(page, mapped);
        if (*cell == 0)
            draw_circle(out, (point){page->origin.x + mapped.x, page->origin.y + mapped.y},
                        DOT_RADIUS, "");
        *cell = 1;
    }
}

/* With a number, unless that is 0. */
static void draw_disc(drawing *page, disc drawn, size_t number)
{
    text_print(page->discs, "<g fill=\"%s\">", shades[drawn.shade].colour);
    draw_circle(page->discs, drawn.at, DISC_RADIUS, " stroke=\"white\"");
    if (number > 0)
        text_print(page->discs, "<text x=\"%.1f\" y=\"%.1f\" fill=\"white\">%zu</text>", drawn.at.x,
                   drawn.at.y + BASELINE - 1, number);
    text_append(page->discs, "</g>\n");
    page->right = fmax(page->right, drawn.at.x + DISC_RADIUS);
}

/* Writes any string as text from a point to the right, and returns where it ends. */
static double draw_words(drawing *page, point start, const char *words)
{
    scope temporaries = scope_open(page->ctx);
    text *line = text_new(page->ctx);
    escape_line(line, words);
    text_print(page->words, "<text x=\"%.1f\" y=\"%.1f\">", start.x, start.y + BASELINE);
    for (const char *at = text_string(line); at && *at; at++) {
        /* XML forbids U+FFFE and U+FFFF, even as references. */
        bool forbidden = strncmp(at, "\xef\xbf\xbe", 3) == 0 || strncmp(at, "\xef\xbf\xbf", 3) == 0;
        if (forbidden)
            text_append(page->words, "&#xfffd;");
        else if (strchr("<>&", *at))
            text_print(page->words, "&#%d;", *at);
        else
            text_append_bytes(page->words, at, 1);
        at += forbidden ? 2 : 0;
        start.x += CHARACTER_WIDTH;
    }
    text_append(page->words, "</text>\n");
    page->right = fmax(page->right, start.x);
    scope_close(page->ctx, temporaries);
    return start.x;
}

/* Returns the shade that all its discs have, if there is one. */
static unsigned draw_fault(drawing *page, size_t fault, size_t number)
{
    disc found[MOST_DISCS];
    size_t count = discs_of(page, fault, found);
    unsigned common = count > 0 ? found[0].shade : SHADE_SEVERAL;
    for (size_t i = 0; i < count; i++) {
        point mapped = on_map(page, found[i].at);
        uint8_t *cell = cell_at(page, mapped);
        unsigned below = *cell > 0 ? *cell - 1U : 0;
        *cell = (uint8_t)(1 + (below + 1) % LONGEST_FAN);
        found[i].at = (point){page->origin.x + mapped.x + FAN_STEP * (below & 1),
                              page->origin.y + mapped.y + FAN_STEP * (below >> 1)};
        if (i > 0)
            text_print(page->links, "<path d=\"M%.1f %.1fL%.1f %.1f\"/>\n", found[i - 1].at.x,
                       found[i - 1].at.y, found[i].at.x, found[i].at.y);
        draw_disc(page, found[i], number);
        page->shade_used[found[i].shade] = true;
        common = found[i].shade == common ? common : SHADE_SEVERAL;
    }
    return common;
}

static double draw_entry(drawing *page, disc drawn, size_t number, const char *words)
{
    draw_disc(page, drawn, number);
    return draw_words(page, (point){drawn.at.x + 2 * DISC_RADIUS, drawn.at.y}, words);
}

/* The faults with their lines of the legend from `top` down, and the key to the shades above. */
static void draw_faults(drawing *page, const size_t *faults, size_t count, double top)
{
    point at = {MARGIN + DISC_RADIUS, top + LINE_HEIGHT / 2};
    for (size_t i = 0; i < count && context_spend(page->ctx, WORK_PER_SHAPE); i++) {
        scope temporaries = scope_open(page->ctx);
        text *words = text_new(page->ctx);
        model_describe(words, page->model, faults[i]);
        at.y += LINE_HEIGHT;
        draw_entry(page, (disc){at, draw_fault(page, faults[i], i + 1)}, i + 1, text_string(words));
        scope_close(page->ctx, temporaries);
    }
    at.y = top;
    static const unsigned order[] = {LETTER_X, LETTER_Y, LETTER_Z, SHADE_RESULT, SHADE_DETECTOR};
    for (size_t i = 0; i < sizeof order / sizeof *order; i++)
        if (page->shade_used[order[i]])
            at.x = draw_entry(page, (disc){at, order[i]}, 0, shades[order[i]].meaning) + 2 * MARGIN;
}

/* A grid must not pass for the shape of the device. */
static void draw_title(drawing *page, size_t count)
{
    const char *path = page->model->path;
    const layout *plan = page->plan;
    const char *grid = plan->on_grid == plan->count ? ", on a grid by number"
                                                    : ", with those that lack coordinates below";
    draw_words(page, (point){MARGIN, MARGIN},
               string_print(page->ctx, "%s%s%zu fault%s, over the %s%s",
                            path ? file_leaf(path) : "", path ? ": " : "", count,
                            count == 1 ? "" : "s",
                            page->model->qubit_places ? "qubits" : "detectors",
                            plan->on_grid > 0 ? grid : ""));
}

static void append_layer(text *out, const char *attributes, const text *layer)
{
    const char *shapes = text_string(layer);
    text_print(out, "<g %s>\n", attributes);
    text_append(out, shapes ? shapes : "");
    text_append(out, "</g>\n");
}

const char *model_picture(nqv_context *ctx, const nqv_error_model *model, const size_t *faults,
                          size_t count)
{
    scope temporaries = scope_open(ctx);
    drawing page = {.ctx = ctx, .model = model, .origin = {MARGIN + DISC_RADIUS, 3 * MARGIN}};
    page.plan = layout_new(ctx, model);
    page.links = text_new(ctx);
    page.discs = text_new(ctx);
    page.words = text_new(ctx);
    text *dots = text_new(ctx);
    text *out = text_new(ctx);
    point size = page.plan ? fit_map(&page, faults, count) : (point){0, 0};
    if (!page.plan || !page.cells)
        return scope_keep(ctx, temporaries, NULL);
    page.right = page.origin.x + size.x + DISC_RADIUS;
    double legend = page.origin.y + size.y + 2 * MARGIN;
    draw_title(&page, count);
    draw_dots(&page, dots);
    draw_faults(&page, faults, count, legend);
    double width = page.right + MARGIN;
    double height = legend + LINE_HEIGHT * (double)(count + 1) + MARGIN;
    text_print(out,
               "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
               "viewBox=\"0 0 %.0f %.0f\" font-family=\"monospace\" font-size=\"13\">\n"
               "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
               width, height, width, height);
    append_layer(out, "fill=\"#c4c4c4\"", dots);
    append_layer(out, "stroke=\"#444444\" stroke-width=\"2\"", page.links);
    append_layer(out, "text-anchor=\"middle\" font-size=\"11\" font-weight=\"bold\"", page.discs);
    append_layer(out, "fill=\"#222222\"", page.words);
    text_append(out, "</svg>\n");
    return scope_keep(ctx, temporaries, text_string(out));
}
