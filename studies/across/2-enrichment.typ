== Two paradoxes of enrichment

The model of Rosenzweig and MacArthur @rosenzweig1963 appears in {{ see(study="two-predators") }} and, with a rate of search and a
handling time, in {{ see(study="populations") }}:
#grid(columns: (1fr, 1fr), [{{ equations(model="attack") }}], [{{ equations(model="handling") }}])
The two differ only by the names {{ formula(claim="same-predator", inline=true) }}. The change
{{ change(model="scaled") }}
leaves three of the six parameters:
{{ equations(model="scaled") }}
The prey at coexistence, the branch point and the Hopf point are then at {{ formula(claim="scaled-thresholds", inline=true) }}.
So $k_H = 1 + 2 u^*$, and one picture holds the examples of both theses ({{ see(figure="enrichment") }}). We also computed each
example in the other thesis's equations, and in the scaled ones (@across-enrichment). The periods are the sharper test, since no
formula gives them.

#figure(
  results-table(
    columns: (0.8fr, 1.2fr, 1fr, 1fr, 0.8fr),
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

{% for ids in [["two-predators/b1-cycle-period", "handling-period", "scaled-period-10"], ["populations/rm-cycle-period-k15", "attack-period", "scaled-period-15"]] -%}
#assert.eq(({% for id in ids %}{{ value(claim=id, digits=8) }}, {% endfor %}).dedup().len(), 1, message: "the periods disagree")
{% endfor -%}
