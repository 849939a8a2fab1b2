import { fork } from "node:child_process";
import { atExit, inScratchFolder } from "../../engine/cleanUp.js";
import type { Delivery, Order } from "./typesetProcess.js";

/** Typst takes a gigabyte in small pieces, and spends a third of its time on that unless the heap grows in large steps. */
const allocation = "glibc.malloc.top_pad=33554432:glibc.malloc.hugetlb=1:glibc.malloc.tcache_count=1000";

function deliver(order: Order, cores: number | undefined): Promise<Delivery> {
  return new Promise((done) => {
    const child = fork(new URL("typesetProcess.js", import.meta.url), {
      serialization: "advanced",
      execArgv: [],
      env: { RAYON_NUM_THREADS: cores?.toString(), GLIBC_TUNABLES: allocation, ...process.env },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const stop = atExit(() => child.kill("SIGKILL"));
    let log = "";
    child.stderr?.on("data", (chunk: Buffer) => {
      log = (log + chunk).slice(-2000);
    });
    child.on("message", (delivery) => done(delivery as Delivery));
    child.on("error", (error) => done({ faults: [{ message: error.message }], unshown: [] }));
    child.on("close", (status, signal) => {
      stop();
      const cause =
        /^\w*Error: .*|panicked.*\n.*/m.exec(log)?.[0].replace("\n", " ") ??
        `it ended with ${signal ?? `status ${status}`}`;
      done({ faults: [{ message: cause }], unshown: [] });
    });
    child.send(order, () => order.files.clear());
  });
}

export function runTypst(order: Omit<Order, "workspace">, cores?: number): Promise<Delivery> {
  return inScratchFolder((workspace) => deliver({ ...order, workspace }, cores));
}
