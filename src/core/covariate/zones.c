#include "core/covariate/zones.h"

#include <string.h>

#include "core/pattern/region_format.h"
#include "core/raster/coverage.h"

/* ---- Building ---- */

static Status
join_shapes(Job *job, const Zones *zones, Shape *all)
{
    size_t paths = 0, vertices = 0;

    for (size_t i = 0; i < zones->count; i++)
    {
        paths += zones->shapes[i].path_count;
        vertices += zones->shapes[i].vertex_count;
    }
    TRY(shape_allocate(job, zones->srid, paths, vertices, all));
    for (const Shape *shape = zones->shapes; shape < zones->shapes + zones->count; shape++)
    {
        TRY(job_poll(job));
        for (size_t i = 0; i < shape->path_count; i++)
            shape_copy_path(all, shape, i);
    }
    return STATUS_SUCCESS;
}

/* From the shapes, the levels and the factor's labels. */
static Status
index_zones(Job *job, Zones *zones)
{
    Region *extent;
    bool *empty;
    Shape all;

    TRY(join_shapes(job, zones, &all));
    TRY(edge_index_build(job, &all, &zones->edges));

    /* The tiles take their tolerance from it. */
    TRY(ALLOCATE(job, extent, 1));
    TRY(region_of_box(job, zones->srid,
                      all.path_count > 0 ? box_of_points(all.x, all.y, all.vertex_count)
                                         : (Box){0, 0, 1, 1},
                      extent));
    shape_free(job, &all);
    TRY(tessellation_of_polygons(job, extent, zones->shapes, zones->count, &zones->tiles));
    TRY(ALLOCATE(job, empty, zones->factor.labels.count));
    memset(empty, true, zones->factor.labels.count);
    for (size_t i = 0; i < zones->count; i++)
    {
        zones->tiles.areas[i] = zones->tiles.polygons[i].area;
        if (zones->levels[i] != NO_TYPE && zones->tiles.areas[i] > 0)
            empty[zones->levels[i]] = false;
    }
    zones->factor.empty = empty;
    return STATUS_SUCCESS;
}

static Status
list_distinct(Job *job, const char *const *labels, size_t count, Labels *distinct)
{
    const char **names;
    size_t given = 0;

    TRY(ALLOCATE(job, names, count));
    for (size_t i = 0; i < count; i++)
        if (labels[i] != NULL)
            names[given++] = labels[i];
    TRY(sort_labels(job, names, given));
    *distinct = (Labels){0, names};
    for (size_t i = 0; i < given; i++)
        if (i == 0 || strcmp(names[i], names[distinct->count - 1]) != 0)
            names[distinct->count++] = names[i];
    return STATUS_SUCCESS;
}

Status
zones_build(Job *job, int32_t srid, const Shape *shapes, const char *const *labels, size_t count,
            Zones *zones)
{
    uint32_t *levels;

    TRY(ALLOCATE(job, levels, count));
    *zones = (Zones){.srid = srid, .count = count, .shapes = shapes, .levels = levels};
    TRY(list_distinct(job, labels, count, &zones->factor.labels));
    if (zones->factor.labels.count == 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "no zone has a label");
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        levels[i] = labels[i] != NULL ? find_label(&zones->factor.labels, labels[i]) : NO_TYPE;
    }
    return index_zones(job, zones);
}

Status
zones_filter(Job *job, const Zones *zones, const bool *keep, Zones *part)
{
    Shape *shapes;

    TRY(ALLOCATE(job, shapes, zones->count));
    for (size_t i = 0; i < zones->count; i++)
        shapes[i] = zones->levels[i] == NO_TYPE || keep[zones->levels[i]]
                        ? zones->shapes[i]
                        : (Shape){.srid = zones->srid};
    *part = *zones;
    part->shapes = shapes;
    return index_zones(job, part);
}

/* ---- Queries ---- */

double
zones_level_at(const Zones *zones, double x, double y)
{
    size_t zone = tessellation_locate(&zones->tiles, x, y);

    return zone != NO_TILE && zones->levels[zone] != NO_TYPE ? (double) zones->levels[zone] : NAN;
}

/* Gives the first zone up to `last` that covers the box, or else `last`. The marks are optional. */
static size_t
visit_zones(const Zones *zones, Box box, size_t last, bool *marks)
{
    const Tessellation *tiles = &zones->tiles;
    const TreeNode *leaf;
    TreeSearch search;

    tree_search_begin(&search, &tiles->index, box);
    while ((leaf = tree_search_next(&search, 0)) != NULL)
        for (size_t i = leaf->first; i < leaf->end; i++)
        {
            size_t zone = tiles->indexed_tiles[i];

            if (zone > last || box_distance_squared(tiles->indexed_boxes[i], box) > 0)
                continue;

            CellKind kind = region_classify_box(&tiles->polygons[zone], box);

            if (kind == CELL_INSIDE)
                last = zone;
            if (kind != CELL_OUTSIDE && marks != NULL && zones->levels[zone] != NO_TYPE)
                marks[zones->levels[zone]] = true;
        }
    return last;
}

void
zones_mark_levels(const Zones *zones, Box box, bool *marks)
{
    /* A zone owns the places within the tolerance of it. */
    box = box_grown(box, 4 * zones->tiles.region->tolerance);
    (void) visit_zones(zones, box, visit_zones(zones, box, NO_TILE, NULL), marks);
}

/* ---- The stored form ---- */

void
zones_write(ByteWriter *writer, const Zones *zones)
{
    write_unsigned(writer, zones->count, 4);
    for (size_t i = 0; i < zones->count; i++)
    {
        write_unsigned(writer, zones->levels[i] != NO_TYPE, 1);
        if (zones->levels[i] != NO_TYPE)
            write_string(writer, zones->factor.labels.names[zones->levels[i]]);
        shape_write(writer, &zones->shapes[i]);
    }
}

static Status
read_zone(Job *job, ByteReader *reader, const char **label, Shape *shape)
{
    uint64_t labelled = read_unsigned(reader, 1);

    *label = labelled ? read_string(reader) : NULL;
    TRY(shape_read(job, reader, shape));
    if (labelled > 1 ||
        (shape->path_count > 0 && (shape_check_polygons(job, shape, "a zone") != STATUS_SUCCESS ||
                                   !(shape_area(shape) > 0))))
        return stored_damaged(job, "a zone is malformed");
    return job_poll(job);
}

Status
zones_read(Job *job, ByteReader *reader, Zones *zones)
{
    size_t count = read_unsigned(reader, 4);
    const char **labels;
    Shape *shapes;

    (void) reader_has(reader, count, 1);
    TRY(stored_check_complete(job, reader));
    if (count == 0 || count > MAX_ZONES)
        return stored_damaged(job, "its count of zones is out of range");
    TRY(ALLOCATE(job, labels, count));
    TRY(ALLOCATE(job, shapes, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(read_zone(job, reader, &labels[i], &shapes[i]));
        if (shapes[i].srid != shapes[0].srid)
            return stored_damaged(job, "it has mixed SRIDs");
    }

    Status status = zones_build(job, shapes[0].srid, shapes, labels, count, zones);

    return status == STATUS_INVALID_ARGUMENT ? stored_damaged(job, "its zones are malformed")
                                             : status;
}
