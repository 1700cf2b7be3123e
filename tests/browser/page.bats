# shellcheck shell=bats
# The page of mtv-report in headless Chromium. `bash .ci/run browser` runs this; `make test` does not.

load ../helpers
load ../support/models
load ../support/reports

# in_browser PAGE WIDTH: opens PAGE at that width in pixels, runs the JavaScript on standard input, and prints what
# that passes to say(). There, all(SELECTOR) lists the page's elements, shown(SELECTOR) the visible ones, and
# find(TEXT) types into its first search field. Fails if anything reaches the console.
in_browser() {
    local options=(--headless --disable-gpu --no-first-run --disable-background-networking
        --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir="$PWD/profile" --allow-file-access-from-files
        --enable-logging=stderr)
    # Chromium has no sandbox for root, which is who runs CI in a container.
    ((EUID != 0)) || options+=(--no-sandbox)
    cat >driver.html <<END
<!DOCTYPE html><meta charset="utf-8"><pre></pre><iframe src="$1" width="$2" height="800" style="border: 0"></iframe>
<script>
onload = () => {
    const page = frames[0].document;
    const say = (...words) => document.querySelector("pre").append("\nsaid " + words.flat().join(" ") + "\n");
    const all = (selector) => Array.from(page.querySelectorAll(selector));
    const shown = (selector) => all(selector).filter((element) => element.checkVisibility());
    const find = (text) => Object.assign(all("input")[0], {value: text}).dispatchEvent(new Event("input"));
    $(cat)
};
</script>
END
    timeout 120 chromium "${options[@]}" --dump-dom "file://$PWD/driver.html" >dom.html 2>browser.log || return
    ! grep CONSOLE browser.log >&2 && sed -n 's/^said //p' dom.html
}

# Writes page.html with 15 themes. Theme N is the pair aN, bN in 40 - N rows; only the first has a third item and a
# detail. Equal numbers of rows have only one item of a pair.
page_of_themes() {
    local n
    for n in {2..15}; do repeat_rows $((40 - n)) "a$n b$n" 2 "a$n" 2 "b$n"; done >rows.txt
    repeat_rows 39 'a1 b1 c1' 10 'a1 b1' 2 a1 2 b1 2 c1 >>rows.txt
    to_binary <rows.txt >rows.bin
    { echo a1,b1,c1 && for n in {1..15}; do echo "a$n,b$n"; done; } | mtv-fit -d rows.bin >rows.mtv
    mtv-report -m rows.mtv -d rows.bin --html >page.html
}

@test "a search keeps the lines that have the text, folded ones too" {
    page_of_themes
    in_browser page.html 1000 >said <<'END'
        const ids = () => shown("#themes tbody tr").map((line) => line.id);
        find(" B14 ");
        say(ids(), all("#themes output")[0].textContent, shown("bdi.found").map((name) => name.textContent));
        find("zebra");
        say(ids().length);
        find("");
        say(ids().length, all(".found").length);
END
    equal "$(<said)" $'theme-14 1 of 15 b14\n0\n10 0'
}

@test "a click on a heading sorts all the lines, and a second reverses them" {
    page_of_themes
    in_browser page.html 1000 >said <<'END'
        const heading = all("#themes th button").find((button) => button.textContent === "rows");
        for (const click of [1, 2]) {
            heading.click();
            say(shown("#themes tbody tr").map((line) => line.cells[2].textContent));
        }
END
    equal "$(<said)" "$(echo {39..30} && echo {25..34})"
}

@test "details, the rest of a table, and a line that a picture links to all unfold" {
    page_of_themes
    in_browser page.html 390 >said <<'END'
        const counts = () => say(["#themes li", "#themes tbody tr", "#itemsets tbody tr"].map((s) => shown(s).length));
        counts();
        all("#themes summary")[0].click();
        counts();
        all("#themes .unfolder")[0].click();
        counts();
        all("#surprise a[href='#itemset-16']")[0].dispatchEvent(new MouseEvent("click", {bubbles: true}));
        counts();
END
    equal "$(<said)" $'0 10 10\n1 10 10\n1 15 10\n1 15 16'
}

@test "choosing a column shows its panel and its arcs, and a wide map unfolds" {
    # Each of 20 columns x goes with its own y in nine rows of ten.
    awk 'BEGIN { srand(1)
        for (row = 0; row <= 500; row++) for (c = 1; c <= 20; c++) {
            x = rand() < 0.5; y = rand() < 0.9 ? x : !x
            printf "%s,%s%s", row ? "v" x : "x" c, row ? "w" y : "y" c, c < 20 ? "," : "\n" } }' |
        fimi2bin -q --format table | mtv-links -q | mtv-report --html >page.html
    in_browser page.html 390 >said <<'END'
        const name = all("nav a").find((link) => link.textContent === "x7");
        const state = () => say(shown("aside bdi").map((text) => text.textContent), all("g.chosen").length);
        state();
        name.click();
        state();
        name.click();
        state();
        const isWhole = () => all(".graph")[0].offsetHeight >= all("nav a").length * name.offsetHeight;
        say(isWhole());
        all("#columns .unfolder")[0].click();
        say(isWhole());
END
    equal "$(<said)" $'0\nx7 y7 1\n0\nfalse\ntrue'
}

@test "no kind of page scrolls sideways on a phone, even with long names" {
    local long page
    long=$(printf 'Unbroken%.0s' {1..12})
    sed "1s/[a-z][a-z]*/&$long/g; 2,\$s/,\\([a-z]\\)/,$long\\1/g" "$BATS_TEST_DIRNAME/../../pipelines/demo/gym.csv" >gym.csv
    mtv -q --themes --title "$long" --page themes.html gym.csv >/dev/null
    mtv -q --flat --page flat.html gym.csv >/dev/null
    mtv -q --unusual 3 --page links.html gym.csv >/dev/null
    mtv -q --target "left$long" --holdout 20% --page target.html gym.csv >/dev/null
    mtv -q --segments 8 --page segments.html gym.csv >/dev/null
    for page in themes flat links target segments; do
        in_browser "$page.html" 390 >said <<'END'
            all(".unfolder, details:not([open]) summary, nav a").forEach((element) => element.click());
            say(frames[0].innerWidth, page.documentElement.scrollWidth <= page.documentElement.clientWidth);
END
        equal "$page $(<said)" "$page 390 true"
    done
}

@test "an error in the page's script fails a test" {
    page_of_themes
    sed 's/^"use strict";/syntax error/' page.html >broken.html
    run -1 in_browser broken.html 1000 </dev/null
    contains "$output" SyntaxError
}
