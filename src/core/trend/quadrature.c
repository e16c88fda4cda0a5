#include "core/trend/quadrature.h"

#include <string.h>

#include "core/base/parallel.h"
#include "core/trend/interior.h"

#define NODES_PER_CHUNK 32768
#define LINES_PER_CHUNK 1024
#define MOST_CLASSES 65536

/* Chunks are made longer if their sums would be more than this together, as for 1,000 terms. */
#define MOST_SUMS ((size_t) 1 << 26)

/* One of `count` nodes on a piece; the count is a power of two. */
static inline QuadratureNode
node_on_piece(double from, double length, size_t number, size_t count)
{
    size_t part = number / GAUSS_NODE_COUNT, parts = divide_rounding_up(count, GAUSS_NODE_COUNT);
    QuadratureNode node = gauss_node(size_min(count, GAUSS_NODE_COUNT), number % GAUSS_NODE_COUNT);

    if (parts > 1)
        length /= parts;
    return (QuadratureNode){from + (part + node.at) * length, node.weight * length};
}

/* A piece much shorter than its panel needs fewer. */
static size_t
nodes_for_piece(const Cuts *panels, double from, double length, int level)
{
    size_t end = count_below(panels->at + 1, panels->count - 2, from + length / 2) + 1;
    double panel = panels->at[end] - panels->at[end - 1];

    return (size_t) (20 * length <= panel  ? 1
                     : 4 * length <= panel ? 2
                                           : GAUSS_NODE_COUNT)
           << level;
}

/* ---- Making nodes ---- */

typedef struct Scan Scan;

struct Scan
{
    Job *job;
    const Quadrature *quadrature;
    Status (*consume)(Scan *scan); /* takes the evaluated batch */
    void *consumer;
    double *class_areas; /* if set, the nodes are only added to these */

    Batch batch, probe;
    Cuts cuts;
    InteriorSpans interior;
    double node_count, missing_area;
};

static size_t
level_count(const Trend *trend, size_t covariate)
{
    return trend->covariates.items[covariate].zones->factor.labels.count;
}

static void
add_to_classes(const Trend *trend, Batch *batch, double *areas)
{
    for (size_t i = 0; i < batch->count; i++)
    {
        size_t class = 0;

        for (size_t c = trend->covariates.count; c-- > 0;)
            class =
                class * level_count(trend, c) + (size_t) batch->names[NAME_FIRST_COVARIATE + c][i];
        areas[class] += batch->design[DESIGN_WEIGHT][i];
    }
    batch->count = 0;
}

static Status
flush(Scan *scan)
{
    const Trend *trend = scan->quadrature->mesh->trend;
    const Overlay *overlay = scan->quadrature->mesh->overlay;
    BatchRow weights;

    scan->node_count += scan->batch.count;
    if (scan->quadrature->class_areas == NULL)
        batch_look_up(trend, &scan->batch);
    scan->missing_area += batch_drop_missing(trend, &scan->batch);
    if (scan->class_areas != NULL)
        add_to_classes(trend, &scan->batch, scan->class_areas);
    if (overlay != NULL)
        memcpy(weights, scan->batch.design[DESIGN_WEIGHT], sizeof weights);
    for (uint32_t type = trend->first_type; scan->batch.count > 0 && type < trend->end_type; type++)
    {
        batch_set_type(&scan->batch, type);
        TRY(batch_evaluate_strictly(scan->job, trend, &scan->batch));
        if (overlay != NULL)
            TRY(overlay->evaluate(scan->job, overlay, &scan->batch));
        TRY(scan->consume(scan));
        if (overlay != NULL)
            memcpy(scan->batch.design[DESIGN_WEIGHT], weights, sizeof weights);
        TRY(job_poll(scan->job));
    }
    scan->batch.count = 0;
    return job_poll(scan->job);
}

static inline Status
add_node(Scan *scan, double x, double y, double weight)
{
    Batch *batch = &scan->batch;

    batch->names[NAME_X][batch->count] = x;
    batch->names[NAME_Y][batch->count] = y;
    batch->design[DESIGN_WEIGHT][batch->count] = weight;
    return ++batch->count == BATCH_SIZE ? flush(scan) : STATUS_SUCCESS;
}

