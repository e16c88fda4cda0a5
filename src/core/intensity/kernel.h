/*
 * Smoothing kernels. A kernel's profile is a function of q = (dx / scale_x)^2 + (dy / scale_y)^2
 * that is 1 at the centre: exp(-q / 2) for the Gaussian, and (1 - q)^power up to q = 1 for the
 * rest.
 *
 * Sums and masses are of the profile, not of the probability density, because their ratio then
 * neither overflows nor underflows at any bandwidth. Lengths here are in units of the scales.
 */
#ifndef CORE_INTENSITY_KERNEL_H
#define CORE_INTENSITY_KERNEL_H

#include "core/base/words.h"
#include "core/geometry/box.h"

/* What stands for the Gaussian in place of a power. */
#define KERNEL_GAUSSIAN (-1)

/* The highest power of a named kernel. Its square has twice that. */
#define KERNEL_MAX_POWER 2

/* The profile is 1.5e-8 here, and as much of its mass lies beyond. */
#define GAUSSIAN_REACH 6.0

/* In the region's tolerances. Below it, the rounding of coordinates shows in a kernel's values. */
#define LEAST_SIGMA 1000

/* The values are powers. */
extern const Word kernel_words[];

typedef struct Kernel
{
    int power;
    double scale_x, scale_y;
} Kernel;

/* The sigmas are standard deviations along the axes. */
Kernel kernel_of(int power, double sigma_x, double sigma_y);

/* The kernel whose profile is the square of this one's. It serves for sums, not for masses. */
Kernel kernel_squared(const Kernel *kernel);

static inline bool
kernel_is_gaussian(const Kernel *kernel)
{
    return kernel->power == KERNEL_GAUSSIAN;
}

static inline double
kernel_reach(const Kernel *kernel)
{
    return kernel_is_gaussian(kernel) ? GAUSSIAN_REACH : 1;
}

/* The box about a place beyond which the kernel counts as zero. */
static inline Box
kernel_support(const Kernel *kernel, double x, double y)
{
    double dx = kernel_reach(kernel) * kernel->scale_x, dy = kernel_reach(kernel) * kernel->scale_y;

    return (Box){x - dx, y - dy, x + dx, y + dy};
}

/* The largest q within reach, if lengths that differ by `tolerance` are equal. */
static inline double
kernel_rim(const Kernel *kernel, double tolerance)
{
    return square(kernel_reach(kernel) + tolerance / smaller(kernel->scale_x, kernel->scale_y));
}

/* The profile's integral over a sector of one radian. */
static inline double
kernel_sector(const Kernel *kernel)
{
    return kernel_is_gaussian(kernel) ? 1 : 0.5 / (kernel->power + 1);
}

/* The profile's integral over the plane, in the units of the coordinates. */
static inline double
kernel_integral(const Kernel *kernel)
{
    return 2 * M_PI * kernel_sector(kernel) * kernel->scale_x * kernel->scale_y;
}

/* Its signed integral over the triangle (0, 0), (height, from), (height, to), all within reach. */
double kernel_triangle(const Kernel *kernel, double height, double from, double to);

#endif
