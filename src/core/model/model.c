#include "core/model/model.h"

#include <string.h>

#include "core/base/parallel.h"

const char *
model_family_name(const Model *model)
{
    const ModelKind *kind = model->kind;

    return kind->name != NULL ? kind->name(model) : word_name(kind->families, model->code);
}

/* ---- Fits ---- */

Status
model_fit_like(Job *job, const Model *like, const char *formula, Covariates covariates,
               const Model **model)
{
    *model = NULL;
    return like->kind->fit(job, like, formula, covariates, model);
}

static Status
refit(Job *job, const Model *model, const Pattern *pattern, bool as_process, const Model **refitted)
{
    Model like = *model;

    like.pattern = pattern;
    *refitted = NULL;
    TRY(like.kind->refit != NULL ? like.kind->refit(job, &like, as_process, refitted)
                                 : like.kind->fit(job, &like, like.trend.formula.source,
                                                  like.trend.covariates, refitted));
    if (*refitted != NULL &&
        (isnan((*refitted)->log_likelihood) || (as_process && model_flaw(*refitted) != NULL)))
        *refitted = NULL;
    return STATUS_SUCCESS;
}

Status
model_refit(Job *job, const Model *model, const Pattern *pattern, const Model **refitted)
{
    return refit(job, model, pattern, false, refitted);
}

Status
model_refit_process(Job *job, const Model *model, const Pattern *pattern, const Model **refitted)
{
    return refit(job, model, pattern, true, refitted);
}

/* ---- What to predict ---- */

Status
model_of_type(Job *job, const Model *model, const char *label, const Model **part)
{
    uint32_t type = pattern_find_type(job, model->pattern, label);
    Model *copy;

    *part = NULL;
    if (type == NO_TYPE)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, copy, 1));
    *copy = *model;
    copy->trend.first_type = type;
    copy->trend.end_type = type + 1;
    *part = copy;
    return STATUS_SUCCESS;
}

const Word predicted_words[] = {{"intensity", PREDICTED_INTENSITY},
                                {"conditional", PREDICTED_CONDITIONAL},
                                {"trend", PREDICTED_TREND},
                                {NULL, 0}};

Status
model_predicting(Job *job, const Model *model, Predicted what, const Model **viewed)
{
    const Conditional *conditional = model->kind->conditional;
    Model *copy;

    *viewed = model;
    if (what == PREDICTED_CONDITIONAL && conditional == NULL && model_has_dependence(model))
        return model_lacks(job, STATUS_UNSUPPORTED, NULL, model,
                           "formula for its conditional intensity");
    if (conditional == NULL || what == PREDICTED_TREND || isnan(model->log_likelihood))
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, copy, 1));
    *copy = *model;
    TRY(conditional->view(job, model, what, &copy->view));
    *viewed = copy;
    return STATUS_SUCCESS;
}

Status
model_require_errors(Job *job, const Model *model, Predicted what)
{
    if (model->kind->conditional == NULL || what == PREDICTED_TREND)
        return STATUS_SUCCESS;
    return model_lacks(job, STATUS_UNSUPPORTED, "Add what => 'trend', or leave out se.", model,
                       "standard errors for its intensity, only for its trend");
}

/* ---- Prediction ---- */

/* For loops over thousands of types or functions. The caller's next poll reports the cancel. */
static bool
stops_after(const Job *job, size_t step)
{
    return step % 16 == 15 && job_is_stopping(job);
}

double
intensity_of_trend(const Model *model, double trend)
{
    const Link *link = model->kind->link;

    return link != NULL ? link->intensity(model, trend) : trend;
}

void
model_masses(const Job *job, const Model *model, BatchRow *design, size_t count, double *masses)
{
    const double *weights = design[DESIGN_WEIGHT];

    SIMD_SELECT(job_cpu(job), weighted_intensity)
    (design, count, model->coefficients, model->trend.basis.count, masses);
    for (size_t i = 0; model->kind->link != NULL && i < count; i++)
        if (weights[i] > 0)
            masses[i] = weights[i] * intensity_of_trend(model, masses[i] / weights[i]);
}

