#include "core/simulate/inhomogeneous.h"

#include <gsl/gsl_randist.h>
#include <string.h>

#include "core/raster/coverage.h"

#define MAX_NEW_PIECES 1000000
#define MAX_CANDIDATES 1e9
#define MOST_TRIES 1e6 /* for each point of a fixed count */
#define SURVEY_BATCHES 16

/* Stands for an infinite ceiling, and leaves room to multiply by any area. */
#define UNBOUNDED 1e200

/* A ceiling is raised by this factor, to cover the rounding in the intensity. */
#define HEADROOM (1 + 1e-4)

/* ---- Candidates ---- */

static void
place_candidates(const Canopy *canopy, size_t count, Random *random, Candidates *drawn)
{
    for (size_t i = 0; i < count; i++)
    {
        size_t piece = sampler_draw(&canopy->sampler, random, &drawn->x[i], &drawn->y[i]);

        drawn->ceilings[i] = canopy->ceilings != NULL ? canopy->ceilings[piece] : INFINITY;
    }
}

static Status
evaluate_candidates(Job *job, const Canopy *canopy, size_t count, Candidates *drawn)
{
    TRY(job_poll(job));
    return canopy->field.values(job, canopy->field.source, drawn->x, drawn->y, count,
                                drawn->values);
}

static Status
draw_candidates(Job *job, const Canopy *canopy, size_t count, Random *random, Candidates *drawn)
{
    place_candidates(canopy, count, random, drawn);
    return evaluate_candidates(job, canopy, count, drawn);
}

Status
canopy_thin(Job *job, const Canopy *canopy, Candidates *drawn, size_t count, Random *random,
            Draws *kept)
{
    TRY(evaluate_candidates(job, canopy, count, drawn));
    for (size_t i = 0; i < count; i++)
    {
        if (drawn->values[i] > drawn->ceilings[i])
            return job_fail(job, STATUS_UNSUPPORTED,
                            "the intensity at (%.10g, %.10g) is %g, above its bound of %g, so "
                            "it cannot be simulated exactly",
                            drawn->x[i], drawn->y[i], drawn->values[i], drawn->ceilings[i]);
        if (random_uniform(random) * drawn->ceilings[i] < drawn->values[i])
            TRY(draws_add(job, kept, drawn->x[i], drawn->y[i]));
    }
    return STATUS_SUCCESS;
}

Status
simulate_inhomogeneous(Job *job, const Canopy *canopy, Random *random, Pattern *pattern)
{
    size_t count = gsl_ran_poisson(RANDOM_FOR_GSL(random), sampler_weight(&canopy->sampler));
    Candidates drawn;
    Draws kept = {0};

    job_begin_stage(job, count);
    for (size_t first = 0; first < count; first += CANDIDATE_BATCH)
    {
        size_t size = size_min(count - first, CANDIDATE_BATCH);

        job_set_steps_done(job, first);
        place_candidates(canopy, size, random, &drawn);
        TRY(canopy_thin(job, canopy, &drawn, size, random, &kept));
    }
    return draws_finish(job, &kept, canopy->sampler.region, pattern);
}

Status
simulate_in_proportion(Job *job, const Canopy *canopy, size_t count, Random *random,
                       Pattern *pattern)
{
    Candidates drawn;
    Draws kept = {0};

    for (double tries = 0; kept.count < count; tries += CANDIDATE_BATCH)
    {
        if (!(sampler_weight(&canopy->sampler) > 0) || tries > MOST_TRIES * (kept.count + 1.0))
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "the intensity is 0 nearly everywhere, so it cannot be simulated");
        place_candidates(canopy, CANDIDATE_BATCH, random, &drawn);
        TRY(canopy_thin(job, canopy, &drawn, CANDIDATE_BATCH, random, &kept));
    }
    kept.count = count;
    return draws_finish(job, &kept, canopy->sampler.region, pattern);
}

/* ---- Halving pieces ---- */

typedef struct Bounded
{
    Trapezoid piece;
    double ceiling;
    double waste; /* the most candidates that it can be expected to lose */
} Bounded;

static Bounded
bound_piece(const Canopy *canopy, Trapezoid piece)
{
    const Ranges *ranges = &canopy->field.ranges;
    RealInterval range = ranges->within(
        ranges->state, box_grown(trapezoid_box(&piece), canopy->sampler.region->tolerance / 4));
    double ceiling = larger(smaller(range.high * HEADROOM, UNBOUNDED), 0);
    double floor = clamp(range.low, 0, ceiling / HEADROOM);

    return (Bounded){piece, ceiling, (ceiling - floor) * trapezoid_area(&piece)};
}

/* Gives the waste of the two halves, which lie side by side or one above the other. */
static double
halve(const Canopy *canopy, const Trapezoid *whole, bool side_by_side, Bounded halves[2])
{
    Trapezoid pieces[2];

    trapezoid_halve(whole, side_by_side, pieces);
    halves[0] = bound_piece(canopy, pieces[0]);
    halves[1] = bound_piece(canopy, pieces[1]);
    return halves[0].waste + halves[1].waste;
}

