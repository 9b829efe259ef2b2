// Sends a chosen, dropped or pasted file to the server and opens it; and deletes it again.
// It uses plain routes: dcc.Upload would send base64, and says nothing when it refuses a file.
window.tsdashUploads = (() => {
  const dialogs = window.tsdashDialogs;
  const OWNER = "tsdash.owner";
  const RECENT_FILES = "tsdash.files";
  const UNREACHED = "The file did not reach tsdash: check that it is running, and try again.";
  const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  picker.accept = ".csv,.tsv,.txt,.dat,.tsm,.xlsx,.xlsm,.xlsb,.xls,.ods,.zip,.gz,.json,text/*";
  document.body.append(picker);

  // This browser's key, which alone can delete what it uploads.
  function owner() {
    try {
      const fresh = crypto.getRandomValues(new Uint32Array(4)).join("-");
      localStorage.setItem(OWNER, localStorage.getItem(OWNER) ?? fresh);
      return localStorage.getItem(OWNER);
    } catch {
      return "";
    }
  }

  function rememberedFiles(current, deleted = undefined) {
    let files = current ? [current] : [];
    try {
      const earlier = JSON.parse(localStorage.getItem(RECENT_FILES)) ?? [];
      const isCopy = (file) => file.label === current?.label && file.checksum === current.checksum;
      const others = earlier.filter((file) => ![current?.value, deleted].includes(file.value) && !isCopy(file));
      files = [...files, ...others];
      localStorage.setItem(RECENT_FILES, JSON.stringify(files.slice(0, 20)));
    } catch {
      // Storage is switched off: the menu lists the open file alone.
    }
    return files;
  }

  // The properties of the Series menu: this browser's files, and then the examples.
  function seriesMenu({ examples, current }) {
    const isUpload = current && !examples.some((example) => example.value === current.value);
    const groups = [
      { group: "Your files", items: rememberedFiles(isUpload ? current : null).map(({ value, label }) => ({ value, label })) },
      { group: "Examples", items: examples },
    ];
    return { data: groups.filter((group) => group.items.length), value: current?.value ?? null };
  }

  async function ask(path, method, headers = {}, body = undefined) {
    try {
      const response = await fetch(path, { method, body, headers: { ...headers, "X-Owner": owner() } });
      return response.status === 403 ? { refusal: await response.text() } : await response.json();
    } catch {
      return { refusal: UNREACHED };
    }
  }

  function store(file) {
    const { limit, savedLimit, refusal } = document.getElementById("upload").dataset;
    if (file.size > Number(/\.json$/i.test(file.name) ? savedLimit : limit)) return { refusal };
    return ask("_upload", "POST", { "X-File-Name": encodeURIComponent(file.name) }, file);
  }

  async function open(file, replaces = false) {
    if (!file) return;
    const before = document.body.dataset.status;
    window.tsdash.setStatus("uploading");
    const { id, query, refusal } = await store(file);
    const page = new URLSearchParams(location.search).get("page");
    const isTable = !/\.json$/i.test(file.name);
    const staysOnPage = page && isTable;
    if (id && replaces && isTable) return window.tsdash.change({ replace: id });
    if (id) return window.tsdash.open(staysOnPage ? `${query}&page=${page}` : query);
    window.tsdash.notify("data", refusal);
    if (document.body.dataset.status === "uploading") window.tsdash.setStatus(before);
  }

  function openText(text) {
    dialogs.open("");
    open(new File([text], "Pasted cells"));
  }

  async function deleteOpenFile() {
    const id = new URLSearchParams(location.search).get("data");
    const { refusal } = await ask(`_upload/${encodeURIComponent(id)}`, "DELETE");
    if (refusal) return dialogs.tell(refusal, true);
    dialogs.open("");
    rememberedFiles(null, id);
    window.tsdash.open("?step=data");
  }

  picker.addEventListener("change", async () => {
    await open(picker.files[0], picker.name === "replace");
    picker.name = "";
    picker.value = ""; // so that the same file, corrected, can be chosen again
  });
  document.addEventListener("click", ({ target }) => {
    if (["upload", "replace"].includes(target.id)) Object.assign(picker, { name: target.id }).click();
    if (target.id === "read-pasted") openText(document.querySelector(".dialog textarea").value);
    if (target.id === "delete-upload") deleteOpenFile();
  });
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (target.closest?.("input, textarea")) return;
    // A spreadsheet also puts a picture of the cells on the clipboard.
    const text = clipboardData.getData("text/plain");
    text.trim() ? openText(text) : open(clipboardData.files[0]);
  });
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
  return { seriesMenu };
})();
