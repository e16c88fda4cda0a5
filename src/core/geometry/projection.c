/* The formulas are in Snyder (1987), Map Projections: A Working Manual, section 24. */
#include "core/geometry/projection.h"

#define SLACK_PER_SIZE 1e-6

#define FARTHEST_DEGREES 60

/* A centre is a multiple of this, so that whole turns can be added to it exactly. */
#define CENTRE_STEP 0x1p-24

bool
globe_is_sound(Globe globe)
{
    return globe.radius >= 1 && globe.radius <= 1e10 && globe.flattening >= 0 &&
           globe.flattening <= 0.1 && globe.half_turn >= 1 && globe.half_turn <= 1e6;
}

/* ---- Angles ---- */

/* Exact at quarter turns, so that both sides of a seam fall on one line, and a pole on a point. */
static SineCosine
sine_cosine(Globe globe, double angle)
{
    double quarters = rint(2 * angle / globe.half_turn);
    double rest = (angle - quarters * globe.half_turn / 2) * (M_PI / globe.half_turn);
    double sine = sin(rest), cosine = cos(rest);

    switch ((int) (quarters - 4 * floor(quarters / 4)))
    {
        case 1:
            return (SineCosine){cosine, -sine};
        case 2:
            return (SineCosine){-sine, -cosine};
        case 3:
            return (SineCosine){-cosine, sine};
        default:
            return (SineCosine){sine, cosine};
    }
}

/* The sum of terms[k] sin(2 (k + 1) angle), by Clenshaw's recurrence. */
static double
sum_of_sines(const double *terms, SineCosine angle)
{
    double factor = 2 * (angle.cosine - angle.sine) * (angle.cosine + angle.sine);
    double sum = 0, previous = 0;

    for (int k = LATITUDE_TERMS - 1; k >= 0; k--)
    {
        double next = terms[k] + factor * sum - previous;

        previous = sum;
        sum = next;
    }
    return 2 * angle.sine * angle.cosine * sum;
}

/* Series in the third flattening, which unlike the closed form lose no digits near a pole. */
static void
expand_latitudes(Projection *projection)
{
    static const double to_sphere[][LATITUDE_TERMS] = {
        {-4.0 / 3, -4.0 / 45, 88.0 / 315, 538.0 / 4725},
        {0, 34.0 / 45, 8.0 / 105, -2482.0 / 14175},
        {0, 0, -1532.0 / 2835, -898.0 / 14175},
        {0, 0, 0, 6007.0 / 14175}};
    static const double from_sphere[][LATITUDE_TERMS] = {
        {4.0 / 3, 4.0 / 45, -16.0 / 35, -2582.0 / 14175},
        {0, 46.0 / 45, 152.0 / 945, -11966.0 / 14175},
        {0, 0, 3044.0 / 2835, 3802.0 / 14175},
        {0, 0, 0, 6059.0 / 4725}};
    double n = projection->globe.flattening / (2 - projection->globe.flattening);

    for (int k = 0; k < LATITUDE_TERMS; k++)
        for (int power = LATITUDE_TERMS - 1; power >= 0; power--)
        {
            projection->to_sphere[k] = (projection->to_sphere[k] + to_sphere[k][power]) * n;
            projection->from_sphere[k] = (projection->from_sphere[k] + from_sphere[k][power]) * n;
        }
}

/* ---- Places ---- */

SineCosine
project_longitude(const Projection *projection, double longitude)
{
    return sine_cosine(projection->globe, longitude - projection->longitude);
}

SineCosine
project_latitude(const Projection *projection, double latitude)
{
    SineCosine angle = sine_cosine(projection->globe, latitude);
    double turn = sum_of_sines(projection->to_sphere, angle), sine = sin(turn), cosine = cos(turn);

    return (SineCosine){angle.sine * cosine + angle.cosine * sine,
                        angle.cosine * cosine - angle.sine * sine};
}

void
project(const Projection *projection, double longitude, double latitude, double *x, double *y)
{
    project_halves(projection, project_longitude(projection, longitude),
                   project_latitude(projection, latitude), x, y);
}

