// The two clientside callbacks of components/shell/callbacks.py: `ask` and `apply`.
// The link holds the analysis; all that lives here is what the server has not yet answered.
window.tsdash = (() => {
  const NOTICES = ["data", "terms", "transform", "differencing", "model", "shortlist", "view", "hint"];
  const FIELDS = ".mantine-NumberInput-root, .mantine-TextInput-root, .mantine-Textarea-root";
  const REQUEST_LEAVES_MS = 8;
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const same = (one, other) => JSON.stringify(one ?? "") === JSON.stringify(other ?? "");

  let request = { number: 0, changes: [] }; // the newest
  let changes = []; // not yet answered
  let held = {}; // a checksum of what each place shows
  let link; // the query that was opened or written last
  const shown = {}; // each control's properties, to tell a person's change from our own
  const touched = new Set(); // fields that a person has used since we last filled them
  const notices = {};

  function setStatus(status) {
    document.body.dataset.status = status;
  }

  function send(more = {}) {
    if (!more.continuing) setStatus(more.cancelled ? "stopped" : "waiting");
    const number = request.number + 1;
    request = { number, query: link, changes, held, continuing: false, ...more };
    setProps("request", { data: request });
  }

  function change(settings) {
    changes = [...changes, window.tsdashLab.unsent(), settings].filter(Boolean);
    send();
  }

  // dcc.Location can only add to the history, unless the address has been replaced beforehand.
  function writeLink(search, replacing = false) {
    if (replacing) history.replaceState(null, "", search);
    setProps("url", { search: (link = search) });
  }

  function open(search) {
    writeLink(search);
    changes = [];
    send();
  }

  function notify(name, sentence) {
    if (notices[name] !== sentence) setProps(`notice-${name}`, { children: sentence ?? null });
    notices[name] = sentence;
    const isInSidebar = !["view", "hint"].includes(name);
    if (sentence && isInSidebar) unfold(true);
  }

  function unfold(isWanted) {
    document.body.toggleAttribute("data-unfolded", isWanted);
    document.querySelectorAll(".unfolder").forEach((button) => (button.ariaExpanded = isWanted));
  }

  function controlSet(setting, value) {
    const known = shown[setting];
    if (!known || same(value, known.value)) return;
    // A field repeats what we put in it after a pause, and by then that may be out of date.
    const isField = document.getElementById(JSON.stringify({ setting }))?.closest(FIELDS);
    if (isField && !touched.has(setting)) return setProps({ setting }, { value: known.value });
    known.value = value;
    change({ [setting]: value ?? "" });
  }

  function ask(search, values, clicks, cancel, resume, toChange, toExport, toOpen) {
    const { inputs_list: inputs, triggered } = window.dash_clientside.callback_context;
    if (search !== link) {
      [link, changes] = [search, []]; // the first call, Back or Forward
      return send();
    }
    inputs[1].forEach(({ id, value }) => controlSet(id.setting, value));
    // A button that has only just appeared triggers it too, with no clicks.
    for (const { prop_id: pressed } of triggered.filter(({ value }) => value)) {
      if (pressed === "cancel.n_clicks") send({ cancelled: true });
      if (pressed === "resume.n_clicks") send();
      const at = inputs[2].findIndex(({ id }) => pressed === `${JSON.stringify(id)}.n_clicks`);
      if (toChange[at]) change(JSON.parse(toChange[at]));
      if (toExport[at]) window.tsdashDialogs.save(toExport[at]);
      if (typeof toOpen[at] === "string") window.tsdashDialogs.open(toOpen[at]);
    }
  }

  function fill(setting, props) {
    const before = shown[setting];
    if (before && Object.keys(props).every((key) => same(props[key], before[key]))) return;
    if ("value" in props && !same(props.value, before?.value)) touched.delete(setting);
    shown[setting] = { ...before, ...props };
    setProps({ setting }, props);
  }

  function showParts({ optional, page, projector, partial }) {
    const { body } = document;
    for (const part of document.querySelectorAll("[data-optional]")) {
      part.toggleAttribute("data-shown", optional.includes(part.dataset.optional));
    }
    for (const part of document.querySelectorAll("[data-opens]")) {
      const inUse = optional.includes(part.dataset.opens);
      const isWorkedIn = part.contains(document.activeElement);
      if (inUse !== part.hasAttribute("data-in-use")) part.open = inUse || isWorkedIn;
      part.toggleAttribute("data-in-use", inUse);
    }
    body.dataset.pageOpen = page;
    body.dataset.shows = optional.join(" "); // for what is not there yet, such as a dialog
    body.toggleAttribute("data-projector", projector === 1);
    body.toggleAttribute("data-partial", partial);
  }

  function apply(reply) {
    held = reply.held;
    if (reply.number !== request.number) return;
    const moved = reply.query !== link;
    if (moved) writeLink(reply.query, !changes.length);
    changes = [];
    if (!request.continuing || moved) {
      NOTICES.forEach((name) => notify(name, reply.notices[name]));
      fill("data", window.tsdashUploads.seriesMenu(reply.series));
      Object.entries(reply.controls).forEach(([setting, props]) => fill(setting, props));
    }
    showParts(reply);
    setStatus(reply.unfinished ? "working" : "ready");
    if (!reply.unfinished) return;
    const { task, share } = reply.unfinished;
    setProps("task", { children: `${task}…` });
    setProps("share", { value: share === null ? null : String(share) });
    send({ continuing: true });
  }

  function failed(asked, sentence) {
    if (asked.number !== request.number) return;
    notify("view", sentence);
    setStatus(request.continuing || !held.view ? "stopped" : "ready");
  }

  function fieldTouched({ target }) {
    const field = target.closest(FIELDS)?.querySelector("[id*=setting]:is(input, textarea)");
    if (field) touched.add(JSON.parse(field.id).setting);
  }

  // A row of segments is heard before React redraws it, which it then does while the server works.
  function segmentChosen(event) {
    const { target } = event;
    const row = target.matches("input[type=radio]") && target.closest("[role=radiogroup][id*=setting]");
    if (!row) return;
    const { setting } = JSON.parse(row.id);
    event.stopPropagation();
    controlSet(setting, target.value);
    setTimeout(() => setProps({ setting }, { value: shown[setting]?.value }), REQUEST_LEAVES_MS);
  }

  document.addEventListener("click", segmentChosen, true);
  for (const kind of ["input", "keydown", "pointerdown", "pointerup"]) {
    document.addEventListener(kind, fieldTouched, true);
  }
  document.addEventListener("click", ({ target }) => {
    if (target.matches(".unfolder")) unfold(!document.body.hasAttribute("data-unfolded"));
    if (target.matches("tr.clickable > *")) target.parentElement.querySelector("button").click();
  });
  // html.Select has no value for a callback to read.
  document.addEventListener("change", ({ target }) => {
    if (target.dataset.setting) change({ [target.dataset.setting]: target.value });
  });

  window.dash_clientside = { ...window.dash_clientside, tsdash: { ask, apply } };
  return { open, change, writeLink, notify, setStatus, failed };
})();
