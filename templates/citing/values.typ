
#let field(id, name) = {
  assert(name in results.at(id, default: (:)), message: "the result " + id + " has no " + name)
  results.at(id).at(name)
}

#let typeset(digits) = {
  let (mantissa, ..exponent) = digits.replace("-", sym.minus).replace(".", decimal-mark).split("e")
  if exponent == () { $#mantissa$ } else { $#mantissa times 10^#exponent.first()$ }
}

// The value with the digits that its error supports, or with at most `digits` of them.
#let value(id, digits: 0) = typeset(field(id, "value").at(digits, default: field(id, "value").first()))
#let error(id) = typeset(field(id, "error"))
#let number(id) = float(field(id, "value").first())
#let verdict(id) = field(id, "verdict")
#let evidence(id) = field(id, "evidence")
