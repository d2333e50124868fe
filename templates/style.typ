// The look of the report. Every other template, and each study's prose, can use what is defined here.

// Figures float, to leave no page half empty. A chapter with more figures than text reads better with
// `#floating.update(false)` at its start.
#let floating = state("floating", true)

#let accent = rgb(0, 84, 140)
#let quiet = luma(90)

#let report(title: none, author: none, body) = {
  set document(title: title, author: if author == none { () } else { author }, date: none)
  set page(paper: "a4", margin: (x: 23mm, top: 24mm, bottom: 25mm))
  set text(font: "New Computer Modern", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.62em, spacing: 1em)
  set heading(numbering: "1.1")
  set figure(numbering: n => numbering("1.1", counter(heading).get().first(), n), gap: 5pt)
  set table(stroke: none)
  set math.mat(column-gap: 1.1em)
  show heading: set text(fill: accent, hyphenate: false)
  show heading: set par(justify: false)
  show heading: set block(above: 1.6em, below: 0.9em)
  show heading.where(level: 3): set heading(numbering: none)
  show heading.where(level: 1): it => {
    pagebreak(weak: true)
    counter(figure.where(kind: image)).update(0)
    counter(math.equation).update(0)
    floating.update(true)
    block(below: 1.1em, text(size: 17pt, it))
  }
  show figure.caption: it => {
    set text(size: 9pt)
    set par(leading: 0.5em, justify: false)
    pad(x: 5pt, align(left)[*#it.supplement #context it.counter.display(it.numbering).* #it.body])
  }
  show ref: it => {
    let target = it.element
    if target == none or target.func() != math.equation { return it }
    let (chapter, ..) = counter(heading).at(target.location())
    link(target.location(), numbering("(1.1)", chapter, ..counter(math.equation).at(target.location())))
  }
  show outline.entry.where(level: 1): set block(above: 1.1em)
  show outline.entry.where(level: 1): strong
  body
}

// A model's equations, numbered, and shrunk if they are wider than the page.
#let model-equations(equations, name) = layout(size => {
  let room = size.width - 76pt
  let width = measure(equations).width
  set text(size: 1em * calc.min(1, room / width))
  set math.equation(numbering: n => numbering("(1.1)", counter(heading).get().first(), n))
  [#math.equation(block: true, equations.body)#name]
})

// Short formulas side by side, on as many lines as they need.
#let formula-list(..formulas) = block(width: 100%, above: 1em, below: 1em, align(center, {
  set par(justify: false, leading: 0.9em)
  set text(top-edge: "bounds", bottom-edge: "bounds")
  formulas.pos().map(box).join([,#h(1.6em, weak: true) ])
}))

#let panel(drawing, caption, name) = (drawing: drawing, caption: caption, name: name)

// One figure alone, or up to three in a row with their axes level.
#let figure-rows(..panels) = for row in panels.pos().chunks(3) {
  let body = block(breakable: false, width: 100%, above: 1.3em, below: 1.3em, context {
    let height = calc.max(..row.map(panel => measure(panel.drawing).height))
    let figures = row.map(panel => {
      let drawing = box(height: height, align(bottom, panel.drawing))
      [#figure(drawing, caption: panel.caption, kind: image)#panel.name]
    })
    if row.len() == 1 { pad(x: 30pt, ..figures) } else { grid(columns: (1fr,) * row.len(), column-gutter: 8pt, align: top, ..figures) }
  })
  context if floating.get() { place(auto, float: true, clearance: 1.6em, body) } else { body }
}

#let caution(body) = text(fill: rgb(170, 60, 0))[*Warning:* #body]

#let verdict(name) = {
  let colours = (corrected: rgb(170, 60, 0), refuted: rgb(170, 0, 30), undecided: quiet)
  if name == "confirmed" { name } else { text(fill: colours.at(name), strong(name)) }
}

// A formula on a line of its own in a table, shrunk if it is wider than its column.
#let table-formula(formula) = block(above: 0.6em, below: 0.6em, layout(size => {
  let body = box(text(top-edge: "bounds", bottom-edge: "bounds", formula))
  let width = measure(body).width
  if width > size.width { scale(size.width / width * 100%, reflow: true, box(width: width + 1pt, body)) } else { body }
}))

#let results-table(columns: (), header: (), ..cells) = {
  set text(size: 8.5pt)
  set par(justify: false, leading: 0.5em, spacing: 0.6em)
  set table.cell(breakable: false)
  table(
    columns: columns,
    inset: (x: 3.5pt, y: 4.5pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.25pt + luma(180) }, top: if y == 0 { 0.8pt }),
    table.header(..header.map(strong)),
    ..cells
  )
}

#let claim-id(id) = text(size: 7pt, fill: quiet, hyphenate: false, id)
