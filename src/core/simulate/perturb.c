#include "core/simulate/perturb.h"

#include "core/base/parallel.h"
#include "core/pattern/point_order.h"
#include "core/simulate/cluster.h"

Status
pattern_move(Job *job, const Pattern *pattern, const double *x, const double *y, Pattern *out)
{
    Points moved = pattern->points;

    moved.x = x;
    moved.y = y;
    moved.longitudes = moved.latitudes = NULL;
    TRY(pattern_build(job, pattern->region, &moved, &pattern->labels, out));
    job_free(job, x);
    job_free(job, y);
    return STATUS_SUCCESS;
}

/* ---- Thinning ---- */

/* `chances` has one probability for each point, or is NULL if it is p for all. */
static Status
thin(Job *job, const Pattern *pattern, double p, const double *chances, Random *random,
     Pattern *out)
{
    bool *keep;

    TRY(ALLOCATE(job, keep, pattern->points.count));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        keep[i] = random_uniform(random) < (chances != NULL ? chances[i] : p);
    }
    TRY(pattern_select(job, pattern, keep, out));
    job_free(job, keep);
    return STATUS_SUCCESS;
}

Status
pattern_thin(Job *job, const Pattern *pattern, double p, Random *random, Pattern *out)
{
    return thin(job, pattern, p, NULL, random, out);
}

Status
pattern_thin_by_band(Job *job, const Pattern *pattern, const RasterBand *band, Random *random,
                     Pattern *out)
{
    const Points *points = &pattern->points;
    size_t missing = 0;
    double *chances;

    TRY(ALLOCATE(job, chances, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        chances[i] =
            raster_band_value(band, points->x[i], points->y[i], pattern->region->tolerance);
        missing += isnan(chances[i]) != 0;
        if (chances[i] < 0 || chances[i] > 1)
            return job_fail_hint(
                job, STATUS_INVALID_ARGUMENT,
                "Divide the raster by its largest value, with ST_MapAlgebra.",
                "p must be between 0 and 1, but the raster has %.15g at (%.10g, %.10g)", chances[i],
                points->x[i], points->y[i]);
    }
    if (missing > 0)
        job_warn(job, NULL, "dropped %zu of %zu points, where the raster has no value", missing,
                 points->count);
    TRY(thin(job, pattern, NAN, chances, random, out));
    job_free(job, chances);
    return STATUS_SUCCESS;
}

/* ---- Jittering ---- */

#define TRIES 100
#define JITTERS_PER_CHUNK 4096

typedef struct Disc
{
    Vector centre;
    double radius;
} Disc;

static CellKind
classify_in_disc(const void *context, const Trapezoid *piece)
{
    const Disc *disc = context;
    Box centre = box_of_point(disc->centre.u, disc->centre.v);

    return box_distance_squared(trapezoid_box(piece), centre) > square(disc->radius)
               ? CELL_OUTSIDE
               : CELL_BOUNDARY;
}

/* Each of these two gives false, and leaves the place alone, if all its tries miss. */
static bool
draw_from_disc(const Region *region, Disc disc, Random *random, Vector *place)
{
    for (int i = 0; i < TRIES; i++)
    {
        Vector drawn = minus(disc.centre, draw_displacement(DISPERSAL_DISC, disc.radius, random));

        if (region_contains(region, drawn.u, drawn.v))
        {
            *place = drawn;
            return true;
        }
    }
    return false;
}

static bool
draw_from_pieces(const Sampler *sampler, Disc disc, Random *random, Vector *place)
{
    for (int i = 0; i < TRIES; i++)
    {
        Vector drawn;

        (void) sampler_draw(sampler, random, &drawn.u, &drawn.v);
        if (dot(minus(drawn, disc.centre), minus(drawn, disc.centre)) <= square(disc.radius))
        {
            *place = drawn;
            return true;
        }
    }
    return false;
}

/* Where the region is far thinner than the disc, it draws from the pieces that are near. */
static Status
jitter_point(Job *job, const Sampler *sampler, Disc disc, Random *random, Vector *place)
{
    const Region *region = sampler->region;
    bool done = (M_PI * square(disc.radius) < region->area &&
                 draw_from_disc(region, disc, random, place)) ||
                draw_from_pieces(sampler, disc, random, place);

    for (int level = 0; !done && ldexp(disc.radius, -level) > region->tolerance; level++)
    {
        Sampler near;

        TRY(sampler_narrow(job, sampler, ldexp(disc.radius, -level), classify_in_disc, &disc,
                           &near));
        done = near.count == 0 || draw_from_pieces(&near, disc, random, place);
        sampler_free(job, &near);
    }
    return job_poll(job);
}

typedef struct Jittering
{
    const Points *points;
    double radius;
    Random random;
    Sampler sampler;
    double *x, *y;
} Jittering;

static Status
jitter_chunk(Job *job, void *context, size_t first, size_t end)
{
    const Jittering *work = context;
    Random random = random_substream(&work->random, first);

    for (size_t i = first; i < end; i++)
    {
        Vector place = {work->points->x[i], work->points->y[i]};

        TRY(jitter_point(job, &work->sampler, (Disc){place, work->radius}, &random, &place));
        work->x[i] = place.u;
        work->y[i] = place.v;
    }
    return STATUS_SUCCESS;
}

Status
pattern_jitter(Job *job, const Pattern *pattern, double radius, Random *random, Pattern *out)
{
    Jittering work = {.points = &pattern->points, .radius = radius, .random = random_split(random)};

    TRY(sampler_build(job, pattern->region, &work.sampler));
    TRY(ALLOCATE(job, work.x, pattern->points.count));
    TRY(ALLOCATE(job, work.y, pattern->points.count));
    TRY(parallel_for(job, pattern->points.count, JITTERS_PER_CHUNK, jitter_chunk, &work));
    sampler_free(job, &work.sampler);
    return pattern_move(job, pattern, work.x, work.y, out);
}

/* ---- Relabelling ---- */

Status
pattern_relabel(Job *job, const Pattern *pattern, Random *random, Pattern *out)
{
    Pattern shuffled = *pattern;
    size_t count = pattern->points.count;
    ColumnTable table;
    uint32_t *order;
    bool are_canonical;

    TRY(ALLOCATE(job, order, count));
    TRY(random_permutation(job, random, order, count));
    TRY(points_copy_table(job, &pattern->points, &pattern->labels, &table));
    for (size_t i = 0; i < table.count; i++)
        if (table.columns[i].roles != ROLE_TIME)
            TRY(column_gather(job, &table.columns[i], order, count));
    job_free(job, order);
    TRY(points_set_table(job, &shuffled.points, table, &shuffled.labels));
    if (points_are_plain(&pattern->points))
    {
        shuffled.points = points_without_table(&shuffled.points);
        shuffled.labels = pattern->labels;
    }
    shuffled.outside = 0;

    /* Coincident points stand in the order of their columns. */
    TRY(points_are_canonical(job, &shuffled.points, &are_canonical));
    if (!are_canonical)
        return pattern_build(job, pattern->region, &shuffled.points, &shuffled.labels, out);
    *out = shuffled;
    return STATUS_SUCCESS;
}
