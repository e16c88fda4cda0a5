#include "core/summary/pair_sums.h"

#include <float.h>

#include "core/base/parallel.h"

/* One walk. After its sums comes the number of weights that reached their cap. */
typedef struct Pass
{
    const PairSums *pairs;
    Correction correction;
    bool counts_only; /* so the batches hold squared distances, and nothing else */
} Pass;

typedef struct Workspace
{
    uint32_t bins[NEIGHBOUR_BATCH + SIMD_PADDING];
    double weights[NEIGHBOUR_BATCH + SIMD_PADDING];
    double values[NEIGHBOUR_BATCH + SIMD_PADDING];
    WeightScratch scratch;
} Workspace;

/* ---- Visiting ---- */

static void
count_pairs(const uint32_t *bins, size_t count, double *sums)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        sums[bins[i]]++;
}

void
multiply_values(double first, const double *second, const uint32_t *rows, size_t count,
                double *values)
{
    for (size_t i = 0; i < count; i++)
        values[i] = first * second[rows[i]];
}

static Status
weigh_batch(Job *job, const Pass *pass, const Neighbours *batch, Workspace *work)
{
    const PairIndex *index = &pass->pairs->to;
    const Region *region = index->region;

    if (index->z != NULL && pass->correction == CORRECTION_ISOTROPIC)
    {
        SIMD_SELECT(job_cpu(job), isotropic_weights_3d)
        (pair_index_cuboid(index), index->tolerance, batch, work->weights);
        return STATUS_SUCCESS;
    }
    if (index->z != NULL && pass->correction == CORRECTION_TRANSLATION)
    {
        SIMD_SELECT(job_cpu(job), translation_weights_3d)
        (pair_index_cuboid(index), batch, work->weights);
        return STATUS_SUCCESS;
    }
    if (pass->correction == CORRECTION_ISOTROPIC)
        return SIMD_SELECT(job_cpu(job), isotropic_weights)(job, region, batch, &work->scratch,
                                                            work->weights);
    if (pass->correction == CORRECTION_TRANSLATION)
        return SIMD_SELECT(job_cpu(job), translation_weights)(
            job, region, &pass->pairs->binning->overlaps, batch, &work->scratch, work->weights);
    fill_doubles(work->weights, batch->count + SIMD_PADDING,
                 pass->correction == CORRECTION_BORDER ? 0 : 1);
    return STATUS_SUCCESS;
}

/* In whole blocks, which the compiler makes vectors of. Both arrays have the padding for that. */
static void
add_offsets(uint32_t *restrict bins, const uint32_t *restrict offsets, size_t count, uint32_t start)
{
    for (size_t block = 0; block < count; block += 4)
        for (size_t i = 0; i < 4; i++)
            bins[block + i] += start + offsets[block + i];
}

static void
bin_batch(Job *job, const Pass *pass, Neighbours *batch, uint32_t *bins)
{
    const PairSums *pairs = pass->pairs;

    for (size_t i = 0; pairs->scales != NULL && i < batch->count; i++)
        batch->distances[i] *= (pairs->scales[batch->centre] + pairs->scales[batch->rows[i]]) / 2;
    if (pairs->binning->shifted.shift > 0)
    {
        SIMD_SELECT(job_cpu(job), bin_between_shifted_steps)
        (&pairs->binning->shifted, batch->distances, batch->count, bins);
    }
    else
    {
        SIMD_SELECT(job_cpu(job), bin_distances)
        (&pairs->binning->bins, batch->distances, batch->count, bins);
    }
    if (pass->correction == CORRECTION_BORDER)
    {
        size_t leaving =
            distance_bin(&pairs->binning->bins, pairs->boundary_distances[batch->centre]);

        for (size_t i = 0; i < batch->count; i++)
            bins[i] = (uint32_t) size_max(bins[i], leaving);
    }
    if (pairs->type_offsets != NULL)
    {
        uint32_t start = pairs->subject->to.points.types[batch->centre] *
                         (uint32_t) (pairs->type_count * (pairs->binning->bins.count + 1));

        add_offsets(bins, batch->rows, batch->count, start);
    }
}