static double
line_spacing(const Quadrature *quadrature)
{
    return ldexp(quadrature->mesh->overlay->spacing, -quadrature->level);
}

static size_t
nodes_along_line(const Quadrature *quadrature, double from, double length)
{
    const Mesh *mesh = quadrature->mesh;
    size_t count = mesh->smooth ? nodes_for_piece(&mesh->x.panels, from, length, 0) : 1;

    if (mesh->overlay == NULL)
        return mesh->smooth ? count << quadrature->level : 1;
    return count > 1 ? count << quadrature->level / 2 : mesh->overlay->stepped ? 1 : 2;
}

static Status
scan_span(Scan *scan, QuadratureNode line, double from, double to)
{
    const Mesh *mesh = scan->quadrature->mesh;
    ScanLine span = {false, line.at, from, to, 0};

    TRY(mesh_cut_line(scan->job, mesh, &span, &scan->probe, &scan->cuts));
    if (mesh->overlay != NULL)
        TRY(mesh->overlay->cut(scan->job, mesh->overlay, &span, line_spacing(scan->quadrature),
                               &scan->cuts));
    for (size_t piece = 1; piece < scan->cuts.count; piece++)
    {
        double start = scan->cuts.at[piece - 1], length = scan->cuts.at[piece] - start;
        size_t count = nodes_along_line(scan->quadrature, start, length);

        for (size_t i = 0; i < count; i++)
        {
            QuadratureNode node = node_on_piece(start, length, i, count);

            TRY(add_node(scan, node.at, line.at, node.weight * line.weight));
        }
    }
    return STATUS_SUCCESS;
}

static Status
scan_interior(Scan *scan, QuadratureNode line, double from, double to)
{
    const Mesh *mesh = scan->quadrature->mesh;
    InteriorSpans *spans = &scan->interior;

    if (mesh->overlay == NULL)
        return scan_span(scan, line, from, to);
    TRY(interior_of_line(scan->job, mesh->region, mesh->overlay->border,
                         &(ScanLine){false, line.at, from, to, 0}, spans));
    for (size_t i = 0; i < spans->count; i += 2)
        TRY(scan_span(scan, line, spans->ends[i], spans->ends[i + 1]));
    return STATUS_SUCCESS;
}

static bool
is_constant(const Mesh *mesh)
{
    return !mesh->smooth && mesh->trend->covariates.count == 0 && mesh->pixel_areas == NULL &&
           mesh->overlay == NULL;
}

static Status
scan_pixels(Scan *scan, size_t row)
{
    const Mesh *mesh = scan->quadrature->mesh;
    const double *areas = mesh->pixel_areas + row * mesh->pixels.columns;

    for (size_t column = 0; column < mesh->pixels.columns; column++)
        if (areas[column] > 0)
            TRY(add_node(scan, pixel_centre_x(&mesh->pixels, column),
                         pixel_centre_y(&mesh->pixels, row), areas[column]));
    return job_poll(scan->job);
}

/* Their nodes have levels, but no places of their own. */
static Status
scan_classes(Scan *scan)
{
    const Trend *trend = scan->quadrature->mesh->trend;
    const Shape *shape = &scan->quadrature->mesh->region->shape;
    const double *areas = scan->quadrature->class_areas;
    size_t count = scan->quadrature->class_count;

    for (size_t class = 0; class < count; class ++)
    {
        if (areas[class] == 0)
            continue;
        for (size_t c = 0, rest = class; c < trend->covariates.count;
             rest /= level_count(trend, c++))
            scan->batch.names[NAME_FIRST_COVARIATE + c][scan->batch.count] =
                (double) (rest % level_count(trend, c));
        TRY(add_node(scan, shape->x[0], shape->y[0], areas[class]));
    }
    TRY(flush(scan));
    scan->node_count = areas[count];
    scan->missing_area = areas[count + 1];
    return STATUS_SUCCESS;
}

