#include "core/partial/partial_format.h"

#include "core/partial/density_partial.h"
#include "core/partial/k_partial.h"
#include "core/partial/quadrat_partial.h"
#include "core/pattern/region_format.h"

static const StoredKind partial_format = {.name = "pp_partial", .tag = 'S', .version = 1};

static const PartialKind *const kinds[] = {
    &density_partial_kind,
    &quadrat_partial_kind,
    &tile_points_kind,
    &k_partial_kind,
};

void
partial_write(ByteWriter *writer, const Partial *partial)
{
    stored_write_header(writer, &partial_format);
    write_unsigned(writer, partial->kind->tag, 4);
    write_unsigned(writer, partial->count, 8);
    write_unsigned(writer, partial->outside, 8);
    write_unsigned(writer, partial->stored_region.length, 8);
    write_bytes(writer, partial->stored_region.data, partial->stored_region.length);
    write_numbers(writer, partial->settings, partial_setting_count(partial->kind), sizeof(double));
    if (partial->kind->has_tile)
        shape_write(writer, &partial->tile);
    partial->kind->write(writer, partial);
}

Status
partial_read_head(Job *job, ByteReader *reader, Partial *partial)
{
    TRY(stored_read_header(job, reader, &partial_format));

    uint64_t tag = read_unsigned(reader, 4);

    *partial = (Partial){0};
    partial->count = read_unsigned(reader, 8);
    partial->outside = read_unsigned(reader, 8);
    partial->stored_region.length = read_unsigned(reader, 8);
    TRY(stored_check_complete(job, reader));
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i]->tag == tag)
            partial->kind = kinds[i];
    if (partial->kind == NULL || (partial->count | partial->outside) > INT64_MAX ||
        partial->stored_region.length > MAX_VALUE_BYTES)
        return stored_damaged(job, "its header is out of range");
    return STATUS_SUCCESS;
}

Status
partial_read(Job *job, ByteReader *reader, Partial *partial)
{
    TRY(partial_read_head(job, reader, partial));
    partial->stored_region.data = read_bytes(reader, partial->stored_region.length);
    for (size_t i = 0; i < partial_setting_count(partial->kind); i++)
    {
        double value = read_double(reader);

        if (isinf(value))
            return stored_damaged(job, "its settings are out of range");
        partial->settings[i] = isnan(value) ? NAN : value + 0.0;
    }
    TRY(stored_check_complete(job, reader));
    if (partial->kind->has_tile)
    {
        TRY(shape_read(job, reader, &partial->tile));
        if (shape_check_polygons(job, &partial->tile, "the tile") != STATUS_SUCCESS)
            return stored_damaged(job, "its tile is no polygon");
    }
    TRY(partial->kind->read(job, reader, partial));
    return stored_check_end(job, reader);
}
