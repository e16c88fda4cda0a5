#include "core/surface/loess.h"

#include <float.h>
#include <gsl/gsl_statistics_double.h>
#include <stdio.h>

#include "core/base/parallel.h"
#include "core/intensity/local_average.h"
#include "core/numeric/cholesky.h"
#include "core/surface/loess_moments.h"
#include "core/surface/pixel_surface.h"

#define LEAF_SIZE 32
#define RING_CAPACITY 4096

/* A pivot below this share of the weight makes a fit start again in a frame of its own. */
#define SAFE_PIVOT 1e-6

/* There, a term that the others explain to this share is not determined. */
#define LEAST_PIVOT 1e-10

#define SPAN_HINT "Raise span, or lower degree."

typedef struct Loess
{
    LoessOptions options;
    size_t terms, neighbours;
    double tolerance;
    Tree tree;
    ScaledMarks marks;
    double *values;     /* scaled, in the tree's order */
    double residual_sd; /* scaled */
    atomic_size_t *undetermined;
} Loess;

/* What one task keeps from place to place. */
typedef struct Fitter
{
    const Loess *loess;
    Cholesky factor;
    double *ring;
    double x, y, reach; /* the last place, and the distance of its last neighbour; NaN at first */
} Fitter;

/* The estimate is a weighted sum of the marks. All is NaN if no site has weight. */
typedef struct LocalFit
{
    double estimate;
    double own_weight;      /* that of a site at the place itself */
    double squared_weights; /* their sum, if standard errors are wanted */
    bool determined;
} LocalFit;

static Status
fitter_begin(Job *job, const Loess *loess, Fitter *fitter)
{
    *fitter = (Fitter){.loess = loess, .reach = NAN};
    TRY(ALLOCATE(job, fitter->ring, RING_CAPACITY + 1));
    return cholesky_allocate(job, loess->terms, &fitter->factor);
}

/* ---- How far the neighbours reach ---- */

/* Counts the squared distances up to `low`, and lists those of (low, high] while there is room. */
static size_t
gather_ring(Fitter *fitter, double low, double high, size_t *inside)
{
    const Tree *tree = &fitter->loess->tree;
    double x = fitter->x, y = fitter->y;
    size_t count = 0, within = 0;
    TreeSearch search;
    const TreeNode *node;

    tree_search_begin(&search, tree, box_of_point(x, y));
    while (count < RING_CAPACITY && (node = tree_search_next_node(&search, high)) != NULL)
        if (box_farthest_squared(node->box, x, y) <= low)
            within += node->end - node->first;
        else if (node->children != 0)
            tree_search_descend(&search, node);
        else
            for (size_t i = node->first; i < node->end; i++)
            {
                double squared = square(tree->x[i] - x) + square(tree->y[i] - y);

                fitter->ring[size_min(count, RING_CAPACITY)] = squared;
                count += (squared > low) & (squared <= high);
                within += squared <= low;
            }
    *inside = within;
    return count;
}

/* Moves to a place, and gives the squared distance of its last neighbour. */
static double
move_to(Fitter *fitter, double x, double y)
{
    size_t wanted = fitter->loess->neighbours, inside, count;
    double low = -DBL_MIN, high = box_farthest_squared(fitter->loess->tree.nodes->box, x, y);

    /* The reach changes by no more than the step. */
    if (!isnan(fitter->reach))
    {
        double step = sqrt(square(x - fitter->x) + square(y - fitter->y));

        step += 1e-9 * (step + fitter->reach);
        low = fitter->reach > step ? square(fitter->reach - step) : low;
        high = smaller(high, square(fitter->reach + step));
    }
    fitter->x = x;
    fitter->y = y;
    while ((count = gather_ring(fitter, low, high, &inside)) >= RING_CAPACITY)
    {
        double middle = low / 2 + high / 2;

        if (middle <= low || middle >= high)
            break;
        gather_ring(fitter, middle, middle, &inside);
        *(inside >= wanted ? &high : &low) = middle;
    }
    if (count < RING_CAPACITY)
        high = gsl_stats_select(fitter->ring, 1, count, wanted - inside - 1);
    fitter->reach = sqrt(high);
    return high;
}

/* ---- One fit ---- */

/* The monomial that is the product of two terms. */
static const int product[QUADRATIC_TERMS][QUADRATIC_TERMS] = {
    {0, 1, 2, 3, 4, 5},    {1, 3, 4, 6, 7, 8},    {2, 4, 5, 7, 8, 9},
    {3, 6, 7, 10, 11, 12}, {4, 7, 8, 11, 12, 13}, {5, 8, 9, 12, 13, 14}};