/* Across its longer side, unless the other way is much better, as it is beside a cliff. */
static void
halve_best(const Canopy *canopy, const Trapezoid *whole, Bounded halves[2])
{
    bool wide = trapezoid_is_wide(whole);
    Bounded others[2];

    if (halve(canopy, whole, !wide, others) < 0.75 * halve(canopy, whole, wide, halves))
        memcpy(halves, others, sizeof others);
}

/* ---- Building ---- */

typedef struct Refinement
{
    Canopy *canopy;
    Random random; /* steers the refinement, and has no say in the result's distribution */
    size_t count;
    Bounded *pieces;
    double neglected; /* about how many points the pieces that were given up would have held */
} Refinement;

/* Where the intensity is infinite, a rim that the coordinates cannot resolve is left empty. */
static Status
give_up_if_unresolved(Job *job, Refinement *work, Bounded *bounded)
{
    const Field *field = &work->canopy->field;
    Box box = trapezoid_box(&bounded->piece);
    double x, y, value;

    if (bounded->ceiling < UNBOUNDED ||
        smaller(width_of(box), height_of(box)) > 2 * work->canopy->sampler.region->tolerance)
        return STATUS_SUCCESS;
    x = (box.xmin + box.xmax) / 2;
    y = (box.ymin + box.ymax) / 2;
    TRY(field->values(job, field->source, &x, &y, 1, &value));
    work->neglected += larger(value, 0) * trapezoid_area(&bounded->piece);
    bounded->ceiling = bounded->waste = 0;
    return STATUS_SUCCESS;
}

static Status
halve_wasteful_pieces(Job *job, Refinement *work)
{
    size_t count = work->count;
    double mean = 0;

    for (size_t i = 0; i < count; i++)
        mean += work->pieces[i].waste / count;
    TRY(RESIZE(job, work->pieces, 2 * count));
    for (size_t i = 0; i < count; i++)
    {
        Bounded halves[2];

        if (work->pieces[i].waste < mean / 2)
            continue;
        TRY(job_poll(job));
        halve_best(work->canopy, &work->pieces[i].piece, halves);
        TRY(give_up_if_unresolved(job, work, &halves[0]));
        TRY(give_up_if_unresolved(job, work, &halves[1]));
        work->pieces[i] = halves[0];
        work->pieces[work->count++] = halves[1];
    }
    return STATUS_SUCCESS;
}

static Status
raise_canopy(Job *job, const Refinement *work)
{
    Canopy *canopy = work->canopy;
    Sampler *sampler = &canopy->sampler;

    sampler->count = work->count;
    TRY(RESIZE(job, sampler->pieces, work->count));
    TRY(RESIZE(job, canopy->ceilings, work->count));
    for (size_t i = 0; i < work->count; i++)
    {
        TRY(job_poll_step(job, i));
        sampler->pieces[i] = work->pieces[i].piece;
        canopy->ceilings[i] = work->pieces[i].ceiling;
    }
    return sampler_weigh(job, sampler, canopy->ceilings);
}

/* Estimates the share of candidates that is kept. */
static Status
try_canopy(Job *job, Refinement *work, double *yield)
{
    Candidates drawn;

    *yield = 0;
    TRY(draw_candidates(job, work->canopy, CANDIDATE_BATCH, &work->random, &drawn));
    for (size_t i = 0; i < CANDIDATE_BATCH; i++)
        *yield += clamp(drawn.values[i] / drawn.ceilings[i], 0, 1) / CANDIDATE_BATCH;
    return STATUS_SUCCESS;
}

static Status
refine(Job *job, Refinement *work)
{
    size_t limit = work->count + MAX_NEW_PIECES;
    double candidates, yield = 1;

    for (;;)
    {
        TRY(raise_canopy(job, work));
        candidates = sampler_weight(&work->canopy->sampler);
        if (candidates <= 16)
            break;
        TRY(try_canopy(job, work, &yield));
        if (yield >= 0.5 || work->count >= limit || work->count >= larger(candidates, 4096) ||
            (yield >= 0.02 && candidates * yield > 10 * PATTERN_MAX_POINTS))
            break;
        TRY(halve_wasteful_pieces(job, work));
    }
    if (yield >= 0.02 && candidates < UNBOUNDED / 1e100)
        TRY(check_expected_count(job, candidates * yield));
    if (candidates > MAX_CANDIDATES || work->neglected > 1e-4 * larger(candidates, 1))
        return job_fail_hint(job, STATUS_LIMIT_EXCEEDED,
                             "Keep the region away from where a term is infinite, and from where "
                             "the trend runs far beyond the data.",
                             "the intensity rises too high in the region to be simulated");
    return STATUS_SUCCESS;
}

