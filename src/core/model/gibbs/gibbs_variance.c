/*
 * For two places u and v, let z(u) and z(v) be the model's functions given the other points, d what
 * either adds to the statistics of the other, and q the factor by which it changes the other's
 * conditional intensity. Then
 *
 *     B = sum over ordered pairs of points of z(u) z(v)' (1 / q - 1) + d d'.
 *
 * Pairs with a small q are too rare to estimate their share, and those inside a hard core never
 * occur. For them v is integrated over instead, by the Georgii-Nguyen-Zessin identity:
 *
 *     sum over the points u of the integral of (z(u) z(v)' (1 - q) + d d' q) λ(v | x without u).
 */
#include "core/model/gibbs/gibbs_variance.h"

#include "core/base/parallel.h"
#include "core/numeric/cholesky.h"
#include "core/trend/interior.h"

#define RARE_FACTOR 0.05

/* Beyond these, evenly spread samples stand for the points and for each one's neighbours. */
#define MOST_POINTS 20000
#define LEAST_POINTS 400
#define MOST_PARTNERS 64

/* In neighbours looked at. */
#define WORK_BUDGET 3e7

#define PLACES_IF_PAIRWISE 131072
#define PLACES_OTHERWISE 16384

typedef struct Sandwich
{
    const Model *model;
    const Configuration *configuration;
    double rare;        /* the q below which places take over from pairs */
    size_t sample_size; /* of the points */
    size_t places;      /* around each of them, or 0 for its neighbours */
} Sandwich;

/* A point, first, and the neighbours or the places that it is paired with. */
typedef struct Partners
{
    const Sandwich *sandwich;
    Batch batch;
    uint32_t points[BATCH_SIZE], types[BATCH_SIZE]; /* a place is NOBODY */
    size_t seen, stride;
} Partners;

static bool
is_interior(const Model *model, double x, double y)
{
    const Region *region = model->pattern->region;

    return region_contains(region, x, y) &&
           interior_contains(region, gibbs_of(model)->border, x, y);
}

static void
add_partner(Partners *partners, const Probe *at, double weight)
{
    Batch *batch = &partners->batch;
    size_t i = batch->count;

    if (!is_interior(partners->sandwich->model, at->x, at->y))
        return;
    batch->names[NAME_X][i] = at->x;
    batch->names[NAME_Y][i] = at->y;
    batch->names[NAME_TYPE][i] = at->type != NO_TYPE ? (double) at->type : NAN;
    batch->design[DESIGN_WEIGHT][i] = weight;
    partners->points[i] = at->left_out[0];
    partners->types[i] = at->type;
    batch->count++;
}

static bool
add_neighbour(void *context, uint32_t point, double distance_squared)
{
    Partners *partners = context;
    Probe at = probe_of_point(partners->sandwich->configuration, point);

    (void) distance_squared;
    if (partners->seen++ % partners->stride == 0)
        add_partner(partners, &at, (double) partners->stride);
    return partners->batch.count < BATCH_SIZE;
}

/* A spiral, which is densest near the point, and turns differently for each `number`. */
static void
add_places(Partners *partners, const Probe *centre, size_t number)
{
    const Sandwich *sandwich = partners->sandwich;
    size_t count = sandwich->places, types = trend_type_count(&sandwich->model->trend);
    double reach = sandwich->configuration->interaction->reach;
    double shift = fmod((number + 1) * M_SQRT2, 1);

    for (size_t i = 0; i < count; i++)
    {
        double radius = (i + shift) / count * reach;
        double angle = M_PI * (3 - sqrt(5)) * i + number;
        Probe at = probe_at(centre->x + radius * cos(angle), centre->y + radius * sin(angle),
                            (uint32_t) ((i + number) % types));

        add_partner(partners, &at, 2 * M_PI * radius * reach / count * types);
    }
}

/* The trend's functions at a partner. Gives false if the fit left it out. */
static bool
read_functions(const Trend *trend, const Batch *batch, size_t i, double *functions)
{
    bool known = trend->types == NULL || !isnan(batch->names[NAME_TYPE][i]);

    for (size_t c = 0; c < trend->covariates.count; c++)
        known &= !isnan(batch->names[NAME_FIRST_COVARIATE + c][i]);
    for (size_t k = 0; k < trend->basis.count; k++)
    {
        functions[k] = batch->design[DESIGN_FIRST_FUNCTION + k][i];
        known &= isfinite(functions[k]) != 0;
    }
    return known;
}

