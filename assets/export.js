// Links, downloads, figures as images, and the code.
(() => {
  const { tell } = window.tsdashDialogs;
  const element = (id) => document.getElementById(id);

  function save(address, name) {
    Object.assign(document.createElement("a"), { href: address, download: name }).click();
  }

  // The response, or nothing after telling why not.
  async function exported(file) {
    tell("Preparing it…");
    try {
      const response = await fetch(`_export/${file}${location.search}`);
      if (response.ok) return tell(""), response;
      tell(await response.text(), true);
    } catch {
      tell("The request did not reach tsdash: check that it is running, and try again.", true);
    }
  }

  async function download(file) {
    const response = await exported(file);
    if (!response) return;
    const address = URL.createObjectURL(await response.blob());
    save(address, response.headers.get("Content-Disposition").split("filename=")[1]);
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  }

  async function showCode(file) {
    for (const tab of document.querySelectorAll("[data-code]")) {
      tab.setAttribute("aria-current", tab.dataset.code === file ? "page" : "false");
    }
    const button = element("download-code");
    button.dataset.export = file;
    element("code").textContent = "";
    const text = await (await exported(file))?.text();
    if (button.dataset.export === file) element("code").textContent = text ?? "";
  }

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
    save(await Plotly.toImage(figure, options), `${stem || "figure"}.${format}`);
  }

  async function copy(source) {
    try {
      await navigator.clipboard.writeText(source.textContent);
      tell("Copied.");
    } catch {
      getSelection().selectAllChildren(source); // plain HTTP has no clipboard to write to
      tell(document.execCommand("copy") ? "Copied." : "It is selected: press Ctrl+C.");
    }
  }

  document.addEventListener("click", ({ target }) => {
    const { export: file, code, image, copy: source } = target.closest("button")?.dataset ?? {};
    if (file) download(file);
    if (code) showCode(code);
    if (image) saveImage(target.closest(".card"), image);
    if (source) copy(element(source));
  });
  document.addEventListener("dialog-opened", ({ detail }) => {
    if (detail === "share") element("link").textContent = location.href;
    if (detail === "code") showCode("analysis.py");
  });
})();
