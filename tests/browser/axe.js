// The serious faults that axe-core finds within a selector, in both themes.
// Contrast is most of axe's work, so it is checked only for text in colours that are new to it.
window.seriousFaults = (() => {
  const SAMPLES = 3; // of each look, in case axe cannot judge one
  const root = document.documentElement;
  const looks = new Set();

  // What shows behind an element: its own paint, and its parents' up to the first that is opaque.
  function backdrop(element, known) {
    if (!element) return "";
    if (!known.has(element)) {
      const { backgroundColor: colour, backgroundImage: image } = getComputedStyle(element);
      const own = colour === "rgba(0, 0, 0, 0)" && image === "none" ? "" : colour + image;
      known.set(element, own + (colour.startsWith("rgb(") ? "" : backdrop(element.parentElement, known)));
    }
    return known.get(element);
  }

  function inNewLooks(elements) {
    const known = new Map();
    const byLook = Map.groupBy(elements, (element) => {
      const { color, fontSize, opacity } = getComputedStyle(element);
      const mayBeFainter = parseFloat(fontSize) > 18;
      return [color, opacity, mayBeFainter, backdrop(element, known)].join();
    });
    return [...byLook].flatMap(([look, alike]) => (!looks.has(look) && looks.add(look) ? alike.slice(0, SAMPLES) : []));
  }

  // axe passes over a lone sign or letter, and over what is disabled.
  const hasWords = (element) =>
    (element.matches("input, select, textarea") ||
      [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && /\w.*\w/.test(node.data))) &&
    !element.disabled &&
    element.checkVisibility({ opacityProperty: true });

  async function violations(context, options) {
    const found = (await axe.run(context, { resultTypes: ["violations"], ...options })).violations;
    return found
      .filter(({ impact }) => ["serious", "critical"].includes(impact))
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`));
  }

  return async (within, without) => {
    const context = { include: [within], exclude: without ? [without] : [] };
    const faults = await violations(context, { rules: { "color-contrast": { enabled: false } } });
    const texts = [...document.querySelectorAll(`:is(${within}) *`)].filter((x) => !x.closest("svg") && hasWords(x));
    for (const theme of ["dark", "light"]) {
      root.dataset.mantineColorScheme = theme;
      document.getAnimations().forEach((fading) => fading instanceof CSSTransition && fading.finish());
      const fresh = inNewLooks(texts);
      if (fresh.length) faults.push(...(await violations(fresh, { runOnly: ["color-contrast"] })));
    }
    return faults;
  };
})();
