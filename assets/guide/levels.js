
const [COLUMNS, ROWS, CELL] = [256, 96, 4];
const levelView = byId("level");
let openLevel = 0;
/** The part of a turn that has gone past the left edge. */
let turned = 0;

function surface(width, height) {
  const context = element("canvas", { width, height }).getContext("2d");
  context.imageSmoothingEnabled = false;
  return context;
}

function blend(context, mode, source) {
  const { width, height } = context.canvas;
  context.globalCompositeOperation = mode;
  if (typeof source === "string") {
    context.fillStyle = source;
    context.fillRect(0, 0, width, height);
  } else {
    context.drawImage(source, 0, 0, width, height);
  }
}

/**
 * White where the game draws terrain, and black elsewhere. A page from file:// may not read a
 * picture's pixels, so this is done by blending: the palette's solid kinds are its light ones.
 */
function terrainMask(cells) {
  const mask = surface(COLUMNS, ROWS);
  blend(mask, "source-over", "#000");
  blend(mask, "luminosity", cells);
  blend(mask, "lighten", "#696969");
  blend(mask, "difference", "#696969");
  blend(mask, "color-dodge", "#fefefe");
  return mask;
}

/** A level that has a map in place of a terrain picture brings its cells with it. */
const cellsUrl = (level) => level.embedded_cells ?? (level.cells && urlOf(level.cells));

/** Draws the level as played, or its cells if the folder lacks its wall. */
async function drawLevel(level, canvas) {
  const [outer, inner, cells] = await Promise.all([...level.walls.map(loadPicture), loadUrl(cellsUrl(level))]);
  const context = canvas.getContext("2d");
  context.imageSmoothingEnabled = false;
  if (outer && inner && cells) {
    const [mask, front] = [terrainMask(cells), surface(canvas.width, canvas.height)];
    blend(front, "source-over", outer);
    blend(front, "multiply", mask.canvas);
    blend(mask, "difference", "#fff");
    blend(context, "source-over", inner);
    blend(context, "multiply", mask.canvas);
    blend(context, "lighter", front.canvas);
  } else if (cells ?? outer) {
    blend(context, "source-over", cells ?? outer);
  }
  canvas.dataset.drawn = "";
}

const titleOf = (level) => level.title || level.id;
const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;

const levelOfCanvas = new Map();
const levelWatcher = new IntersectionObserver((changes) => {
  for (const { target } of changes.filter((change) => change.isIntersecting)) {
    levelWatcher.unobserve(target);
    drawLevel(levelOfCanvas.get(target), target);
  }
}, { rootMargin: "400px" });

guide.levels.forEach((level, index) => {
  const canvas = element("canvas", { width: (COLUMNS * CELL) / 2, height: (ROWS * CELL) / 2 });
  const facts = `${level.id} · ${clock(level.seconds)} · save ${level.to_save} of ${level.lemmings}`;
  const card = element("button", { className: "item", onclick: () => showLevel(index) },
    canvas, element("b", {}, titleOf(level)), element("span", {}, facts));
  const skills = level.skills.filter(([, count]) => count > 0).map(([name]) => name);
  addItem("levels", card, ["level", titleOf(level), level.rules, ...skills, ...level.marks.map((mark) => mark.label)].join(" "));
  levelOfCanvas.set(canvas, level);
  levelWatcher.observe(canvas);
});

/** Lifts each label above those that it would cover. */
function markElements(level, cellSize) {
  const labels = [];
  return level.marks.map(({ kind, label, drained, strips = [], area: [left, bottom, right, top] }) => {
    const x = ((left % COLUMNS) + COLUMNS) % COLUMNS;
    const isHigh = (ROWS - top) * cellSize < 40;
    const [middle, width] = [(x + (right - left) / 2) * cellSize, 12 + 6.5 * label.length];
    const heightAt = (lift) => (isHigh ? bottom * cellSize - 18 * (lift + 1) : top * cellSize + 18 * lift);
    const covers = (lift) => labels.some((other) =>
      Math.abs(other.middle - middle) < (other.width + width) / 2 && Math.abs(other.height - heightAt(lift)) < 17);
    const lift = [0, 1, 2, 3].find((lift) => !covers(lift)) ?? 0;
    labels.push({ middle, width, height: heightAt(lift) });

    const mark = element("div", { className: `mark ${kind}${isHigh ? " high" : ""}${drained ? " drained" : ""}` }, element("b", {}, label));
    for (const [stripLeft, stripBottom, stripRight, stripTop] of drained ? [] : strips) {
      const across = (cells) => `${(100 * cells) / (right - left)}%`;
      const up = (cells) => `${(100 * cells) / (top - bottom)}%`;
      const strip = element("i", {});
      Object.assign(strip.style, {
        left: across(stripLeft - left), bottom: up(stripBottom - bottom), width: across(stripRight - stripLeft), height: up(stripTop - stripBottom),
      });
      mark.prepend(strip);
    }
    const [across, up] = [(cells) => `${(100 * cells) / COLUMNS}%`, (cells) => `${(100 * cells) / ROWS}%`];
    Object.assign(mark.style, { left: across(x), bottom: up(bottom), width: across(right - left), height: up(top - bottom) });
    mark.style.setProperty("--lift", lift);
    return mark;
  });
}

