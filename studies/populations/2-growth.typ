== One population

A population with unlimited room grows by Malthus's law,
{{ equations(model="malthus") }}
and so exponentially. Verhulst lets the growth per head fall to zero at a capacity $K$:
{{ equations(model="verhulst") }}
Its solution, the logistic curve of {{ see(figure="4a") }}, is
{{ formula(claim="verhulst-solution") }}

{{ figures(ids=["4a", "4b"]) }}

That calm depends on time being continuous. If generations are separate, the same law becomes the logistic map,
{{ equations(model="logistic-map") }}
which can overshoot. From $r =$ {{ value(claim="logistic-map-doubling-1") }} on the population alternates between two sizes,
then between four, and so on ({{ see(figure="4c") }}). Each gap between two doublings is shorter than the one before by a
factor that tends to Feigenbaum's constant. From the first {{ value(claim="feigenbaum-delta.doublings") }} doublings we get {{ value(claim="feigenbaum-delta") }}
for it, and {{ value(claim="logistic-map-accumulation", digits=9) }} for the end of the cascade.

{{ figure(id="4c") }}

Some species also suffer from being too few. With such an _Allee effect_,
{{ equations(model="allee") }}
a threshold $P$ parts the populations that recover from those that die out ({{ see(figure="5a") }} and
{{ see(figure="5b") }}).

{{ figures(ids=["5a", "5b"]) }}
