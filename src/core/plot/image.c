#include "core/plot/image.h"

#include <zlib.h>

#include "core/base/bytes.h"

/* More than the signature, the header, the palette and the frames of the chunks take. */
#define PNG_OVERHEAD 1024

Status
image_create(Job *job, double columns, double rows, Image *image)
{
    *image = (Image){.columns = (size_t) larger(ceil(columns), 1),
                     .rows = (size_t) larger(ceil(rows), 1)};
    return ALLOCATE_ZEROED(job, image->scanlines, image->rows * (image->columns + 1));
}

void
image_use_ramp(Image *image, Ramp ramp)
{
    for (size_t i = 1; i < IMAGE_COLOURS; i++)
        image->colours[i] = ramp_colour(ramp, (i - 1.0) / (IMAGE_COLOURS - 2));
}

static void
write_big_endian(ByteWriter *writer, uint64_t value, size_t size)
{
    while (size-- > 0)
        write_unsigned(writer, value >> 8 * size & 0xFF, 1);
}

static void
write_chunk(ByteWriter *png, const char *name, const void *bytes, size_t count)
{
    write_big_endian(png, count, 4);

    const uint8_t *checked = png->data + png->position;

    write_bytes(png, name, 4);
    write_bytes(png, bytes, count);
    write_big_endian(png, crc32(0, checked, count + 4), 4);
}

static Status
encode_png(Job *job, const Image *image, ByteWriter *png)
{
    uLong length = image->rows * (image->columns + 1), packed_length = compressBound(length);
    uint8_t *packed, header_bytes[13], palette_bytes[3 * IMAGE_COLOURS];
    ByteWriter header = {header_bytes, 0}, palette = {palette_bytes, 0};

    TRY(ALLOCATE(job, packed, packed_length));
    if (compress2(packed, &packed_length, image->scanlines, length, 4) != Z_OK)
        return job_fail(job, STATUS_OUT_OF_MEMORY, "out of memory while compressing an image");
    TRY(ALLOCATE(job, png->data, packed_length + PNG_OVERHEAD));
    write_big_endian(&header, image->columns, 4);
    write_big_endian(&header, image->rows, 4);
    write_bytes(&header, "\x08\x03\0\0\0", 5); /* 8-bit numbers of colours, not interlaced */
    for (size_t i = 0; i < IMAGE_COLOURS; i++)
        write_big_endian(&palette, image->colours[i], 3);
    write_bytes(png, "\x89PNG\r\n\x1A\n", 8);
    write_chunk(png, "IHDR", header.data, header.position);
    write_chunk(png, "PLTE", palette.data, palette.position);
    write_chunk(png, "tRNS", "\0", 1);
    write_chunk(png, "IDAT", packed, packed_length);
    write_chunk(png, "IEND", "", 0);
    job_free(job, packed);
    return job_poll(job);
}

static void
add_base64(Markup *out, const uint8_t *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char piece[256];
    int used = 0;

    for (size_t i = 0; i < count; i += 3)
    {
        uint32_t group = 0;

        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < count ? bytes[i + k] : 0);
        for (size_t k = 0; k < 4; k++)
            piece[used++] = i + k <= count ? digits[group >> (18 - 6 * k) & 0x3F] : '=';
        if (used == sizeof piece || i + 3 >= count)
        {
            markup_add(out, "%.*s", used, piece);
            used = 0;
        }
    }
}

Status
image_embed(Markup *out, Image *image, Box page)
{
    ByteWriter png = {0};

    TRY(encode_png(out->job, image, &png));
    markup_add(out,
               "<image x='%.2f' y='%.2f' width='%.2f' height='%.2f' preserveAspectRatio='none' "
               "xlink:href='data:image/png;base64,",
               page.xmin, page.ymin, width_of(page), height_of(page));
    add_base64(out, png.data, png.position);
    markup_add(out, "'/>");
    job_free(out->job, png.data);
    job_free(out->job, image->scanlines);
    return markup_status(out);
}
