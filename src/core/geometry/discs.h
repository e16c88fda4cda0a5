/*
 * Discs that grow from a ray's start with their centres on the ray, and the edges that stop them.
 * This is the geometry behind clearance.c.
 */
#ifndef CORE_GEOMETRY_DISCS_H
#define CORE_GEOMETRY_DISCS_H

#include "core/geometry/vector.h"

typedef struct Ray
{
    double at; /* its length along the edge, or its angle in the fan */
    Vector start, direction;
} Ray;

/* An edge in the rays' frame, with the region on its left. */
typedef struct Obstacle
{
    Edge ends;
    Vector along; /* of length 1 */
    bool stops_an_end;
} Obstacle;

/* Where the growing disc of a ray first touches an obstacle. */
typedef struct Contact
{
    double radius;
    Vector point;
    bool on_line; /* otherwise at a vertex */
    Obstacle obstacle;
} Contact;

/* The rays from one to another: parallel ones from the u axis, or a fan about the origin. */
typedef struct Run
{
    bool is_fan;
    double slack; /* a ray that starts this little behind an edge starts on it */
    Ray rays[2];
    Obstacle *obstacles;
    size_t count;
} Run;

static inline Ray
ray_at(bool is_fan, double at)
{
    return is_fan ? (Ray){at, {0, 0}, {-sin(at), cos(at)}} : (Ray){at, {at, 0}, {0, 1}};
}

/* How far the point is on the inner side of the obstacle's line; exactly 0 at either end. */
double height_above(const Obstacle *obstacle, Vector point);

/* Finds the first contacts of the two outer rays, and gives a bound on those of all the rays. */
double find_contacts(const Run *run, Contact *contacts);

bool is_same_feature(const Contact *a, const Contact *b);

/* Whether the vertex or edge that stops both outer rays stops all the others too. */
bool has_one_stop(const Run *run, const Contact *contacts);

/* The discs of a run, up to some size, lie within `radius` of the segment `centres`. */
typedef struct Capsule
{
    Edge centres;
    double radius;
} Capsule;

Capsule capsule_of(const Run *run, double radius);

/*
 * After find_contacts, shortens the run's list to the obstacles that may stop a disc smaller than
 * the bound and the reach. The others move behind them.
 */
void drop_far_obstacles(Run *run, double bound, double reach);

#endif
