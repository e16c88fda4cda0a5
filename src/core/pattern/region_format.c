#include "core/pattern/region_format.h"

#include "core/raster/coverage.h"

/* ---- Shapes ---- */

void
shape_write(ByteWriter *writer, const Shape *shape)
{
    write_unsigned(writer, (uint32_t) shape->srid, 4);
    write_unsigned(writer, shape->path_count, 4);
    write_unsigned(writer, shape->vertex_count, 4);
    for (size_t i = 0; i < shape->path_count; i++)
    {
        write_unsigned(writer, shape->paths[i].kind, 4);
        write_unsigned(writer, shape->paths[i].count, 4);
    }
    write_numbers(writer, shape->x, shape->vertex_count, sizeof(double));
    write_numbers(writer, shape->y, shape->vertex_count, sizeof(double));
}

static bool
path_is_sound(uint64_t kind, size_t count, const ShapePath *previous)
{
    if (kind == PATH_HOLE && (previous == NULL || !path_is_ring(previous)))
        return false;
    if (kind == PATH_SHELL || kind == PATH_HOLE)
        return count >= 3;
    return (kind == PATH_LINE && count >= 1) || (kind == PATH_POINT && count == 1);
}

Status
shape_read(Job *job, ByteReader *reader, Shape *shape)
{
    int32_t srid = (int32_t) read_unsigned(reader, 4);
    size_t paths = read_unsigned(reader, 4);
    size_t vertices = read_unsigned(reader, 4);

    (void) reader_has(reader, (uint64_t) paths + 2 * (uint64_t) vertices, 8);
    TRY(stored_check_complete(job, reader));
    TRY(shape_allocate(job, srid, paths, vertices, shape));
    for (; shape->path_count < paths; shape->path_count++)
    {
        ShapePath *path = &shape->paths[shape->path_count];
        uint64_t kind = read_unsigned(reader, 4);
        size_t count = read_unsigned(reader, 4);

        if (!path_is_sound(kind, count, shape->path_count > 0 ? path - 1 : NULL) ||
            count > vertices - shape->vertex_count)
            return stored_damaged(job, "a ring or line is malformed");
        *path = (ShapePath){(PathKind) kind, shape->vertex_count, count};
        shape->vertex_count += count;
    }
    if (shape->vertex_count != vertices)
        return stored_damaged(job, "a vertex belongs to no ring or line");
    for (size_t i = 0; i < 2 * vertices; i++)
    {
        double value = read_double(reader);

        if (!(fabs(value) <= MAX_COORDINATE) || is_negative_zero(value))
            return stored_damaged(job, "a vertex is out of range");
        *(i < vertices ? &shape->x[i] : &shape->y[i - vertices]) = value;
    }
    return STATUS_SUCCESS;
}

/* ---- Regions ---- */

void
region_write(ByteWriter *writer, const Region *region)
{
    const Projection *projection = region->projection;

    shape_write(writer, &region->outline);
    if (projection == NULL)
        return;

    const double numbers[] = {projection->globe.radius,    projection->globe.flattening,
                              projection->globe.half_turn, projection->longitude,
                              projection->latitude,        projection->slack};

    write_numbers(writer, numbers, COUNT_OF(numbers), sizeof *numbers);
    shape_write(writer, &region->shape);
}

static Status
read_polygons(Job *job, ByteReader *reader, Shape *shape)
{
    TRY(shape_read(job, reader, shape));
    if (shape_check_polygons(job, shape, "the region") != STATUS_SUCCESS ||
        !(shape_area(shape) > 0))
        return stored_damaged(job, "its region is no polygon");
    return STATUS_SUCCESS;
}

static Status
read_projected_region(Job *job, ByteReader *reader, const Shape *outline, Region *region)
{
    double numbers[6];
    Shape flat;

    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = read_double(reader);
    TRY(read_polygons(job, reader, &flat));

    Globe globe = {numbers[0], numbers[1], numbers[2]};
    Box box = box_of_points(flat.x, flat.y, flat.vertex_count);

    if (!globe_is_sound(globe) ||
        check_on_globe(job, globe, numbers[3], numbers[4]) != STATUS_SUCCESS ||
        check_shape_on_globe(job, globe, outline) != STATUS_SUCCESS || flat.srid != outline->srid ||
        !(numbers[5] >= LEAST_SLACK && numbers[5] <= globe.radius) ||
        diagonal_of(box_union(box, box_of_point(0, 0))) > 3 * globe.radius)
        return stored_damaged(job, "its projection is out of range");

    Projection projection = projection_at(globe, numbers[3], numbers[4], numbers[5]);

    TRY(region_build(job, &flat, region));
    return region_set_outline(job, &projection, outline, region);
}

Status
region_read(Job *job, ByteReader *reader, size_t length, const Region **region)
{
    size_t start = reader->position;
    Shape outline;
    Region *built;

    TRY(read_polygons(job, reader, &outline));
    TRY(ALLOCATE(job, built, 1));
    *region = built;
    TRY(reader->position - start < length ? read_projected_region(job, reader, &outline, built)
                                          : region_build(job, &outline, built));
    return reader->position - start == length
               ? STATUS_SUCCESS
               : stored_damaged(job, "its region has the wrong length");
}

static Status
verify_canonical(Job *job, const Shape *shape)
{
    Shape canonical;
    Status status = shape_canonical(job, shape, &canonical);

    if (status == STATUS_INVALID_ARGUMENT ||
        (status == STATUS_SUCCESS && !shape_equal(&canonical, shape)))
        return stored_damaged(job, "its region is not in canonical form");
    return status;
}

Status
region_check_width(Job *job, const Region *region)
{
    if (!shape_is_sliver(&region->shape, region->tolerance))
        return STATUS_SUCCESS;
    return job_fail(job, STATUS_INVALID_ARGUMENT,
                    "the region has no area: it is thinner than the rounding of its coordinates, "
                    "which is %.2g",
                    region->tolerance);
}

Status
region_verify(Job *job, const Region *region)
{
    if (shape_is_sliver(&region->shape, region->tolerance))
        return stored_damaged(job, "its region has no area");
    TRY(verify_canonical(job, &region->shape));
    return region->projection != NULL ? verify_canonical(job, &region->outline) : STATUS_SUCCESS;
}
