//! One model in many guises. Its answers must not depend on units, names, order or spelling.

use proptest::prelude::*;
use proptest::sample::select;

use super::{Stated, value};
use crate::expr::tests::seeded;

/// The Rosenzweig–MacArthur model with a cull of the prey from the time 3 to 3.01, where `{c}` is not zero.
const SPELLINGS: [[&str; 2]; 4] = [
    [
        "{N}*(1 - {N}/{K}) - {N}*{P}/(1 + {N}) - {c}*{N}*heav({t} - 3)*heav(3.01 - {t})",
        "{N}*{P}/(1 + {N}) - {m}*{P}",
    ],
    ["{N}*(1 - {N}/{K} - {P}/(1 + {N}) - if({t} > 3 and {t} < 3.01, {c}, 0))", "{P}*({N}/(1 + {N}) - {m})"],
    [
        "({N} + {N}^2 - ({N}^2 + {N}^3)/{K} - {N}*{P})/(1 + {N}) - {c}*{N}*heav(0.005 - abs({t} - 3.005))",
        "((1 - {m})*{N}*{P} - {m}*{P})/({N} + 1)",
    ],
    [
        "{N} - {N}^2/{K} - {P} + {P}/(1 + {N}) - {c}*{N}*(heav({t} - 3) - heav({t} - 3.01))",
        "{P} - {P}*(1 + {N})^(-1) - {m}*{P}",
    ],
];

#[derive(Clone, Copy, Debug)]
struct Guise {
    spelling: usize,
    /// Of the prey, the predator, the capacity and the mortality.
    names: [&'static str; 4],
    /// The powers of ten in the units of the prey, the predator and the time.
    units: [i32; 3],
    is_reversed: bool,
}

const PLAIN: Guise = Guise { spelling: 0, names: ["N", "P", "K", "m"], units: [0; 3], is_reversed: false };

impl Guise {
    /// `{N}` is the prey in plain units, `{n}` its name, `{un}` its unit, and so on.
    fn fill(self, text: &str) -> String {
        let ([n, p, k, m], [un, up, ut]) = (self.names, self.units.map(|power| format!("1e{power}")));
        let scaled = |name: &str, unit: &str| format!("({name}/{unit})");
        let words = [
            ("{N}", &*scaled(n, &un)),
            ("{P}", &scaled(p, &up)),
            ("{t}", &scaled("t", &ut)),
            ("{n}", n),
            ("{p}", p),
            ("{K}", k),
            ("{m}", m),
            ("{un}", &un),
            ("{up}", &up),
            ("{ut}", &ut),
        ];
        words.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new))
    }

    fn answer(self, query: &str, cull: &str) -> Stated {
        let [prey, predator] = SPELLINGS[self.spelling];
        let mut equations = [
            format!("\"{{n}}' = {{un}}/{{ut}}*({prey})\""),
            format!("\"{{p}}' = {{up}}/{{ut}}*({predator})\""),
        ];
        if self.is_reversed {
            equations.reverse();
        }
        let model = format!(
            "equations = [{}]\nparameters = {{ {{K}} = 4, {{m}} = 0.5 }}\n\
             initial = {{ {{n}} = '2*{{un}}', {{p}} = '{{up}}' }}\n\
             box = {{ {{n}} = ['0.01*{{un}}', '6*{{un}}'], {{p}} = ['0.01*{{up}}', '5*{{up}}'] }}",
            equations.join(", ")
        );
        // An autonomous model must not mention the time at all.
        let model = if cull == "0" { model.replace("{t}", "0") } else { model };
        value(&self.fill(&model.replace("{c}", cull)), &self.fill(query))
    }
}

fn guise() -> impl Strategy<Value = Guise> {
    let names = select(vec![
        ["N", "P", "K", "m"],
        ["y", "x", "a", "b"],
        ["hare", "lynx", "m", "K"],
        ["E", "I", "S", "gamma"],
    ]);
    (0..SPELLINGS.len(), names, proptest::array::uniform3(-6..7_i32), any::<bool>())
        .prop_map(|(spelling, names, units, is_reversed)| Guise { spelling, names, units, is_reversed })
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn answers_do_not_depend_on_how_a_model_is_written(guise in guise()) {
        for (query, cull) in [
            ("count(equilibria())", "0"),
            ("equilibria()[1].{p}/{up}", "0"),
            ("equilibria()[1].eigenvalues[1].re*{ut}", "0"),
            ("diff(equilibria()[1].{p}, {K})/{up}", "0"),
            ("maximum(equilibria()[1].{p}, {m} = [0.3, 0.7]).{m}", "0"),
            ("bifurcations({K} = [2, 5], cycles = false).hopf[1].{K}", "0"),
            ("cycles()[1].period/{ut}", "0"),
            ("flow(t = 20*{ut}).{n}/{un}", "50"),
            ("diff(flow(t = 20*{ut}).{p}, {m})/{up}", "50"),
            ("maximum(flow().{p}, t = [0, 9*{ut}]).t/{ut}", "50"),
        ] {
            let (found, plain) = (guise.answer(query, cull), PLAIN.answer(query, cull));
            prop_assert!(found.covers(plain.value, plain.error) && found.error < 1e-5, "{query}: {found:?} for {plain:?}");
        }
    }
}
