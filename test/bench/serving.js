import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "./measure.js";
import { edit } from "./peer.js";

const page = "notation/writing-rhythms.html";

/** From the save until a client that listens as the browser's script does has the new page. */
export async function timeServing(command, words) {
  const server = spawn(process.execPath, [command, "serve", ...words, "--port", "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  let output = "";
  server.stdout.on("data", (chunk) => {
    output += chunk;
  });
  const idle = async (builds) => {
    while (output.split("written").length <= builds) await sleep(50);
    await sleep(3000);
  };
  const once = async (kind) => {
    const [site] = /http:\S+/.exec(output);
    const [, version] = /data-version="(\w+)"/.exec(await (await fetch(site + page)).text());
    const events = await fetch(`${site}.partbook/events?${new URLSearchParams({ path: page, version })}`);
    const builds = output.split("written").length;
    const start = performance.now();
    const word = edit(kind);
    for await (const chunk of events.body) if (Buffer.from(chunk).includes('"isStale":true')) break;
    if (!(await (await fetch(site + page)).text()).includes(word)) throw new Error("the page lacks the edit");
    const seconds = (performance.now() - start) / 1000;
    await idle(builds);
    return { seconds };
  };
  try {
    await idle(1);
    return { text: await median(5, () => once("text")), music: await median(5, () => once("music")) };
  } finally {
    server.kill();
  }
}
