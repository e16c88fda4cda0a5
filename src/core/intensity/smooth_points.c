/* Sums at the points themselves: on a lattice, or over close pairs. */
#include "core/base/parallel.h"
#include "core/intensity/lattice.h"
#include "core/intensity/smoother.h"
#include "core/pairs/pair_walk.h"

/*
 * Sums below these, in weights, come from the Gaussian's tail, where the method's error is no
 * longer small beside them.
 */
#define FAINT_ON_LATTICE 1e-2
#define FAINT_OVER_PAIRS 1e-4

/* Beyond this q the Gaussian underflows. */
#define GAUSSIAN_UNDERFLOW 1500

#define NODES_PER_POINT 8
#define SAMPLED_CENTRES 16
#define SAMPLED_CANDIDATES 1024

typedef struct Summing
{
    const Smoother *smoother;
    double *sums;
    const Lattice *lattice;
    const Tree *tree;
    double faint;
    double least_weight;
    bool logarithms; /* whether the sums are to be replaced by theirs */
} Summing;

/* ---- Over close pairs ---- */

/* Makes distances of an elliptic kernel's offsets, along x, and drops those out of reach. */
static void
measure_elliptically(const Smoother *smoother, Neighbours *neighbours)
{
    const Kernel *kernel = &smoother->kernel;
    double rim = kernel_rim(kernel, smoother->pattern->region->tolerance);
    size_t kept = 0;

    for (size_t i = 0; i < neighbours->count; i++)
    {
        double q = square(neighbours->dx[i] / kernel->scale_x) +
                   square(neighbours->dy[i] / kernel->scale_y);

        neighbours->distances[kept] = sqrt(q) * kernel->scale_x;
        if (neighbours->rows != NULL)
            neighbours->rows[kept] = neighbours->rows[i];
        kept += q <= rim;
    }
    neighbours->count = kept;
}

static Status
add_neighbours(Job *job, const void *context, Neighbours *neighbours, double *totals)
{
    const Summing *summing = context;
    const Smoother *smoother = summing->smoother;

    (void) totals;
    if (neighbours->dx != NULL)
        measure_elliptically(smoother, neighbours);
    if (smoother->weights != NULL)
    {
        size_t room = size_min(smoother->pattern->points.count, NEIGHBOUR_BATCH) + SIMD_PADDING;
        double *weights = neighbours->workspace;

        if (weights == NULL)
            TRY(ALLOCATE_ZEROED(job, weights, room));
        for (size_t i = 0; i < neighbours->count; i++)
            weights[i] = smoother->weights[neighbours->rows[i]];
        neighbours->workspace = weights;
    }
    summing->sums[neighbours->centre] += SIMD_SELECT(job_cpu(job), sum_profile)(
        smoother->kernel.power, smoother->kernel.scale_x, neighbours->distances,
        neighbours->workspace, neighbours->count);
    return STATUS_SUCCESS;
}

static Status
sum_over_pairs(Job *job, const Smoother *smoother, double *sums)
{
    const Kernel *kernel = &smoother->kernel;
    const Pattern *pattern = smoother->pattern;
    double radius = kernel_reach(kernel) * larger(kernel->scale_x, kernel->scale_y);
    PairIndex index;
    PairWalk walk = {.neighbours = &index,
                     .centres = &index,
                     .details = (smoother->weights != NULL ? PAIR_ROWS : 0) |
                                (kernel->scale_x != kernel->scale_y ? PAIR_OFFSETS : 0),
                     .visit = add_neighbours,
                     .context = &(Summing){smoother, .sums = sums}};

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        sums[i] = 0;
    }
    TRY(pair_index_build(job, pattern, radius + pattern->region->tolerance, &index));
    TRY(pair_walk(job, &walk, NULL));
    pair_index_free(job, &index);
    return STATUS_SUCCESS;
}

/* From a sample, since clustered points have far more neighbours than their intensity suggests. */
static double
mean_neighbour_count(const Smoother *smoother)
{
    const Points *points = &smoother->pattern->points;
    size_t step = points->count / SAMPLED_CENTRES + 1, centres = 0, found = 0;

    for (size_t i = step / 2; i < points->count; i += step, centres++)
    {
        Box support = kernel_support(&smoother->kernel, points->x[i], points->y[i]);
        size_t first = count_below(points->x, points->count, support.xmin);
        size_t end = count_below(points->x, points->count, support.xmax);
        size_t stride = (end - first) / SAMPLED_CANDIDATES + 1;

        for (size_t j = first; j < end; j += stride)
            found += stride * box_covers(support, points->x[j], points->y[j]);
    }
    return (double) found / size_max(centres, 1);
}

/* ---- On a lattice ---- */

static Status
remove_own_shares(Job *job, void *context, size_t first, size_t end)
{
    const Summing *summing = context;
    const Points *points = &summing->smoother->pattern->points;

    (void) job;
    for (size_t i = first; i < end; i++)
        summing->sums[i] -= smoother_weight(summing->smoother, i) *
                            lattice_own_share(summing->lattice, points->x[i], points->y[i]);
    return STATUS_SUCCESS;
}

