#include "support/fixtures.h"

#include "core/geometry/tracing.h"
#include "core/intensity/smoother.h"

static const Globe wgs84 = {6378137, 1 / 298.257223563, 180};
static const double centre_latitudes[] = {0, 35, -62, 89.99, 90};

/* Snyder (1987), Map Projections: A Working Manual, page 333. */
static void
the_published_example_is_reproduced(void **state)
{
    Projection plane =
        projection_at((Globe){6378206.4, 1 - sqrt(1 - 0.00676866), 180}, -100, 40, 1);
    double x, y;

    (void) state;
    project(&plane, -110, 30, &x, &y);
    assert_close(x, -965932.1, 0.1);
    assert_close(y, -1056814.9, 0.1);
}

static void
places_return_to_themselves_within_their_bounds(void **state)
{
    uint64_t seed = 1;

    (void) state;
    for (size_t i = 0; i < 20000; i++)
    {
        Projection plane =
            projection_at(wgs84, 175, centre_latitudes[i % COUNT_OF(centre_latitudes)], 1);
        double reach = 4e6 * pow(test_random(&seed), 4), side = reach * test_random(&seed);
        double x = reach * (2 * test_random(&seed) - 1), y = reach * (2 * test_random(&seed) - 1);
        double left = x - side * test_random(&seed), bottom = y - side * (double) (i % 2);
        double longitude, latitude, u, v;

        unproject(&plane, x, y, 0, &longitude, &latitude);
        project(&plane, longitude, latitude, &u, &v);
        assert_close(hypot(u - x, v - y), 0, 1e-6);
        assert_true(box_covers(
            box_grown(unproject_bounds(&plane, (Box){left, bottom, left + side, bottom + side}, 0),
                      1e-9),
            longitude, latitude));
    }
}

/* Of the ellipsoid between the equator and a latitude, per degree of longitude. */
static double
zone_area(double latitude)
{
    double e = sqrt(wgs84.flattening * (2 - wgs84.flattening)), s = sin(latitude * M_PI / 180);

    return square(wgs84.radius) * (1 - e * e) * (s / (1 - square(e * s)) + atanh(e * s) / e) *
           M_PI / 360;
}

static void
a_traced_box_has_its_area_on_the_ellipsoid(void **state)
{
    static const Box boxes[] = {
        {2, 48, 2.1, 48.1}, {170, -40, 200, 10}, {0, 80, 120, 90}, {-5, -5, 5, 5}};
    Job *job = *state;

    for (const Box *box = boxes; box < boxes + COUNT_OF(boxes); box++)
    {
        Rectangle storage;
        Shape outline = shape_of_box(4326, *box, &storage), flat;
        Projection plane = projection_about(wgs84, &outline);

        assert_success(job, shape_project(job, &plane, &outline, &flat));
        assert_close(shape_area(&flat) /
                         (width_of(*box) * (zone_area(box->ymax) - zone_area(box->ymin))),
                     1, 2e-6);
    }
}

typedef struct Smoothing
{
    Smoother smoother;
    PixelGrid grid;
} Smoothing;

static void
smooth(Job *job, const void *input, double *band)
{
    const Smoothing *smoothing = input;

    fill_doubles(band, smoothing->grid.columns * smoothing->grid.rows, 0);
    assert_success(job, smooth_on_graticule(job, &smoothing->smoother, &smoothing->grid, band));
}

static void
kernels_are_summed_at_the_true_centres_of_pixels(void **state)
{
    Job *job = *state;
    Rectangle storage;
    Shape outline = shape_of_box(4326, (Box){0, 70, 20, 75}, &storage), flat, canonical;
    Projection plane = projection_about(wgs84, &outline);
    Smoothing smoothing;
    Region region;
    double *band;

    assert_success(job, shape_project(job, &plane, &outline, &flat));
    assert_success(job, shape_canonical(job, &flat, &canonical));
    assert_success(job, region_build(job, &canonical, &region));
    assert_success(job, region_set_outline(job, &plane, &outline, &region));
    assert_success(job, result_grid_over(job, &region, 7000, &smoothing.grid));

    const PixelGrid *angles = pixel_grid_as_given(&smoothing.grid);
    size_t count = angles->columns * angles->rows;
    Pattern pattern = uniform_pattern(job, &region, 2000, 1);

    assert_success(job, ALLOCATE(job, band, count));
    for (int power = KERNEL_GAUSSIAN; power <= KERNEL_MAX_POWER; power++)
    {
        Kernel kernel = kernel_of(power, 30000, 20000);

        smoothing.smoother = (Smoother){kernel, &pattern, NULL};
        smooth(job, &smoothing, band);
        for (size_t pixel = 0; pixel < count; pixel += 37)
        {
            double x, y, sum = 0;

            project(&plane, pixel_centre_x(angles, pixel % angles->columns),
                    pixel_centre_y(angles, pixel / angles->columns), &x, &y);
            for (size_t i = 0; i < pattern.points.count; i++)
            {
                double q = square((pattern.points.x[i] - x) / kernel.scale_x) +
                           square((pattern.points.y[i] - y) / kernel.scale_y);

                sum += power == KERNEL_GAUSSIAN ? exp(-q / 2) : q <= 1 ? pow(1 - q, power) : 0;
            }
            assert_close(band[pixel], sum, 1e-5);
        }
        assert_reproducible(job, smooth, &smoothing, count);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(the_published_example_is_reproduced),
        JOB_TEST(places_return_to_themselves_within_their_bounds),
        JOB_TEST(a_traced_box_has_its_area_on_the_ellipsoid),
        JOB_TEST(kernels_are_summed_at_the_true_centres_of_pixels),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
