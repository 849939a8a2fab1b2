/** What plain TeX's commands outside formulas are in Texinfo, where that is not the command of the same name. */

export type TextCommand =
  | { kind: "text"; texinfo: string }
  /** Takes a length. */
  | { kind: "glue"; texinfo: string }
  /** Holds to the end of its group. */
  | { kind: "font"; style?: string }
  /** Takes an argument, which it may set in a style. */
  | { kind: "box"; style?: string }
  | { kind: "accent"; name: string }
  /** Has a handler of its own name. */
  | { kind: "special" }
  /** Places something by measure, as diagrams do. Takes a length or a register's number. */
  | { kind: "drawing" };

const table = new Map<string, TextCommand>();

function define(names: string, command: TextCommand): void {
  for (const name of names.split(" ")) table.set(name, command);
}

const texts: Record<string, string> = {
  "relax noindent indent leavevmode ignorespaces unskip strut null omit nobreak allowbreak begingroup endgroup / ! -":
    "",
  "offinterlineskip nointerlineskip raggedright raggedbottom frenchspacing nonfrenchspacing sloppy": "",
  "hfil hfill hss quad qquad enspace enskip thinspace space dotfill hrulefill , ; >": " ",
  "par br endgraf smallskip medskip bigskip smallbreak medbreak bigbreak goodbreak filbreak vfil vfill vss":
    "\n\n",
  "eject supereject item itemitem": "\n\n",
  "break newline \\": "@*",
  "ldots cdots": "…",
  S: "§",
  P: "¶",
  dag: "†",
  ddag: "‡",
  i: "ı",
  j: "ȷ",
  lq: "‘",
  rq: "’",
  slash: "/",
};
for (const [names, texinfo] of Object.entries(texts)) define(names, { kind: "text", texinfo });
for (const sign of "%#$_") define(sign, { kind: "text", texinfo: sign });

define("hskip hglue", { kind: "glue", texinfo: " " });
define("kern", { kind: "glue", texinfo: "" });
define("vskip vglue", { kind: "glue", texinfo: "\n\n" });

define("rm", { kind: "font" });
for (const [names, style] of Object.entries({ bf: "b", "it sl em": "i", "tt ttsl": "t", sf: "sansserif" }))
  define(names, { kind: "font", style });

define("mbox text textrm underline underbar llap rlap smash", { kind: "box" });
for (const [names, style] of Object.entries({ textbf: "b", "textit textsl": "i", texttt: "t" }))
  define(names, { kind: "box", style });

for (const [own, name] of Object.entries({ c: ",", ".": "dotaccent", d: "udotaccent", b: "ubaraccent" }))
  define(own, { kind: "accent", name });

define("hbox vbox vtop centerline line leftline rightline halign hrule vrule input ensuremath", {
  kind: "special",
});
define("raise lower moveleft moveright setbox box copy unhbox unvbox char multispan", { kind: "drawing" });

export const textCommands: ReadonlyMap<string, TextCommand> = table;
