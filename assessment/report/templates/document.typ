// All text arrives as JSON strings, which Typst never reads as markup.
#import "charts.typ": chart, ink, red, rule, soft
#let data = json("content.json")
#let slots = json(bytes(sys.inputs.slots))
#let page-mark = slots.at("mark", default: none)

#set document(title: data.title + ": " + data.subject)
#set text(
  font: ("Libertinus Serif", "DejaVu Sans", "Noto Sans KR"),
  size: 10pt, lang: data.language, fill: ink, ligatures: false,
)
#set page(paper: "a4", margin: (x: 1.9cm, top: 1.8cm, bottom: 2.1cm), footer: context text(7.5pt, soft, grid(
  columns: (1fr, auto),
  gutter: 1em,
  data.foot,
  counter(page).display("1 / 1", both: true),
)))
#set page(foreground: if page-mark != none {
  let colour = if page-mark.draft { red } else { soft }
  place(top + center, dy: 0.8cm, text(8.5pt, colour, strong(page-mark.text)))
  if page-mark.draft { rotate(-40deg, text(110pt, red.transparentize(94%), strong(page-mark.word))) }
})
#set par(spacing: 0.9em)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(10.5pt)
// A long id has no spaces, and would otherwise run over the next column.
// Boxes would reverse a script that runs from right to left.
#show regex("[\S&&[^\p{Arabic}\p{Hebrew}]]{22,}"): long => long.text.clusters().map(box).join()

#let statuses = (
  fail: ("✕", red),
  incomplete: ("?", rgb("#6a4a9e")),
  watch: ("▲", rgb("#8a5a00")),
  pass: ("✓", rgb("#1f6f43")),
)

#let draw(item) = {
  if type(item) == str { return item }
  if type(item) == array { return item.map(draw).join() }
  let body = draw(item.at("parts", default: ""))
  let kind = item.kind
  if kind == "line" { par(body) }
  else if kind == "slot" { draw(slots.at(item.name, default: "")) }
  else if kind == "strong" { strong(body) }
  else if kind == "soft" { text(0.9em, soft, body) }
  else if kind == "lead" { par(text(12pt, body)) }
  else if kind == "notice" {
    block(width: 100%, inset: 7pt, fill: rgb("#fff8e6"), stroke: (left: 2pt + rgb("#8a5a00")), body)
  }
  else if kind == "lines" { item.parts.map(draw).join(linebreak()) }
  else if kind == "lowered" { sub(typographic: false, size: 0.75em, item.text) }
  else if kind == "together" { block(breakable: false, width: 100%, above: 1.4em, body) }
  else if kind == "heading" { heading(level: item.level, item.text) }
  else if kind == "new page" { pagebreak(weak: true) }
  else if kind == "status" {
    let (mark, colour) = statuses.at(item.name, default: ("", soft))
    text(colour)[#if mark != "" [#text(0.8em, font: "DejaVu Sans", mark)~]#strong(item.text)]
  } else if kind == "tiles" {
    let tile((count, name, meaning)) = [
      #text(20pt, strong(count)) \ #draw(name) #par(leading: 0.45em, text(8.5pt, soft, meaning))
    ]
    grid(columns: (1fr,) * item.tiles.len(), gutter: 6pt, inset: 8pt, stroke: 0.5pt + rule, ..item.tiles.map(tile))
  } else if kind == "table" and item.rows.len() > 0 {
    set text(9pt)
    set par(leading: 0.5em)
    // A row keeps to one page, unless it may be too long for one.
    let cells(row) = {
      let long = json.encode(row, pretty: false).len() > 3500
      row.map(cell => table.cell(breakable: long, draw(cell)))
    }
    table(
      columns: item.widths.map(width => width * 1fr),
      align: item.right.map(number => if number { right } else { left }),
      inset: 4pt,
      stroke: (_, y) => (bottom: if y == 0 { 0.6pt + soft } else { 0.4pt + rule }),
      table.header(..item.headings.map(name => text(8pt, soft, strong(name)))),
      ..item.rows.map(cells).join(),
    )
  } else if kind == "charts" {
    grid(columns: (1fr,) * item.across, gutter: 14pt, ..item.charts.map(chart))
  } else if kind == "photos" {
    box(inset: (top: 4pt), grid(columns: (1fr,) * 3, gutter: 6pt, ..item.photos.map(((file, caption)) => stack(
      spacing: 3pt,
      image(file, width: 100%, height: 2.8cm, fit: "contain", alt: caption),
      align(center, text(7pt, soft, caption)),
    ))))
  } else if kind == "signatures" {
    let blank(label) = block(width: 100%, stroke: (top: 0.5pt + soft), inset: (top: 4pt), text(8pt, soft, label))
    let blanks = grid(columns: (2fr, 2fr, 1fr), gutter: 14pt, ..item.labels.map(blank))
    block(breakable: false, above: 1em, pad(top: 1.2cm, blanks))
  }
}

#block(below: 0.7em, text(21pt, strong(data.title)))
#text(12pt, data.subject) #h(1fr) #box(data.dated)
#block(above: 0.7em, line(length: 100%, stroke: 0.8pt + ink))
#draw(data.blocks)
