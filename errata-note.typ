We worked from machine transcriptions of the Czech originals, without their pictures. Where a garbled symbol or a lost
factor would explain a fault, its entry says so; that is the case for {{ source_tally.transcription }}
of the {{ errata | length }} entries. Please look at the original before you attribute any of these faults to its author.

A language model restated the statements in English, wrote their checks and corrections, and ranked this list. The program
computed the verdicts, but it cannot tell whether a restatement is fair. A change of _substance_ ({{ source_tally.substance }}
entries) alters a result or a step that leads to one, though often not the thesis's conclusion. A slip of _notation_
({{ source_tally.notation }}) is one of a formula or of wording on which nothing rests, and the thesis itself usually shows
what was meant. The other {{ source_tally.digits }} entries concern only the _last digits_ of a number. Within each rank the
order is that of the chapters. Places, and the numbers of equations and figures within an entry, are those of the thesis. Parameters
that a counterexample does not name keep the model's values, which are stored in the attached `results.json`.
