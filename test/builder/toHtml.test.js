import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { carefully, toHtml } from "../../dist/builder/html/toHtml.js";

const text = fc.string({ unit: fc.constantFrom(..."ab <>&\"'`=\n\0é𝄞", "open", "amp;") });
const name = fc.constantFrom(
  ...["id", "className", "open", "download", "hidden", "tabIndex", "accept", "ariaLabel", "dataNow", 'a"b'],
);
const value = fc.oneof(text, fc.boolean(), fc.nat(2), fc.array(text), fc.constantFrom(undefined, null, NaN));
const tagName = fc.constantFrom("p", "br", "img", "script", "style", "svg", "title", "my-own");

const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { depthSize: "small" },
    fc.record({ type: fc.constantFrom("text", "raw", "comment"), value: text }),
    fc.record({
      type: fc.constant("element"),
      tagName,
      properties: fc.dictionary(name, value, { maxKeys: 3 }),
      children: fc.array(tie("node"), { maxLength: 3 }),
    }),
  ),
}));

test("HTML is written byte for byte as rehype-stringify writes it", () => {
  fc.assert(
    fc.property(node, (one) => assert.equal(toHtml([one]), carefully(one))),
    { seed: 1, numRuns: 3000 },
  );
});
