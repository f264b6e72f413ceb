// The look of the PDF that Typst makes. It follows report.css, length for length.

#let ink = rgb("#1a1a1a")
#let accent = rgb("#1f4e79")
#let grey = rgb("#595959")
#let green = rgb("#1e6b3a")
#let amber = rgb("#8a5a00")
#let red = rgb("#a32020")
#let frame = 0.5pt + rgb("#777777")
#let hairline = 0.5pt + rgb("#bbbbbb")

// As CSS's line-height: a line's box is `height` em tall, so that margins mean the same in both engines.
#let line-height(height, body) = {
  set text(top-edge: (height / 2 + 0.33) * 1em, bottom-edge: (0.33 - height / 2) * 1em)
  body
}

#let report(title: "", author: (), keywords: (), date: auto, language: "en", paper: "a4",
            head: none, foot: none, stamp: none, page-word: none, of-word: none, body) = {
  set document(title: title, author: author, keywords: keywords, date: date)
  set text(font: ("Report Serif", "Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, fill: ink,
           lang: language, hyphenate: false, overhang: false)
  set par(leading: 0pt, spacing: 0pt, linebreaks: "simple")
  set block(spacing: 0pt)
  show heading: it => it.body
  show heading: set text(size: 10.5pt, weight: "regular")
  show: line-height.with(1.24)
  let side = (if paper == "a4" { 210mm } else { 8.5in } - 170mm) / 2
  let numbers = context [#stamp · #page-word #here().page() #of-word #counter(page).final().first()]
  set page(
    paper: paper,
    margin: (x: side, top: 18mm, bottom: 16mm),
    header-ascent: 4mm,
    footer-descent: 0mm,
    header: context if here().page() > 1 { text(8.5pt, grey, head) },
    footer: text(8.5pt, grey, grid(columns: (1fr, auto), rows: 14mm, column-gutter: 1em, align: horizon, foot, numbers)),
  )
  body
}

// Inline content

#let anchors = json("anchors.json")
#let go-to(anchor, body) = if anchor in anchors { link(label(anchor), body) } else { body }
#let anchored(anchor, body) = if anchor == none { body } else [#body#label(anchor)]
#let web-link(url, body) = link(url, underline(text(accent, body)))

#let styles = (
  strong: text.with(weight: "bold"),
  em: text.with(style: "italic"),
  s: strike,
  code: highlight.with(fill: rgb("#f2f2f2")),
  gap: text.with(spacing: 220%),
  second: text.with(grey, style: "italic", weight: "regular"),
  second-of-mark: text.with(style: "italic", weight: "regular"),
  default: text.with(grey, 0.9em),
  source: text.with(grey, 0.9em),
  pass: text.with(green, weight: "bold"),
  fail: text.with(red, weight: "bold"),
  given: body => box(fill: rgb("#fdf0cf"), inset: (x: 0.3em), text(0.82em, body)),
  math: text.with(style: "normal"),
  variable: text.with(style: "italic"),
  sub: sub.with(typographic: false, size: 0.72em, baseline: 0.16em),
  sup: super.with(typographic: false, size: 0.72em, baseline: -0.37em),
)
#let styled(style, body) = if style in styles { styles.at(style)(body) } else { body }

#let bar(share, exceeds) = {
  box(width: 4em, height: 0.6em, stroke: frame,
      align(left, rect(width: share * 100%, height: 100%, fill: if exceeds { red } else { green })))
  h(0.4em)
}

// Headings and text. A heading's `second` language is set smaller.

#let titled(level, size, colour, first, second, scale: 0.88, anchor: none) = {
  let body = line-height(1.18, text(size, colour, weight: "bold", { first; text(scale * 1em, second) }))
  anchored(anchor, heading(level: level, outlined: false, bookmarked: true, body))
}

#let chapter(first, second, number: none, anchor: none) = block(
  width: 100%, above: 1.5em, below: 0.52em, inset: (bottom: 0.25em), stroke: (bottom: 0.7pt + accent),
  sticky: true, breakable: false,
  titled(1, 1.3em, accent, { if number != none { number; text(spacing: 260%, " ") }; first }, second, anchor: anchor),
)

#let section(first, second, colour: accent) = block(
  above: 0.92em, below: 0.32em, sticky: true, breakable: false, titled(2, 1.08em, colour, first, second),
)

