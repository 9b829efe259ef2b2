// Draws the figure that each `.plot` carries. A plot outlives the reply that brought it, and the
// next one of its name is drawn over it, which takes half as long as starting afresh.
window.tsdashPlots = (() => {
  const CONFIG = {
    displaylogo: false,
    showSendToCloud: false,
    modeBarButtons: [["zoom2d", "pan2d", "resetScale2d"]],
    showTips: false,
    typesetMath: false, // dollar signs in a column's name are not TeX
  };
  const IS_TOUCH = matchMedia("(pointer: coarse)").matches;
  const plots = new Map(); // by the id of their place
  const shown = new WeakMap(); // each place's figure, as text
  const sizeOf = (place) => ({ width: place.clientWidth, height: place.clientHeight });

  const resizer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const [plot, size] = [target.firstChild, sizeOf(target)];
      const differs = size.width !== plot?.layout.width || size.height !== plot?.layout.height;
      if (!plot || !size.width || !differs) continue;
      if (plot.layout.xaxis?.dtick) {
        const { dtick } = window.tsdashSized(JSON.parse(target.dataset.figure).layout, size).xaxis;
        if (dtick !== plot.layout.xaxis.dtick) size["xaxis.dtick"] = dtick;
      }
      Plotly.relayout(plot, size);
    }
  });

  // A long line is thinned, so a zoom asks components/shell/zoom.py for the stretch in view.
  function askForDetail(plot, name, moved) {
    const isThinned = plot.data.some((trace) => trace.meta);
    if (!isThinned || !Object.keys(moved).some((key) => key.startsWith("xaxis."))) return;
    const { range, type } = plot.layout.xaxis;
    const asDate = (end) => Date.parse(`${end.replace(" ", "T")}${end.includes(":") ? "Z" : ""}`);
    const ends = range.map((end) => (type === "date" && isNaN(end) ? asDate(end) : end));
    const data = { query: location.search, plot: name, range: ends, version: ++plot.version };
    window.dash_clientside.set_props("zoom-request", { data });
  }

  function showDetail({ plot: name, version, traces }) {
    const [plot, details] = [plots.get(`plot-${name}`), new Map(JSON.parse(traces))];
    if (plot?.version !== version) return;
    Plotly.react(plot, plot.data.map((trace, at) => ({ ...trace, ...details.get(at) })), plot.layout);
  }

  // Takes pairs of a place and its figure. All are measured first, so the page is laid out once.
  function draw(pairs) {
    const sizes = pairs.map(([place]) => sizeOf(place));
    const drawn = pairs.map(async ([place, { data, layout }], at) => {
      const isNew = !plots.has(place.id);
      if (isNew) plots.set(place.id, Object.assign(document.createElement("div"), { version: 0 }));
      const plot = plots.get(place.id);
      plot.version++;
      if (place.firstChild !== plot) place.replaceChildren(plot);
      const config = { ...CONFIG, displayModeBar: layout.xaxis.fixedrange || IS_TOUCH ? false : "hover" };
      if (IS_TOUCH) layout.dragmode = false; // a swipe has to scroll the page
      await Plotly.react(plot, data, window.tsdashSized(layout, sizes[at]), config);
      const name = place.id.replace("plot-", "");
      if (isNew) plot.on("plotly_relayout", (moved) => askForDetail(plot, name, moved));
    });
    return Promise.all(drawn);
  }

  function drawNew() {
    const places = [...document.querySelectorAll(".plot[data-figure]")];
    const fresh = places.filter((place) => shown.get(place) !== place.dataset.figure || !plots.get(place.id)?.isConnected);
    if (!fresh.length) return;
    fresh.forEach((place) => shown.set(place, place.dataset.figure));
    draw(fresh.map((place) => [place, JSON.parse(place.dataset.figure)]));
    resizer.disconnect();
    places.forEach((place) => resizer.observe(place));
    for (const [id, plot] of plots) {
      if (!plot.isConnected) plots.delete(id), Plotly.purge(plot);
    }
  }

  new MutationObserver((changes) => {
    if (changes.some(({ target }) => !target.closest?.(".plot > *"))) drawNew();
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["data-figure"] });
  window.dash_clientside = { ...window.dash_clientside, plots: { showDetail } };
  return { draw };
})();
