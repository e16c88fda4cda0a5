#include "core/model/effect.h"

#include <string.h>

#include "core/base/words.h"
#include "core/model/estimates.h"
#include "core/model/extent.h"
#include "core/numeric/interval.h"

#define SAMPLE_SIDE 1024

/* Points expected in the whole region, below which an unbounded fit is on its way to zero. */
#define VANISHING_COUNT 1e-3

/* What a name's values are like at some places. */
typedef struct Spread
{
    RealInterval range;
    double mean;
    size_t *level_counts; /* of a factor */
} Spread;

static const char *
spelling_of(const Trend *trend, size_t name)
{
    return name == NAME_X      ? "x"
           : name == NAME_Y    ? "y"
           : name == NAME_TYPE ? "type"
                               : trend->covariates.items[name - NAME_FIRST_COVARIATE].name;
}

/* NULL for a number. */
static const Labels *
levels_of(const Trend *trend, size_t name)
{
    if (name < NAME_FIRST_COVARIATE)
        return name == NAME_TYPE ? trend->types : NULL;

    const FactorLevels *factor = trend->covariates.items[name - NAME_FIRST_COVARIATE].factor;

    return factor != NULL ? &factor->labels : NULL;
}

static size_t
name_count(const Trend *trend)
{
    return NAME_FIRST_COVARIATE + trend->covariates.count;
}

static Status
find_name(Job *job, const Trend *trend, const char *text, size_t *found)
{
    char known[200] = "";
    size_t matches = 0;

    for (size_t name = 0; name < name_count(trend); name++)
    {
        const char *spelling = spelling_of(trend, name);

        if (name == NAME_TYPE && trend->types == NULL)
            continue;
        name_list_append(known, sizeof known, spelling);
        if (!word_matches(text, strlen(text), spelling))
            continue;
        *found = name;
        matches++;
        if (strcmp(text, spelling) == 0)
            return STATUS_SUCCESS;
    }
    if (matches == 1)
        return STATUS_SUCCESS;
    return job_fail(job, STATUS_UNKNOWN_NAME, "covariate must be one of %s, not \"%s\"", known,
                    text);
}

/* Gives one for each name. */
static Status
measure_spreads(Job *job, const Trend *trend, const Points *places, Batch *batch, Spread **spreads)
{
    TRY(ALLOCATE_ZEROED(job, *spreads, name_count(trend)));
    for (size_t name = 0; name < name_count(trend); name++)
    {
        (*spreads)[name].range = EMPTY_INTERVAL;
        if (levels_of(trend, name) != NULL)
            TRY(ALLOCATE_ZEROED(job, (*spreads)[name].level_counts, levels_of(trend, name)->count));
    }
    for (size_t first = 0; first < places->count; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch_load_points(trend, batch, places, first, places->count);
        batch_look_up(trend, batch);
        for (size_t name = 0; name < name_count(trend); name++)
            for (size_t i = 0; i < batch->count; i++)
            {
                Spread *spread = &(*spreads)[name];
                double value = batch->names[name][i];

                spread->range = (RealInterval){smaller(value, spread->range.low),
                                               larger(value, spread->range.high)};
                spread->mean += (value - spread->mean) / (double) (first + i + 1);
                if (spread->level_counts != NULL)
                    spread->level_counts[(size_t) value]++;
            }
    }
    return STATUS_SUCCESS;
}

static double
typical_value(const Spread *spread, const Labels *levels)
{
    size_t commonest = 0;

    if (levels == NULL)
        return spread->mean;
    for (size_t level = 1; level < levels->count; level++)
        if (spread->level_counts[level] > spread->level_counts[commonest])
            commonest = level;
    return (double) commonest;
}

