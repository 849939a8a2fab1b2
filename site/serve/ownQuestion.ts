import type { IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";

const longest = 10_000;

/**
 * What a POST asks about, if one of our own pages sent it. Any site's page can send a request here, but its browser
 * then names that site as the origin.
 */
export async function ownQuestion(request: IncomingMessage): Promise<Record<string, unknown> | undefined> {
  const { origin, host, "content-type": type, "content-length": length } = request.headers;
  if (origin !== `http://${host}` || type !== "application/json" || !(Number(length) <= longest))
    return undefined;
  return json(request).then(
    (about) => ({ ...(about as object) }),
    () => undefined,
  );
}
