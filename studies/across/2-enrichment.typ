== Two paradoxes of enrichment

The model of Rosenzweig and MacArthur @rosenzweig1963 appears in {{ see(study="two-predators") }} as
{{ equations(model="attack") }}
and in {{ see(study="populations") }}, with a rate of search and a handling time, as
{{ equations(model="handling") }}
These differ only by the names {{ formula(claim="same-predator", inline=true) }}. The change
{{ change(model="scaled") }}
leaves three of the six parameters:
{{ equations(model="scaled") }}
The prey at coexistence, and the capacities of the branch point and the Hopf point, are then
{{ formula(claim="scaled-thresholds") }}
So $k_H = 1 + 2 u^*$, and one picture holds the examples of both theses ({{ see(figure="enrichment") }}). We also computed each
example in the other thesis's equations, and in the scaled ones (@across-enrichment). The periods are the sharper test, since no
formula gives them.

#figure(
  results-table(
    columns: 5,
    header: ([Example], [Computed from], [Branch point, $K$], [Hopf point, $K$], [Period]),
    [{{ see(figure="two-predators/4-2b") }}], [{{ see(model="two-predators/b1") }}, in {{ see(study="two-predators") }}],
    {%- for id in ["n-star", "kc", "cycle-period"] %} [{{ value(claim="two-predators/b1-" ~ id, digits=8) }}],{% endfor %}
    [], [{{ see(model="handling") }}],
    {%- for id in [".branch", ".hopf", ""] %} [{{ value(claim="handling-period" ~ id, digits=8) }}],{% endfor %}
    [], [{{ see(model="scaled") }}, converted],
    {%- for id in [".branch", ".hopf", ""] %} [{{ value(claim="scaled-period-10" ~ id, digits=8) }}],{% endfor %}
    [{{ see(figure="populations/16c") }}], [{{ see(model="populations/rosenzweig-macarthur") }}, in {{ see(study="populations") }}],
    {%- for id in ["transcritical-k", "hopf-k", "cycle-period-k15"] %} [{{ value(claim="populations/rm-" ~ id, digits=8) }}],{% endfor %}
    [], [{{ see(model="attack") }}],
    {%- for id in [".branch", ".hopf", ""] %} [{{ value(claim="attack-period" ~ id, digits=8) }}],{% endfor %}
    [], [{{ see(model="scaled") }}, converted],
    {%- for id in [".branch", ".hopf", ""] %} [{{ value(claim="scaled-period-15" ~ id, digits=8) }}],{% endfor %}
  ),
  caption: [Each thesis's example, from three forms of one model.],
) <across-enrichment>

One program computed all these rows. Their agreement shows that the theses describe the same systems, and that the results do not
depend on units or letters. It would not reveal a fault that the program makes in every form alike.
