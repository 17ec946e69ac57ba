const language = ({ path }) => fileName(path).replace(/\.ltx\.txt$/i, "");
// English comes first, as what the others translate.
const tables = guide.texts.toSorted((a, b) => (language(b) === "UK") - (language(a) === "UK"));
const headings = tables.map((table) =>
  element("th", { scope: "col" }, element("a", { href: urlOf(table.path), title: table.path }, language(table))));
const body = element("tbody", {});
const count = tables.reduce((most, table) => Math.max(most, table.lines.length), 0);
for (let line = 0; line < count; line++) {
  const strings = tables.map((table) => table.lines[line] ?? "");
  const row = element("tr", {}, element("th", { scope: "row" }, String(line + 1)),
    ...strings.map((string) => element("td", { dir: "auto" }, string)));
  addItem("texts", row, [...strings, ...tables.map((table) => table.path)].join(" "), body);
}
const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "line"), ...headings));
byId("texts").querySelector(".items").append(element("table", {}, head, body));
