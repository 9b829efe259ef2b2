// Saves a card's figure as an image.
(() => {
  // On white and with its title, whatever the theme, so that it can go into a document.
  async function saveImage(card, format) {
    const plot = card.querySelector(".js-plotly-plot");
    const title = card.querySelector("h2").textContent;
    const asText = new Option(title).innerHTML;
    const layout = {
      ...plot.layout,
      paper_bgcolor: "#fff",
      title: { text: asText, x: 0.01, y: 1, yanchor: "top", pad: { t: 10 }, font: { size: 13 } },
      margin: { ...plot.layout.margin, t: plot.layout.showlegend ? 56 : 34 },
    };
    const size = { width: Math.max(plot.clientWidth, 640), height: Math.max(plot.clientHeight, 360) };
    const options = { format, ...size, scale: format === "png" ? 2 : 1 };
    const stem = title.replace(/[^A-Za-z0-9]+/g, "-").replace(/^-|-$/g, "").slice(0, 60);
    const figure = { data: plot.data, layout, config: { typesetMath: false } };
    const [href, download] = [await Plotly.toImage(figure, options), `${stem || "figure"}.${format}`];
    Object.assign(document.createElement("a"), { href, download }).click();
  }

  document.addEventListener("click", ({ target }) => {
    if (target.dataset.image) saveImage(target.closest(".card"), target.dataset.image);
  });
})();
