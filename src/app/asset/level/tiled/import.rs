//! Makes edits of a level's map.

use std::collections::BTreeMap;

use encoding_rs::WINDOWS_1252;

use super::document::{Map, Object, Property};
use super::{CELL, ENTITY_LAYER, PROVENANCE, TERRAIN_LAYER, TILE_SET, TITLE, baseline_of, layer_data};
use crate::app::asset::context::{Baseline, Edit, PartEdits, SharedFile};
use crate::app::asset::level::import_rules::RuleChanges;
use crate::app::asset::level::paint_error::PaintError;
use crate::app::asset::level::palette::PALETTE;
use crate::app::asset::level::rules::{Rule, SETTINGS, Setting};
use crate::app::asset::level::stated::{Located, Provenance, StatedRules};
use crate::app::asset::level::terrain::{self, CellBaseline};
use crate::app::asset::level::{
    EntryLookup, MAP, PackContext, RULES, Source, TERRAIN, baseline, claim_side_file, import_terrain, level_path,
    part_path,
};
use crate::app::asset::{Claim, GameEntries, Importer, png_file};
use crate::app::limits;
use crate::error::Problem;
use crate::format::bitmap::pixels::Size;
use crate::format::level::SKILLS;
use crate::game::Entry;
use crate::observer::Collector;

/// The importer of an `.LVL.tmj` file.
pub struct MapFile;

/// What a map changes.
struct MapChanges {
    rules: RuleChanges,
    cells: PartEdits,
    /// The kind that each cell has in the map, top row first.
    kinds: Vec<usize>,
    baseline: Baseline,
}

