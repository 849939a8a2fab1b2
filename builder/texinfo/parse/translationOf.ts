import type { Token } from "../expand/tokens.js";
import type { State } from "./State.js";

/** `@translationof` is about the nearest node, section or heading above it. */
export function translationOf({ lastHeading, lastStart, report }: State, name: string, command: Token): void {
  const subject = lastHeading ?? lastStart;
  if (!name) report("warning", command.start, "leaving out this @translationof, which names nothing");
  else if (subject && (subject.translationOf ?? name) !== name)
    report(
      "warning",
      command.start,
      `leaving out this @translationof: the ${subject.type} above it already translates "${subject.translationOf}"`,
    );
  else if (subject) subject.translationOf = name;
}
