#include "core/trend/mesh.h"

#include "core/base/sort.h"
#include "core/raster/coverage.h"

#define SAMPLE_SIZE 256
#define MAX_HALVINGS 30
#define CROWDED_SHARE 0.35

/* Of the height. Lines are cheaper than levels, which refine both axes. */
#define KINKED_SLIVERS 512

#define PROBE_PIECES 16
#define MAX_LANDMARKS 24
#define GRADING_RATIO 3
#define GRADING_STEPS 7

/* Edges, and crossings on them, at level 0; each level doubles it. */
#define EDGES_FOLLOWED ((size_t) 4096)

/* A distance is continuous, so the slivers serve for all but the largest features. */
#define FEATURES_FOLLOWED 256

static ScanLine
line_across(const Mesh *mesh, bool vertical, double at)
{
    Box box = mesh->region->box;

    return vertical ? (ScanLine){true, at, box.ymin, box.ymax, 0}
                    : (ScanLine){false, at, box.xmin, box.xmax, 0};
}

/* ---- Panels that follow the points ---- */

typedef struct Sample
{
    ScanLine axis;
    size_t count;
    double values[SAMPLE_SIZE]; /* ascending */
} Sample;

/* Whether many points lie in or near the panel, and a finer one could tell them apart. */
static bool
is_crowded(const Sample *sample, double from, double to)
{
    double low = from - (to - from) / 2, high = to + (to - from) / 2;
    size_t first = count_below(sample->values, sample->count, low);
    size_t end = count_below(sample->values, sample->count, high);

    if (end - first <= CROWDED_SHARE * sample->count)
        return false;
    return (low < sample->axis.from ? sample->axis.from : sample->values[first]) <
           (high > sample->axis.to ? sample->axis.to : sample->values[end - 1]);
}

static Status
halve_panel(Job *job, const Sample *sample, double from, double to, int depth, Cuts *panels)
{
    double middle = (from + to) / 2;

    if (depth == MAX_HALVINGS || (depth >= 3 && !is_crowded(sample, from, to)))
        return STATUS_SUCCESS;
    TRY(halve_panel(job, sample, from, middle, depth + 1, panels));
    TRY(cuts_add(job, panels, middle));
    return halve_panel(job, sample, middle, to, depth + 1, panels);
}

static Status
follow_points(Job *job, const Mesh *mesh, const Points *points, bool vertical, Cuts *panels)
{
    Sample sample = {.axis = line_across(mesh, vertical, 0),
                     .count = size_min(points->count, SAMPLE_SIZE)};

    for (size_t i = 0; i < sample.count; i++)
        sample.values[i] = (vertical ? points->y : points->x)[i * points->count / sample.count];
    TRY(sort_doubles(job, sample.values, sample.count));
    TRY(halve_panel(job, &sample, sample.axis.from, sample.axis.to, 0, panels));
    return cuts_merge(job, panels, mesh->region->tolerance);
}

/* ---- Panels that close in on the creases ---- */

/* Merges in where creases meet or turn on a line across the box. */
static Status
probe(Job *job, const Mesh *mesh, ScanLine line, Batch *batch, Cuts *landmarks)
{
    double length = line.to - line.from, own[PROBE_PIECES];
    Cuts cuts = {0};

    /* At an irrational offset, since a crease that falls on one of these cuts goes unseen. */
    TRY(cuts_restart(job, &cuts, &line));
    for (size_t i = 0; i < PROBE_PIECES; i++)
    {
        own[i] = line.from + (i + M_SQRT2 - 1) / PROBE_PIECES * length;
        TRY(cuts_add(job, &cuts, own[i]));
    }
    TRY(cuts_merge(job, &cuts, mesh->region->tolerance));
    TRY(creases_cut(job, mesh->trend, &mesh->creases, &line, batch, &cuts));
    for (size_t i = 0; i < cuts.count; i++)
        if (own[size_min(count_below(own, PROBE_PIECES, cuts.at[i]), PROBE_PIECES - 1)] !=
            cuts.at[i])
            TRY(cuts_add(job, landmarks, cuts.at[i]));
    cuts_free(job, &cuts);
    return cuts_merge(job, landmarks, 1e-9 * length + mesh->region->tolerance);
}

/*
 * Panels that shrink geometrically towards a crease keep Gauss's rule accurate. Towards an
 * infinity, slivers carry on from there, as far as the coordinates can tell nodes from it.
 */
