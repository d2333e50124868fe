== Outbreaks of the spruce budworm

=== How a predator responds

A predator divides its time between searching, at the speed $v$, and handling what it has caught. Holling's three
types of response differ in how it does so. With no handling time the catch is proportional to the prey, up to a
ceiling. With one, the catch $P$ and the risk $D$ to a single prey animal are
{{ formula(claim="holling-2") }}
If the predator also searches harder when there is more to find, they are
{{ formula(claim="holling-3") }}
Only this third type spares a rare prey: its risk vanishes at low density, and peaks at
{{ formula(claim="holling-3-half-saturation", inline=true) }} ({{ see(figure="6a") }} to {{ see(figure="8b") }}).

{{ figures(ids=["6a", "7a", "8a", "6b", "7b", "8b"], columns=3) }}

=== A wedge of three equilibria

The caterpillars of the spruce budworm grow logistically, and birds eat them with a response of type III:
{{ equations(model="budworm-dimensional") }}
The change of variables {{ formula(claim="budworm-rescaling", inline=true) }} leaves two parameters, a rate of growth $p$
and a capacity $q$:
{{ equations(model="budworm") }}
Positive equilibria lie where a straight line meets a humped curve ({{ see(figure="9a") }}). Their number changes where the
two touch, on the curve of folds
{{ formula(claim="budworm-fold-curve") }}
Its two arms enclose a wedge with three equilibria ({{ see(figure="9b") }}), and meet in a _cusp_ at
$q =$ {{ value(claim="budworm-cusp-q") }} and $p =$ {{ value(claim="budworm-cusp-p") }}.

{{ figures(ids=["9a", "9b"]) }}

Left of the cusp nothing dramatic can happen ({{ see(figure="10a") }} and {{ see(figure="10b") }}). At the cusp itself the
one equilibrium is a triple zero. The thesis finds a negative slope there, but the slope is zero
({{ see(claim="budworm-cusp-derivative") }}), and it is the cubic
term that makes the point attract ({{ see(figure="11a") }} and {{ see(figure="11b") }}).

{{ figures(ids=["10a", "10b", "11a", "11b"]) }}

For {{ parameter(model="budworm", name="q") }} the wedge reaches from $p_1 =$ {{ value(claim="budworm-fold-p1") }} to
$p_2 =$ {{ value(claim="budworm-fold-p2") }}. Inside it the budworm can rest at a low _refuge_, where the birds hold it down,
or at an _outbreak_, where they are swamped. {{ see(figure="12a") }} to {{ see(figure="12f") }} cross the wedge step by step.

{{ figures(ids=["12a", "12b", "12c", "12d", "12e", "12f"]) }}

#place.flush()
A slowly changing $p$ therefore gives sudden jumps, and not at the same place in both directions
({{ see(figure="13a") }}). Over both parameters the equilibria form the pleated surface of {{ see(figure="13b") }}.

{{ figure(id="13a") }}
{{ figure(id="13b") }}

#place.flush()
=== Seasons

The thesis hopes to see those jumps by letting the rate of growth oscillate, with
{{ parameter(model="budworm-forced", name="omega") }}:
{{ equations(model="budworm-forced") }}
It finds that equilibria merely turn into periodic solutions. There is one for $q = 1$ ({{ see(figure="13c") }}). For
$q = 10$ there are two stable ones, and it suspects an unstable one between them. That one exists, and we find it as a
fixed point of the map over one period, with the multiplier {{ value(claim="forced-q10-middle-multiplier", digits=4) }}
({{ see(figure="13d") }}).

{{ figures(ids=["13c", "13d"]) }}

The thesis concludes that no forcing brings the jumps. That does not follow ({{ see(claim="forced-other-functions") }}). Its seasons pass faster than the
population can follow, so that it feels little more than their average. With a slow forcing, closer to the growth of a forest, the
budworm goes round the whole loop of hysteresis ({{ see(figure="slow-forcing") }}).

{{ figure(id="slow-forcing") }}