/// An edit of the map that a level cannot take.
#[derive(Debug, thiserror::Error)]
enum MapError {
    #[error("the map has been resized to {0} x {1} tiles, and must be {2}")]
    Resized(i64, i64, Size),
    #[error("the map's tiles have been resized, and must be {CELL} x {CELL} pixels")]
    TilesResized,
    #[error("the layer `{TERRAIN_LAYER}` has been shifted; set its offset back to 0")]
    TerrainShifted,
    #[error("the layer `{TERRAIN_LAYER}`: {0}")]
    Tiles(#[from] layer_data::Error),
    #[error("{0} has been added, and entities cannot be; for notes, make another layer")]
    Added(String),
    #[error("{0} has been deleted or renamed, and entities cannot be")]
    Deleted(String),
    #[error("{0} has been resized or turned, and entities cannot be")]
    Reshaped(String),
    #[error("{0} has been moved, and only entrances and exits can be")]
    Moved(String),
    #[error("{0} must be {1}")]
    WrongType(String, &'static str),
}

impl Importer for MapFile {
    fn recognise(&self, path: &str, originals: &GameEntries<'_>) -> Option<Claim> {
        claim_side_file(path, MAP, originals)
    }

    fn file_for(&self, entry_path: &str) -> Option<String> {
        part_path(entry_path, MAP)
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let MapChanges { rules, cells, .. } = read(source, context)?;
        import_terrain::note_painting(&cells, source, context);
        let mut edits = rules.into_edits(source, context)?;
        edits.extend(cells.into_edits(source.target.clone()));
        Ok(edits)
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        baseline::of_entry(entry, find, baseline_of)
    }

    /// Players get the usual rules file and terrain picture.
    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        let MapChanges { rules, cells, kinds, baseline } =
            read(source, &PackContext { observer: &Collector::default(), ..*context })?;
        let mut files = Vec::new();
        if !rules.is_empty() {
            files.push(rules.shared([level_path(source), RULES].concat()));
        }
        if !cells.is_empty() {
            let official = baseline::cells_in(&baseline).unwrap_or_default();
            let picture =
                terrain::picture_of_kinds(&official, kinds.into_iter()).map_err(|error| source.file.problem(error))?;
            let png = png_file::write(&picture).map_err(|error| source.file.problem(error))?;
            let only_cells = |baseline: &Baseline| Baseline { cells: baseline.cells.clone(), ..Baseline::default() };
            let written = baseline.written.as_deref().map(|written| only_cells(written).into());
            files.push(SharedFile::of_bytes(
                [level_path(source), TERRAIN].concat(),
                png,
                Some(Baseline { written, ..only_cells(&baseline) }),
            ));
        }
        Ok(files)
    }
}

impl MapFile {
    /// The map's rules and its painted cells, for comparing them with a level beside it.
    pub fn changes(source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<(RuleChanges, PartEdits), Problem> {
        read(source, context).map(|changes| (changes.rules, changes.cells))
    }
}

fn read(source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<MapChanges, Problem> {
    let file = &source.file;
    let refused = |error: MapError| file.problem(error).with_hint("undo that in Tiled, and save the map again");
    let map =
        Map::read(&source.read_text(limits::MAP_FILE, WINDOWS_1252, context)?).map_err(|error| file.problem(error))?;
    let provenance = map
        .properties
        .iter()
        .find(|property| property.name == PROVENANCE)
        .and_then(|sums| Provenance::parse(sums.value.as_str()?));
    let baseline = match source.baseline.clone().filter(|recorded| recorded.cells.is_some()) {
        Some(recorded) => recorded,
        None => baseline_of(&baseline::unrecorded_level(source, provenance, context)?, None),
    };
    let cell_baseline =
        CellBaseline::of(&baseline).ok_or_else(|| file.problem("its cells in the mod's record are damaged"))?;
    let size = terrain::size(&cell_baseline.official).map_err(|error| file.problem(error))?;

    let (terrain, terrain_offset) = map.layer("tilelayer", TERRAIN_LAYER).map_err(|error| file.problem(error))?;
    check_shape(&map, size, terrain_offset).map_err(refused)?;
    let tiles = layer_data::tiles(terrain, size.width as usize, size.height as usize)
        .map_err(|error| file.problem(MapError::from(error)))?;
    let own_set = map.tilesets.iter().find(|set| set.name == TILE_SET).or(map.tilesets.first());
    let first_tile = own_set.map_or(1, |set| set.firstgid);
    let kind_of = |tile: u32| match tile.checked_sub(first_tile) {
        _ if tile == 0 => Ok(0),
        Some(kind) if (kind as usize) < PALETTE.len() => Ok(kind as usize),
        _ => Err(PaintError::UnknownTile),
    };
    let hint = "paint with the tiles from empty to crumbling earth; Tiled shows x and y at the bottom of its window";
    let cells =
        cell_baseline.edits(|index, _| kind_of(tiles[index])).map_err(|errors| file.problem(errors).with_hint(hint))?;
    let kinds = tiles.iter().map(|&tile| kind_of(tile).unwrap_or(0)).collect();

    let (entities, entity_offset) = map.layer("objectgroup", ENTITY_LAYER).map_err(|error| file.problem(error))?;
    let mut reader = RuleReader {
        stated: StatedRules { provenance, ..StatedRules::default() },
        written: baseline.as_written(),
        unknown: Vec::new(),
    };
    reader
        .map_properties(&map.properties)
        .and_then(|()| reader.objects(&entities.objects, entity_offset))
        .map_err(refused)?;
    for place in &reader.unknown {
        context.observer.warn(file.problem(format!("{place} is passed over, since a level has no such value")));
    }
    let mut stated = reader.stated;
    stated.values.sort_by_key(|stated| stated.value.0);
    Ok(MapChanges { rules: RuleChanges::new(stated, baseline.clone(), source, context)?, cells, kinds, baseline })
}

fn check_shape(map: &Map, size: Size, terrain_offset: [f64; 2]) -> Result<(), MapError> {
    if [map.width, map.height] != [size.width, size.height].map(i64::from) {
        return Err(MapError::Resized(map.width, map.height, size));
    }
    if [map.tilewidth, map.tileheight] != [CELL; 2] {
        return Err(MapError::TilesResized);
    }
    if terrain_offset.into_iter().any(|pixels| in_cells(pixels) != 0) {
        return Err(MapError::TerrainShifted);
    }
    Ok(())
}

/// To the nearest cell.
fn in_cells(pixels: f64) -> i64 {
    (pixels / CELL as f64).clamp(-1e9, 1e9).round() as i64
}

/// Gathers the rules that a map's properties and objects state.
struct RuleReader<'a> {
    stated: StatedRules,
    /// What the map had when it was written.
    written: &'a Baseline,
    /// The places of properties that are no rules.
    unknown: Vec<String>,
}

impl RuleReader<'_> {
    fn map_properties(&mut self, properties: &[Property]) -> Result<(), MapError> {
        let rules: Vec<Rule> =
            [Rule::Seconds, Rule::ToSave].into_iter().chain((0..SKILLS.len()).map(Rule::Skill)).collect();
        for property in properties.iter().filter(|property| property.name != PROVENANCE) {
            let place = format!("the map's property `{}`", property.name);
            if property.name != TITLE {
                self.number(property, &rules, place)?;
                continue;
            }
            let title = property.value.as_str().ok_or_else(|| MapError::WrongType(place.clone(), "a string"))?;
            self.stated.title = Some(Located { value: title.to_owned(), place });
        }
        Ok(())
    }

