// The explorer's sliders. A drag asks for the moving parts alone and redraws them in place, one
// request at a time and always with the newest values, so that no backlog can build up.
(() => {
  let wanted = {}; // the values that no frame has shown yet
  let query = null; // of the last frame, while it is ahead of the address
  let isDrawing = false;
  let isHeld = false;

  function equip(place) {
    const [min, max, step, value] = place.dataset.range.split(" ");
    const input = Object.assign(document.createElement("input"), { type: "range", min, max, step, value });
    input.setAttribute("aria-label", place.dataset.slider);
    place.append(input, Object.assign(document.createElement("output"), { textContent: value }));
  }

  async function draw() {
    const view = document.querySelector(".explorer");
    const parameters = new URLSearchParams(query ?? location.search);
    Object.entries(wanted).forEach(([name, value]) => parameters.set(name, value));
    wanted = {};
    const frame = await (await fetch(`_lab/frame?${parameters}`)).json();
    if (!view?.isConnected) return void (query = null);
    if (frame.refusal) return window.tsdash.notify("view", frame.refusal);
    query = frame.query;
    for (const [name, html] of Object.entries(frame.texts)) {
      view.querySelector(`[data-live=${name}]`).innerHTML = html;
    }
    const pairs = Object.entries(frame.figures).map(([name, figure]) => [view.querySelector(`#plot-${name}`), figure]);
    await window.tsdashPlots.draw(pairs.filter(([place]) => place));
    document.dispatchEvent(new CustomEvent("frame-drawn", { detail: frame.query }));
  }

  async function catchUp() {
    if (isDrawing) return;
    isDrawing = true;
    try {
      while (Object.keys(wanted).length) await draw();
    } catch {
      window.tsdash.notify("view", "The slider did not reach tsdash: check that it is running.");
    }
    isDrawing = false;
    if (query && !isHeld) {
      if (query !== location.search) history.pushState(null, "", query);
      query = null;
    }
  }

  function move(name, value) {
    const place = document.querySelector(`[data-slider=${name}]`);
    const input = place.querySelector("input");
    input.value = value;
    place.querySelector("output").textContent = wanted[name] = input.value;
  }

  // A button pressed right after a drag has to see where the drag ended.
  window.tsdashUnsent = () => (query || isDrawing ? sliderValues() : null);

  function sliderValues() {
    const places = [...document.querySelectorAll("[data-slider]")];
    return Object.fromEntries(places.map((p) => [p.dataset.slider, p.querySelector("input").value]));
  }

  function onSlider({ target, type }) {
    const name = target.closest("[data-slider]")?.dataset.slider;
    if (!name) return;
    isHeld = type === "input";
    if (isHeld) move(name, target.value);
    catchUp();
  }

  function onTriangle(event) {
    const area = event.target.closest?.("#plot-triangle .js-plotly-plot");
    if (!area) return;
    const box = area.querySelector(".nsewdrag").getBoundingClientRect();
    const at = ([low, high], share) => (low + share * (high - low)).toFixed(2);
    move("ar1", at(area.layout.xaxis.range, (event.clientX - box.left) / box.width));
    move("ar2", at(area.layout.yaxis.range, (box.bottom - event.clientY) / box.height));
    isHeld = false;
    catchUp();
  }

  document.addEventListener("input", onSlider);
  document.addEventListener("change", onSlider);
  document.addEventListener("pointerup", ({ target }) => isHeld && onSlider({ target, type: "change" }));
  document.addEventListener("pointerdown", onTriangle, true);
  new MutationObserver(() => {
    document.querySelectorAll("[data-slider]").forEach((place) => place.querySelector("input") ?? equip(place));
  }).observe(document.body, { childList: true, subtree: true });
})();
