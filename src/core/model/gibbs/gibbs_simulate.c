#include "core/model/gibbs/gibbs_simulate.h"

#include "core/interaction/gibbs.h"
#include "core/model/bounds.h"
#include "core/model/gibbs/gibbs.h"
#include "core/model/gibbs/gibbs_predict.h"

typedef struct GibbsSource
{
    const Model *model;
    const Region *region;
    double margin;
    double cap; /* on the trend in the margin, since it may be infinite on the boundary */
    Ranges ranges;
    Region window;
    Canopy canopy;
    GibbsSimulator simulator;
    atomic_bool unsettled;
} GibbsSource;

/* ---- The trend beyond the region ---- */

/* To the nearest place of the region. Gives the distance, and leaves a place beyond the margin. */
static double
move_into_region(const GibbsSource *self, double *x, double *y)
{
    double least = square(self->margin);
    const Edge *edge, *nearest = NULL;
    EdgeSearch search;

    if (region_contains(self->region, *x, *y))
        return 0;
    edge_search_begin(&search, &self->region->boundary, box_of_point(*x, *y));
    while ((edge = edge_search_next(&search, least)) != NULL)
        if (edge_distance_squared(edge, *x, *y) < least)
        {
            least = edge_distance_squared(edge, *x, *y);
            nearest = edge;
        }
    if (nearest == NULL)
        return INFINITY;

    double dx = nearest->x1 - nearest->x0, dy = nearest->y1 - nearest->y0;
    double along =
        clamp(((*x - nearest->x0) * dx + (*y - nearest->y0) * dy) / (dx * dx + dy * dy), 0, 1);

    *x = nearest->x0 + along * dx;
    *y = nearest->y0 + along * dy;
    return sqrt(least);
}

static Status
continued_trend(Job *job, const void *source, const double *x, const double *y, size_t count,
                double *values)
{
    const GibbsSource *self = source;
    BatchRow moved = {0}, trend;
    Batch batch;

    TRY(batch_allocate(job, &self->model->trend, &batch));
    for (size_t first = 0; first < count; first += BATCH_SIZE)
    {
        batch_load(&batch, x + first, y + first, count - first);
        for (size_t i = 0; i < batch.count; i++)
            moved[i] = move_into_region(self, &batch.names[NAME_X][i], &batch.names[NAME_Y][i]);
        model_intensity(job, self->model, &batch, trend);
        for (size_t i = 0; i < batch.count; i++)
            values[first + i] = isinf(moved[i]) || isnan(trend[i]) ? 0
                                : moved[i] > 0                     ? smaller(trend[i], self->cap)
                                                                   : trend[i];
    }
    batch_free(job, &batch);
    return STATUS_SUCCESS;
}

static RealInterval
range_within_bounds(const GibbsSource *self, Box box)
{
    Box bounds = box_grown(self->region->box, self->region->tolerance);

    return self->ranges.within(self->ranges.state,
                               (Box){clamp(box.xmin, bounds.xmin, bounds.xmax),
                                     clamp(box.ymin, bounds.ymin, bounds.ymax),
                                     clamp(box.xmax, bounds.xmin, bounds.xmax),
                                     clamp(box.ymax, bounds.ymin, bounds.ymax)});
}

static RealInterval
continued_range(void *state, Box box)
{
    const GibbsSource *self = state;
    double x = (box.xmin + box.xmax) / 2, y = (box.ymin + box.ymax) / 2;
    double radius = diagonal_of(box) / 2 + 2 * self->region->tolerance;
    double distance = edge_index_distance(&self->region->boundary, x, y, self->margin + radius);
    RealInterval range = {0, 0};

    if (region_contains(self->region, x, y) && distance > radius)
        return range_within_bounds(self, box);
    if (distance >= self->margin + radius)
        return range;
    range.high = smaller(
        range_within_bounds(self, box_grown(box, smaller(distance + radius, self->margin))).high,
        self->cap);
    if (distance <= radius)
        range.high = larger(range_within_bounds(self, box).high, range.high);
    range.high = larger(range.high, 0);
    return range;
}

static Status
continued_types(Job *job, const void *source, const Points *places, Random *random, uint32_t *types)
{
    const GibbsSource *self = source;
    BatchRow x, y;

    for (size_t first = 0; first < places->count; first += BATCH_SIZE)
    {
        size_t count = size_min(places->count - first, BATCH_SIZE);

        for (size_t i = 0; i < count; i++)
        {
            x[i] = places->x[first + i];
            y[i] = places->y[first + i];
            (void) move_into_region(self, &x[i], &y[i]);
        }
        TRY(model_draw_types(job, self->model, &(Points){.count = count, .x = x, .y = y}, random,
                             types + first));
    }
    return STATUS_SUCCESS;
}

/* ---- Building ---- */

/* The highest finite trend at places that are spread over the region. */
static Status
find_cap(Job *job, GibbsSource *self)
{
    Random random = random_stream(0, "margin");
    BatchRow x, y, trend;
    Sampler sampler;

    TRY(sampler_build(job, self->region, &sampler));
    for (int round = 0; round < 16; round++)
    {
        for (size_t i = 0; i < BATCH_SIZE; i++)
            (void) sampler_draw(&sampler, &random, &x[i], &y[i]);
        TRY(model_intensity_at(job, self->model, x, y, BATCH_SIZE, trend));
        for (size_t i = 0; i < BATCH_SIZE; i++)
            self->cap = isfinite(trend[i]) ? larger(trend[i], self->cap) : self->cap;
    }
    sampler_free(job, &sampler);
    return STATUS_SUCCESS;
}

Status
gibbs_prepare(Job *job, const Region *region, ModelSimulator *simulator)
{
    const Model *model = simulator->model;
    GibbsSource *self;

    TRY(gibbs_require_process(job, model, "cannot be simulated"));
    TRY(model_simulator_cover(job, region, simulator)); /* for what it says of the covariates */
    TRY(ALLOCATE(job, self, 1));
    *self = (GibbsSource){
        .model = model, .region = region, .margin = gibbs_margin(&gibbs_of(model)->interaction)};
    simulator->own = self;
    TRY(find_cap(job, self));

    GibbsProcess process = {.region = region,
                            .interaction = &gibbs_of(model)->interaction,
                            .beta = self->cap,
                            .labels = model->trend.types,
                            .draw_types = continued_types,
                            .source = self};
    Field field = {continued_trend, self, {continued_range, self}, "a covariate"};

    if (!model_is_stationary(model))
    {
        TRY(ranges_of_model(job, model, &self->ranges));
        TRY(region_of_box(job, region->shape.srid, box_grown(region->box, self->margin),
                          &self->window));
        TRY(canopy_build(job, &self->window, &field, &self->canopy));
        process.canopy = &self->canopy;
    }
    return gibbs_simulator_build(job, &process, &self->simulator);
}

Status
gibbs_draw(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern)
{
    GibbsSource *source = simulator->own;
    bool settled;

    TRY(gibbs_simulate(job, &source->simulator, random, pattern, &settled));
    if (!settled)
        atomic_store(&source->unsettled, true);
    return STATUS_SUCCESS;
}

void
gibbs_warn_of_chains(Job *job, const ModelSimulator *simulator)
{
    const GibbsSource *source = simulator->own;

    if (source->unsettled)
        gibbs_warn_unsettled(job);
}