static Status
grade_towards(Job *job, const Mesh *mesh, const Cuts *landmarks, Axis *axis)
{
    double tolerance = mesh->region->tolerance;
    bool singular = mesh->creases.singular;
    size_t last = landmarks->count - 1;

    TRY(cuts_include(job, &axis->panels, landmarks, tolerance));
    for (size_t i = !singular; last < MAX_LANDMARKS && i < last + singular; i++)
    {
        double distance = (landmarks->at[last] - landmarks->at[0]) / 8;

        for (int step = 0;
             (mesh->creases.infinite || step < GRADING_STEPS) && distance > 1e5 * tolerance; step++)
        {
            Cuts *cuts = step < GRADING_STEPS ? &axis->panels : &axis->slivers;

            distance /= GRADING_RATIO;
            TRY(cuts_add(job, cuts, landmarks->at[i] - distance));
            TRY(cuts_add(job, cuts, landmarks->at[i] + distance));
        }
    }
    TRY(cuts_merge(job, &axis->slivers, tolerance));
    return cuts_merge(job, &axis->panels, tolerance);
}

/*
 * Probes along the top and bottom find the x of a disc's centre, however small it is, and a
 * vertical probe there finds its top and bottom.
 */
static Status
follow_creases(Job *job, Mesh *mesh)
{
    ScanLine bottom = line_across(mesh, false, mesh->region->box.ymin);
    ScanLine top = line_across(mesh, false, mesh->region->box.ymax);
    ScanLine side = line_across(mesh, true, 0);
    Cuts xs = {0}, ys = {0};
    Batch batch;

    TRY(batch_allocate(job, mesh->trend, &batch));
    TRY(cuts_restart(job, &xs, &top));
    TRY(cuts_restart(job, &ys, &side));
    TRY(probe(job, mesh, bottom, &batch, &xs));
    TRY(probe(job, mesh, top, &batch, &xs));
    for (size_t i = 0; i < xs.count; i += divide_rounding_up(xs.count, MAX_LANDMARKS))
        TRY(probe(job, mesh, line_across(mesh, true, xs.at[i]), &batch, &ys));
    batch_free(job, &batch);
    if (mesh->creases.singular)
        TRY(grade_towards(job, mesh, &xs, &mesh->x));
    return grade_towards(job, mesh, &ys, &mesh->y);
}

/* ---- Pieces that close in on features ---- */

/* The grain follows the points, since the intensity falls off over about their distances. */
static Status
plan_approach(Job *job, const Mesh *mesh, const Features *features, const Points *points,
              Approach *approach)
{
    double distances[SAMPLE_SIZE], tolerance = mesh->region->tolerance;
    double size = diagonal_of(mesh->region->box), grain = size / 64;
    size_t samples = size_min(points->count, SAMPLE_SIZE), count = 0;

    for (size_t i = 0; i < samples; i++)
    {
        size_t point = i * points->count / samples;

        features_distances(features, points->x + point, points->y + point, 1, tolerance,
                           &distances[count]);
        count += distances[count] > 0;
    }
    TRY(sort_doubles(job, distances, count));
    if (count > 0)
        grain = smaller(distances[count / 2] / 2, grain);

    double finest = larger(grain / (mesh->creases.infinite   ? 1e6
                                    : mesh->creases.singular ? 30
                                                             : 1),
                           1e4 * tolerance);

    *approach = (Approach){features, larger(grain, size / 1024), finest};
    return STATUS_SUCCESS;
}

/* ---- The mesh ---- */

Status
mesh_build(Job *job, const Region *region, const Trend *trend, const Points *points, Mesh *mesh)
{
    bool upright = true;

    *mesh = (Mesh){.region = region, .trend = trend};
    mesh->smooth = trend->formula.offset != NULL && trend->formula.offset->uses_place;
    for (size_t i = 0; i < trend->basis.atom_count; i++)
        mesh->smooth |= trend->basis.atoms[i].value->uses_place;
    for (size_t i = 0; i < trend->covariates.count; i++)
    {
        mesh->smooth |= trend->covariates.items[i].kind->smooth;
        upright &= trend->covariates.items[i].upright;
    }
    TRY(creases_of_trend(job, trend, &mesh->creases));
    TRY(ALLOCATE_ZEROED(job, mesh->approaches, trend->covariates.count));
    for (size_t i = 0; i < trend->covariates.count; i++)
        if (trend->covariates.items[i].features != NULL)
            TRY(plan_approach(job, mesh, trend->covariates.items[i].features, points,
                              &mesh->approaches[i]));
    mesh->kinked =
        !upright || (mesh->creases.count > 0 && mesh->creases.count + trend->covariates.count > 1);
    mesh->exact =
        !mesh->smooth && upright && (region->is_rectangle || trend->covariates.count == 0);

    ScanLine width = line_across(mesh, false, 0), height = line_across(mesh, true, 0);

    TRY(cuts_restart(job, &mesh->x.panels, &width));
    TRY(cuts_restart(job, &mesh->y.panels, &height));
    TRY(cuts_restart(job, &mesh->x.slivers, &width));
    TRY(cuts_restart(job, &mesh->y.slivers, &height));
    for (size_t i = 1; mesh->kinked && i < KINKED_SLIVERS; i++)
        TRY(cuts_add(job, &mesh->y.slivers,
                     height.from + i * height_of(region->box) / KINKED_SLIVERS));
    TRY(cuts_merge(job, &mesh->y.slivers, region->tolerance));
    if (!mesh->smooth)
        return STATUS_SUCCESS;
    TRY(follow_points(job, mesh, points, false, &mesh->x.panels));
    TRY(follow_points(job, mesh, points, true, &mesh->y.panels));
    return mesh->creases.count > 0 ? follow_creases(job, mesh) : STATUS_SUCCESS;
}