void
unproject(const Projection *projection, double x, double y, double near, double *longitude,
          double *latitude)
{
    SineCosine centre = projection->centre;
    double u = x / (projection->sphere_radius * projection->stretch);
    double v = y * projection->stretch / projection->sphere_radius;
    double chord_squared = smaller(u * u + v * v, 4), shrink = sqrt(1 - chord_squared / 4);

    /* The unit vector, in axes through the centre's meridian and the pole. */
    double outward = 1 - chord_squared / 2, east = u * shrink;
    double ahead = outward * centre.cosine - v * shrink * centre.sine;
    SineCosine up = {outward * centre.sine + v * shrink * centre.cosine,
                     sqrt(east * east + ahead * ahead)};
    double half_turn = projection->globe.half_turn, per_radian = half_turn / M_PI;
    double angle = atan2(up.sine, up.cosine) + sum_of_sines(projection->from_sphere, up);

    *longitude = longitude_near(projection->globe,
                                projection->longitude + atan2(east, ahead) * per_radian, near);
    *latitude = clamp(angle * per_radian, -half_turn / 2, half_turn / 2);
}

void
ground_per_unit(Globe globe, double latitude, double *east, double *north)
{
    SineCosine angle = sine_cosine(globe, latitude);
    double e_squared = globe.flattening * (2 - globe.flattening);
    double w_squared = 1 - e_squared * square(angle.sine);
    double across = globe.radius / sqrt(w_squared) * M_PI / globe.half_turn;

    *east = across * angle.cosine;
    *north = across * (1 - e_squared) / w_squared;
}

/* The most that the plane stretches or shrinks a length at this distance from its centre. */
static double
scale_at(const Projection *projection, double distance)
{
    return 1 / sqrt(larger(1 - square(distance / (2 * projection->sphere_radius)), 0));
}

Box
unproject_bounds(const Projection *projection, Box box, double near)
{
    double half_turn = projection->globe.half_turn, per_radian = half_turn / M_PI;
    double farthest = hypot(larger(-box.xmin, box.xmax), larger(-box.ymin, box.ymax));
    double allowance = 1.001 + 2 * projection->globe.flattening, longitude, latitude;
    double arc = allowance * scale_at(projection, farthest) * diagonal_of(box) /
                 (2 * projection->sphere_radius);

    /* The box lies within that arc of its middle. */
    unproject(projection, (box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2, near, &longitude,
              &latitude);

    Box bounds = {near - half_turn, larger(latitude - arc * per_radian, -half_turn / 2),
                  near + half_turn, smaller(latitude + arc * per_radian, half_turn / 2)};
    double spread = fabs(latitude) + arc * per_radian < half_turn / 2
                        ? asin(sin(arc) / cos(latitude / per_radian)) * per_radian
                        : INFINITY;

    if (fabs(longitude - near) + spread < half_turn)
        return (Box){longitude - spread, bounds.ymin, longitude + spread, bounds.ymax};
    return bounds;
}

/* ---- Choosing the plane ---- */

Projection
projection_at(Globe globe, double longitude, double latitude, double slack)
{
    Projection projection = {globe, longitude + 0.0, latitude + 0.0, slack, .stretch = 1};
    double e = sqrt(globe.flattening * (2 - globe.flattening)), east, north;

    projection.sphere_radius =
        globe.radius * (e > 0 ? sqrt((1 + (1 - e * e) * atanh(e) / e) / 2) : 1);
    expand_latitudes(&projection);
    projection.centre = project_latitude(&projection, latitude);

    /* This makes the scale true in every direction at the centre. */
    ground_per_unit(globe, latitude, &east, &north);
    if (projection.centre.cosine > 0)
        projection.stretch =
            east * globe.half_turn / (M_PI * projection.sphere_radius * projection.centre.cosine);
    return projection;
}

bool
same_plane(const Projection *a, const Projection *b)
{
    if (a == NULL || b == NULL)
        return a == b;
    return a->longitude == b->longitude && a->latitude == b->latitude &&
           a->globe.radius == b->globe.radius && a->globe.flattening == b->globe.flattening &&
           a->globe.half_turn == b->globe.half_turn;
}

Status
check_on_globe(Job *job, Globe globe, double longitude, double latitude)
{
    static const char hint[] = "Longitude comes first, as in ST_MakePoint(longitude, latitude). If "
                               "the coordinates are projected, correct the SRID with ST_SetSRID.";

    if (!(fabs(latitude) <= globe.half_turn / 2))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, hint,
                             "latitude must be between -%g and %g, not %.15g", globe.half_turn / 2,
                             globe.half_turn / 2, latitude);
    if (!(fabs(longitude) <= 3 * globe.half_turn))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, hint,
                             "longitude must be between -%g and %g, not %.15g", 3 * globe.half_turn,
                             3 * globe.half_turn, longitude);
    return STATUS_SUCCESS;
}

