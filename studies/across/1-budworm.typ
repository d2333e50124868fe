The theses were written apart, and each has its own letters and units. Yet two models recur. That gives a test which no single
chapter can: once the variables are changed, results that were computed from different equations must coincide. (It would not reveal a
fault that the program makes in every form alike.) The statements of
this chapter are ours, and are not counted with those of the theses.

== Three budworms

Logistic growth under a fixed predator with an S-shaped response is the budworm model of Ludwig, Jones and Holling @ludwig1978. In
{{ see(study="harvesting") }} it describes insects and birds,
{{ equations(model="fixed-birds") }}
in {{ see(study="two-predators") }} the prey of a predator of type III, and in {{ see(study="populations") }} the budworm itself:
#grid(columns: (1fr, 1fr), [{{ equations(model="fixed-predator") }}], [{{ equations(model="caterpillars") }}])
The letters change their meaning from one to the next. In the same order, the changes
{{ formula(claim="birds-scaling") }}
{{ formula(claim="predator-scaling") }}
{{ formula(claim="caterpillars-scaling") }}
turn all three, by exact algebra and with $tau$ as the time, into
{{ equations(model="budworm") }}
As it happens, the examples of all three chapters have {{ parameter(model="budworm", name="q") }}. We gave each unscaled model
values with that $q$, followed it along its own measure of predation ($alpha$, $P_1$ and $a$), solved for its cusp, and converted the results. They agree
with each other, and with what the chapters found in the scaled forms (@across-budworm).

#figure(
  results-table(
    columns: (1.2fr,) + (1fr,) * 4,
    header: ([Computed from], [Lower fold, $p$], [Upper fold, $p$], [Cusp, $p$], [Cusp, $q$]),
{%- for pair in [["fixed-birds", "birds"], ["fixed-predator", "predator"], ["caterpillars", "caterpillars"]] %}
    [{{ see(model=pair[0]) }}, converted],
    {%- for id in ["-fold", "-fold.upper", "-cusp", "-cusp.q"] %} [{{ value(claim=pair[1] ~ id, digits=10) }}],{% endfor %}
{%- endfor %}
    [{{ see(model="harvesting/predation-scaled") }}, in {{ see(study="harvesting") }}],
    {%- for id in ["fold-eps1", "fold-eps2", "cusp-eps", "cusp-k"] %} [{{ value(claim="harvesting/" ~ id, digits=10) }}],{% endfor %}
    [{{ see(model="populations/budworm") }}, in {{ see(study="populations") }}],
    {%- for id in ["fold-p1", "fold-p2", "cusp-p", "cusp-q"] %} [{{ value(claim="populations/budworm-" ~ id, digits=10) }}],{% endfor %}
  ),
  caption: [The folds for {{ parameter(model="budworm", name="q") }}, and the cusp, from five forms of one model.],
) <across-budworm>

So the hysteresis of {{ see(figure="two-predators/3-4") }} is that of {{ see(figure="populations/13a") }} in reverse, since more
predators mean a smaller $p$. The cusp carries over too: a predator of type III can cause hysteresis exactly if
$b K^2 > 27$ ({{ see(figure="predator-wedge") }}).

{{ figures(ids=["predator-wedge", "enrichment"]) }}
