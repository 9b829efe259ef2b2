// Dates travel as milliseconds, which Plotly would read in the browser's time zone. As text they
// mean the same everywhere.
window.tsdashWithDates = (() => {
  const IS_UTC = Intl.DateTimeFormat().resolvedOptions().timeZone === "UTC";
  const asText = (x) => (Number.isFinite(x) ? new Date(x).toISOString().slice(0, -1).replace("T", " ") : x);
  const numbers = ({ bdata }) => new Float64Array(Uint8Array.from(atob(bdata), (x) => x.charCodeAt(0)).buffer);
  const asTexts = (values) => Array.from(values.bdata ? numbers(values) : values, asText);

  function converted(part, lists, singles = []) {
    const copy = { ...part };
    for (const name of lists) if (part[name]) copy[name] = asTexts(part[name]);
    for (const name of singles) if (name in part && !/paper|domain/.test(part.xref)) copy[name] = asText(part[name]);
    return copy;
  }

  return (data, layout) => {
    if (IS_UTC || layout.xaxis.type !== "date") return [data, layout];
    const own = { ...layout };
    for (const name of Object.keys(layout).filter((key) => key.startsWith("xaxis"))) {
      own[name] = converted(layout[name], ["range", "tickvals"], ["tick0"]);
    }
    for (const name of ["shapes", "annotations"].filter((key) => layout[key])) {
      own[name] = layout[name].map((part) => converted(part, [], ["x", "x0", "x1"]));
    }
    return [data.map((trace) => converted(trace, ["x"])), own];
  };
})();
