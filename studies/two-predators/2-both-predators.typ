== Both predators at fixed densities

Now let a type II predator $P_1$ and a type III predator $P_2$ share the prey:
{{ equations(model="a3") }}
The first can make a threshold for survival, and the second two stable levels. The thesis asks whether they can do
both at once. That takes four positive equilibria, in turn unstable and stable.

Its first attempts fail. Adding either predator to the other only pushes the curve of growth down
({{ see(figure="3-5a") }} and {{ see(figure="3-5b") }}). In the first case the prey is lost abruptly, in a fold at
$P_2 =$ {{ value(claim="a3-fold-p2", digits=4) }}. In the second it drops to a low level at
$P_1 =$ {{ value(claim="a3-fold-p1", digits=4) }}, and fades out at $P_1 =$ {{ value(claim="a3-extinction-p1", digits=4) }}.

{{ figures(ids=["3-5a", "3-5b"]) }}

Nor does it help to trade one predator for the other, with a weight $alpha$:
{{ equations(model="a3-blend") }}
The smallest equilibrium leaves through zero at $alpha =$ {{ value(claim="blend-loss-alpha") }}, and no new one is
born ({{ see(figure="3-6") }}).

{{ figure(id="3-6") }}

The thesis concludes that the two responses are too rigid, and gives the second a free exponent $k$:
{{ equations(model="a3-exponent") }}
Equilibria lie where what the first predator leaves of the growth, $g_1$, meets the losses $g_2$ to the second:
{{ formula(claim="general-exponent") }}
A larger exponent keeps $g_2$ flat for longer, and turns the two crossings of {{ see(figure="3-7a") }} into the four of
{{ see(figure="3-7b") }}. The phase line in {{ see(figure="3-8") }} has all that was asked for.

{{ figures(ids=["3-7a", "3-7b"]) }}
{{ figure(id="3-8") }}

=== The exponent need not change

The construction is right, but it was not needed ({{ see(claim="a3-no-four") }}). What matters is that the two predators act at different densities
of prey. In all the attempts above they are sated at about the same density, so their effects blur into one. Let the
type II predator be sated early, by changing a single value to {{ parameter(model="a3-sated", name="b1") }}. Its
threshold then moves close to zero, out of the other's way, and {{ see(model="a3") }} has four positive equilibria:
{{ value(claim="a3-no-four.N1", digits=3) }}, {{ value(claim="a3-no-four.N2", digits=3) }},
{{ value(claim="a3-no-four.N3", digits=3) }} and {{ value(claim="a3-no-four.N4", digits=3) }}
({{ see(figure="four-equilibria") }} and {{ see(figure="four-equilibria-close") }}).

{{ figures(ids=["four-equilibria", "four-equilibria-close"]) }}

The thesis also suggests, without trying it, a bent law of growth:
{{ equations(model="a3-theta") }}
That works as well, for instance with {{ parameter(model="a3-theta", name="theta") }},
{{ parameter(model="a3-theta", name="b1") }} and {{ parameter(model="a3-theta", name="P2") }}, and the other values as in
{{ see(figure="four-equilibria") }}.
