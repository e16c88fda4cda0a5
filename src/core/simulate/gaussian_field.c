#include "core/simulate/gaussian_field.h"

#include <gsl/gsl_randist.h>
#include <string.h>

#include "core/base/parallel.h"

#define NEGLIGIBLE_CORRELATION 1e-6

/* ---- The transform ---- */

/*
 * The real part of a Fourier transform on the torus, at its first columns and rows. The input's
 * upper half mirrors its lower half, in value or in law, so only the lower is ever made.
 */
typedef struct Transform Transform;
struct Transform
{
    const GaussianField *field;
    void (*make_row)(const Transform *work, size_t row, double *line);
    Correlation correlation;
    Random random;
    size_t columns, rows;
    double *halfway; /* complex: `columns` for each row of the lower half */
    double *values;
};

static size_t
half_of(const Fourier *side)
{
    return side->n / 2 + 1;
}

static size_t
folded(const Fourier *side, size_t index)
{
    return size_min(index, side->n - index);
}

/* How many rows of the torus a row of its lower half stands for. */
static double
multiplicity(const Fourier *side, size_t index)
{
    return index == 0 || 2 * index == side->n ? 1 : 2;
}

static Status
transform_rows(Job *job, void *context, size_t first, size_t end)
{
    const Transform *work = context;
    double *line;

    TRY(ALLOCATE(job, line, 4 * work->field->across.n));
    for (size_t row = first; row < end; row++)
    {
        work->make_row(work, row, line);
        fourier_transform(&work->field->across, FOURIER_FORWARD, line,
                          line + 2 * work->field->across.n);
        memcpy(work->halfway + 2 * row * work->columns, line, 2 * work->columns * sizeof *line);
    }
    return STATUS_SUCCESS;
}

static Status
transform_columns(Job *job, void *context, size_t first, size_t end)
{
    const Transform *work = context;
    const Fourier *up = &work->field->up;
    double *line;

    TRY(ALLOCATE(job, line, 4 * up->n));
    for (size_t column = first; column < end; column++)
    {
        fill_doubles(line, 2 * up->n, 0);
        for (size_t row = 0; row < half_of(up); row++)
            memcpy(line + 2 * row, work->halfway + 2 * (row * work->columns + column),
                   2 * sizeof *line);
        fourier_transform(up, FOURIER_FORWARD, line, line + 2 * up->n);
        for (size_t row = 0; row < work->rows; row++)
            work->values[row * work->columns + column] = line[2 * row];
    }
    return STATUS_SUCCESS;
}

static Status
transform(Job *job, Transform *work)
{
    const GaussianField *field = work->field;

    TRY(ALLOCATE(job, work->halfway, 2 * half_of(&field->up) * work->columns));
    TRY(parallel_for(job, half_of(&field->up),
                     divide_rounding_up(CHUNK_OF_CHEAP_ITEMS, field->across.n), transform_rows,
                     work));
    TRY(parallel_for(job, work->columns, divide_rounding_up(CHUNK_OF_CHEAP_ITEMS, field->up.n),
                     transform_columns, work));
    job_free(job, work->halfway);
    return STATUS_SUCCESS;
}

/* ---- Drawing ---- */

static void
make_noise(const Transform *work, size_t row, double *line)
{
    const GaussianField *field = work->field;
    const double *amplitudes = field->amplitudes + row * half_of(&field->across);
    Random random = random_substream(&work->random, row);

    for (size_t i = 0; i < 2 * field->across.n; i++)
        line[i] = gsl_ran_gaussian_ziggurat(RANDOM_FOR_GSL(&random),
                                            amplitudes[folded(&field->across, i / 2)]);
}

Status
gaussian_field_draw(Job *job, const GaussianField *field, Random *random, double *values)
{
    return transform(job, &(Transform){.field = field,
                                       .make_row = make_noise,
                                       .random = random_split(random),
                                       .columns = field->columns,
                                       .rows = field->rows,
                                       .values = values});
}

/* ---- Embedding ---- */

static void
make_correlations(const Transform *work, size_t row, double *line)
{
    const GaussianField *field = work->field;

    for (size_t i = 0; i < field->across.n; i++)
    {
        double steps = sqrt(square(folded(&field->across, i)) + square(row));

        line[2 * i] = multiplicity(&field->up, row) *
                      correlation_at(work->correlation, steps * field->spacing);
        line[2 * i + 1] = 0;
    }
}

/* `negative` is the most by which leaving out the negative eigenvalues moves a correlation. */
static Status
find_amplitudes(Job *job, Correlation correlation, GaussianField *field, double *negative)
{
    size_t columns = half_of(&field->across), rows = half_of(&field->up);
    double cells = (double) field->across.n * (double) field->up.n;

    TRY(ALLOCATE(job, field->amplitudes, columns * rows));
    TRY(transform(job, &(Transform){.field = field,
                                    .make_row = make_correlations,
                                    .correlation = correlation,
                                    .columns = columns,
                                    .rows = rows,
                                    .values = field->amplitudes}));
    *negative = 0;
    for (size_t row = 0; row < rows; row++)
    {
        TRY(job_poll(job));
        for (size_t column = 0; column < columns; column++)
        {
            double *amplitude = &field->amplitudes[row * columns + column];
            double variance = *amplitude * multiplicity(&field->up, row) / cells;

            *negative += larger(-variance, 0) * multiplicity(&field->across, column);
            *amplitude = sqrt(larger(variance, 0));
        }
    }
    return STATUS_SUCCESS;
}

void
gaussian_field_free(Job *job, GaussianField *field)
{
    job_free(job, field->amplitudes);
    fourier_free(job, &field->across);
    fourier_free(job, &field->up);
    field->amplitudes = NULL;
}

Status
gaussian_field_build(Job *job, Box box, double spacing, Correlation correlation,
                     GaussianField *field)
{
    /* A longer line could not be transformed between two looks for a cancel. */
    const double longest_side = 0x1p18;
    double columns = floor(width_of(box) / spacing) + 2, rows = floor(height_of(box) / spacing) + 2;
    double reach = correlation_reach(correlation) / spacing;
    double across = columns + smaller(columns, reach), up = rows + smaller(rows, reach), negative;

    *field = (GaussianField){.spacing = spacing};
    while (across * up <= MAX_TORUS_CELLS && larger(across, up) <= longest_side)
    {
        field->columns = (size_t) columns;
        field->rows = (size_t) rows;
        TRY(fourier_build(job, fourier_quick_length(across), &field->across));
        TRY(fourier_build(job, fourier_quick_length(up), &field->up));
        TRY(find_amplitudes(job, correlation, field, &negative));
        if (negative <= NEGLIGIBLE_CORRELATION)
            break;

        double shorter = 1.4 * (double) size_min(field->across.n, field->up.n);

        across = larger(across, shorter);
        up = larger(up, shorter);
        gaussian_field_free(job, field);
    }
    return STATUS_SUCCESS;
}
