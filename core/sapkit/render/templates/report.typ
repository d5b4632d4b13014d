// Sets the pages of report.json. Sizes are those of Arial; DejaVu Sans has the same width at 0.88 of them.
#let report = json("report.json")
#let (across, up, narrow, wide, top-margin, bottom-margin, pad, number-room) = report.sizes.map(it => it * 1pt)
#let sized(size) = 0.88 * size * 1pt
#let red = rgb("#A00000")

#set document(date: none)
// A line is as high as the pagination takes it to be.
#set text(
  font: "DejaVu Sans",
  ligatures: false,
  hyphenate: false,
  top-edge: 0.79em * report.leading / 0.88,
  bottom-edge: -0.21em * report.leading / 0.88,
)
#set par(leading: 0pt, spacing: 0pt)
#set block(spacing: 0pt)
#set page(
  width: across,
  height: up,
  header: align(center, text(size: sized(8), fill: red, weight: "bold", report.marks.join("\n"))),
  footer: context align(center, text(size: sized(7.5))[
    #report.footer. Page #(report.before + here().page()) of #report.last
  ]),
)
#show heading: it => it.body

#let raised(mark) = super(typographic: false, mark)

#let paragraph(name, body, label, mark, target) = {
  let style = report.styles.at(name)
  let font = (size: sized(style.size), weight: if style.bold { "bold" } else { "regular" })
  set text(..font, fill: if style.red { red } else { black })
  show heading: set text(..font)
  block(
    width: 100%,
    inset: (top: style.before * 1pt, bottom: style.after * 1pt, left: style.left * 1pt),
    if style.level > 0 {
      heading(level: style.level, body)
    } else if label != "" {
      grid(columns: (style.hanging * 1pt, 1fr), strong(label), body)
    } else if target != none {
      link(report.link + str(target), grid(
        columns: (1fr, number-room),
        body + box(width: 1fr, repeat(gap: 2pt, text(weight: "regular", "."))),
        align(right + bottom, str(target)),
      ))
    } else if mark != "" {
      raised(mark) + " " + body
    } else if body == "" {
      v(style.size * 1pt)
    } else { body },
  )
}

#let cell-of((body, marks, columns, centred, bold, left-in, right-in, below), foot: top, air: 1) = table.cell(
  colspan: columns,
  align: foot + if centred { center } else { left },
  inset: (left: pad + left-in * 1pt, right: pad + right-in * 1pt, y: air * 1pt + below * 0.5pt),
  stroke: if below > 0 { (bottom: below * 1pt + if below < 0.5 { luma(187) } else { black }) },
  if bold { strong(body) } else if marks != "" { body + raised(marks) } else { body },
)

#let table-of(widths, size, air, head, body) = block(inset: (bottom: 3pt), text(size: sized(size), table(
  columns: widths.map(width => width * 1pt),
  stroke: none,
  ..head.map(cell-of.with(foot: bottom)),
  ..body.map(cell-of.with(air: air)),
)))

#let image-of(file, width) = block(inset: (y: 2pt), image(file, width: width * 1pt))

#for (landscape, items) in report.pages {
  let side = if landscape { up - wide } else { across - narrow } / 2
  page(flipped: landscape, margin: (x: side, top: top-margin, bottom: bottom-margin), for (kind, ..it) in items {
    (paragraph: paragraph, table: table-of, image: image-of).at(kind)(..it)
  })
}
