import { renderText } from "../../builder/info/renderText.js";
import { textPath } from "../../builder/project/addresses.js";
import type { Draft } from "../plan/Draft.js";
import type { Manual } from "./readManual.js";
import { textOfImage, textSurroundings } from "./textSurroundings.js";

export async function write(draft: Draft, manual: Manual): Promise<void> {
  // Nothing is engraved, so nothing else would tell of a music file that is missing.
  for (const { failure, position } of manual.document.music)
    if (failure !== undefined) draft.sources.report("error", position.start, failure);
  const text = renderText({
    ...textSurroundings(draft, manual),
    example: () => undefined,
    image: (image) => ({ text: textOfImage(draft, manual, image) }),
  });
  draft.write(textPath(manual.edition), text);
}
