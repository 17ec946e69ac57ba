"use strict";

const MAX_ROW_SIZE = 64;
/** In pixels, as in the style sheet. */
const OFFSET_WIDTH = 48;
const CELL_WIDTH = 11;
const ROW_HEIGHT = 20;
/** A byte that cost fewer bits than the nth of these has the nth colour. */
const COST_STEPS = [0.5, 1, 2, 4, 6, 8];

/** @type {(id: string) => HTMLElement} */
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
/** @type {HTMLElement[]} One for each byte. */
const cells = [];
/** The token that gave each byte. */
const tokenOf = [];
/** @type {HTMLElement[]} */
let marked = [];
let current = -1;
let rowSize = 0;

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** @type {(number: number) => string} */
const grouped = (number) => number.toLocaleString("en");
/** @type {(number: number, noun: string) => string} */
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @type {(byte: number | null) => string} */
function glyph(byte) {
  if (byte === null) return "?";
  if (byte === 10) return "¶";
  return byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·";
}

/** @type {(bits: number) => string} */
function costClass(bits) {
  return `cost${COST_STEPS.filter((step) => bits >= step).length}`;
}

function makeCells() {
  for (const token of data.tokens) {
    token.start = cells.length;
    const end = Math.min(token.start + token.size, data.bytes.length);
    for (let index = token.start; index < end; index++) {
      const cell = element("span", costClass(token.bits / token.size), glyph(data.bytes[index]));
      if (index === token.start) cell.classList.add("first");
      cell.index = index;
      cells.push(cell);
      tokenOf.push(token);
    }
  }
}

/** Deals the cells into rows of as many eights as the window has room for. */
function fitRows() {
  const padding = 2 * parseFloat(getComputedStyle(document.body).paddingLeft);
  const room = document.documentElement.clientWidth - padding - OFFSET_WIDTH;
  const fitting = Math.min(MAX_ROW_SIZE, 8 * Math.max(1, Math.floor(room / CELL_WIDTH / 8)));
  if (fitting === rowSize) return;
  const firstInView = rowSize * Math.floor(-byId("bytes").getBoundingClientRect().top / ROW_HEIGHT);
  rowSize = fitting;
  byId("bytes").style.setProperty("--row-size", rowSize);
  byId("bytes").replaceChildren();
  for (let offset = 0; offset < cells.length; offset += rowSize) {
    const row = element("div", "row", ...cells.slice(offset, offset + rowSize));
    row.dataset.offset = offset;
    byId("bytes").append(row);
  }
  // Turning a phone must not lose the reader's place.
  if (firstInView > 0) cells[current >= 0 ? current : firstInView]?.scrollIntoView({ block: "center" });
}

function drawFacts() {
  const average = data.size > 0 ? `, ${(data.bits / data.size).toFixed(2)} bits for a byte` : "";
  byId("totals").textContent = `${data.format}: ${counted(Math.ceil(data.bits / 8), "byte")} give ${grouped(data.size)}${average}.`;
  byId("problems").append(...data.problems.map((text) => element("li", "", text)));
  byId("cut").hidden = cells.length === data.size;
  byId("cut").textContent = `Only the first ${counted(cells.length, "byte")} of ${grouped(data.size)} are shown.`;
  for (const step of COST_STEPS) byId("legend").append(element("span", costClass(step - 0.01), `< ${step}`));
  byId("legend").append(element("span", costClass(Infinity), `${COST_STEPS.at(-1)}+`));

  const listed = data.sections.length < data.section_count ? `, of which the first ${grouped(data.sections.length)} are listed` : "";
  byId("sections-title").textContent = counted(data.section_count, data.format === "packed" ? "chunk" : "block") + listed;
  for (const { index, method, bits, size } of data.sections) {
    const texts = [String(index), method, grouped(bits), grouped(size)];
    byId("sections").append(element("tr", "", ...texts.map((text) => element("td", "", text))));
  }
}

/** @type {(token: {size: number, start: number, distance?: number, codes: string[]}) => string} */
function meaningOf(token) {
  if (token.distance) return `Copy of ${counted(token.size, "byte")} from ${grouped(token.start - token.distance)}, distance ${grouped(token.distance)}`;
  return token.codes.length > 0 ? "Literal" : `${counted(token.size, "stored byte")}`;
}

/** @type {(start: number, size: number, className: string) => void} */
function mark(start, size, className) {
  for (const cell of cells.slice(Math.max(start, 0), Math.max(start + size, 0))) {
    cell.classList.add(className);
    marked.push(cell);
  }
}

/** @type {(index: number) => void} */
function select(index) {
  current = index;
  const token = tokenOf[index];
  for (const cell of marked) cell.classList.remove("current", "same-token", "source");
  marked = [];
  if (token.distance) {
    mark(token.start - token.distance, token.size, "source");
    mark(token.start, token.size, "same-token");
  }
  mark(index, 1, "current");

  const byte = data.bytes[index];
  const value = byte === null ? "unknown" : `0x${byte.toString(16).padStart(2, "0")}`;
  const place = `${Math.floor(token.bit / 8)}.${token.bit % 8}`;
  byId("token").replaceChildren(
    element("p", "", `Byte ${grouped(index)}: ${value}`),
    element("p", "", element("b", "", meaningOf(token))),
    element("p", "", `${counted(token.bits, "bit")} at ${place}, ${(token.bits / token.size).toFixed(2)} for a byte`),
    element("p", "", element("code", "", token.codes.join(" · "))),
  );
}

/** @type {(key: string) => number | undefined} Where the key leads. */
function target(key) {
  const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -rowSize, ArrowDown: rowSize, PageUp: -16 * rowSize, PageDown: 16 * rowSize };
  if (key === "Home") return 0;
  if (key === "End") return cells.length - 1;
  if (!(key in steps)) return undefined;
  return current < 0 ? 0 : Math.min(Math.max(current + steps[key], 0), cells.length - 1);
}

/** @type {(event: PointerEvent) => void} */
function selectPointedAt({ target: cell }) {
  if (cell.index !== undefined && cell.index !== current) select(cell.index);
}

// Scrolling by keyboard moves other bytes under a pointer that rests, so only its own moves count.
byId("bytes").addEventListener("pointermove", selectPointedAt);
// A finger taps without moving.
byId("bytes").addEventListener("click", selectPointedAt);
addEventListener("resize", fitRows);
addEventListener("keydown", (event) => {
  const index = target(event.key);
  if (index === undefined || cells.length === 0 || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  select(index);
  cells[index].scrollIntoView({ block: "nearest" });
});

makeCells();
fitRows();
drawFacts();
