#include "core/envelope/block_variance.h"

#include "core/base/parallel.h"
#include "core/numeric/weighted_mean.h"
#include "core/summary/statistics.h"
#include "core/tiles/tessellation.h"

/* With less, one block is nearly all there is. */
#define MIN_EFFECTIVE_BLOCKS 1.5

typedef struct Blocks
{
    const Pattern *pattern;
    Tessellation grid;

    /* Each block's share of the area, and of the points that are measured from and to. */
    double *areas, *from, *to;
} Blocks;

/* A statistic's curve in the whole region, and in each block. */
typedef struct BlockCurves
{
    const Blocks *blocks;
    const CurvePlan *plan;
    double *whole, *parts;
} BlockCurves;

Status
check_block_grid(Job *job, size_t columns, size_t rows)
{
    if (columns > MAX_BLOCKS / rows)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "a grid of %zu by %zu blocks exceeds the limit of %d blocks", columns, rows,
                        MAX_BLOCKS);
    if (columns * rows < 2)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "nx and ny must give 2 blocks or more, not 1");
    return STATUS_SUCCESS;
}

static size_t
locate_block(const void *grid, double x, double y)
{
    return tessellation_locate(grid, x, y);
}

/* Of all the points, if the label is NULL. */
static Status
shares_of_type(Job *job, const Tessellation *grid, Pattern pattern, const char *label,
               double **shares)
{
    Pattern part = pattern;

    if (label != NULL)
        TRY(pattern_of_type(job, &pattern, pattern_find_type(job, &pattern, label), &part, NULL));
    TRY(ALLOCATE_ZEROED(job, *shares, grid->count));
    TRY(tessellation_count(job, grid, &part.points, *shares));
    for (size_t block = 0; block < grid->count; block++)
        (*shares)[block] /= larger((double) part.points.count, 1);
    return STATUS_SUCCESS;
}

static Status
make_blocks(Job *job, const CurvePlan *plan, size_t columns, size_t rows, Blocks *blocks)
{
    Pattern typed = *blocks->pattern;

    TRY(check_block_grid(job, columns, rows));
    TRY(tessellation_of_grid(job, plan->region, columns, rows, &blocks->grid));
    TRY(ALLOCATE(job, blocks->areas, blocks->grid.count));
    for (size_t block = 0; block < blocks->grid.count; block++)
        blocks->areas[block] = blocks->grid.areas[block] / plan->region->area;
    if (plan->request.from_type != NULL && typed.points.types != NULL)
        TRY(pattern_with_types(job, blocks->pattern, &typed, NULL));
    TRY(shares_of_type(job, &blocks->grid, typed, plan->request.from_type, &blocks->from));
    return shares_of_type(job, &blocks->grid, typed, plan->request.to_type, &blocks->to);
}

static Status
estimate_block(Job *job, void *context, size_t block, size_t end)
{
    const BlockCurves *curves = context;
    const Blocks *blocks = curves->blocks;
    double *curve = curves->parts + block * curves->plan->count;
    Box box = tessellation_grid_box(&blocks->grid, block);
    Domain domain = {locate_block, &blocks->grid, block, box_grown(box, diagonal_of(box) / 8)};

    (void) end;
    if (blocks->areas[block] > 0)
        return curve_estimate_within(job, curves->plan, blocks->pattern, &domain, curve);
    fill_doubles(curve, curves->plan->count, NAN);
    return STATUS_SUCCESS;
}

static Status
estimate_blocks(Job *job, const Blocks *blocks, const CurvePlan *plan, BlockCurves *curves)
{
    *curves = (BlockCurves){.blocks = blocks, .plan = plan};
    TRY(ALLOCATE(job, curves->whole, plan->count));
    TRY(ALLOCATE(job, curves->parts, blocks->grid.count * plan->count));
    TRY(curve_estimate(job, plan, blocks->pattern, curves->whole));
    return parallel_for(job, blocks->grid.count, 1, estimate_block, curves);
}

