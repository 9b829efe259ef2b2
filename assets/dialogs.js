// Opens and closes the dialogs of components/dialogs.py, and shows what is going on in them.
window.tsdashDialogs = (() => {
  const current = () => document.querySelector("dialog[open]");
  const close = () => current()?.close();

  // In the open dialog, or else above the view.
  function tell(sentence, isFault = false) {
    const status = current()?.querySelector(".status");
    if (!status) return window.tsdash.notify(isFault ? "view" : "hint", sentence || null);
    status.textContent = sentence;
    status.classList.toggle("notice", isFault);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches("dialog, [data-close]")) return close();
    const name = target.closest("[data-dialog]")?.dataset.dialog;
    if (!name) return;
    close();
    document.getElementById(`dialog-${name}`).showModal();
    tell("");
    document.dispatchEvent(new CustomEvent("dialog-opened", { detail: name }));
  });

  return { close, tell };
})();
