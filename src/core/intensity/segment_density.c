/*
 * Segments are cut into equal panels, each with Gauss's four nodes. Where the integrand is smooth,
 * the kernel tells how long a panel may be. At the rim of a disc, or at a pixel's side under a far
 * narrower kernel, it has a step. Panels are then halved until the raster settles, which takes
 * few rounds where many lines average their errors out.
 */
#include "core/intensity/segment_density.h"
#include "core/numeric/gauss_legendre.h"

#define NODES_PER_BATCH ((size_t) 1 << 21)
#define MAX_NODES 2e9

/* Halving changes the raster by about twice the error that is left. */
#define SETTLED_SHARE_OF_PEAK 8e-4

/* Two coarse rules can miss the same step, and agree. So the first has at least so many nodes. */
#define LEAST_NODES_TO_COMPARE 1e5

/* With this many panels in each coarse one, a step is placed well enough on any lines. */
#define MAX_SPLIT 1024

typedef struct Rule
{
    double coarse; /* the longest panel */
    double split;  /* how many panels each coarse one becomes */
    double fine;   /* a panel that needs no splitting; 0 if there is none */
} Rule;

/* For reports of progress, in nodes. */
typedef struct Work
{
    size_t done, left;
} Work;

typedef struct Batch
{
    const Segments *segments;
    const DensityOptions *options;
    Raster *total;
    Work *work;
    size_t count;
    double *x, *y, *weights;
} Batch;

/* Scott's rule for as many points as there are lines, spread as the length is. */
static Status
default_sigma(Job *job, const Segments *segments, double *sigma)
{
    const Edge *first = segments->edges;
    double x = 0, y = 0, squares = 0;

    for (size_t i = 0; i < segments->count; i++)
    {
        const Edge *edge = &segments->edges[i];
        double length = edge_length(edge), share = length / segments->length;
        double dx = (edge->x0 - first->x0 + (edge->x1 - first->x0)) / 2;
        double dy = (edge->y0 - first->y0 + (edge->y1 - first->y0)) / 2;

        TRY(job_poll_step(job, i));
        x += share * dx;
        y += share * dy;
        squares += share * (dx * dx + dy * dy + square(length) / 12);
    }
    *sigma = pow(segments->lines_inside, -1.0 / 6) * sqrt(larger(squares - x * x - y * y, 0) / 2);
    return STATUS_SUCCESS;
}

/* ---- The rule ---- */

static Rule
choose_rule(const DensityOptions *options, const PixelGrid *grid)
{
    /* In the kernel's scales, by power: the smoother the rim, the longer. */
    static const double compact_panels[KERNEL_MAX_POWER + 1] = {0, 1.0 / 20, 1.0 / 3};
    Kernel kernel = kernel_of(options->kernel, options->sigma, options->sigma_y);
    double scale = smaller(kernel.scale_x, kernel.scale_y);
    double fine = scale * (kernel_is_gaussian(&kernel) ? 1.5 : compact_panels[kernel.power]);

    if (!is_narrower_than_pixel(grid, options->sigma, options->sigma_y))
        return (Rule){fine > 0 ? fine : scale, 1, fine};

    /* The share of any kernel over a pixel is smooth. */
    fine = larger(fine, scale / 8);
    return (Rule){larger(fine, smaller(grid->pixel_width, grid->pixel_height)), 1, fine};
}

static double
panel_count(Rule rule, const Edge *edge)
{
    double length = edge_length(edge), panels = ceil(length / rule.coarse) * rule.split;

    return larger(rule.fine > 0 ? smaller(panels, ceil(length / rule.fine)) : panels, 1);
}

static Status
count_nodes(Job *job, const Segments *segments, Rule rule, double *nodes)
{
    *nodes = 0;
    for (size_t i = 0; i < segments->count; i++)
    {
        TRY(job_poll_step(job, i));
        *nodes += GAUSS_NODE_COUNT * panel_count(rule, &segments->edges[i]);
    }
    if (*nodes <= MAX_NODES)
        return STATUS_SUCCESS;
    return job_fail_hint(job, STATUS_LIMIT_EXCEEDED,
                         "Give a larger sigma or pixel_size, or take the gaussian kernel.",
                         "smoothing the lines needs %.3g places on them, but the limit is %.3g",
                         *nodes, MAX_NODES);
}

static bool
is_finest(Rule rule)
{
    return rule.coarse <= rule.fine * rule.split || rule.split >= MAX_SPLIT;
}

/* ---- One raster ---- */

