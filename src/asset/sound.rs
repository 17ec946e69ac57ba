//! A sound. It is an ordinary WAV file already, so all there is to do is to show it.

use super::converter::Scope;
use super::exhibit::Exhibit;
use super::kind::Kind;
use super::plan::Plan;
use crate::name;

pub struct Sounds;

impl Kind for Sounds {
    fn convert(&self, plan: &mut Plan<'_>) {
        if plan.conversion.scope != Scope::All || !plan.conversion.wants_exhibits {
            return;
        }
        for index in plan.select(|placed| name::has_suffix(&placed.path, ".WAV")) {
            let sound = plan.take(index);
            plan.add(vec![sound.entry], move |converter| {
                converter.exhibit(|| Exhibit::Sound(sound.path.clone()));
                converter.copy(&sound)
            });
        }
    }
}
