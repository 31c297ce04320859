// The pages: title, contents, body, references and appendix.

#let (paper, paper-width) = if report.paper == "a4" { ("a4", 210mm) } else { ("us-letter", 8.5in) }

// The chapter that the page starts in.
#let running-chapter() = {
  let chapters = query(heading.where(level: 1, outlined: true))
  let begun = chapters.filter(chapter => {
    let (page, y) = chapter.location().position()
    page < here().page() or (page == here().page() and y < 32mm)
  })
  if begun != () { begun.last().body }
}

#set page(
  paper: paper,
  margin: (x: (paper-width - report.textWidth * 1pt) / 2, top: 25mm, bottom: 22mm),
  header: context if here().page() > 1 {
    set text(size: 8pt, fill: muted)
    block(width: 100%, stroke: (bottom: 0.4pt + faint), inset: (bottom: 5pt), {
      truncate([#report.title], 235pt)
      h(1fr)
      truncate([#running-chapter()], 235pt)
    })
  },
  footer: context if here().page() > 1 or not report.titlePage {
    set text(size: 8pt, fill: muted)
    truncate([#(report.author, report.date).filter(string => string != "").join(" · ")], 400pt)
    h(1fr)
    counter(page).display((page, pages) => [Page #page of #pages], both: true)
  },
)

#let titles(size) = {
  set par(leading: 0.4em)
  block(text(size: size, weight: "semibold", fill: accent, allow-breaks(report.title)))
  if report.subtitle != "" { block(above: 0.55 * size, text(size: 0.55 * size, fill: muted, allow-breaks(report.subtitle))) }
}

#if report.titlePage {
  logo(70mm, 24mm)
  v(1fr)
  titles(32pt)
  block(above: 20pt, below: 16pt, line(length: 100%, stroke: 1pt + accent))
  if report.author != "" { block(text(size: 13pt, report.author)) }
  block(text(size: 13pt, fill: muted, report.date))
  v(2fr)
  text(size: 8pt, fill: muted)[Made with Hindcast #report.version]
  pagebreak()
} else {
  if report.logo != none { block(below: 20pt, logo(55mm, 15mm)) }
  titles(24pt)
  block(above: 1.3em, below: 0.7em, grid(
    columns: (1fr, auto),
    column-gutter: 1em,
    [#if report.author != "" [#report.author #h(0.3em) · #h(0.3em)] #report.date],
    text(fill: muted)[Hindcast #report.version],
  ))
  line(length: 100%, stroke: 0.8pt + accent)
}

// A report with few headings has no table of contents.
#let headings = body-blocks.filter(part => part.kind == "heading" and part.level <= 2)
#if report.contents and headings.len() >= if report.titlePage { 2 } else { 4 } {
  let deep = headings.any(part => part.level == 2)
  set text(size: 9.5pt)
  set outline.entry(fill: text(fill: faint, repeat(gap: 0.25em)[.]))
  show outline.entry.where(level: 1): set text(weight: if deep { "semibold" } else { "regular" })
  show outline.entry.where(level: 1): set block(above: if deep { 1em } else { 0.62em })
  block(below: 2em, above: 1.7em, outline(title: text(size: 12.5pt)[Contents], depth: if report.titlePage or headings.len() <= 12 { 2 } else { 1 }))
  if report.titlePage and headings.len() > 12 { pagebreak(weak: true) }
}

#let prose(blocks) = for part in blocks {
  if part.kind == "paragraph" {
    for span in part.spans {
      text(weight: if span.bold { "bold" } else { "regular" }, style: if span.italic { "italic" } else { "normal" }, allow-breaks(span.text))
    }
  } else if part.kind == "table" {
    for table-part in part.parts { plain-table(table-part) }
  } else {
    let items = part.items.map(item => [#prose(item)])
    if part.start == none { list(tight: false, ..items) } else { enum(tight: false, start: part.start, ..items) }
  }
  parbreak()
}

#for (index, part) in body-blocks.enumerate() {
  let marks = mark-positions(part.at("items", default: ()))
  if part.kind == "table" {
    table-block(part)
  } else if part.kind == "figures" {
    figure-row(part)
  } else if part.kind == "heading" {
    heading(level: part.level, allow-breaks(part.text))
    marks
  } else if part.kind == "prose" {
    marks
    prose(part.prose)
  } else if part.kind == "lead" {
    block(sticky: part.sticky, text(size: 10pt, allow-breaks(part.text)))
  } else if part.kind == "summary" {
    let has-warnings = body-blocks.at(index + 1, default: part).kind == "warnings"
    panel(accent, sticky: has-warnings, marks + part.title, part.paragraphs.map(string => par(allow-breaks(string))).join())
  } else if part.kind == "warnings" {
    panel(caution, part.title, text(size: 9pt, list(indent: 0pt, ..part.warnings.map(allow-breaks))))
  } else if part.kind == "missing" {
    panel(caution, marks + "Missing from this report", text(size: 9pt, part.message))
  } else {
    pagebreak(weak: true)
    marks
  }
}

#if report.references != () {
  heading(level: 1, numbering: none)[References]
  set text(size: 9pt)
  set par(spacing: 0.8em, leading: 0.5em)
  for reference in report.references { block(breakable: false, par(hanging-indent: 1.2em, reference)) }
}

#if report.appendix != () {
  heading(level: 1, numbering: none)[Appendix: data, options, seeds and version]
  block(sticky: true, text(size: 10pt)[The same data, options, seed and version give the same numbers.])
  for (index, run) in report.appendix.enumerate() {
    keep-together(above: 1.4em, {
      set text(size: 8.5pt)
      table(
        columns: (24mm, 1fr),
        inset: (left: 0pt, right: 0.6em, y: 0.35em),
        stroke: none,
        table.header(
          table.cell(colspan: 2, inset: (x: 0pt, bottom: 6pt), text(size: 10pt, weight: "semibold")[#text(fill: accent)[A.#(index + 1)] #h(0.3em) #run.title]),
          table.hline(stroke: 0.4pt + ink),
        ),
        ..run.rows.map(((label, string)) => (text(fill: muted, label), allow-breaks(string))).flatten(),
        table.hline(stroke: 0.4pt + ink),
      )
    })
  }
}
