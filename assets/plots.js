// Fits each dcc.Graph to its card, hears clicks on a series, and holds the clientside callbacks of
// components/shell/zoom.py.
(() => {
  const IS_TOUCH = matchMedia("(pointer: coarse)").matches;
  const layouts = new WeakMap(); // each plot's, before it was fitted
  const sizeOf = ({ parentNode }) => ({ width: parentNode.clientWidth, height: parentNode.clientHeight });
  const hasSize = ({ layout }, { width, height }) => layout?.width === width && layout.height === height;

  const resizer = new ResizeObserver((entries) => {
    for (const { target: plot } of entries) {
      if (!plot.isConnected) {
        resizer.unobserve(plot);
        continue;
      }
      const size = sizeOf(plot);
      if (size.width && !hasSize(plot, size)) Plotly.react(plot, { data: plot.data, layout: layouts.get(plot) });
    }
  });

  // A click on the series, or on a mark, adds or removes an event. A double click only resets the zoom.
  const DOUBLE_CLICK_MS = 320;
  let waiting;
  const CLICKS = {
    plotly_doubleclick: () => clearTimeout(waiting),
    plotly_click({ points: [point] }) {
      clearTimeout(waiting);
      if (point.curveNumber !== 0 && point.data.name !== "events") return;
      waiting = setTimeout(window.tsdash.change, DOUBLE_CLICK_MS, { point: point.xaxis.d2l(point.x) });
    },
  };
  // One element can show other figures in turn, so its listeners are set at each drawing.
  function setClickListeners(plot) {
    for (const [name, listener] of Object.entries(CLICKS)) {
      plot.removeListener?.(name, listener);
      if (plot.layout?.meta === "events") plot.on(name, listener);
    }
  }

  // The server cannot know a card's size. Fitting the layout on its way into Plotly, and not after,
  // spares a second drawing.
  const react = Plotly.react;
  Plotly.react = (plot, { config, ...figure }) => {
    const [data, layout] = window.tsdashWithDates(figure.data, figure.layout);
    const [before, size] = [layouts.get(plot), sizeOf(plot)];
    if (!before) resizer.observe(plot);
    queueMicrotask(() => setClickListeners(plot));
    layouts.set(plot, layout);
    const fitted = { ...window.tsdashSized(layout, size) };
    // Where only the data changes between fixed axes, a transition spares Plotly drawing those again.
    // It would leave new bars unstyled.
    const isFixed = !layout.yaxis2 && layout.xaxis.range && layout.yaxis.range && hasSize(plot, size);
    const canMove = isFixed && data.every(({ type }) => type === "scatter");
    if (canMove && JSON.stringify(layout) === JSON.stringify(before)) fitted.transition = { duration: 0 };
    if (!IS_TOUCH) return react(plot, data, fitted, config);
    // A swipe has to scroll the page.
    return react(plot, data, { ...fitted, dragmode: false }, config && { ...config, displayModeBar: false });
  };

  function askForDetail() {
    const { triggered, triggered_id: id } = window.dash_clientside.callback_context;
    const isZoomed = Object.keys(triggered[0]?.value ?? {}).some((key) => key.startsWith("xaxis."));
    if (!isZoomed) return window.dash_clientside.no_update;
    const { range, type } = document.querySelector(`#plot-${id.thinned} .js-plotly-plot`).layout.xaxis;
    const asDate = (end) => Date.parse(`${end.replace(" ", "T")}${end.includes(":") ? "Z" : ""}`);
    const ends = range.map((end) => (type === "date" && isNaN(end) ? asDate(end) : end));
    return { query: location.search, plot: id.thinned, range: ends };
  }

  function showDetail({ query, plot, traces }) {
    const [graphs] = window.dash_clientside.callback_context.states_list;
    const graph = graphs.find(({ id }) => id.thinned === plot);
    if (!graph || query !== location.search) return;
    const details = new Map(traces);
    const data = graph.value.data.map((trace, at) => ({ ...trace, ...details.get(at) }));
    window.dash_clientside.set_props(graph.id, { figure: { ...graph.value, data } });
  }

  window.dash_clientside = { ...window.dash_clientside, plots: { askForDetail, showDetail } };
})();
