#place.flush()
== Epidemics

Models of disease sort a population into compartments, and differ in the paths between them
({{ see(figure="flow-schemes") }}). Our diagrams are read off the equations, so each arrow is a term that one compartment
loses and another gains. In the SI model,
{{ equations(model="si") }}
the infectious grow logistically until nobody else is left. If they recover without immunity,
{{ equations(model="sis") }}
the outcome depends on $R_0 = beta N \/ gamma$, the number of cases that one case causes among the susceptible. Below 1 the
disease dies out. Above 1 it stays, and the susceptible settle at {{ formula(claim="sis-limit-s", inline=true) }}, not at zero as
the thesis has it ({{ see(claim="sis-limit-s") }}).

{{ figure(id="flow-schemes") }}
{{ figures(ids=["si-scheme", "sis-scheme", "sir-scheme", "endemic-scheme"]) }}

With lasting immunity we get the SIR model,
{{ equations(model="sir-dimensional") }}
In shares of the population, {{ formula(claim="sir-time-scale", inline=true) }}, it becomes
{{ equations(model="sir") }}
The first two equations stand alone. Every state without infection is an equilibrium. This whole line attracts where $u < 1 \/ R_0$ and repels beyond, so an
epidemic carries the population from one part of it to the other ({{ see(figure="21a") }} and {{ see(figure="21b") }}).

{{ figures(ids=["21a", "21b"]) }}

Births supply new susceptibles, and so let a disease persist ({{ see(figure="endemic-scheme") }}):
{{ equations(model="vital-sir") }}
If they balance the deaths and the disease kills nobody, $N$ is constant and
{{ equations(model="endemic-sir-dimensional") }}
Scaled, this is
{{ equations(model="endemic-sir") }}
The line of equilibria shrinks to one point, and for $R_0 > 1$ that point hands its stability to the endemic state
{{ formula(claim="endemic-equilibrium") }}
({{ see(figure="22a") }} to {{ see(figure="22c") }}). The thesis's eigenvalues say so too, though its sentence has the two cases
the wrong way round ({{ see(claim="endemic-stability") }}).

{{ figures(ids=["22a", "22b", "22c", "23"]) }}

The last model has a constant influx $B$, and a disease that kills at the rate $c$. As printed it does not keep
$S + I + R = N$, and lacks the equilibria that the text goes on to study. They belong to this repaired form
({{ see(claim="fatal-s-equation") }} and {{ see(claim="fatal-n-equation") }}):
{{ equations(model="fatal-sir") }}
Its endemic state,
{{ formula(claim="fatal-endemic-equilibrium") }}
is stable whenever it is positive. The thesis takes it for a node, but it is often a focus
({{ see(claim="fatal-endemic-node") }}), and then the disease comes
back in fading waves ({{ see(figure="23") }}).

The thesis only sketches the other three courses of {{ see(figure="flow-schemes") }}. We drew them from their usual equations. In
the SIRS model immunity fades at the rate $delta$:
{{ equations(model="sirs") }}
In the SEIR model the exposed $E$ become infectious after a delay, at the rate $sigma$:
{{ equations(model="seir") }}
The SEIRS model has both:
{{ equations(model="seirs") }}
