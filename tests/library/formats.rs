//! Reading and writing the game's files.

use lrx::format::level::{CellKind, Door, EntityKind, Fluid, Trap, Trigger};
use lrx::format::sprite::{Clip, Frame};
use lrx::format::{CodePage, ErrorKind, Level, LevelList, ReleaseRates, Sprite, TextTable};

use crate::fixtures::*;

#[test]
fn the_second_level_has_every_kind_of_entity_that_retail_has() {
    let level = workshop();
    let entities = &level.entities;
    let not_in_retail = [EntityKind::Lemming, EntityKind::Flyer, EntityKind::PlacedA, EntityKind::PlacedB];
    for kind in EntityKind::ALL.iter().filter(|kind| !not_in_retail.contains(kind)) {
        assert!(entities.iter().any(|(entity, _)| entity.kind() == *kind), "{kind:?}");
    }
    assert!(matches!(
        entities.triggers[..],
        [
            Trigger::Lever(_),
            Trigger::Button(_),
            Trigger::FloorPlate(_),
            Trigger::SpeedPad(_),
            Trigger::GravityPad(_),
            ..
        ]
    ));
    assert!(matches!(entities.traps[..], [Trap::Fixed(_), Trap::Moving(_)]));
    assert_eq!(Vec::from_iter(entities.doors.iter().map(|door| door.mode)), [Door::PLAIN, Door::COUNTS_WALKERS]);
    for (kind, cells) in [(Fluid::WATER, CellKind::Water), (Fluid::LAVA, CellKind::Lava), (Fluid::ACID, CellKind::Acid)]
    {
        assert!(entities.fluids.iter().any(|fluid| fluid.kind == kind));
        assert!(level.cylinder.cells.iter().any(|&cell| CellKind::of(cell) == cells));
    }
}

#[test]
fn what_is_read_is_written_as_the_same_bytes() {
    let game = demo();
    for (name, written) in [
        ("COMPILED/WORKSHOP.LVL", workshop().to_bytes()),
        ("COMPILED/LEVELMAP.DAT", game.level_list().unwrap().to_bytes()),
        ("COMPILED/RELEASERATE.PC", game.release_rates().unwrap().to_bytes()),
        ("SPRITES/MOLE.SPR", game.sprite("MOLE").unwrap().to_bytes()),
    ] {
        assert!(written.unwrap() == game.read(name).unwrap(), "{name}");
    }
}

#[test]
fn a_model_can_be_taken_away() {
    let mut level = workshop();
    level.entities.exits[0].placed.visual.set_model(None);
    assert!(Level::from_bytes(&level.to_bytes().unwrap()).unwrap() == level);
}

#[test]
fn a_writer_refuses_what_its_reader_would() {
    const MIB: usize = 1 << 20;
    let mut level = workshop();
    level.cylinder.light_map = vec![0; 32 * MIB];
    let mut list = LevelList::default();
    list.rows.push(Default::default());
    list.rows[0].title = "a".repeat(32 * MIB);
    let mut rates = ReleaseRates::default();
    rates.seconds = vec![1.0; 4 * MIB + 1];
    let table = TextTable::new(vec![vec![b'a'; MIB]; 17]);
    for written in [level.to_bytes(), list.to_bytes(), rates.to_bytes(), table.to_bytes()] {
        assert_eq!(written.map(|bytes| bytes.len()).unwrap_err().kind(), ErrorKind::TooLarge);
    }

    // The clip is a record too.
    let with_frames = |count| {
        let mut clip = Clip::default();
        clip.frames = vec![Frame::default(); count];
        let mut sprite = Sprite::default();
        sprite.clips.push(clip);
        sprite.to_bytes()
    };
    assert!(Sprite::from_bytes(&with_frames((1 << 20) - 1).unwrap()).is_ok());
    assert_eq!(with_frames(1 << 20).map(|bytes| bytes.len()).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn release_rates_count_from_one() {
    let rates = ReleaseRates::from_bytes(&[5.0f64.to_le_bytes(), 2.5f64.to_le_bytes()].concat()).unwrap();
    assert_eq!([0, 1, 2, 3].map(|rate| rates.seconds_at(rate)), [None, Some(5.0), Some(2.5), None]);
    assert_eq!(ReleaseRates::from_bytes(&[0; 9]).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn a_text_tables_name_gives_its_code_page() {
    let polish = CodePage::of("Language\\Polish.ltx");
    assert_eq!(polish, "1250".parse().unwrap());
    assert_eq!(CodePage::of("UK").to_string(), "windows-1252");
    assert!("utf-8".parse::<CodePage>().is_err());

    let texts = demo().text_table("Polish").unwrap();
    assert!((0..texts.strings.len()).any(|index| texts.text(index, polish).unwrap() == "Opcje"));

    let table = TextTable::new(vec![polish.encode("Łódź").unwrap()]);
    assert_eq!(table.strings, [b"\xA3\xF3d\x9F"]);
    assert_eq!([table.text(0, polish), table.text(1, polish)], [Some("Łódź".into()), None]);
    let error = CodePage::of("UK").encode("aŁ").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Unencodable, 1));
}

#[test]
fn the_earlier_name_of_compression_still_works() {
    assert_eq!(lrx::packed::Level::new(9), lrx::packed::Compression::new(9));
}
