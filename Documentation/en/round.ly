\version "2.24.0"

<<
  \new Staff \relative { c''4 d e c | g'2 f | e4 d c b | c1 \bar "|." }
  \addlyrics { One voice leads the way, and then the next comes in. }
  \new Staff \relative { R1 | c'4 d e c | g'2 f | e1 }
>>
