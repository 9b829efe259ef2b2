// Completes an assignment's links with the server's address, which a proxy may hide from the server.
(() => {
  const isLoopback = /^(127\.[\d.]+|\[::1\]|(.*\.)?localhost)$/.test(location.hostname);
  document.documentElement.toggleAttribute("data-loopback", isLoopback);

  new MutationObserver(() => {
    for (const link of document.getElementsByClassName("link-to-copy")) {
      const { href } = new URL(link.dataset.path, location.href);
      if (link.textContent !== href) link.textContent = href;
    }
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-path"] });
})();