static Status
sum_on_lattice(Job *job, const Smoother *smoother, double *sums)
{
    const Pattern *pattern = smoother->pattern;
    Lattice lattice;

    TRY(lattice_allocate(job, &smoother->kernel, pattern->region->box, &lattice));
    TRY(lattice_add_points(job, &lattice, &pattern->points, smoother->weights));
    TRY(lattice_blur(job, &lattice));
    TRY(lattice_at_points(job, &lattice, &pattern->points, sums));
    TRY(parallel_for(job, pattern->points.count, CHUNK_OF_CHEAP_ITEMS / 4, remove_own_shares,
                     &(Summing){smoother, sums, .lattice = &lattice}));
    lattice_free(job, &lattice);
    return STATUS_SUCCESS;
}

/* ---- Isolated points, for which the Gaussian's tail is all there is ---- */

static bool
is_faint(const Summing *summing, size_t i)
{
    return fabs(summing->sums[i]) <
           summing->faint *
               larger(fabs(smoother_weight(summing->smoother, i)), summing->least_weight);
}

/* Takes in all points whose terms are not negligible beside the nearest one's. */
static Status
sum_tail(Job *job, const Summing *summing, size_t centre)
{
    const Kernel *kernel = &summing->smoother->kernel;
    const Points *points = &summing->smoother->pattern->points;
    const Tree *tree = summing->tree;
    double x = points->x[centre], y = points->y[centre], sum = 0;
    double limit = summing->logarithms ? INFINITY : GAUSSIAN_UNDERFLOW, least = limit;
    double per_x = 1 / kernel->scale_x, per_y = 1 / kernel->scale_y;
    double scale_squared = square(larger(kernel->scale_x, kernel->scale_y));
    TreeSearch search;
    const TreeNode *leaf;

    tree_search_begin(&search, tree, box_of_point(x, y));
    while ((leaf = tree_search_next(&search, limit * scale_squared)) != NULL)
    {
        TRY(job_poll(job));
        for (size_t i = leaf->first; i < leaf->end; i++)
        {
            double q = square((tree->x[i] - x) * per_x) + square((tree->y[i] - y) * per_y);
            double weight = smoother_weight(summing->smoother, tree->index[i]);

            if (q > limit || tree->index[i] == centre || weight == 0)
                continue;
            if (q < least)
            {
                sum *= exp((q - least) / 2);
                least = q;
                limit = smaller(limit, q + square(GAUSSIAN_REACH));
            }
            sum += weight * exp((least - q) / 2);
        }
    }
    summing->sums[centre] = summing->logarithms ? log(sum) - least / 2 : sum * exp(-least / 2);
    return STATUS_SUCCESS;
}

static Status
sum_tails(Job *job, void *context, size_t first, size_t end)
{
    const Summing *summing = context;

    for (size_t i = first; i < end; i++)
        if (is_faint(summing, i))
            TRY(sum_tail(job, summing, i));
        else if (summing->logarithms)
            summing->sums[i] = log(summing->sums[i]);
    return STATUS_SUCCESS;
}

static Status
redo_faint_sums(Job *job, const Smoother *smoother, double faint, bool logarithms, double *sums)
{
    const Points *points = &smoother->pattern->points;
    Tree tree = {0};
    Summing summing = {smoother,
                       sums,
                       .tree = &tree,
                       .faint = faint,
                       .least_weight = INFINITY,
                       .logarithms = logarithms};
    size_t count = 0;

    for (size_t i = 0; i < points->count; i++)
    {
        double weight = fabs(smoother_weight(smoother, i));

        TRY(job_poll_step(job, i));
        if (weight > 0)
            summing.least_weight = smaller(weight, summing.least_weight);
    }
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        count += is_faint(&summing, i);
    }
    if (!logarithms && (count == 0 || isinf(summing.least_weight)))
        return STATUS_SUCCESS;
    if (count > 0)
        TRY(tree_build(job, points->x, points->y, points->count, 16, &tree));
    TRY(parallel_for(
        job, points->count,
        size_min((points->count / size_max(count, 1) + 1) * 1024, CHUNK_OF_CHEAP_ITEMS), sum_tails,
        &summing));
    tree_free(job, &tree);
    return STATUS_SUCCESS;
}

static Status
sum_at_points(Job *job, const Smoother *smoother, bool leave_one_out, bool logarithms, double *sums)
{
    const Kernel *kernel = &smoother->kernel;
    size_t count = smoother->pattern->points.count;
    bool on_lattice =
        lattice_pays(kernel, smoother->pattern->region->box,
                     count * (20 + 2 * mean_neighbour_count(smoother)), NODES_PER_POINT * count);

    TRY(on_lattice ? sum_on_lattice(job, smoother, sums) : sum_over_pairs(job, smoother, sums));
    if (leave_one_out && kernel_is_gaussian(kernel))
        return redo_faint_sums(job, smoother, on_lattice ? FAINT_ON_LATTICE : FAINT_OVER_PAIRS,
                               logarithms, sums);
    for (size_t i = 0; !leave_one_out && i < count; i++)
    {
        TRY(job_poll_step(job, i));
        sums[i] += smoother_weight(smoother, i);
    }
    return STATUS_SUCCESS;
}

Status
smooth_at_points(Job *job, const Smoother *smoother, bool leave_one_out, double *sums)
{
    return sum_at_points(job, smoother, leave_one_out, false, sums);
}

Status
smooth_logarithms_at_points(Job *job, const Smoother *smoother, double *logarithms)
{
    return sum_at_points(job, smoother, true, true, logarithms);
}