    fn number(&mut self, property: &Property, rules: &[Rule], place: String) -> Result<(), MapError> {
        let Some(&rule) = rules.iter().find(|rule| rule.key() == property.name && !rule.is_position()) else {
            self.unknown.push(place);
            return Ok(());
        };
        let value = property
            .value
            .as_f64()
            .filter(|value| value.fract() == 0.0)
            .ok_or_else(|| MapError::WrongType(place.clone(), "a whole number"))?;
        self.stated.values.push(Located { value: (rule, value as i64), place });
        Ok(())
    }

    fn objects(&mut self, objects: &[Object], [offset_x, offset_y]: [f64; 2]) -> Result<(), MapError> {
        let mut unseen: BTreeMap<&String, &[i64; 4]> = self.written.objects.iter().collect();
        let mut added = None;
        for object in objects {
            let name = &object.name;
            let Some(rectangle) = unseen.remove(name) else {
                let described = match name.as_str() {
                    "" => format!("an object without a name (id {})", object.id),
                    _ if self.written.objects.contains_key(name) => format!("a second `{name}`"),
                    _ => format!("`{name}`"),
                };
                added.get_or_insert(described);
                continue;
            };
            let [x, y, width, height] = rectangle.map(|pixels| pixels as f64);
            if (object.width - width).abs().max((object.height - height).abs()) >= 0.5 || object.rotation % 360.0 != 0.0
            {
                return Err(MapError::Reshaped(name.clone()));
            }
            self.entity(object, [object.x + offset_x - x, object.y + offset_y - y].map(in_cells))?;
        }
        match (unseen.into_keys().next(), added) {
            (Some(name), _) => Err(MapError::Deleted(name.clone())),
            (None, Some(described)) => Err(MapError::Added(described)),
            (None, None) => Ok(()),
        }
    }

    /// `step` is how far it has been dragged, in cells.
    fn entity(&mut self, object: &Object, step: [i64; 2]) -> Result<(), MapError> {
        let name = &object.name;
        let rules: Vec<Rule> = match name.split_once(' ').map(|(kind, index)| (kind, index.parse())) {
            Some(("entrance", Ok(index))) => SETTINGS.map(|setting| Rule::Entrance(index, setting)).into(),
            Some(("exit", Ok(index))) => vec![Rule::Exit(index, Setting::X), Rule::Exit(index, Setting::Y)],
            _ if step != [0, 0] => return Err(MapError::Moved(name.clone())),
            _ => Vec::new(),
        };
        for (&rule, cells) in rules.iter().filter(|rule| rule.is_position()).zip(step) {
            let written = self.written.rules.get(&rule.baseline_key()).copied().unwrap_or(0);
            self.stated.values.push(Located { value: (rule, written.saturating_add(cells)), place: name.clone() });
        }
        for property in &object.properties {
            self.number(property, &rules, format!("the property `{}` of {name}", property.name))?;
        }
        Ok(())
    }
}