/* G or F, at the distances of J. */
static Status
estimate_part_of_j(Job *job, const BlockCurves *j, const Statistic *statistic, BlockCurves *curves)
{
    CurveRequest request = j->plan->request;
    CurvePlan *plan;

    request.statistic = statistic;
    request.rmax = NAN;
    request.steps = CURVE_DEFAULT_STEPS;
    request.r = j->plan->r;
    request.r_count = j->plan->count;
    TRY(ALLOCATE(job, plan, 1));
    TRY(curve_plan(job, j->blocks->pattern, &request, plan));
    return estimate_blocks(job, j->blocks, plan, curves);
}

static double
part_of(const BlockCurves *curves, size_t block, size_t k)
{
    return curves->parts[block * curves->plan->count + k];
}

/* ---- The interval ---- */

static bool
is_share(const Statistic *statistic)
{
    return statistic == &statistic_g || statistic == &statistic_f;
}

/* How far a block moves the estimate, to first order: in the logit of G or F, else in the log. */
static double
influence(const BlockCurves *curves, size_t block, size_t k)
{
    const Statistic *statistic = curves->plan->request.statistic;
    const Blocks *blocks = curves->blocks;
    double whole = curves->whole[k], part = part_of(curves, block, k);
    double weight = (statistic == &statistic_f ? blocks->areas : blocks->from)[block];
    double power = statistic == &statistic_l ? 2 : 1;

    if (isnan(part))
        part = whole;
    if (is_share(statistic))
        return weight * (part - whole) / (whole * (1 - whole));

    /* A crowded block also raises the intensity, by which every block's curve is divided. */
    return (weight * (pow(part / whole, power) - 1) - (blocks->to[block] - blocks->areas[block])) /
           power;
}

/* log J is log(1 - G) - log(1 - F). */
static double
influence_on_j(const BlockCurves *curves, size_t block, size_t k)
{
    return curves->whole[k] > 0 ? curves->whole[k] * influence(curves, block, k) : 0;
}

/*
 * The products of all pairs of blocks' values, weighted by `side` if they share a side, by its
 * square if they share a corner, and by 0 if they are apart.
 */
static double
products_of_neighbours(const PixelGrid *grid, const double *values, double side)
{
    double sum = 0;

    for (size_t row = 0; row < grid->rows; row++)
        for (size_t column = 0; column < grid->columns; column++)
        {
            const double *own = values + row * grid->columns + column, *below = own + grid->columns;
            bool last = column + 1 == grid->columns;
            double near = last ? 0 : own[1];

            if (row + 1 < grid->rows)
                near += below[0] + side * ((last ? 0 : below[1]) + (column > 0 ? below[-1] : 0));
            sum += *own * (*own + 2 * side * near);
        }
    return sum;
}

/* Clusters and pairs straddle blocks, so neighbours count as dependent, by Bartlett's weights. */
#define SIDE_WEIGHT 0.5

/* From the root of the influences' products to half of a 95% interval. */
static double
interval_factor(const Blocks *blocks)
{
    const PixelGrid *grid = &blocks->grid.grid;
    double df = 1 / products_of_neighbours(grid, blocks->areas, square(SIDE_WEIGHT)) - 1;

    return gsl_cdf_tdist_Pinv(0.975, larger(df, 1)) /
           sqrt(1 - products_of_neighbours(grid, blocks->areas, SIDE_WEIGHT));
}