/* The batch's names are set. The band is symmetric in the logarithm, so it stays above zero. */
static void
fill_rows(const Job *job, const Model *model, bool by_type, Batch *batch, EffectRow *rows)
{
    bool unbounded = memchr(model->unbounded, true, model->trend.formula.column_count) != NULL;
    double quantile = model_error_quantile(model);
    BatchRow intensity, errors;

    if (by_type)
    {
        fill_doubles(batch->design[DESIGN_WEIGHT], BATCH_SIZE, 1);
        (void) batch_evaluate(job, &model->trend, batch);
        model_masses(job, model, batch->design, batch->count, intensity);
    }
    else
        model_intensity_given(job, model, batch, intensity);
    model_relative_errors(job, model, batch, intensity, errors);
    for (size_t i = 0; i < batch->count; i++)
    {
        double estimate = isnan(model->log_likelihood) ? NAN : intensity[i];
        bool vanishes = unbounded && estimate * model->pattern->region->area < VANISHING_COUNT;
        double factor = vanishes ? NAN : exp(quantile * errors[i]);

        rows[i].estimate = estimate;
        rows[i].low = estimate / factor;
        rows[i].high = estimate * factor;
    }
}

/* Sets each row's z to the value that the name takes there. */
static Status
begin_rows(Job *job, const Model *model, size_t name, const Spread *spread, Effect *effect)
{
    const Labels *levels = levels_of(&model->trend, name);
    Box box = model->pattern->region->box;
    RealInterval range = name == NAME_X   ? (RealInterval){box.xmin, box.xmax}
                         : name == NAME_Y ? (RealInterval){box.ymin, box.ymax}
                                          : spread->range;

    effect->count = levels != NULL ? levels->count : range.high > range.low ? EFFECT_STEPS + 1 : 1;
    TRY(ALLOCATE_ZEROED(job, effect->rows, effect->count));
    for (size_t i = 0; i < effect->count; i++)
        if (levels != NULL)
            effect->rows[i].z = (double) i;
        else
            effect->rows[i].z = i == EFFECT_STEPS
                                    ? range.high
                                    : range.low + (range.high - range.low) * i / EFFECT_STEPS;
    return STATUS_SUCCESS;
}

/* The fit knows nothing of a level that the region lacks. */
static void
label_rows(const Labels *levels, const Spread *spread, Effect *effect)
{
    for (size_t level = 0; level < effect->count; level++)
    {
        EffectRow *row = &effect->rows[level];

        row->z = NAN;
        row->level = levels->names[level];
        if (spread->level_counts[level] == 0)
            row->estimate = row->low = row->high = NAN;
    }
}

Status
model_effect(Job *job, const Model *model, const char *text, Effect *effect)
{
    const Trend *trend = &model->trend;
    Spread *at_points, *in_region;
    Points points, places;
    size_t varied = 0;
    Batch batch;

    TRY(find_name(job, trend, text, &varied));
    if (model->kind->conditional != NULL)
        job_warn(job, "pp_predict gives the intensity.",
                 "the effect is that on the %s model's trend: its conditional intensity at a "
                 "place without neighbours",
                 model->kind->dependence);
    TRY(batch_allocate(job, trend, &batch));
    TRY(trend_select_points(job, trend, &model->pattern->points, &points));
    TRY(measure_spreads(job, trend, &points, &batch, &at_points));
    TRY(model_sample_places(job, model, varied >= NAME_FIRST_COVARIATE ? SAMPLE_SIDE : 0, &places));
    TRY(measure_spreads(job, trend, &places, &batch, &in_region));
    TRY(begin_rows(job, model, varied, &in_region[varied], effect));
    for (size_t name = 0; name < name_count(trend); name++)
        fill_doubles(batch.names[name], BATCH_SIZE,
                     points.count > 0 ? typical_value(&at_points[name], levels_of(trend, name))
                                      : NAN);
    for (size_t first = 0; first < effect->count; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch.count = size_min(effect->count - first, BATCH_SIZE);
        for (size_t i = 0; i < batch.count; i++)
            batch.names[varied][i] = effect->rows[first + i].z;
        fill_rows(job, model, varied == NAME_TYPE, &batch, effect->rows + first);
    }
    if (levels_of(trend, varied) != NULL)
        label_rows(levels_of(trend, varied), &in_region[varied], effect);
    return STATUS_SUCCESS;
}