/* Of a canopy without ceilings yet, whose candidates are uniform. */
static Status
survey_gaps(Job *job, const Canopy *canopy, Random *random)
{
    const size_t places = (size_t) SURVEY_BATCHES * CANDIDATE_BATCH;
    Candidates drawn;
    size_t gaps = 0;

    for (size_t batch = 0; batch < SURVEY_BATCHES; batch++)
    {
        TRY(draw_candidates(job, canopy, CANDIDATE_BATCH, random, &drawn));
        for (size_t i = 0; i < CANDIDATE_BATCH; i++)
            gaps += isnan(drawn.values[i]) != 0;
    }
    if (gaps > 0)
        job_warn(job, NULL,
                 "%s has no value in about %.3g%% of the region, so no points fall there",
                 canopy->field.origin, round(1e4 * gaps / places) / 100);
    return STATUS_SUCCESS;
}

Status
canopy_build(Job *job, const Region *region, const Field *field, Canopy *canopy)
{
    Refinement work = {.canopy = canopy, .random = random_stream(0, "canopy")};

    *canopy = (Canopy){.field = *field};
    if (interval_is_empty(field->ranges.within(field->ranges.state, region->box)))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Check that it covers the region, with ST_Intersects.",
                             "%s has no value anywhere in the region", field->origin);
    TRY(sampler_build(job, region, &canopy->sampler));
    TRY(survey_gaps(job, canopy, &work.random));
    TRY(ALLOCATE(job, work.pieces, canopy->sampler.count));
    for (; work.count < canopy->sampler.count; work.count++)
    {
        TRY(job_poll(job));
        work.pieces[work.count] = bound_piece(canopy, canopy->sampler.pieces[work.count]);
    }
    TRY(refine(job, &work));
    job_free(job, work.pieces);
    return STATUS_SUCCESS;
}

static Status
constant_values(Job *job, const void *source, const double *x, const double *y, size_t count,
                double *values)
{
    (void) job, (void) x, (void) y;
    fill_doubles(values, count, *(const double *) source);
    return STATUS_SUCCESS;
}

Status
canopy_of_constant(Job *job, const Region *region, double intensity, Canopy *canopy)
{
    *canopy = (Canopy){.field = {.values = constant_values}};
    TRY(check_expected_count(job, intensity * region->area));
    TRY(sampler_build(job, region, &canopy->sampler));
    TRY(ALLOCATE(job, canopy->ceilings, canopy->sampler.count));
    fill_doubles(canopy->ceilings, canopy->sampler.count, intensity);
    canopy->field.source = canopy->ceilings;
    return sampler_weigh(job, &canopy->sampler, canopy->ceilings);
}

/* ---- Rasters ---- */

typedef struct BandField
{
    const RasterBand *band;
    double tolerance;
} BandField;

static Status
check_pixel(Job *job, double value, double x, double y)
{
    if (!(value < 0 || isinf(value)))
        return STATUS_SUCCESS;
    return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                         "Make such pixels 0 or NODATA, with ST_MapAlgebra or ST_Reclass.",
                         "intensity must be finite and at least 0, but the raster has %g at "
                         "(%.10g, %.10g)",
                         value, x, y);
}

static Status
band_values(Job *job, const void *source, const double *x, const double *y, size_t count,
            double *values)
{
    const BandField *field = source;

    raster_band_values(field->band, x, y, count, field->tolerance, values);
    for (size_t i = 0; i < count; i++)
        TRY(check_pixel(job, values[i], x[i], y[i]));
    return STATUS_SUCCESS;
}

/* A rotated pixel counts if its centre is in the region, an upright one if any of it is. */
static Status
check_row(Job *job, const Region *region, const RasterBand *band, size_t row)
{
    const RasterFrame *frame = &band->frame;
    double upright = raster_band_is_upright(band);
    double dx = upright * fabs(frame->scale_x) / 2, dy = upright * fabs(frame->scale_y) / 2;

    for (size_t column = 0; column < frame->columns; column++)
    {
        double value = raster_band_pixel(band, column, row);
        double x = frame->origin_x + (column + 0.5) * frame->scale_x + (row + 0.5) * frame->skew_x;
        double y = frame->origin_y + (column + 0.5) * frame->skew_y + (row + 0.5) * frame->scale_y;
        double u, v;

        if (!(value < 0 || isinf(value)))
            continue;
        raster_band_place(band, x, y, &u, &v);
        if (region_contains(region, u, v) ||
            region_classify_box(region, (Box){u - dx, v - dy, u + dx, v + dy}) == CELL_BOUNDARY)
            return check_pixel(job, value, x, y);
    }
    return job_poll(job);
}

Status
canopy_of_band(Job *job, const Region *region, const RasterBand *band, Canopy *canopy)
{
    Field field = {.values = band_values, .origin = "the raster"};
    BandField *source;

    TRY(ALLOCATE(job, source, 1));
    *source = (BandField){band, region->tolerance};
    field.source = source;
    TRY(ranges_of_band(job, band, region->tolerance, &field.ranges));

    RealInterval range = field.ranges.within(field.ranges.state, region->box);

    for (size_t row = 0; (range.low < 0 || range.high == INFINITY) && row < band->frame.rows; row++)
        TRY(check_row(job, region, band, row));
    return canopy_build(job, region, &field, canopy);
}
