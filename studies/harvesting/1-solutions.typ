How much can be taken from a population, year after year, without destroying it? The thesis answers with
the simplest tool there is: one differential equation $x' = f(x)$ for the population's size $x$. Its
analysis holds up well. None of the {{ tally.corrected }} corrections changes its advice on fishing.

== Reading an equation without solving it

=== When a start fixes the future

A model can predict only if each starting value leads to exactly one solution. The equations
{{ equations(model="constant-rate") }}
and
{{ equations(model="linear") }}
behave in this way. The first has straight lines as its solutions. Those of the second,
{{ formula(claim="linear-solution", inline=true) }}, approach their equilibrium for ever and never reach it.
What guarantees a single solution is a bound on the slope of $f$, the Lipschitz condition. A square root
has no such bound where it vanishes, and the equation
{{ equations(model="square-root") }}
shows what is lost. It is solved by
{{ formula(claim="square-root-solution") }}
so a solution may rest at zero for as long as it likes and then set off. From the state zero alone, nobody
can tell what comes next. The mirror image is
{{ equations(model="square-root-bounded") }}
whose solutions arrive at their equilibrium in finite time, after which their past cannot be recovered.

Even a unique solution need not last. Under
{{ equations(model="square") }}
the solution with $x(0) =$ {{ value(claim="existence-interval.start") }} becomes infinite at $t =$ {{ value(claim="existence-interval.T", digits=3) }}. That is why
existence theorems promise only a short interval of time around the start.

=== The phase line

The sign of $f$ tells nearly everything. Where $f$ is positive the solution rises, where it is negative the
solution falls, and a zero of $f$ is an _equilibrium_, a constant solution that no other can cross. Take
{{ equations(model="quadratic") }}
It can be solved, with the result {{ formula(claim="quadratic-solution", inline=true) }}, and
{{ see(figure="1") }} shows some of these curves. But the _phase line_ in {{ see(figure="2") }} holds the same
information and needs no formula: mark the zeros of $f$, and draw an arrow between each pair.

{{ figure(id="1") }}
{{ figure(id="2") }}

An equilibrium with arrows pointing towards it is _stable_. A quick test is the slope of $f$, which here is
{{ value(claim="quadratic-slope-0") }} at the stable equilibrium and {{ value(claim="quadratic-slope-2") }} at the
unstable one. The thesis states this test as "if and only if", which goes slightly too far
({{ see(claim="stability-criterion") }}). In
{{ equations(model="cubic") }}
with {{ parameter(model="cubic", name="m") }} and {{ parameter(model="cubic", name="c") }}, the slope at zero
vanishes and yet the arrows point inwards. A zero slope leaves the question open, and the phase line must
decide. This case returns below, at each critical rate of fishing.
