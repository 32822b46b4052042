"use strict";
// The page is complete without this. It only folds the claims, and shows one frame at a time.

for (const walk of document.querySelectorAll(".walk")) {
  const frames = [...walk.querySelectorAll(".frame")];
  const rows = [...walk.querySelectorAll(".ledger tbody tr")];
  const [back, next] = walk.querySelectorAll("button");
  let current = 0;
  const show = (wanted) => {
    current = Math.max(0, Math.min(wanted, frames.length - 1));
    frames.forEach((frame, index) => frame.classList.toggle("away", index !== current));
    rows.forEach((row, index) => row.classList.toggle("current", index === current));
    // A button that is really disabled would lose the keyboard's focus.
    back.setAttribute("aria-disabled", current === 0);
    next.setAttribute("aria-disabled", current === frames.length - 1);
    walk.querySelector("output").textContent = `${current + 1} of ${frames.length}`;
  };
  back.addEventListener("click", () => show(current - 1));
  next.addEventListener("click", () => show(current + 1));
  rows.forEach((row, index) => row.addEventListener("click", () => show(index)));
  walk.querySelector("nav").addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move) show(current + move);
  });
  walk.querySelector("nav").hidden = false;
  show(Number(walk.dataset.first));
}

for (const claim of document.querySelectorAll("details[data-fold]")) claim.open = false;

const unfoldTarget = () => {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.tagName === "DETAILS") target.open = true;
};
addEventListener("hashchange", unfoldTarget);
unfoldTarget();

let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const claim of folded) claim.open = true;
});
addEventListener("afterprint", () => {
  for (const claim of folded) claim.open = false;
});
