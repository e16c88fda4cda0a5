# shellcheck shell=bash
# Shared by the scripts: installs missing packages, builds, and runs a throwaway PostgreSQL cluster.
#
# The cluster runs from a private copy of the server's folders, into which the extension is
# installed, and by default listens only on a socket in its own temporary folder. So nothing is
# installed into the system's PostgreSQL, and no existing cluster is touched.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit 1

say() {
    printf '%s\n' "$*" >&2
}

die() {
    say "error: $*"
    exit 1
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || { say "$output"; die "this failed: $*"; }
}

refresh_package_lists() {
    [ -n "${lists_are_fresh:-}" ] || quietly as_root apt-get update
    lists_are_fresh=yes
}

install_packages() {
    local package missing=()
    if ! command -v dpkg-query >/dev/null; then
        say "This is not Debian or Ubuntu; assuming that you have the equivalents of: $*"
        return
    fi
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "Installing missing packages: ${missing[*]}"
    refresh_package_lists
    quietly as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install --yes --no-install-recommends "${missing[@]}"
}

# Sets PG_MAJOR and PG_CONFIG: to the PG_CONFIG that was given, else to the newest server that is
# installed, else to the distribution's.
choose_postgres() {
    if [ -n "${PG_CONFIG:-}" ]; then
        PG_MAJOR=$("$PG_CONFIG" --version | grep -oE '[0-9]+' | sed -n 1p)
        return
    fi
    PG_MAJOR=$(compgen -G '/usr/lib/postgresql/*/bin/postgres' | cut -d/ -f5 | sort -n | tail -1) ||
        true
    if [ -z "$PG_MAJOR" ]; then
        command -v apt-get >/dev/null || die "set PG_CONFIG to your PostgreSQL's pg_config"
        refresh_package_lists
        PG_MAJOR=$(apt-cache depends postgresql | grep -oP 'Depends: postgresql-\K[0-9]+$')
    fi
    export PG_CONFIG=/usr/lib/postgresql/$PG_MAJOR/bin/pg_config
}

