/*
 * A wide kernel is integrated on one lattice. For a narrow one, the uncorrected estimate has a
 * known integral over the plane, and differs from the corrected one only where points are near the
 * boundary. Those places are covered with patches, each with a small lattice of its own.
 */
#include "core/intensity/integral.h"

#include "core/intensity/lattice.h"
#include "core/intensity/mass.h"
#include "core/intensity/smoother.h"
#include "core/numeric/gauss_legendre.h"
#include "core/raster/coverage.h"

/* Sides, in sigmas. */
#define WHOLE_SIDE 128
#define PATCH_SIDE 32

/* A smaller share of a lattice's largest weight is rounding. */
#define LEAST_WEIGHT 1e-10

#define PROFILE_STEPS 128
#define PROFILE_REACH 7

/* ---- The estimate itself in a rectangle, where each point's part is a product ---- */

/* What a point integrates to along one axis, by its distance from the nearer end. */
typedef struct Profile
{
    double low, high, step;
    double values[PROFILE_STEPS + 1];
} Profile;

static void
tabulate_profile(Profile *profile, double low, double high, double sigma)
{
    double length = smaller(high - low, 2 * PROFILE_REACH * sigma);
    size_t pieces = (size_t) (length / sigma) + 1;

    *profile = (Profile){low, high, .step = length / 2 / PROFILE_STEPS};
    for (size_t piece = 0; piece < pieces; piece++)
        for (int i = 0; i < GAUSS_NODE_COUNT; i++)
        {
            double u = (piece + gauss_node(GAUSS_NODE_COUNT, i).at) * length / pieces;
            double weight = gauss_node(GAUSS_NODE_COUNT, i).weight * length / pieces /
                            gaussian_mass_between(0, length, u, sigma);

            for (size_t k = 0; k <= PROFILE_STEPS; k++)
                profile->values[k] += weight * exp(-square((u - k * profile->step) / sigma) / 2);
        }
}

static double
profile_at(const Profile *profile, double coordinate)
{
    double inset = smaller(coordinate - profile->low, profile->high - coordinate);
    double position = clamp(inset / profile->step, 0, PROFILE_STEPS);
    size_t k = size_min((size_t) position, PROFILE_STEPS - 1);

    return profile->values[k] + (position - k) * (profile->values[k + 1] - profile->values[k]);
}

static Status
integrate_in_rectangle(Job *job, const Points *points, Box box, double sigma, double *integral)
{
    Profile across, up;

    tabulate_profile(&across, box.xmin, box.xmax, sigma);
    tabulate_profile(&up, box.ymin, box.ymax, sigma);
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        *integral += profile_at(&across, points->x[i]) * profile_at(&up, points->y[i]);
    }
    return STATUS_SUCCESS;
}

/* ---- On lattices ---- */

typedef struct Integration
{
    Kernel kernel;
    const Region *region;
    bool squared;
    const Region *plane; /* if not NULL, the uncorrected estimate's integral over it is taken off */
    double total;
} Integration;

/* Turns the splines' coefficients into their values at the nodes, for all but the outermost. */
static void
evaluate_nodes(Lattice *lattice, double *line)
{
    size_t stride = lattice->stride;

    for (size_t row = 0; row < lattice->y.count; row++)
    {
        double *nodes = lattice->nodes + row * stride, before = 0;

        for (size_t i = 0; i + 1 < lattice->x.count; i++)
        {
            double here = nodes[i];

            nodes[i] = (before + 4 * here + nodes[i + 1]) * (1.0 / 36);
            before = here;
        }
    }
    fill_doubles(line, stride, 0);
    for (size_t row = 0; row + 1 < lattice->y.count; row++)
        for (size_t i = 0; i < stride; i++)
        {
            double *node = lattice->nodes + row * stride + i, here = *node;

            *node = line[i] + 4 * here + node[stride];
            line[i] = here;
        }
}

/*
 * Integrates the spline through `values` over the region's part in `core`. Its coefficients are the
 * values less a sixth of their second differences, and the lattice knows each one's weight.
 */
static Status
add_integral(Job *job, Integration *sum, const Region *region, Box core, Lattice *weights,
             const double *values, double factor)
{
    size_t stride = weights->stride, count = stride * weights->y.count;
    double largest = 0, total = 0;

    fill_doubles(weights->nodes, count, 0);
    TRY(lattice_fill_region(job, weights, region, core));
    for (size_t i = 0; i < count; i++)
        largest = larger(weights->nodes[i], largest);
    for (size_t i = stride; i + stride < count; i++)
        if (weights->nodes[i] > LEAST_WEIGHT * largest)
            total += weights->nodes[i] * (10 * values[i] - values[i - 1] - values[i + 1] -
                                          values[i - stride] - values[i + stride]);
    sum->total += factor * total / 6;
    return STATUS_SUCCESS;
}

