/** Takes the redirects of a project's own `.htaccess` over, so that the short addresses which it promises keep working. */

export interface Adopted {
  lines: string[];
  /** What is not as the file has it, for the user. */
  notes: string[];
}

export interface Standing {
  /** The versions at the target, and the one that is being published. */
  versions: readonly string[];
  version: string;
  /** An address of that version, which no rule may lead away. */
  entrance: string;
}

/** Each rewrite has its conditions before it. What is no redirect, Partbook's own part of the file says. */
function rulesOf(text: string): string[] {
  const rule = /^(?:[ \t]*RewriteCond\b.*\n)*[ \t]*(?:RewriteRule|Redirect(?:Match)?)\b.*/gm;
  return text.replace(/^[ \t]*(?:#.*)?\r?\n|\r/gm, "").match(rule) ?? [];
}

function leadsAway(rule: string, address: string): boolean {
  const pattern = /^\s*RedirectMatch\s+(?:\d+\s+)?(\S+)/.exec(rule)?.[1];
  try {
    return pattern !== undefined && new RegExp(pattern).test(address);
  } catch {
    return false;
  }
}

/** Apache would take `/web/old` for a place within the page `web.html`, and answer 404 before it redirects. */
function despiteNegotiation(rule: string): string {
  const pattern = /^\s*RedirectMatch\s+(?:\d+\s+)?(\^\/[\w-]+\/[^\s"#]*)\s/.exec(rule)?.[1];
  return pattern ? `<If "%{REQUEST_URI} =~ m#${pattern}#">\nOptions -MultiViews\n</If>\n${rule}` : rule;
}

export function adoptRules(text: string, name: string, { versions, version, entrance }: Standing): Adopted {
  const notes = new Set<string>();
  const standIn = (folder: string, named: string): string => {
    if (versions.includes(named)) return folder;
    notes.add(`${name} leads to doc/${named}, which the target lacks, so .htaccess leads to doc/${version}`);
    return `/doc/${version}`;
  };
  // The others serve the pages from a folder below the root, and ours stand at the root itself.
  const fitting = rulesOf(text).filter((rule) => !rule.includes("%{ENV:"));
  const hiding = fitting.filter((rule) => leadsAway(rule, entrance));
  for (const rule of hiding)
    notes.add(`${name} has a rule that would hide ${entrance}, so .htaccess lacks it: ${rule}`);
  const rules = fitting
    .filter((rule) => !hiding.includes(rule))
    .map((rule) => rule.replace(/(?<=\s)\/doc\/(v\d+(?:\.\d+)*)/g, standIn))
    .map(despiteNegotiation);
  const [rewrites, redirects] = [true, false].map((wanted) =>
    rules.filter((rule) => /^\s*Rewrite/.test(rule) === wanted),
  ) as [string[], string[]];
  const lines = [
    `# From ${name}.`,
    ...redirects,
    ...(rewrites.length ? ["<IfModule mod_rewrite.c>", "RewriteEngine On", ...rewrites, "</IfModule>"] : []),
  ];
  return { lines, notes: [...notes] };
}
