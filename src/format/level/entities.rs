//! The things in a level. Each keeps the fields whose meaning is known, and these are its JSON.

use serde::Serialize;

use super::models::Model;
use crate::format::record::{Number, Read, Real, Records};

type Point = [Real; 3];

#[derive(Serialize)]
pub struct Entities {
    pub paths: Vec<Path>,
    pub name_pairs: Vec<[String; 2]>,
    pub lemmings: Vec<Lemming>,
    pub rats: Vec<Rat>,
    pub props: Vec<Visual>,
    pub flyers: Vec<Flyer>,
    pub entrances: Vec<Entrance>,
    pub exits: Vec<Exit>,
    pub placed_a: Vec<Placed>,
    pub doors: Vec<Door>,
    pub fluids: Vec<Fluid>,
    pub teleporters: Vec<Teleporter>,
    pub lamps: Vec<Visual>,
    pub placed_b: Vec<Placed>,
    pub triggers: Vec<Trigger>,
    pub traps: Vec<Trap>,
}

impl Entities {
    pub fn read(r: &mut Records<'_>) -> Read<Self> {
        r.record("entities", Records::u32)?; // id_count
        Ok(Self {
            paths: r.list("path", Path::read)?,
            name_pairs: r.list("name pair", |r| r.bool().and_then(|_| Ok([r.text()?, r.text()?])))?,
            lemmings: r.list("lemming", Lemming::read)?,
            rats: r.list("rat", |r| Ok(Rat { lemming: Lemming::read(r)?, flipped: r.bool()? }))?,
            props: r.list("prop", Visual::read)?,
            flyers: r.list("flyer", Flyer::read)?,
            entrances: r.list("entrance", Entrance::read)?,
            // A word of unknown meaning stands before the exits.
            exits: r.record("entities", Records::u32).and_then(|_| r.list("exit", Exit::read))?,
            placed_a: r.list("placed_a", Placed::read)?,
            doors: r.list("door", Door::read)?,
            fluids: r.list("fluid", Fluid::read)?,
            teleporters: r.list("teleporter", Teleporter::read)?,
            lamps: r.list("lamp", Visual::read)?,
            placed_b: r.list("placed_b", Placed::read)?,
            triggers: r.list("trigger", Trigger::read)?,
            traps: r.list("trap", Trap::read)?,
        })
    }
}

#[derive(Serialize)]
pub struct Entity {
    /// In cells: column, height, and depth from the wall.
    pub pos: Point,
    heading: Real,
    enabled: bool,
    visible: bool,
    pub id: u16,
}

impl Entity {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let pos = r.reals()?;
        r.skip::<f64>(1)?;
        Ok(Self { pos, heading: r.real()?, enabled: r.bool()?, visible: r.bool()?, id: r.u16()? })
    }
}

#[derive(Serialize)]
pub struct Visual {
    #[serde(flatten)]
    pub entity: Entity,
    ends_with_animation: bool,
    #[serde(skip)]
    pub model: Option<Model>,
}

impl Visual {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let (entity, ends_with_animation, has_model) = (Entity::read(r)?, r.bool()?, r.bool()?);
        r.skip::<bool>(1)?;
        let model = if has_model { Some(Model::read(r)?) } else { None };
        Ok(Self { entity, ends_with_animation, model })
    }
}

#[derive(Serialize)]
pub struct Placed {
    #[serde(flatten)]
    pub visual: Visual,
    pub min: Point,
    pub max: Point,
    part_mins: Vec<Point>,
    part_maxes: Vec<Point>,
}

impl Placed {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        Ok(Self {
            visual: Visual::read(r)?,
            min: r.reals()?,
            max: r.reals()?,
            part_mins: r.list("part", Records::reals)?,
            part_maxes: r.list("part", Records::reals)?,
        })
    }
}

#[derive(Serialize)]
pub struct Lemming {
    #[serde(flatten)]
    pub entity: Entity,
    direction: i32,
    gravity: i32,
    climber: bool,
    floater: bool,
    r#type: u32,
}

impl Lemming {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let (entity, direction, gravity) = (Entity::read(r)?, r.i32()?, r.i32()?);
        let [_, climber, floater, _] = [r.bool()?, r.bool()?, r.bool()?, r.bool()?];
        let r#type = r.u32()?;
        r.skip::<bool>(2)?;
        r.skip::<f64>(6)?;
        Ok(Self { entity, direction, gravity, climber, floater, r#type })
    }
}

#[derive(Serialize)]
pub struct Rat {
    #[serde(flatten)]
    pub lemming: Lemming,
    flipped: bool,
}

#[derive(Serialize)]
pub struct Flyer {
    #[serde(flatten)]
    pub visual: Visual,
    animations: [String; 2],
    matrix: [Real; 9],
    path: u32,
}

impl Flyer {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let visual = Visual::read(r)?;
        r.skip::<f64>(2)?;
        r.skip::<u32>(1)?;
        let (animations, matrix) = ([r.text()?, r.text()?], r.reals()?);
        r.skip::<f64>(3)?;
        Ok(Self { visual, animations, matrix, path: r.u32()? })
    }
}

