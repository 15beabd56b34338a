#!/bin/sh
# Install pressnet in each way that users do, into a scratch folder, and use it from there.
# `make install-test` runs this. The clone holds only what is committed.
set -u
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset MAKEFLAGS MAKELEVEL DESTDIR

cat >"$scratch/main.yaml" <<END
nodes: {R: {type: reservoir, head: 50}, J: {elevation: 10, demand: 20}}
pipes: {P: {from: R, to: J, length: 1000, diameter: 200, c: 120}}
END

# Usage: pressure_at FLOW
# At J, by Hazen-Williams.
pressure_at() {
    awk -v q="$1" 'BEGIN { printf "J %.3f m\n", 40 - 10.667 * 1000 * (q / 120)^1.852 / 0.2^4.871 }'
}

project_make() {
    make -C "$project" BUILD="$BUILD" "$@"
}

# Usage: solves_from PREFIX
solves_from() {
    test "$("$1/bin/pressnet" solve main.yaml --format json |
        sed -n 's/.*"id": *"J".*"pressure_m": *\([0-9.]*\).*/\1/p' |
        awk 'END { printf "J %.3f m", $1 }')" = "$(pressure_at 0.02)"
    "$1/bin/pressnet" solve "$1/share/pressnet/nets/two-loop.yaml"
}

# Usage: runs_c_example LINK-FLAG...
runs_c_example() {
    $CC -std=c11 -Wall -Wextra -Werror "$project/docs/examples/pressures.c" -o pressures "$@"
    test "$(./pressures main.yaml)" = "$(pressure_at 0.02; pressure_at 0.03)"
    ./pressures absent.yaml 2>&1 | grep -i 'no such file'
}

prefix=$scratch/prefix
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"

an_install_solves_outside_the_checkout() {
    project_make install PREFIX="$prefix"
    solves_from "$prefix"
}

the_library_is_versioned_and_exports_just_the_header() {
    readelf -d "$prefix/lib/libpressnet.so" | grep -F "soname: [$SONAME]"
    test "$(readlink "$prefix/lib/$SONAME")" = "libpressnet.so.$VERSION"
    nm -D --defined-only "$prefix/lib/libpressnet.so" | awk '{ print $3 }' | sort >exported
    grep -v typedef "$prefix/include/pressnet.h" | grep -o 'pn_[a-z_]*(' | tr -d '(' | sort -u |
        diff - exported
}

the_archive_defines_only_prefixed_names() {
    nm -g --defined-only "$prefix/lib/libpressnet.a" |
        awk 'NF == 3 && $3 !~ /^pn_/ { print; stray = 1 } END { exit stray || !NR }'
}

the_c_example_runs_on_the_shared_library() {
    test "$(pkg-config --modversion pressnet)" = "$VERSION"
    runs_c_example $(pkg-config --cflags --libs pressnet) -Wl,-rpath,"$prefix/lib"
    readelf -d pressures | grep -F "[$SONAME]"
}

the_c_example_runs_on_the_static_library() {
    runs_c_example $(pkg-config --static --cflags --libs pressnet | sed s/-lpressnet/-l:libpressnet.a/)
    test -z "$(readelf -d pressures | grep libpressnet)"
}

the_c_example_runs_with_no_shared_library_at_all() {
    runs_c_example -static $(pkg-config --static --cflags --libs pressnet)
    test -z "$(readelf -d pressures | grep NEEDED)"
}

the_python_example_runs() {
    export LD_LIBRARY_PATH="$prefix/lib"
    test "$(python3 "$project/docs/examples/pressures.py" main.yaml)" = "$(pressure_at 0.02)"
    python3 "$project/docs/examples/pressures.py" absent.yaml 2>&1 | grep -i 'no such file'
}

the_manual_completion_and_schema_are_usable() {
    man --warnings -l "$prefix/share/man/man1/pressnet.1" 2>warnings | grep fireflow
    diff /dev/null warnings
    bash -c '. "$1" && complete -p pressnet' - "$prefix/share/bash-completion/completions/pressnet"
    grep '^#compdef pressnet' "$prefix/share/zsh/site-functions/_pressnet"
    grep -q 'complete -c pressnet' "$prefix/share/fish/vendor_completions.d/pressnet.fish"
    python3 -m json.tool "$prefix/share/pressnet/pressnet.schema.json" >/dev/null
}

a_staged_install_names_its_final_place() {
    project_make install DESTDIR="$scratch/a stage" PREFIX=/opt/water
    test "$(ls 'a stage')" = opt
    grep -x prefix=/opt/water 'a stage/opt/water/lib/pkgconfig/pressnet.pc'
    test -z "$(grep -rl 'a stage' 'a stage')"
    solves_from "$scratch/a stage/opt/water"
}

uninstall_removes_all_but_the_users_files() {
    touch "$prefix/share/pressnet/nets/mine.yaml"
    project_make uninstall PREFIX="$prefix"
    test "$(find "$prefix" ! -type d)" = "$prefix/share/pressnet/nets/mine.yaml"
}

the_package_solves_and_names_what_it_loads() {
    project_make deb
    project_make all
    package=$(cd "$project" && realpath "$BUILD/pressnet_${VERSION}_$(dpkg --print-architecture).deb")
    dpkg-deb --extract "$package" unpacked
    solves_from unpacked/usr
    libdir=$(dirname "$(find "$scratch/unpacked" -name "$SONAME")")
    runs_c_example -Iunpacked/usr/include -L"$libdir" -lpressnet -Wl,-rpath,"$libdir"

    depends=$(dpkg-deb --field "$package" Depends)
    dpkg-checkbuilddeps -I -d "$depends" -c '' /dev/null
    for library in $(objdump -p unpacked/usr/bin/pressnet "$libdir/$SONAME" | sed -n 's/ *NEEDED *//p'); do
        dpkg-query --search "*/$library" | cut -d: -f1 >owners
        echo "$depends" | grep -Fwf owners
    done
}

a_clone_installs_and_solves() {
    git clone --quiet "file://$project" clone
    make -C clone install BUILD=build CFLAGS=-O0 PREFIX="$scratch/from-clone"
    test -z "$(git -C clone status --porcelain)"
    rm -rf clone
    solves_from from-clone
}

passed=0 failed=0
for test in $(sed -n '/^prefix=/,$s/^\([a-z_]*\)() {$/\1/p' "$0"); do
    # Not in a condition, where the shell would ignore -e.
    (set -ex; cd "$scratch"; "$test") >"$scratch/log" 2>&1
    if [ $? -eq 0 ]; then
        echo "  ok      $test"
        passed=$((passed + 1))
    else
        echo "  FAILED  $test"
        tail -n 30 "$scratch/log"
        failed=$((failed + 1))
    fi
done
echo "$passed passed, $failed failed"
[ $failed -eq 0 ]
