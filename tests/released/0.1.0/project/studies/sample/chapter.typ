== The stock
{{ equations(model="fish") }}
With {{ parameter(model="fish", name="p") }} it settles at {{ value(claim="stock", digits=3) }}, which is {{ verdict(claim="stock") }};
see {{ see(figure="growth") }}. The largest catch is {{ formula(claim="catch", inline=true) }}.
{{ figures(ids=["growth", "course"]) }}
{{ table(claim="states") }}
There are {{ tally.statements }} statements.
