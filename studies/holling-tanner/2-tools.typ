== Looking closely, and looking far

The change of time has a price. Without other food it leaves the origin with a Jacobian of zero, so eigenvalues say
nothing about extinction. A _blow-up_ recovers the lost information. It takes the slope $z = y \/ x$ as a coordinate, so
that orbits which reach the origin in different directions end at different points ({{ see(figure="blow-up-lines") }}).
These points are usually simpler equilibria. The vertical direction has no slope, and needs a second blow-up with the
roles of $x$ and $y$ exchanged.

The directions to look at are those in which the terms of lowest degree point straight in or out. In the thesis's
example,
{{ equations(model="blow-up-example") }}
they are the zeros of
{{ formula(claim="example-polynomial") }}
These are the two axes and the line {{ formula(claim="example-direction", inline=true) }}, which is printed with the
opposite sign ({{ see(figure="blow-up-example") }}).

The second tool brings infinity into view. Lay the plane on top of a unit sphere, and project it towards the centre
({{ see(figure="poincare-sphere") }}):
{{ formula(claim="sphere-projection") }}
The plane becomes the upper hemisphere, and its infinitely distant points the equator. Seen from above, this is the
_Poincaré disc_. Solutions are bounded if none of them tends to its rim.

{{ figures(ids=["blow-up-lines", "poincare-sphere"]) }}