#[derive(Serialize)]
pub struct Entrance {
    #[serde(flatten)]
    pub placed: Placed,
    pub r#type: u32,
    pub count: Number,
    spawn_x: u16,
    spawn_y: u16,
    pub rate: Number,
    pub rate_min: Number,
    pub rate_max: Number,
    opened: bool,
    pub direction: Number,
    alternates: bool,
    upside_down: bool,
}

impl Entrance {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        Ok(Self {
            placed: Placed::read(r)?,
            r#type: r.u32()?,
            count: r.number(Records::u16)?,
            spawn_x: r.u16()?,
            spawn_y: r.u16()?,
            rate: r.number(Records::u32)?,
            rate_min: r.number(Records::u32)?,
            rate_max: r.number(Records::u32)?,
            opened: r.bool()?,
            direction: r.number(Records::i16)?,
            alternates: r.bool()?,
            upside_down: r.bool()?,
        })
    }
}

#[derive(Serialize)]
pub struct Exit {
    #[serde(flatten)]
    pub placed: Placed,
    pub accepts: u32,
}

impl Exit {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let exit = Self { placed: Placed::read(r)?, accepts: r.u32()? };
        r.skip::<u32>(1)?;
        Ok(exit)
    }
}

#[derive(Serialize)]
pub struct Door {
    #[serde(flatten)]
    pub entity: Entity,
    pub is_open: bool,
    pub left: i32,
    pub right: i32,
    pub top: i32,
    pub bottom: i32,
    pub mode: u32,
    state: u32,
    pub quota: u32,
    counter_x: i32,
    counter_y: i32,
    count_direction: i32,
}

impl Door {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        Ok(Self {
            entity: Entity::read(r)?,
            is_open: r.bool()?,
            left: r.i32()?,
            right: r.i32()?,
            top: r.i32()?,
            bottom: r.i32()?,
            mode: r.u32()?,
            state: r.u32()?,
            quota: r.u32()?,
            counter_x: r.i32()?,
            counter_y: r.i32()?,
            count_direction: r.i32()?,
        })
    }
}

#[derive(Serialize)]
pub struct Fluid {
    /// Its model is the liquid.
    #[serde(flatten)]
    pub placed: Placed,
    /// One of unknown use, then the pipes that it has.
    #[serde(skip)]
    pub fittings: Vec<Model>,
    pub drained: u32,
    pub kind: u32,
    colour: Point,
    wave_lane: u32,
    full_depth: Real,
    drained_depth: Real,
    corners: Vec<FluidCorner>,
    texture: String,
}

#[derive(Serialize)]
struct FluidCorner {
    corner: Point,
    wave_size: Point,
}

impl Fluid {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let placed = Placed::read(r)?;
        let mut fittings = vec![Model::read(r)?];
        fittings.extend(r.record("drain pipe", |r| r.optional(Model::read))?);
        fittings.extend(r.record("supply pipe", |r| r.optional(Model::read))?);
        let [drained, kind, _] = [r.u32()?, r.u32()?, r.u32()?];
        let (colour, wave_lane) = (r.reals()?, r.u32()?);
        let [full_depth, _, drained_depth] = r.reals()?;
        r.skip_texts(1)?;
        let corners = r.repeat("corner", 4, |r| Ok(FluidCorner { corner: r.reals()?, wave_size: r.reals()? }))?;
        r.skip::<f64>(6)?;
        let texture = r.text()?;
        r.skip::<u32>(1)?;
        Ok(Self { placed, fittings, drained, kind, colour, wave_lane, full_depth, drained_depth, corners, texture })
    }
}

#[derive(Serialize)]
pub struct Teleporter {
    #[serde(flatten)]
    pub placed: Placed,
    #[serde(skip)]
    pub flashes: [Model; 2],
    pub partner_id: u32,
    delay: Real,
    arrival: Point,
    depart_sound: String,
    arrive_sound: String,
}

impl Teleporter {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let (placed, flashes) = (Placed::read(r)?, [Model::read(r)?, Model::read(r)?]);
        let (partner_id, delay, arrival) = (r.u32()?, r.real()?, r.reals()?);
        r.skip_texts(2)?;
        Ok(Self { placed, flashes, partner_id, delay, arrival, depart_sound: r.text()?, arrive_sound: r.text()? })
    }
}