static Status
cut_at_borders(Job *job, const Mesh *mesh, const ScanLine *line, Cuts *cuts)
{
    const Covariates *covariates = &mesh->trend->covariates;

    for (size_t i = 0; i < covariates->count; i++)
        TRY(covariates->items[i].kind->borders(job, &covariates->items[i], line,
                                               mesh->region->tolerance, cuts));
    for (size_t i = 0; i < covariates->count; i++)
        if (mesh->approaches[i].features != NULL)
            TRY(approach_cut(job, &mesh->approaches[i], line, mesh->region->tolerance, cuts));
    return STATUS_SUCCESS;
}

/* Adds the heights at which borders and creases cross the edge. */
static Status
cut_along_edge(Job *job, const Mesh *mesh, const Edge *edge, Batch *batch, Cuts *own, Cuts *cuts)
{
    Box box = edge_box(edge);

    if (height_of(box) <= mesh->region->tolerance)
        return STATUS_SUCCESS;

    ScanLine line = {true, edge_x_at(edge, box.ymin), box.ymin, box.ymax,
                     (edge->x1 - edge->x0) / (edge->y1 - edge->y0)};

    TRY(cuts_restart(job, own, &line));
    TRY(cut_at_borders(job, mesh, &line, own));
    TRY(creases_cut(job, mesh->trend, &mesh->creases, &line, batch, own));
    for (size_t i = 1; i + 1 < own->count; i++)
        TRY(cuts_add(job, cuts, own->at[i]));
    return job_poll(job);
}

/* Lists the edges near the region's box, the widest first. */
static Status
rank_edges(Job *job, const Mesh *mesh, const EdgeIndex *index, SortItem *widths, size_t *count)
{
    *count = 0;
    for (size_t i = 0; i < index->count; i++)
    {
        Box box = edge_box(&index->edges[i]);

        TRY(job_poll_step(job, i));
        if (box_distance_squared(box, mesh->region->box) == 0)
            widths[(*count)++] = (SortItem){~sort_key_of_double(width_of(box)), i};
    }
    return sort_items(job, widths, *count);
}

/* The part of an edge between the region's top and bottom. */
static Edge
edge_within_heights(const Mesh *mesh, const Edge *edge)
{
    Box box = edge_box(edge), bounds = mesh->region->box;
    double low = larger(box.ymin, bounds.ymin), high = smaller(box.ymax, bounds.ymax);

    if (low == box.ymin && high == box.ymax)
        return *edge;
    return (Edge){edge_x_at(edge, low), low, edge_x_at(edge, high), high};
}

/* A short vertical line through a feature, along which its distance changes as the heights' do. */
static Edge
probe_through(const Mesh *mesh, const Edge *edge)
{
    Box box = edge_box(edge), bounds = mesh->region->box;
    double x = (larger(box.xmin, bounds.xmin) + smaller(box.xmax, bounds.xmax)) / 2;
    double y = (box.ymin + box.ymax) / 2, reach = height_of(bounds) / 16;

    return (Edge){x, y - reach, x, y + reach};
}

/*
 * Of very many edges, the widest: they change the length of a horizontal line the most. Features
 * are probed, and other edges searched for crossings, until there are `most` such cuts.
 */
