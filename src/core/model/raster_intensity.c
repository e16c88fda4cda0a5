#include "core/model/raster_intensity.h"

#include "core/base/numeric.h"
#include "core/numeric/minimum.h"

/* A total is far from the count if it is off by both this factor and so many standard deviations.
 */
#define FAR_FACTOR 1.1
#define FAR_DEVIATIONS 4

/* The places that the total is taken over: to see whether it is far, and to rescale by it. */
#define COLUMNS_FOR_A_LOOK 67
#define PLACES_FOR_THE_SCALE 1e6

/* Of an estimate's own sampling variance. Any raster not made from the points leaves far more. */
#define MOST_MISMATCH 0.05
#define FEWEST_TO_RECOGNISE 10

/* ---- The scale ---- */

static Status
band_total(Job *job, const Region *region, const RasterBand *band, bool is_rough, double *total)
{
    double sum = 0, count = 0;
    PlaceGrid lattice;

    TRY(is_rough ? place_grid_build(job, region, COLUMNS_FOR_A_LOOK, COLUMNS_FOR_A_LOOK, &lattice)
                 : place_grid_build_about(job, region, PLACES_FOR_THE_SCALE, &lattice));
    for (size_t tile = 0; tile < lattice.tile_count; tile++)
    {
        Places some;
        double values[COUNT_OF(some.x)];

        TRY(job_poll(job));
        places_of_tile(&lattice, &lattice.tiles[tile], &some);
        raster_band_values(band, some.x, some.y, some.count, region->tolerance, values);
        for (size_t i = 0; i < some.count; i++)
            sum += isnan(values[i]) ? 0 : values[i];
        count += (double) some.count;
    }
    job_free(job, lattice.tiles);
    *total = ratio_or_nan(sum, count) * region->area;
    return STATUS_SUCCESS;
}

static bool
is_near(double total, double count)
{
    return fabs(log(total / count)) <= larger(log(FAR_FACTOR), FAR_DEVIATIONS / sqrt(count));
}

static Status
multiply_band(Job *job, double factor, RasterBand *band)
{
    size_t columns = band->frame.columns;
    double *pixels;

    TRY(ALLOCATE(job, pixels, columns * band->frame.rows));
    for (size_t row = 0; row < band->frame.rows; row++)
    {
        TRY(job_poll(job));
        for (size_t column = 0; column < columns; column++)
            pixels[row * columns + column] = factor * raster_band_pixel(band, column, row);
    }
    *band = (RasterBand){.frame = band->frame,
                         .type = PIXEL_64BF,
                         .big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__,
                         .nodata = NAN,
                         .pixels = (const uint8_t *) pixels,
                         .projection = band->projection};
    return STATUS_SUCCESS;
}

Status
band_match_count(Job *job, const Pattern *points, bool rescale, RasterBand *band)
{
    const Region *region = points->region;
    double count = 0, total;

    for (size_t i = 0; i < points->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        count += raster_band_value(band, points->points.x[i], points->points.y[i],
                                   region->tolerance) > 0;
    }
    if (count < 2)
        return STATUS_SUCCESS;
    TRY(band_total(job, region, band, true, &total));
    if (!is_near(total, count))
        TRY(band_total(job, region, band, false, &total));
    if (!(total > 0 && isfinite(total)) || is_near(total, count))
        return STATUS_SUCCESS;
    job_warn(job,
             rescale ? "Only its shape counts. Give it in points per unit area to keep its scale."
                     : "Leave renormalise out, and it is rescaled.",
             "the intensity raster adds up to %.4g points in the region, which holds %.0f, so %s",
             total, count, rescale ? "it is rescaled" : "the curve cannot be compared with theo");
    return rescale ? multiply_band(job, count / total, band) : STATUS_SUCCESS;
}

/* ---- Kernel estimates ---- */

typedef struct Likeness
{
    const Pattern *points;
    DensityEdge edge;
    const double *given; /* the band at each point */
    double *estimated;
} Likeness;

/* The variance of the logarithm of their ratio, or of the first alone. */
static double
variance_of_logarithms(const double *values, const double *divisors, size_t count)
{
    double sum = 0, squares = 0, used = 0;

    for (size_t i = 0; i < count; i++)
    {
        double logarithm = log(values[i] / (divisors != NULL ? divisors[i] : 1));

        if (!isfinite(logarithm))
            continue;
        used++;
        sum += logarithm;
        squares += square(logarithm);
    }
    return ratio_or_nan(larger(squares - ratio_or_nan(square(sum), used), 0), used);
}

