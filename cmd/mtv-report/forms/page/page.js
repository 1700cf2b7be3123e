// Adds finding and sorting to the tables. The page is complete without this script.
"use strict";

function addFinder(finder, lines) {
    const field = finder.querySelector("input");
    const total = lines.length.toLocaleString("en");

    function find() {
        const wanted = field.value.trim().toLowerCase();
        let shown = 0;
        for (const line of lines) {
            const names = Array.from(line.querySelectorAll("bdi"));
            const found = names.filter((name) =>
                name.classList.toggle("found", wanted !== "" && name.textContent.toLowerCase().includes(wanted)));
            line.hidden = wanted !== "" && found.length === 0;
            shown += line.hidden ? 0 : 1;
            if (found.length > 0)
                found[0].closest("details")?.setAttribute("open", "");
        }
        finder.querySelector("output").textContent = wanted === "" ? `all ${total}` : `${shown} of ${total}`;
    }

    // A link must not lead to a hidden line.
    document.addEventListener("click", (event) => {
        if (event.target.closest("a[href]")) {
            field.value = "";
            find();
        }
    });
    field.addEventListener("input", find);
    find();
    finder.hidden = false;
}

function addSorting(table, lines) {
    function sortBy(heading) {
        const rising = heading.getAttribute("aria-sort") === "descending";
        const value = (line) => Number(line.cells[heading.cellIndex].dataset.value) * (rising ? 1 : -1);
        for (const other of heading.parentNode.cells)
            other.removeAttribute("aria-sort");
        heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
        table.tBodies[0].append(...lines.slice().sort((a, b) => value(a) - value(b)));
    }

    for (const heading of table.querySelectorAll("th:not(.items)")) {
        const button = document.createElement("button");
        button.append(...heading.childNodes);
        button.addEventListener("click", () => sortBy(heading));
        heading.append(button);
    }
}

for (const finder of document.querySelectorAll(".finder")) {
    const table = finder.closest("section").querySelector("table");
    const lines = Array.from(table.tBodies[0].rows);
    addFinder(finder, lines);
    addSorting(table, lines);
}
