// The clientside callbacks of components/shell/dialogs.py, and the line that tells what goes on.
window.tsdashDialogs = (() => {
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  let current; // the name of the dialog that was opened last
  let asked = 0; // so that the same file can be asked for twice

  // In the open dialog, or else above the view.
  function tell(sentence, isFault = false) {
    if (!document.querySelector(".dialog")) return window.tsdash.notify(isFault ? "view" : "hint", sentence || null);
    setProps(`status-${current}`, { children: sentence, className: isFault ? "status notice" : "status" });
  }

  // With no name, it only closes the open one.
  function open(name) {
    if (current) setProps(`dialog-${current}`, { opened: false });
    if (!(current = name)) return;
    if (name === "share") setProps("link", { children: location.href });
    setProps(`status-${name}`, { children: "" });
    setProps(`dialog-${name}`, { opened: true });
  }

  function save(file) {
    tell("Preparing it…");
    setProps("export-request", { data: { file, query: location.search, number: ++asked } });
  }

  function askForCode(isOpen, file) {
    setProps("code", { children: "" });
    return isOpen ? { file, query: location.search, number: ++asked } : window.dash_clientside.no_update;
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
    if (target.dataset.copy) copy(document.getElementById(target.dataset.copy));
  });

  const dialogs = {
    askForCode,
    saveCode: (_, file) => save(file),
    exported: ({ refusal }) => tell(refusal ?? "", Boolean(refusal)),
  };
  window.dash_clientside = { ...window.dash_clientside, dialogs };
  return { open, save, tell, failed: (_, sentence) => tell(sentence, true) };
})();