#[derive(Serialize)]
pub struct Trigger {
    pub kind: u32,
    #[serde(flatten)]
    pub placed: Placed,
    cooldown: Real,
    gravity_side: bool,
    #[serde(flatten)]
    pub action: Action,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Action {
    Button { state: i32, when_pressed: Vec<Command> },
    Lever { state: i32, to_left: Vec<Command>, to_right: Vec<Command> },
    FloorPlate { state: i32, when_occupied: Vec<Command>, when_empty: Vec<Command> },
    GravityPad {},
    SpeedPad { direction: i32, command: Command },
}

#[derive(Serialize)]
pub struct Command {
    target: i32,
    order: i32,
    a: i32,
    b: i32,
}

impl Command {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        Ok(Self { target: r.i32()?, order: r.i32()?, a: r.i32()?, b: r.i32()? })
    }
}

impl Trigger {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let (offset, kind) = (r.offset, r.u32()?);
        let (placed, cooldown) = (Placed::read(r)?, r.real()?);
        let [_, gravity_side] = [r.bool()?, r.bool()?];
        let commands = |r: &mut Records<'_>| r.list("command", Command::read);
        let action = match kind {
            0 => Action::Button { state: r.i32()?, when_pressed: commands(r)? },
            1 => Action::Lever { state: r.i32()?, to_left: commands(r)?, to_right: commands(r)? },
            2 => Action::FloorPlate { state: r.i32()?, when_occupied: commands(r)?, when_empty: commands(r)? },
            3 => {
                r.skip::<u32>(2)?;
                Action::GravityPad {}
            }
            4 => {
                r.skip::<u32>(1)?;
                Action::SpeedPad { direction: r.i32()?, command: Command::read(r)? }
            }
            _ => return Err(r.invalid(offset, format_args!("the kind is {kind}, and 0 to 4 are known"))),
        };
        Ok(Self { kind, placed, cooldown, gravity_side, action })
    }
}

#[derive(Serialize)]
pub struct Trap {
    kind: String,
    #[serde(flatten)]
    pub placed: Placed,
    death: u32,
    kills_all: bool,
    idle_animation: String,
    attack_animation: String,
    sound: String,
    attack_sound: String,
    one_shot: bool,
    #[serde(flatten)]
    pub motion: Motion,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Motion {
    Fixed {},
    Moving {
        box_min: [Real; 2],
        box_max: [Real; 2],
        path: i32,
        other_path: i32,
        on_other_path: u32,
        segment: u32,
        travelled: Real,
        speed: Real,
        reversed: bool,
    },
    Falling {
        sounds: [String; 2],
    },
}

impl Trap {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let (offset, kind) = (r.offset, r.text()?);
        if !["STAT", "DYNA", "FALL"].contains(&kind.as_str()) {
            return Err(r.invalid(offset, "the kind is not STAT, DYNA or FALL"));
        }
        if kind != "STAT" {
            r.skip_texts(1)?; // the kind that it builds on
        }
        let placed = Placed::read(r)?;
        r.skip::<bool>(1)?;
        r.skip::<f64>(1)?;
        let death = r.u32()?;
        let [kills_all, _] = [r.bool()?, r.bool()?];
        let [idle_animation, attack_animation, sound, attack_sound] = [r.text()?, r.text()?, r.text()?, r.text()?];
        let [_, one_shot] = [r.bool()?, r.bool()?];
        let motion = match kind.as_str() {
            "DYNA" => Motion::read_moving(r)?,
            "FALL" => Motion::read_falling(r)?,
            _ => Motion::Fixed {},
        };
        Ok(Self {
            kind,
            placed,
            death,
            kills_all,
            idle_animation,
            attack_animation,
            sound,
            attack_sound,
            one_shot,
            motion,
        })
    }
}

impl Motion {
    fn read_moving(r: &mut Records<'_>) -> Read<Self> {
        Ok(Self::Moving {
            box_min: r.reals()?,
            box_max: r.reals()?,
            path: r.i32()?,
            other_path: r.i32()?,
            on_other_path: r.u32()?,
            segment: r.u32()?,
            travelled: r.real()?,
            speed: r.real()?,
            reversed: r.bool()?,
        })
    }

    fn read_falling(r: &mut Records<'_>) -> Read<Self> {
        let sounds = [r.text()?, r.text()?];
        r.skip::<f64>(2)?;
        r.skip_texts(2)?;
        Ok(Self::Falling { sounds })
    }
}

#[derive(Serialize)]
pub struct Path {
    closed: bool,
    segments: Vec<Segment>,
    junctions: Vec<u32>,
    name: String,
}

#[derive(Serialize)]
struct Segment {
    length: Real,
    direction: u32,
    start: [Real; 2],
    velocity: [Real; 2],
}

impl Path {
    fn read(r: &mut Records<'_>) -> Read<Self> {
        let segment = |r: &mut Records<'_>| {
            Ok(Segment { length: r.real()?, direction: r.u32()?, start: r.reals()?, velocity: r.reals()? })
        };
        Ok(Self {
            closed: r.bool()?,
            segments: r.list("segment", segment)?,
            junctions: r.list("junction", Records::u32)?,
            name: r.text()?,
        })
    }
}
