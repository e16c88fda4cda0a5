#include "core/intensity/segment_density.h"
#include "core/raster/features.h"
#include "core/simulate/lines.h"
#include "core/summary/contact.h"
#include "core/summary/statistics.h"
#include "support/fixtures.h"

/* Lines of two to four vertices, in the region's box grown by a fifth on each side. */
static Shape
random_lines(Job *job, const Region *region, size_t count, uint64_t seed)
{
    Box box = region->box;
    Shape lines;

    assert_success(job, shape_allocate(job, 0, count, 4 * count, &lines));
    for (size_t i = 0; i < count; i++)
    {
        shape_begin_path(&lines, PATH_LINE);
        for (size_t j = 0; j < 2 + i % 3; j++)
        {
            double x = box.xmin + width_of(box) * (1.4 * test_random(&seed) - 0.2);
            double y = box.ymin + height_of(box) * (1.4 * test_random(&seed) - 0.2);

            shape_add_vertex(&lines, x, y);
        }
    }
    return lines;
}

static Segments
cut(Job *job, Shape lines, const Region *region)
{
    Segments segments;

    assert_success(job, segments_cut(job, &lines, region, &segments));
    return segments;
}

/* ---- The definitions ---- */

static int
compare_doubles(const void *a, const void *b)
{
    return (*(const double *) a > *(const double *) b) -
           (*(const double *) a < *(const double *) b);
}

/* Of a segment in general position: it is split at every edge that it crosses. */
static double
brute_length_inside(const Region *region, Edge line)
{
    double shares[64] = {0, 1}, dx = line.x1 - line.x0, dy = line.y1 - line.y0, inside = 0;
    size_t count = 2;

    for (size_t i = 0; i < region->boundary.count; i++)
    {
        Edge edge = region->boundary.edges[i];
        double ex = edge.x1 - edge.x0, ey = edge.y1 - edge.y0;
        double t = ((edge.x0 - line.x0) * ey - (edge.y0 - line.y0) * ex) / (dx * ey - dy * ex);

        if (t > 0 && t < 1)
            shares[count++] = t;
    }
    qsort(shares, count, sizeof *shares, compare_doubles);
    for (size_t i = 1; i < count; i++)
    {
        double t = (shares[i - 1] + shares[i]) / 2;

        if (brute_contains(region, line.x0 + t * dx, line.y0 + t * dy))
            inside += shares[i] - shares[i - 1];
    }
    return inside * hypot(dx, dy);
}

/* The kernel's integral along a segment, in closed form. Lengths are first taken in sigmas. */
static double
exact_integral(const DensityOptions *options, Edge edge, double x, double y)
{
    double ax = (edge.x0 - x) / options->sigma, ay = (edge.y0 - y) / options->sigma_y;
    double dx = (edge.x1 - edge.x0) / options->sigma, dy = (edge.y1 - edge.y0) / options->sigma_y;
    double span = hypot(dx, dy), from = (ax * dx + ay * dy) / span, to = from + span;
    double across = square((ax * dy - ay * dx) / span);
    double unit = edge_length(&edge) / span / (M_PI * options->sigma * options->sigma_y);

    if (options->kernel == KERNEL_GAUSSIAN)
        return unit / 2 * exp(-across / 2) * sqrt(M_PI / 2) *
               (erf(to / M_SQRT2) - erf(from / M_SQRT2));

    /* The profile is ((c - t^2) / radius^2)^power, where t^2 < c. */
    double radius2 = 2 * options->kernel + 4, c = larger(radius2 - across, 0), integral = 0;

    for (int sign = -1; sign <= 1; sign += 2)
    {
        double t = clamp(sign < 0 ? from : to, -sqrt(c), sqrt(c));
        double primitives[] = {t, c * t - pow(t, 3) / 3,
                               c * c * t - 2 * c * pow(t, 3) / 3 + pow(t, 5) / 5};

        integral += sign * primitives[options->kernel];
    }
    return unit * (options->kernel + 1) * integral / pow(radius2, options->kernel + 1);
}

static double
brute_distance(const Shape *lines, double x, double y)
{
    double nearest = INFINITY;

    for (const ShapePath *path = lines->paths; path < lines->paths + lines->path_count; path++)
        for (size_t i = path->first + 1; i < path->first + path->count; i++)
        {
            double ax = x - lines->x[i - 1], ay = y - lines->y[i - 1];
            double dx = lines->x[i] - lines->x[i - 1], dy = lines->y[i] - lines->y[i - 1];
            double t = clamp((ax * dx + ay * dy) / (dx * dx + dy * dy), 0, 1);

            nearest = smaller(hypot(ax - t * dx, ay - t * dy), nearest);
        }
    return nearest;
}

/* ---- Cutting ---- */

