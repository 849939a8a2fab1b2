// The look of Partbook's PDFs.  A project's own template defines the same names;
// it can start with `#import "/default.typ": *` and replace only some.

#import "/direction.typ": from-right

// An inset or a stroke on the side where lines start.
#let at-start(value) = if from-right { (right: value) } else { (left: value) }
// Keeps a number out of the run of a neighbour in another script.
#let apart = if from-right { "\u{200f}" }
#let from-left(body) = if from-right { "\u{2066}" + body + "\u{2069}" } else { body }

#let ink = rgb("#1c1c1c")
#let accent = rgb("#1f5c45")
#let faint = rgb("#666666")
#let rule = 0.4pt + rgb("#b8b8b8")
#let indent = 20pt

#let serif = ("Libertinus Serif", "DejaVu Serif")
#let mono = ("DejaVu Sans Mono",)
#let joined-scripts = ("Noto Naskh Arabic", "Amiri")
#let sans-serif = ("TeX Gyre Heros", "DejaVu Sans")

// Japanese and Chinese draw some of the same characters differently.
#let ideographs(language, style) = {
  let areas = if language == "zh" { ("SC", "JP") } else if language == "ko" { ("KR", "JP") } else { ("JP", "SC") }
  areas.map(area => "Noto " + style + " CJK " + area)
}

#let book(title: "", authors: (), language: "en", region: none, width: 0pt, height: 0pt, line-width: 0pt, margin: 0pt, body) = {
  let is-ideographic = language in ("ja", "zh")
  set document(title: title, author: authors)
  set page(
    width: width,
    height: height,
    margin: (x: (width - line-width) / 2, y: margin),
    numbering: "i",
    footer: none,
  )
  set text(
    font: serif + if from-right { joined-scripts } + ideographs(language, "Serif") + ("DejaVu Sans", "Noto Music"),
    size: if is-ideographic { 10pt } else { 11pt },
    lang: language,
    region: region,
    costs: (hyphenation: 400%),
  )
  set par(justify: true, leading: if is-ideographic { 0.85em } else { 0.58em }, spacing: if is-ideographic { 1.25em } else { 0.95em })
  set list(indent: 6pt, body-indent: 8pt)
  set enum(indent: 2pt, body-indent: 6pt)
  show heading: set par(justify: false)
  show heading: set text(hyphenate: false)
  show heading.where(level: 1): set text(size: 22pt)
  show heading.where(level: 2): set text(size: 16pt)
  show heading.where(level: 3): set text(size: 13.5pt)
  show heading: set block(above: 20pt, below: 10pt)
  show heading.where(level: 4): set text(size: 12pt)
  body
}

// Text

#let soft() = box()
#let code(body) = from-left(text(font: mono + ideographs("ja", "Sans Mono"), size: 0.82em, hyphenate: false, ligatures: false, body))
#let key(body) = box(stroke: rule, radius: 2pt, inset: (x: 2pt), outset: (y: 2pt), code(body))
#let variable(body) = text(style: "italic", body)
#let roman(body) = text(font: serif, style: "normal", weight: "regular", body)
#let sans(body) = text(font: sans-serif, body)
#let title-font(body) = text(size: 22pt, weight: "bold", body)
#let small(body) = { set text(size: 0.9em); body }
#let missing(words) = box(stroke: 0.6pt + rgb("#b3261e"), inset: 4pt, text(fill: rgb("#b3261e"), size: 0.85em, words))

// `even` and `odd` are its side on such pages, or none.  It takes no room in its line.
#let margin-note(even, odd, margin, gap, body) = box(width: 0pt, context {
  let side = if calc.odd(counter(page).get().first()) { odd } else { even }
  if side != none {
    let x = if side == left { gap } else { page.width - margin + gap }
    place(top + left, dx: x - here().position().x, dy: -0.6em, box(width: margin - 2 * gap, {
      set par(justify: false, hanging-indent: 0pt)
      align(side.inv(), text(size: 8.5pt, body))
    }))
  }
})

// References

#let page-of(place) = counter(page).at(place).first()
#let reference(place, body) = link(place, text(fill: accent, body))
#let page-note(before, after, place) = context " (" + before.replace(" ", "\u{a0}") + str(page-of(place)) + after + ")"
#let web-link(url, body) = link(url, text(fill: accent, body))
#let address(body) = [ (#code(body))]

// Blocks

#let lines(body) = block({ set par(justify: false); body })
#let ragged(body) = { set par(justify: false); body }
#let centered(body) = align(center, ragged(body))
#let flush-right(body) = align(end, ragged(body))
#let indented(body) = block(inset: at-start(indent), body)
#let quotation(body) = block(inset: (x: indent), body)
#let cartouche(body) = block(width: 100%, stroke: 0.6pt + accent, radius: 4pt, inset: 10pt, body)

