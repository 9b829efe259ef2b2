// What the keyboard needs beyond Tab: a way past the sidebar, arrows in a grid, and a focus that
// outlives the element that had it.
(() => {
  const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  const isShown = (element) => element.getClientRects().length > 0;
  const isAdrift = () => document.activeElement === document.body && !document.querySelector(".dialog");
  const nameOf = (element) => element.getAttribute("aria-label") ?? element.textContent;
  let usesKeys = false;
  let last = null; // the element of the frame that had the focus last

  // A grid is one stop for Tab, which goes on from its first or last cell.
  function moveInGrid(event) {
    const grid = event.target.closest?.(".heat");
    if (!grid || event.altKey || event.metaKey) return;
    if (event.key === "Tab") return [...grid.querySelectorAll(".cell")].at(event.shiftKey ? 0 : -1).focus();
    if (!MOVES[event.key]) return;
    event.preventDefault();
    const [[down, across], place] = [MOVES[event.key], event.target.parentElement];
    grid.rows[place.parentElement.rowIndex + down]?.cells[place.cellIndex + across]?.querySelector(".cell")?.focus();
  }

  // To the element itself after a dialog, to its like after a redraw, or else to the view's sentence.
  function restoreFocus() {
    if (!usesKeys || !last || document.body.dataset.status !== "ready" || !isAdrift()) return;
    const alike = [...document.querySelectorAll(`.frame ${last.localName}`)].filter((x) => nameOf(x) === nameOf(last));
    const sentence = document.querySelector("#view .headline p");
    if (sentence) sentence.tabIndex = -1;
    [last, ...alike, sentence, document.querySelector("#tour .primary")].find((x) => x && isShown(x))?.focus();
  }

  document.addEventListener("keydown", () => (usesKeys = true), true);
  document.addEventListener("pointerdown", () => (usesKeys = false), true);
  document.addEventListener("keydown", moveInGrid);
  document.addEventListener("focusin", ({ target }) => target.closest(".frame") && (last = target));
  // An element that is still there was left on purpose, such as for the browser's address bar.
  document.addEventListener("focusout", ({ target }) =>
    setTimeout(() => target === last && isAdrift() && isShown(target) && (last = null)),
  );
  document.addEventListener("click", ({ target }) => {
    if (target.id === "skip") [...document.querySelectorAll("main :is(button, input)")].find(isShown)?.focus();
  });
  new MutationObserver(() => usesKeys && requestAnimationFrame(restoreFocus)).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ["data-status"],
  });
})();
