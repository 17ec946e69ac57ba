//! What the demo game holds, before any packing.

use super::canvas::Canvas;
use super::formats::{bitmap, text_table};
use super::tiles::{self, bricks, stones};
use super::{level, mole, scenes, sprites, terrain, workshop};

pub const GREETING: &str = "Dig, dig, dig! Build, build, build!\n";

pub type Entries = Vec<(String, Vec<u8>)>;

/// The bitmap, and the `.ALF` if its name asks for one.
fn picture((path, canvas, depth): (&str, Canvas, usize)) -> Entries {
    let mark = path.rsplit('\\').next().and_then(|name| name.chars().next());
    let key = [('_', 0x00), ('$', 0x40)].into_iter().find(|&(sign, _)| mark == Some(sign)).map(|(_, key)| key);
    let mut entries = vec![(format!("TEXTURES\\{path}.BMP"), bitmap(canvas.width, &canvas.colours(key), depth))];
    entries.extend(matches!(mark, Some('^' | '+')).then(|| (format!("TEXTURES\\{path}.ALF"), canvas.alpha())));
    entries
}

/// The tiles of one layer of a wall, in both sizes.
pub fn wall_tiles(id: &str, name: &str, layer: &Canvas) -> Entries {
    let mut entries = Entries::new();
    for (column, row) in (0..24u8).map(|tile| (tile % 8, tile / 8)) {
        let tile = Canvas::paint(64, 64, |x, y| layer.at(x + 64.0 * f32::from(column), y + 64.0 * f32::from(row)));
        let path = format!("CYLINDER\\{id}\\{name}_{id}_{column}_{row}");
        entries.extend(picture((&format!("{path}HI"), tile.enlarged(2), 24)));
        entries.extend(picture((&path, tile, 24)));
    }
    entries
}

/// The levels with their walls and their tables, a sprite and a sound.
fn play() -> Entries {
    let id = level::ID;
    let (sprite, sheet) = mole::sprite();
    let mut entries = picture(("SHEETS\\$MOLE", sheet, 8));
    for (name, layer) in [("OUT", terrain::outer()), ("INN", terrain::inner())] {
        entries.extend(wall_tiles(id, name, &layer));
    }
    for (name, layer) in [("OUT", workshop::terrain::outer()), ("INN", workshop::terrain::inner())] {
        entries.extend(wall_tiles(workshop::ID, name, &layer));
    }
    entries.extend([
        (format!("COMPILED\\{id}.LVL"), level::level(id).to_bytes().expect("the texts are ASCII")),
        (format!("COMPILED\\{}.LVL", workshop::ID), workshop::level().to_bytes().expect("the texts are ASCII")),
        ("COMPILED\\LEVELMAP.DAT".into(), level::list([level::row(id), workshop::row()])),
        ("COMPILED\\RELEASERATE.PC".into(), level::release_rates()),
        ("SPRITES\\MOLE.SPR".into(), sprite),
        ("SOUNDS\\CHEER.WAV".into(), mole::cheer()),
    ]);
    entries
}

pub fn archives() -> [(&'static str, Entries); 2] {
    let pictures = [
        ("FRONTEND\\TITLE", scenes::title(), 24),
        ("FRONTEND\\MAP", scenes::island(), 8),
        ("FRONTEND\\$DIGGER", sprites::digger().enlarged(7), 4),
        ("FRONTEND\\_BALLOON", sprites::balloon().enlarged(2), 24),
        ("FRONTEND\\^BUBBLE", sprites::bubble(), 24),
        ("FRONTEND\\+CLOUD", sprites::cloud(), 24),
        ("FRONTEND\\~SPARK", sprites::spark(), 8),
        ("CYLINDER\\KEEP\\OUT_KEEP_0_0", bricks(tiles::SLATE, 32.0, 16.0), 24),
        ("CYLINDER\\KEEP\\OUT_KEEP_0_0HI", bricks(tiles::SANDSTONE, 32.0, 16.0).enlarged(2), 24),
        ("CYLINDER\\KEEP\\OUT_KEEP_1_0HI", stones(tiles::MOSS, 16.0).enlarged(2), 24),
        ("CYLINDER\\KEEP\\OUT_KEEP_2_0HI", bricks(tiles::SLATE, 16.0, 16.0).enlarged(2), 24),
        ("CYLINDER\\KEEP\\INN_KEEP_0_0HI", stones(tiles::LAVA, 16.0).enlarged(2), 24),
        ("CYLINDER\\KEEP\\INN_KEEP_1_0HI", stones(tiles::ICE, 32.0).enlarged(2), 24),
        ("CYLINDER\\KEEP\\INN_KEEP_2_0HI", stones(tiles::AMETHYST, 16.0).enlarged(2), 24),
        ("CYLINDER\\KEEP\\INN_KEEP_3_0HI", bricks(tiles::ICE, 16.0, 8.0).enlarged(2), 24),
    ];
    let mut base: Entries = pictures.into_iter().flat_map(picture).collect();
    base.extend(play());
    base.push((
        "LANGUAGE\\UK.LTX".into(),
        text_table(&[b"Play", b"Options", b"", b"Save the diggers^before the lava rises!", b"Quit"]),
    ));

    let pictures = [
        ("CYLINDER\\KEEP\\OUT_KEEP_0_0", bricks(tiles::SANDSTONE, 32.0, 16.0), 24),
        ("FRONTEND\\$GEM", sprites::gem().enlarged(7), 8),
    ];
    let mut patch: Entries = pictures.into_iter().flat_map(picture).collect();
    let polish = text_table(&[b"Graj", b"Opcje", b"", b"Uratuj kopaczy,^zanim zaleje ich lawa!", b"Wyjd\x9F"]);
    patch.push(("LANGUAGE\\POLISH.LTX".into(), polish));
    patch.push((".\\PATCH.LST".into(), b"Demo patch: a warmer wall, a gem, and Polish.\r\n".to_vec()));
    [("LEMMINGS.BOX", base), ("PATCH.BOX", patch)]
}

pub fn loose_bitmap() -> Vec<u8> {
    let badge = scenes::badge().enlarged(2);
    bitmap(badge.width, &badge.colours(None), 8)
}
