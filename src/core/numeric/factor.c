#include "core/numeric/factor.h"

#include <string.h>

/* Up to this size the matrix stays in the cache, and panels gain nothing. */
#define MOST_WITHOUT_PANELS 256

#define STEPS_BETWEEN_POLLS 64

Status
factor_allocate(Job *job, size_t size, Factor *factor)
{
    size_t stride = dense_padded(size);

    *factor = (Factor){.size = size, .stride = stride};
    TRY(ALLOCATE(job, factor->entries, stride * stride));
    fill_doubles(factor->entries + size * stride, (stride - size) * stride, 0);
    TRY(ALLOCATE_ZEROED(job, factor->reciprocals, stride));
    TRY(ALLOCATE_ZEROED(job, factor->work[0], stride));
    return ALLOCATE_ZEROED(job, factor->work[1], stride);
}

/* A small system is done before a poll would be worth its cost. */
static inline Status
poll_if_large(Job *job, const Factor *factor)
{
    return factor->size > STEPS_BETWEEN_POLLS ? job_poll(job) : STATUS_SUCCESS;
}

Status
factor_mirror(Job *job, Factor *factor)
{
    const size_t band = 32;
    size_t size = factor->size, stride = factor->stride;
    double *entries = factor->entries;

    for (size_t left = 0; left < size; left += band)
    {
        TRY(poll_if_large(job, factor));
        for (size_t i = left + 1; i < size; i++)
            for (size_t j = left, end = size_min(i, left + band); j < end; j++)
                entries[i * stride + j] = entries[j * stride + i];
    }
    return STATUS_SUCCESS;
}

/* Solves the rows of L X = panel before `end`, which is padded. */
static Status
solve_panel(Job *job, const Factor *factor, size_t end, double *panel, double *squares)
{
    for (size_t first = 0; first < end; first += STEPS_BETWEEN_POLLS)
    {
        TRY(poll_if_large(job, factor));
        SIMD_SELECT(job_cpu(job), dense_forward_panel)
        (factor, first, size_min(first + STEPS_BETWEEN_POLLS, end), panel, squares);
    }
    return STATUS_SUCCESS;
}

/* Above the diagonal, the next columns of L' solve L X = those columns of the matrix. */
static Status
extend_by_panel(Job *job, Factor *factor, size_t left, double *panel, bool *positive_definite)
{
    size_t stride = factor->stride, width = size_min(PANEL_WIDTH, factor->size - left);
    double *entries = factor->entries, squares[PANEL_WIDTH] = {0};

    for (size_t i = 0; i < left + PANEL_WIDTH; i++)
        for (size_t c = 0; c < PANEL_WIDTH; c++)
            panel[i * PANEL_WIDTH + c] =
                c < width && i <= left + c ? entries[i * stride + left + c] : 0;
    TRY(solve_panel(job, factor, left, panel, squares));
    for (size_t c = 0; c < width; c++)
        for (size_t i = 0; i < left; i++)
            entries[(left + c) * stride + i] = panel[i * PANEL_WIDTH + c];
    for (size_t i = 0; i < left; i++)
        memcpy(entries + i * stride + left, panel + i * PANEL_WIDTH, width * sizeof *panel);
    *positive_definite = SIMD_SELECT(job_cpu(job), dense_cholesky_corner)(factor, left, panel);
    return STATUS_SUCCESS;
}

Status
factor_decompose(Job *job, Factor *factor, bool *positive_definite)
{
    size_t size = factor->size;
    double *panel;

    if (size <= MOST_WITHOUT_PANELS)
    {
        *positive_definite = SIMD_SELECT(job_cpu(job), dense_cholesky)(factor);
        return *positive_definite ? factor_mirror(job, factor) : STATUS_SUCCESS;
    }
    TRY(ALLOCATE(job, panel, (size + PANEL_WIDTH) * PANEL_WIDTH));
    *positive_definite = true;
    job_begin_stage(job, size * size * size);
    for (size_t left = 0; *positive_definite && left < size; left += PANEL_WIDTH)
    {
        job_set_steps_done(job, left * left * left);
        TRY(extend_by_panel(job, factor, left, panel, positive_definite));
    }
    job_free(job, panel);
    return STATUS_SUCCESS;
}

typedef void (*Substitution)(const Factor *factor, size_t first, size_t end, double *b, double *x);

static Status
substitute(Job *job, const Factor *factor, Substitution steps, double *b, double *x)
{
    for (size_t first = 0; first < factor->size; first += STEPS_BETWEEN_POLLS)
    {
        TRY(poll_if_large(job, factor));
        steps(factor, first, size_min(first + STEPS_BETWEEN_POLLS, factor->size), b, x);
    }
    fill_doubles(x + factor->size, factor->stride - factor->size, 0);
    return STATUS_SUCCESS;
}

/* The right-hand side is in work[0], which x may be. */
static Status
solve_work(Job *job, Factor *factor, double *x)
{
    TRY(substitute(job, factor, SIMD_SELECT(job_cpu(job), dense_forward), factor->work[0],
                   factor->work[1]));
    return substitute(job, factor, SIMD_SELECT(job_cpu(job), dense_backward), factor->work[1], x);
}

Status
factor_solve(Job *job, Factor *factor, const double *b, double *x)
{
    memcpy(factor->work[0], b, factor->stride * sizeof *b);
    return solve_work(job, factor, x);
}

/* Two steps of inverse iteration. A true condition number would cost more than all else. */
Status
factor_least_eigenvalue(Job *job, Factor *factor, double *eigenvalue)
{
    double *x = factor->work[0], growth = 0, most = 0;

    /* A start without any order that the sites could share. */
    for (size_t i = 0; i < factor->size; i++)
    {
        x[i] = (double) (uint32_t) ((i + 1) * (i + 7) * 2654435761U) * 0x1p-32 - 0.5;
        most = larger(most, factor->reciprocals[i]);
    }
    for (int step = 0; step < 2; step++)
    {
        double scale = 1 / SIMD_SELECT(job_cpu(job), dense_absolute_sum)(x, factor->size);

        for (size_t i = 0; i < factor->size; i++)
            x[i] *= scale;
        TRY(solve_work(job, factor, x));
        growth = SIMD_SELECT(job_cpu(job), dense_absolute_sum)(x, factor->size);
    }
    *eigenvalue = 1 / larger(square(most), growth);
    return STATUS_SUCCESS;
}

Status
factor_quadratic_forms(Job *job, const Factor *factor, double *vectors, size_t count, double *panel,
                       double *forms)
{
    CpuLevel cpu = job_cpu(job);
    size_t stride = factor->stride;
    double squares[PANEL_WIDTH] = {0};

    /* A panel costs the same however empty it is. */
    if (count < 4)
    {
        for (size_t c = 0; c < count; c++)
        {
            TRY(substitute(job, factor, SIMD_SELECT(cpu, dense_forward), vectors + c * stride,
                           panel));
            forms[c] = SIMD_SELECT(cpu, dense_dot)(panel, panel, stride);
        }
        return STATUS_SUCCESS;
    }
    for (size_t i = 0; i < stride; i++)
        for (size_t c = 0; c < PANEL_WIDTH; c++)
            panel[i * PANEL_WIDTH + c] = c < count ? vectors[c * stride + i] : 0;
    TRY(solve_panel(job, factor, stride, panel, squares));
    memcpy(forms, squares, count * sizeof *forms);
    return STATUS_SUCCESS;
}