static Status
scan_lines(Scan *scan, size_t first, size_t end)
{
    const Mesh *mesh = scan->quadrature->mesh;
    const Region *region = mesh->region;
    Job *job = scan->job;
    double *crossings;
    size_t count;

    TRY(batch_allocate(job, mesh->trend, &scan->batch));
    if (mesh->creases.count > 0)
        TRY(batch_allocate(job, mesh->trend, &scan->probe));
    TRY(ALLOCATE(job, crossings, region->boundary.count));
    if (is_constant(mesh))
        TRY(add_node(scan, region->shape.x[0], region->shape.y[0], region->area));
    if (scan->quadrature->class_areas != NULL)
        TRY(scan_classes(scan));
    for (size_t row = first; mesh->pixel_areas != NULL && row < end; row++)
        TRY(scan_pixels(scan, row));
    for (size_t i = first; scan->quadrature->lines != NULL && i < end; i++)
    {
        QuadratureNode line = scan->quadrature->lines[i];

        TRY(job_poll(job));
        TRY(region_crossings(job, region, line.at, crossings, &count));
        for (size_t j = 0; j + 1 < count; j += 2)
            if (crossings[j + 1] > crossings[j] + region->tolerance)
                TRY(scan_interior(scan, line, crossings[j], crossings[j + 1]));
    }
    TRY(flush(scan));
    job_free(job, crossings);
    batch_free(job, &scan->batch);
    batch_free(job, &scan->probe);
    cuts_free(job, &scan->cuts);
    interior_spans_free(job, &scan->interior);
    return STATUS_SUCCESS;
}

/* ---- Building ---- */

/* Two lines for each piece, or one for a piece that is short already. */
static Status
place_close_lines(Job *job, Quadrature *quadrature)
{
    const Mesh *mesh = quadrature->mesh;
    Box box = box_grown(mesh->region->box, -mesh->overlay->border);
    double spacing = line_spacing(quadrature);
    Cuts heights = {0};

    TRY(mesh_cut_heights(job, mesh, 0, &heights));
    TRY(interior_cut_heights(job, mesh->region, mesh->overlay->border, &heights));
    if (box.ymin < box.ymax)
        TRY(cuts_add_unevenly(job, &heights, box.ymin, box.ymax, 2 * spacing, 0));
    TRY(cuts_merge(job, &heights, mesh->region->tolerance));
    TRY(ALLOCATE(job, quadrature->lines, 2 * heights.count));
    for (size_t piece = 1; piece < heights.count; piece++)
    {
        double from = heights.at[piece - 1], length = heights.at[piece] - from;
        size_t count = length > spacing / 2 ? 2 : 1;

        for (size_t i = 0; i < count; i++)
            quadrature->lines[quadrature->line_count++] = node_on_piece(from, length, i, count);
    }
    cuts_free(job, &heights);
    return STATUS_SUCCESS;
}

static Status
place_lines(Job *job, Quadrature *quadrature)
{
    const Mesh *mesh = quadrature->mesh;
    Cuts heights = {0};

    if (is_constant(mesh) || mesh->pixel_areas != NULL)
    {
        quadrature->line_count = is_constant(mesh) ? 1 : mesh->pixels.rows;
        return STATUS_SUCCESS;
    }
    if (mesh->overlay != NULL)
        return place_close_lines(job, quadrature);
    TRY(mesh_cut_heights(job, mesh, quadrature->level, &heights));
    TRY(ALLOCATE(job, quadrature->lines, heights.count * GAUSS_NODE_COUNT << quadrature->level));
    for (size_t piece = 1; piece < heights.count; piece++)
    {
        double from = heights.at[piece - 1], length = heights.at[piece] - from;
        size_t count = mesh->smooth
                           ? nodes_for_piece(&mesh->y.panels, from, length, quadrature->level)
                           : (size_t) 1 << quadrature->level;

        for (size_t i = 0; i < count; i++)
            quadrature->lines[quadrature->line_count++] = node_on_piece(from, length, i, count);
    }
    cuts_free(job, &heights);
    return STATUS_SUCCESS;
}

