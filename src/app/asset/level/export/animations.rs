//! Moves and spins as glTF animations.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use foldhash::HashSet;
use glam::DQuat;
use serde_json::{Value, json};

use super::glb::Glb;
use super::space::{self, clamp_finite};
use crate::format::level::{Animation, Key, Object, Spin};

/// Quarter turns leave no doubt about the way round.
const STEPS: u32 = 4;

#[derive(Default)]
struct Channels {
    samplers: Vec<Value>,
    channels: Vec<Value>,
}

impl Channels {
    fn add(&mut self, node: usize, path: &str, times: usize, values: usize) {
        self.channels.push(json!({ "sampler": self.samplers.len(), "target": { "node": node, "path": path } }));
        self.samplers.push(json!({ "input": times, "output": values }));
    }

    fn finish(self, name: String, glb: &mut Glb) {
        if !self.channels.is_empty() {
            glb.add("animations", json!({ "name": name, "samplers": self.samplers, "channels": self.channels }));
        }
    }
}

/// `nodes` has the glTF node for each of the object's. `root_z` is -1 for a mirrored root.
pub fn add(animation: &Animation, owner: &str, nodes: &[usize], root_z: f64, glb: &mut Glb) {
    let mut channels = Channels::default();
    let mut moved = HashSet::default();
    for one in &animation.moves {
        let Some(&node) = nodes.get(one.node as usize) else { continue };
        let keys = timed(&one.keys);
        if keys.is_empty() || !moved.insert(node) {
            continue;
        }
        let z = if one.node == 0 { root_z } else { 1.0 };
        let times = glb.add_keys(keys.iter().map(|&(time, _)| [time]));
        let poses = || keys.iter().map(|&(_, key)| key);
        channels.add(
            node,
            "translation",
            times,
            glb.add_keys(poses().map(|key| space::point(key.position).to_array())),
        );
        channels.add(node, "rotation", times, add_rotations(poses().map(|key| space::rotation(key.rotation)), glb));
        channels.add(
            node,
            "scale",
            times,
            glb.add_keys(poses().map(|key| [key.scale[0], key.scale[1], z * key.scale[2]])),
        );
    }
    channels.finish(format!("{owner}: {}", animation.name), glb);

    // Each spin has its own period, so each loops as an animation of its own.
    for spin in &animation.spins {
        let period = spin.turns_per_second.abs().recip();
        let Some(&node) = nodes.get(spin.node as usize).filter(|_| (1e-6..1e6).contains(&period)) else { continue };
        let parts = || (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        let times = glb.add_keys(parts().map(|part| [part * period]));
        let mut channels = Channels::default();
        channels.add(node, "rotation", times, add_rotations(parts().map(|part| turn(spin, part)), glb));
        channels.finish(format!("{owner}: {}, spin", animation.name), glb);
    }
}

/// A pose holds when the key before it ends, and the last turns into the first. glTF wants times
/// that rise.
fn timed(keys: &[Key]) -> Vec<(f64, &Key)> {
    let starts = std::iter::once(0.0).chain(keys.iter().map(|key| clamp_finite(key.end)));
    let mut timed: Vec<(f64, &Key)> = Vec::new();
    for (time, key) in starts.zip(keys.iter().cycle()) {
        if timed.last().is_none_or(|&(last, _)| time as f32 > last as f32) {
            timed.push((time, key));
        }
    }
    timed
}

fn turn(spin: &Spin, part: f64) -> DQuat {
    let (s, c) = (TAU * part.copysign(spin.turns_per_second)).sin_cos();
    DQuat::from_mat3(&space::matrix(match spin.axis {
        Spin::Y_AXIS => [c, 0.0, s, 0.0, 1.0, 0.0, -s, 0.0, c],
        Spin::X_AXIS => [1.0, 0.0, 0.0, 0.0, c, -s, 0.0, s, c],
        _ => [c, -s, 0.0, s, c, 0.0, 0.0, 0.0, 1.0],
    }))
}

/// Of the two quaternions for a rotation, each key gets the one nearer to the key before.
fn add_rotations(rotations: impl Iterator<Item = DQuat>, glb: &mut Glb) -> usize {
    let mut last = DQuat::IDENTITY;
    glb.add_keys(rotations.map(|rotation| {
        last = if rotation.dot(last) < 0.0 { -rotation } else { rotation };
        last.to_array()
    }))
}

/// The numbers of the nodes whose transform some animation replaces.
pub fn animated_nodes(object: &Object) -> BTreeSet<usize> {
    let mut nodes = BTreeSet::new();
    for animation in object.animations.iter().flatten() {
        nodes.extend(animation.moves.iter().filter(|one| !one.keys.is_empty()).map(|one| one.node as usize));
        nodes.extend(animation.spins.iter().map(|spin| spin.node as usize));
    }
    nodes
}
