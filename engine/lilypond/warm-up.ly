%% What this file loads (fonts, Scheme modules, machine code) every example finds ready.
\include "lilypond-book-preamble.ly"
\paper { line-width = 60\mm }
<<
  \new ChordNames \chordmode { c1:m7 g }
  \new PianoStaff \with { instrumentName = "P" } <<
    \new Staff {
      \tempo "Slow" 4 = 60 \key d \major \time 4/4
      c'8\f\<( d')-1 e'4.-> r8\! <f' a'>4~ \break
      \tuplet 3/2 { f'4^\markup { a \italic b \bold c \typewriter d \sans e } f' g' } a'2\fermata
      \bar "|."
    }
    \addlyrics { la -- la }
    \new Staff { \clef bass \repeat volta 2 { << c1 \\ e, >> } R1 }
  >>
>>
