// Written by Phasebook, and replaced by each build.
#let format = 1
#let decimal-mark = "."
#let results = (
  "sample/stock": (value: ("0.8",), error: "0", verdict: "confirmed", evidence: "proved"),
  "sample/stock.lower": (value: ("0.2",), error: "0"),
  "sample/later": (value: ("0.6611148701", "0.7", "0.66", "0.661", "0.6611", "0.66111", "0.661115", "0.6611149", "0.66111487", "0.661114870",), error: "7e-12", evidence: "computed"),
  "sample/collapse": (verdict: "confirmed", evidence: "proved"),
  "sample/two": (verdict: "confirmed", evidence: "sampled"),
  "sample/catch": (verdict: "corrected", evidence: "proved"),
  "sample/hopf": (value: ("3",), error: "4e-13", verdict: "confirmed", evidence: "computed"),
  "sample/period": (value: ("18.43629396", "2e1", "18", "18.4", "18.44", "18.436", "18.4363", "18.43629", "18.436294", "18.4362940",), error: "3e-9", evidence: "computed"),
  "sample/states": (evidence: "proved"),
  "sample/states.1.N": (value: ("0",), error: "0"),
  "sample/states.1.P": (value: ("0",), error: "0"),
  "sample/states.2.N": (value: ("1",), error: "0"),
  "sample/states.2.P": (value: ("1.5", "2",), error: "0"),
  "sample/states.3.N": (value: ("4",), error: "0"),
  "sample/states.3.P": (value: ("0",), error: "0"),
  "sample/fish/a": (value: ("1",), error: "0"),
  "sample/fish/p": (value: ("0.16", "0.2",), error: "0"),
  "sample/prey/K": (value: ("4",), error: "0"),
  "sample/prey/m": (value: ("0.5",), error: "0"),
)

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