/* Gives the least pivot as a share of the total weight; 0 if a term depends on the others. */
static double
factor_window(Job *job, Fitter *fitter, const LoessWindow *window, LoessMoments *moments)
{
    const Loess *loess = fitter->loess;
    double packed[QUADRATIC_TERMS * (QUADRATIC_TERMS + 1) / 2], least = 1;

    SIMD_SELECT(job_cpu(job), sum_loess_moments)(&loess->tree, loess->values, window, moments);
    for (size_t i = 0, k = 0; i < loess->terms; i++)
        for (size_t j = 0; j <= i; j++)
            packed[k++] = moments->weighted[product[i][j]];
    cholesky_factor(&fitter->factor, packed, LEAST_PIVOT);
    for (size_t i = 0; i < loess->terms; i++)
        least = fitter->factor.dependent[i]
                    ? 0
                    : smaller(least, fitter->factor.pivots[i] / moments->weighted[0]);
    return least;
}

/*
 * Changes the frame to one in which the weighted sites have mean 0 and covariance 1, so that far or
 * narrow groups cost no digits. Directions in which they spread by no more than `least_spread` are
 * not magnified; gives false if there is one.
 */
static bool
standardise_frame(const LoessMoments *moments, double least_spread, LoessFrame *frame)
{
    const double *sums = moments->weighted;
    double u = sums[1] / sums[0], v = sums[2] / sums[0];
    double uu = sums[3] / sums[0] - u * u, uv = sums[4] / sums[0] - u * v;
    double vv = sums[5] / sums[0] - v * v;

    if (!(uu > larger(1e-14 * u * u, square(least_spread * frame->ux))))
        return false;

    double slope = uv / uu, rest = vv - slope * uv;

    if (!(rest > larger(1e-14 * (vv + v * v), square(least_spread * frame->vy))))
        return false;
    *frame = (LoessFrame){.x = frame->x + u / frame->ux,
                          .y = frame->y + (v - frame->vx * u / frame->ux) / frame->vy,
                          .ux = frame->ux / sqrt(uu),
                          .vx = (frame->vx - slope * frame->ux) / sqrt(rest),
                          .vy = frame->vy / sqrt(rest)};
    return true;
}

static LocalFit
fit_at(Job *job, Fitter *fitter, double x, double y)
{
    const Loess *loess = fitter->loess;
    double radius_squared = move_to(fitter, x, y) * clamp(loess->options.span, 1, 1e30);
    LocalFit fit = {NAN, NAN, NAN, false};
    LoessMoments moments;

    if (!(radius_squared > DBL_MIN))
        return fit;

    double unit = fitter->reach;
    LoessWindow window = {
        x, y, radius_squared, {x, y, 1 / unit, 0, 1 / unit}, loess->options.standard_error};
    bool determined = factor_window(job, fitter, &window, &moments) > SAFE_PIVOT;

    /* Sites that only rounding puts inside the rim weigh less than this. */
    if (!(moments.weighted[0] > pow(8 * loess->tolerance / sqrt(radius_squared), 3)))
        return fit;
    if (!determined &&
        standardise_frame(&moments, larger(8 * loess->tolerance, 1e-9 * unit), &window.frame))
        determined = factor_window(job, fitter, &window, &moments) > LEAST_PIVOT;

    double dx = x - window.frame.x, dy = y - window.frame.y;
    double u = window.frame.ux * dx, v = window.frame.vx * dx + window.frame.vy * dy;
    const double basis[QUADRATIC_TERMS] = {1, u, v, u * u, u * v, v * v};
    double solved[QUADRATIC_TERMS] = {1, u, v, u * u, u * v, v * v};

    cholesky_solve(&fitter->factor, solved);
    fit = (LocalFit){0, 0, 0, determined};
    for (size_t i = 0; i < loess->terms; i++)
    {
        fit.estimate += solved[i] * moments.valued[i];
        fit.own_weight += solved[i] * basis[i];
        for (size_t j = 0; j < loess->terms; j++)
            fit.squared_weights += solved[i] * solved[j] * moments.squared[product[i][j]];
    }
    return fit;
}

/* ---- The residual variance ---- */

/*
 * With fitted values L z, the degrees of freedom are the sum of squares of I - L, which is taken
 * row by row. At a site the fitted value is unique even where the polynomial is not.
 */
static Status
sum_residuals(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Loess *loess = context;
    Fitter fitter;

    TRY(fitter_begin(job, loess, &fitter));
    for (size_t i = first; i < end; i++)
    {
        TRY(job_poll(job));

        LocalFit fit = fit_at(job, &fitter, loess->tree.x[i], loess->tree.y[i]);

        if (isnan(fit.estimate))
            continue;
        sums[0] += square(loess->values[i] - fit.estimate);
        sums[1] += 1 - 2 * fit.own_weight + fit.squared_weights;
    }
    return STATUS_SUCCESS;
}

