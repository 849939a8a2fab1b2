import { isMathCommand, typesetMath } from "../../document/math.js";
import { commands } from "../commands.js";
import { escapeBraces } from "../escape.js";
import type { TexInput, TexToken } from "./TexInput.js";

/** Braces must pair in Texinfo, whatever stands before them. */
const renamed: Record<string, string> = { "{": "lbrace", "}": "rbrace", "\n": " ", par: " " };

/** A token as Texinfo's source, and as TeX alone, in which a letter stands for what Texinfo will give. */
function spell({ kind, value }: TexToken): [texinfo: string, tex: string] {
  if (kind === "texinfo") return [value, "x"];
  if (kind === "space") return [" ", " "];
  if (kind !== "command") return [kind === "other" ? escapeBraces(value) : value, value];
  if (commands.get(value)?.kind === "style" && !isMathCommand(value)) return [`@${value}`, "x"];
  const name = Object.hasOwn(renamed, value) ? renamed[value] : value;
  const tex = `\\${name}${/^[A-Za-z]/.test(name ?? "") ? " " : ""}`;
  return [escapeBraces(tex), tex];
}

/** Reads a formula up to its closing dollar sign, or to the end.  */
export function readFormula(input: TexInput, isDisplayed: boolean): { texinfo: string; hasFault: boolean } {
  let [texinfo, tex, depth] = ["", "", 0];
  input.isInMath = true;
  for (let token = input.nextExpanded(); token; token = input.nextExpanded()) {
    if (depth === 0 && token.kind === "math") break;
    if (depth === 0 && token.kind === "close") {
      input.putBack([token]);
      break;
    }
    depth += Number(token.kind === "open") - Number(token.kind === "close");
    const [own, plain] = spell(token);
    texinfo += own;
    tex += plain;
  }
  input.isInMath = false;
  if (isDisplayed && input.peek()?.kind === "math") input.next();
  const { fault } = typesetMath(tex, isDisplayed);
  if (fault) input.faults.push(fault);
  return { texinfo: texinfo + "}".repeat(depth), hasFault: fault !== undefined };
}
