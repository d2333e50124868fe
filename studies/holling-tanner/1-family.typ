Can a predator and its prey coexist, and is their coexistence calm? The thesis surveys what the literature knows of one model and
four of its variants. Its account of extinction and of the equilibria largely holds. The cycles are richer than it expects, and
{{ tally.notation }} of the {{ tally.corrected }} corrections are only slips of notation.

== One model and its variants

In the Holling–Tanner model both species grow logistically. The capacity for the prey $x$ is a constant, $K$. The
capacity for the predator $y$ is proportional to the prey, and the factor $n$ says how nourishing that is:
{{ equations(model="original-a") }}
What one predator eats is its _functional response_. The thesis introduces three types
({{ see(figure="functional-responses") }}), and then keeps to the second, which levels off at $q$.

Two additions give a family of models. A predator with _other food_ has a capacity $c$ even without prey. A prey with an
_Allee effect_ does badly when it is rare. If the effect is strong, it declines below a threshold $m$ even where nothing
hunts it ({{ see(figure="allee-growth") }}). If it is weak, the threshold is zero. The thesis compares five of the six
combinations, and calls them A to E.

{{ figures(ids=["functional-responses", "allee-growth"]) }}

Each model is first rescaled, to the prey $u$ and the predator $v$. A change of time then clears the denominators. It
leaves the orbits and their directions as they are, and makes the right sides polynomials, which are defined on the axes
too. All periods and eigenvalues below refer to this new time.

Much is common to the five. Their solutions are bounded, since the prey falls beyond its capacity and so does the
predator. The prey's own equilibrium at that capacity is always a saddle. Apart from model A, they have up to two
equilibria of coexistence: a saddle $P_1$, and above it a point $P_2$ whose stability depends on the parameters.

The thesis argues almost without pictures. We check its algebra exactly, and draw what it describes, model by model. It
gives only one numerical example, so nearly all values in this atlas are our choice. @five-models sets the models
side by side.
