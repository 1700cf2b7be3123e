// Adds finding, sorting and folding to the tables, and choosing to the map of columns. The page is complete
// without this script.
"use strict";

const FIRST_LINES = 10, MOST_NAMES = 30; // a longer table, or map, is folded
const figure = (count) => count.toLocaleString("en");

// Puts a button below `element` that calls `unfold`.
function addUnfolder(element, total, unfold) {
    const button = document.createElement("button");
    button.className = "unfolder";
    button.textContent = `Show all ${figure(total)}`;
    button.addEventListener("click", unfold);
    element.after(button);
    return button;
}

// Shows a table's first lines, or all of them, or those that hold what the reader looks for.
function addFinder(finder, table) {
    const field = finder.querySelector("input");
    const total = table.tBodies[0].rows.length;
    const unfolder = addUnfolder(table, total, unfold);
    let isFolded = total > FIRST_LINES + 2;

    function show() {
        const wanted = field.value.trim().toLowerCase();
        let shown = 0;
        for (const line of table.tBodies[0].rows) {
            const texts = Array.from(line.querySelectorAll("bdi, .sentence, .bars p:first-child"));
            const found = texts.filter((text) =>
                text.classList.toggle("found", wanted !== "" && text.textContent.toLowerCase().includes(wanted)));
            line.hidden = wanted !== "" ? found.length === 0 : isFolded && shown === FIRST_LINES;
            shown += line.hidden ? 0 : 1;
            found[0]?.closest("details")?.setAttribute("open", "");
        }
        finder.querySelector("output").textContent = shown < total ? `${figure(shown)} of ${figure(total)}` : "";
        unfolder.hidden = !isFolded || wanted !== "";
    }

    // A link must not lead to a hidden line.
    function reveal(hash) {
        const line = document.getElementById(hash.slice(1));
        if (table.contains(line) && line.hidden)
            unfold();
    }

    function unfold() {
        field.value = "";
        isFolded = false;
        show();
    }

    field.addEventListener("input", show);
    document.addEventListener("click", (event) => reveal(event.target.closest("a[href]")?.getAttribute("href") ?? ""));
    finder.hidden = false;
    show();
    reveal(location.hash);
    return show;
}

function addSorting(table, onSorted) {
    const lines = Array.from(table.tBodies[0].rows);

    function sortBy(heading) {
        const rising = heading.getAttribute("aria-sort") === "descending";
        const value = (line) => Number(line.cells[heading.cellIndex].dataset.value) * (rising ? 1 : -1);
        for (const other of heading.parentNode.cells)
            other.removeAttribute("aria-sort");
        heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
        table.tBodies[0].append(...lines.slice().sort((a, b) => value(a) - value(b)));
        onSorted();
    }

    for (const heading of table.querySelectorAll("th:not(.items)")) {
        const button = document.createElement("button");
        button.append(...heading.childNodes);
        button.addEventListener("click", () => sortBy(heading));
        heading.append(button);
    }
}

// A click on a name shows its panel and its arcs; a second click shows all arcs again.
function addChoosing(network) {
    const names = Array.from(network.querySelectorAll("nav a"));

    function choose(chosen) {
        for (const name of names) {
            name.classList.toggle("chosen", name === chosen);
            network.querySelector(name.hash).classList.toggle("shown", name === (chosen ?? names[0]));
        }
        for (const arc of network.querySelectorAll("[data-ends]"))
            arc.classList.toggle("chosen", arc.dataset.ends.split(" ").includes(chosen?.hash.slice(1)));
        network.classList.toggle("has-choice", chosen !== null);
    }

    for (const name of names) {
        name.addEventListener("click", (event) => {
            event.preventDefault();
            choose(name.classList.contains("chosen") ? null : name);
        });
    }
    choose(null);
    if (names.length > MOST_NAMES) {
        network.classList.add("is-folded");
        addUnfolder(network, names.length, (event) => {
            network.classList.remove("is-folded");
            event.target.remove();
        });
    }
}

for (const finder of document.querySelectorAll(".finder")) {
    const table = finder.closest("section").querySelector("table");
    addSorting(table, addFinder(finder, table));
}
document.querySelectorAll(".network").forEach(addChoosing);
