// A result's dashboard on one page. pdf.ts joins it to style.typ, and the data come from dashboard-document.ts.

#let dashboard = body-blocks

#set page(
  paper: if report.paper == "a4" { "a4" } else { "us-letter" },
  margin: (x: 16mm, top: 13mm, bottom: 16mm),
  footer: text(size: 8pt, fill: muted, report.footer.map(allow-breaks).join(" · ")),
)
#set text(size: 9.5pt)
#set par(leading: 0.5em)
#set block(spacing: 11pt)

#let part-title(string) = block(below: 5pt, text(size: 10pt, weight: "semibold", fill: accent, allow-breaks(string)))

// The first column takes the width that the others leave, and is cut to one line.
#let compact-table(data) = block({
  part-title(data.title)
  set text(size: 8.5pt)
  let format-cell((index, cell), is-total) = table.cell(
    fill: if "fill" in cell { rgb(cell.fill) },
    text(weight: if is-total { "bold" } else { "regular" }, if index > 0 { cell.text } else {
      layout(size => truncate([#cell.text], size.width))
    }),
  )
  table(
    columns: (1fr,) + (auto,) * (data.columns.len() - 1),
    align: data.columns.map(column => if column.align == "left" { left } else { right }),
    inset: (column, _) => (y: 3.2pt, left: if column == 0 { 0pt } else if data.columns.len() > 8 { 6pt } else { 16pt }, right: 4pt),
    stroke: none,
    table.hline(stroke: 0.8pt + ink),
    ..data.columns.map(column => text(weight: "semibold", column.label)),
    table.hline(stroke: 0.4pt + ink),
    ..data.rows.map(row => row.enumerate().map(cell => format-cell(cell, row.last().bold))).flatten(),
    table.hline(stroke: 0.8pt + ink),
  )
})

#let page-content = {
  grid(
    columns: (1fr, auto),
    column-gutter: 1em,
    {
      block(below: 7pt, text(size: 9.5pt, fill: muted, allow-breaks((report.title, report.subtitle).filter(string => string != "").join(" · ", default: ""))))
      block(below: 8pt, text(size: 19pt, weight: "semibold", fill: accent, allow-breaks(dashboard.title)))
      text(fill: muted, dashboard.subtitle)
    },
    logo(45mm, 13mm),
  )
  block(width: 100%, fill: accent.lighten(94%), stroke: (left: 2pt + accent), inset: (x: 10pt, y: 8pt), {
    grid(
      columns: (1fr,) * dashboard.figures.len(),
      row-gutter: 6pt,
      ..dashboard.figures.map(figure => text(size: 9pt, weight: "semibold", fill: muted, figure.label)),
      ..dashboard.figures.enumerate().map(((index, figure)) => text(size: 20pt, weight: "semibold", fill: if index == 0 { accent } else { ink }, figure.value)),
      ..dashboard.figures.map(figure => text(size: 9pt, fill: muted, figure.detail)),
    )
    if dashboard.text != "" { block(above: 9pt, allow-breaks(dashboard.text)) }
  })
  block({
    part-title(dashboard.chart.title)
    image(bytes(dashboard.chart.svg), format: "svg", width: 100%, alt: dashboard.chart.title)
  })
  for data in dashboard.tables { compact-table(data) }
  block(below: 6pt, note-text(dashboard.note))
  for warning in dashboard.warnings { block(spacing: 5pt, text(size: 8pt, fill: caution, allow-breaks(warning))) }
}

// Content that is taller than the page is set wider and scaled down, so that there is never a second page.
#layout(size => {
  let widen(factor) = block(width: size.width * factor, page-content)
  let factor = 1.0
  while factor < 3 and measure(widen(factor)).height > size.height * factor { factor += 0.03 }
  let shrunk = scale(100% / factor, origin: top + left, box(width: size.width * factor, height: size.height * factor, page-content))
  place(top + left, shrunk)
})
