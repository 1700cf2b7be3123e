#!/bin/sh
# make install, uninstall, dist and deps.
# shellcheck source=tests/helpers.sh
. "$(dirname "$0")/../helpers.sh"

# Nothing of the build under test can be found here.
system_path=${PATH#"$WATCHED:"}

make_here() {
    make -s -C "$ROOT" BUILD="$BUILD" "$@"
}

# Tea and scones come together or not at all, and so make the one itemset worth reporting.
write_baskets() {
    awk 'BEGIN { for (i = 0; i < 240; i++) print "water" (i % 2 ? ",green tea,scones" : "") (i % 3 ? ",jam" : "") }'
}

# installed_mtv_prints TEXT ARGUMENT...
installed_mtv_prints() {
    text=$1
    shift
    check env PATH="$system_path" usr/bin/mtv -q -o printed.txt "$@"
    check contains "$(cat printed.txt)" "$text"
}

test_the_archive_installs_and_works_once_its_source_is_deleted() {
    check make -s -C "$ROOT" BUILD="$PWD/out" dist
    check tar -xzf out/mtv-*.tar.gz
    check make -s -j 2 -C mtv-* CFLAGS=-O0 KERNEL_FLAGS= PREFIX="$PWD/usr" install
    rm -rf mtv-* out

    write_baskets >shop.csv
    check env PATH="$PWD/usr/bin:$system_path" mtv -q -o summary.txt shop.csv
    check contains "$(cat summary.txt)" 'green tea'
    check contains "$(cat summary.txt)" scones
    check env PATH="$PWD/usr/bin:$system_path" mtv -q --target scones -o rules.txt shop.csv
    check contains "$(cat rules.txt)" 'green tea'

    gym=$ROOT/pipelines/demo/gym.csv
    installed_mtv_prints distance "$gym"
    installed_mtv_prints 'visits' --target left "$gym"
    installed_mtv_prints '3 segments' --segments 3 "$gym"
    installed_mtv_prints 'jam, tea' "$ROOT/formats/samples/inputs/good/workbook.xlsx"

    printf 'DATASETS = shop.csv\nK = 1\ninclude usr/share/mtv/experiment.mk\n' >Makefile
    check env PATH="$system_path" make -s 2>/dev/null
    check contains "$(cat results/shop/*/report.txt)" 'green tea'
    check env PATH="$system_path" make -s MINER='sort -u' 2>/dev/null
}

test_the_archive_holds_one_folder_with_the_source_and_no_build() {
    check make -s -C "$ROOT" BUILD="$PWD/out" dist
    check equal "$(ls out)" "mtv-$(mtv-step --version | cut -d ' ' -f 2).tar.gz"
    tar -tzf out/*.tar.gz >listing
    check equal "$(cut -d / -f 1 listing | sort -u)" "$(basename out/* .tar.gz)"
    check equal "$(cut -d / -f 2 listing | grep '^[^.]' | sort -u | xargs)" \
        'Makefile README.md cmd formats lib pipelines tests'
}

test_install_stages_every_command_with_its_page_and_completion() {
    check make_here DESTDIR="$PWD/the stage" PREFIX=/opt/mtv install
    check equal "$(ls 'the stage')" opt
    cd 'the stage/opt/mtv' || return
    for program in "$BUILD"/bin/*; do
        name=${program##*/}
        check test -x "bin/$name"
        check test -s "share/man/man1/$name.1"
        check test -s "share/bash-completion/completions/$name"
    done
    check cmp share/doc/mtv/formats/binary.md "$ROOT/formats/binary.md"
}

test_the_links_between_installed_documents_lead_somewhere() {
    check make_here PREFIX="$PWD/usr" install
    find usr/share/doc -name '*.md' -exec grep -Ho '](\([^)#:]*[)#]\)' {} + | sed 's|[^/]*:](||; s|.$||' >links
    check contains "$(cat links)" doc/mtv/formats/README.md
    while read -r link; do
        [ -e "$link" ] || fail "no $link"
    done <links
}

test_uninstall_removes_what_was_installed_and_nothing_else() {
    mkdir -p 'my prefix/bin' 'my prefix/share/mtv'
    touch 'my prefix/bin/mtv-mine' 'my prefix/share/mtv/mine.mk'
    check make_here PREFIX="$PWD/my prefix" install
    check make_here PREFIX="$PWD/my prefix" uninstall
    check equal "$(find . ! -type d | sort)" "$(printf './my prefix/%s\n' bin/mtv-mine share/mtv/mine.mk)"
    check test ! -e 'my prefix/share/doc/mtv'
}

# stub NAME BODY: a command in bin/.
stub() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

# A machine is a folder of commands. This one has a compiler, is root, and lacks Bats and shunit2.
make_machine() {
    mkdir bin
    for name in chmod cp env make mktemp rm sh; do
        ln -s "$(command -v "$name")" bin/
    done
    stub cc 'exit 0'
    stub id 'echo 0'
}

# Its apt-get logs its arguments, and makes a command of each package.
# shellcheck disable=SC2016 # the stub expands them
stub_apt_get() {
    stub apt-get 'echo "$*" >>apt.log; for word; do case $word in bats | shunit2) cp bin/cc "bin/$word" ;; esac; done'
}

install_deps() {
    CC=cc PATH=$PWD/bin "$ROOT/pipelines/install-deps"
}

test_deps_installs_only_what_is_missing_and_only_once() {
    make_machine
    stub_apt_get
    stub bats ''
    check install_deps >/dev/null
    check equal "$(sed -n 's/.*install -y --no-install-recommends //p' apt.log)" shunit2
    rm apt.log
    check install_deps
    check test ! -e apt.log
}

test_deps_uses_sudo_unless_it_is_root() {
    make_machine
    stub_apt_get
    stub id 'echo 1000'
    check contains "$(install_deps 2>&1)" 'as root, run: apt-get install bats shunit2'
    stub sudo 'echo "$*" >>sudo.log; "$@"'
    check install_deps >/dev/null
    check contains "$(cat sudo.log)" 'bats shunit2'
}

test_deps_names_the_packages_where_there_is_no_apt_get() {
    make_machine
    rm bin/cc
    message=$(install_deps 2>&1)
    check equal $? 1
    check contains "$message" 'gcc libc6-dev zlib1g-dev bats shunit2'
}

# shellcheck source=/dev/null
. shunit2
