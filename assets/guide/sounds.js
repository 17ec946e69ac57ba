
const speaker = element("audio", { id: "speaker" });
let sounding = null;

function silence() {
  speaker.pause();
  sounding?.setAttribute("aria-pressed", false);
  sounding = null;
}

function toggleSound(button, path) {
  const wasSounding = sounding === button;
  silence();
  if (wasSounding) return;
  sounding = button;
  button.ariaPressed = true;
  speaker.src = urlOf(path);
  speaker.play().catch((error) => {
    if (error.name !== "NotSupportedError") return;
    button.lastChild.textContent = "this browser cannot play it";
    silence();
  });
}

speaker.onended = silence;
byId("sounds").append(speaker);
for (const path of guide.sounds) {
  const button = element("button", { className: "item", ariaPressed: false, onclick: () => toggleSound(button, path) },
    element("b", {}, fileName(path)), element("span", {}, path.slice(0, -fileName(path).length - 1) || "/"));
  addItem("sounds", button, `sound ${path}`);
}
