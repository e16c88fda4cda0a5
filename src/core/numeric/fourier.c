#include "core/numeric/fourier.h"

#include <math.h>
#include <string.h>

size_t
fourier_quick_length(double least)
{
    for (size_t length = 2 * (size_t) ceil(least / 2);; length += 2)
    {
        size_t rest = length;

        for (size_t factor = 2; factor <= 5; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return length;
    }
}

/* GSL's table, moved into the job's memory. */
Status
fourier_build(Job *job, size_t length, Fourier *fourier)
{
    gsl_fft_complex_wavetable *table;
    gsl_complex *trig;

    TRY(ALLOCATE(job, trig, length));
    if ((table = gsl_fft_complex_wavetable_alloc(length)) == NULL)
        return job_fail(job, STATUS_OUT_OF_MEMORY, "out of memory");
    *fourier = *table;
    fourier->trig = memcpy(trig, table->trig, length * sizeof *trig);
    for (size_t i = 0; i < table->nf; i++)
        fourier->twiddle[i] = trig + (table->twiddle[i] - table->trig);
    gsl_fft_complex_wavetable_free(table);
    return STATUS_SUCCESS;
}

void
fourier_free(Job *job, Fourier *fourier)
{
    job_free(job, fourier->trig);
    fourier->trig = NULL;
}

void
fourier_transform(const Fourier *fourier, FourierDirection direction, double *line, double *scratch)
{
    gsl_fft_complex_workspace workspace = {fourier->n, scratch};

    (void) gsl_fft_complex_transform(line, 1, fourier->n, fourier, &workspace,
                                     (gsl_fft_direction) direction);
}
