#include "core/model/mesh.h"

#include "core/base/sort.h"

#define SAMPLE_SIZE 256
#define MAX_HALVINGS 30
#define CROWDED_SHARE 0.35

/* Of the height, for a trend that is constant in each pixel. */
#define PLAIN_PANELS 256

#define PROBE_PIECES 16
#define MAX_LANDMARKS 24
#define GRADING_RATIO 3
#define GRADING_STEPS 7

/* At level 0; each level doubles it. */
#define EDGES_FOLLOWED ((size_t) 4096)

static ScanLine
line_across(const Mesh *mesh, bool vertical, double at)
{
    Box box = mesh->region->box;

    return vertical ? (ScanLine){true, at, box.ymin, box.ymax}
                    : (ScanLine){false, at, box.xmin, box.xmax};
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

/* Panels that shrink geometrically towards a singularity keep Gauss's rule accurate. */
static Status
grade_towards(Job *job, const Mesh *mesh, const Cuts *landmarks, bool to_ends, Cuts *panels)
{
    size_t last = landmarks->count - 1;

    TRY(cuts_include(job, panels, landmarks, mesh->region->tolerance));
    for (size_t i = !to_ends; last < MAX_LANDMARKS && i < last + to_ends; i++)
    {
        double distance = (landmarks->at[last] - landmarks->at[0]) / 8;

        for (int step = 0; step < GRADING_STEPS; step++)
        {
            distance /= GRADING_RATIO;
            TRY(cuts_add(job, panels, landmarks->at[i] - distance));
            TRY(cuts_add(job, panels, landmarks->at[i] + distance));
        }
    }
    return cuts_merge(job, panels, mesh->region->tolerance);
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
        TRY(grade_towards(job, mesh, &xs, true, &mesh->x_panels));
    return grade_towards(job, mesh, &ys, mesh->creases.singular, &mesh->y_panels);
}

/* ---- The mesh ---- */

Status
mesh_build(Job *job, const Region *region, const Trend *trend, const Points *points, Mesh *mesh)
{
    bool upright = region->is_rectangle;

    *mesh = (Mesh){.region = region, .trend = trend};
    mesh->smooth = trend->formula.offset != NULL && trend->formula.offset->uses_place;
    for (size_t i = 0; i < trend->basis.atom_count; i++)
        mesh->smooth |= trend->basis.atoms[i].value->uses_place;
    for (size_t i = 0; i < trend->covariates.count; i++)
    {
        mesh->smooth |= trend->covariates.items[i].kind->smooth;
        upright &= trend->covariates.items[i].upright;
    }
    mesh->exact = !mesh->smooth && (upright || trend->covariates.count == 0);

    ScanLine width = line_across(mesh, false, 0), height = line_across(mesh, true, 0);

    TRY(cuts_restart(job, &mesh->x_panels, &width));
    TRY(cuts_restart(job, &mesh->y_panels, &height));
    if (!mesh->smooth)
    {
        for (size_t i = 1; !mesh->exact && i < PLAIN_PANELS; i++)
            TRY(cuts_add(job, &mesh->y_panels,
                         height.from + i * height_of(region->box) / PLAIN_PANELS));
        return cuts_merge(job, &mesh->y_panels, region->tolerance);
    }
    TRY(follow_points(job, mesh, points, false, &mesh->x_panels));
    TRY(follow_points(job, mesh, points, true, &mesh->y_panels));
    TRY(creases_of_trend(job, trend, &mesh->creases));
    return mesh->creases.count > 0 ? follow_creases(job, mesh) : STATUS_SUCCESS;
}

static Status
cut_at_borders(Job *job, const Mesh *mesh, const ScanLine *line, Cuts *cuts)
{
    const Covariates *covariates = &mesh->trend->covariates;

    for (size_t i = 0; i < covariates->count; i++)
        TRY(covariates->items[i].kind->borders(job, &covariates->items[i], line,
                                               mesh->region->tolerance, cuts));
    return STATUS_SUCCESS;
}

/* Of very many edges, the widest: they change the length of a horizontal line the most. */
static Status
cut_at_vertices(Job *job, const Region *region, size_t most_edges, Cuts *cuts)
{
    const EdgeIndex *boundary = &region->boundary;
    SortItem *widths;

    TRY(ALLOCATE(job, widths, boundary->count));
    for (size_t i = 0; i < boundary->count; i++)
        widths[i] = (SortItem){~sort_key_of_double(width_of(edge_box(&boundary->edges[i]))), i};
    if (boundary->count > most_edges)
        TRY(sort_items(job, widths, boundary->count));
    for (size_t i = 0; i < size_min(boundary->count, most_edges); i++)
    {
        TRY(cuts_add(job, cuts, boundary->edges[widths[i].payload].y0));
        TRY(cuts_add(job, cuts, boundary->edges[widths[i].payload].y1));
    }
    job_free(job, widths);
    return cuts_merge(job, cuts, region->tolerance);
}

Status
mesh_cut_heights(Job *job, const Mesh *mesh, int level, Cuts *cuts)
{
    ScanLine left = line_across(mesh, true, mesh->region->box.xmin);
    ScanLine right = line_across(mesh, true, mesh->region->box.xmax);

    TRY(cuts_restart(job, cuts, &left));
    TRY(cuts_include(job, cuts, &mesh->y_panels, mesh->region->tolerance));
    TRY(cut_at_borders(job, mesh, &left, cuts));
    TRY(cut_at_borders(job, mesh, &right, cuts));
    return cut_at_vertices(job, mesh->region, EDGES_FOLLOWED << level, cuts);
}

Status
mesh_cut_line(Job *job, const Mesh *mesh, const ScanLine *line, Batch *batch, Cuts *cuts)
{
    TRY(cuts_restart(job, cuts, line));
    TRY(cuts_include(job, cuts, &mesh->x_panels, mesh->region->tolerance));
    TRY(cut_at_borders(job, mesh, line, cuts));
    return creases_cut(job, mesh->trend, &mesh->creases, line, batch, cuts);
}
