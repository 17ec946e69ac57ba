//! The things that are placed in a level. Their positions are in cells, with row 0 at the bottom.

use super::{Entity, Model, Path, Placed, Trap, Trigger, Vec2, Vec3, Visual};
use crate::format::field::{Flag, Optional};
use crate::format::record::records;

records! {
    /// All the entities of a level, by kind.
    pub struct Entities {
        /// The size of the table of entity ids.
        pub id_count: u32 as "entities";
        /// What moving traps and flyers follow.
        pub paths: Vec<Path> as "path";
        /// Their use is not known.
        pub name_pairs: Vec<NamePair> as "name pair";
        /// Lemmings that are there from the start.
        pub lemmings: Vec<Lemming> as "lemming";
        /// Rats, which kill lemmings.
        pub rats: Vec<Rat> as "rat";
        /// Decoration.
        pub props: Vec<Visual> as "prop";
        /// The retail game has none.
        pub flyers: Vec<Flyer> as "flyer";
        /// Where lemmings come from.
        pub entrances: Vec<Entrance> as "entrance";
        /// The entrance on which the camera starts.
        pub start_entrance: i32 as "entities";
        /// Where lemmings leave.
        pub exits: Vec<Exit> as "exit";
        /// The retail game has none, and their use is not known.
        pub placed_a: Vec<Placed> as "placed_a";
        /// Walls that triggers open and close.
        pub doors: Vec<Door> as "door";
        /// Water, lava and acid. A pool is stored as strips, 8 cells wide.
        pub fluids: Vec<Fluid> as "fluid";
        /// They come in pairs.
        pub teleporters: Vec<Teleporter> as "teleporter";
        /// Lights that triggers switch.
        pub lamps: Vec<Visual> as "lamp";
        /// The retail game has none, and their use is not known.
        pub placed_b: Vec<Placed> as "placed_b";
        /// Buttons, levers, plates and pads.
        pub triggers: Vec<Trigger> as "trigger";
        /// Fixed and moving traps.
        pub traps: Vec<Trap> as "trap";
    }

    /// Two names, whose use is not known.
    pub struct NamePair {
        unknown: Flag;
        /// The names.
        pub names: [String; 2];
    }

    /// A lemming that is in the level from the start.
    pub struct Lemming {
        /// Its position and its id.
        pub entity: Entity;
        /// 1 is towards greater x.
        pub direction: i32;
        /// 1 is downwards.
        pub gravity: i32;
        unknown_before: Flag;
        /// Whether it can climb.
        pub climber: Flag;
        /// Whether it can float.
        pub floater: Flag;
        unknown_after: Flag;
        /// [`NORMAL`](Self::NORMAL), [`WATER`](Self::WATER), [`ACID`](Self::ACID) or [`RAT`](Self::RAT).
        pub r#type: u32;
        unknown_flags: [Flag; 2];
        unknown_points: [Vec2; 3];
    }

    /// A rat, which moves as a lemming does.
    pub struct Rat {
        /// Its position and its direction.
        pub lemming: Lemming;
        /// Whether it starts upside down.
        pub flipped: Flag;
    }

    /// A model that follows a path.
    pub struct Flyer {
        /// Its position and its model.
        pub visual: Visual;
        unknown_numbers: [f64; 2];
        unknown_word: u32;
        /// The names of two animations of its model.
        pub animations: [String; 2];
        /// Its rotation, row by row.
        pub matrix: [f64; 9];
        unknown_point: Vec3;
        /// An index into [`Entities::paths`].
        pub path: u32;
    }

    /// Where lemmings come from. Its box is 8 x 5 cells.
    pub struct Entrance {
        /// Its position, its box and its model.
        pub placed: Placed;
        /// The [type](Lemming::type) of its lemmings.
        pub r#type: u32;
        /// How many lemmings come out. The game reads it as signed.
        pub count: u16;
        /// The column in which they appear.
        pub spawn_x: u16;
        /// The row in which they appear.
        pub spawn_y: u16;
        /// The release rate at the start, from 1 to 99.
        pub rate: u32;
        /// How far the player can lower the rate.
        pub rate_min: u32;
        /// How far the player can raise the rate.
        pub rate_max: u32;
        /// Whether it is open from the start.
        pub opened: Flag;
        /// 1 is to the right, and -1 to the left.
        pub direction: i16;
        /// Whether the lemmings go left and right in turn.
        pub alternates: Flag;
        /// Whether the lemmings fall upwards.
        pub upside_down: Flag;
    }

    /// A balloon. Its position is in the air, and lemmings leave through its box, edges included.
    pub struct Exit {
        /// Its position, its box and its model.
        pub placed: Placed;
        /// The [type](Lemming::type) of lemming that it takes, or [`ANY_TYPE`](Self::ANY_TYPE).
        pub accepts: u32;
        unknown: u32;
    }

    /// A wall that opens and closes. Its cells are stored closed.
    pub struct Door {
        /// Its position and its id.
        pub entity: Entity;
        /// Whether it is open at the start.
        pub is_open: Flag;
        /// Its first column.
        pub left: i32;
        /// The column after its last.
        pub right: i32;
        /// The row above its highest.
        pub top: i32;
        /// Its lowest row.
        pub bottom: i32;
        /// [`PLAIN`](Self::PLAIN), [`COUNTS_FALLERS`](Self::COUNTS_FALLERS) or [`COUNTS_WALKERS`](Self::COUNTS_WALKERS).
        pub mode: u32;
        /// [`OPEN`](Self::OPEN) or [`CLOSED`](Self::CLOSED).
        pub state: u32;
        /// How many lemmings it counts.
        pub quota: u32;
        /// The column of its counter. This and the next two are junk in a plain door.
        pub counter_x: i32;
        /// The row of its counter.
        pub counter_y: i32;
        /// The direction in which lemmings are counted.
        pub count_direction: i32;
    }

    /// One strip of a pool. Its cells are stored full.
    pub struct Fluid {
        /// Its model is the liquid, whose vertices are in the world's space.
        pub placed: Placed;
        /// A model whose use is not known.
        pub second_model: Model as "model";
        /// The pipe that empties it.
        pub drain_pipe: Optional<Model> as "drain pipe";
        /// The pipe that fills it.
        pub supply_pipe: Optional<Model> as "supply pipe";
        /// Not 0 if it is empty at the start.
        pub drained: u32;
        /// [`WATER`](Self::WATER), [`LAVA`](Self::LAVA) or [`ACID`](Self::ACID).
        pub kind: u32;
        unknown_word: u32;
        /// From 0 to 255.
        pub colour: Vec3;
        /// Which of the game's waves it follows.
        pub wave_lane: u32;
        /// Its depth when it is full.
        pub full_depth: f64;
        unknown_depth: f64;
        /// Its depth when it is drained.
        pub drained_depth: f64;
        unknown_text: String;
        /// The corners of its surface.
        pub corners: [FluidCorner; 4];
        unknown_points: [Vec3; 2];
        /// The texture of its surface.
        pub texture: String;
        unknown_end: u32;
    }

    /// A corner of a liquid's surface.
    pub struct FluidCorner {
        /// Where it is at rest.
        pub corner: Vec3;
        /// How far a wave moves it.
        pub wave_size: Vec3;
    }

    /// One end of a teleport.
    pub struct Teleporter {
        /// Its position, its box and its model.
        pub placed: Placed;
        /// Shown while it is used. They are stored at the origin, and the game places them.
        pub flashes: [Model; 2] as "flash";
        /// The id of the other end.
        pub partner_id: u32;
        /// How long a lemming is on its way.
        pub delay: f64;
        /// Where a lemming arrives.
        pub arrival: Vec3;
        unknown: [String; 2];
        /// Played when a lemming leaves.
        pub depart_sound: String;
        /// Played when a lemming arrives.
        pub arrive_sound: String;
    }
}

