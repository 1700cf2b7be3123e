# What every command owes its user: --help, --version, a man page that agrees with them, and completion.
load ../helpers

setup() {
    pages=("$ROOT"/cmd/*/*.1 "$ROOT"/pipelines/*.1)
    commands=$(for page in "${pages[@]}"; do basename "$page" .1; done | sort)
}

# Both print a line for each option, such as "-d --data" or "--paper".
options_in_help() {
    "$1" --help | sed -nE 's/^  (-[[:alnum:]], |    )(--[a-z0-9-]+).*/\1\2/p' | sed 's/,//; s/^ *//' | sort
}

options_in_page() {
    awk 'tagged { print } { tagged = $1 == ".TP" }' "$1" | sed 's/\\f[BIRP]//g; s/\\-/-/g' |
        sed -nE 's/^(-[[:alnum:]], )?(--[a-z0-9-]+).*/\1\2/p' | sed 's/,//' | sort
}

# completions WORD...: what Bash offers for the last word, on one line.
completions() {
    # shellcheck source=pipelines/completion.bash
    source "$ROOT/pipelines/completion.bash"
    COMP_WORDS=("$@")
    COMP_CWORD=$(($# - 1))
    _mtv "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}

@test "every command has a man page" {
    equal "$(cd "$BUILD/bin" && printf '%s\n' * | sort)" "$commands"
}

@test "every command's --help and man page list the same options" {
    for page in "${pages[@]}"; do
        name=$(basename "$page" .1)
        options_in_help "$name" >"$name.help"
        options_in_page "$page" >"$name.page"
        if [[ $name == mtv ]]; then # its page leaves the options that it passes on to the pages of their tools
            cat "$ROOT"/cmd/{fimi2bin,mtv-step,mtv-rules,mtv-report}/*.1 | options_in_page - | grep -Fx -f mtv.help |
                sort -u -o mtv.page - mtv.page
        fi
        grep -qx -e '-h --help' "$name.help"
        diff -u "$name.help" "$name.page"
    done
}

@test "every command's --help has an example that uses it" {
    for name in $commands; do
        contains "$("$name" --help | sed -n '/^Example/,/^$/p')" "$name"
    done
}

@test "every command prints the Makefile's version" {
    version=$(sed -n 's/^VERSION = //p' "$ROOT/Makefile")
    for name in $commands; do
        equal "$("$name" --version)" "$name $version"
    done
}

@test "every command refuses an unknown option with status 2" {
    for name in $commands; do
        fails_with 2 --no-such-option "$name" --no-such-option </dev/null
    done
}

@test "completion is set up for every command" {
    # shellcheck source=pipelines/completion.bash
    source "$ROOT/pipelines/completion.bash"
    equal "$(complete -p | awk '/-F _mtv / { print $NF }' | sort)" "$commands"
}

@test "completion offers options" {
    equal "$(completions mtv-step --pap)" --paper
    equal "$(completions mtv --vers)" --version
}

@test "completion offers an option's values" {
    export MAY_EXIT=2 # it learns the values from the refusal of a wrong one
    equal "$(completions mtv-pval --adjust '')" 'bonferroni holm none'
    equal "$(completions mtv --score b)" bic
    equal "$(completions mtv-step --score = m)" mdl
    equal "$(completions mtv-fit -b items,s)" items,sizes
    equal "$(completions mtv --role cat)" category=
    equal "$(completions mtv --role d)" date=
    equal "$(completions mtv --segments '')" auto
}

@test "completion leaves file names to Bash, and writes no file" {
    equal "$(completions mtv-step --output '')" ''
    equal "$(ls)" ''
}
