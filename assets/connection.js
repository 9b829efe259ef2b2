// Dash only logs a callback that fails on its way. Whoever asked is told here, to tell the visitor.
(() => {
  const UNREACHED = "tsdash did not answer: check that it is running, and try again.";
  const fetchPlainly = window.fetch;

  function tell(body, text) {
    const [{ id, value }] = JSON.parse(body).inputs;
    const owners = { request: window.tsdash, "lab-request": window.tsdashLab };
    const sentence = text.length < 300 ? text : "The server is in trouble: try again.";
    (owners[id] ?? window.tsdashDialogs).failed(value, sentence || UNREACHED);
  }

  window.fetch = (address, options) => {
    const response = fetchPlainly(address, options);
    if (String(address).includes("_dash-update-component")) {
      response.then(
        async (found) => found.ok || tell(options.body, await found.clone().text()),
        () => tell(options.body, UNREACHED),
      );
    }
    return response;
  };
})();