impl Lemming {
    /// The [type](Self::type) of an ordinary lemming.
    pub const NORMAL: u32 = 0;
    /// The type of a water lemming.
    pub const WATER: u32 = 1;
    /// The type of an acid lemming.
    pub const ACID: u32 = 2;
    /// The type of a rat.
    pub const RAT: u32 = 3;
}

impl Entrance {
    /// The greatest [`count`](Self::count). The game reads it as signed.
    pub const MAX_COUNT: u16 = i16::MAX as u16;

    /// Its column, height and depth: the middle of the lower edge of its box.
    pub fn position(&self) -> Vec3 {
        self.placed.visual.entity.pos
    }
}

impl Exit {
    /// What it [accepts](Self::accepts) if it takes every type of lemming.
    pub const ANY_TYPE: u32 = 4;

    /// Its column, height and depth. That is in the air, above its box.
    pub fn position(&self) -> Vec3 {
        self.placed.visual.entity.pos
    }
}

impl Door {
    /// The [mode](Self::mode) of a door that only commands open and close.
    pub const PLAIN: u32 = 0;
    /// The mode of a door that counts falling lemmings.
    pub const COUNTS_FALLERS: u32 = 1;
    /// The mode of a door that counts walking lemmings.
    pub const COUNTS_WALKERS: u32 = 2;
    /// The [state](Self::state) of an open door.
    pub const OPEN: u32 = 1;
    /// The state of a closed door.
    pub const CLOSED: u32 = 2;
}

impl Fluid {
    /// The [kind](Self::kind) of a pool of water.
    pub const WATER: u32 = 0;
    /// The kind of a pool of lava.
    pub const LAVA: u32 = 1;
    /// The kind of a pool of acid.
    pub const ACID: u32 = 2;
}

impl Entities {
    /// The models of all entities.
    pub fn models(&self) -> Vec<&Model> {
        let mut placed: Vec<&Placed> = self.placed_a.iter().chain(&self.placed_b).collect();
        placed.extend(self.entrances.iter().map(|entrance| &entrance.placed));
        placed.extend(self.exits.iter().map(|exit| &exit.placed));
        placed.extend(self.fluids.iter().map(|fluid| &fluid.placed));
        placed.extend(self.teleporters.iter().map(|teleporter| &teleporter.placed));
        placed.extend(self.triggers.iter().map(|trigger| &trigger.base().placed));
        placed.extend(self.traps.iter().map(|trap| &trap.base().placed));

        let mut visuals: Vec<&Visual> = self.props.iter().chain(&self.lamps).collect();
        visuals.extend(self.flyers.iter().map(|flyer| &flyer.visual));
        visuals.extend(placed.into_iter().map(|placed| &placed.visual));

        let mut models: Vec<&Model> = visuals.into_iter().filter_map(|visual| visual.model.as_ref()).collect();
        for fluid in &self.fluids {
            models.push(&fluid.second_model);
            models.extend(fluid.drain_pipe.iter().chain(fluid.supply_pipe.as_ref()));
        }
        models.extend(self.teleporters.iter().flat_map(|teleporter| &teleporter.flashes));
        models
    }
}