static void
the_summary_follows_its_definition(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < 5 * TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number % TEST_REGION_COUNT);
        Shape lines = random_lines(job, region, 40, number);
        Segments segments = cut(job, lines, region);
        double length = 0, cosines = 0, sines = 0;
        size_t inside = 0, outside = 0;
        Orientation orientation;

        for (const ShapePath *path = lines.paths; path < lines.paths + lines.path_count; path++)
        {
            double whole = 0, kept = 0;

            for (size_t i = path->first + 1; i < path->first + path->count; i++)
            {
                Edge edge = {lines.x[i - 1], lines.y[i - 1], lines.x[i], lines.y[i]};
                double part = brute_length_inside(region, edge);
                double angle = atan2(edge.y1 - edge.y0, edge.x1 - edge.x0);

                whole += edge_length(&edge);
                kept += part;
                cosines += part * cos(2 * angle);
                sines += part * sin(2 * angle);
            }
            length += kept;
            inside += kept > 0;
            outside += kept < whole - 1e-9;
        }
        assert_success(job, segments_orientation(job, &segments, &orientation));
        assert_close(segments.length, length, 1e-6);
        assert_int_equal(segments.lines_inside, inside);
        assert_int_equal(segments.lines_outside, outside);
        assert_close(orientation.angle, fmod(atan2(sines, cosines) / 2 + M_PI, M_PI), 1e-7);
        assert_close(orientation.alignment, hypot(cosines, sines) / length, 1e-8);
    }
}

static void
the_boundary_is_inside(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        size_t count = region->boundary.count;
        Shape lines;

        assert_success(job, shape_allocate(job, 0, count, 2 * count, &lines));
        for (const Edge *edge = region->boundary.edges; lines.path_count < count; edge++)
        {
            shape_begin_path(&lines, PATH_LINE);
            shape_add_vertex(&lines, edge->x0 + (edge->x1 - edge->x0) / 3,
                             edge->y0 + (edge->y1 - edge->y0) / 3);
            shape_add_vertex(&lines, edge->x1, edge->y1);
        }

        Segments segments = cut(job, lines, region);

        assert_close(segments.length, region_perimeter(region) * 2 / 3, 1e-6);
        assert_int_equal(segments.lines_outside, 0);
    }
}

/* ---- Density ---- */

static Raster
density_of(Job *job, const Segments *segments, DensityOptions options, double pixel_size)
{
    PixelGrid grid;
    Raster raster;

    assert_success(job, pixel_grid_over(job, segments->region, pixel_size, &grid));
    assert_success(job, segment_density_raster(job, segments, options, &grid, &raster));
    return raster;
}

static void
pixels_match_the_line_integral(void **state)
{
    Job *job = *state;
    static const double sigmas[] = {4, 11, 70};

    for (size_t number = 0; number < 24; number++)
    {
        const Region *region = test_region(job, number % 7);
        Segments segments =
            cut(job, random_lines(job, region, number < 12 ? 2 : 30, number), region);
        double sigma = sigmas[number % 3], peak = 0, error = 0;
        DensityOptions options = {(int) (number % 4) - 1, sigma, sigma * (number % 5 ? 1 : 1.7),
                                  EDGE_NONE, NULL};
        Raster raster = density_of(job, &segments, options, 4);

        for (size_t i = 0; i < raster.grid.columns * raster.grid.rows; i++)
        {
            size_t row = i / raster.grid.columns, column = i % raster.grid.columns;
            double x = raster.grid.left + 4 * (column + 0.5), y = raster.grid.top - 4 * (row + 0.5);
            double exact = 0;

            assert_int_equal(isnan(raster.bands[0][i]) != 0, !region_contains(region, x, y));
            if (isnan(raster.bands[0][i]))
                continue;
            for (size_t j = 0; j < segments.count; j++)
                exact += exact_integral(&options, segments.edges[j], x, y);
            peak = larger(exact, peak);
            error = larger(fabs(raster.bands[0][i] - exact), error);
        }
        assert_true(peak > 0);
        assert_close(error, 0, 1e-3 * peak);
    }
}

static void
narrow_kernels_lose_no_length(void **state)
{
    Job *job = *state;
    const Region *region = test_region(job, SHAPE_RECTANGLE);
    Segments segments = cut(job, random_lines(job, region, 9, 1), region);

    for (int kernel = KERNEL_GAUSSIAN; kernel <= KERNEL_MAX_POWER; kernel++)
    {
        DensityOptions options = {kernel, kernel % 2 ? 1e-4 : 1, NAN, EDGE_UNIFORM, NULL};
        Raster raster = density_of(job, &segments, options, 5);
        double length = 0;

        for (size_t i = 0; i < raster.grid.columns * raster.grid.rows; i++)
            length += 25 * raster.bands[0][i];
        assert_close(length, segments.length, 1e-6 * segments.length);
    }
}

/* ---- Contact ---- */