static Status
estimate_residual_sd(Job *job, const PixelGrid *grid, Loess *loess)
{
    size_t count = loess->tree.count;
    double sums[2] = {0, 0};

    job_expect_later_work(job, (double) grid->columns * (double) grid->rows / (double) count);
    TRY(parallel_sum(job, count, 256, sum_residuals, loess, 2, sums));
    job_expect_later_work(job, 0);
    if (sums[1] > 1e-8 * (double) count)
        loess->residual_sd = sqrt(sums[0] / sums[1]);
    else
        job_warn(job, SPAN_HINT,
                 "the surface passes through every site, which leaves no residuals for a standard "
                 "error; band 2 is NODATA");
    if (!isnan(loess->residual_sd) && sums[1] < 2)
        job_warn(job, SPAN_HINT,
                 "the standard errors rest on only %.2g degrees of freedom, and may be far off",
                 sums[1]);
    return STATUS_SUCCESS;
}

/* ---- The surface ---- */

static Status
fit_block(Job *job, const void *context, const PlaceBlock *block)
{
    const Loess *loess = context;
    Fitter fitter;

    TRY(fitter_begin(job, loess, &fitter));
    for (size_t i = 0; i < block->count; i++)
    {
        TRY(job_poll(job));

        LocalFit fit = fit_at(job, &fitter, block->x[i], block->y[i]);
        double unit = fit.determined ? loess->marks.unit : NAN;

        if (!fit.determined)
            atomic_fetch_add(loess->undetermined, 1);
        block->values[0][i] = loess->marks.median + unit * fit.estimate;
        if (loess->options.standard_error)
            block->values[1][i] = unit * loess->residual_sd * sqrt(larger(0, fit.squared_weights));
    }
    return STATUS_SUCCESS;
}

/* The last neighbour has no weight unless the span is above 1. */
static bool
has_enough_sites(Job *job, const Loess *loess, size_t count)
{
    size_t needed = loess->terms + (loess->options.span <= 1);
    char hint[128];

    if (loess->neighbours >= needed)
        return true;
    if (count > loess->terms)
        snprintf(hint, sizeof hint, "Raise span to %.3g or more%s.",
                 smaller(1.01 * (double) (loess->terms + 1) / (double) count, 1),
                 loess->options.degree > 0 ? ", or lower degree" : "");
    else
        snprintf(hint, sizeof hint, "Give more sites with marks, or lower degree.");
    job_warn(job, hint,
             "span %g takes %zu of the %zu sites, and a fit of degree %d needs %zu; the result is "
             "NULL",
             loess->options.span, loess->neighbours, count, loess->options.degree, needed);
    return false;
}

Status
loess_surface(Job *job, const Pattern *pattern, LoessOptions options, const PixelGrid *grid,
              Raster *raster)
{
    size_t count = pattern->points.count;
    atomic_size_t undetermined = 0;
    Loess loess = {.options = options,
                   .terms = (size_t) ((options.degree + 1) * (options.degree + 2) / 2),
                   /* The addend keeps 0.29 of 100 sites from being 28. */
                   .neighbours = (size_t) (smaller(options.span, 1) * (double) count + 1e-5),
                   .tolerance = pattern->region->tolerance,
                   .residual_sd = NAN,
                   .undetermined = &undetermined};
    PixelSurface surface = {fit_block, &loess, options.standard_error ? 2 : 1, 16};

    *raster = (Raster){0};
    TRY(check_raster_size(job, (double) grid->columns, (double) grid->rows, surface.band_count));
    if (!has_enough_sites(job, &loess, count))
        return STATUS_SUCCESS;
    TRY(scale_marks(job, &pattern->points, &loess.marks));
    TRY(tree_build(job, pattern->points.x, pattern->points.y, count, LEAF_SIZE, &loess.tree));
    TRY(tree_arrange(job, &loess.tree, loess.marks.values, &loess.values));
    job_free(job, loess.marks.values);
    if (options.standard_error)
        TRY(estimate_residual_sd(job, grid, &loess));
    TRY(surface_to_raster(job, &surface, pattern->region, grid, raster));
    if (undetermined > 0)
        job_warn(job, SPAN_HINT,
                 "%zu pixels are NODATA: the sites near them coincide, or lie on a line or a "
                 "curve, and do not determine a fit of degree %d",
                 (size_t) undetermined, options.degree);
    tree_free(job, &loess.tree);
    job_free(job, loess.values);
    return STATUS_SUCCESS;
}