static Status
ignore_batch(Scan *scan)
{
    (void) scan;
    return STATUS_SUCCESS;
}

/* The mean over a few of the lines. */
static Status
estimate_nodes_per_line(Job *job, const Quadrature *quadrature, double *nodes)
{
    const size_t samples = size_min(quadrature->line_count, 4);
    Scan scan = {.job = job, .quadrature = quadrature, .consume = ignore_batch};

    for (size_t i = 0; i < samples; i++)
    {
        size_t line = (2 * i + 1) * quadrature->line_count / (2 * samples);

        TRY(scan_lines(&scan, line, line + 1));
    }
    *nodes = larger(scan.node_count / samples, 1) * trend_type_count(quadrature->mesh->trend);
    return STATUS_SUCCESS;
}

static Status
keep_batch(Scan *scan)
{
    return kept_nodes_add(scan->job, scan->consumer, &scan->batch);
}

/* A few lines at a time, so as to give up soon after the nodes prove too many. */
static Status
keep_nodes(Job *job, Quadrature *quadrature, bool merging)
{
    KeptNodes *kept = &quadrature->kept;
    Scan scan = {.job = job, .quadrature = quadrature, .consume = keep_batch, .consumer = kept};
    size_t count = quadrature->line_count, first = 0;
    size_t step = quadrature->mesh->overlay != NULL ? quadrature->lines_per_chunk : count;

    TRY(kept_nodes_begin(job, quadrature->mesh->trend, merging, kept));
    do
    {
        TRY(scan_lines(&scan, first, size_min(first + step, count)));
        first += step;
    } while (first < count && kept->batches != NULL);
    quadrature->node_count = scan.node_count;
    quadrature->missing_area = scan.missing_area;
    return STATUS_SUCCESS;
}

/* The combinations of levels, if the trend depends on nothing else and they are few; or else 0. */
static size_t
count_classes(const Mesh *mesh)
{
    const Covariates *covariates = &mesh->trend->covariates;
    size_t count = covariates->count > 0 && !mesh->smooth && mesh->overlay == NULL &&
                   mesh->pixel_areas == NULL;

    for (size_t i = 0; i < covariates->count && count <= MOST_CLASSES; i++)
        count *= covariates->items[i].zones != NULL ? level_count(mesh->trend, i) : 0;
    return count <= MOST_CLASSES ? count : 0;
}

static Status
measure_lines(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Quadrature *quadrature = context;
    Scan scan = {.job = job, .quadrature = quadrature, .class_areas = sums};

    TRY(scan_lines(&scan, first, end));
    sums[quadrature->class_count] = scan.node_count;
    sums[quadrature->class_count + 1] = scan.missing_area;
    return STATUS_SUCCESS;
}

/* Goes over the lines just once, and leaves one node for each class in their place. */
static Status
measure_classes(Job *job, Quadrature *quadrature)
{
    double *areas;

    TRY(ALLOCATE_ZEROED(job, areas, quadrature->class_count + 2));
    TRY(parallel_sum(job, quadrature->line_count, LINES_PER_CHUNK, measure_lines, quadrature,
                     quadrature->class_count + 2, areas));
    quadrature_free(job, quadrature);
    quadrature->class_areas = areas;
    quadrature->line_count = 1;
    return STATUS_SUCCESS;
}

Status
quadrature_build(Job *job, const Mesh *mesh, int level, Quadrature *quadrature)
{
    bool merging = mesh->overlay != NULL && mesh->overlay->stepped && !mesh->smooth;
    double nodes_per_line;

    *quadrature = (Quadrature){.mesh = mesh, .level = level, .class_count = count_classes(mesh)};
    TRY(place_lines(job, quadrature));
    if (quadrature->class_count > 0)
        TRY(measure_classes(job, quadrature));
    TRY(estimate_nodes_per_line(job, quadrature, &nodes_per_line));
    quadrature->lines_per_chunk = (size_t) ceil(NODES_PER_CHUNK / nodes_per_line);
    if (!merging && nodes_per_line * quadrature->line_count > kept_nodes_limit(mesh->trend))
        return STATUS_SUCCESS;
    return keep_nodes(job, quadrature, merging);
}

