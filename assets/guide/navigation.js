
/** The pictures have a search of their own, which has run by now. */
function filterGuide() {
  const terms = searchable(search.value).split(/\s+/);
  const counts = {};
  for (const [part, items] of Object.entries(findable)) {
    for (const { node, words } of items) node.hidden = !terms.every((term) => words.includes(term));
    counts[part] = items.filter(({ node }) => !node.hidden).length;
  }
  counts.pictures = shown.length;
  const links = [];
  for (const [part, count] of Object.entries(counts)) {
    const heading = byId(part).querySelector("h2");
    byId(part).hidden = count === 0;
    heading.querySelector("small").textContent = count.toLocaleString("en");
    if (count > 0) links.push(element("a", { href: `#${part}` }, heading.firstChild.data, element("span", {}, count.toLocaleString("en"))));
  }
  byId("parts").replaceChildren(...links);
  byId("no-match").hidden = links.length > 0;
}

/** What the arrow keys stop at, in order. The first picture leads on to the others. */
function stops() {
  const own = [...byId("guide").querySelectorAll("section .item, section .items[tabindex]")];
  return [...own.filter((node) => !node.closest("[hidden]")), ...shown.slice(0, 1).map((card) => card.link)];
}

/** The nearest stop in the next row up or down. */
function stopInNextRow(all, index, step) {
  const from = all[index].getBoundingClientRect();
  const ahead = (step > 0 ? all.slice(index + 1) : all.slice(0, index).reverse())
    .map((node) => ({ node, box: node.getBoundingClientRect() }))
    .filter(({ box }) => Math.abs(box.top - from.top) > 1);
  const row = ahead.filter(({ box }) => Math.abs(box.top - ahead[0].box.top) <= 1);
  row.sort((a, b) => Math.abs(a.box.left - from.left) - Math.abs(b.box.left - from.left));
  return row[0]?.node ?? (step < 0 ? search : all[index]);
}

const openDialog = () => [...dialogKeys.keys()].find((dialog) => dialog.open);

/** What a key does in the guide, if anything. Other keys are left to the pictures. */
function guideAction({ key, target }) {
  if (openDialog()) return dialogKeys.get(openDialog())[key.length === 1 ? key.toLowerCase() : key];
  const all = stops();
  const index = all.indexOf(target);
  const go = (node) => node && (() => node.focus());
  if (target === search) return ["ArrowDown", "Enter"].includes(key) && go(all[0]);
  if (target === document.body) return key === "ArrowRight" && go(all[0]);
  if (index < 0) return null;
  const back = { ArrowLeft: () => go(all[index - 1]), ArrowUp: () => go(stopInNextRow(all, index, -1)) };
  const onward = { ArrowRight: () => go(all[index + 1]), ArrowDown: () => go(stopInNextRow(all, index, 1)), Escape: () => go(search) };
  if (main.contains(target)) return back[key]?.();
  // The texts scroll by the arrow keys, and let go only at their ends.
  const isAtEnd = { ArrowUp: target.scrollTop <= 0, ArrowDown: target.scrollTop + target.clientHeight >= target.scrollHeight - 1 };
  return isAtEnd[key] !== false && { ...back, ...onward }[key]?.();
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || viewer.open) return;
  const action = guideAction(event);
  if (action || openDialog()) event.stopPropagation();
  if (!action) return;
  event.preventDefault();
  action();
}, { capture: true });

search.placeholder = `Search ${Object.keys(findable).join(", ")} and pictures`;
search.addEventListener("input", filterGuide);
search.after(byId("parts"));
filterGuide();