# install_dependencies [PACKAGE...]: what the extension needs, and these. PG in a name stands for
# the server's major version. A server that is not Debian's must bring its own such packages.
install_dependencies() {
    choose_postgres
    [ "$PG_MAJOR" -ge 14 ] || die "pointpattern needs PostgreSQL 14 or later, not $PG_MAJOR"
    local packages=(gcc make libc6-dev postgresql-PG postgresql-server-dev-PG
        postgresql-PG-postgis-3 postgresql-PG-postgis-3-scripts
        libgsl-dev zlib1g-dev "$@")
    [[ $("$PG_CONFIG" --bindir 2>/dev/null || echo "$PG_CONFIG") == /usr/lib/postgresql/* ]] ||
        mapfile -t packages < <(printf '%s\n' "${packages[@]}" | grep -v PG)
    install_packages "${packages[@]//PG/$PG_MAJOR}"
}

# An area is the first word in the name of a fragment of the SQL.
areas() {
    basename -s .sql sql/[0-9]*.sql | cut -d_ -f2 | sort -u
}

# build [MAKE_ARGUMENT...]
build() {
    say "Building"
    quietly make -s -j "$(nproc)" "$@"
}

# PostgreSQL refuses to run as root.
as_server() {
    if [ "$(id -u)" -eq 0 ]; then
        (cd / && setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@")
    else
        "$@"
    fi
}

# control_server NAME ACTION [PG_CTL_ARGUMENT...]: the server loads SERVER_PRELOAD first, if it is set.
control_server() {
    local home=$CLUSTER/run/$1 action=$2
    shift 2
    as_server env ${SERVER_PRELOAD:+"LD_PRELOAD=$SERVER_PRELOAD"} \
        "$PG_BIN/pg_ctl" "$action" -s -w -D "$home/data" -l "$home/log" \
        -p "$CLUSTER/root$PG_BIN/postgres" "$@" || die "the server did not $action: $(cat "$home/log")"
}

# stop_server NAME: stops it and removes its data.
stop_server() {
    local home=$CLUSTER/run/$1
    if [ -f "$home/data/postmaster.pid" ]; then
        as_server "$PG_BIN/pg_ctl" stop -s -m immediate -D "$home/data" || true
    fi
    rm -rf "$home"
}

stop_cluster() {
    local home
    for home in "$CLUSTER"/run/*/; do
        [ ! -d "$home" ] || stop_server "$(basename "$home")"
    done
    rm -rf "$CLUSTER"
}

# use_server NAME: points psql at it.
use_server() {
    PGPORT=$(sed -n 4p "$CLUSTER/run/$1/data/postmaster.pid")
    export PGHOST=$CLUSTER/run/$1 PGPORT PGUSER=postgres PGDATABASE=postgres
}

# start_server NAME [SETTING...]: starts an empty server with these lines in its postgresql.conf, and
# points psql at it. Any number may run once start_cluster has, and all of them end with it.
start_server() {
    local name=$1 home=$CLUSTER/run/$1
    shift
    as_server mkdir "$home"
    quietly as_server initdb -D "$home/data" -U postgres -E UTF8 --no-locale --no-sync \
        --auth-local=trust --auth-host=scram-sha-256
    printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$home'" 'port = 5432' \
        'fsync = off' "$@" >>"$home/data/postgresql.conf"
    control_server "$name" start
    use_server "$name"
}

# start_loopback_server NAME [SETTING...]: the same, but it also listens on a free port of 127.0.0.1,
# which is left in PGPORT. Only a role that has been given a password can log in there.
start_loopback_server() {
    local port
    port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
    start_server "$@" "listen_addresses = '127.0.0.1'" "port = $port"
}

install_extension() {
    quietly make install DESTDIR="$CLUSTER/root"
}

# The server finds its libraries and extensions relative to its own executable.
stage_server() {
    local folder
    for folder in "$("$PG_CONFIG" --sharedir)" "$("$PG_CONFIG" --pkglibdir)"; do
        mkdir -p "$CLUSTER/root$folder"
        cp -R --symbolic-link "$folder/." "$CLUSTER/root$folder/"
    done
    # A copy that the system has installed must be neither used nor overwritten through its link.
    find "$CLUSTER/root" -type l -name 'pointpattern*' -delete
    install_extension
    mkdir -p "$CLUSTER/root$PG_BIN"
    cp "$PG_BIN/postgres" "$CLUSTER/root$PG_BIN/"
    chmod -R a+rX "$CLUSTER"
}

# Starts the server "main", points psql at it, and removes everything when the script ends.
start_cluster() {
    say "Starting a throwaway PostgreSQL $PG_MAJOR cluster"
    PG_BIN=$("$PG_CONFIG" --bindir)
    CLUSTER=$(mktemp -d /tmp/pointpattern.XXXXXX)
    trap stop_cluster EXIT
    trap 'exit 130' INT TERM HUP
    stage_server

    # Whoever can reach the socket is a superuser, so only its owner may.
    mkdir -m 700 "$CLUSTER/run"
    [ "$(id -u)" -ne 0 ] || chown nobody "$CLUSTER/run"
    unset PGSERVICE PGOPTIONS PGHOSTADDR PGDATA
    export CLUSTER PG_BIN PATH=$PG_BIN:$PATH LC_ALL=C.UTF-8
    start_server main 'shared_buffers = 512MB'
    [[ $(sql -Atc "SELECT setting FROM pg_config WHERE name = 'SHAREDIR'") == *"$CLUSTER"/* ]] ||
        say "This build of PostgreSQL cannot run from a copy, so it uses what 'make install' last gave it."
}

sql() {
    psql -X -q -v ON_ERROR_STOP=1 "$@"
}

# Creates the database "sample" with the extension and the sample data, and points psql at it.
load_samples() {
    sql -c 'CREATE DATABASE sample'
    export PGDATABASE=sample
    quietly sql -f test/data/load.sql
}
