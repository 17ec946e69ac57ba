//! The models of a level, which are trees of nodes.

use super::{Animation, Mesh, Vec3};
use crate::format::error::Result;
use crate::format::field::{Field, FieldReader, FieldWriter, Flag, Optional};
use crate::format::record::{records, tagged};

tagged! {
    /// What an entity looks like.
    pub enum Model: u32 {
        /// A tree of meshes and billboards.
        0 => Object(Box<NamedObject>),
        /// A clip of a sprite file. The retail game has none.
        1 => Sprite(SpriteRef),
        /// A source of particles.
        2 => Emitter(Emitter),
    }
}

tagged! {
    /// What a node shows.
    pub enum Body: u32 {
        /// Nothing of its own.
        0 => Group(Group),
        /// Polygons.
        1 => Mesh(Mesh),
        /// A picture that faces the camera.
        2 => Billboard(Billboard),
        /// The retail game has none.
        3 => Camera(Camera),
    }
}

records! {
    /// An [`Object`] as an entity or the library holds it.
    pub struct NamedObject {
        /// The file that it was made from.
        pub name: String;
        unknown: [f64; 2];
        /// Moves it forwards or back in the order of drawing.
        pub depth_bias: f64;
        /// Its nodes and its animations.
        pub object: Object;
        /// The name of the animation that plays.
        pub animation: Optional<String>;
    }

    /// A tree of nodes, with its animations.
    pub struct Object {
        signature: String = "Object 09".to_owned();
        /// The top of the tree. Its transform places the object in the world.
        pub root: Node as "root node";
        /// In scenery, whether the last row of the root's matrix is negated. Elsewhere it has no effect.
        pub mirror_z: Flag;
        /// They number the nodes depth first, from the root as 0.
        pub animations: Optional<Vec<Animation>> as "animation";
    }

    /// A part of an object.
    pub struct Node {
        /// What it shows.
        pub body: Body;
        /// Its transform and its children.
        pub base: NodeBase;
    }

    /// A node's place in its tree. A point `p` in it is at `p * matrix + position` in its parent.
    pub struct NodeBase {
        /// Row by row.
        pub matrix: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        /// In the game's space, which is left-handed with Y up.
        pub position: Vec3;
        /// Its name in the artist's program.
        pub name: String;
        unknown: f64;
        /// Moves it forwards or back in the order of drawing.
        pub sort_bias: f64;
        /// The nodes that move with it.
        pub children: Nested<Node> as "node";
    }

    /// The body of a node that only holds others.
    pub struct Group {
        nothing: [u8; 0];
    }

    /// The body of a camera node. Its fields are not known.
    pub struct Camera {
        unknown: [f64; 10];
    }

    /// A picture that faces the camera. A still one is centred on its node, and an animated one stands on it.
    pub struct Billboard {
        /// Its width at the top.
        pub top_width: f64;
        /// Its width at the bottom.
        pub bottom_width: f64;
        /// Its height.
        pub height: f64;
        /// Whether it is drawn.
        pub visible: Flag = true.into();
        /// Says which of the next two it has.
        pub animated: Flag;
        /// What an animated billboard shows.
        pub sprite: Option<SpriteRef>, if (animated.is_set());
        /// What a still billboard shows.
        pub still: Option<TextureArea>, if (!animated.is_set()) = Some(TextureArea::default());
        /// As [`Material::blend`](super::Material::blend).
        pub blend: u32;
    }

    /// A rectangle of a texture, whose top left is at 0, 0 and whose bottom right is at 1, 1.
    pub struct TextureArea {
        /// Name `N` is `TEXTURES\N.BMP`.
        pub texture: String;
        /// Its left edge.
        pub u_left: f64;
        /// Its right edge.
        pub u_right: f64 = 1.0;
        /// Its bottom edge.
        pub v_bottom: f64 = 1.0;
        /// Its top edge.
        pub v_top: f64;
    }

    /// One clip of a sprite file.
    pub struct SpriteRef {
        /// Not 0 if left and right are swapped.
        pub mirrored: u32;
        /// An index into the file's clips.
        pub clip: u32;
        unknown: [u32; 2];
        /// Name `N` is `SPRITES\N.SPR`.
        pub sprite: String;
    }

    /// A source of particles.
    pub struct Emitter {
        unknown_numbers: [f64; 7];
        unknown_word: u32;
        settings: Vec<[f64; 10]> as "particle settings";
        /// How many particles it gives off.
        pub count: u32;
        unknown_after_count: u32;
        /// Two names, whose use is not known.
        pub names: [String; 2];
        /// What the particles look like.
        pub particles: Nested<Model> as "particle";
    }
}

impl Billboard {
    /// Makes it an animated billboard that shows this clip.
    pub fn set_sprite(&mut self, sprite: SpriteRef) {
        self.animated = true.into();
        self.sprite = Some(sprite);
        self.still = None;
    }

    /// Makes it a still billboard that shows this rectangle.
    pub fn set_still(&mut self, still: TextureArea) {
        self.animated = false.into();
        self.sprite = None;
        self.still = Some(still);
    }
}

/// A list of records of the same type as the one that holds it. Use it as a [`Vec`].
#[derive(Clone, Debug, PartialEq)]
pub struct Nested<T>(pub Vec<T>);

impl<T> Default for Nested<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> std::ops::Deref for Nested<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> std::ops::DerefMut for Nested<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T: Field> Field for Nested<T> {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        input.usage.enter(input.offset)?;
        let items = Vec::read(input)?;
        input.usage.leave();
        Ok(Self(items))
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        out.usage.enter(out.offset())?;
        self.0.write(out)?;
        out.usage.leave();
        Ok(())
    }

    fn blank() -> Self {
        Self::default()
    }
}
