#include "core/surface/patches.h"

#include "core/base/parallel.h"
#include "core/numeric/cholesky.h"

/* Two for the gradient, then three for the curvature. */
#define TERMS 5

/* The share of each curvature term that the terms before it must leave unexplained. */
#define LEAST_CURVATURE_PIVOT 1e-3

/* Of a neighbour's neighbours, so that the hub of a wheel costs its spokes no more than others. */
#define MAX_SECOND_NEIGHBOURS 16

typedef struct Estimation
{
    const Delaunay *mesh;
    const double *values;
    uint32_t *homes; /* a triangle at each site */
    Vector *gradients;
} Estimation;

/* A walk round a site. */
typedef struct Fan
{
    const Triangle *triangles;
    uint32_t site, first, at;
    bool done;
} Fan;

static Fan
fan_of(const Estimation *estimation, uint32_t site)
{
    uint32_t home = estimation->homes[site];

    return (Fan){estimation->mesh->triangles, site, home, home, false};
}

static bool
fan_next(Fan *fan, uint32_t *neighbour)
{
    while (!fan->done)
    {
        const Triangle *triangle = &fan->triangles[fan->at];
        int next = (corner_number(triangle, fan->site) + 1) % 3;

        fan->at = triangle->neighbours[next];
        fan->done = fan->at == fan->first;
        if ((*neighbour = triangle->corners[next]) != FAR_CORNER)
            return true;
    }
    return false;
}

typedef struct NormalEquations
{
    uint32_t site;
    double per_length;
    double packed[TERMS * (TERMS + 1) / 2], right[TERMS];
} NormalEquations;

/* The weight is bounded, so that a site very close by does not set the slope alone. */
static void
add_site(const Estimation *estimation, uint32_t other, NormalEquations *equations)
{
    Vector step = minus(estimation->mesh->sites[other], estimation->mesh->sites[equations->site]);
    double u = step.u * equations->per_length, v = step.v * equations->per_length;
    double terms[TERMS] = {u, v, u * u, u * v, v * v}, weight = 1 / square(0.25 + u * u + v * v);
    double rise = estimation->values[other] - estimation->values[equations->site];

    for (int i = 0, k = 0; i < TERMS; i++)
    {
        equations->right[i] += weight * terms[i] * rise;
        for (int j = 0; j <= i; j++)
            equations->packed[k++] += weight * terms[i] * terms[j];
    }
}

static NormalEquations
equations_at(const Estimation *estimation, uint32_t site)
{
    const Vector *sites = estimation->mesh->sites;
    double length = 0, count = 0;
    uint32_t near, far;

    for (Fan fan = fan_of(estimation, site); fan_next(&fan, &near); count++)
        length += sqrt(dot(minus(sites[near], sites[site]), minus(sites[near], sites[site])));

    NormalEquations equations = {.site = site, .per_length = count / length};

    for (Fan fan = fan_of(estimation, site); fan_next(&fan, &near);)
    {
        Fan second = fan_of(estimation, near);

        add_site(estimation, near, &equations);
        for (int i = 0; i < MAX_SECOND_NEIGHBOURS && fan_next(&second, &far); i++)
            add_site(estimation, far, &equations);
    }
    return equations;
}

static Status
estimate_some(Job *job, void *context, size_t first, size_t end)
{
    const Estimation *estimation = context;
    Cholesky quadratic, plane;

    TRY(cholesky_allocate(job, TERMS, &quadratic));
    TRY(cholesky_allocate(job, 2, &plane));
    for (size_t site = first; site < end; site++)
    {
        NormalEquations equations = equations_at(estimation, (uint32_t) site);
        bool curved = true;

        cholesky_factor(&quadratic, equations.packed, LEAST_CURVATURE_PIVOT);
        for (int i = 0; i < TERMS; i++)
            curved &= !quadratic.dependent[i];
        if (!curved)
            cholesky_factor(&plane, equations.packed, 1e-14);
        cholesky_solve(curved ? &quadratic : &plane, equations.right);
        estimation->gradients[site] = (Vector){equations.right[0] * equations.per_length,
                                               equations.right[1] * equations.per_length};
    }
    return STATUS_SUCCESS;
}