#let admonition(tone, title, body) = {
  let colour = rgb((note: "#14508f", tip: "#17663f", important: "#7a2f8f", warning: "#8a4b08", danger: "#b3261e", plain: "#555555").at(tone))
  block(width: 100%, stroke: at-start(2pt + colour), fill: colour.lighten(95%), inset: (x: 10pt, y: 8pt), {
    if title != none { block(sticky: true, below: 0.75em, ragged(text(fill: colour, weight: "bold", title))) }
    body
  })
}

#let code-block(scale: 1, breakable: true, sticky: false, body) = block(
  width: 100%,
  inset: (left: 10pt, y: 3pt),
  stroke: (left: 1.2pt + rgb("#d5ddd8")),
  breakable: breakable,
  sticky: sticky,
  {
    set par(justify: false, leading: 0.5em, linebreaks: "simple")
    set text(font: mono + ideographs("ja", "Sans Mono"), size: 8.7pt * scale, hyphenate: false, ligatures: false)
    set text(dir: ltr) if from-right
    body
  },
)

#let ly-comment = text.with(fill: faint)
#let ly-string = text.with(fill: rgb("#8a4b08"))
#let ly-keyword = text.with(fill: rgb("#14508f"), weight: "bold")
#let ly-command = text.with(fill: rgb("#14508f"))
#let ly-class = text.with(fill: accent)
#let ly-scheme = text.with(fill: rgb("#7a2f8f"))

#let term(follows: false, sticky: true, category: none, body) = block(
  width: 100%,
  above: if follows { 0.58em } else { 1.1em },
  below: 0.58em,
  sticky: sticky,
  {
    set par(justify: false, hanging-indent: 2 * indent)
    par(if category == none { body } else [#body #h(1fr) #box(text(fill: faint)[\[#category\]])])
  },
)
#let description(body) = block(inset: at-start(indent), above: 0.58em, body)

#let head-cell(body) = { set text(weight: "bold"); body }
#let multitable(widths, head, cells) = {
  set par(justify: false)
  table(
    columns: widths,
    inset: (x: 5pt, y: 4.5pt),
    stroke: (_, row) => if row > 0 { (top: 0.3pt + rgb("#dddddd")) },
    table.hline(stroke: 0.6pt),
    ..if head.len() > 0 { (table.header(..head, table.hline(stroke: rule)),) },
    ..cells,
    table.hline(stroke: 0.6pt),
  )
}

#let float(name, caption, body) = block(width: 100%, {
  body
  if name != "" or caption != none {
    block(above: 0.8em, small[#strong(name + if name != "" and caption != none { ": " })#caption])
  }
})

// Pictures and music

// The text in music is drawn as outlines.  Its words lie below them unseen, so that they can be found and copied.
#let drawing(path, width, height, alt, words) = {
  for (x, y, size, value) in words {
    place(top + left, dx: x, dy: y, text(size: size, fill: white.transparentize(100%), top-edge: "baseline", hyphenate: false, dir: ltr, box(width: 100em, align(left, value))))
  }
  image(path, width: width, height: height, fit: "stretch", alt: alt)
}
// Each character is set by itself, since ligatures and reordered vowels are not copied as they were written.
#let unshaped(value, from-right) = {
  let parts = value.codepoints().map(one => if one == " " { box(width: 0.5em, sym.space.nobreak) } else { box(one) })
  text(script: "latn", (if from-right { parts.rev() } else { parts }).join())
}
// Of the characters that no font has, the first in a PDF cannot be copied.  This one stands in for it.
#let first-unknown() = place(pdf.artifact(text(fill: white.transparentize(100%), "\u{10fffd}")))
#let link-area(target, width, height) = link(target, box(width: width, height: height))
#let picture(path, width, height, alt, words) = box(drawing(path, width, height, alt, words))
#let inline-music(path, width, height, alt, words) = box(baseline: height / 2 - 0.3em, drawing(path, width, height, alt, words))
#let file-name(name) = block(sticky: true, code(name))

// Each system is a block of its own, so that a page can break between them.
#let music(systems, indent: 0pt, alt: "") = for (index, (path, width, height, gap, words)) in systems.enumerate() {
  set align(left) if from-right
  block(
    above: if index == 0 { 1em } else { gap },
    below: if index + 1 == systems.len() { 1.2em } else { 0pt },
    width: width + indent,
    inset: (left: indent),
    breakable: false,
    drawing(path, width, height, alt, words),
  )
}

// The book's parts

#let book-title(body) = block(width: 100%, stroke: (bottom: 2pt + accent), inset: (bottom: 12pt), text(size: 32pt, weight: "bold", body))
#let subtitle(body) = align(end, text(size: 14pt, body))
#let author(body) = block(above: 28pt, text(size: 14pt, weight: "bold", body))

