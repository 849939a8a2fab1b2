%% Asks for all that examples need: a file, fonts of both kinds, new ones at another scale, and MIDI.
\include "lilypond-book-preamble.ly"
\include "trial.ily"
\book {
  \header { tagline = ##f }
  \score {
    { c'1\p^\markup \sans \bold \italic \words }
    \layout { }
    \midi { }
  }
}
\book {
  \paper { output-scale = 2.1 }
  \header { tagline = ##f }
  \markup \concat { a \fontsize #1.7 \number "12" }
}
