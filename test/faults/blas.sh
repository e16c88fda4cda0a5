#!/usr/bin/env bash
# PostGIS raster brings the system's BLAS into the backend. The extension works beside the reference
# one, the threaded OpenBLAS that Debian prefers, and any other that is installed.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
install_dependencies libblas3 liblapack3 libopenblas0-pthread

# Kriging interpolates, so with a point at each pixel's centre the raster holds the marks.
kriging="CREATE TEMP TABLE kriged AS
         SELECT pp_krige(pp_pattern(ST_Point(x + 0.5, y + 0.5), ST_MakeEnvelope(0, 0, 30, 30), NULL::text, sin(x * y)),
                         pp_covariance('exponential', 3), pixel_size => 1) AS rast
         FROM generate_series(0, 29) x, generate_series(0, 29) y"
errors='SELECT count(*), max(abs(val - sin((x - 1) * (30 - y)))) < 1e-9 FROM kriged, ST_PixelAsCentroids(rast)'

# The masks of the backend's other threads, and whether each blocks all that PostgreSQL handles:
# HUP, INT, QUIT, USR1, USR2, ALRM, TERM and URG.
threads="SELECT count(*) > 0 AS has_threads,
                count(*) FILTER (WHERE ('x' || mask)::bit(32) & x'00406A07' <> x'00406A07') AS listening
         FROM pg_ls_dir('/proc/self/task') task,
              substring(pg_read_file('/proc/self/task/' || task || '/status') FROM 'SigBlk:\s*\w{8}(\w{8})') mask
         WHERE task::int <> pg_backend_pid()"

libraries=/usr/lib/$(gcc -print-multiarch)
unset OPENBLAS_NUM_THREADS OMP_NUM_THREADS
for blas in "$libraries"/*/libblas.so.3; do
    folder=${blas%/*}
    name=${folder##*/}
    LD_LIBRARY_PATH=$folder:$libraries/lapack start_server "$name"
    quietly sql -c 'CREATE EXTENSION pointpattern CASCADE'
    loaded="SELECT strpos(pg_read_file('/proc/self/maps'), '$folder/') > 0"

    mapfile -t ours_first < <(query "$kriging" -c "$errors" -c "$loaded" -c "$threads" 2>&1)
    is "$name: kriging is exact, with that BLAS loaded" "${ours_first[*]:0:2}" '900|t t'
    if [ "$name" = openblas-pthread ] && [ "$(nproc)" -gt 1 ]; then
        is "$name: it has threads, and none takes signals" "${ours_first[2]:-}" 't|0'
    else
        is "$name: no thread takes signals" "${ours_first[2]#?|}" 0
    fi
    is "$name: the same when PostGIS raster is loaded first" \
        "$(query 'SELECT FROM postgis_raster_lib_version() v WHERE v IS NULL' -c "$kriging" -c "$errors" 2>&1)" '900|t'
    stop_server "$name"
done
