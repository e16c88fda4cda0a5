#include "core/summary/space_time.h"

#include "core/base/parallel.h"
#include "core/base/sort.h"
#include "core/checks/time_checks.h"
#include "core/summary/statistics.h"

/* ---- Pairs in time alone ---- */

typedef struct Timeline
{
    const SpaceTimePlan *plan;
    const SortItem *times; /* ascending, as microseconds into the period */
    size_t count;
} Timeline;

/* How many are at this time or before it. */
static size_t
count_until(const Timeline *line, uint64_t time)
{
    size_t first = 0, count = line->count;

    for (; count > 1; count -= count / 2)
        first += line->times[first + count / 2 - 1].key <= time ? count / 2 : 0;
    return first + (line->times[first].key <= time);
}

/* The points at most a lag away from one: from `first` up to `end`. */
typedef struct Span
{
    size_t first, end;
} Span;

static Span
span_about(const Timeline *line, uint64_t time, uint64_t lag)
{
    return (Span){time > lag ? count_until(line, time - lag - 1) : 0,
                  count_until(line, lag < UINT64_MAX - time ? time + lag : UINT64_MAX)};
}

/* Each neighbour counts once, and again if it is further than the nearer end of the period. */
static Status
sum_along_timeline(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Timeline *line = context;
    const SortItem *times = line->times;
    const SpaceTimeGrid *grid = &line->plan->grid;
    Period period = line->plan->pattern->points.period;
    uint64_t *rooms;
    size_t *counted_once;

    TRY(ALLOCATE(job, rooms, end - first));
    TRY(ALLOCATE(job, counted_once, end - first));
    for (size_t i = first; i < end; i++)
    {
        uint64_t room = period_room(period, (int64_t) (times[i].key + (uint64_t) period.start));
        Span span = room < grid->lags[grid->lag_count - 1] ? span_about(line, times[i].key, room)
                                                           : (Span){0};

        rooms[i - first] = room;
        counted_once[i - first] = span.end - span.first;
    }
    for (size_t l = 0; l < grid->lag_count; l++)
    {
        uint64_t lag = grid->lags[l], total = 0;
        Span span = span_about(line, times[first].key, lag);

        TRY(job_poll(job));
        for (size_t i = first; i < end; i++)
        {
            while (times[i].key - times[span.first].key > lag)
                span.first++;
            total += 2 * (i - span.first);
            if (rooms[i - first] >= lag)
                continue;
            span.end = size_max(span.end, i);
            while (span.end < line->count && times[span.end].key - times[i].key <= lag)
                span.end++;
            total += span.end - span.first - counted_once[i - first];
        }
        sums[l] = (double) total;
    }
    return STATUS_SUCCESS;
}

