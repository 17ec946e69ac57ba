
/** No view is given more room than this, whatever its file claims. */
const MAX_SIDE = 256;
const MARGIN = 4;
const clipOfCanvas = new Map();
const clipsInView = new Set();
let isPaused = matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Each direction as its view and whether that is mirrored. With five views, the last three are. */
function directionsOf(clip) {
  const count = Math.min(8, clip.frames.reduce((most, views) => Math.max(most, views.length), 0));
  const own = Array.from({ length: count }, (_, view) => [view, false]);
  return count === 5 ? [...own, [3, true], [2, true], [1, true]] : own;
}

/** The room that all views need around their anchor. */
function extentOf(clip) {
  const extent = { side: 1, above: 1, below: 0 };
  for (const [, , , width, height, x, y] of clip.frames.flat()) {
    extent.side = Math.min(MAX_SIDE, Math.max(extent.side, Math.abs(x), Math.abs(width - x)));
    extent.above = Math.min(MAX_SIDE, Math.max(extent.above, y + height));
    extent.below = Math.min(MAX_SIDE, Math.max(extent.below, -y));
  }
  return extent;
}

function drawClip(player, frame) {
  const { canvas, clip, sheets, directions, extent } = player;
  const context = canvas.getContext("2d");
  player.frame = canvas.dataset.frame = frame;
  context.clearRect(0, 0, canvas.width, canvas.height);
  directions.forEach(([view, isMirrored], direction) => {
    const [sheet, left, top, width, height, x, y] = clip.frames[frame][view] ?? [];
    if (!sheets[sheet] || !width || !height) return;
    context.setTransform(isMirrored ? -1 : 1, 0, 0, 1, (2 * direction + 1) * (extent.side + MARGIN), extent.above + MARGIN);
    context.drawImage(sheets[sheet], left, top, width, height, -x, -y - height, width, height);
  });
  context.resetTransform();
}

function playClips(milliseconds) {
  for (const player of isPaused ? [] : clipsInView) {
    const frame = Math.floor(milliseconds / 1000 / (player.clip.seconds ?? Infinity)) % player.clip.frames.length;
    if (player.sheets && frame !== player.frame && frame >= 0) drawClip(player, frame);
  }
  requestAnimationFrame(playClips);
}

const clipWatcher = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    const player = clipOfCanvas.get(target);
    clipsInView[isIntersecting ? "add" : "delete"](player);
    if (!isIntersecting || player.sheets) continue;
    player.sprite.loading ??= Promise.all(player.sprite.sheets.map(loadPicture));
    player.sprite.loading.then((sheets) => drawClip(Object.assign(player, { sheets }), 0));
  }
}, { rootMargin: "200px" });

for (const sprite of guide.sprites) {
  for (const clip of sprite.clips.filter((clip) => clip.frames.some((views) => views.length > 0))) {
    const [directions, extent] = [directionsOf(clip), extentOf(clip)];
    const [width, height] = [2 * directions.length * (extent.side + MARGIN), extent.above + extent.below + 2 * MARGIN];
    const canvas = element("canvas", { width, height, role: "img", ariaLabel: clip.name });
    canvas.style.width = `${height <= 80 ? 2 * width : width}px`;
    const lacks = clip.frames.flat().some(([sheet]) => !sprite.sheets[sheet]) ? " · its sheet is not in this folder" : "";
    const facts = `${fileName(sprite.path)} · ${counted(clip.frames.length, "frame")} · ${counted(directions.length, "direction")}${lacks}`;
    const card = element("figure", { className: "item", tabIndex: 0, title: sprite.sheets.filter(Boolean).join("\n") },
      canvas, element("b", {}, clip.name), element("span", {}, facts));
    addItem("sprites", card, `${clip.name} ${sprite.path}`);
    clipOfCanvas.set(canvas, { canvas, sprite, clip, directions, extent });
    clipWatcher.observe(canvas);
  }
}

byId("pause").ariaPressed = isPaused;
byId("pause").onclick = () => {
  isPaused = !isPaused;
  byId("pause").ariaPressed = isPaused;
  byId("pause").textContent = isPaused ? "Play" : "Pause";
};
if (isPaused) byId("pause").textContent = "Play";
requestAnimationFrame(playClips);
