== One living predator, and one fixed

The last model adds the type III predator, at a fixed density $P_2$, to that of the previous section:
{{ equations(model="b2") }}
The predator's nullcline is still a vertical line. The prey's is no longer a parabola, since the second predator
presses a dip into it:
{{ formula(claim="b2-nullclines") }}
The same rule holds as before: coexistence is stable where this curve falls, and unstable where it rises
({{ see(figure="4-5a") }} and {{ see(figure="4-5b") }}). If the dip reaches below the axis, the prey has three equilibria of
its own. The lowest cannot feed the first predator, so a start with too little prey loses that predator even where
coexistence is stable ({{ see(figure="4-5c") }}). With a higher mortality it is lost from every start
({{ see(figure="4-5d") }}).

{{ figure(id="four-cases") }}

Raising the mortality $m$ moves the vertical line to the right, over the dip and then over the top. So there are two
Hopf points, $m_1 =$ {{ value(claim="b2-hopf-m1") }} and $m_2 =$ {{ value(claim="b2-hopf-m2") }}, with unstable
coexistence and a stable cycle between them ({{ see(figure="4-6") }}). At $m =$ {{ value(claim="b2-predator-lost-m") }}
the predator dies out. All of this is as the thesis says.

{{ figure(id="4-6") }}

=== The cycle does not end at the first Hopf point

The thesis concludes that the cycle belongs to intermediate mortalities ({{ see(claim="b2-cycle-only-between") }}). But the trace of the Jacobian says only
_that_ stability changes, and not how. That is decided by the first Lyapunov coefficient, which at $m_1$ is
positive ({{ value(claim="b2-cycle-only-between.lyapunov", digits=3) }}), so this bifurcation is _subcritical_. The
cycle that is born there is unstable, and exists for $m < m_1$. The stable cycle takes no part in the event. At $m_1$
it already reaches $N =$ {{ value(claim="b2-cycle-only-between.peak", digits=3) }}, and it goes on to every lower mortality that we tried.

Below $m_1$ the community therefore has two fates ({{ see(figure="bistability") }}). Small disturbances of coexistence
die away, but one that crosses the unstable cycle sets off violent oscillations that never stop. And if $m$ drifts
up through $m_1$, they start at full size, with no warning.

{{ figures(ids=["bistability", "troughs"]) }}

These oscillations should not be taken literally. At $m =$ {{ value(claim="b2-cycle-only-between.low") }} the prey's
density falls to {{ value(claim="b2-cycle-only-between.trough", digits=2) }} ({{ see(figure="troughs") }}), which for any real
population means extinction. A long-lived predator that coexists quietly with its prey may be one large disturbance
away from destroying it.
