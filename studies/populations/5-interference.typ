#place.flush()
== Predators that hinder each other

Predators that meet lose time. Let their rate of search fall with their own density, as $lambda_0 \/ (b + P)^w$:
{{ equations(model="interference") }}
The exponent $w$ measures the interference, and $w = 0$ gives back {{ see(model="rosenzweig-macarthur") }}. The predator
invades at
{{ formula(claim="interference-transcritical") }}
What follows depends on two parameters at once. In their plane, bifurcations lie on curves, and the curves meet in a few
special points that organise the whole picture.

=== Weak interference

For $w < 1$ there is at most one equilibrium of coexistence. It loses its stability on a Hopf curve, and that curve changes
from supercritical to subcritical at a _generalized Hopf point_. Near any such point a system behaves like the normal form
{{ equations(model="bautin") }}
A curve of folds of cycles leaves the point, and beside it two cycles surround a stable equilibrium
({{ see(figure="17") }} to {{ see(figure="17-c") }}).

{{ figure(id="17") }}
{{ figure(id="bautin-portraits") }}

In the model the point lies at $w =$ {{ value(claim="gh-w", digits=8) }} and $K =$ {{ value(claim="gh-k", digits=8) }}, close to
the thesis's values ({{ see(figure="18a") }}). It could not place the curve of folds, and its values on the line $K = 30$
need more than a change of the last digits ({{ see(claim="k30-cycle-fold-w") }} and {{ see(claim="k30-hopf-w") }}). The fold of cycles lies at $w =$ {{ value(claim="k30-cycle-fold-w") }}, where it estimates
{{ printed(claim="k30-cycle-fold-w") }}. The Hopf point lies at {{ value(claim="k30-hopf-w", digits=8) }} and not at
{{ printed(claim="k30-hopf-w") }}, a value that belongs to $K =$ {{ value(claim="k30-hopf-w.capacity", digits=5) }}.

Its account of what happens is right ({{ see(figure="18b") }} to {{ see(figure="18f") }}). Interference calms the paradox of
enrichment, but in the band between these two values the calm is deceptive: a large enough disturbance starts
oscillations that do not stop.

{{ figure(id="18a") }}
{{ figure(id="18b") }}
{{ figure(id="weak-portraits") }}

#place.flush()
=== Strong interference

For $w > 1$ there can be three equilibria of coexistence, between two folds that meet in a cusp. The Hopf curve now ends
on one of the folds, at a _Bogdanov–Takens point_, where both eigenvalues vanish. Its normal form is
{{ equations(model="bogdanov-takens") }}
A third curve starts there, on which the cycle runs into the saddle and ends as a _saddle loop_, or homoclinic orbit
({{ see(figure="19") }} to {{ see(figure="19-c") }}).

{{ figure(id="19") }}
{{ figure(id="bogdanov-takens-portraits") }}

In the model the cusp lies at $w =$ {{ value(claim="cp-w", digits=8) }} and $K =$ {{ value(claim="cp-k", digits=8) }}, and the
Bogdanov–Takens point at $w =$ {{ value(claim="bt-w", digits=8) }} and $K =$ {{ value(claim="bt-k", digits=8) }}
({{ see(figure="20a") }}). The thesis's picture continues the Hopf curve beyond that point, and reads it as the border
between nodes and foci. It is a curve of _neutral saddles_, whose real eigenvalues sum to zero ({{ see(claim="strong-curve-3") }}).

#place.flush()
The thesis inferred the curve of loops without being able to draw it. It bulges out to $w =$
{{ value(claim="homoclinic-turn-w") }}, turns back, and joins the lower fold at $w =$ {{ value(claim="snic-end-w") }}
({{ see(figure="20a-detail") }}). Only to the left of this junction does the cycle end in the fold itself, as a saddle-node on a
cycle. The thesis has that begin already at the Bogdanov–Takens point ({{ see(claim="snic-below-bt") }}).

{{ figure(id="20a") }}
{{ figure(id="20a-detail") }}

#place.flush()
The bulge explains why two nearby cuts differ so much. For $w = 2.5$ the cycles run unbroken from one Hopf point to the other
({{ see(figure="20b") }}). For $w = 2.49$ they vanish at $K =$ {{ value(claim="w249-homoclinic-1") }} and return at
{{ value(claim="w249-homoclinic-2") }} ({{ see(figure="20c") }} and {{ see(figure="20c-detail") }}). The thesis gives {{ printed(claim="w249-homoclinic-2") }} for the second
value, where there is no cycle yet ({{ see(claim="w249-homoclinic-2") }}). Our diagram shows the recomputed point.

{{ figures(ids=["20b", "20c"]) }}
{{ figure(id="20c-detail") }}

#place.flush()
{{ see(figure="20d") }} to {{ see(figure="20j") }} walk up this cut. The returning cycle is tiny, and so is the set of
starts that reach it or the focus after it. We show both close up, since in practice such states would hardly ever be seen.

{{ figure(id="strong-portraits") }}
{{ figure(id="strong-portraits-close") }}
{{ figure(id="20j") }}
