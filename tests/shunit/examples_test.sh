#!/bin/sh
# The examples in the README and the cookbook run, and print what those show.
# After a change that is meant to alter their output: tests/examples --update README.md pipelines/README.md

# shellcheck source=tests/helpers.sh
. "$(dirname "$0")/../helpers.sh"

shows_real_output() {
    "$ROOT/tests/examples" "$1" >actual.md && diff "$1" actual.md
}

# shellcheck disable=SC2016 # the backquotes are Markdown's
write_example() {
    printf '```sh\n%s\n```\n\n```text\n%s\n```\n' "$1" "$2" >example.md
}

test_the_readme_shows_real_output() {
    check shows_real_output "$ROOT/README.md"
}

test_the_cookbook_shows_real_output() {
    check shows_real_output "$ROOT/pipelines/README.md"
}

test_stale_output_is_noticed_and_can_be_updated() {
    write_example 'echo new' old
    assertFalse 'shows_real_output example.md'
    check "$ROOT/tests/examples" --update example.md
    check contains "$(cat example.md)" "$(printf 'text\nnew')"
    check shows_real_output example.md
}

test_a_failing_command_is_noticed() {
    write_example "$(printf 'false\necho same')" same
    assertFalse 'shows_real_output example.md'
}

# shellcheck source=/dev/null
. shunit2