#let minor-heading(body) = block(above: 0.9em, below: 0.3em, sticky: true, text(weight: "bold", body))

#let paragraph(body, sticky: false) = block(spacing: 0.38em, sticky: sticky, par(body))

#let prose(..versions, sticky: false) = {
  let last = versions.pos().len() - 1
  for (index, body) in versions.pos().enumerate() {
    block(above: if index == 0 { 0.38em } else { 0.23em }, below: if index == last { 0.38em } else { 0.23em },
          sticky: sticky or index < last, par(body))
  }
}

#let second-language(language, body) = text(grey, style: "italic", lang: language, body)

#let items(bodies, start: none, spacing: 0.15em, breakable: false) = block(spacing: 0.4em, {
  for (index, body) in bodies.enumerate() {
    let mark = if start == none { "•" } else { str(start + index) + "." }
    let indent = if start == none { 1.3em } else { 0.8em + 0.5em * str(start + bodies.len() - 1).len() }
    block(spacing: spacing, breakable: breakable,
          grid(columns: (indent, 1fr), align(right, mark + h(0.35em)), body))
  }
})

#let quotation(body) = block(spacing: 0.5em, inset: (left: 1em), stroke: (left: hairline), body)
#let code-block(body) = block(spacing: 1em, width: 100%, fill: rgb("#f2f2f2"), body)
#let rule() = block(spacing: 0.5em, line(length: 100%, stroke: hairline))

// Steps. A formula comes laid out, in em: its texts, the outlines of its bars and brackets, and its links.

#let formula(width, height, texts, outlines, links) = block(width: width * 1em, height: height * 1em, breakable: false, {
  set text(top-edge: "baseline", bottom-edge: "baseline", kerning: false, ligatures: false)
  for (x, y, body) in texts { place(dx: x * 1em, dy: y * 1em, body) }
  if outlines != () { place(curve(fill: ink, stroke: none, ..outlines)) }
  for (anchor, x, y, across, down) in links {
    place(dx: x * 1em, dy: y * 1em, go-to(anchor, block(width: across * 1em, height: down * 1em)))
  }
})

#let step(number, title, parts, source: none, source-width: 0pt, note: none, anchor: none) = {
  let head = block(above: 0.36em, below: 0.1em, sticky: true, breakable: false, {
    grid(
      columns: (2.9em, 1fr, source-width),
      text(accent, weight: "bold", number),
      title,
      pad(top: 0.18em, left: 1em, align(right, text(0.82em, grey, source))),
    )
  })
  anchored(anchor, head)
  if note != none { block(below: 0.1em, inset: (left: 2.9em), sticky: true, text(0.9em, note)) }
  block(below: 0.36em, inset: (left: 2.9em), parts)
}

// Tables. Each row is its anchor and its cells; `indents` widens the padding at the left of each column.

#let data-table(head, rows, widths: (), aligns: (), indents: (), size: 0.92, caption: none,
                whole: false, rows-break: false, padding: 0.18) = {
  if caption != none { block(above: 0.75em, below: 0.3em, sticky: true, text(0.92em, caption)) }
  let count = widths.len()
  // A last column with no width keeps the first two rows together, and the last two.
  let tie(index) = {
    let ties = not rows-break and rows.len() >= 4
    if ties and index in (0, rows.len() - 2) { (table.cell(rowspan: 2, breakable: false, none),) }
    else if ties and index in (1, rows.len() - 1) { () }
    else { (none,) }
  }
  set table.cell(breakable: rows-break)
  block(above: if caption == none { 0.42em } else { 0.3em }, below: 0.42em, breakable: not whole, {
    set text(size * 1em)
    show: line-height.with(1.22)
    table(
      columns: (..widths, 0pt),
      align: (x, y) => aligns.at(x, default: left) + if y == 0 { bottom } else { top },
      inset: (x, y) => if x == count { 0pt } else { (y: padding * 1em, left: (0.45 + indents.at(x)) * 1em, right: 0.45em) },
      stroke: (x, y) => if y == 0 { (top: 0.9pt + ink, bottom: 0.5pt + ink) } else { (bottom: 0.3pt + rgb("#cccccc")) },
      table.header(..head.map(text.with(weight: "bold")), none),
      ..for (index, (anchor, first, ..others)) in rows.enumerate() {
        (if anchor == none { first } else { anchored(anchor, block(first)) }, ..others, ..tie(index))
      },
    )
  })
}