/* Coincident points lie on no sphere, and count for nothing. */
static void
spread_over_spheres(const Neighbours *batch, double tolerance, double *values)
{
    for (size_t i = 0; i < batch->count + SIMD_PADDING; i++)
        values[i] =
            batch->distances[i] > tolerance ? 1 / (4 * M_PI * square(batch->distances[i])) : 0;
}

static Status
visit_pairs(Job *job, const void *context, Neighbours *batch, double *sums)
{
    const Pass *pass = context;
    const PairSums *pairs = pass->pairs;
    const PairValues *values = &pairs->values;
    Workspace *work = batch->workspace;
    double *capped = &sums[pairs->width];

    if (pairs->by_first_point != NULL)
        sums = pairs->by_first_point + batch->centre * pairs->width;
    if (work == NULL)
    {
        TRY(ALLOCATE(job, work, 1));
        work->scratch = (WeightScratch){0};
        batch->workspace = work;
    }
    if (pass->counts_only)
    {
        SIMD_SELECT(job_cpu(job), count_roots)
        (&pairs->binning->bins, batch->distances, batch->count, work->bins, sums);
        return STATUS_SUCCESS;
    }
    if (pass->correction == CORRECTION_NONE && pairs->binning->moment_edges == NULL &&
        values->combine == NULL)
    {
        bin_batch(job, pass, batch, work->bins);
        count_pairs(work->bins, batch->count, sums);
        return STATUS_SUCCESS;
    }

    /* The second walks find their pairs counted once already. */
    double counted =
        pass->correction == CORRECTION_ISOTROPIC || pass->correction == CORRECTION_BORDER;

    TRY(weigh_batch(job, pass, batch, work));
    bin_batch(job, pass, batch, work->bins);
    if (values->combine != NULL)
    {
        values->combine(values->from[batch->centre], values->to, batch->rows, batch->count,
                        work->values);
        fill_doubles(work->values + batch->count, SIMD_PADDING, 0);
    }
    else if (pairs->binning->per_sphere)
        spread_over_spheres(batch, pairs->to.tolerance, work->values);
    *capped += SIMD_SELECT(job_cpu(job), add_weights)(
        pairs->binning, batch, work->bins, work->weights, counted,
        values->combine != NULL || pairs->binning->per_sphere ? work->values : NULL, sums);
    return STATUS_SUCCESS;
}

/* ---- Walks ---- */

void
warn_of_capped_weights(Job *job)
{
    job_warn(job, "The estimate is too low at the longest distances. Ask for shorter ones.",
             "some edge weights reached their cap of %g", MAX_EDGE_WEIGHT);
}

/* Adds to `sums`. A weight that is the same from both ends needs each pair only once. */
static Status
run_pass(Job *job, const PairSums *pairs, Correction correction, const double *beyond, double *sums)
{
    bool halved = pairs->subject->same && beyond == NULL && pairs->values.from == pairs->values.to;
    size_t types = pairs->type_count, block = pairs->width / (types * types);
    bool needs_rows =
        pairs->values.combine != NULL || pairs->scales != NULL || pairs->type_offsets != NULL;
    Pass pass = {pairs, correction,
                 .counts_only = correction == CORRECTION_NONE && !needs_rows &&
                                pairs->binning->moment_edges == NULL};
    PairWalk walk = {.neighbours = &pairs->to,
                     .centres = pairs->subject->same ? &pairs->to : &pairs->from,
                     .centre_rows = pairs->subject->from_rows,
                     .beyond = beyond,
                     .tags = pairs->type_offsets,
                     .details = correction == CORRECTION_TRANSLATION ? PAIR_OFFSETS : 0,
                     .squared = pass.counts_only,
                     .small_batches =
                         correction != CORRECTION_ISOTROPIC || pairs->to.region->is_rectangle,
                     .visit = visit_pairs,
                     .context = &pass,
                     .width = pairs->width + 1};
    double *totals;

    if (needs_rows)
        walk.details |= PAIR_ROWS;
    if (halved)
        walk.centres = NULL;
    TRY(ALLOCATE_ZEROED(job, totals, walk.width));
    TRY(pair_walk(job, &walk, totals));
    for (size_t pair = 0; pair < types * types; pair++)
    {
        const double *reversed = totals + (pair % types * types + pair / types) * block;

        TRY(job_poll_step(job, pair));
        for (size_t i = 0; i < block; i++)
            sums[pair * block + i] += totals[pair * block + i] + (halved ? reversed[i] : 0);
    }
    if (pairs->capped != NULL)
        *pairs->capped += totals[pairs->width];
    else if (totals[pairs->width] > 0)
        warn_of_capped_weights(job);
    job_free(job, totals);
    return STATUS_SUCCESS;
}

