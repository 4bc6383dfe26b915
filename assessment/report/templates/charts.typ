// Draws the charts that assessment/charts lays out in a box of 360 by 222.
#let ink = rgb("#1c2733")
#let soft = rgb("#566573")
#let rule = rgb("#d9dfe5")
#let blue = rgb("#14548c")
#let red = rgb("#b3261e")

#let strokes = (
  main: 1.2pt + blue,
  failing: 1.2pt + red,
  sound: (paint: soft, thickness: 0.9pt, dash: "dashed"),
  other: 0.4pt + rgb("#9aa7b3"),
)

#let dot(style, radius: 1.7pt) = if style == "here" {
  circle(radius: 2.5pt, fill: rgb("#f0b429"), stroke: 0.7pt + ink)
} else { circle(radius: radius, fill: ink) }

// `draw` gets a function from the box's coordinates to the page's, one that puts content there, and the scale.
#let canvas(draw, tall: 226) = layout(size => {
  let unit = size.width / 360
  let at(point) = (point.at(0) * unit, point.at(1) * unit)
  let put(x, y, anchor, body) = context {
    let (width, height) = measure(body)
    place(dx: x * unit - anchor * width, dy: y * unit - height / 2, body)
  }
  box(width: size.width, height: tall * unit, text(6.5pt, draw(at, put, unit)))
})

#let plot(chart) = {
  canvas((at, put, _) => {
    for (y, label) in chart.y_ticks {
      place(line(start: at((46, y)), end: at((346, y)), stroke: 0.4pt + rule))
      put(40, y, 1, label)
    }
    for (x, label) in chart.x_ticks { put(x, 199, 0.5, label) }
    put(0, 5, 0, chart.y_label)
    put(196, 217, 0.5, chart.x_label)
    for series in chart.lines {
      let points = series.points.map(at)
      if series.joined {
        place(curve(stroke: strokes.at(series.style), curve.move(points.first()), ..points.map(curve.line)))
      } else {
        for (x, y) in series.points { put(x, y, 0.5, dot(series.style)) }
      }
    }
  })
  for series in chart.lines.filter(series => series.label != "") {
    let key = if series.joined {
      box(baseline: -2pt, line(length: 10pt, stroke: strokes.at(series.style)))
    } else {
      box(dot(series.style))
    }
    box[#key #series.label]
    h(6pt, weak: true)
  }
  par(text(soft, chart.summary))
}

#let section(chart) = {
  canvas((at, put, unit) => {
    place(polygon(fill: rgb("#e8ecef"), stroke: 0.5pt + soft, ..chart.outline.map(at)))
    if chart.stirrup.len() > 0 { place(polygon(stroke: 0.5pt + blue, ..chart.stirrup.map(at))) }
    for ((x, y), radius) in chart.bars.zip(chart.radii) { put(x, y, 0.5, dot("points", radius: radius * unit)) }
    put(chart.width.at(0), chart.width.at(1), 0.5, chart.width.at(2))
    put(chart.height.at(0), chart.height.at(1), 0, chart.height.at(2))
  })
  par(text(soft, chart.summary))
}

#let marks = (
  concrete: (fill: rgb("#e8ecef"), stroke: 0.5pt + soft),
  steel: (stroke: 1.4pt + ink),
  bearing: (fill: soft),
  defect: (fill: rgb("#f0b429")),
  cut: (stroke: 0.5pt + blue),
  cut-failing: (stroke: 1.2pt + red),
)

#let elevation(chart) = {
  align(center, block(width: 75%, align(left, canvas(tall: 112, (at, put, _) => {
    for shape in chart.shapes { place(polygon(..marks.at(shape.style), ..shape.points.map(at))) }
    for (x, y, label) in chart.labels { put(x, y, 0.5, text(8pt, label)) }
  }))))
  par(text(soft, chart.summary))
}

#let bars(chart) = for row in chart.rows {
  block(above: 7pt, below: 3pt)[#row.label #h(1fr) #strong(row.value)]
  block(width: 100%, height: 8pt, above: 0pt, {
    place(rect(width: row.share * 1%, height: 8pt, fill: if row.style == "capacity" { rgb("#b9c3cc") } else { blue }))
    if row.mark != none { place(dx: row.mark * 1%, dy: -1.5pt, line(angle: 90deg, length: 11pt, stroke: 1pt + ink)) }
  })
}

#let chart(chart) = {
  set text(7.5pt)
  set par(leading: 0.45em, spacing: 0.7em)
  block(below: 5pt, text(8.5pt, strong(chart.title)))
  (plot: plot, section: section, bars: bars, elevation: elevation).at(chart.kind)(chart)
}