/* The places of a batch between which a function is not zero: few, for a level of a factor. */
typedef struct Stretch
{
    uint16_t function, first, end;
} Stretch;

static size_t
find_stretches(const Trend *trend, const Batch *batch, Stretch *stretches)
{
    size_t count = 0;

    for (size_t k = 0; k < trend->basis.count; k++)
    {
        const double *values = batch->design[DESIGN_FIRST_FUNCTION + k];
        Stretch stretch = {(uint16_t) k, 0,
                           batch->function_is_zero[k] ? 0 : (uint16_t) batch->count};

        while (stretch.first < stretch.end && values[stretch.first] == 0)
            stretch.first++;
        while (stretch.first < stretch.end && values[stretch.end - 1] == 0)
            stretch.end--;
        if (stretch.first < stretch.end)
            stretches[count++] = stretch;
    }
    return count;
}

void
model_relative_errors(const Job *job, const Model *model, const Batch *batch,
                      const double *intensity, double *errors)
{
    size_t size = trend_function_count(&model->trend), count = batch->count;
    Stretch stretches[FORMULA_MAX_COLUMNS];
    const Stretch *end = stretches + find_stretches(&model->trend, batch, stretches);
    BatchRow along;

    fill_doubles(errors, count, model->lacks_errors ? NAN : 0);
    for (size_t k = 0; k < size && !stops_after(job, k); k++)
    {
        fill_doubles(along, count, 0);
        for (const Stretch *stretch = stretches; stretch < end; stretch++)
        {
            const double *values = batch->design[DESIGN_FIRST_FUNCTION + stretch->function];
            double factor = model->error_root[k * size + stretch->function];

            for (size_t i = stretch->first; factor != 0 && i < stretch->end; i++)
                along[i] += factor * values[i];
        }
        for (size_t i = 0; i < count; i++)
            errors[i] += square(along[i]);
    }
    for (size_t i = 0; i < count; i++)
        errors[i] = sqrt(errors[i]);
    for (size_t i = 0; model->kind->link != NULL && i < count; i++)
        errors[i] *= model->kind->link->log_slope(model, intensity[i]);
}

static void
intensity_of_type(const Job *job, const Model *model, uint32_t type, Batch *batch,
                  double *intensity)
{
    batch_set_type(batch, type);
    (void) batch_evaluate(job, &model->trend, batch);
    model_masses(job, model, batch->design, batch->count, intensity);
}

/* Leaves the mean of each function over the types, weighted by their intensities. */
static void
total_over_types(const Job *job, const Model *model, Batch *batch, double *total)
{
    const Trend *trend = &model->trend;
    BatchRow *functions = batch->design + DESIGN_FIRST_FUNCTION;
    BatchRow own;

    fill_doubles(total, batch->count, 0);
    memset(batch->totals, 0, trend->basis.count * sizeof(BatchRow));
    for (uint32_t type = trend->first_type; type < trend->end_type; type++)
    {
        if (stops_after(job, type))
            break;
        intensity_of_type(job, model, type, batch, own);
        for (size_t i = 0; i < batch->count; i++)
            total[i] += own[i];
        for (size_t k = 0; k < trend->basis.count; k++)
            for (size_t i = 0; !batch->function_is_zero[k] && i < batch->count; i++)
                batch->totals[k][i] += own[i] * functions[k][i];
    }
    memset(batch->function_is_zero, false, trend->basis.count);
    for (size_t k = 0; k < trend->basis.count; k++)
        for (size_t i = 0; i < batch->count; i++)
            functions[k][i] = total[i] > 0 ? batch->totals[k][i] / total[i] : 0;
}

