/** The syntax of admonitions, tabs and definitions. */
import type { Construct, Extension, State, Tokenizer } from "micromark-util-types";
import { characterOf, endsLine, restOfLine } from "./nodes.js";

/** A line stays within if it is blank, or indented as far as the opener asks. */
const continuation: Tokenizer = function (effects, ok, nok) {
  let left = this.containerState?.indentation ?? 0;
  const next: State = (code) => {
    if (left > 0 && characterOf(code) === " ") {
      left--;
      effects.consume(code);
      return next;
    }
    effects.exit("indentation");
    return left === 0 || endsLine(code) ? ok(code) : nok(code);
  };
  return (code) => {
    if (characterOf(code) !== " ") return endsLine(code) ? ok(code) : nok(code);
    effects.enter("indentation");
    return next(code);
  };
};

function indented(tokenize: Tokenizer): Construct {
  return {
    tokenize,
    continuation: { tokenize: continuation },
    exit: (effects) => void effects.exit("indented"),
  };
}

const boxLine =
  /^(?:(?:!!!|\?\?\?\+?) *(?:[\w-]+(?: +[^"]*)?|(?:[\w-]+ +)*".*"|[\w-]+".*")|===[!+]* +".*") *$/;

const box = indented(function (effects, ok, nok) {
  return (code) => {
    effects.enter("indented", { _container: true });
    effects.enter("indentedOpener");
    return restOfLine(effects, (line) => {
      effects.exit("indentedOpener");
      if (this.containerState) this.containerState.indentation = 4;
      return boxLine.test(line) ? ok : nok;
    })(code);
  };
});

/** As in a list, the text after the colon sets the indentation. */
const definition = indented(function (effects, ok, nok) {
  let width = 0;
  const next: State = (code) => {
    if (width === 0 || (width < 4 && characterOf(code) === " ")) {
      width++;
      effects.consume(code);
      return next;
    }
    effects.exit("indentedOpener");
    if (this.containerState) this.containerState.indentation = width;
    return width > 1 && !endsLine(code) ? ok(code) : nok(code);
  };
  return (code) => {
    effects.enter("indented", { _container: true });
    effects.enter("indentedOpener");
    return next(code);
  };
});

const marker: Construct = {
  tokenize: (effects, ok, nok) => (code) => {
    effects.enter("marker");
    return restOfLine(effects, (line) => {
      effects.exit("marker");
      return /^(?::{3}|\/{3,}(?: *$| +[\w-]+ *(?:\||$)))/.test(line) ? ok : nok;
    })(code);
  },
};

export const containers: Extension = {
  document: { 33: box, 63: box, 61: box, 58: definition },
  flow: { 58: marker, 47: marker },
};
