/*
 * Edge weights in a box, in closed form.
 *
 * The part of a sphere that lies outside is the caps beyond the faces, less the wedges where two
 * caps overlap beyond an edge, plus the triangles where three do beyond a corner. Opposite caps
 * never meet. On the unit sphere the Gauss-Bonnet theorem gives the areas; docs/methods/boxes.md
 * has the formulas.
 */
#include "core/pairs/edge_weights.h"

#include <float.h>

#include "core/base/simd.h"

#define SPHERE_AREA (4 * M_PI)

/* Faces 2k and 2k + 1 are the two across axis k. */
#define FACES 6

/* A face as unit spheres see it: how far it is, at most 1, and the radius of its cap's rim. */
typedef struct Cap
{
    Vec distance, rim;
} Cap;

static inline Vec
angle_of_ratio(Vec versine_above, Vec versine_below)
{
    return vec_angle_of_versine(
        vec_min(versine_above / vec_max(versine_below, vec_splat(DBL_MIN)), vec_splat(1)));
}

static inline Vec
wedge_area(Cap a, Cap b)
{
    Vec slack = vec_max(1 - a.distance * a.distance - b.distance * b.distance, vec_splat(0));
    Vec rims = a.rim * b.rim;

    return 2 * (angle_of_ratio(slack, rims * (rims + a.distance * b.distance)) -
                a.distance * angle_of_ratio(slack, a.rim * (a.rim + b.distance)) -
                b.distance * angle_of_ratio(slack, b.rim * (b.rim + a.distance)));
}

/* Given the sum of the corner's three wedges. */
static inline Vec
triangle_area(Vec a, Vec b, Vec c, Vec wedges)
{
    return vec_if_less(a * a + b * b + c * c, vec_splat(1),
                       wedges / 2 - M_PI + M_PI / 2 * (a + b + c), vec_splat(0));
}

/* The faces that some sphere of a batch reaches, and the axis that each lies across. */
typedef struct NearFaces
{
    size_t count;
    double distances[FACES];
    size_t axes[FACES];
} NearFaces;

static inline Vec
area_outside(const NearFaces *faces, Vec radius)
{
    Vec per_radius = 1 / radius, outside = vec_splat(0), wedges[FACES][FACES];
    Cap caps[FACES];

    for (size_t i = 0; i < faces->count; i++)
    {
        Vec a = vec_min(faces->distances[i] * per_radius, vec_splat(1));

        caps[i] = (Cap){a, vec_sqrt((1 - a) * (1 + a))};
        outside += 2 * M_PI * (1 - a);
        for (size_t j = 0; j < i; j++)
        {
            Vec b = caps[j].distance;

            wedges[i][j] = vec_splat(0);
            if (faces->axes[j] == faces->axes[i] || vec_at_most(a * a + b * b, vec_splat(1)) == 0)
                continue;
            wedges[i][j] = wedge_area(caps[i], caps[j]);
            outside -= wedges[i][j];
            for (size_t k = 0; faces->axes[k] < faces->axes[j]; k++)
                outside += triangle_area(a, b, caps[k].distance,
                                         wedges[i][j] + wedges[i][k] + wedges[j][k]);
        }
    }
    return outside;
}

void
SIMD_KERNEL(isotropic_weights_3d)(Cuboid cuboid, double tolerance, const Neighbours *batch,
                                  double *weights)
{
    const double distances[FACES] = {batch->x - cuboid.floor.xmin, cuboid.floor.xmax - batch->x,
                                     batch->y - cuboid.floor.ymin, cuboid.floor.ymax - batch->y,
                                     batch->z - cuboid.z.low,      cuboid.z.high - batch->z};
    double reach = larger(SIMD_KERNEL(longest_distance)(batch), tolerance);
    NearFaces faces = {0};

    for (size_t face = 0; face < FACES; face++)
        if (distances[face] <= reach)
        {
            faces.distances[faces.count] = distances[face] > tolerance ? distances[face] : 0;
            faces.axes[faces.count++] = face / 2;
        }
    for (size_t i = 0; i < batch->count; i += VEC_LANES)
    {
        /* A sphere of no radius is taken as the limit of small ones. */
        Vec radius = vec_max(vec_load(batch->distances + i), vec_splat(tolerance));
        Vec inside = SPHERE_AREA - area_outside(&faces, radius);

        vec_store(weights + i,
                  vec_min(SPHERE_AREA / vec_max(inside, vec_splat(0)), vec_splat(MAX_EDGE_WEIGHT)));
    }
}

void
SIMD_KERNEL(translation_weights_3d)(Cuboid cuboid, const Neighbours *batch, double *weights)
{
    Vec none = vec_splat(0);

    for (size_t i = 0; i < batch->count; i += VEC_LANES)
    {
        Vec overlap = vec_max(width_of(cuboid.floor) - vec_abs(vec_load(batch->dx + i)), none) *
                      vec_max(height_of(cuboid.floor) - vec_abs(vec_load(batch->dy + i)), none) *
                      vec_max(depth_of(cuboid) - vec_abs(vec_load(batch->dz + i)), none);

        vec_store(weights + i, vec_min(volume_of(cuboid) / overlap, vec_splat(MAX_EDGE_WEIGHT)));
    }
}