/* A flat band is like any wide estimate, so the mismatch must also be small beside its relief. */
static Status
mismatch_at(Job *job, const void *context, double sigma, double *loss)
{
    const Likeness *work = context;
    size_t count = work->points->points.count;
    DensityOptions options = {KERNEL_GAUSSIAN, sigma, NAN, work->edge, NULL};
    double noise = 0;

    TRY(density_at_points(job, work->points, &options, false, work->estimated));
    for (size_t i = 0; i < count; i++)
        noise += 1 / (4 * M_PI * square(sigma) * work->estimated[i] * (double) count);
    *loss = ratio_or_nan(variance_of_logarithms(work->given, work->estimated, count),
                         smaller(noise, variance_of_logarithms(work->given, NULL, count)));
    return STATUS_SUCCESS;
}

/* The band is `factor` times this estimate. */
typedef struct Recipe
{
    KernelIntensity kernel;
    double factor;
} Recipe;

typedef struct Tabulated
{
    const Points *points;
    double *values;
} Tabulated;

/* The points asked about are some of the tabulated ones, in their order. */
static Status
tabulated_at_points(Job *job, const void *data, const Pattern *part, const char *type,
                    double *intensities)
{
    const Tabulated *table = data;
    size_t found = 0;

    (void) type;
    fill_doubles(intensities, part->points.count, NAN);
    for (size_t i = 0; i < table->points->count && found < part->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        if (table->points->x[i] == part->points.x[found] &&
            table->points->y[i] == part->points.y[found])
            intensities[found++] = table->values[i];
    }
    return STATUS_SUCCESS;
}

static Status
smoothed_at_points(Job *job, const void *data, const Pattern *points, const char *type,
                   double *intensities)
{
    const Recipe *recipe = data;
    DensityOptions options = {KERNEL_GAUSSIAN, recipe->kernel.sigma, NAN, recipe->kernel.edge,
                              NULL};

    (void) type;
    TRY(density_at_points(job, points, &options, false, intensities));
    for (size_t i = 0; i < points->points.count; i++)
        intensities[i] *= recipe->factor;
    return STATUS_SUCCESS;
}

/* Without a population the band is of one type, and only that type's points are asked about. */
static Status
smooth_anew(Job *job, const Pattern *points, IntensitySource *source)
{
    Tabulated *table;

    source->at_points = smoothed_at_points;
    source->data = source->recipe;
    if (source->population == NULL)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, table, 1));
    table->points = &points->points;
    TRY(ALLOCATE(job, table->values, points->points.count));
    TRY(smoothed_at_points(job, source->recipe, points, NULL, table->values));
    source->at_points = tabulated_at_points;
    source->data = table;
    return STATUS_SUCCESS;
}

/* It gives both the same sum of reciprocals, which is what the curves weigh points by. */
static Status
find_factor(Job *job, Likeness *work, Recipe *recipe)
{
    double of_given = 0, of_estimated = 0, loss;

    work->edge = recipe->kernel.edge;
    TRY(mismatch_at(job, work, recipe->kernel.sigma, &loss));
    for (size_t i = 0; i < work->points->points.count; i++)
    {
        of_given += work->given[i] > 0 ? 1 / work->given[i] : 0;
        of_estimated += work->given[i] > 0 ? 1 / work->estimated[i] : 0;
    }
    recipe->factor = of_estimated / of_given;
    return STATUS_SUCCESS;
}

Status
recognise_kernel_estimate(Job *job, const Pattern *points, IntensitySource *source)
{
    size_t count = points->points.count;
    Likeness work = {.points = points};
    double least = MOST_MISMATCH, *given;
    Recipe *recipe;

    if (count < FEWEST_TO_RECOGNISE)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, recipe, 1));
    TRY(ALLOCATE(job, given, count));
    TRY(ALLOCATE(job, work.estimated, count));
    TRY(source->at_points(job, source->data, points, NULL, given));
    work.given = given;
    if (!(variance_of_logarithms(given, NULL, count) > 1e-9))
        return STATUS_SUCCESS;
    for (work.edge = EDGE_UNIFORM; work.edge <= EDGE_NONE && least > MOST_MISMATCH / 10;
         work.edge++)
    {
        MinimumSearch search = {.low = larger(0.1 / sqrt(pattern_intensity(points)),
                                              LEAST_SIGMA * points->region->tolerance),
                                .high = diagonal_of(points->region->box),
                                .scan_step = 0.7,
                                .precision = 1e-3,
                                .loss = mismatch_at,
                                .context = &work};
        Minimum best;

        TRY(find_minimum(job, &search, &best));
        if (!(best.loss < least))
            continue;
        least = best.loss;
        recipe->kernel = (KernelIntensity){.sigma = best.at, .edge = work.edge};
    }
    if (least < MOST_MISMATCH)
    {
        TRY(find_factor(job, &work, recipe));
        source->estimate_anew = smooth_anew;
        source->recipe = recipe;
        source->kernel = &recipe->kernel;
    }
    job_free(job, given);
    job_free(job, work.estimated);
    return STATUS_SUCCESS;
}
