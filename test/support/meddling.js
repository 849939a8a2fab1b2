// For each kind of predefined object: music that uses one, and examples that change it or might.
// The first of each kind run no Scheme code, so that only the comparison of LilyPond's state can find them out.
export const kinds = {
  articulation: [
    "{ c'1\\fermata }",
    "{ c'1-\\tweak color #red #fermata }",
    "{ c'1_#fermata }",
    "#(ly:music-set-property! fermata 'direction DOWN)",
  ],
  dynamic: [
    "{ c'2\\f d'\\< e'\\! }",
    "{ c'1-\\tweak font-size #5 #f }",
    "{ c'1-\\tweak color #red #cr d'\\! }",
    '#(ly:music-set-property! ff \'text "p")',
  ],
  shorthand: ["{ c'4-> d'-. }", "{ c'1-\\tweak color #red #dashLarger }", "dashLarger = \\fermata { c'1-> }"],
  override: [
    "{ \\stemDown c'4 \\slurDashed d'( e') }",
    "{ \\once #stemDown c'4 }",
    "{ \\temporary #slurDashed c'4 }",
    "{ \\single #stemDown c'4 }",
    "#(ly:music-set-property! stemDown 'grob-value UP)",
  ],
  sequence: [
    "{ \\voiceTwo c''4 \\cadenzaOn d'' }",
    "{ \\once #voiceTwo c'4 }",
    "{ \\tag #'gone #cadenzaOn c'4 }",
    "#(ly:music-set-property! voiceTwo 'element (make-music 'Music))",
  ],
  break: [
    "{ c'1 \\break d'1 }",
    "{ c'1 \\tweak break-permission #'() #break d' }",
    "#(ly:music-set-property! break 'break-permission '())",
  ],
  context: [
    "\\new Staff { c'4 }",
    "\\layout { \\context { \\Staff \\override StaffSymbol.line-count = 2 } } { c'4 }",
    "#(ly:output-def-set-variable! $defaultlayout 'Staff (ly:output-def-lookup $defaultlayout 'TabStaff))",
  ],
  modification: [
    "\\new Staff \\with \\RemoveAllEmptyStaves { c'1 \\break R1 }",
    "RemoveAllEmptyStaves = \\with { fontSize = 5 }",
    "#(ly:add-context-mod RemoveAllEmptyStaves '(assign fontSize 5))",
  ],
  paper: [
    "\\book { \\header { title = T } { c'1 } }",
    "\\paper { markup-system-spacing.padding = 30 } { c'1 }",
    '#(set-default-paper-size "a7")',
  ],
  grob: [
    "{ c'4( d') }",
    "{ \\override Slur.details.free-head-distance = 5 c'4( d') }",
    "#(set-cdr! (assq 'thickness (assq-ref all-grob-descriptions 'Slur)) 9)",
  ],
  list: ["{ \\key d \\major c'4 }", "major.0 = 1/2 { c'4 }", "#(set-cdr! (car major) 1/2)"],
  colour: [
    "{ \\tweak color #red c'4 \\tweak color #(x11-color 'tan) d' }",
    "red = #blue { c'4 }",
    "#(set-car! red 0.0)",
    "#(set-car! (x11-color 'tan) 0.0)",
  ],
  language: [
    "{ b'4 }",
    '\\language "deutsch" { h\'4 }',
    "#(set-cdr! (assq 'b (assq-ref language-pitch-names 'nederlands)) (ly:make-pitch -1 2))",
  ],
  barLine: [
    '{ c\'1 \\bar "|." }',
    '\\defineBarLine "|." #\'(":|." #f #f) { c\'1 }',
    '#(define-bar-line "|." "||" #f #f)',
  ],
  fretboard: [
    "\\new FretBoards \\chordmode { c1 }",
    '\\storePredefinedDiagram #default-fret-table \\chordmode { c } #guitar-tuning "x;3;5;5;5;3;"',
  ],
  tagGroup: ["\\keepWithTag #'a { \\tag #'b c'4 \\tag #'a d' }", "\\tagGroup #'(a) { c'4 }"],
  markup: [
    "\\markup \\bold word",
    "\\markup bold = \\markup \\italic \\etc \\markup \\bold x",
    '#(define-markup-command (bold layout props text) (markup?) (interpret-markup layout props "x"))',
  ],
  objectProperty: [
    '\\markup #(if (markup-list-function? harp-pedal-markup) "list" "one")',
    "#(begin (markup-lambda-listify harp-pedal-markup) #t)",
  ],
  procedure: [
    "{ c'4 \\tuplet 3/2 { d'8 e' f' } }",
    "tuplet = \\times 1/2 \\etc",
    "#(module-set! (resolve-module '(lily)) 'tuplet-number::calc-denominator-text (const \"x\"))",
  ],
  fonts: [
    "{ c'1^text\\f }",
    "#(set-global-staff-size 33) { c'1^text\\f }",
    "\\paper { output-scale = 3 } { c'1^text\\f }",
  ],
  earlyText: [
    '\\markup \\override #\'(font-name . "monospace italic") text',
    'big = \\paper { output-scale = 3 } #(interpret-markup big \'(((font-name . "monospace italic"))) "text") { c4 }',
  ],
  callback: [
    "{ c'4 }",
    "{ \\override Stem.after-line-breaking = #(lambda (stem) (set-cdr! (assq 'thickness (ly:grob-basic-properties stem)) 9)) c'4 }",
  ],
  option: ["{ c'4 }", "#(ly:set-option 'debug-skylines #t) { c'4 }"],
  chance: ["\\markup #(number->string (random 1000000))", "#(random 5)"],
};