static void
add_product(double *sums, size_t size, size_t first, const double *a, const double *b,
            double weight)
{
    for (size_t i = first; i < size; i++)
        for (size_t j = first; j < size; j++)
            sums[i * size + j] += weight * a[i] * b[j];
}

/* `own` holds the first partner's functions given all other points. `mass` suits a place. */
static void
add_pairing(const Partners *partners, size_t i, const double *own, double mass, double *sums)
{
    const Sandwich *sandwich = partners->sandwich;
    const Configuration *configuration = sandwich->configuration;
    const Trend *trend = &sandwich->model->trend;
    const Batch *batch = &partners->batch;
    size_t first = trend->basis.count, size = trend_function_count(trend);
    double other[MAX_MOMENT_FUNCTIONS], change[MAX_MOMENT_FUNCTIONS], alone[MAX_MOMENT_FUNCTIONS];
    Probe probe = {batch->names[NAME_X][i],
                   batch->names[NAME_Y][i],
                   partners->types[i],
                   {partners->points[0], partners->points[i]}};

    if (!read_functions(trend, batch, i, other))
        return;

    double offset = configuration_statistics(configuration, &probe, other + first);
    double without = interaction_log_factor(configuration->interaction, offset, other + first);

    if (!(without > -INFINITY))
        return;
    probe.left_out[0] = partners->points[i];
    probe.left_out[1] = NOBODY;
    offset = configuration_statistics(configuration, &probe, change + first);

    double factor =
        offset > -INFINITY
            ? exp(interaction_log_factor(configuration->interaction, offset, change + first) -
                  without)
            : 0;
    bool is_place = partners->points[i] == NOBODY;
    double weight = is_place ? mass * exp(without) : batch->design[DESIGN_WEIGHT][i] / factor;

    if (is_place != (factor < sandwich->rare) || !isfinite(weight))
        return;
    for (size_t k = 0; k < size; k++)
    {
        change[k] = k < first || factor == 0 ? 0 : change[k] - other[k];
        alone[k] = is_place ? own[k] : own[k] - change[k];
    }
    add_product(sums, size, 0, alone, other, weight * (1 - factor));
    add_product(sums, size, first, change, change, weight * factor);
}

static Status
add_point(Job *job, Partners *partners, size_t point, double *sums)
{
    const Sandwich *sandwich = partners->sandwich;
    const Configuration *configuration = sandwich->configuration;
    const Trend *trend = &sandwich->model->trend;
    double reach = configuration->interaction->reach, own[MAX_MOMENT_FUNCTIONS];
    Probe centre = probe_of_point(configuration, point);
    Batch *batch = &partners->batch;
    BatchRow masses;

    batch->count = 0;
    add_partner(partners, &centre, 1);
    if (batch->count == 0)
        return STATUS_SUCCESS;
    if (sandwich->places > 0)
        add_places(partners, &centre, point);
    else
    {
        partners->stride =
            configuration_count_near(configuration, &centre, reach) / MOST_PARTNERS + 1;
        partners->seen = point;
        (void) configuration_near(configuration, &centre, reach, add_neighbour, partners);
    }
    batch_look_up(trend, batch);
    (void) batch_evaluate(job, trend, batch);
    model_masses(job, sandwich->model, batch->design, batch->count, masses);
    if (!read_functions(trend, batch, 0, own))
        return STATUS_SUCCESS;
    (void) configuration_statistics(configuration, &centre, own + trend->basis.count);
    for (size_t i = 1; i < batch->count; i++)
    {
        TRY(job_poll(job));
        add_pairing(partners, i, own, masses[i], sums);
    }
    return STATUS_SUCCESS;
}

static Status
add_points(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Sandwich *sandwich = context;
    Partners partners = {.sandwich = sandwich};

    TRY(batch_allocate(job, &sandwich->model->trend, &partners.batch));
    for (size_t i = first; i < end; i++)
        TRY(add_point(job, &partners, i * sandwich->configuration->count / sandwich->sample_size,
                      sums));
    return STATUS_SUCCESS;
}

