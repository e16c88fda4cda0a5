/* The discrete Fourier transform of one line of complex values, by GSL. */
#ifndef CORE_NUMERIC_FOURIER_H
#define CORE_NUMERIC_FOURIER_H

#include <gsl/gsl_fft_complex.h>

#include "core/base/job.h"

/* For lines of `n` values. It never changes once built, so threads may share it. */
typedef gsl_fft_complex_wavetable Fourier;

/* The least even length from `least` on whose factors are 2, 3 and 5. */
size_t fourier_quick_length(double least);

Status fourier_build(Job *job, size_t length, Fourier *fourier);
void fourier_free(Job *job, Fourier *fourier);

typedef enum FourierDirection
{
    FOURIER_FORWARD = gsl_fft_forward,
    FOURIER_BACKWARD = gsl_fft_backward /* the inverse, times the length */
} FourierDirection;

/* In place. Real and imaginary parts alternate, and `scratch` is as long as `line`. */
void fourier_transform(const Fourier *fourier, FourierDirection direction, double *line,
                       double *scratch);

#endif