/* `outer` holds the points, and all of the region that is within reach of `core`. */
static Status
integrate_patch(Job *job, Integration *sum, const Points *points, Box core, Box outer)
{
    Lattice sums, masses, weights;
    double whole = kernel_integral(&sum->kernel);

    TRY(lattice_allocate(job, &sum->kernel, outer, &sums));
    TRY(lattice_allocate(job, &sum->kernel, outer, &masses));
    TRY(lattice_allocate(job, &sum->kernel, outer, &weights));
    TRY(lattice_add_points(job, &sums, points, NULL));
    TRY(lattice_fill_region(job, &masses, sum->region, outer));
    TRY(lattice_blur(job, &sums));
    TRY(lattice_blur(job, &masses));
    evaluate_nodes(&sums, weights.nodes);
    evaluate_nodes(&masses, weights.nodes);
    for (size_t i = 0; i < sums.stride * sums.y.count; i++)
    {
        double corrected = masses.nodes[i] > 0 ? sums.nodes[i] / masses.nodes[i] : 0;

        masses.nodes[i] = sum->squared ? square(corrected) : corrected;
        sums.nodes[i] *= sum->squared ? sums.nodes[i] / whole : 1;
    }
    TRY(add_integral(job, sum, sum->region, core, &weights, masses.nodes, 1));
    if (sum->plane != NULL)
        TRY(add_integral(job, sum, sum->plane, core, &weights, sums.nodes, -1 / whole));
    lattice_free(job, &weights);
    lattice_free(job, &masses);
    lattice_free(job, &sums);
    return STATUS_SUCCESS;
}

static Status
integrate_near_boundary(Job *job, Integration *sum, const Points *points, Box core)
{
    double sigma = sum->kernel.scale_x, reach = GAUSSIAN_REACH * sigma, *x, *y;
    Box outer = box_grown(core, reach), held = EMPTY_BOX;
    size_t count = 0;

    TRY(job_poll(job));
    if (region_classify_box(sum->region, outer) != CELL_BOUNDARY)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, x, points->count));
    TRY(ALLOCATE(job, y, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!box_covers(outer, points->x[i], points->y[i]))
            continue;
        held = box_union(held, kernel_support(&sum->kernel, points->x[i], points->y[i]));
        x[count] = points->x[i];
        y[count++] = points->y[i];
    }
    core = (Box){larger(core.xmin, held.xmin), larger(core.ymin, held.ymin),
                 smaller(core.xmax, held.xmax), smaller(core.ymax, held.ymax)};

    Points near = {.count = count, .x = x, .y = y};
    Box first = core, second = core;

    if (width_of(core) > height_of(core))
        first.xmax = second.xmin = (core.xmin + core.xmax) / 2;
    else
        first.ymax = second.ymin = (core.ymin + core.ymax) / 2;
    if (larger(width_of(core), height_of(core)) > PATCH_SIDE * sigma)
    {
        TRY(integrate_near_boundary(job, sum, &near, first));
        TRY(integrate_near_boundary(job, sum, &near, second));
    }
    else if (count > 0)
        TRY(integrate_patch(job, sum, &near, core, box_grown(core, reach)));
    job_free(job, x);
    job_free(job, y);
    return STATUS_SUCCESS;
}

/* Two Gaussians' product integrates to a Gaussian of twice the variance, at their distance. */
static Status
integrate_square_over_plane(Job *job, const Pattern *pattern, double sigma, double *integral)
{
    Smoother smoother = {kernel_of(KERNEL_GAUSSIAN, M_SQRT2 * sigma, M_SQRT2 * sigma), pattern,
                         NULL};
    double *sums;

    TRY(ALLOCATE(job, sums, pattern->points.count));
    TRY(smooth_at_points(job, &smoother, false, sums));
    *integral = 0;
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        *integral += sums[i];
    }
    *integral /= kernel_integral(&smoother.kernel);
    job_free(job, sums);
    return STATUS_SUCCESS;
}

Status
density_integral(Job *job, const Pattern *pattern, double sigma, bool squared, double *integral)
{
    Integration sum = {kernel_of(KERNEL_GAUSSIAN, sigma, sigma), pattern->region,
                       .squared = squared};
    Box box = pattern->region->box;
    Region plane;

    if (pattern->region->is_rectangle && !squared)
        TRY(integrate_in_rectangle(job, &pattern->points, box, sigma, &sum.total));
    else if (larger(width_of(box), height_of(box)) <= WHOLE_SIDE * sigma)
        TRY(integrate_patch(job, &sum, &pattern->points, box, box_grown(box, sigma)));
    else
    {
        TRY(region_of_box(job, 0, box_grown(box, GAUSSIAN_REACH * sigma), &plane));
        sum.plane = &plane;
        sum.total = (double) pattern->points.count;
        if (squared)
            TRY(integrate_square_over_plane(job, pattern, sigma, &sum.total));
        TRY(integrate_near_boundary(job, &sum, &pattern->points, plane.box));
    }
    *integral = sum.total;
    return STATUS_SUCCESS;
}
