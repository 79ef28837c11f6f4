#include "bound/paths.h"

#define WORD_BITS 64
#define WORK_PER_EDGE 6

typedef struct edge {
    uint32_t ends[2];
    uint64_t flips; /* of the 64 observables at hand */
} edge;

/* What a search from one source knows of a node. */
typedef struct label {
    uint64_t flips; /* on the way from the source */
    size_t search;  /* the label is of this search, and otherwise void */
    uint32_t depth;
    uint32_t arrival; /* the last edge of that way */
    bool is_removed;
} label;

typedef struct graph {
    nqv_context *ctx;
    uint32_t boundary; /* the last node */
    edge *edges;
    const lists *incident;
    label *labels;
    uint32_t *queue;
    size_t search;
    uint32_t *cycle; /* the shortest so far */
    size_t length;
} graph;

bool paths_suffice(const checks *matrix)
{
    for (size_t fault = 0; fault < matrix->count; fault++)
        if (checks_detectors_of(matrix, fault).count > 2)
            return false;
    return true;
}

static uint32_t other_end(const graph *g, uint32_t along, uint32_t node)
{
    return g->edges[along].ends[0] ^ g->edges[along].ends[1] ^ node;
}

/* The cycle that an edge closes with the ways from its ends to where they meet. */
static void record_cycle(graph *g, uint32_t closing)
{
    uint32_t ends[2] = {g->edges[closing].ends[0], g->edges[closing].ends[1]};
    g->cycle[0] = closing;
    for (g->length = 1; ends[0] != ends[1]; g->length++) {
        uint32_t *deeper = &ends[g->labels[ends[1]].depth > g->labels[ends[0]].depth];
        g->cycle[g->length] = g->labels[*deeper].arrival;
        *deeper = other_end(g, g->cycle[g->length], *deeper);
    }
}

/* A search by breadth that stops at `radius`. A cycle that flips an observable has an edge that
 * disagrees with the labels of its ends. If the cycle passes the source, their depths add up to
 * less than its length, so none shorter than the one recorded passes there. */
static void explore(graph *g, uint32_t source, size_t radius)
{
    g->labels[source] = (label){.search = ++g->search};
    g->queue[0] = source;
    for (size_t next = 0, count = 1; next < count; next++) {
        const label *near = &g->labels[g->queue[next]];
        column edges = lists_at(g->incident, g->queue[next]);
        if (near->depth > radius || !context_spend(g->ctx, WORK_PER_EDGE * (double)edges.count))
            return;
        for (const uint32_t *along = edges.symptoms; along < edges.symptoms + edges.count;
             along++) {
            uint32_t node = other_end(g, *along, g->queue[next]);
            label *far = &g->labels[node];
            uint64_t flips = near->flips ^ g->edges[*along].flips;
            if (far->is_removed)
                continue;
            if (far->search != g->search) {
                *far = (label){flips, g->search, near->depth + 1, *along, false};
                g->queue[count++] = node;
            } else if (far->flips != flips && (size_t)near->depth + far->depth + 1 < g->length) {
                record_cycle(g, *along);
            }
        }
    }
}

/* Every cycle that flips an observable passes the boundary, or else has an edge that disagrees with
 * a spanning forest of the rest. So it passes one of the `sources`. */
static void mark_sources(graph *g, size_t edge_count, bool *sources)
{
    size_t earlier = g->search;
    for (uint32_t node = 0; node < g->boundary; node++)
        if (g->labels[node].search <= earlier)
            explore(g, node, SIZE_MAX);
    for (const edge *e = g->edges; e < g->edges + edge_count; e++)
        if (e->ends[1] != g->boundary &&
            (g->labels[e->ends[0]].flips ^ g->labels[e->ends[1]].flips) != e->flips)
            sources[e->ends[0]] = true;
}

static void shorten(graph *g, size_t edge_count)
{
    scope temporaries = scope_open(g->ctx);
    bool *sources = array_zeroed(g->ctx, g->boundary, sizeof *sources);
    for (uint32_t node = 0; node <= g->boundary; node++)
        g->labels[node].is_removed = false;
    explore(g, g->boundary, SIZE_MAX);
    g->labels[g->boundary].is_removed = true;
    if (sources)
        mark_sources(g, edge_count, sources);
    for (uint32_t node = 0; sources && !failed(g->ctx) && node < g->boundary; node++)
        if (sources[node]) {
            explore(g, node, g->length / 2);
            g->labels[node].is_removed = true;
        }
    scope_close(g->ctx, temporaries);
}

static const lists *connect(graph *g, const checks *matrix)
{
    lists *ends = lists_new(g->ctx);
    for (size_t fault = 0; !failed(g->ctx) && fault < matrix->count; fault++) {
        column detectors = checks_detectors_of(matrix, fault);
        for (size_t side = 0; side < 2; side++) {
            g->edges[fault].ends[side] =
                side < detectors.count ? detectors.symptoms[side] : g->boundary;
            lists_push(g->ctx, ends, g->edges[fault].ends[side]);
        }
        lists_close(g->ctx, ends);
    }
    return lists_transposed(g->ctx, ends, (size_t)g->boundary + 1);
}

/* Takes the 64 observables that start at symptom `first`. Returns whether a fault flips one. */
static bool attend(graph *g, const checks *matrix, size_t first)
{
    bool is_flipped = false;
    for (size_t fault = 0; fault < matrix->count; fault++) {
        column flipped = checks_observables_of(matrix, fault);
        g->edges[fault].flips = 0;
        for (size_t i = 0; i < flipped.count; i++)
            if (flipped.symptoms[i] >= first && flipped.symptoms[i] - first < WORD_BITS)
                g->edges[fault].flips |= UINT64_C(1) << (flipped.symptoms[i] - first);
        is_flipped |= g->edges[fault].flips != 0;
    }
    return context_spend(g->ctx, WORK_PER_EDGE * (double)matrix->count) && is_flipped;
}

const lists *paths_shortest(nqv_context *ctx, const checks *matrix)
{
    if (!matrix)
        return NULL;
    if (!paths_suffice(matrix))
        return fail(ctx, NQV_ERROR_PROOF, "a fault flips more than two detectors of a graph");
    scope temporaries = scope_open(ctx);
    size_t nodes = matrix->detectors + 1;
    graph g = {.ctx = ctx,
               .boundary = (uint32_t)matrix->detectors,
               .edges = array_new(ctx, matrix->count, sizeof(edge)),
               .labels = array_zeroed(ctx, nodes, sizeof(label)),
               .queue = array_new(ctx, nodes, sizeof(uint32_t)),
               .cycle = array_new(ctx, nodes, sizeof(uint32_t)),
               .length = SIZE_MAX};
    g.incident = connect(&g, matrix);
    for (size_t first = 0; !failed(ctx) && first < matrix->observables; first += WORD_BITS)
        if (attend(&g, matrix, matrix->detectors + first))
            shorten(&g, matrix->count);
    lists *found = lists_new(ctx);
    for (size_t i = 0; g.length < SIZE_MAX && i < g.length; i++)
        lists_push(ctx, found, g.cycle[i]);
    if (g.length < SIZE_MAX)
        lists_close(ctx, found);
    return scope_keep(ctx, temporaries, found);
}
