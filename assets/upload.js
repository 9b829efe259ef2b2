// Sends a chosen or dropped file to the server, and opens it.
(() => {
  const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  picker.accept = ".csv,.tsv,.txt,.dat,text/*";
  document.body.append(picker);

  async function store(file) {
    const limit = Number(document.getElementById("upload").dataset.limit);
    if (file.size > limit) {
      const remedy = "keep only the columns and rows that you need";
      return { refusal: `The file is larger than ${limit / 1e6} MB: ${remedy}.` };
    }
    try {
      const headers = { "X-File-Name": encodeURIComponent(file.name) };
      return await (await fetch("_upload", { method: "POST", headers, body: file })).json();
    } catch {
      return { refusal: "The file did not reach tsdash: check that it is running, and try again." };
    }
  }

  async function open(file) {
    if (!file) return;
    const before = document.body.dataset.status;
    window.tsdash.setStatus("uploading");
    const { id, refusal } = await store(file);
    const inWorkbench = !new URLSearchParams(location.search).has("page");
    if (id) return window.tsdash.change(inWorkbench ? { data: id, step: "data" } : { data: id });
    window.tsdash.notify("data", refusal);
    if (document.body.dataset.status === "uploading") window.tsdash.setStatus(before);
  }

  picker.addEventListener("change", async () => {
    await open(picker.files[0]);
    picker.value = ""; // so that the same file, corrected, can be chosen again
  });
  document.addEventListener("click", ({ target }) => target.id === "upload" && picker.click());
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
})();
