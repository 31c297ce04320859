// Tables and figures.

#let caption(kind, number, title, size: 10pt) = text(size: size, weight: "semibold", {
  text(fill: accent)[#kind~#number]
  h(0.55em)
  allow-breaks(title)
})

// Marks hang after the number, so that decimals stay aligned.
#let format-cell(cell, column) = {
  let string = allow-breaks(cell.text)
  let body = if cell.bold { text(weight: "bold", string) } else if "repeated" in cell { text(fill: muted, string) } else { string }
  if cell.mark != "" { body += box(width: 0pt, align(left, box(width: column.markWidth * 1pt + 1pt, cell.mark))) }
  if cell.beneath != "" { body += linebreak() + text(fill: muted, cell.beneath) }
  body
}

#let cell-inset(column) = (left: column.leftPadding * 1pt, right: column.markWidth * 1pt, y: 0.42em)
#let cell-fill(cell) = if "fill" in cell { rgb(cell.fill) } else { none }
#let cell-align(column) = if column.align == "left" { left } else { right }
#let column-heading(column) = text(weight: "semibold", allow-breaks(column.label))

// A table typed in commentary, which has no number, caption or note.
#let plain-table(part) = block(above: 1.2em, below: 1.2em, {
  set text(size: part.size * 1pt)
  set par(leading: 0.45em)
  table(
    columns: part.columns.map(column => column.width * 1pt),
    align: part.columns.map(cell-align),
    inset: part.columns.map(cell-inset),
    stroke: none,
    table.header(table.hline(stroke: 0.8pt + ink), ..part.columns.map(column-heading), table.hline(stroke: 0.4pt + ink)),
    ..part.rows.map(row => row.zip(part.columns).map(((cell, column)) => format-cell(cell, column))).flatten(),
    table.hline(stroke: 0.8pt + ink),
  )
})

// The caption and the headings repeat on every page. An empty last column holds unbreakable cells that span the first
// rows, and the last rows with the note, so that neither end of a long table is left on a page by itself.
#let table-part(data, part, index, is-tall) = {
  set text(size: part.size * 1pt)
  set par(leading: 0.45em)
  let (count, rows) = (part.columns.len(), part.rows.len())
  let note = if index + 1 == data.parts.len() { data.note } else { "" }
  let shown = counter("table " + str(data.number) + " " + str(index))
  let continued = text(size: 10pt, fill: muted)[ (continued)]
  let span-columns(body, ..inset) = table.cell(colspan: count, align: left, inset: (x: 0pt, ..inset.named()), body)
  let keep-rows(y, span) = table.cell(x: count, y: y, rowspan: span, breakable: false, inset: 0pt)[]
  let kept-count = calc.min(3, calc.div-euclid(rows, 2))
  table(
    columns: part.columns.map(column => column.width * 1pt) + if is-tall { (0pt,) },
    align: (j, i) => if j < count { cell-align(part.columns.at(j)) + if i == 1 { bottom } else { top } } else { left },
    inset: (j, _) => if j < count { cell-inset(part.columns.at(j)) } else { 0pt },
    stroke: none,
    table.header(
      span-columns(top: 0pt, bottom: 6pt, {
        if index == 0 and not is-tall { mark-positions(data.items) }
        caption("Table", data.number, data.title)
        if index > 0 { continued } else if is-tall { shown.step() + context if shown.get().first() > 1 { continued } }
      }),
      ..if is-tall { ([],) },
      table.hline(stroke: 0.8pt + ink),
      ..part.columns.map(column-heading),
      ..if is-tall { ([],) },
      table.hline(stroke: 0.4pt + ink),
    ),
    ..if is-tall and kept-count > 0 { (keep-rows(2, kept-count), keep-rows(2 + rows - kept-count, kept-count + 1)) },
    ..part.rows.enumerate().map(((i, row)) => {
      let cells = row.zip(part.columns).map(((cell, column)) => table.cell(breakable: false, fill: cell-fill(cell), format-cell(cell, column)))
      if is-tall and i >= kept-count and i < rows - kept-count { cells + ([],) } else { cells }
    }).flatten(),
    table.hline(stroke: 0.8pt + ink),
    span-columns(top: if note == "" { 0pt } else { 6pt }, bottom: 0pt, if note != "" { note-text(note) }),
  )
}

#let table-block(data) = for (index, part) in data.parts.enumerate() {
  context {
    let is-tall = part.isLong or measure(table-part(data, part, index, false)).height > 330pt
    block(above: 1.5em, below: 1.5em, breakable: is-tall, {
      if index == 0 and is-tall { mark-positions(data.items) }
      table-part(data, part, index, is-tall)
    })
  }
}

#let figure-row(row) = block(above: 1.5em, below: 1.5em, breakable: false, {
  set par(leading: 0.45em)
  let cells(make) = row.figures.map(make) + ([],) * (row.columnCount - row.figures.len())
  mark-positions(row.items)
  grid(
    columns: (1fr,) * row.columnCount,
    column-gutter: 4mm,
    row-gutter: 0.5em,
    ..cells(figure => {
      block(caption("Figure", figure.number, figure.title, size: if row.columnCount == 3 { 8.5pt } else { 10pt }))
      if figure.subtitle != "" { block(above: 0.55em, text(size: 8.5pt, fill: muted, allow-breaks(figure.subtitle))) }
    }),
    ..cells(figure => image(bytes(figure.svg), format: "svg", width: 100%, alt: figure.title)),
    ..if row.figures.any(figure => figure.note != "") { cells(figure => note-text(figure.note)) },
  )
  if row.note != "" { block(above: 0.5em, note-text(row.note)) }
})
