"use strict";
const guide = JSON.parse(byId("data").textContent);

/** For each section of the guide but the pictures, its elements with the words that find them. */
const findable = Object.fromEntries([...document.querySelectorAll("#guide > section:not(#pictures)")].map(({ id }) => [id, []]));
/** For each dialog that a section can open, what the keys do while it is open. */
const dialogKeys = new Map();

/** Children that are strings become text, never markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const urlOf = (path) => path.split("/").map(encodeURIComponent).join("/");
const fileName = (path) => path.slice(path.lastIndexOf("/") + 1);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const searchable = (text) => text.toLowerCase().replaceAll("\\", "/");

function addItem(part, node, words, parent = byId(part).querySelector(".items")) {
  parent.append(node);
  findable[part].push({ node, words: searchable(words) });
}

/** Gives null for a picture that the folder lacks. */
const loadPicture = (path) => loadUrl(path && urlOf(path));

function loadUrl(url) {
  if (!url) return Promise.resolve(null);
  return new Promise((resolve) => {
    const picture = new Image();
    picture.onload = () => resolve(picture);
    picture.onerror = () => resolve(null);
    picture.src = url;
  });
}