static Status
cut_at_edges(Job *job, const Mesh *mesh, const EdgeIndex *index, bool are_features, size_t most,
             Cuts *cuts)
{
    SortItem *widths;
    size_t followed;
    Cuts own = {0};
    Batch batch;

    TRY(ALLOCATE(job, widths, index->count));
    TRY(batch_allocate(job, mesh->trend, &batch));
    TRY(rank_edges(job, mesh, index, widths, &followed));
    followed = size_min(followed, most);
    for (size_t i = 0; !mesh->exact && i < followed && cuts->waiting < most; i++)
    {
        const Edge *edge = &index->edges[widths[i].payload];
        Edge path = are_features ? probe_through(mesh, edge) : *edge;

        path = edge_within_heights(mesh, &path);
        if (path.y0 <= path.y1 || !are_features)
            TRY(cut_along_edge(job, mesh, &path, &batch, &own, cuts));
    }
    for (size_t i = 0; i < followed; i++)
    {
        TRY(cuts_add(job, cuts, index->edges[widths[i].payload].y0));
        TRY(cuts_add(job, cuts, index->edges[widths[i].payload].y1));
    }
    job_free(job, widths);
    batch_free(job, &batch);
    cuts_free(job, &own);
    return cuts_merge(job, cuts, mesh->region->tolerance);
}

/* A zone too small to have any of the widest edges must still meet some lines. */
static Status
cut_at_zones(Job *job, const Mesh *mesh, const Zones *zones, size_t most, Cuts *cuts)
{
    size_t levels = zones->factor.labels.count, *seen;

    TRY(ALLOCATE_ZEROED(job, seen, levels));
    for (size_t i = 0; i < zones->count; i++)
    {
        const Region *zone = &zones->tiles.polygons[i];

        TRY(job_poll(job));
        if (zone->area == 0 || zones->levels[i] == NO_TYPE ||
            seen[zones->levels[i]] * levels >= most ||
            region_classify_box(mesh->region, zone->box) == CELL_OUTSIDE)
            continue;
        seen[zones->levels[i]]++;
        TRY(cuts_add(job, cuts, zone->box.ymin));
        TRY(cuts_add(job, cuts, zone->box.ymax));
    }
    job_free(job, seen);
    return cuts_merge(job, cuts, mesh->region->tolerance);
}

static Status
cut_at_covariate(Job *job, const Mesh *mesh, const Covariate *covariate, int level, Cuts *cuts)
{
    if (covariate->features != NULL)
        return cut_at_edges(job, mesh, covariate->edges, true, FEATURES_FOLLOWED, cuts);
    if (covariate->zones == NULL)
        return STATUS_SUCCESS;
    TRY(cut_at_zones(job, mesh, covariate->zones, EDGES_FOLLOWED / 4, cuts));
    return cut_at_edges(job, mesh, covariate->edges, false, (EDGES_FOLLOWED / 4) << level, cuts);
}

Status
mesh_cut_heights(Job *job, const Mesh *mesh, int level, Cuts *cuts)
{
    ScanLine left = line_across(mesh, true, mesh->region->box.xmin);
    ScanLine right = line_across(mesh, true, mesh->region->box.xmax);
    ScanLine central = line_across(mesh, true, 0);

    TRY(cuts_restart(job, cuts, &left));
    TRY(cuts_include(job, cuts, &mesh->y.panels, mesh->region->tolerance));
    TRY(cuts_include(job, cuts, &mesh->y.slivers, mesh->region->tolerance));
    TRY(cut_at_borders(job, mesh, &left, cuts));
    TRY(cut_at_borders(job, mesh, &right, cuts));
    if (mesh->region->projection != NULL) /* where the parallels turn */
        TRY(cut_at_borders(job, mesh, &central, cuts));
    for (size_t i = 0; i < mesh->trend->covariates.count; i++)
        TRY(cut_at_covariate(job, mesh, &mesh->trend->covariates.items[i], level, cuts));
    return cut_at_edges(job, mesh, &mesh->region->boundary, false, EDGES_FOLLOWED << level, cuts);
}

Status
mesh_cut_line(Job *job, const Mesh *mesh, const ScanLine *line, Batch *batch, Cuts *cuts)
{
    TRY(cuts_restart(job, cuts, line));
    TRY(cuts_include(job, cuts, &mesh->x.panels, mesh->region->tolerance));
    TRY(cuts_include(job, cuts, &mesh->x.slivers, mesh->region->tolerance));
    TRY(cut_at_borders(job, mesh, line, cuts));
    return creases_cut(job, mesh->trend, &mesh->creases, line, batch, cuts);
}

Status
mesh_cut_at_lattice(Job *job, const PixelGrid *lattice, Mesh *mesh)
{
    for (size_t i = 1; i < lattice->columns; i++)
        TRY(cuts_add(job, &mesh->x.slivers, lattice->left + i * lattice->pixel_width));
    for (size_t i = 1; i < lattice->rows; i++)
        TRY(cuts_add(job, &mesh->y.slivers, lattice->top - i * lattice->pixel_height));
    mesh->smooth = true; /* or a constant trend would get one node in all */
    TRY(cuts_merge(job, &mesh->x.slivers, mesh->region->tolerance));
    return cuts_merge(job, &mesh->y.slivers, mesh->region->tolerance);
}
