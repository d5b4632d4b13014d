// Sets report.json. Sizes are those of Arial; DejaVu Sans has the same width at 0.88 of them.
#let report = json("report.json")
#let (across, up, narrow, wide, top-margin, bottom-margin, pad, note) = report.page.map(it => it * 1pt)
#let sized(size) = 0.88 * size
#let warning(body) = text(fill: rgb("#A00000"), weight: "bold", body)

#set document(title: report.title, date: none)
#set text(font: "DejaVu Sans", size: sized(10pt), ligatures: false, hyphenate: false)
#set par(leading: 0.5em, spacing: 0.75em)
#set page(
  width: across,
  height: up,
  margin: (x: (across - narrow) / 2, top: top-margin, bottom: bottom-margin),
  header: align(center, text(size: sized(8pt), warning(report.marks.join("\n")))),
  footer: context align(center, text(size: sized(note))[
    #report.footer. Page #here().page() of #counter(page).final().first()
  ]),
)
#show heading: set text(size: sized(11pt))
#show heading: set block(above: 0pt, below: 6pt)

#let cell-of((body, marks, columns, centred, bold, left-in, right-in, below), foot: top) = table.cell(
  colspan: columns,
  align: foot + if centred { center } else { left },
  inset: (left: pad + left-in * 1pt, right: pad + right-in * 1pt, y: 3pt),
  stroke: if below > 0 { (bottom: below * 1pt + if below < 0.5 { luma(187) } else { black }) },
  breakable: false,
  if bold { strong(body) } else if marks != "" { body + super(typographic: false, marks) } else { body },
)

// A header is never left at the foot of a page, so a row that leads others is set as one. Each in a run of them
// needs a deeper level than the last.
#let body-of(rows) = {
  let level = 1
  for (leads, boxes) in rows {
    level = if leads { level + 1 } else { 1 }
    if leads { (table.header(level: level, repeat: false, ..boxes.map(cell-of)),) } else { boxes.map(cell-of) }
  }
}

#let section(it) = {
  set page(flipped: it.landscape)
  set page(margin: (x: (up - wide) / 2, top: top-margin, bottom: bottom-margin)) if it.landscape
  pagebreak(weak: true)
  heading(it.heading)
  if it.panels == () { par(text(size: sized(8.5pt), it.line)) }
  for line in it.warnings { par(warning(line)) }
  if it.picture != none { image(it.picture.at(0), width: it.picture.at(1) * 1pt) }
  let notes = text(size: sized(note), for (mark, line) in it.notes {
    par(if mark != "" { super(typographic: false, mark) + " " } + line)
  })
  if it.panels == () { notes }
  for (number, panel) in it.panels.enumerate() {
    if number > 0 { pagebreak() }
    set text(size: sized(it.size * 1pt))
    table(
      columns: panel.widths.map(width => width * 1pt),
      stroke: none,
      table.header(..panel.head.map(cell-of.with(foot: bottom))),
      ..body-of(panel.body),
      // As a footer, the notes stay with the last row.
      ..if number + 1 == it.panels.len() and it.notes != () {
        (table.footer(repeat: false, table.cell(colspan: panel.widths.len(), inset: (x: 0pt, y: 5pt), notes)),)
      },
    )
  }
}

#v(60pt)
#par(text(size: sized(18pt), weight: "bold", report.title))
#v(20pt)
#grid(columns: (110pt, 1fr), row-gutter: 6pt, ..report.facts.map(((name, value)) => (strong(name), value)).flatten())
#for line in report.primary { v(10pt) + par(line) }
#for line in report.warnings { v(6pt) + par(warning(line)) }

#for it in report.front { section(it) }
#pagebreak(weak: true)
#text(size: sized(8.5pt), outline(title: "Contents"))
#for it in report.outputs { section(it) }