void
model_intensity(const Job *job, const Model *model, Batch *batch, double *intensity)
{
    batch_look_up(&model->trend, batch);
    model_intensity_given(job, model, batch, intensity);
}

void
model_intensity_given(const Job *job, const Model *model, Batch *batch, double *intensity)
{
    const Trend *trend = &model->trend;

    fill_doubles(batch->design[DESIGN_WEIGHT], BATCH_SIZE, 1);
    if (model->view != NULL)
        model->view->values(job, model, batch, intensity);
    else if (trend_type_count(trend) > 1)
        total_over_types(job, model, batch, intensity);
    else
        intensity_of_type(job, model, trend->first_type, batch, intensity);
    for (size_t c = 0; c < trend->covariates.count; c++)
        for (size_t i = 0; i < batch->count; i++)
            if (isnan(batch->names[NAME_FIRST_COVARIATE + c][i]))
                intensity[i] = NAN;
    if (isnan(model->log_likelihood))
        fill_doubles(intensity, batch->count, NAN);
}

Status
model_intensity_at(Job *job, const Model *model, const double *x, const double *y, size_t count,
                   double *values)
{
    BatchRow intensity;
    Batch batch;

    TRY(batch_allocate(job, &model->trend, &batch));
    for (size_t first = 0; first < count; first += BATCH_SIZE)
    {
        bool undefined = false;

        TRY(job_poll(job));
        batch_load(&batch, x + first, y + first, count - first);
        model_intensity(job, model, &batch, intensity);
        memcpy(values + first, intensity, batch.count * sizeof *values);
        for (size_t i = 0; i < batch.count; i++)
            undefined |= !isfinite(intensity[i]);
        if (!undefined)
            continue;
        (void) batch_drop_missing(&model->trend, &batch);
        for (uint32_t type = model->trend.first_type; type < model->trend.end_type; type++)
        {
            batch_set_type(&batch, type);
            TRY(batch_evaluate_strictly(job, &model->trend, &batch));
        }
    }
    batch_free(job, &batch);
    return STATUS_SUCCESS;
}

typedef struct Prediction
{
    const Model *model;
    Raster *raster;
} Prediction;

static Status
predict_pixels(Job *job, void *context, size_t first, size_t end)
{
    const Prediction *prediction = context;
    const PixelGrid *grid = &prediction->raster->grid;
    size_t row = first / grid->columns, column = first % grid->columns;
    BatchRow intensity;
    Batch batch;

    TRY(batch_allocate(job, &prediction->model->trend, &batch));
    for (; first < end; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch.count = size_min(end - first, BATCH_SIZE);
        for (size_t i = 0; i < batch.count; i++)
        {
            pixel_centre(grid, column, row, &batch.names[NAME_X][i], &batch.names[NAME_Y][i]);
            if (++column == grid->columns)
            {
                column = 0;
                row++;
            }
        }
        model_intensity(job, prediction->model, &batch, intensity);
        memcpy(prediction->raster->bands[0] + first, intensity, batch.count * sizeof(double));
        if (prediction->raster->band_count == 1)
            continue;

        double *errors = prediction->raster->bands[1] + first;

        model_relative_errors(job, prediction->model, &batch, intensity, errors);
        for (size_t i = 0; i < batch.count; i++)
            errors[i] *= intensity[i];
    }
    return STATUS_SUCCESS;
}

Status
model_predict(Job *job, const Model *model, const PixelGrid *grid, bool with_errors, Raster *raster)
{
    if (isnan(model->log_likelihood))
        job_warn(job, NULL, "the model has no estimates, so its prediction is all NODATA");
    TRY(raster_allocate(job, pattern_srid(model->pattern), grid, with_errors ? 2 : 1, raster));
    TRY(parallel_for(job, grid->columns * grid->rows, CHUNK_OF_CHEAP_ITEMS, predict_pixels,
                     &(Prediction){model, raster}));
    return raster_mask(job, model->pattern->region, raster);
}