static Status
find_intervals(Job *job, const BlockCurves *curves, CurveVariance *result)
{
    const Blocks *blocks = curves->blocks;
    const Statistic *statistic = curves->plan->request.statistic;
    double factor = interval_factor(blocks), *values;
    BlockCurves g = {0}, f = {0};

    if (statistic == &statistic_j)
    {
        TRY(estimate_part_of_j(job, curves, &statistic_g, &g));
        TRY(estimate_part_of_j(job, curves, &statistic_f, &f));
    }
    TRY(ALLOCATE(job, values, blocks->grid.count));
    for (size_t k = 0; k < curves->plan->count; k++)
    {
        double whole = curves->whole[k], total = 0;

        TRY(job_poll(job));
        for (size_t block = 0; block < blocks->grid.count; block++)
        {
            values[block] = g.whole != NULL
                                ? influence_on_j(&f, block, k) - influence_on_j(&g, block, k)
                                : influence(curves, block, k);
            total += values[block];
        }
        for (size_t block = 0; block < blocks->grid.count; block++)
            values[block] -= total * blocks->areas[block];

        double stretch =
            exp(factor * sqrt(products_of_neighbours(&blocks->grid.grid, values, SIDE_WEIGHT)));
        double rest = is_share(statistic) ? whole : 0;

        /* Without a single pair, or once G is 1, the blocks agree for want of data. */
        if (isnan(result->variance[k]) || !(whole > 0 && isfinite(stretch)))
            continue;
        result->lo[k] = whole / (rest + (1 - rest) * stretch);
        result->hi[k] = whole / (rest + (1 - rest) / stretch);
    }
    return STATUS_SUCCESS;
}

/* Only a Poisson process's is too wide, and it matters only if nothing departs from that. */
static void
warn_of_wide_interval(Job *job, const CurvePlan *plan, const PixelGrid *grid,
                      const CurveVariance *result)
{
    const Statistic *statistic = plan->request.statistic;
    double half_block = smaller(grid->pixel_width, grid->pixel_height) / 2;
    size_t last = plan->count - 1;

    if ((statistic != &statistic_k && statistic != &statistic_l) || plan->r[last] <= half_block ||
        isnan(result->lo[last]))
        return;
    for (size_t k = 0; k <= last; k++)
        if (plan->theo[k] < result->lo[k] || plan->theo[k] > result->hi[k])
            return;
    job_warn(
        job, "To test for randomness, use pp_envelope_test.",
        "the interval holds theo, but beyond r = %.3g, half a block, it is wider than it need be",
        half_block);
}

/* ---- The variance ---- */

static double
variance_among(const BlockCurves *curves, size_t k)
{
    double sums[SUM_COUNT] = {0};

    /* Differences from the whole pattern's estimate keep the sums from cancelling. */
    for (size_t block = 0; block < curves->blocks->grid.count; block++)
    {
        double d = part_of(curves, block, k) - curves->whole[k];

        if (!isnan(d))
            add_weighted(sums, curves->blocks->areas[block], d);
    }
    return effective_count(sums) >= MIN_EFFECTIVE_BLOCKS ? variance_of_mean(sums) : NAN;
}

Status
block_variance(Job *job, const CurvePlan *plan, const Pattern *pattern, size_t columns, size_t rows,
               CurveVariance *result)
{
    Blocks blocks = {.pattern = pattern};
    size_t count = plan->count, lacking = 0;
    BlockCurves curves;
    double *values;

    if (plan->correction_count != 1)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "a variance takes one correction, not %zu",
                        plan->correction_count);
    TRY(make_blocks(job, plan, columns, rows, &blocks));
    TRY(estimate_blocks(job, &blocks, plan, &curves));
    TRY(ALLOCATE(job, values, 3 * count));
    fill_doubles(values, 3 * count, NAN);
    *result = (CurveVariance){curves.whole, values, values + count, values + 2 * count};
    for (size_t k = 0; k < count; k++)
    {
        TRY(job_poll(job));
        result->variance[k] = variance_among(&curves, k);
        lacking += isnan(result->variance[k]) && !isnan(curves.whole[k]);
    }
    if (lacking == count)
        job_warn(job, "Use a larger nx or ny.", "too few blocks hold points to give a variance");
    TRY(find_intervals(job, &curves, result));
    warn_of_wide_interval(job, plan, &blocks.grid.grid, result);
    return STATUS_SUCCESS;
}