/* Adds the pass's estimate of its part of B to `total`. */
static Status
add_pass(Job *job, Sandwich sandwich, double *total)
{
    size_t size = trend_function_count(&sandwich.model->trend);
    double *sums;

    TRY(ALLOCATE_ZEROED(job, sums, size * size));
    TRY(parallel_sum(job, sandwich.sample_size, sandwich.places > 0 ? 64 : 512, add_points,
                     &sandwich, size * size, sums));
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            total[i * size + j] += (sums[i * size + j] + sums[j * size + i]) / 2 *
                                   sandwich.configuration->count / sandwich.sample_size;
    job_free(job, sums);
    return STATUS_SUCCESS;
}

static Status
estimate_excess(Job *job, const Configuration *configuration, const Model *model, double rare,
                double *excess)
{
    size_t count = configuration->count;
    size_t places = interaction_is_pairwise(configuration->interaction) || isinf(rare)
                        ? PLACES_IF_PAIRWISE
                        : PLACES_OTHERWISE;
    double near =
        8 + M_PI * square(configuration->interaction->reach) * count / configuration->area;
    double affordable =
        clamp(WORK_BUDGET / near / smaller(near, MOST_PARTNERS), LEAST_POINTS, MOST_POINTS) *
        count / model->point_count;
    Sandwich sandwich = {model, configuration, rare, size_min(count, (size_t) affordable), 0};

    if (isfinite(rare))
        TRY(add_pass(job, sandwich, excess));
    sandwich.sample_size = size_min(sandwich.sample_size, places / 32 * count / model->point_count);
    sandwich.places = size_min(
        size_max(places * count / model->point_count / sandwich.sample_size, 1), BATCH_SIZE - 1);
    return add_pass(job, sandwich, excess);
}

/* The lower triangle of I + R B R', row by row. */
static Status
whiten(Job *job, const double *root, const double *excess, size_t size, double *packed)
{
    double row[MAX_MOMENT_FUNCTIONS];

    for (size_t i = 0; i < size; i++)
    {
        TRY(job_poll(job));
        fill_doubles(row, size, 0);
        for (size_t k = 0; k < size; k++)
            for (size_t m = 0; m < size; m++)
                row[m] += root[i * size + k] * excess[k * size + m];
        for (size_t j = 0; j <= i; j++, packed++)
        {
            *packed = i == j;
            for (size_t m = 0; m < size; m++)
                *packed += row[m] * root[j * size + m];
        }
    }
    return STATUS_SUCCESS;
}

Status
gibbs_correct_errors(Job *job, const Configuration *configuration, Model *model, bool *found)
{
    size_t size = trend_function_count(&model->trend);
    const double *root = model->error_root;
    double *excess, *packed, *corrected;
    Cholesky middle;

    TRY(ALLOCATE(job, excess, size * size));
    TRY(ALLOCATE(job, packed, size * size));
    TRY(cholesky_allocate(job, size, &middle));
    *found = false;

    /* Among few points the pairs can give a negative variance where the smoother integral does not.
     */
    for (int attempt = 0; attempt < 2 && !*found; attempt++)
    {
        fill_doubles(excess, size * size, 0);
        TRY(estimate_excess(job, configuration, model, attempt == 0 ? RARE_FACTOR : INFINITY,
                            excess));
        TRY(whiten(job, root, excess, size, packed));
        cholesky_factor(&middle, packed, 1e-9);
        *found = true;
        for (size_t k = 0; k < size; k++)
            *found &= !middle.dependent[k] && middle.pivots[k] > 0 && isfinite(middle.pivots[k]);
    }
    TRY(ALLOCATE_ZEROED(job, corrected, size * size));
    for (size_t k = 0; *found && k < size; k++)
        for (size_t i = k; i < size; i++)
        {
            double factor = sqrt(middle.pivots[k]) * (i == k ? 1 : middle.lower[i * size + k]);

            for (size_t j = 0; j < size; j++)
                corrected[k * size + j] += factor * root[i * size + j];
        }
    model->error_root = corrected;
    job_free(job, excess);
    job_free(job, packed);
    return STATUS_SUCCESS;
}
