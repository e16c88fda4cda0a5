#include "core/intensity/scott.h"

/* Measured from one of the values, so that a large offset costs no digits. */
static Status
standard_deviation(Job *job, const double *values, size_t count, double *deviation)
{
    double middle = values[count / 2], sum = 0, squares = 0;

    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        sum += values[i] - middle;
        squares += square(values[i] - middle);
    }
    *deviation = sqrt(larger(squares - square(sum) / count, 0) / (count - 1));
    return STATUS_SUCCESS;
}

Status
scott_bandwidth(Job *job, const Pattern *pattern, double *sigma)
{
    const Points *points = &pattern->points;
    double along_x, along_y;

    *sigma = NAN;
    if (points->count < 2)
        return STATUS_SUCCESS;
    TRY(standard_deviation(job, points->x, points->count, &along_x));
    TRY(standard_deviation(job, points->y, points->count, &along_y));
    if (smaller(along_x, along_y) > pattern->region->tolerance)
        *sigma = pow(points->count, -1.0 / 6) * sqrt(along_x * along_y);
    else
        job_warn(job, "Choose a sigma yourself.",
                 "Scott's rule gives no bandwidth, because all points have the same %s",
                 along_x <= along_y ? "x" : "y");
    return STATUS_SUCCESS;
}
