// The explorer's sliders, and the clientside half of components/pages/lab/sliders.py.
window.tsdashLab = (() => {
  const PATIENCE_MS = 2000; // for a plot that is taken off the page before it is drawn
  let wanted = {}; // the values that no frame has shown yet
  let query = null; // of the last frame, while it is ahead of the address
  let asked = null; // the request whose frame has yet to be drawn
  let count = 0;
  let isHeld = false;

  function equip(place) {
    const [min, max, step, value] = place.dataset.range.split(" ");
    const input = Object.assign(document.createElement("input"), { type: "range", min, max, step, value });
    input.setAttribute("aria-label", place.dataset.slider);
    place.append(input, Object.assign(document.createElement("output"), { textContent: value }));
  }

  function catchUp() {
    if (asked) return;
    if (Object.keys(wanted).length) {
      const parameters = new URLSearchParams(query ?? location.search);
      Object.entries(wanted).forEach(([name, value]) => parameters.set(name, value));
      [wanted, asked] = [{}, { query: `${parameters}`, view: document.querySelector(".sliders")?.id, number: ++count }];
      window.dash_clientside.set_props("lab-request", { data: asked });
    } else if (query && !isHeld) {
      if (query !== location.search) window.tsdash.writeLink(query);
      query = null;
    }
  }

  function next() {
    asked = null;
    catchUp();
  }

  function drawing(plots) {
    const drawn = Promise.all(plots.map((plot) => new Promise((resolve) => plot.once("plotly_react", resolve))));
    return Promise.race([drawn, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  }

  // The figures and texts of a frame, unless a reply has replaced the sliders that asked for it.
  function draw(frame) {
    const { callback_context: context, no_update: unchanged } = window.dash_clientside;
    const { figures = {}, texts = {} } = document.getElementById(frame.view) ? frame : {};
    const plots = Object.keys(figures).flatMap((name) => [...document.querySelectorAll(`#plot-${name} .js-plotly-plot`)]);
    if (frame.refusal) {
      failed(frame, frame.refusal);
    } else {
      query = plots.length ? frame.query : null;
      drawing(plots).then(() => {
        document.dispatchEvent(new CustomEvent("frame-drawn", { detail: frame.query }));
        next();
      });
    }
    return context.outputs_list.map((places) => places.map(({ id }) => figures[id.graph] ?? texts[id.lab_text] ?? unchanged));
  }

  function failed(_, sentence) {
    window.tsdash.notify("view", sentence);
    next();
  }

  function move(name, value) {
    const place = document.querySelector(`[data-slider=${name}]`);
    const input = place.querySelector("input");
    input.value = value;
    place.querySelector("output").textContent = wanted[name] = input.value;
  }

  // A button pressed right after a drag has to see where the drag ended.
  const unsent = () => (query || asked ? sliderValues() : null);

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
  window.dash_clientside = { ...window.dash_clientside, lab: { draw } };
  return { unsent, failed };
})();
