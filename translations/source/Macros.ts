import type { Section } from "./Cutter.js";
import { endOfBlock, sectionsOf } from "./sections.js";
import { type MacroSense, texinfoWording, type Vocabulary } from "./texinfoWording.js";
import { wordsIn } from "./Wording.js";

const definition = /^@r?macro[ \t]+([\w-]+)[ \t]*(?:\{([^}]*)\})?.*\n/gm;
/** Characters of private use stand for the arguments. */
const firstStandIn = 0xe000;
const standIn = /[\ue000-\ue0ff]/g;

/** Tells what each macro of some files shows, by reading its first definition. */
export class Macros implements Vocabulary {
  private readonly definitions = new Map<string, { parameters: string[]; body: string }>();
  private readonly senses = new Map<string, MacroSense | undefined>();

  constructor(
    texts: readonly string[],
    readonly hasNodes: Vocabulary["hasNodes"],
  ) {
    for (const text of texts.filter((one) => one.includes("macro"))) {
      for (const { 0: head, 1: name = "", 2: parameters = "", index } of text.matchAll(definition)) {
        if (this.definitions.has(name)) continue;
        const body = text.slice(index + head.length, endOfBlock(text, "r?macro", index));
        this.definitions.set(name, { parameters: parameters.match(/[\w-]+/g) ?? [], body });
      }
    }
  }

  has(name: string): boolean {
    return this.definitions.has(name);
  }

  macro(name: string): MacroSense | undefined {
    if (!this.senses.has(name)) {
      // It may call itself.
      this.senses.set(name, undefined);
      this.senses.set(name, this.senseOf(name));
    }
    return this.senses.get(name);
  }

  private senseOf(name: string): MacroSense | undefined {
    const { parameters, body } = this.definitions.get(name) ?? {};
    if (!parameters || body === undefined) return undefined;
    const filled = body.replace(/\\([\w-]*)\\/g, (_, parameter: string) =>
      parameters.includes(parameter)
        ? String.fromCharCode(firstStandIn + parameters.indexOf(parameter))
        : "\\",
    );
    const sections = sectionsOf(filled, "");
    const whole: Section = {
      ...(sections[0] as Section),
      to: filled.length,
      unseen: sections.flatMap(({ unseen }) => unseen),
    };
    const { text, code, fixtures } = texinfoWording(whole, this);
    const shown = new Map<number, MacroSense["shown"][number]>();
    for (const { 0: sign, index } of text.matchAll(standIn)) {
      const argument = sign.charCodeAt(0) - firstStandIn;
      const isCode = code.some(({ from, to }) => from <= index && index < to);
      if (!shown.has(argument)) shown.set(argument, { argument, isCode });
    }
    const link = fixtures.find(({ target = "" }) => target.length === 1 && target.search(standIn) === 0);
    // A macro's own words are translated where it is defined. A fixed heading only labels what follows it.
    const hasWords = wordsIn(text).length > 0;
    const own = !hasWords ? text.trim() : /^@\w*heading\b/m.test(body) ? "" : name;
    return {
      parameters: parameters.length,
      shown: [...shown.values()],
      text: parameters.length ? "" : own,
      link: link && {
        kind: link.kind,
        manual: link.manual,
        argument: (link.target ?? "").charCodeAt(0) - firstStandIn,
      },
    };
  }
}