static void
contact_counts_the_test_locations(void **state)
{
    Job *job = *state;
    static const double r[] = {0.7, 2.3, 6.1, 14.9};

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        Shape lines = random_lines(job, region, 4, number);
        CurveRequest request = curve_request_default(&statistic_f);
        Features features;
        CurvePlan plan;
        double *estimates;

        assert_success(job, features_build(job, &lines, &features));
        request.features = &features;
        request.r = r;
        request.r_count = COUNT_OF(r);
        request.corrections = "none,border";
        request.spacing = 1.237;
        assert_success(job, contact_curves(job, region, request, true, &plan, &estimates));

        int columns = (int) ceil(width_of(region->box) / request.spacing);
        int rows = (int) ceil(height_of(region->box) / request.spacing);

        for (size_t k = 0; k < COUNT_OF(r); k++)
        {
            double all = 0, near = 0, inner = 0, inner_near = 0;

            for (int i = 0; i < columns * rows; i++)
            {
                int row = i / columns, column = i % columns;
                double x = region->box.xmin + width_of(region->box) * (column + 0.5) / columns;
                double y = region->box.ymin + height_of(region->box) * (row + 0.5) / rows;

                /* A place on the boundary counts if the region lies to its right or above it. */
                if (!brute_contains(region, x + 1e-7, y + 1e-7))
                    continue;

                bool is_near = brute_distance(&lines, x, y) <= r[k];
                bool is_inner = brute_boundary_distance(region, x, y) >= r[k];

                all++;
                near += is_near;
                inner += is_inner;
                inner_near += is_inner && is_near;
            }
            assert_close(estimates[k], near / all, 1e-12);
            assert_close(estimates[COUNT_OF(r) + k], ratio_or_nan(inner_near, inner), 1e-12);
        }
    }
}

/* ---- Generators, to four standard errors ---- */

static void
points_are_uniform_by_length(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        Shape lines = random_lines(job, region, 8, number);
        Segments segments = cut(job, lines, region);
        Random random = random_stream(number, "test");
        double left = 0, expected = 0, split = region->box.xmin + 37, n = 20000;
        Pattern pattern;

        assert_success(job, simulate_on_segments(job, &segments, 20000, &random, &pattern));
        assert_int_equal(pattern.points.count, 20000);
        for (size_t i = 0; i < pattern.points.count; i++)
        {
            assert_close(brute_distance(&lines, pattern.points.x[i], pattern.points.y[i]), 0, 1e-7);
            left += pattern.points.x[i] < split;
        }
        for (const Edge *edge = segments.edges; edge < segments.edges + segments.count; edge++)
            expected +=
                edge_length(edge) / segments.length *
                clamp((split - smaller(edge->x0, edge->x1)) / fabs(edge->x1 - edge->x0), 0, 1);
        assert_close(left / n, expected, 4 * sqrt(expected * (1 - expected) / n));
    }
}

typedef struct Moments
{
    double count, sum, squares;
} Moments;

static void
add_value(Moments *moments, double value)
{
    *moments =
        (Moments){moments->count + 1, moments->sum + value, moments->squares + value * value};
}

static void
assert_mean(Moments moments, double expected)
{
    double mean = moments.sum / moments.count;

    assert_close(mean, expected,
                 4 * sqrt((moments.squares / moments.count - mean * mean) / moments.count));
}

/* By Crofton's formula, a Poisson number of them, intensity * perimeter / pi, meet a convex set. */
static void
random_lines_are_poisson_and_isotropic(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        double intensity = 0.2, hits = intensity * region_perimeter(region) / M_PI;
        Moments lengths = {0}, counts = {0}, deviations = {0}, cosines = {0}, sines = {0};
        Random random = random_stream(number, "test");

        for (int run = 0; run < 1000; run++)
        {
            Orientation orientation;
            Shape chords;

            assert_success(job, simulate_lines(job, region, intensity, &random, &chords));

            Segments segments = cut(job, chords, region);

            assert_success(job, segments_orientation(job, &segments, &orientation));
            assert_int_equal(segments.lines_outside, 0);
            add_value(&lengths, segments.length);
            add_value(&counts, chords.path_count);
            add_value(&deviations, square(chords.path_count - hits));
            add_value(&cosines,
                      segments.length * orientation.alignment * cos(2 * orientation.angle));
            add_value(&sines, segments.length * orientation.alignment * sin(2 * orientation.angle));
        }
        assert_mean(lengths, intensity * region->area);
        assert_mean(cosines, 0);
        assert_mean(sines, 0);
        if (region->is_rectangle)
        {
            assert_mean(counts, hits);
            assert_mean(deviations, hits);
        }
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(the_summary_follows_its_definition),     JOB_TEST(the_boundary_is_inside),
        JOB_TEST(pixels_match_the_line_integral),         JOB_TEST(narrow_kernels_lose_no_length),
        JOB_TEST(contact_counts_the_test_locations),      JOB_TEST(points_are_uniform_by_length),
        JOB_TEST(random_lines_are_poisson_and_isotropic),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
