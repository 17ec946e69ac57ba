//! From the game's left-handed space to glTF's right-handed one, which mirrors X.

use glam::{DMat3, DQuat, DVec3};

use crate::format::level::Cylinder;

/// No product of such numbers leaves the range of a float.
const FAR: f64 = 1e9;
/// How far from square the axes of a matrix may be, and it still counts as free of shear.
const TOLERANCE: f64 = 1e-5;

/// glTF has no infinite numbers.
pub fn clamp_finite(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-FAR, FAR) }
}

pub fn point([x, y, z]: [f64; 3]) -> DVec3 {
    DVec3::new(-x, y, z).map(clamp_finite)
}

/// The game's rows become columns.
pub fn matrix(m: [f64; 9]) -> DMat3 {
    DMat3::from_cols_array(&[m[0], -m[1], -m[2], -m[3], m[4], m[5], -m[6], m[7], m[8]].map(clamp_finite))
}

pub fn rotation(quaternion: [f64; 4]) -> DQuat {
    let [w, x, y, z] = quaternion.map(clamp_finite);
    let rotation = DQuat::from_xyzw(x, -y, -z, w);
    if rotation.length() > TOLERANCE { rotation.normalize() } else { DQuat::IDENTITY }
}

/// A rotation and a scale, if that is all the matrix does. A mirror goes to Z, as the game's does.
pub fn decompose(matrix: DMat3) -> Option<(DQuat, DVec3)> {
    let mut scale = DVec3::new(matrix.x_axis.length(), matrix.y_axis.length(), matrix.z_axis.length());
    scale.z = scale.z.copysign(matrix.determinant());
    let turn = matrix * DMat3::from_diagonal(scale.recip());
    let is_square = (turn.transpose() * turn).abs_diff_eq(DMat3::IDENTITY, TOLERANCE);
    is_square.then(|| (DQuat::from_mat3(&turn).normalize(), scale.map(clamp_finite)))
}

/// A rotation and a scale near the matrix, and what must be applied before them to give the matrix itself.
pub fn approximate(matrix: DMat3) -> (DQuat, DVec3, DMat3) {
    let x = matrix.x_axis.normalize_or(DVec3::X);
    let y = (matrix.y_axis - x * matrix.y_axis.dot(x)).normalize_or(x.any_orthonormal_vector());
    let rotation = Some(DQuat::from_mat3(&DMat3::from_cols(x, y, x.cross(y))).normalize())
        .filter(|rotation| rotation.is_finite())
        .unwrap_or_default();
    let turned_back = DMat3::from_quat(rotation.inverse()) * matrix;
    let scale = DVec3::new(turned_back.x_axis.x, turned_back.y_axis.y, turned_back.z_axis.z).map(clamp_finite);
    let rest = DMat3::from_diagonal(scale.recip()) * turned_back;
    (rotation, scale, DMat3::from_cols_array(&rest.to_cols_array().map(clamp_finite)))
}

/// From a column, a height, and a depth of 0 at the wall and 1 at the terrain's face.
pub fn place(cylinder: &Cylinder, position: [f64; 3]) -> DVec3 {
    placed_point(cylinder.place(position.map(clamp_finite)))
}

/// For a point that [`Cylinder::place`] gave.
pub fn placed_point(position: [f64; 3]) -> DVec3 {
    // Adding 0 turns the -0 of a mirrored point on the axis into 0.
    point(position) + 0.0
}

/// From sRGB between 0 and 1.
pub fn linear(channel: f64) -> f64 {
    match clamp_finite(channel).clamp(0.0, 1.0) {
        dark @ ..=0.04045 => dark / 12.92,
        light => ((light + 0.055) / 1.055).powf(2.4),
    }
}
