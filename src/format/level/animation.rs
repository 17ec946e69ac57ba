//! How the nodes of an object move.

use super::{Vec2, Vec3};
use crate::format::field::Flag;
use crate::format::record::records;

records! {
    /// One animation of an object. It numbers the nodes depth first, from the root as 0.
    pub struct Animation {
        /// How long it lasts.
        pub seconds: f64;
        /// Nodes that take a series of poses.
        pub moves: Vec<Move> as "move";
        /// Textures that slide.
        pub scrolls: Vec<Scroll> as "scroll";
        /// Nodes that turn steadily.
        pub spins: Vec<Spin> as "spin";
        /// What entities know it by.
        pub name: String;
        /// The nodes that it concerns.
        pub nodes: Vec<u32> as "nodes";
    }

    /// A series of poses that replaces a node's transform.
    pub struct Move {
        /// The node's number.
        pub node: u32;
        /// In order of time.
        pub keys: Vec<Key> as "key";
    }

    /// A pose: scale, then rotation, then position. It holds when the key before it ends.
    pub struct Key {
        /// When it has turned into the next pose.
        pub end: f64;
        /// Along each axis.
        pub scale: Vec3 = [1.0; 3];
        /// In the parent node.
        pub position: Vec3;
        /// A quaternion: w, x, y and z.
        pub rotation: [f64; 4] = [1.0, 0.0, 0.0, 0.0];
        /// Whether rotations are blended linearly, and not spherically.
        pub linear: Flag;
    }

    /// A shift of a material's texture over time.
    pub struct Scroll {
        /// Always 0.
        pub kind: u32;
        /// In order of time.
        pub keys: Vec<ScrollKey> as "key";
        /// An index into a mesh's materials.
        pub material: u32;
        /// The numbers of the meshes that it shifts.
        pub mesh_nodes: Vec<u32> as "mesh nodes";
        /// The numbers of the billboards that it shifts.
        pub billboard_nodes: Vec<u32> as "billboard nodes";
    }

    /// One stretch of a [`Scroll`].
    pub struct ScrollKey {
        /// When it ends.
        pub end: f64;
        /// The shift at its start.
        pub offset: Vec2;
        /// What is added to that by its end.
        pub change: Vec2;
    }

    /// A steady turn that replaces a node's matrix.
    pub struct Spin {
        /// The node's number.
        pub node: u32;
        /// [`X_AXIS`](Self::X_AXIS), [`Y_AXIS`](Self::Y_AXIS) or [`Z_AXIS`](Self::Z_AXIS).
        pub axis: u32;
        /// Negative for the other way round.
        pub turns_per_second: f64;
    }
}

impl Spin {
    /// The upright [axis](Self::axis).
    pub const Y_AXIS: u32 = 0;
    /// The axis X.
    pub const X_AXIS: u32 = 1;
    /// The axis Z.
    pub const Z_AXIS: u32 = 2;
}