// Figures and columns

#let picture(file, width, alt) = image(file, width: width, alt: alt)

#let captioned(body, caption, narrow: false) = block(
  width: 100%, spacing: if narrow { 0.3em } else { 0.6em }, breakable: false,
  align(center, {
    body
    block(above: 0.27em, inset: (x: if narrow { 0.27em } else { 1.35em }), text(0.9em, caption))
  }),
)

#let beside(widths, first, second) = block(
  spacing: 0.3em, breakable: false, grid(columns: widths, column-gutter: 1fr, align: horizon, first, second),
)

// Typst does not balance columns. A short list is cut in two and stays on one page. A long one gets half the height
// of its entries, and room for the uneven end of each page.
#let symbols(rows) = block(spacing: 0.4em, {
  set text(0.92em)
  show: line-height.with(1.2)
  let entries = rows.map(((symbol, meaning)) => block(
    inset: (y: 0.04em), breakable: false, par(hanging-indent: 3.3em, { symbol; meaning }),
  ))
  layout(size => {
    let width = (size.width - 1.2em.to-absolute()) / 2
    let heights = entries.map(entry => measure(entry, width: width).height)
    let half = heights.sum() / 2
    if half < 60mm {
      let cut = range(1, entries.len() + 1).find(count => heights.slice(0, count).sum() >= half)
      let sides = (entries.slice(0, cut).join(), entries.slice(cut).join())
      block(breakable: false, grid(columns: (1fr, 1fr), column-gutter: 1.2em, ..sides))
    } else {
      let spare = calc.max(..heights) * (0.5 + calc.ceil(half / 240mm))
      block(height: half + spare, columns(2, gutter: 1.2em, entries.join()))
    }
  })
})

#let symbol-cell(body) = context box(width: calc.max(3.3em.to-absolute(), measure(body).width + 3pt), body)

// Page one, the contents and the end

#let logo(body) = block(width: 100%, below: 4mm, align(right, body))
#let kicker(body) = block(below: 0.52em, text(1.15em, accent, tracking: 0.03em, body))
#let report-title(first, second) = block(below: 0.66em, titled(1, 1.9em, ink, first, second, scale: 0.7))

#let control(names, values, signatures, signers) = block(breakable: false, {
  set text(0.92em)
  show: line-height.with(1.22)
  let name(body) = table.cell(stroke: (bottom: none), inset: (bottom: 0pt), text(0.88em, body))
  let value(body) = table.cell(stroke: (top: none), text(1.1em, body))
  let signer(body) = table.cell(stroke: (top: none), align: bottom, { box(height: 8mm - 0.32em); text(1.1em, body) })
  table(
    columns: (1fr, 1fr, 1fr), inset: (x: 0.45em, y: 0.18em), stroke: frame,
    ..names.map(name), ..values.map(value), ..signatures.map(name), ..signers.map(signer),
  )
})

#let verdict(state, first, second, body) = {
  let (colour, background) = (
    passes: (green, rgb("#f1f7f3")), warned: (amber, rgb("#fdf6e6")), fails: (red, rgb("#fbf2f2")),
  ).at(state)
  block(above: 0.9em, below: 0.7em, inset: (left: 1.75pt), block(
    width: 100%, inset: (top: 0.73em, bottom: 0.7em, left: 0.9em + 1.75pt, right: 0.9em),
    stroke: (left: 3.5pt + colour), fill: background,
    { block(below: 0.6em, sticky: true, titled(1, 1.45em, colour, first, second)); body },
  ))
}

#let contents-entry(anchor, number, title) = block(spacing: 0.05em, go-to(anchor, text(0.92em, grid(
  columns: (1.5em, 1fr, 1.4em), align: (top, top, bottom + right),
  number,
  { title; " "; box(width: 1fr, repeat(".", justify: false)) },
  context str(locate(label(anchor)).page()),
))))

#let colophon(body) = block(
  width: 100%, above: 1.7em, inset: (top: 0.4em), stroke: (top: hairline), breakable: false, text(0.85em, grey, body),
)