static Status
sum_pairs_in_time(Job *job, SpaceTimePlan *plan)
{
    const Points *points = &plan->pattern->points;
    SortItem *times;

    TRY(ALLOCATE(job, times, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        times[i] = (SortItem){.key = time_between(points->period.start, points->times[i])};
    }
    TRY(sort_items(job, times, points->count));
    TRY(parallel_sum(job, points->count, CHUNK_OF_CHEAP_ITEMS / 4, sum_along_timeline,
                     &(Timeline){plan, times, points->count}, plan->grid.lag_count,
                     plan->time_sums));
    job_free(job, times);
    return STATUS_SUCCESS;
}

/* ---- Pairs in both ---- */

/*
 * As for the planar K, a first walk counts each pair once, for both its directions, and a second
 * adds what Ripley's weights exceed 1 by.
 */
typedef struct Pass
{
    const SpaceTimePlan *plan;
    const uint32_t *order;
    double *counts; /* unless NULL, gets the ordered pairs in each bin of distance, at any lag */
    const double *carried;
    bool corrects;
} Pass;

typedef struct Workspace
{
    uint32_t bins[NEIGHBOUR_BATCH + SIMD_PADDING];
    double weights[NEIGHBOUR_BATCH + SIMD_PADDING];
    WeightScratch scratch;
} Workspace;

/* In a walk's sums, the counts follow this many bins of distance and lag. */
static size_t
bin_count(const SpaceTimeGrid *grid)
{
    return (grid->r_count + 1) * grid->lag_count;
}

/* The walk only moves what it carries, so it gets a time's bits: a double would round it. */
static int64_t
carried_time(const double *carried)
{
    int64_t time;

    memcpy(&time, carried, sizeof time);
    return time;
}

/* The first lag that is at least this long. The last one must be. */
static size_t
lag_bin(const SpaceTimeGrid *grid, uint64_t apart)
{
    size_t first = 0;

    for (size_t count = grid->lag_count; count > 1; count -= count / 2)
        first += -(size_t) (grid->lags[first + count / 2 - 1] < apart) & count / 2;
    return first;
}

static Status
visit_pairs(Job *job, const void *context, Neighbours *batch, double *sums)
{
    const Pass *pass = context;
    const SpaceTimePlan *plan = pass->plan;
    const SpaceTimeGrid grid = plan->grid;
    Period period = plan->pattern->points.period;
    int64_t time = carried_time(pass->carried + batch->position);
    Period near = period_about(period, time, grid.lags[grid.lag_count - 1]);
    uint64_t room = period_room(period, time);
    Workspace *work = batch->workspace;

    if (work == NULL)
        TRY(ALLOCATE_ZEROED(job, work, 1));
    batch->workspace = work;
    if (pass->counts != NULL && !pass->corrects)
    {
        SIMD_SELECT(job_cpu(job), count_distances)
        (&plan->bins, batch->distances, batch->count, work->bins, sums + bin_count(&grid));
    }
    SIMD_SELECT(job_cpu(job), keep_between_times)(batch, near.start, near.end);
    if (batch->count == 0)
        return STATUS_SUCCESS;
    if (pass->corrects)
        TRY(SIMD_SELECT(job_cpu(job), isotropic_weights)(job, plan->pattern->region, batch,
                                                         &work->scratch, work->weights));
    SIMD_SELECT(job_cpu(job), bin_distances)
    (&plan->bins, batch->distances, batch->count, work->bins);
    for (size_t i = 0; i < batch->count; i++)
    {
        int64_t other = carried_time(batch->carried + i);
        uint64_t apart = time_between(time, other);
        int own = 1 + (apart > room);

        sums[work->bins[i] * grid.lag_count + lag_bin(&grid, apart)] +=
            pass->corrects ? own * (work->weights[i] - 1)
                           : own + 1 + (apart > period_room(period, other));
    }
    return STATUS_SUCCESS;
}

/* Adds up over the lags, and then over the distances. */
static void
accumulate_cells(const SpaceTimeGrid *grid, const double *bins, double *sums)
{
    for (size_t k = 0, cell = 0; k < grid->r_count; k++)
    {
        double row = 0;

        for (size_t l = 0; l < grid->lag_count; l++, cell++)
        {
            row += bins[cell];
            sums[cell] = row + (k > 0 ? sums[cell - grid->lag_count] : 0);
        }
    }
}

static Status
walk_pairs(Job *job, Pass pass, double *sums)
{
    const SpaceTimePlan *plan = pass.plan;
    const PairIndex *index = &plan->index;
    PairWalk walk = {.neighbours = index,
                     .visit = visit_pairs,
                     .context = &pass,
                     .width = bin_count(&plan->grid) + plan->grid.r_count + 1};
    double *carried, *bins;

    TRY(ALLOCATE(job, carried, index->count + SIMD_PADDING));
    TRY(ALLOCATE_ZEROED(job, bins, walk.width));
    fill_doubles(carried + index->count, SIMD_PADDING, 0);
    for (size_t i = 0; i < index->count; i++)
    {
        size_t row = pass.order != NULL ? pass.order[index->rows[i]] : index->rows[i];

        TRY(job_poll_step(job, i));
        memcpy(carried + i, plan->pattern->points.times + row, sizeof *carried);
    }
    walk.carried = pass.carried = carried;
    TRY(pair_walk(job, &walk, bins));
    for (size_t k = 0; pass.counts != NULL && k <= plan->grid.r_count; k++)
        pass.counts[k] = 2 * bins[bin_count(&plan->grid) + k];
    pass.corrects = true;
    walk.centres = index;
    walk.beyond = plan->beyond;
    TRY(pair_walk(job, &walk, bins));
    accumulate_cells(&plan->grid, bins, sums);
    job_free(job, bins);
    job_free(job, carried);
    return STATUS_SUCCESS;
}

Status
space_time_permuted_sums(Job *job, const SpaceTimePlan *plan, const uint32_t *order, double *sums)
{
    return walk_pairs(job, (Pass){plan, .order = order}, sums);
}

/* ---- Plans ---- */

/* The planar K lends its index and its edge correction, and is spared its own count of pairs. */
static Status
sum_pairs_in_space(Job *job, const CurvePlan *planar, SpaceTimePlan *plan)
{
    CurveSubject subject = {.from = *plan->pattern, .to = *plan->pattern, .same = true};
    PairSums pairs;

    TRY(pair_sums_begin(job, planar->prepared, &subject, NULL, &pairs));
    plan->index = pairs.to;
    TRY(pair_sums_corrected_beyond(job, &pairs, CORRECTION_ISOTROPIC, &plan->beyond));
    TRY(ALLOCATE(job, pairs.uncorrected, pairs.width));
    TRY(walk_pairs(job, (Pass){plan, .counts = pairs.uncorrected}, plan->sums));
    TRY(pair_sums_compute(job, &pairs, CORRECTION_ISOTROPIC, plan->space_sums));
    for (size_t k = 1; k < planar->count; k++)
        plan->space_sums[k] += plan->space_sums[k - 1];
    return STATUS_SUCCESS;
}

Status
space_time_plan(Job *job, const Pattern *pattern, SpaceTimeGrid grid, SpaceTimePlan *plan)
{
    CurveRequest request = curve_request_default(&statistic_k);
    double count = (double) pattern->points.count;
    CurvePlan planar;

    if (grid.r_count * grid.lag_count > SPACE_TIME_MAX_CELLS)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "%zu distances and %zu lags exceed the limit of %d combinations",
                        grid.r_count, grid.lag_count, SPACE_TIME_MAX_CELLS);
    request.r = grid.r;
    request.r_count = grid.r_count;
    TRY(curve_plan(job, pattern, &request, &planar));
    *plan = (SpaceTimePlan){pattern, grid, count * larger(count - 1, 0), .bins = planar.bins};
    TRY(ALLOCATE_ZEROED(job, plan->space_sums, grid.r_count + 1));
    TRY(ALLOCATE_ZEROED(job, plan->sums, grid.r_count * grid.lag_count));
    TRY(ALLOCATE_ZEROED(job, plan->time_sums, grid.lag_count));
    if (plan->all_pairs == 0)
        return STATUS_SUCCESS;
    TRY(warn_of_repeated_events(job, pattern, &plan->repeats));
    TRY(warn_of_short_lag(job, pattern, grid.lags[grid.lag_count - 1], &plan->lags_are_short));
    TRY(sum_pairs_in_time(job, plan));
    return sum_pairs_in_space(job, &planar, plan);
}

Status
estimate_space_time_k(Job *job, const Pattern *pattern, SpaceTimeGrid grid, SpaceTimeK **cells)
{
    double area = pattern->region->area, seconds = period_seconds(pattern->points.period);
    SpaceTimePlan plan;

    TRY(space_time_plan(job, pattern, grid, &plan));
    TRY(ALLOCATE(job, *cells, grid.r_count * grid.lag_count));
    for (size_t k = 0, cell = 0; k < grid.r_count; k++)
        for (size_t l = 0; l < grid.lag_count; l++, cell++)
            (*cells)[cell] = (SpaceTimeK){
                .estimate = area * seconds * ratio_or_nan(plan.sums[cell], plan.all_pairs),
                .theo = 2 * M_PI * square(grid.r[k]) * (grid.lags[l] / MICROSECONDS_PER_SECOND),
                .excess = ratio_or_nan(plan.sums[cell], space_time_expected_sum(&plan, k, l)) - 1,
                .k_space = area * ratio_or_nan(plan.space_sums[k], plan.all_pairs),
                .k_time = seconds * ratio_or_nan(plan.time_sums[l], plan.all_pairs)};
    return STATUS_SUCCESS;
}
