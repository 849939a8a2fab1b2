export const propertyPrefix = "property-";

const propertyNode = /^@node (?:Tunable|Internal|User) (?:context|backend) properties$/m;

/** Gives each property in the Internals Reference the anchor that it has from LilyPond 2.26 on. */
export function withPropertyAnchors(internals: string): string {
  if (internals.includes(`@anchor{${propertyPrefix}`)) return internals;
  const named = new Set<string>();
  const anchored = (item: string, name: string): string =>
    named.has(name) ? item : named.add(name) && `@item @anchor{${propertyPrefix}${name}}@code{${name}} (`;
  return internals
    .split(/^(?=@node )/m)
    .map((node) => (propertyNode.test(node) ? node.replace(/^@item @code\{([\w-]+)\} \(/gm, anchored) : node))
    .join("");
}
