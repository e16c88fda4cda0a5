/*
 * Each place has a distance d to the nearest point and b to the boundary. It is censored if b < d.
 *
 * Between two censoring times the Kaplan-Meier product telescopes to one factor. So it is exact
 * with only the censoring times sorted, and the other distances counted between them. Those times
 * come from the batches near the boundary, which are measured first and kept; all others are
 * measured and counted in one go, and take no memory.
 */
#include "core/summary/nearest_distribution.h"

#include "core/base/parallel.h"
#include "core/base/sort.h"
#include "core/summary/empty_discs.h"
#include "core/summary/empty_tail.h"

#define BATCHES_PER_CHUNK 512

/* Where nothing is left of the region, a finite weight so large that it gives the limit. */
#define LEAST_ERODED_SHARE 1e-15

/* A grid's error in Hanisch's F is up to about five times this norm of the shares of its weights.
 */
#define MOST_FOURTH_NORM 2.5e-4

/* 2^32 (sqrt(2) - 1), whose multiples spread evenly. */
#define EVEN_TURN 1779033704U

typedef struct Survey
{
    const CurvePlan *plan;
    const Origins *origins;
    const Tree *points;
    Erosion erosion;
    bool kaplan_meier, border, hanisch, uncorrected;
    double horizon; /* just beyond the last r */

    /*
     * Whole rows of a lattice would leave the border estimate at once. So each place of the default
     * one leaves at its own b, moved by up to half of this, the side of a cell. Otherwise it is 0.
     */
    double stagger;

    /* Batch i keeps its distances from kept_start[i] up to kept_start[i + 1]. */
    size_t *kept_start;
    double *kept_d, *kept_b;

    /* The censoring times merged with r, and how many places are censored at each: 0 at an r. */
    DistanceBins steps;
    uint32_t *censored;
} Survey;

/* Views of one array of sums. All but the last three are by bin of r. */
typedef struct Tally
{
    double *distances;      /* of d */
    double *boundaries;     /* of b */
    double *departures;     /* of b, staggered */
    double *border_changes; /* +1 where r reaches d, and -1 where it then departs */
    double *weights;        /* Hanisch's */
    double *beyond_erosion; /* one count, of the distances that the erosion does not reach */
    double *fourth_powers;  /* one sum, of the weights */
    double *events;         /* of uncensored d, by step */
} Tally;

static size_t
tally_width(const Survey *survey)
{
    return 5 * (survey->plan->count + 1) + 2 + survey->steps.count + 1;
}

static Tally
tally_in(const Survey *survey, double *sums)
{
    size_t bins = survey->plan->count + 1;

    return (Tally){sums,
                   sums + bins,
                   sums + 2 * bins,
                   sums + 3 * bins,
                   sums + 4 * bins,
                   sums + 5 * bins,
                   sums + 5 * bins + 1,
                   sums + 5 * bins + 2};
}

static bool
has_default_lattice(const Survey *survey)
{
    return survey->origins->lattice != NULL && isnan(survey->plan->request.spacing);
}

/* ---- Measuring ---- */

static void
get_places(const Survey *survey, size_t batch, Places *places)
{
    const Origins *origins = survey->origins;

    if (origins->lattice != NULL)
        places_of_tile(origins->lattice, &origins->lattice->tiles[batch], places);
    else
        places_of_leaf(origins->tree, origins->leaves[batch], origins->chosen, places);
    if (origins->tree != survey->points)
        places->home = NULL;
}

/* Gives the count of places. Distances are cut short where their size makes no difference. */
static size_t
measure(const Job *job, const Survey *survey, size_t batch, double *d, double *b)
{
    double least_b = survey->border ? survey->horizon + survey->stagger : 0;
    double limit = survey->hanisch ? INFINITY : survey->horizon;
    Places places;

    if (survey->origins->in_box != NULL)
        return box_places_measure(survey->origins->in_box, batch, survey->points, limit, d, b);
    get_places(survey, batch, &places);
    fill_doubles(d, MAX_PLACES, limit);
    lower_to_target(job, (Target){survey->points, survey->plan->request.features}, &places, d);
    for (size_t i = 0; i < MAX_PLACES; i++)
        b[i] = larger(d[i], least_b);
    SIMD_SELECT(job_cpu(job), lower_to_boundary)(&places, survey->plan->region, b);
    return places.count;
}

static bool
is_censored(const Survey *survey, double d, double b)
{
    return d > b + survey->plan->bins.tolerance;
}

