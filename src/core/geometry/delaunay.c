/* Sites are inserted one by one, each followed by Lawson's flips. */
#include "core/geometry/delaunay.h"

/* ---- Exact tests ---- */

__extension__ typedef __int128 Wide;

static Wide
wide_dot(Vector a, Vector b)
{
    return (Wide) (int64_t) a.u * (int64_t) b.u + (Wide) (int64_t) a.v * (int64_t) b.v;
}

static Wide
wide_cross(Vector a, Vector b)
{
    return wide_dot(a, (Vector){b.v, -b.u});
}

double
doubled_area(Vector a, Vector b, Vector c)
{
    return (double) wide_cross(minus(b, a), minus(c, a));
}

/* Has the sign of the area. */
static Wide
turn(Vector a, Vector b, Vector c)
{
    return wide_cross(minus(b, a), minus(c, a));
}

/* Whether d is strictly inside the circle through an anticlockwise a, b and c. */
static bool
in_circle(Vector a, Vector b, Vector c, Vector d)
{
    const Vector arms[] = {minus(a, d), minus(b, d), minus(c, d), minus(a, d), minus(b, d)};
    const Wide mask = ((Wide) 1 << 54) - 1;
    Wide high = 0, middle = 0, low = 0;

    /* The determinant needs over 200 bits, so it is summed in three digits of base 2^54. */
    for (int i = 0; i < 3; i++)
    {
        Wide lift = wide_dot(arms[i], arms[i]), area = wide_cross(arms[i + 1], arms[i + 2]);
        int64_t lift_high = (int64_t) (lift >> 54), lift_low = (int64_t) (lift & mask);
        int64_t area_high = (int64_t) (area >> 54), area_low = (int64_t) (area & mask);

        high += (Wide) lift_high * area_high;
        middle += (Wide) lift_high * area_low + (Wide) lift_low * area_high;
        low += (Wide) lift_low * area_low;
    }
    middle += low >> 54;
    high += middle >> 54;
    return high > 0 || (high == 0 && ((middle | low) & mask) != 0);
}

/* ---- Walking. In a Delaunay triangulation such a walk never goes in a circle. ---- */

uint32_t
delaunay_locate(const Delaunay *mesh, uint32_t start, Vector place)
{
    const Triangle *triangle = &mesh->triangles[start];
    uint32_t at = start, from = FAR_CORNER;

    if (is_outer(triangle))
        at = triangle->neighbours[corner_number(triangle, FAR_CORNER)];
    while (!is_outer(triangle = &mesh->triangles[at]))
    {
        int side = 0;

        while (side < 3 && (triangle->neighbours[side] == from ||
                            turn(mesh->sites[triangle->corners[(side + 1) % 3]],
                                 mesh->sites[triangle->corners[(side + 2) % 3]], place) >= 0))
            side++;
        if (side == 3)
            break;
        from = at;
        at = triangle->neighbours[side];
    }
    return at;
}

/* ---- Insertion. Every triangle at the new site has it as its first corner. ---- */

static void
replace_neighbour(Triangle *triangle, uint32_t old, uint32_t new)
{
    for (int side = 0; side < 3; side++)
        if (triangle->neighbours[side] == old)
            triangle->neighbours[side] = new;
}

/* Whether the edge from a to b, between the new site and the corner `beyond`, must give way. */
static bool
must_flip(const Vector *sites, uint32_t site, uint32_t a, uint32_t b, uint32_t beyond)
{
    if (a == FAR_CORNER)
        return turn(sites[site], sites[beyond], sites[b]) > 0;
    if (b == FAR_CORNER)
        return turn(sites[site], sites[a], sites[beyond]) > 0;
    if (beyond == FAR_CORNER)
        return turn(sites[site], sites[a], sites[b]) == 0;
    return in_circle(sites[b], sites[a], sites[beyond], sites[site]);
}

