//! Textures, walls and the views of sprites.

use lrx::format::archive::ArchiveEntry;
use lrx::format::level::{CELL_PIXELS, COLUMNS, ROWS, cell};
use lrx::format::{Archive, Bitmap};
use lrx::{Image, ProblemKind};

use crate::fixtures::*;

const BLACK: [u8; 3] = [0; 3];
const GREY: [u8; 3] = [0x40; 3];
const RED: [u8; 3] = [255, 0, 0];

fn add_bitmap(archive: &mut Archive, name: &str, width: u32, pixels: &[[u8; 3]]) {
    let bitmap = Bitmap::from_rgb(width, pixels.len() as u32 / width, pixels.to_vec()).unwrap();
    archive.insert(ArchiveEntry::new(name, bitmap.to_bytes().unwrap()).unwrap());
}

fn alphas(image: &Image) -> Vec<u8> {
    image.rgba().iter().copied().skip(3).step_by(4).collect()
}

#[test]
fn a_texture_is_as_transparent_as_its_name_says() {
    let game = demo_with(|main| {
        for name in ["PLAIN", "_BLACK", "$GREY", "^SOFT", "^ALONE", "+SHORT"] {
            add_bitmap(main, &format!("TEXTURES/T/{name}.BMP"), 3, &[BLACK, GREY, RED]);
        }
        main.insert(ArchiveEntry::new("TEXTURES/T/^SOFT.ALF", vec![10, 20, 30]).unwrap());
        main.insert(ArchiveEntry::new("TEXTURES/T/+SHORT.ALF", vec![10]).unwrap());
    });
    let plain = game.texture("t\\Plain").unwrap();
    assert_eq!((plain.width(), plain.height()), (3, 1));
    assert_eq!(plain.rgba(), [0, 0, 0, 255, 0x40, 0x40, 0x40, 255, 255, 0, 0, 255]);
    assert_eq!([plain.pixel(2, 0), plain.pixel(3, 0), plain.pixel(0, 1)], [Some([255, 0, 0, 255]), None, None]);
    for (name, expected) in [("T\\_Black", [0, 255, 255]), ("T/$grey", [255, 0, 255]), ("T\\^Soft", [10, 20, 30])] {
        assert_eq!(alphas(&game.texture(name).unwrap()), expected, "{name}");
    }

    assert_eq!(game.texture("").unwrap().rgba(), [255; 4]);
    assert_eq!(game.texture("T\\Missing").unwrap_err().kind(), ProblemKind::NotFound);
    assert_eq!(game.texture("T\\Plain.bmp").unwrap_err().subject(), "TEXTURES/T/PLAIN.BMP.BMP");
    assert_eq!(game.texture("T\\^Alone").unwrap_err().kind(), ProblemKind::NotFound);
    assert_eq!(game.texture("T\\+Short").unwrap_err().kind(), ProblemKind::Invalid);
}

#[test]
fn a_levels_picture_shows_the_outer_layer_where_a_cell_is_drawn() {
    let game = demo();
    let level = workshop();
    let wall = game.wall(&level).unwrap();
    let picture = game.level_picture(&level).unwrap();
    assert_eq!((picture.width(), picture.height()), (1024, 384));
    assert_ne!(wall.outer(), wall.inner());
    for y in 0..ROWS * CELL_PIXELS {
        for x in 0..COLUMNS * CELL_PIXELS {
            let is_drawn = cell::is_drawn(level.cylinder.cell(x / CELL_PIXELS, ROWS - 1 - y / CELL_PIXELS));
            let layer = if is_drawn { wall.outer() } else { wall.inner() };
            assert_eq!(picture.pixel(x as u32, y as u32), layer.pixel(x as u32, y as u32));
        }
    }
}

#[test]
fn a_wall_prefers_a_tile_of_high_detail_and_needs_one_of_the_two() {
    let level = workshop();
    let tile = format!("TEXTURES/{}", level.cylinder.mesh.materials[0].texture);
    let [high, low] = [format!("{tile}HI.BMP"), format!("{tile}.BMP")];
    let red_pixels = |game: lrx::Game| {
        game.wall(&level).map(|wall| wall.outer().pixels().iter().filter(|&&pixel| pixel == [255, 0, 0, 255]).count())
    };
    assert_eq!(red_pixels(demo_with(|main| add_bitmap(main, &low, 1, &[RED]))).unwrap(), 0);
    let only_low = demo_with(|main| {
        main.remove(&high).unwrap();
        add_bitmap(main, &low, 1, &[RED]);
    });
    assert_eq!(red_pixels(only_low).unwrap(), 128 * 128);
    let neither = demo_with(|main| {
        main.remove(&high);
        main.remove(&low);
    });
    assert_eq!(red_pixels(neither).unwrap_err().kind(), ProblemKind::NotFound);
}

#[test]
fn a_wall_needs_a_name_for_each_tile() {
    let mut level = workshop();
    level.cylinder.mesh.materials[30].texture.clear();
    assert!(demo().wall(&level).unwrap_err().to_string().ends_with("the level names no tile 30"));
}

#[test]
fn a_view_is_cut_from_its_sheet_and_mirrored_for_the_far_directions() {
    let game = demo();
    let sprite = game.sprite("Mole").unwrap();
    let walking = &sprite.clips[0].frames[1];
    let side = &walking.views[2];
    let image = game.sprite_view(side).unwrap();
    let sheet = game.texture(&side.sheet).unwrap();
    assert_eq!((image.width(), image.height()), (side.width, side.height));
    assert!(alphas(&image).contains(&0) && alphas(&image).contains(&255));
    for (x, y) in (0..side.height).flat_map(|y| (0..side.width).map(move |x| (x, y))) {
        let pixel = sheet.pixel(side.left + x, side.top + y).unwrap();
        assert_eq!(image.pixel(x, y), Some(if pixel[3] == 0 { [0; 4] } else { pixel }));
    }

    let turned = |direction| game.sprite_view(walking.view(direction).unwrap()).unwrap();
    assert_eq!([turned(2), turned(10)], [image.clone(), image.clone()]);
    assert_ne!(turned(6), image);
    assert_eq!(turned(6).pixel(0, 9), image.pixel(side.width - 1, 9));
    assert_eq!(turned(6).mirrored(), image);

    let digging = &sprite.clips[1].frames[0];
    assert_eq!(digging.view(6).unwrap().view, &digging.views[0]);
    assert!(!digging.view(6).unwrap().is_mirrored);
    assert!(lrx::format::sprite::Frame::default().view(0).is_none());
}

#[test]
fn a_bitmap_is_made_of_as_many_pixels_as_its_size_says() {
    let bitmap = Bitmap::from_rgb(1, 2, vec![RED, GREY]).unwrap();
    let read_by_another = image::load_from_memory(&bitmap.to_bytes().unwrap()).unwrap().into_rgb8();
    assert_eq!(read_by_another.into_raw(), [RED, GREY].concat());
    assert_eq!(Bitmap::from_bytes(&bitmap.to_bytes().unwrap()).unwrap(), bitmap);
    assert_eq!(bitmap.palette(), None);
    assert!(Bitmap::from_rgb(2, 2, vec![RED]).is_err());
    assert!(Bitmap::from_rgb(0, 0, vec![]).is_err());
}
