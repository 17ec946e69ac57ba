//! The quads that are built from a level's cells.

use lrx::format::level::{COLUMNS, Cylinder, Face, Facing, ROWS, cell};

use crate::fixtures::*;

fn with_one_cell(column: usize, row: usize) -> Cylinder {
    let mut cylinder = workshop().cylinder;
    cylinder.cells.fill(cell::EMPTY);
    cylinder.cells[row * COLUMNS + column] = cell::EARTH;
    cylinder
}

fn facings(faces: &[Face]) -> Vec<String> {
    let terrain = faces.iter().filter(|face| face.facing != Facing::Inner);
    let mut facings: Vec<String> = terrain.map(|face| format!("{:?}", face.facing)).collect();
    facings.sort();
    facings
}

#[test]
fn a_lone_cell_has_a_front_two_sides_and_a_top() {
    let cylinder = with_one_cell(10, 20);
    let faces = cylinder.faces();
    assert_eq!(facings(&faces), ["Front", "Left", "Right", "Top"]);
    assert_eq!(facings(&cylinder.closed_faces()), ["Front", "Left", "Right", "Top", "Under"]);
    assert_eq!(cylinder.pool_quads(), 6);

    let front = faces.iter().find(|face| face.facing == Facing::Front).unwrap();
    assert_eq!((&front.columns, &front.rows), (&(10..11), &(20..21)));
    for (corner, [x, y]) in front.corners.iter().zip([[10.0, 20.0], [10.0, 21.0], [11.0, 21.0], [11.0, 20.0]]) {
        assert_eq!(corner.position, cylinder.place([x, y, 1.0]));
        assert_eq!(corner.uv, [x / 256.0, 1.0 - y / 96.0]);
    }
}

#[test]
fn each_drawn_cell_is_behind_exactly_one_front() {
    let cylinder = workshop().cylinder;
    let mut fronts = vec![0; COLUMNS * ROWS];
    for face in cylinder.faces().into_iter().filter(|face| face.facing == Facing::Front) {
        for row in face.rows {
            face.columns.clone().for_each(|column| fronts[row * COLUMNS + column] += 1);
        }
    }
    assert!(fronts.iter().zip(&cylinder.cells).all(|(&count, &cell)| count == u8::from(cell::is_drawn(cell))));
}

#[test]
fn corners_run_clockwise_in_a_left_handed_space() {
    let cylinder = with_one_cell(70, 50);
    let centre = cylinder.place([70.5, 50.5, 0.5]);
    let from = |start: [f64; 3], end: [f64; 3]| [0, 1, 2].map(|axis| end[axis] - start[axis]);
    for face in cylinder.closed_faces().iter().filter(|face| face.facing != Facing::Inner) {
        let [first, second, third, _] = face.corners.map(|corner| corner.position);
        let [a, b] = [from(first, second), from(first, third)];
        let normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
        let outwards: f64 = normal.iter().zip(from(centre, first)).map(|(a, b)| a * b).sum();
        assert!(outwards > 0.0, "{face:?}");
    }
}