/* ---- The censoring times ---- */

static bool
is_near_boundary(const Survey *survey, size_t batch)
{
    const Origins *origins = survey->origins;
    const Region *region = survey->plan->region;
    Box box = origins->lattice != NULL
                  ? place_grid_tile_box(origins->lattice, &origins->lattice->tiles[batch])
                  : origins->leaves[batch]->box;
    double margin = survey->horizon + diagonal_of(box) / 2;

    return region_boundary_distance(region, (box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2,
                                    margin) < margin;
}

static Status
count_places_to_keep(Job *job, void *context, size_t first, size_t end)
{
    const Survey *survey = context;
    Places places;

    for (size_t batch = first; batch < end; batch++)
        if (survey->origins->in_box != NULL) /* most of a box is near a face */
            survey->kept_start[batch + 1] = box_places_in_batch(survey->origins->in_box, batch);
        else if (is_near_boundary(survey, batch))
        {
            TRY(job_poll(job));
            get_places(survey, batch, &places);
            survey->kept_start[batch + 1] = places.count;
        }
    return STATUS_SUCCESS;
}

static size_t
kept_count(const Survey *survey, size_t batch)
{
    return survey->kept_start[batch + 1] - survey->kept_start[batch];
}

static Status
measure_and_keep(Job *job, void *context, size_t first, size_t end)
{
    const Survey *survey = context;
    double d[MAX_PLACES], b[MAX_PLACES];

    for (size_t batch = first; batch < end; batch++)
        if (kept_count(survey, batch) > 0)
        {
            size_t bytes = measure(job, survey, batch, d, b) * sizeof(double);

            memcpy(survey->kept_d + survey->kept_start[batch], d, bytes);
            memcpy(survey->kept_b + survey->kept_start[batch], b, bytes);
            TRY(job_poll(job));
        }
    return STATUS_SUCCESS;
}

static Status
keep_batches_near_boundary(Job *job, Survey *survey)
{
    size_t batches = survey->origins->batch_count;

    TRY(parallel_for(job, batches, 4 * (size_t) BATCHES_PER_CHUNK, count_places_to_keep, survey));
    for (size_t batch = 0; batch < batches; batch++)
        survey->kept_start[batch + 1] += survey->kept_start[batch];
    TRY(ALLOCATE(job, survey->kept_d, survey->kept_start[batches]));
    TRY(ALLOCATE(job, survey->kept_b, survey->kept_start[batches]));
    return parallel_for(job, batches, BATCHES_PER_CHUNK, measure_and_keep, survey);
}

/* Ascending. Those from the last r on change no estimate. */
static Status
list_censoring_times(Job *job, const Survey *survey, double **times, size_t *count)
{
    size_t kept = survey->kept_start[survey->origins->batch_count];
    double last = survey->plan->r[survey->plan->count - 1];

    TRY(ALLOCATE(job, *times, kept));
    *count = 0;
    for (size_t i = 0; i < kept; i++)
    {
        double b = survey->kept_b[i];

        TRY(job_poll_step(job, i));
        (*times)[*count] = b;
        *count += is_censored(survey, survey->kept_d[i], b) && b < last;
    }
    return sort_doubles(job, *times, *count);
}

static Status
find_steps(Job *job, Survey *survey)
{
    const CurvePlan *plan = survey->plan;
    double *times, *edges;
    size_t count, steps = 0;

    TRY(keep_batches_near_boundary(job, survey));
    TRY(list_censoring_times(job, survey, &times, &count));
    TRY(ALLOCATE(job, edges, count + plan->count));
    TRY(ALLOCATE_ZEROED(job, survey->censored, count + plan->count));
    for (size_t k = 0, i = 0; k < plan->count; k++)
    {
        for (; i < count && times[i] < plan->r[k]; i++)
        {
            TRY(job_poll_step(job, i));
            if (i == 0 || times[i] > times[i - 1])
                edges[steps++] = times[i];
            survey->censored[steps - 1]++;
        }
        edges[steps++] = plan->r[k];
    }
    job_free(job, times);
    TRY(distance_bins_build(job, edges, steps, plan->bins.tolerance, &survey->steps));
    job_free(job, edges);
    return STATUS_SUCCESS;
}

/* ---- Counting ---- */

static void
add_weight(const Survey *survey, const Tally *tally, double d)
{
    const CurvePlan *plan = survey->plan;
    const BoxPlaces *in_box = survey->origins->in_box;

    if (in_box == NULL && d > survey->erosion.reach)
    {
        ++*tally->beyond_erosion;
        return;
    }

    double share = in_box != NULL ? box_places_inner_share(in_box, d, plan->bins.tolerance)
                                  : erosion_area(&survey->erosion, d) / plan->region->area;

    double weight = 1 / larger(share, LEAST_ERODED_SHARE);

    tally->weights[distance_bin(&plan->bins, d)] += weight;
    *tally->fourth_powers += square(square(weight));
}

static void
add_places(const Survey *survey, const Tally *tally, size_t batch, const double *d, const double *b,
           size_t count)
{
    const DistanceBins bins = survey->plan->bins, steps = survey->steps;

    for (size_t i = 0; survey->kaplan_meier && i < count; i++)
        tally->events[is_censored(survey, d[i], b[i]) ? steps.count : distance_bin(&steps, d[i])]++;
    for (size_t i = 0; survey->uncorrected && i < count; i++)
        tally->distances[distance_bin(&bins, d[i])]++;
    for (size_t i = 0; survey->border && i < count; i++)
    {
        uint32_t turn = (uint32_t) (batch * MAX_PLACES + i) * EVEN_TURN;
        size_t last = distance_bin(&bins, b[i] + survey->stagger * (turn * 0x1p-32 - 0.5));

        tally->boundaries[distance_bin(&bins, b[i])]++;
        tally->departures[last]++;
        tally->border_changes[size_min(distance_bin(&bins, d[i]), last)]++;
        tally->border_changes[last]--;
    }
    for (size_t i = 0; survey->hanisch && i < count; i++)
        if (!is_censored(survey, d[i], b[i]))
            add_weight(survey, tally, d[i]);
}

static Status
tally_batches(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Survey *survey = context;
    Tally tally = tally_in(survey, sums);
    double d[MAX_PLACES], b[MAX_PLACES];

    for (size_t batch = first; batch < end; batch++)
    {
        size_t start = survey->kept_start[batch];

        TRY(job_poll(job));
        if (kept_count(survey, batch) > 0)
            add_places(survey, &tally, batch, survey->kept_d + start, survey->kept_b + start,
                       kept_count(survey, batch));
        else
            add_places(survey, &tally, batch, d, b, measure(job, survey, batch, d, b));
    }
    return STATUS_SUCCESS;
}

static Status
tally_all(Job *job, Survey *survey, double *sums)
{
    size_t width = tally_width(survey);
    /* Hanisch's sums must not depend on which other corrections are asked for. */
    size_t chunk =
        survey->hanisch ? 8 * (size_t) BATCHES_PER_CHUNK : size_max(BATCHES_PER_CHUNK, width / 8);

    for (;;)
    {
        fill_doubles(sums, width, 0);
        TRY(parallel_sum(job, survey->origins->batch_count, chunk, tally_batches, survey, width,
                         sums));
        if (*tally_in(survey, sums).beyond_erosion == 0)
            return STATUS_SUCCESS;
        TRY(erosion_build(job, survey->plan->region, survey->erosion.lattice,
                          4 * survey->erosion.reach, &survey->erosion));
    }
}

/* ---- The estimates ---- */

static double
total_of(const double *by_bin, size_t count)
{
    double total = 0;

    for (size_t k = 0; k <= count; k++)
        total += by_bin[k];
    return total;
}

static void
write_shares(const double *by_bin, size_t count, double *estimates)
{
    double total = total_of(by_bin, count), sum = 0;

    for (size_t k = 0; k < count; k++)
    {
        sum += by_bin[k];
        estimates[k] = ratio_or_nan(sum, total);
    }
}

/* This and the next give whether too few places are left somewhere, and the tail that holds it. */
static bool
write_border(const CurvePlan *plan, const Tally *tally, double *estimates, Tail *tail)
{
    size_t count = plan->count;
    bool is_rough = false;
    double inner = total_of(tally->boundaries, count), divisor = inner, with_neighbour = 0;

    for (size_t k = 0; k < count; k++)
    {
        inner -= tally->boundaries[k];
        divisor -= tally->departures[k];
        with_neighbour += tally->border_changes[k];
        estimates[k] = inner > 0 ? ratio_or_nan(with_neighbour, divisor) : NAN;
        is_rough |= with_neighbour < divisor && inner < 4 * TAIL_PLACES;
        if (!is_rough)
            tail->start = plan->r[k];
    }
    return is_rough;
}

static bool
write_kaplan_meier(const Survey *survey, const Tally *tally, double *estimates, Tail *tail)
{
    const double *r = survey->plan->r;
    bool is_rough = false;
    double at_risk = total_of(tally->events, survey->steps.count);
    /* The estimate at the last censoring, and the places at risk just after it. */
    double settled = 0, cohort = at_risk;

    for (size_t step = 0; step < survey->steps.count; step++)
    {
        at_risk -= tally->events[step];

        /* With no place left at risk this is exactly 1, on which J relies. */
        double estimate = settled + (1 - settled) * (cohort > 0 ? (cohort - at_risk) / cohort : 0);

        if (survey->censored[step] == 0)
        {
            if (at_risk >= TAIL_PLACES)
                *tail = (Tail){CORRECTION_KAPLAN_MEIER, *r, 1 - estimate};
            else /* the error of a count on a grid goes as its fourth root */
                is_rough |= 1 - estimate > TAIL_NEGLIGIBLE * pow(larger(at_risk, 1), 0.75);
            *estimates++ = estimate;
            r++;
        }
        else
        {
            settled = estimate;
            cohort = at_risk -= survey->censored[step];
        }
    }
    return is_rough;
}

static Status
write_hanisch(Job *job, const Survey *survey, const Tally *tally, double *estimates)
{
    double total = total_of(tally->weights, survey->plan->count);

    if (has_default_lattice(survey) && survey->origins->domain == NULL && survey->points != NULL &&
        survey->points->count <= EMPTY_DISCS_MAX_POINTS &&
        sqrt(sqrt(*tally->fourth_powers)) >= MOST_FOURTH_NORM * total)
        return hanisch_by_empty_discs(job, survey->plan, survey->points, estimates);
    write_shares(tally->weights, survey->plan->count, estimates);
    return STATUS_SUCCESS;
}

static Status
write_estimates(Job *job, const Survey *survey, const Tally *tally, double *estimates)
{
    const CurvePlan *plan = survey->plan;

    for (size_t c = 0; c < plan->correction_count; c++, estimates += plan->count)
    {
        Tail tail = {plan->corrections[c], 0, 1};
        bool is_rough = false;

        if (plan->corrections[c] == CORRECTION_KAPLAN_MEIER)
            is_rough = write_kaplan_meier(survey, tally, estimates, &tail);
        else if (plan->corrections[c] == CORRECTION_BORDER)
            is_rough = write_border(plan, tally, estimates, &tail);
        else if (plan->corrections[c] == CORRECTION_HANISCH)
            TRY(write_hanisch(job, survey, tally, estimates));
        else
            write_shares(tally->distances, plan->count, estimates);
        if (is_rough && has_default_lattice(survey))
            TRY(refine_tail(job, plan, survey->origins->lattice, survey->origins->domain,
                            survey->points, tail, estimates));
    }
    return STATUS_SUCCESS;
}

Status
nearest_distribution(Job *job, const CurvePlan *plan, const Erosion *erosion,
                     const Origins *origins, const Tree *points, double *estimates)
{
    Survey survey = {.plan = plan,
                     .origins = origins,
                     .points = points,
                     .erosion = *erosion,
                     .kaplan_meier = curve_has_correction(plan, CORRECTION_KAPLAN_MEIER),
                     .border = curve_has_correction(plan, CORRECTION_BORDER),
                     .hanisch = curve_has_correction(plan, CORRECTION_HANISCH),
                     .uncorrected = curve_has_correction(plan, CORRECTION_NONE),
                     .horizon =
                         plan->bins.reach + 4 * plan->bins.tolerance + 1e-9 * plan->bins.reach};
    double *sums;

    if (origins->batch_count == 0)
        return STATUS_SUCCESS;
    if (has_default_lattice(&survey))
        survey.stagger = smaller(origins->lattice->step_x, origins->lattice->step_y);
    TRY(ALLOCATE_ZEROED(job, survey.kept_start, origins->batch_count + 1));
    if (survey.kaplan_meier)
        TRY(find_steps(job, &survey));
    TRY(ALLOCATE(job, sums, tally_width(&survey)));
    TRY(tally_all(job, &survey, sums));

    Tally tally = tally_in(&survey, sums);

    TRY(write_estimates(job, &survey, &tally, estimates));
    job_free(job, sums);
    job_free(job, survey.steps.guide);
    job_free(job, survey.steps.limits);
    job_free(job, survey.censored);
    job_free(job, survey.kept_d);
    job_free(job, survey.kept_b);
    job_free(job, survey.kept_start);
    return STATUS_SUCCESS;
}