/* Flips the edge across from the new site, if it must. The triangle keeps its first two corners. */
static bool
flip(Delaunay *mesh, uint32_t near)
{
    Triangle *triangles = mesh->triangles, inner = triangles[near];
    uint32_t far = inner.neighbours[0];
    Triangle outer = triangles[far];
    uint32_t site = inner.corners[0], a = inner.corners[1], b = inner.corners[2];
    int at_a = corner_number(&outer, a);
    uint32_t beyond = outer.corners[(at_a + 1) % 3];

    if (!must_flip(mesh->sites, site, a, b, beyond))
        return false;

    uint32_t beside_a = outer.neighbours[(at_a + 2) % 3], beside_b = outer.neighbours[at_a % 3];

    triangles[near] = (Triangle){{site, a, beyond}, {beside_a, far, inner.neighbours[2]}};
    triangles[far] = (Triangle){{site, beyond, b}, {beside_b, inner.neighbours[1], near}};
    replace_neighbour(&triangles[beside_a], far, near);
    replace_neighbour(&triangles[inner.neighbours[1]], near, far);
    return true;
}

/* Splits the triangle in three, and goes once round the site, flipping. */
static void
insert(Delaunay *mesh, uint32_t site, uint32_t home)
{
    Triangle *triangles = mesh->triangles, old = triangles[home];
    uint32_t parts[] = {home, (uint32_t) mesh->triangle_count, (uint32_t) mesh->triangle_count + 1};
    uint32_t at = home;

    mesh->triangle_count += 2;
    for (int i = 0; i < 3; i++)
    {
        int next = (i + 1) % 3, last = (i + 2) % 3;

        triangles[parts[i]] = (Triangle){{site, old.corners[next], old.corners[last]},
                                         {old.neighbours[i], parts[next], parts[last]}};
        replace_neighbour(&triangles[old.neighbours[i]], home, parts[i]);
    }
    do
    {
        while (flip(mesh, at))
            continue;
        at = triangles[at].neighbours[1];
    } while (at != home);
}

/* One triangle of the first site, the last, and the one farthest from their line, if any is. */
static Status
begin_mesh(Job *job, size_t count, Delaunay *mesh)
{
    uint32_t last = (uint32_t) count - 1, apex = 0;
    double largest = 0;

    for (uint32_t i = 1; i < last; i++)
    {
        double area = doubled_area(mesh->sites[0], mesh->sites[last], mesh->sites[i]);

        TRY(job_poll_step(job, i));
        if (fabs(area) > fabs(largest))
        {
            largest = area;
            apex = i;
        }
    }
    if (largest == 0)
        return STATUS_SUCCESS;

    Triangle first = {{0, largest > 0 ? last : apex, largest > 0 ? apex : last}, {1, 2, 3}};

    TRY(ALLOCATE(job, mesh->triangles, 2 * count - 2));
    mesh->triangle_count = 4;
    mesh->triangles[0] = first;
    for (uint32_t i = 0; i < 3; i++)
    {
        uint32_t next = (i + 1) % 3, other = (i + 2) % 3;

        mesh->triangles[1 + i] = (Triangle){{FAR_CORNER, first.corners[other], first.corners[next]},
                                            {0, 1 + other, 1 + next}};
    }
    return STATUS_SUCCESS;
}

/* Seven sites in eight go in the last round, 0, and so on, scattered by Fibonacci hashing. */
static int
round_of(size_t site)
{
    return __builtin_clzll((site * UINT64_C(0x9E3779B97F4A7C15)) | 1) / 3;
}

Status
delaunay_build(Job *job, const Vector *sites, size_t count, Delaunay *mesh)
{
    uint32_t home = 0;
    size_t done = 0;

    *mesh = (Delaunay){.sites = sites};
    if (count >= 3)
        TRY(begin_mesh(job, count, mesh));
    if (mesh->triangle_count == 0)
        return STATUS_SUCCESS;

    const Triangle first = mesh->triangles[0];

    /* Coarse rounds first keep the flips few, and the list's order keeps the walks short. */
    job_begin_stage(job, count);
    for (int round = round_of(0); round >= 0; round--)
        for (uint32_t site = 0; site < count; site++)
        {
            TRY(job_poll_step(job, site));
            if (round_of(site) != round || corner_number(&first, site) < 3)
                continue;
            home = delaunay_locate(mesh, home, sites[site]);
            insert(mesh, site, home);
            if (++done % 64 == 0)
            {
                job_set_steps_done(job, done);
                TRY(job_poll(job));
            }
        }
    return STATUS_SUCCESS;
}
