#!/usr/bin/env bash
# What a packager asks of the Makefile.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh

# compilations [MAKE_ARGUMENT...]: the commands with which a fresh build would compile.
compilations() {
    make --dry-run BUILD="$SCRATCH" "$@" | grep -e ' -c src/'
}

all=$(compilations | wc -l)
is "the command line's CPPFLAGS reach every file" "$(compilations CPPFLAGS=-DMARK | grep -c -e -DMARK)" "$all"
is "so do the environment's" "$(CPPFLAGS=-DMARK compilations | grep -c -e -DMARK)" "$all"
is "the server's headers reach the glue alone" \
    "$(compilations CPPFLAGS=-DMARK | grep -F "$("$PG_CONFIG" --includedir-server)" | grep -oP ' -c \Ksrc/\w+' | sort -u)" src/pg

if [ "$(uname -m)" = x86_64 ]; then
    is 'a 32-bit build is refused at once, with the reason' \
        "$(make --dry-run BUILD="$SCRATCH" CC='gcc -m32' 2>&1 | grep -o 'needs a 64-bit processor')" 'needs a 64-bit processor'
fi
