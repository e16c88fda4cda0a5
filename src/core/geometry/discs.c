#include "core/geometry/discs.h"

double
height_above(const Obstacle *obstacle, Vector point)
{
    Vector a = minus(point, start_of(&obstacle->ends)), b = minus(point, end_of(&obstacle->ends));

    return cross(obstacle->along, dot(a, a) < dot(b, b) ? a : b);
}

static double
radius_to_point(const Ray *ray, Vector point)
{
    Vector offset = minus(point, ray->start);
    double ahead = dot(offset, ray->direction);

    return ahead > 0 ? dot(offset, offset) / (2 * ahead) : INFINITY;
}

static Contact
contact_of(const Ray *ray, const Obstacle *obstacle, double slack)
{
    Vector a = start_of(&obstacle->ends), b = end_of(&obstacle->ends);
    Vector turn = minus(ray->direction, (Vector){-obstacle->along.v, obstacle->along.u});
    double height = height_above(obstacle, ray->start);
    double radius = 2 * larger(height, 0) / dot(turn, turn);
    Vector point = advanced(ray->start, turn, radius);

    if (height >= -slack && isfinite(radius) && dot(minus(point, a), obstacle->along) >= 0 &&
        dot(minus(point, b), obstacle->along) <= 0)
        return (Contact){radius, point, true, *obstacle};

    double to_a = radius_to_point(ray, a), to_b = radius_to_point(ray, b);

    return (Contact){smaller(to_a, to_b), to_a < to_b ? a : b, false, *obstacle};
}

/* False where an obstacle passes behind a fan, and so stops its outer rays but not its inner. */
static bool
stops_all_between(const Run *run, const Contact *first, const Contact *last)
{
    return !run->is_fan || cross(first->point, last->point) >= 0;
}

double
find_contacts(const Run *run, Contact *contacts)
{
    double bound = INFINITY;

    contacts[0] = contacts[1] = (Contact){.radius = INFINITY};
    for (Obstacle *obstacle = run->obstacles; obstacle < run->obstacles + run->count; obstacle++)
    {
        Contact first = contact_of(&run->rays[0], obstacle, run->slack);
        Contact last = contact_of(&run->rays[1], obstacle, run->slack);

        obstacle->stops_an_end =
            first.radius < contacts[0].radius || last.radius < contacts[1].radius;
        if (first.radius < contacts[0].radius)
            contacts[0] = first;
        if (last.radius < contacts[1].radius)
            contacts[1] = last;
        if (stops_all_between(run, &first, &last))
            bound = smaller(bound, larger(first.radius, last.radius));
    }
    return bound;
}

bool
is_same_feature(const Contact *a, const Contact *b)
{
    if (isinf(a->radius) || isinf(b->radius))
        return false;
    if (a->on_line != b->on_line)
        return false;
    return a->on_line ? coincide(start_of(&a->obstacle.ends), start_of(&b->obstacle.ends)) &&
                            coincide(end_of(&a->obstacle.ends), end_of(&b->obstacle.ends))
                      : coincide(a->point, b->point);
}

/*
 * The discs between two with the same stop lie within those two and the quadrilateral of their
 * points of contact. So only an edge wholly inside that, of a small hole, can be in their way.
 */
static bool
encloses_an_obstacle(const Run *run, const Contact *contacts)
{
    /* Anticlockwise; a side of no length excludes nothing. */
    Vector corners[] = {run->rays[0].start, run->rays[1].start, contacts[!run->is_fan].point,
                        contacts[run->is_fan].point};

    if (run->is_fan && !contacts[0].on_line)
        return false;
    for (const Obstacle *other = run->obstacles; other < run->obstacles + run->count; other++)
    {
        Vector middle = advanced(start_of(&other->ends), span_of(&other->ends), 0.5);
        bool inside = !is_same_feature(contacts, &(Contact){.on_line = true, .obstacle = *other});

        for (int i = 0; i < 4 && inside; i++)
            inside = cross(minus(corners[(i + 1) % 4], corners[i]), minus(middle, corners[i])) >= 0;
        if (inside)
            return true;
    }
    return false;
}

bool
has_one_stop(const Run *run, const Contact *contacts)
{
    return is_same_feature(&contacts[0], &contacts[1]) &&
           stops_all_between(run, &contacts[0], &contacts[1]) &&
           !encloses_an_obstacle(run, contacts);
}

Capsule
capsule_of(const Run *run, double radius)
{
    Vector a = advanced(run->rays[0].start, run->rays[0].direction, radius);
    Vector b = advanced(run->rays[1].start, run->rays[1].direction, radius);
    double bulge = run->is_fan ? square(run->rays[1].at - run->rays[0].at) / 8 : 0;

    return (Capsule){{a.u, a.v, b.u, b.v}, radius * (1 + bulge)};
}

static bool
separates(const Edge *line, const Edge *edge)
{
    return (cross(span_of(line), minus(start_of(edge), start_of(line))) > 0) !=
           (cross(span_of(line), minus(end_of(edge), start_of(line))) > 0);
}

static bool
capsule_meets(const Capsule *capsule, const Edge *edge)
{
    const Edge *centres = &capsule->centres;
    double limit = square(capsule->radius);

    return edge_distance_squared(centres, edge->x0, edge->y0) <= limit ||
           edge_distance_squared(centres, edge->x1, edge->y1) <= limit ||
           edge_distance_squared(edge, centres->x0, centres->y0) <= limit ||
           edge_distance_squared(edge, centres->x1, centres->y1) <= limit ||
           (separates(centres, edge) && separates(edge, centres));
}

void
drop_far_obstacles(Run *run, double bound, double reach)
{
    Capsule capsule = capsule_of(run, smaller(bound * (1 + 1e-9), reach));
    size_t kept = 0;

    for (size_t i = 0; i < run->count; i++)
    {
        Obstacle obstacle = run->obstacles[i];

        /* Rounding must not lose the obstacles that gave the bound. */
        if ((obstacle.stops_an_end && bound < reach) || capsule_meets(&capsule, &obstacle.ends))
        {
            run->obstacles[i] = run->obstacles[kept];
            run->obstacles[kept++] = obstacle;
        }
    }
    run->count = kept;
}