#let title-pages(front, back) = {
  v(16%)
  ragged(front)
  pagebreak(weak: true)
  if back != none {
    small(back)
    pagebreak(weak: true)
  }
}

#let page-number = context counter(page).display()
#let leader = box(width: 1fr, inset: (x: 3pt), line(length: 100%, stroke: (paint: faint, thickness: 0.7pt, dash: (0pt, 4pt), cap: "round")))

#let contents-line(depth, place, number, title, above: auto) = {
  let inset = (0pt, 20pt, 48pt, 98pt).at(calc.min(depth, 4) - 1)
  let width = if number == "" { 0pt } else { (20pt, 28pt, 36pt, 44pt).at(calc.min(depth, 4) - 1) }
  block(above: if above != auto { above } else if depth == 1 { 1.3em } else { 0.6em }, below: 0pt, inset: at-start(inset), {
    set text(weight: "bold") if depth == 1
    par(justify: false, hanging-indent: width, link(place)[#box(width: width, number)#title#apart#leader#context page-of(place)])
  })
}

#let contents(title, short: false, entries) = {
  set page(footer: align(center, page-number))
  heading(level: 1, outlined: false, bookmarked: true, title)
  v(12pt)
  for entry in entries { contents-line(..entry) }
}

#let main-matter(body) = {
  set page(numbering: "1", footer: align(center, page-number))
  counter(page).update(1)
  body
}

#let numbered(number, title) = if number == "" { title } else [#number#apart #h(0.35em)#title]

#let part(title, place) = {
  set page(footer: none)
  v(30%)
  align(center)[#heading(level: 1, title)#place]
}

#let running-head(words) = {
  set text(size: 9.5pt)
  set par(justify: false)
  block(width: 100%, stroke: (bottom: rule), inset: (bottom: 5pt))[#emph(words)#apart #h(1fr) #page-number]
}
#let captioned(caption, title) = if caption == "" { title } else [#caption: #title]

// The running head leaves out the chapter's first page, which has its number at the foot.
#let chapter(caption, number, title, short-title, place, body) = {
  let opens() = here().page() == locate(place).page()
  set page(
    header: context if not opens() { running-head(captioned(caption, short-title)) },
    footer: context if opens() { align(center, counter(page).display()) },
  )
  v(36pt)
  [#heading(level: 1, numbered(number, title))#place]
  v(10pt)
  body
}

// A chapter that opens with a score's whole pages.  Its heading is on the first of them, unseen.
#let score-chapter(caption, short-title, body) = {
  set page(header: running-head(captioned(caption, short-title)), footer: none)
  body
}

#let unseen-heading(depth, number, title, place) = {
  show heading: none
  [#heading(level: depth, numbered(number, title))#place]
}

// The foot is the score's own, so the book's page number is in the head.  `marks` take no room.
#let score-page((above, below), number, title, marks, ..music) = page(
  margin: (x: 7%, top: above, bottom: below),
  header: running-head(numbered(number, title)),
  header-ascent: 8pt,
  footer: none,
  {
    place(top, marks)
    place(top + center, picture(..music))
  },
)

#let section(depth, number, title, place) = [#heading(level: depth, numbered(number, title))#place]

#let subheading(level, body) = block(sticky: true, above: 16pt, below: 8pt, {
  set par(justify: false)
  text(size: (18pt, 15pt, 13pt, 11pt).at(calc.clamp(level, 1, 4) - 1), weight: "bold", body)
})

// Indices

#let index(body) = {
  set text(size: 9.5pt)
  set par(justify: false, leading: 0.45em, spacing: 0.45em, hanging-indent: 24pt, linebreaks: "simple")
  v(8pt)
  columns(2, gutter: 18pt, body)
}

#let index-letter(letter) = block(sticky: true, above: 14pt, below: 7pt, text(size: 13pt, weight: "bold", letter))

// A page is named once, and three or more in a row as a range.
#let page-list(places) = context {
  let pages = places.map(place => (page-of(place), place)).sorted(key: pair => pair.first()).dedup(key: pair => pair.first())
  let runs = ()
  for pair in pages {
    if runs.len() > 0 and runs.last().last().first() + 1 == pair.first() { runs.last().push(pair) } else { runs.push((pair,)) }
  }
  let number((value, place)) = link(place, str(value))
  runs.map(run => if run.len() > 2 { number(run.first()) + "–" + number(run.last()) } else { run.map(number).join(", ") }).join(", ")
}

#let index-line(depth, term, places) = par({
  if depth > 0 { h(10pt * depth) }
  term
  if places.len() > 0 { apart + ", " + page-list(places) }
})
