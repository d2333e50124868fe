== Sardines: when a fixed effort is not safe

The safety of a fixed effort rests on a small stock growing quickly. Fish that live in shoals do badly in
small numbers, and the thesis gives sardines a growth that is quadratic near zero:
{{ equations(model="sardine") }}
The curve of growth now leaves the origin flat, so any line of catch starts above it
({{ see(figure="13") }}). Extinction is stable for every effort, however small.

For a moderate effort there are two more equilibria ({{ see(figure="14") }}),
{{ formula(claim="sardine-equilibria") }}
The threshold is back: a stock below $x_2$ dies out ({{ see(figure="15") }}), just as it did under a fixed quota.

{{ figures(ids=["13", "14"]) }}
{{ figure(id="15") }}

At the critical effort, which is {{ value(claim="sardine-fold") }} in the figures, the two merge in a fold
({{ see(figure="16") }}), and beyond it every stock collapses ({{ see(figure="17") }}). The thesis says that at the
critical effort any displacement from the merged equilibrium leads to extinction. That is true only of a
displacement downwards ({{ see(claim="sardine-critical-extinction") }}). A stock above the equilibrium also falls, but a solution cannot cross a constant
one: from $x(0) =$ {{ value(claim="sardine-critical-extinction.start") }} it is still at
{{ value(claim="sardine-critical-extinction.end", digits=5) }} at the time
{{ value(claim="sardine-critical-extinction.time") }}. For a real fishery the warning stands, since the first dip below
the equilibrium is fatal.

{{ figures(ids=["16", "17"]) }}

The steady catch is largest for
{{ formula(claim="sardine-optimum") }}
With the values of the figures, that is a catch of {{ value(claim="sardine-best-catch", digits=3) }} at the effort
{{ value(claim="sardine-best-catch.effort", digits=3) }}. This equilibrium is stable, but the best effort is uncomfortably
close to the critical one, and a slight misjudgement of the stock's growth would bring a sudden collapse.
