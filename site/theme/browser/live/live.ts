// Added to each page by `partbook serve`: reloads it when it changes, and shows the sources' errors.
(() => {
  const { path = "", version = "" } = document.currentScript?.dataset ?? {};
  const key = `partbookPlace ${path}`;
  const panel = document.createElement("pre");
  panel.id = "pb_errors";
  panel.setAttribute("role", "alert");
  panel.style.cssText =
    "position:fixed;inset:auto 0 0;z-index:9;max-height:45vh;margin:0;padding:1rem 1.5rem;overflow:auto;border-top:4px solid #e5484d;background:#2a1214;color:#ffe3e3;font-size:.875rem;white-space:pre-wrap";

  // The dashboard's files are those of a build, which has no review pages.
  for (const item of document.querySelectorAll<HTMLElement>("[data-review]")) {
    const link = document.createElement("a");
    link.href = `/.partbook/review.html${item.dataset.review}`;
    link.className = "review-link";
    link.textContent = "Review";
    item.append(" ", link);
  }

  // A browser would go back to the URL's fragment.
  const place = sessionStorage.getItem(key);
  sessionStorage.removeItem(key);
  if (place !== null) {
    const restore = (): void => scrollTo(0, Number(place));
    restore();
    addEventListener("load", restore);
  }

  let events: EventSource | undefined;
  const listen = (): void => {
    // A browser allows few connections to one server, so a hidden tab gives its own up.
    events?.close();
    if (document.hidden) return;
    events = new EventSource(`/.partbook/events?${new URLSearchParams({ path, version })}`);
    events.addEventListener("message", ({ data }) => {
      const { isStale, faults }: { isStale: boolean; faults: string[] } = JSON.parse(data);
      dispatchEvent(new Event("partbook-built"));
      if (isStale) {
        events?.close();
        sessionStorage.setItem(key, String(scrollY));
        location.reload();
      }
      panel.textContent = faults.join("\n\n");
      if (faults.length) document.body.append(panel);
      else panel.remove();
    });
  };
  document.addEventListener("visibilitychange", listen);
  listen();
})();
