This thesis is a tour. It starts with the portraits of linear systems, passes through models of one population and
of predators with their prey, and ends with epidemics. Its centrepiece is a model in which predators get in each
other's way, and whose bifurcations it traced with MatCont. Of the {{ tally.corrected }} corrections, {{ tally.notation }} are slips of notation and
{{ tally.digits }} concern the last digits of a number. The other {{ tally.substance }} are of substance, and we meet the main ones below.

== Equilibria and cycles in the plane

Near an equilibrium, a system of two equations behaves like its linear part,
{{ equations(model="linear") }}
as long as no eigenvalue of that matrix has a zero real part. The eigenvalues follow from the trace $tau$ and the
determinant $Delta$:
{{ formula(claim="eigenvalue-formula") }}
A negative determinant makes a saddle. With a positive one, the equilibrium is a node if the eigenvalues are real and a
focus if they are not, and it attracts if the trace is negative. {{ see(figure="1a") }} to {{ see(figure="1f") }} show
the six cases.

{{ figures(ids=["1a", "1b", "1c", "1d", "1e", "1f"], columns=3) }}

The centre is the fragile one. The thesis counts it as stable in nonlinear systems too, but there the higher terms
decide ({{ see(claim="trace-determinant-centre") }}). In
{{ equations(model="weak-focus") }}
the linear part is a centre, and yet every orbit spirals outwards.

Nonlinear systems bring two new things. One is the _limit cycle_, a closed orbit with no other beside it, as in van der Pol's
oscillator ({{ see(figure="2") }}):
{{ equations(model="van-der-pol") }}

{{ figure(id="2") }}

The other is the _bifurcation_, a change in the kind of portrait as a parameter moves. In
{{ equations(model="pitchfork") }}
the origin loses its stability at $p = 0$, and two stable nodes branch off from it like the prongs of a pitchfork
({{ see(figure="3a") }} to {{ see(figure="3c") }}).

{{ figures(ids=["3a", "3b", "3c"], columns=3) }}