void
quadrature_free(Job *job, Quadrature *quadrature)
{
    kept_nodes_free(job, &quadrature->kept);
    job_free(job, quadrature->lines);
    job_free(job, quadrature->class_areas);
    quadrature->lines = NULL;
    quadrature->class_areas = NULL;
}

/* ---- Summing ---- */

typedef struct Summing
{
    const Quadrature *quadrature;
    Integrand integrand;
    const void *context;
    size_t width;
    double *sums; /* of one task */
} Summing;

static Status
sum_kept_batches(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Summing *summing = context;
    const KeptBatch *kept = summing->quadrature->kept.batches;

    for (size_t i = first; i < end; i++)
    {
        TRY(job_poll(job));
        summing->integrand(job, summing->context, kept[i].design, kept[i].count, sums);
    }
    return STATUS_SUCCESS;
}

static Status
sum_batch(Scan *scan)
{
    const Summing *summing = scan->consumer;

    summing->integrand(scan->job, summing->context, scan->batch.design, scan->batch.count,
                       summing->sums);
    return STATUS_SUCCESS;
}

/* The count of nodes and the missing area follow the integrand's sums. */
static Status
sum_lines(Job *job, void *context, size_t first, size_t end, double *sums)
{
    Summing own = *(const Summing *) context;
    Scan scan = {.job = job, .quadrature = own.quadrature, .consume = sum_batch, .consumer = &own};

    own.sums = sums;
    TRY(scan_lines(&scan, first, end));
    sums[own.width] = scan.node_count;
    sums[own.width + 1] = scan.missing_area;
    return STATUS_SUCCESS;
}

Status
quadrature_sum(Job *job, Quadrature *quadrature, Integrand integrand, const void *context,
               size_t width, double *totals)
{
    Summing summing = {quadrature, integrand, context, width, NULL};
    size_t lines = size_max(quadrature->lines_per_chunk,
                            quadrature->line_count / size_max(MOST_SUMS / (width + 2), 1));
    double *sums;

    fill_doubles(totals, width, 0);
    if (quadrature->kept.batches != NULL)
        return parallel_sum(job, quadrature->kept.count, NODES_PER_CHUNK / BATCH_SIZE,
                            sum_kept_batches, &summing, width, totals);
    TRY(ALLOCATE_ZEROED(job, sums, width + 2));
    TRY(parallel_sum(job, quadrature->line_count, lines, sum_lines, &summing, width + 2, sums));
    memcpy(totals, sums, width * sizeof *sums);
    quadrature->node_count = sums[width];
    quadrature->missing_area = sums[width + 1];
    job_free(job, sums);
    return STATUS_SUCCESS;
}

/* ---- Visiting ---- */

typedef struct Visit
{
    NodeVisitor visitor;
    void *context;
} Visit;

static Status
visit_batch(Scan *scan)
{
    const Visit *visit = scan->consumer;

    return visit->visitor(scan->job, visit->context, scan->quadrature, &scan->batch);
}

Status
quadrature_visit_level(Job *job, Quadrature *quadrature, NodeVisitor visitor, void *context)
{
    Visit visit = {visitor, context};
    Scan scan = {.job = job, .quadrature = quadrature, .consume = visit_batch, .consumer = &visit};

    TRY(place_lines(job, quadrature));
    TRY(scan_lines(&scan, 0, quadrature->line_count));
    quadrature->node_count = scan.node_count;
    quadrature->missing_area = scan.missing_area;
    quadrature_free(job, quadrature);
    return STATUS_SUCCESS;
}

Status
quadrature_visit(Job *job, const Mesh *mesh, NodeVisitor visitor, void *context)
{
    return quadrature_visit_level(job, &(Quadrature){.mesh = mesh}, visitor, context);
}
