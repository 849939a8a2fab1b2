import { readFileSync, realpathSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { h } from "../../builder/html/element.js";
import { toHtml } from "../../builder/html/toHtml.js";
import { isFolder } from "../../builder/project/findProject.js";
import { digest } from "../../engine/cache/files.js";
import { errorCode, SetupError } from "../../engine/errors.js";
import { isFile, isWithin } from "../../engine/source/searchPath.js";
import type { Generated } from "../translations/review/Reviewer.js";
import { ownQuestion } from "./ownQuestion.js";

const types: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".ly": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".pdf": "application/pdf",
  ".epub": "application/epub+zip",
  ".info": "text/plain; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
};

const ownFolder = ".partbook/";
const ownPaths = { events: `/${ownFolder}events`, script: `/${ownFolder}live.js` };

interface Listener {
  response: ServerResponse;
  /** The file that its browser shows, and the version of it. */
  path: string;
  version: string;
}

/** Serves the output folder on the loopback address, and tells each open page when to reload. */
export class Server {
  private readonly listeners: Listener[] = [];
  /** Answers for the addresses in our own folder. */
  generate: (address: string) => Promise<Generated | undefined> = async () => undefined;
  /** Answers what our own pages post to our own folder. */
  consult: (question: string, about: Record<string, unknown>) => Promise<object | undefined> = async () =>
    undefined;
  private faults: string[] = [];
  private readonly http = createServer((request, response) => this.answer(request, response));

  constructor(private readonly folder: string) {}

  /** The built page that a browser opened last. */
  get openPage(): string | undefined {
    return this.listeners.findLast(({ path }) => !path.startsWith(ownFolder))?.path;
  }

  listen(port: number): Promise<string> {
    return new Promise((done, fail) => {
      this.http.once("error", (error) =>
        fail(
          errorCode(error) === "EADDRINUSE"
            ? new SetupError(`port ${port} is in use; choose another with --port`)
            : error,
        ),
      );
      this.http.listen(port, "127.0.0.1", () =>
        done(`http://127.0.0.1:${(this.http.address() as AddressInfo).port}/`),
      );
    });
  }

  /** Brings the browsers up to date with the files, and with the errors to show. */
  refresh(faults = this.faults): void {
    this.faults = faults;
    for (const listener of this.listeners) void this.update(listener);
  }

  private async update({ response, path, version }: Listener): Promise<void> {
    const bytes = path.startsWith(ownFolder) ? (await this.generated(path)).bytes : this.read(path);
    response.write(
      `data: ${JSON.stringify({ isStale: this.versionOf(bytes) !== version, faults: this.faults })}\n\n`,
    );
  }

  private async generated(address: string): Promise<{ bytes?: Buffer; isFound: boolean }> {
    const { body, isFound = false } = (await this.generate(address)) ?? {};
    return { bytes: body === undefined ? undefined : Buffer.from(body), isFound };
  }

  /** A page's style sheets are part of how it looks. */
  private versionOf(page: Buffer | undefined): string {
    const sheets = [
      ...(page?.toString("utf8", 0, 4000).matchAll(/rel="stylesheet" href="(?:\.\.\/)?([^"]+)"/g) ?? []),
    ];
    return page
      ? digest(page, ...sheets.map(([, path = ""]) => this.read(decodeURIComponent(path)) ?? ""))
      : "";
  }

  private read(path: string): Buffer | undefined {
    const full = join(this.folder, path);
    const isServed =
      !path.split(/[\\/]/).some((step) => step.startsWith(".")) &&
      isFile(full) &&
      isWithin(realpathSync(full), realpathSync(this.folder));
    return isServed ? readFileSync(full) : undefined;
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<ServerResponse> {
    const send = (status: number, type: string, body: string | Buffer, more = {}): ServerResponse =>
      response
        .writeHead(status, {
          "content-type": type,
          "cache-control": "no-cache",
          "x-content-type-options": "nosniff",
          ...more,
        })
        .end(body);
    // Another site's page could reach us under its own name, by pointing that at this machine.
    if (!/^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/.test(request.headers.host ?? ""))
      return send(403, "text/plain", "Open this site as 127.0.0.1 or localhost.\n");
    if (request.method === "POST" && request.url?.startsWith(`/${ownFolder}`)) {
      const about = await ownQuestion(request);
      const answer = about && (await this.consult(request.url.slice(ownFolder.length + 1), about));
      return answer
        ? send(200, types[".json"] as string, JSON.stringify(answer))
        : send(403, "text/plain", "Only this site's own pages may ask.\n");
    }
    if (request.method !== "GET" && request.method !== "HEAD")
      return send(405, "text/plain", "Only GET is served.\n");
    let url: URL;
    let path: string;
    try {
      url = new URL(`http://localhost${request.url}`);
      path = decodeURIComponent(url.pathname).replace(/\/$/, "/index.html").replace(/^\/+/, "");
    } catch {
      return send(400, "text/plain", "This is no address.\n");
    }
    if (url.pathname === ownPaths.events) return this.subscribe(url, response);
    if (url.pathname === ownPaths.script)
      return send(
        200,
        types[".js"] as string,
        ["live", "places"]
          .map((name) => readFileSync(new URL(`../theme/browser/live/${name}.js`, import.meta.url)))
          .join(""),
      );
    const address = path.startsWith(ownFolder) ? url.pathname.slice(1) + url.search : undefined;
    const made = address === undefined ? undefined : await this.generated(address);
    const bytes = made ? made.bytes : this.read(path);
    if (
      !bytes &&
      !path.includes("\0") &&
      isWithin(join(this.folder, path), this.folder) &&
      isFolder(join(this.folder, path))
    ) {
      return send(302, "text/plain", "", { location: `/${encodeURI(path)}/` });
    }
    if (!path.endsWith(".html"))
      return bytes
        ? send(200, types[extname(path)] ?? "application/octet-stream", bytes)
        : send(404, "text/plain", "There is no such file.\n");
    // The script follows the page, so that the files on disk stay what a build writes.
    const script = toHtml([
      h("script", { src: ownPaths.script, dataPath: address ?? path, dataVersion: this.versionOf(bytes) }),
    ]);
    const waiting =
      '<!doctype html><title>Not built</title><p>This page has not been built. It appears here as soon as it is.</p><p><a href="/">All manuals</a></p>';
    return send(
      (made?.isFound ?? bytes) ? 200 : 404,
      types[".html"] as string,
      Buffer.concat([bytes ?? Buffer.from(waiting), Buffer.from(script)]),
    );
  }

  private subscribe({ searchParams }: URL, response: ServerResponse): ServerResponse {
    const listener = {
      response,
      path: searchParams.get("path") ?? "",
      version: searchParams.get("version") ?? "",
    };
    response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
    response.on("close", () => this.listeners.splice(this.listeners.indexOf(listener), 1));
    this.listeners.push(listener);
    void this.update(listener);
    return response;
  }
}
