#place.flush()
== Model C: a strong Allee effect

This is the model that the thesis works through in full:
{{ equations(model="original-c") }}
The change
{{ change(model="model-c") }}
gives
{{ equations(model="model-c") }}
The threshold adds a repelling equilibrium $(M, 0)$. Below it the prey can only fall, and the predator follows. To see
how they reach the origin, the thesis blows it up:
{{ change(model="c-blow-up") }}
This leaves
{{ equations(model="c-blow-up") }}
On the $x$ axis lie a saddle and a stable node ({{ see(figure="c-origin-blow-up") }}). So the origin attracts, and the
two species die out in a fixed ratio. Some formulas on the way to this result have slips
({{ see(claim="c-blow-up-product") }} to {{ see(claim="c-blow-up-eigenvector") }}), but none of them affects it.
Where there is no positive equilibrium, this is the fate of every start ({{ see(figure="c-none") }}).

{{ figures(ids=["c-origin-blow-up", "c-none"]) }}
