Most prey has more than one enemy, and its enemies hunt in different ways. The thesis builds up to that
situation in five models, from one predator at a fixed density to two, of which one lives off the prey. Its
algebra is sound throughout. The weightier of the {{ tally.corrected }} corrections make its story richer, since its models can do more than
it credits them with.

== One predator at a fixed density

The prey $N$ grows logistically, with the rate $r$ and the capacity $K$. What one predator eats in a unit of time is
its _functional response_. With Holling's type II it rises in proportion to the prey at first, and levels off
once handling the catch takes all the predator's time. With type III it starts flat, because rare prey hides or is
ignored. In this section and the next, the predators' density $P_1$ is a parameter.

=== Type II: a threshold for survival

{{ equations(model="a1") }}
A sated predator cannot eat more, so each prey animal is safer in a crowd. Growth per head can therefore _rise_
with density, which is called an Allee effect. The positive equilibria are the roots of a quadratic:
{{ formula(claim="a1-roots") }}
With few predators, $P_1 < r slash a$, the effect is weak, and the prey always persists ({{ see(figure="3-1b") }}). With
more it can be strong: in {{ see(figure="3-1a") }}, prey below $N_2 =$ {{ value(claim="fig-3-1a-n2", digits=4) }} dies out,
while prey above it settles at $N_1 =$ {{ value(claim="fig-3-1a-n1", digits=4) }}. With still more predators the two roots
merge and vanish, and nothing survives.

{{ figures(ids=["3-1a", "3-1b"]) }}

The thesis calls extinction globally stable at the moment when the roots merge. Solutions from above then stop
at the merged root, so it is only locally stable ({{ see(claim="a1-case-2-global") }}). Its list of cases also leaves out the one in which both roots
are negative, where the prey simply dies out ({{ see(claim="a1-cases-complete") }}).

=== Type III: two levels, and a memory

{{ equations(model="a2") }}
This predator loses interest in rare prey, so it can never wipe it out. The losses per head now form a hump, which
the falling line of growth can cross once or three times ({{ see(figure="3-2") }}).

{{ figure(id="3-2") }}

The three cases are drawn as phase lines in {{ see(figure="3-3a") }} to {{ see(figure="3-3c") }}, and all at once in
the _bifurcation diagram_ of {{ see(figure="3-4") }}, which plots every equilibrium against the parameter. The branch
folds at $p_1 =$ {{ value(claim="a2-fold-p1") }} and $p_2 =$ {{ value(claim="a2-fold-p2") }}. Between them the prey can
be abundant or scarce, and which it is depends on where it came from. This dependence on history is called
_hysteresis_.

{{ figures(ids=["3-3a", "3-3b", "3-3c", "3-4"]) }}