static Status
measure_boundary_distances(Job *job, void *context, size_t first, size_t end)
{
    const PairSums *pairs = context;
    const PairIndex *index = pairs->subject->same ? &pairs->to : &pairs->from;
    double limit = 2 * larger(index->radius, pairs->binning->bins.reach);

    (void) job;
    for (size_t i = first; i < end; i++)
        pairs->boundary_distances[index->rows[i]] =
            index->z != NULL
                ? smaller(cuboid_boundary_distance(pair_index_cuboid(index), index->x[i],
                                                   index->y[i], index->z[i]),
                          limit)
                : region_boundary_distance(index->region, index->x[i], index->y[i], limit);
    return STATUS_SUCCESS;
}

Status
pair_sums_boundary_distances(Job *job, PairSums *pairs, const double **distances)
{
    size_t count = pairs->subject->from.points.count;

    if (pairs->boundary_distances == NULL)
    {
        TRY(ALLOCATE(job, pairs->boundary_distances, count));
        TRY(parallel_for(job, count, pairs->to.region->is_rectangle ? CHUNK_OF_CHEAP_ITEMS : 512,
                         measure_boundary_distances, pairs));
    }
    *distances = pairs->boundary_distances;
    return STATUS_SUCCESS;
}

Status
pair_sums_corrected_beyond(Job *job, PairSums *pairs, Correction correction, double **result)
{
    size_t count = pairs->subject->from.points.count;
    const DistanceBins *bins = &pairs->binning->bins;
    double tolerance = pairs->to.tolerance;
    const double *distances;
    double *beyond;

    TRY(pair_sums_boundary_distances(job, pairs, &distances));
    TRY(ALLOCATE(job, beyond, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (correction == CORRECTION_BORDER)
            beyond[i] = distances[i] <= bins->reach + tolerance ? -1 : INFINITY;
        else
            beyond[i] = distances[i] <= tolerance ? -1 : distances[i];
    }
    *result = beyond;
    return STATUS_SUCCESS;
}

/* Walks from the points near the boundary, over the pairs that the correction concerns. */
static Status
correct_near_boundary(Job *job, PairSums *pairs, Correction correction, double *sums)
{
    double *beyond;

    TRY(pair_sums_corrected_beyond(job, pairs, correction, &beyond));
    TRY(run_pass(job, pairs, correction, beyond, sums));
    job_free(job, beyond);
    return STATUS_SUCCESS;
}

/* A guess at the second walk's cost, as a multiple of the first's, for reports of progress. */
static double
boundary_work(const PairSums *pairs)
{
    return 4 * smaller(4 * pairs->to.radius / sqrt(pairs->to.region->area), 1);
}

Status
pair_sums_compute(Job *job, PairSums *pairs, Correction correction, double *sums)
{
    fill_doubles(sums, pairs->width, 0);
    if (correction == CORRECTION_TRANSLATION)
        return run_pass(job, pairs, correction, NULL, sums);
    if (pairs->uncorrected == NULL)
    {
        TRY(ALLOCATE_ZEROED(job, pairs->uncorrected, pairs->width));
        job_expect_later_work(job, correction != CORRECTION_NONE ? boundary_work(pairs) : 0);
        TRY(run_pass(job, pairs, CORRECTION_NONE, NULL, pairs->uncorrected));
        job_expect_later_work(job, 0);
    }
    memcpy(sums, pairs->uncorrected, pairs->width * sizeof *sums);
    return correction == CORRECTION_NONE ? STATUS_SUCCESS
                                         : correct_near_boundary(job, pairs, correction, sums);
}

Status
pair_sums_begin(Job *job, const PairBinning *binning, const CurveSubject *subject,
                const double *scales, PairSums *pairs)
{
    double least_scale = scales != NULL ? INFINITY : 1;

    for (size_t i = 0; scales != NULL && i < subject->to.points.count; i++)
        least_scale = smaller(scales[i], least_scale);
    *pairs = (PairSums){.binning = binning,
                        .subject = subject,
                        .scales = scales,
                        .type_count = 1,
                        .width = (binning->bins.count + 1) *
                                 (binning->moment_edges != NULL ? PAIR_MOMENTS : 1)};

    /* A little further than the bins reach, so that they alone decide what is in. */
    TRY(pair_index_build_within(
        job, &subject->to, subject->extent != NULL ? *subject->extent : subject->to.region->box,
        binning->bins.reach / least_scale * (1 + 8 * DBL_EPSILON), &pairs->to));
    return subject->same ? STATUS_SUCCESS
                         : pair_index_build_like(job, &subject->from, &pairs->to, &pairs->from);
}

Status
pair_sums_split_by_type(Job *job, PairSums *pairs)
{
    const Pattern *pattern = &pairs->subject->to;

    pairs->type_count = pattern->labels.count;
    pairs->width *= pairs->type_count * pairs->type_count;
    TRY(ALLOCATE(job, pairs->type_offsets, pattern->points.count));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        pairs->type_offsets[i] =
            pattern->points.types[pairs->to.rows[i]] * (uint32_t) (pairs->binning->bins.count + 1);
    }
    return STATUS_SUCCESS;
}

