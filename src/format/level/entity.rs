//! What the kinds of entity have in common.

use super::{Model, Vec3};
use crate::format::field::Flag;
use crate::format::record::records;

records! {
    /// What every entity has.
    pub struct Entity {
        /// The column, the height, and the depth: 0 at the wall, 1 at the terrain's face.
        pub pos: Vec3;
        unknown: f64;
        /// The direction that it faces.
        pub heading: f64;
        /// Whether it acts.
        pub enabled: Flag = true.into();
        /// Whether it is drawn.
        pub visible: Flag = true.into();
        /// What commands and teleporters know it by.
        pub id: u16;
    }

    /// An entity that may have a model.
    pub struct Visual {
        /// Its position and its id.
        pub entity: Entity;
        /// Whether it is removed when its animation ends.
        pub ends_with_animation: Flag;
        /// Must agree with `model`, which [`set_model`](Self::set_model) sees to.
        pub has_model: Flag;
        unknown: Flag;
        /// Its root node places it in the world, so `pos` is not added.
        pub model: Option<Model> as "model", if (has_model.is_set());
    }

    /// An entity with a box that lemmings can touch.
    pub struct Placed {
        /// Its position and its model.
        pub visual: Visual;
        /// The lower left corner of its box. A box that lies across the cylinder's seam starts below column 0, or ends
        /// past column 256.
        pub min: Vec3;
        /// The upper right corner of its box.
        pub max: Vec3;
        /// The lower left corners of smaller boxes, measured from `min`.
        pub part_mins: Vec<Vec3> as "part";
        /// The upper right corners of those boxes.
        pub part_maxes: Vec<Vec3> as "part";
    }
}

impl Entity {
    /// The greatest [`id`](Self::id). The game reads it as signed.
    pub const MAX_ID: u16 = i16::MAX as u16;
}

impl Visual {
    /// Sets [`model`](Self::model), and the flag that announces it.
    pub fn set_model(&mut self, model: Option<Model>) {
        self.has_model = model.is_some().into();
        self.model = model;
    }
}
