/** How a LilyPond is told to run the Scheme files in `driver/`. */
import type { Installation } from "./installation.js";
import { slashed } from "./Workshop.js";
import type { Isolation } from "./ways.js";

/** What to add to a worker's environment. */
export function tuning({ megabytes }: Installation): Record<string, string> {
  return {
    // Few and huge pages make a fork cheaper, since each page costs it a fault.
    GLIBC_TUNABLES: "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216:glibc.malloc.arena_max=1",
    // A collector with threads of its own would not survive a fork.
    GC_MARKERS: "1",
    // A fork takes examples until it has filled this, which must leave the last of them nearly all of its limit.
    GC_INITIAL_HEAP_SIZE: `${Math.round(Math.min(256, Math.max(96, megabytes / 16)))}M`,
  };
}

export function schemeString(text: string): string {
  return `"${text.replace(/[\\"]/g, "\\$&")}"`;
}

export function loading(path: string): string {
  return `(save-module-excursion (lambda () (primitive-load ${schemeString(path)})))`;
}

/** The user's own `-e` code runs between these two. */
export function driverFlags({ flags, root }: Installation, isolation: Isolation): string[] {
  const part = (name: string): string => loading(`../driver/${name}.scm`);
  const call = (name: string, procedure: string, argument = ""): string =>
    `((@ (partbook ${name}) ${procedure}) ${argument})`;
  const before = [
    part("memory"),
    call("memory", "ask-for-huge-pages!"),
    ...["hooks", "reads"].map(part),
    call("reads", "watch-reads!", schemeString(slashed(root))),
  ];
  const after = [
    call("reads", "stop-noting!"),
    ...["fonts", "session", "server"].map(part),
    call("server", "serve", `'${isolation}`),
  ];
  return ["-e", before.join(" "), ...flags, "-e", after.join(" ")];
}