Status
estimate_gradients(Job *job, const Delaunay *mesh, const double *values, size_t count,
                   Vector **gradients)
{
    Estimation estimation = {.mesh = mesh, .values = values};

    TRY(ALLOCATE(job, estimation.homes, count));
    TRY(ALLOCATE(job, estimation.gradients, count));
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
    {
        TRY(job_poll_step(job, i));
        for (int k = 0; k < 3; k++)
            if (mesh->triangles[i].corners[k] != FAR_CORNER)
                estimation.homes[mesh->triangles[i].corners[k]] = i;
    }
    TRY(parallel_for(job, count, 2048, estimate_some, &estimation));
    job_free(job, estimation.homes);
    *gradients = estimation.gradients;
    return STATUS_SUCCESS;
}

/* The Bezier ordinates of the three cubics that meet at the centroid, by corner. */
typedef struct Net
{
    double corner[3];
    double ahead[3], behind[3], inward[3]; /* a third of the way to each other corner, and in */
    double face[3];                        /* in the middle of the cubic across from the corner */
} Net;

static Net
net_of(const Delaunay *mesh, const Triangle *triangle, const double *values,
       const Vector *gradients)
{
    Vector sides[3], inward[3];
    Net net;

    for (int i = 0; i < 3; i++)
    {
        uint32_t site = triangle->corners[i];
        Vector back = minus(mesh->sites[triangle->corners[(i + 2) % 3]], mesh->sites[site]);

        sides[i] = minus(mesh->sites[triangle->corners[(i + 1) % 3]], mesh->sites[site]);
        inward[i] = (Vector){(sides[i].u + back.u) / 3, (sides[i].v + back.v) / 3};
        net.corner[i] = values[site];
        net.ahead[i] = values[site] + dot(gradients[site], sides[i]) / 3;
        net.behind[i] = values[site] + dot(gradients[site], back) / 3;
        net.inward[i] = values[site] + dot(gradients[site], inward[i]) / 3;
    }
    /* The slope at right angles to a side is linear along it, and so the same from both triangles.
     */
    for (int i = 0; i < 3; i++)
    {
        int j = (i + 1) % 3;
        double foot = dot(inward[i], sides[i]) / dot(sides[i], sides[i]);
        double start = net.inward[i] - net.corner[i] - foot * (net.ahead[i] - net.corner[i]);
        double end = net.inward[j] - net.behind[j] - foot * (net.corner[j] - net.behind[j]);

        net.face[(i + 2) % 3] =
            net.ahead[i] + foot * (net.behind[j] - net.ahead[i]) + (start + end) / 2;
    }
    return net;
}

double
patch_value(const Delaunay *mesh, const Triangle *triangle, const double *values,
            const Vector *gradients, const double shares[3])
{
    Net net = net_of(mesh, triangle, values, gradients);
    double inner[3];
    int k = shares[1] < shares[0];

    for (int i = 0; i < 3; i++)
        inner[i] = (net.inward[i] + net.face[(i + 1) % 3] + net.face[(i + 2) % 3]) / 3;
    k = shares[2] < shares[k] ? 2 : k;

    int i = (k + 1) % 3, j = (k + 2) % 3;
    double u = shares[i] - shares[k], v = shares[j] - shares[k], w = 3 * shares[k];
    double centre = (inner[0] + inner[1] + inner[2]) / 3;

    return u * u * (u * net.corner[i] + 3 * (v * net.ahead[i] + w * net.inward[i])) +
           v * v * (v * net.corner[j] + 3 * (u * net.behind[j] + w * net.inward[j])) +
           w * w * (w * centre + 3 * (u * inner[i] + v * inner[j])) + 6 * u * v * w * net.face[k];
}