/* The estimate is linear in the weights, so batches add up. */
static Status
smooth_batch(Job *job, Batch *batch, const PixelGrid *grid)
{
    Points points = {.count = batch->count, .x = batch->x, .y = batch->y, .marks = batch->weights};
    DensityOptions options = *batch->options;
    Pattern nodes;
    Raster part;

    /* A single batch reports its own progress. */
    if (batch->work->done > 0 || batch->work->left > batch->count)
        job_set_rounds(job, batch->work->done, batch->work->left);
    batch->work->done += batch->count;
    batch->work->left -= batch->count;
    TRY(pattern_build(job, batch->segments->region, &points, NULL, &nodes));
    options.weights = nodes.points.marks;
    TRY(density_raster(job, &nodes, &options, grid, false, &part));
    job_free(job, nodes.points.x);
    job_free(job, nodes.points.y);
    job_free(job, nodes.points.marks);
    batch->count = 0;
    if (batch->total->band_count == 0)
    {
        *batch->total = part;
        return STATUS_SUCCESS;
    }
    for (size_t i = 0; i < grid->columns * grid->rows; i++)
    {
        TRY(job_poll_step(job, i));
        batch->total->bands[0][i] += part.bands[0][i];
    }
    raster_free(job, &part);
    return STATUS_SUCCESS;
}

static Status
smooth_by_rule(Job *job, const Segments *segments, const DensityOptions *options, Rule rule,
               const PixelGrid *grid, Work *work, Raster *raster)
{
    Batch batch = {segments, options, raster, work, .count = 0};
    double nodes;

    TRY(count_nodes(job, segments, rule, &nodes));

    size_t capacity = size_min((size_t) nodes, NODES_PER_BATCH);

    /* Unless the rule is the finest, the guess is one more round, of twice the nodes. */
    work->left = (size_t) nodes * (is_finest(rule) ? 1 : 3);
    *raster = (Raster){0};
    TRY(ALLOCATE(job, batch.x, 3 * capacity));
    batch.y = batch.x + capacity;
    batch.weights = batch.y + capacity;
    for (size_t i = 0; i < segments->count; i++)
    {
        size_t panels = (size_t) panel_count(rule, &segments->edges[i]);
        double panel_length = edge_length(&segments->edges[i]) / panels;

        for (size_t node = 0; node < GAUSS_NODE_COUNT * panels; node++)
        {
            size_t panel = node / GAUSS_NODE_COUNT, k = node % GAUSS_NODE_COUNT;

            if (batch.count == capacity)
                TRY(smooth_batch(job, &batch, grid));
            TRY(job_poll_step(job, batch.count));
            segments_place(segments, i, (panel + gauss_node(GAUSS_NODE_COUNT, k).at) / panels,
                           &batch.x[batch.count], &batch.y[batch.count]);
            batch.weights[batch.count++] = gauss_node(GAUSS_NODE_COUNT, k).weight * panel_length;
        }
    }
    TRY(smooth_batch(job, &batch, grid));
    job_free(job, batch.x);
    return STATUS_SUCCESS;
}

/* ---- Refinement ---- */

static Status
compare_rasters(Job *job, const Raster *coarse, const Raster *fine, bool *settled)
{
    double peak = 0, change = 0;

    for (size_t i = 0; i < fine->grid.columns * fine->grid.rows; i++)
    {
        TRY(job_poll_step(job, i));
        peak = larger(fine->bands[0][i], peak);
        change = larger(fabs(fine->bands[0][i] - coarse->bands[0][i]), change);
    }
    *settled = change <= SETTLED_SHARE_OF_PEAK * peak;
    return STATUS_SUCCESS;
}

Status
segment_density_raster(Job *job, const Segments *segments, DensityOptions options,
                       const PixelGrid *grid, Raster *raster)
{
    Work work = {0};
    double nodes;

    if (segments->count == 0)
        return density_raster(job, &(Pattern){.region = segments->region}, &options, grid, false,
                              raster);
    if (isnan(options.sigma))
        TRY(default_sigma(job, segments, &options.sigma));
    if (isnan(options.sigma_y))
        options.sigma_y = options.sigma;
    TRY(check_sigmas(job, options.sigma, options.sigma_y));

    Rule rule = choose_rule(&options, grid);

    TRY(count_nodes(job, segments, rule, &nodes));
    while (!is_finest(rule) && nodes * rule.split < LEAST_NODES_TO_COMPARE)
        rule.split *= 2;
    TRY(smooth_by_rule(job, segments, &options, rule, grid, &work, raster));
    for (bool settled = false; !settled && !is_finest(rule);)
    {
        Raster coarse = *raster;

        rule.split *= 2;
        TRY(smooth_by_rule(job, segments, &options, rule, grid, &work, raster));
        TRY(compare_rasters(job, &coarse, raster, &settled));
        raster_free(job, &coarse);
    }
    job_set_rounds(job, work.done, 0);
    return STATUS_SUCCESS;
}
