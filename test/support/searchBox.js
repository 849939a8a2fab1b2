/** Types into a page's search box, and gives the hits as a reader sees them. */
export async function search(page, query) {
  if (!(await page.locator("dialog[open]").count())) await page.keyboard.press("/");
  await page.locator("dialog input").fill(query);
  await page.locator(".hits[aria-busy=false]").waitFor({ state: "attached" });
  return page.locator(".hits a").evaluateAll((links) =>
    links.map((link) => ({
      url: link.href,
      title: link.querySelector("strong").textContent,
      marked: [...link.querySelectorAll("mark")].map((mark) => mark.textContent),
    })),
  );
}

export async function titlesFound(page, query) {
  return (await search(page, query)).map(({ title }) => title);
}
