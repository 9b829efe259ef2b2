// Fits a figure's layout to the size of its place.
window.tsdashSized = (() => {
  const LETTER_WIDTH = 0.56; // in ems, on average
  const DATE_LETTERS = 12; // of a date's label, with the space after it

  // Plotly keeps to a fixed step between ticks even where their labels collide.
  function thinned(xaxis, room, typeSize) {
    const { dtick, range, type } = xaxis;
    if (type === "date" && xaxis.nticks) {
      const fitting = Math.floor(room / (DATE_LETTERS * LETTER_WIDTH * typeSize));
      return { ...xaxis, nticks: Math.max(2, Math.min(xaxis.nticks, fitting)) };
    }
    if (typeof dtick !== "number" || !range || type) return xaxis;
    const needed = (String(Math.round(range[1])).length + 1.2) * LETTER_WIDTH * typeSize;
    const least = (needed * (range[1] - range[0])) / Math.max(room, 40) / dtick;
    const times = (dtick === 1 && [1, 2, 5].find((n) => n >= least)) || Math.ceil(least);
    return { ...xaxis, dtick: dtick * times };
  }

  // Plotly clips an upright title that is longer than its axis, so it shrinks, and then is cut.
  function sized(layout, { width, height }) {
    const { yaxis, yaxis2, margin, font } = layout;
    if (!width) return layout;
    if (yaxis2) return { ...layout, width, height };
    const xaxis = thinned(layout.xaxis, width - margin.l - margin.r, font.size);
    if (!yaxis.title?.text) return { ...layout, width, height, xaxis };
    const letters = yaxis.title.text.match(/&\w+;|./gu);
    const ems = (height + margin.t - margin.b) / LETTER_WIDTH;
    const size = Math.max(11, Math.min(1.2 * font.size, ems / letters.length));
    const fits = Math.max(Math.round(ems / size), 8);
    if (letters.length > fits) letters.splice(fits - 1, Infinity, "…");
    const title = { ...yaxis.title, font: { size }, text: letters.join("") };
    return { ...layout, width, height, xaxis, yaxis: { ...yaxis, title } };
  }

  return sized;
})();
