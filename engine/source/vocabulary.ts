/** The words of LilyPond's language that change how the text after them is read. */

export type BlockMode = "notes" | "lyrics" | "chords" | "figures" | "drums" | "settings" | "markup";

function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

function modeOf(mode: BlockMode, commands: string): [string, BlockMode][] {
  return commands.split(" ").map((command) => [command, mode]);
}

/** Commands whose next block is read in another mode. */
export const modeCommands: ReadonlyMap<string, BlockMode> = new Map([
  ...modeOf("lyrics", "lyricmode lyrics addlyrics lyricsto"),
  ...modeOf("chords", "chordmode chords"),
  ...modeOf("figures", "figuremode figures"),
  ...modeOf("drums", "drummode drums"),
  ...modeOf("notes", "notemode score book bookpart"),
  ...modeOf("settings", "paper layout midi header with"),
]);

export const keywords = wordSet(`accepts alias alternative change consists context default defaultchild denies
  etc include language markup markuplist name new once override remove repeat revert sequential set simultaneous
  tempo temporary tweak type undo unset version ${[...modeCommands.keys()].join(" ")}`);

/** Commands followed by the name of a context, a layout object or a property. */
export const pathCommands = wordSet(
  "override revert set unset tweak hide omit new context change consists remove",
);

/** Those, and the commands of a context's definition that name another. */
export const namingCommands = wordSet(
  `${[...pathCommands].join(" ")} accepts alias defaultchild denies type`,
);

/** Markup commands that are complete without a markup after them. */
export const markupsWithoutText =
  wordSet(`accidental arrow-head backslashed-digit beam char coda compound-meter
  doubleflat doublesharp draw-circle draw-dashed-line draw-dotted-line draw-hline draw-line draw-squiggle-line
  epsfile eyeglasses fermata filled-box flat fret-diagram fret-diagram-terse fret-diagram-verbose fromproperty
  harp-pedal hspace left-brace lookup markalphabet markletter musicglyph natural note note-by-number null path
  polygon postscript rest rest-by-number right-brace segno semiflat semisharp sesquiflat sesquisharp sharp
  slashed-digit stencil strut triangle varcoda verbatim-file vspace woodwind-diagram`);

export const markupsWithTwoTexts = wordSet(
  "combine fill-with-pattern fraction page-ref put-adjacent with-dimensions-from",
);

export const schemeKeywords = wordSet(`and begin case cond define define* define-event-function define-macro
  define-markup-command define-markup-list-command define-music-function define-public define-scheme-function
  define-syntax define-void-function do else if lambda lambda* let let* letrec or quote set! unless use-modules when`);

const accidental =
  "(?:(?:is|es|ih|eh|iss|ess|s|f|x|q|t|b|d|k|h|sb|sd)){0,3}|(?:-?(?:sharp|flat)){1,2}|-natural";

/** Note names of all of LilyPond's input languages, and rests. */
export const pitchName = new RegExp(`^(?:(?:[a-h]|do|re|ré|mi|fa|sol|la|si)(?:${accidental})|[rRsq])$`);
