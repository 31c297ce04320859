// The first file of each template that pdf.ts joins: the data, the colours and the type.
// The content arrives as JSON from document.ts and is never read as markup.
// The body is kept apart, since Typst hashes all of a value each time that a function refers to it.
#let (body: body-blocks, ..report) = json(bytes(sys.inputs.report))

#let ink = rgb("#1b2733")
#let muted = rgb("#566372")
#let faint = rgb("#c9d1da")
#let accent = rgb("#0b4f82")
#let caution = rgb("#9a4708")

#set document(title: report.title, author: if report.author == "" { () } else { report.author })
#set text(font: "Source Sans 3", size: 10.5pt, fill: ink, lang: "en", region: "gb")
#set par(leading: 0.62em, spacing: 1.05em, linebreaks: "optimized")
#set list(indent: 0.4em, spacing: 0.8em, marker: ([•], [–]))
#set enum(indent: 0.4em, spacing: 0.8em)

#set heading(numbering: "1.1")
#show heading: set text(fill: accent, weight: "semibold")
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 3): set text(size: 11pt)
#show heading: set block(above: 1.7em, below: 0.8em)

// A word that is longer than a line can be, such as a path, may break anywhere.
#let allow-breaks(string) = string.replace(regex("\S{40,}"), found => found.text.clusters().join("\u{200b}"))

#let note-text(string) = text(size: 8pt, fill: muted, par(leading: 0.5em, allow-breaks(string)))

// Tells the composer's preview where the report's items are.
#let mark-positions(items) = for item in items {
  context [#metadata((item: item, page: here().page(), top: here().position().y.pt())) <item-position>]
}

// Stays on one page unless it would leave a large gap on the page before.
#let keep-together(body, max-height: 260pt, ..settings) = context block(
  width: 100%,
  breakable: measure(body, width: report.textWidth * 1pt).height > max-height,
  ..settings,
  body,
)

#let panel(colour, title, body, sticky: false) = keep-together(
  sticky: sticky,
  max-height: 160pt,
  fill: colour.lighten(94%),
  stroke: (left: 2pt + colour),
  inset: (x: 10pt, y: 9pt),
  block(sticky: true, below: 0.8em, text(size: 9.5pt, weight: "semibold", fill: colour, title)) + body,
)

// One line at most, however long the text.
#let truncate(body, width) = context if measure(body).width <= width { body } else {
  let letters = body.at("text", default: "").clusters()
  letters.slice(0, int(0.9 * letters.len() * (width / measure(body).width))).join() + "…"
}

// As large as fits the box, in its own proportions.
#let logo(width, height) = if report.logo != none {
  let picture = image.with(read("/logo", encoding: none), format: report.logo, alt: "Logo")
  context {
    let natural = measure(picture())
    block(if natural.width / width > natural.height / height { picture(width: width) } else { picture(height: height) })
  }
}
