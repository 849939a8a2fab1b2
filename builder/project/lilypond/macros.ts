/** The macros that LilyPond's makefile derives from its VERSION file. */
import { wordsFor } from "../../document/words.js";

export interface Versions {
  own: string;
  stable: string;
  devel: string;
}

function macro(name: string, body: string, parameters = ""): string {
  return `@macro ${name}${parameters}\n${body}\n@end macro\n`;
}

export function versionMacros({ own, stable, devel }: Versions): string {
  return macro("version", own) + macro("versionStable", stable) + macro("versionDevel", devel);
}

const downloads = {
  Linux: ["linux-x86_64.tar.gz", "GNU/Linux x86_64"],
  Darwin: ["darwin-x86_64.tar.gz", "macOS x86_64"],
  DarwinArm: ["darwin-arm64.tar.gz", "macOS arm64"],
  Mingw: ["mingw-x86_64.zip", "Windows x86_64"],
};

const manuals = [
  "Learning",
  "Usage",
  "Notation",
  "Snippets",
  "Essay",
  "Extending",
  "Changes",
  "Internals",
  "Glossary",
  "Contributor",
  "Web",
];

const testSuites = {
  "": ["", "Regression tests"],
  Xml: ["musicxml/", "MusicXML Regtests"],
  Abc: ["abc2ly/", "abc2ly Regtests"],
  Midi: ["midi/", "midi2ly Regtests"],
  Other: ["other/", "Other Regtests"],
};

type Link = [name: string, url: string, text: string];

function seriesOf(version: string): string {
  return `v${version.split(".").slice(0, 2).join(".")}`;
}

function siteOf(version: string): string {
  return `https://lilypond.org/doc/${seriesOf(version)}`;
}

function releaseLinks(branch: string, version: string, language: string): Link[] {
  const release = `https://gitlab.com/lilypond/lilypond/-/releases/v${version}/downloads/lilypond-${version}`;
  const site = siteOf(version);
  const words = wordsFor(language || "en");
  const [split, big] = language ? [words.split, words.big] : ["split HTML", "big HTML"];
  return [
    ...Object.entries(downloads).map(
      ([name, [file, system]]): Link => [
        `download${branch}${name}`,
        `${release}-${file}`,
        `${system}: LilyPond ${version}`,
      ],
    ),
    [
      `download${branch}Source`,
      `https://lilypond.org/download/sources/${seriesOf(version)}/lilypond-${version}.tar.gz`,
      `Source: lilypond-${version}.tar.gz`,
    ],
    [
      `doctarball${branch}`,
      `${release}-documentation.tar.xz`,
      `Doc tarball for ${version}: LilyPond ${version}`,
    ],
    ...Object.entries(testSuites).flatMap(([name, [folder, title]]): Link[] => [
      [
        `regtest${branch}${name}`,
        `${site}/input/regression/${folder}collated-files.html`,
        `${title} for ${version}`,
      ],
      [
        `regtest${branch}${name}Pdf`,
        `${site}/input/regression/${folder}collated-files.pdf`,
        `PDF of ${title} for ${version}`,
      ],
    ]),
    ...manuals.flatMap((title) =>
      ["", "Stub"].flatMap((stub): Link[] => {
        const base = `${site}/Documentation/${title === "Glossary" ? "music-glossary" : title.toLowerCase()}`;
        const suffix = language && !stub ? `.${language}` : "";
        const name = `manual${stub}${branch}${title}`;
        return [
          [`${name}Pdf`, `${base}${suffix}.pdf`, `${title}.pdf`],
          [`${name}Split`, `${base}/index${suffix}.html`, `${title} (${split})`],
          [`${name}Big`, `${base}-big-page${suffix}.html`, `${title} (${big})`],
          [`${name}SplitNoName`, `${base}/index${suffix}.html`, title],
        ];
      }),
    ),
  ];
}

/** Links to lilypond.org's downloads and manuals. Each macro also exists with a language suffix, such as `-de`. */
export function webLinkMacros({ stable, devel }: Versions, folderNames: readonly string[]): string {
  const languages = [
    "",
    ...folderNames.filter((name) => /^[a-z]{2}$/.test(name) && name !== "en" && name !== "po"),
  ];
  const links = languages.flatMap((language) =>
    [...releaseLinks("Stable", stable, language), ...releaseLinks("Devel", devel, language)].map(
      ([name, url, text]) => macro(language ? `${name}-${language}` : name, `@uref{${url},${text}}`),
    ),
  );
  return (
    `@set manualStable ${siteOf(stable)}/Documentation\n@set manualDevel ${siteOf(devel)}/Documentation\n` +
    links.join("") +
    macro("rweb", "@ref{\\TEXT\\}", "{TEXT}") +
    macro("rwebnamed", "@ref{\\TEXT\\,,\\DISPLAY\\}", "{TEXT,DISPLAY}")
  );
}