void
pair_sums_set_values(Job *job, PairSums *pairs, PairValues values)
{
    job_free(job, pairs->uncorrected);
    pairs->uncorrected = NULL;
    pairs->values = values;
}

void
pair_sums_end(Job *job, PairSums *pairs)
{
    pair_index_free(job, &pairs->to);
    pair_index_free(job, &pairs->from);
    job_free(job, pairs->uncorrected);
    job_free(job, pairs->boundary_distances);
    job_free(job, pairs->type_offsets);
}

double
default_pair_rmax_3d(Cuboid cuboid, double intensity)
{
    double shortest =
        smaller(smaller(width_of(cuboid.floor), height_of(cuboid.floor)), depth_of(cuboid));

    return smaller(ball_radius(1000 / intensity), shortest / 2);
}

double
subject_pair_count(const CurveSubject *subject)
{
    double from = subject->from.points.count, to = subject->to.points.count;

    if (to < 2 && (subject->same || subject->from_rows != NULL))
        return 0;
    return from * (subject->same ? to - 1 : to);
}

double
expected_look_ups(const Region *region, double reach, double all_pairs, double close_pairs)
{
    return larger(close_pairs, all_pairs * smaller(M_PI * square(reach) / region->area, 1));
}

Status
pair_binning_prepare(Job *job, const CurvePlan *plan, const CurveSubject *observed, double reach,
                     PairBinning *binning)
{
    const Region *region = plan->region;
    double close_pairs = 0, *counts;
    PairBinning plain = {0};
    PairSums pairs;

    if (region->is_rectangle || !curve_has_correction(plan, CORRECTION_TRANSLATION))
        return STATUS_SUCCESS;
    TRY(distance_bins_build(job, &reach, 1, 0, &plain.bins));
    TRY(pair_sums_begin(job, &plain, observed, NULL, &pairs));
    TRY(ALLOCATE(job, counts, pairs.width));
    TRY(pair_sums_compute(job, &pairs, CORRECTION_NONE, counts));
    for (size_t i = 0; i < pairs.width; i++)
        close_pairs += counts[i];
    job_free(job, counts);
    pair_sums_end(job, &pairs);
    return overlap_table_build(
        job, region, reach, 1 / MAX_EDGE_WEIGHT,
        plan->request.repeats *
            expected_look_ups(region, reach, subject_pair_count(observed), close_pairs),
        &binning->overlaps);
}
