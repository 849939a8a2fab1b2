\version "2.24.0"

\relative { \time 3/4 g'4 a b | d2 b4 | a g fis | g2. \bar "|." }
\addlyrics { Words and their notes are set side by side. }
