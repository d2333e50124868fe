//! Figures that hold others.

use indexmap::IndexMap;

use super::request::{Requests, Subject};
use crate::results::Figure;
use crate::source::{Result, Span, unknown_name};

/// Each panel must be a single figure, and belong to one group.
pub(crate) fn check_panels(requests: &Requests) -> Result<()> {
    let mut taken: Vec<(&Span, &String)> = Vec::new();
    for (group, request) in requests {
        let Subject::Panels(ids) = &request.subject else { continue };
        for id in ids {
            let panel = requests
                .get(id.text())
                .ok_or_else(|| unknown_name("figure", id.text(), requests.keys()).at(id))?;
            if matches!(panel.subject, Subject::Panels(_)) || panel.portraits.is_some() {
                return Err(id.error("this figure has panels of its own, so it cannot be a panel"));
            }
            if let Some((_, other)) = taken.iter().find(|(known, _)| known.text() == id.text()) {
                return Err(id.error(format!("this figure is a panel of `{other}` already")));
            }
            taken.push((id, group));
        }
    }
    Ok(())
}

/// All figures by id. The portraits of a figure `id` follow it as `id-a`, `id-b` and so on.
pub(crate) fn collect(
    requests: &Requests,
    computed: IndexMap<String, Figure>,
) -> Result<IndexMap<String, Figure>> {
    let mut all = IndexMap::new();
    for (id, mut figure) in computed {
        let mut portraits = Vec::new();
        for panel in &mut figure.panels {
            let Some(portrait) = panel.figure.take() else { continue };
            panel.id = format!("{id}-{}", panel.id);
            if requests.keys().any(|other| other.to_lowercase() == panel.id.to_lowercase()) {
                return Err(requests[&id].setup.place.error(format!(
                    "one of these portraits gets the id `{}`, which another figure has",
                    panel.id
                )));
            }
            portraits.push((panel.id.clone(), *portrait));
        }
        all.insert(id, figure);
        all.extend(portraits);
    }
    for (id, request) in requests.iter().filter(|(_, request)| matches!(request.subject, Subject::Panels(_)))
    {
        request.picks.check(all[id].panels.iter().filter_map(|panel| all.get(&panel.id)))?;
    }
    Ok(all)
}
