//! Code lengths by Huffman's own method. Package-merge would take longer than a small picture does.

/// A complete code of at most `limit` bits. Weight 0 gives length 0, unless fewer than two symbols
/// have weight: not every reader takes a code of one symbol.
pub fn for_weights<const N: usize>(weights: &[u32; N], limit: u8) -> [u8; N] {
    // The weight is in the high half and the symbol in the low one, so that sorting is quick.
    let leaf = |symbol: usize| u64::from(weights[symbol]) << 32 | symbol as u64;
    let mut leaves: Vec<u64> = (0..N).filter(|&symbol| weights[symbol] > 0).map(leaf).collect();
    let missing = 2usize.saturating_sub(leaves.len());
    leaves.extend((0..N).filter(|&symbol| weights[symbol] == 0).take(missing).map(leaf));
    leaves.sort_unstable();

    let mut sorted: Vec<u32> = leaves.iter().map(|leaf| (leaf >> 32) as u32).collect();
    loop {
        let depths = depths(&sorted);
        if depths.iter().all(|&depth| depth <= limit) {
            let mut lengths = [0; N];
            for (&leaf, depth) in leaves.iter().zip(depths) {
                lengths[leaf as u32 as usize] = depth;
            }
            return lengths;
        }
        // Weights that are more alike give a flatter tree.
        for weight in &mut sorted {
            *weight = *weight / 4 + 1;
        }
    }
}

/// The depth of each leaf, for weights in rising order. Joined nodes come out in rising order too,
/// so the two lightest are always at the fronts of two queues.
fn depths(leaves: &[u32]) -> Vec<u8> {
    let count = leaves.len();
    let root = 2 * count - 2;
    let mut weights = leaves.to_vec();
    weights.resize(root + 1, u32::MAX);
    let mut parents = vec![root; root];
    let mut next_leaf = 0;
    let mut next_joined = count;
    for node in count..=root {
        let mut sum = 0;
        for _ in 0..2 {
            let is_leaf = next_leaf < count && weights[next_leaf] <= weights[next_joined];
            let child = if is_leaf { next_leaf } else { next_joined };
            next_leaf += usize::from(is_leaf);
            next_joined += usize::from(!is_leaf);
            sum += weights[child];
            parents[child] = node;
        }
        weights[node] = sum;
    }
    let mut depths = vec![0; root + 1];
    for node in (0..root).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(count);
    depths
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::canonical::fullness;

    #[test]
    fn weights_of_a_to_f_give_the_published_lengths() {
        assert_eq!(for_weights(&[11, 14, 12, 13, 24, 26], 15), [3, 3, 3, 3, 2, 2]);
    }

    #[test]
    fn a_code_is_complete_and_within_the_limit() {
        let doubling: [u32; 19] = std::array::from_fn(|symbol| 1 << symbol);
        let lengths = for_weights(&doubling, 7);
        assert!(fullness(&lengths).is_eq() && lengths.iter().all(|length| (1..=7).contains(length)), "{lengths:?}");
        assert_eq!(for_weights(&[0, 0, 0], 15), [1, 1, 0]);
        assert_eq!(for_weights(&[0, 0, 9], 15), [1, 0, 1]);
    }
}
