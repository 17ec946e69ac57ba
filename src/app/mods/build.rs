//! Makes the patch of the official one and some mods.

use std::path::Path;

use super::built::{Built, BuiltMod};
use super::official::OfficialGame;
use super::zip_writer::ModZip;
use super::{ModSource, loose, membership, open, undone_update};
use crate::app::asset::context::{PackContext, Purpose, Sources};
use crate::app::pack::{self, Input, InputReport, Packed, Settings, Stopped};
use crate::error::Problem;
use crate::observer::Observer;

pub fn build(
    game: &OfficialGame,
    mods: &[ModSource],
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Built, Stopped> {
    let layers = game.layers()?;
    let originals = layers.originals()?;
    let mut inputs = Vec::new();
    let mut origins = Vec::new();
    for source in mods {
        let opened = open::open(source, &originals, &settings.budget, observer)?;
        // An installed mod may have no files left, if all that it did is official by now.
        let mut sources = match source {
            ModSource::Kept { .. } | ModSource::InPatch { .. } if opened.files.is_empty() => Sources::new(),
            _ => membership::sources(
                &opened,
                &originals,
                &|path| loose::has_bitmap_for(path, &game.folder, &originals),
                observer,
            ),
        };
        loose::leave_out_untouched(&mut sources, &game.folder, settings, observer);
        let is_installed = !matches!(source, ModSource::Path(_));
        inputs.push(Input { label: opened.label, sources, is_installed });
        origins.push((source.name(), opened.container));
    }
    let Packed { archive, reports } = pack::run(&inputs, &layers, &originals, settings, observer)?;
    loose::warn_of_hidden(&archive, &game.folder, observer);

    let mut mods = Vec::new();
    for (((name, container), input), report) in origins.into_iter().zip(&inputs).zip(reports) {
        undone_update::warn(game, input, &report, settings, observer)?;
        warn_of_replaced_updates(input, &report, &settings.context(&originals, &input.sources, observer));
        if report.changed_files.is_empty() && settings.purpose == Purpose::Install {
            observer.warn(Problem::new(&input.label, "it changes nothing in the game"));
        }
        let files = input.sources.values().filter_map(|source| source.file.path());
        let paths = files.map(Path::to_owned).chain(container).collect();
        mods.push(BuiltMod {
            name,
            entries: report.entries,
            zip: ModZip { files: report.shared },
            changes: report.changes,
            paths,
        });
    }
    Ok(Built { archive, mods })
}

/// Some entries, such as pictures and sounds, cannot be merged. If both the author and an update changed one, the
/// author's counts.
fn warn_of_replaced_updates(input: &Input<'_>, report: &InputReport, context: &PackContext<'_, '_>) {
    for file in report.changed_files.iter().filter(|file| file.replaces_its_entry) {
        let source = &input.sources[&file.key];
        let Some(then) = source.baseline.as_ref().and_then(|baseline| baseline.content) else { continue };
        if context.current_baseline(source).is_some_and(|now| now.content != Some(then)) {
            let text =
                format!("an official update has changed {} too; this file replaces it whole", source.target.name());
            context.observer.note(source.file.note(text));
        }
    }
}
