#include "core/intensity/kernel.h"

#include "core/numeric/gauss_legendre.h"

const Word kernel_words[] = {
    {"gaussian", KERNEL_GAUSSIAN}, {"quartic", 2}, {"epanechnikov", 1}, {"disc", 0}, {NULL, 0},
};

Kernel
kernel_of(int power, double sigma_x, double sigma_y)
{
    double per_sigma = power == KERNEL_GAUSSIAN ? 1 : sqrt(2 * (power + 2));

    return (Kernel){power, per_sigma * sigma_x, per_sigma * sigma_y};
}

Kernel
kernel_squared(const Kernel *kernel)
{
    if (kernel_is_gaussian(kernel))
        return (Kernel){KERNEL_GAUSSIAN, kernel->scale_x * M_SQRT1_2, kernel->scale_y * M_SQRT1_2};
    return (Kernel){2 * kernel->power, kernel->scale_x, kernel->scale_y};
}

/*
 * With F(q) the integral over one radian out to q, a triangle holds the integral of F over its
 * angle, which is height times the integral of F(q) / q along its far side.
 */
static double
gaussian_triangle(double height, double from, double to)
{
    size_t pieces = (size_t) fabs(to - from) + 1;
    double step = (to - from) / pieces, sum = 0;

    for (size_t piece = 0; piece < pieces; piece++)
        for (int i = 0; i < GAUSS_NODE_COUNT; i++)
        {
            double q =
                square(height) + square(from + (piece + gauss_node(GAUSS_NODE_COUNT, i).at) * step);

            sum += gauss_node(GAUSS_NODE_COUNT, i).weight * (q > 1e-20 ? -expm1(-q / 2) / q : 0.5);
        }
    return height * step * sum;
}

double
kernel_triangle(const Kernel *kernel, double height, double from, double to)
{
    double sum = 0;

    if (kernel_is_gaussian(kernel))
        return gaussian_triangle(height, from, to);
    for (int i = 0; i < GAUSS_NODE_COUNT; i++)
    {
        double rest =
            1 - square(height) - square(from + gauss_node(GAUSS_NODE_COUNT, i).at * (to - from));
        double series = 1;

        for (int k = 0; k < kernel->power; k++)
            series = series * rest + 1;
        sum += gauss_node(GAUSS_NODE_COUNT, i).weight * series;
    }
    return height * (to - from) * sum * kernel_sector(kernel);
}