/** Lays enough copies side by side that no edge can come into view. */
function layOutLevel() {
  const level = guide.levels[openLevel];
  const cellSize = Math.max(2, Math.floor(Math.min((0.6 * innerHeight) / ROWS, Math.max(innerWidth / COLUMNS, CELL))));
  levelView.style.setProperty("--height", `${cellSize * ROWS}px`);
  const copies = Array.from({ length: Math.ceil(innerWidth / (cellSize * COLUMNS)) + 3 }, () => {
    const canvas = element("canvas", { width: COLUMNS * CELL, height: ROWS * CELL });
    drawLevel(level, canvas);
    const kinds = cellsUrl(level) ? [element("img", { src: cellsUrl(level), alt: "" })] : [];
    return element("div", { className: "turn" }, canvas, ...kinds, ...markElements(level, cellSize));
  });
  copies.forEach((copy, index) => { copy.ariaHidden = index !== 1; });
  byId("strip").replaceChildren(...copies);
  turnBy(0);
}

function turnBy(pixels) {
  const width = byId("strip").firstChild.offsetWidth;
  turned = (((turned + pixels / width) % 1) + 1) % 1;
  byId("strip").style.translate = `${-Math.round((1 + turned) * width)}px`;
}

/** Says which cell is under the pointer, counted as in the terrain picture and the rules. */
function showPosition({ clientX, clientY }) {
  const turn = byId("strip").firstChild.getBoundingClientRect();
  const x = Math.floor(((clientX - turn.left) / turn.width) * COLUMNS) % COLUMNS;
  const y = Math.floor(((clientY - turn.top) / turn.height) * ROWS);
  byId("level-position").value = y >= 0 && y < ROWS ? `x ${x}, y ${y}` : "";
}

function showLevel(index) {
  openLevel = index;
  const level = guide.levels[index];
  const pairs = (rows) => rows.flatMap(([name, value]) =>
    [element("dt", {}, name), element("dd", { className: value === 0 ? "none" : "" }, String(value))]);
  const files = [[level.rules, level.embedded_cells ? "the map, for Tiled" : "rules"], [level.cells, "terrain"], [level.walls[0], "the terrain's look"], [level.walls[1], "the wall behind"]];
  byId("level-title").textContent = titleOf(level);
  byId("level-id").textContent = level.id;
  byId("level-rules").replaceChildren(...pairs([["time", clock(level.seconds)], ["lemmings", level.lemmings], ["to save", level.to_save]]));
  byId("level-skills").replaceChildren(...pairs(level.skills));
  byId("level-files").replaceChildren(...files.filter(([path]) => path).map(([path, what]) =>
    element("li", {}, element("a", { href: urlOf(path) }, path), element("span", {}, ` ${what}`))));
  // A page that is opened from a folder may show pictures, and may read no other file.
  const unshown = level.embedded_cells ? "edits of the map" : "edits of the rules file";
  byId("level-unshown").textContent =
    `This page does not show ${unshown}. To see them, run the command below from outside this folder, with this folder as FOLDER. Then open preview/index.html.`;
  showDialog(levelView, level.rules);
  turned = 0;
  layOutLevel();
}

function stepLevel(step) {
  const visible = findable.levels.flatMap(({ node }, index) => (node.hidden ? [] : [index]));
  showLevel(visible[(visible.indexOf(openLevel) + step + visible.length) % visible.length]);
}

showInDialog.level = (rules) => {
  const index = guide.levels.findIndex((level) => level.rules === rules);
  if (index >= 0 && !findable.levels[index].node.hidden) showLevel(index);
};

function showLayers() {
  levelView.classList.toggle("marks", byId("show-marks").checked);
  levelView.classList.toggle("kinds", byId("show-kinds").checked);
  byId("legend").hidden = !byId("show-kinds").checked;
}

byId("legend").querySelector("ul").append(...guide.palette.map(({ name, colour, isPaint }) => {
  const code = `#${colour.map((channel) => channel.toString(16).padStart(2, "0")).join("").toUpperCase()}`;
  return element("li", {}, element("i", { style: `background: ${code}` }), element("code", {}, code), name,
    element("span", {}, isPaint ? "" : " (not for painting)"));
}));

const levelKeys = {
  ArrowLeft: () => turnBy(-64),
  ArrowRight: () => turnBy(64),
  PageUp: () => stepLevel(-1),
  PageDown: () => stepLevel(1),
  m: () => byId("show-marks").click(),
  t: () => byId("show-kinds").click(),
};

dialogKeys.set(levelView, levelKeys);
byId("show-marks").onchange = byId("show-kinds").onchange = showLayers;
byId("level-previous").onclick = levelKeys.PageUp;
byId("level-next").onclick = levelKeys.PageDown;
byId("level-close").onclick = () => levelView.close();
levelView.addEventListener("close", () => findable.levels[openLevel].node.focus());
byId("cylinder").onpointerdown = (event) => byId("cylinder").setPointerCapture(event.pointerId);
byId("cylinder").onpointermove = (event) => {
  if (event.buttons) turnBy(-event.movementX);
  showPosition(event);
};
byId("cylinder").onpointerleave = () => { byId("level-position").value = ""; };
byId("cylinder").addEventListener("wheel", (event) => {
  if (event.ctrlKey) return;
  event.preventDefault();
  turnBy(event.deltaX + event.deltaY);
  showPosition(event);
}, { passive: false });
addEventListener("resize", () => { if (levelView.open) layOutLevel(); });
showLayers();
