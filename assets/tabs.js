// On a narrow screen the row of panels scrolls: this keeps the open one in view.
(() => {
  const narrow = matchMedia("(max-width: 960px)");
  let shown;

  function showOpenTab() {
    const tab = document.querySelector("#more [aria-current=page]");
    if (!tab) return;
    const row = tab.parentElement;
    const place = `${tab.textContent} ${row.scrollWidth}`;
    if (place === shown) return; // a person may have scrolled it since
    shown = place;
    row.scrollLeft = tab.offsetLeft - row.offsetLeft - (row.clientWidth - tab.offsetWidth) / 2;
  }

  new MutationObserver(() => narrow.matches && requestAnimationFrame(showOpenTab)).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ["aria-current"],
  });
})();