Status
check_shape_on_globe(Job *job, Globe globe, const Shape *shape)
{
    for (size_t i = 0; i < shape->vertex_count; i++)
        TRY(check_on_globe(job, globe, shape->x[i], shape->y[i]));
    return STATUS_SUCCESS;
}

Box
extent_on_globe(Globe globe, const Shape *shape)
{
    Box literal = box_of_points(shape->x, shape->y, shape->vertex_count), gathered = EMPTY_BOX;

    if (width_of(literal) < globe.half_turn)
        return literal;
    for (size_t i = 0; i < (shape->paths != NULL ? shape->path_count : shape->vertex_count); i++)
    {
        ShapePath path = shape->paths != NULL ? shape->paths[i] : (ShapePath){PATH_POINT, i, 1};
        Box box = box_of_points(shape->x + path.first, shape->y + path.first, path.count);
        double shift = longitude_near(globe, box.xmin, literal.xmax) - box.xmin;

        gathered =
            box_union(gathered, (Box){box.xmin + shift, box.ymin, box.xmax + shift, box.ymax});
    }
    return width_of(gathered) < globe.half_turn ? gathered : literal;
}

Projection
projection_about(Globe globe, const Shape *shape)
{
    Box extent = extent_on_globe(globe, shape);
    double longitude = rint((extent.xmin + extent.xmax) / 2 / CENTRE_STEP) * CENTRE_STEP;
    double latitude = rint((extent.ymin + extent.ymax) / 2 / CENTRE_STEP) * CENTRE_STEP;
    double east, north;

    /* What spans half of all longitudes is near a pole, or too large for any plane. */
    if (width_of(extent) >= globe.half_turn)
    {
        longitude = 0;
        latitude = copysign(globe.half_turn / 2, latitude);
    }
    ground_per_unit(globe, clamp(0, extent.ymin, extent.ymax), &east, &north);

    double size =
        larger(east * smaller(width_of(extent), globe.half_turn / 2), north * height_of(extent));

    return projection_at(globe, longitude, latitude, larger(SLACK_PER_SIZE * size, LEAST_SLACK));
}

Status
check_distortion(Job *job, const Projection *projection, const Shape *shape)
{
    static const char hint[] = "Analyse it in parts, such as countries or zones, with GROUP BY.";
    SineCosine centre = projection->centre;
    double least_cosine = 1;

    TRY(check_shape_on_globe(job, projection->globe, shape));
    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        SineCosine up = project_latitude(projection, shape->y[i]);
        double across = project_longitude(projection, shape->x[i]).cosine;

        TRY(job_poll_step(job, i));
        least_cosine =
            smaller(centre.sine * up.sine + centre.cosine * up.cosine * across, least_cosine);
    }

    double arc = acos(larger(least_cosine, -1)), scale = 1 / cos(arc / 2);
    double kilometres = projection->sphere_radius / 1000;

    if (arc > FARTHEST_DEGREES * M_PI / 180)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, hint,
                             "the region is too large to lay flat: it reaches %.0f km from "
                             "(%.6g, %.6g), and the limit is %.0f km",
                             arc * kilometres, projection->longitude, projection->latitude,
                             FARTHEST_DEGREES * M_PI / 180 * kilometres);
    if (scale - 1 > NOTABLE_DISTORTION)
        job_warn(job, hint,
                 "the region reaches %.0f km from (%.6g, %.6g), so laying it flat distorts "
                 "distances by up to %.1f%%",
                 arc * kilometres, projection->longitude, projection->latitude, 100 * (scale - 1));
    return STATUS_SUCCESS;
}
