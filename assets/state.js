// The browser's end of components/exchange.py: it reports changes, and applies replies.
// The URL holds the analysis; all that lives here is what the server has not yet answered.
window.tsdash = (() => {
  const NOTICES = ["data", "terms", "transform", "differencing", "model", "shortlist", "view", "hint"];
  // Emptying any other control is only a step towards typing a new value.
  const CLEARABLE = "model lags start end window fourier cycle m hypothesis future origins".split(" ");
  // Text that is refused stays, to be corrected. By setting, the notice that tells of it.
  const TYPED = { model: "model", start: "terms", end: "terms" };
  const FIELDS = ".mantine-NumberInput-root, .mantine-TextInput-root, .mantine-Textarea-root";
  const RECENT_FILES = "tsdash.files";
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);

  let request; // the newest; any other has been dropped
  let changes = [];
  let continuing = false; // whether the request carries on unfinished work
  const shown = {}; // each control's properties, to tell a person's change from our own
  const touched = new Set(); // fields that a person has used since we last filled them
  const notices = {};
  const held = {}; // a checksum of what each slot shows

  function setStatus(status) {
    document.body.dataset.status = status;
  }

  async function send(carryOn = false) {
    continuing = carryOn;
    if (!carryOn) setStatus("waiting");
    request?.abort();
    const { signal } = (request = new AbortController());
    const body = JSON.stringify({ query: location.search, changes, held, continuing });
    let reply;
    try {
      const headers = { "Content-Type": "application/json" };
      const response = await fetch("_answer", { method: "POST", headers, body, signal });
      reply = response.ok ? await response.json() : { refusal: await response.text() };
    } catch {
      reply = { refusal: "tsdash did not answer: check that it is running, and try again." };
    }
    if (signal.aborted) return;
    if (!reply.refusal) return replied(reply);
    notify("view", reply.refusal.length < 300 ? reply.refusal : "The server is in trouble: try again.");
    setStatus(continuing || !held.view ? "stopped" : "ready");
  }

  function change(settings) {
    changes = [...changes, window.tsdashUnsent(), settings].filter(Boolean);
    send();
  }

  function open(query) {
    history.pushState(null, "", query);
    changes = [];
    send();
  }

  function notify(slot, sentence) {
    if (notices[slot] !== sentence) setProps(`notice-${slot}`, { children: sentence ?? null });
    notices[slot] = sentence;
    const isInSidebar = !["view", "hint"].includes(slot);
    if (sentence && isInSidebar) document.body.toggleAttribute("data-unfolded", true);
  }

  function show(setting, props) {
    const before = shown[setting] ?? {};
    const differs = (key) => JSON.stringify(props[key]) !== JSON.stringify(before[key]);
    if (!Object.keys(props).some(differs)) return;
    if ("value" in props && differs("value")) touched.delete(setting);
    shown[setting] = { ...before, ...props };
    setProps({ setting }, props);
  }

  function rememberedFiles(current, deleted = undefined) {
    let files = current ? [current] : [];
    try {
      const earlier = JSON.parse(localStorage.getItem(RECENT_FILES)) ?? [];
      files = [...files, ...earlier.filter((file) => ![current?.value, deleted].includes(file.value))];
      localStorage.setItem(RECENT_FILES, JSON.stringify(files.slice(0, 20)));
    } catch {
      // Storage is switched off: the menu lists the open file alone.
    }
    return files;
  }

  function showSeries({ examples, current }) {
    const isUpload = current && !examples.some((example) => example.value === current.value);
    const groups = [
      { group: "Your files", items: rememberedFiles(isUpload ? current : null) },
      { group: "Examples", items: examples },
    ];
    show("data", { data: groups.filter((g) => g.items.length), value: current?.value ?? null });
  }

  function replied(reply) {
    const moved = reply.query !== location.search;
    if (moved) {
      history[changes.length ? "pushState" : "replaceState"](null, "", reply.query);
    }
    const asked = changes.flatMap(Object.keys);
    changes = [];
    if (!continuing || moved) {
      NOTICES.forEach((slot) => notify(slot, reply.notices[slot]));
      showSeries(reply.series);
      for (const [setting, props] of Object.entries(reply.controls)) {
        const mistyped = asked.includes(setting) && reply.notices[TYPED[setting]];
        if (!mistyped) show(setting, props);
      }
    }
    for (const field of document.querySelectorAll("[data-optional]")) {
      field.toggleAttribute("data-shown", reply.optional.includes(field.dataset.optional));
    }
    for (const part of document.querySelectorAll("[data-opens]")) {
      const inUse = reply.optional.includes(part.dataset.opens);
      if (inUse && !part.hasAttribute("data-in-use")) part.open = true;
      part.toggleAttribute("data-in-use", inUse);
    }
    for (const tab of document.querySelectorAll("[data-step]")) {
      tab.setAttribute("aria-current", tab.dataset.step === reply.step ? "step" : "false");
    }
    for (const link of document.querySelectorAll("[data-page]")) {
      link.setAttribute("aria-current", link.dataset.page === reply.page ? "page" : "false");
    }
    document.body.dataset.pageOpen = reply.page;
    document.body.toggleAttribute("data-stepless", !reply.optional.includes("steps"));
    document.body.toggleAttribute("data-projector", reply.projector === 1);
    for (const [slot, { checksum, children }] of Object.entries(reply.slots)) {
      held[slot] = checksum;
      setProps(slot, { children });
    }
    document.body.toggleAttribute("data-partial", reply.partial);
    setStatus(reply.unfinished ? "working" : "ready");
    if (reply.unfinished) {
      const { task, share } = reply.unfinished;
      setProps("task", { children: `${task}…` });
      setProps("share", { value: share === null ? null : String(share) });
      send(true);
    }
  }

  function controlSet(setting, value) {
    const known = shown[setting];
    if (!known || JSON.stringify(value ?? "") === JSON.stringify(known.value ?? "")) return;
    // A field repeats what we put in it after a pause, and by then that may be out of date.
    const isField = document.getElementById(JSON.stringify({ setting }))?.closest(FIELDS);
    if (isField && !touched.has(setting)) return setProps({ setting }, { value: known.value });
    known.value = value;
    const halfTyped = (value ?? "") === "" && !CLEARABLE.includes(setting);
    if (!halfTyped) change({ [setting]: value });
  }

  function controlChanged() {
    if (!request) return void send(); // Dash's first call, once the page stands
    for (const { id, value } of window.dash_clientside.callback_context.inputs_list[0]) {
      controlSet(id.setting, value);
    }
  }

  // A row of segments is heard before React redraws it, so that the server works meanwhile.
  function segmentChosen({ target }) {
    const row = target.matches("input[type=radio]") && target.closest("[role=radiogroup]");
    if (row) controlSet(JSON.parse(row.id).setting, target.value);
  }

  function fieldTouched({ target }) {
    const field = target.closest(FIELDS)?.querySelector("[id*=setting]:is(input, textarea)");
    if (field) touched.add(JSON.parse(field.id).setting);
  }

  for (const kind of ["input", "keydown", "pointerdown", "pointerup"]) {
    document.addEventListener(kind, fieldTouched, true);
  }
  document.addEventListener("click", segmentChosen, true);
  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-change]");
    if (button) change(JSON.parse(button.dataset.change));
    if (target.matches(".unfolder")) document.body.toggleAttribute("data-unfolded");
    if (target.id === "resume") send();
    if (target.id === "cancel") {
      request.abort();
      setStatus("stopped");
    }
  });
  document.addEventListener("change", ({ target }) => {
    if (target.dataset.setting) change({ [target.dataset.setting]: target.value });
  });
  window.addEventListener("popstate", () => {
    changes = [];
    send();
  });

  window.dash_clientside = { ...window.dash_clientside, tsdash: { controlChanged } };
  return { change, open, notify, setStatus, forget: (id) => rememberedFiles(null, id) };
})();
