#place.flush()
== Predator and prey

The oldest model of their encounter is that of Lotka and Volterra,
{{ equations(model="lotka-volterra-dimensional") }}
With {{ formula(claim="lv-rescaling", inline=true) }} it becomes
{{ equations(model="lotka-volterra") }}
It has a conserved quantity, so all its orbits close ({{ see(figure="14") }}). The smallest change to the model destroys
that. If the prey has a capacity,
{{ equations(model="logistic-prey") }}
the oscillations die down. The predator can live once $K$ exceeds {{ value(claim="logistic-prey-transcritical-k") }} in
{{ see(figure="15a") }} to {{ see(figure="15d") }}, at the equilibrium
{{ formula(claim="logistic-prey-equilibria") }}
which is stable from then on. It turns from a node into a focus at $K =$ {{ value(claim="logistic-prey-node-focus-k") }}.

{{ figure(id="logistic-prey-portraits") }}

#place.flush()
Lasting oscillations return when the predator can be sated, as in the model of Rosenzweig and MacArthur:
{{ equations(model="rosenzweig-macarthur") }}
Coexistence begins at $K =$ {{ value(claim="rm-transcritical-k") }}, becomes a focus at {{ value(claim="rm-node-focus-k") }},
and sheds a stable cycle at {{ value(claim="rm-hopf-k") }} ({{ see(figure="16a") }} and {{ see(figure="16b") }}). Unlike the
orbits of Lotka and Volterra, this cycle has a size of its own ({{ see(figure="16c") }}).

{{ figures(ids=["14", "16c", "16a", "16b"]) }}
