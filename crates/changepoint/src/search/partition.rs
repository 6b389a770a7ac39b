//! The exact best set of changes among candidates, by dynamic programming.

use lan_test::sums::Sum;

use super::{
    Sums,
    envelope::{Envelope, Start},
};
use crate::prepare::Space;

/// A boundary that a segmentation may use.
struct Node {
    at: usize,
    /// Every segmentation uses it: an end of the series, or a known change.
    forced: bool,
    area: Option<usize>,
    sums: Sum,
}

/// The best value of the series up to each node, and the node before it.
type Layer = Vec<Option<(f64, usize)>>;

/// The changes among the sorted `candidates` whose noncentrality most exceeds `penalty` for each.
pub(crate) fn penalized(
    sums: &Sums<'_>,
    space: &Space,
    candidates: &[usize],
    penalty: f64,
) -> Vec<usize> {
    let nodes = nodes(sums, space, candidates);
    let (mut layer, mut sweep): (Layer, _) = (vec![Some((0.0, 0))], Sweep::default());
    for (i, node) in nodes.iter().enumerate().skip(1) {
        let best = sweep.best(&nodes, &layer, i, space);
        layer.push(
            best.map(|(value, from)| (if node.forced { value } else { value - penalty }, from)),
        );
    }
    trace(&nodes, |node| layer[node].map(|best| best.1))
}

/// The best `count` changes among the sorted `candidates`; `None` if they have no room.
pub(crate) fn exactly(
    sums: &Sums<'_>,
    space: &Space,
    candidates: &[usize],
    count: usize,
) -> Option<Vec<usize>> {
    let nodes = nodes(sums, space, candidates);
    if count > nodes.len() {
        return None;
    }
    // Layer k counts k changes up to and including a node, so a free node extends the layer below.
    let (mut below, mut links): (Layer, Vec<Vec<u32>>) = (vec![None; nodes.len()], Vec::new());
    for k in 0..=count {
        let mut layer: Layer = vec![(k == 0).then_some((0.0, 0))];
        let (mut adding, mut closing) = (Sweep::default(), Sweep::default());
        for (i, node) in nodes.iter().enumerate().skip(1) {
            let added = adding.best(&nodes, &below, i, space);
            layer.push(if node.forced {
                closing.best(&nodes, &layer, i, space)
            } else {
                added
            });
        }
        links.push(
            layer
                .iter()
                .map(|best| best.map_or(0, |best| best.1 as u32))
                .collect(),
        );
        below = layer;
    }
    below[nodes.len() - 1]?;
    let mut k = count;
    Some(trace(&nodes, |node| {
        let from = links[k][node] as usize;
        k -= usize::from(!nodes[node].forced);
        Some(from)
    }))
}

fn nodes(sums: &Sums<'_>, space: &Space, candidates: &[usize]) -> Vec<Node> {
    let node = |at: usize, forced: bool| Node {
        at,
        forced,
        area: space.area_of(at).filter(|_| !forced),
        sums: sums.before(at),
    };
    let (mut nodes, mut left) = (vec![node(0, true)], 0);
    for &right in space.known.iter().chain([&space.len]) {
        let range = space.between(left, right);
        let inside = candidates[candidates.partition_point(|&at| at < range.start)..]
            .iter()
            .take_while(|&&at| at < range.end);
        nodes.extend(
            inside
                .map(|&at| node(at, false))
                .filter(|node| space.areas.is_empty() || node.area.is_some()),
        );
        nodes.push(node(right, true));
        left = right;
    }
    nodes
}

/// The free nodes on the way back from the last node.
fn trace(nodes: &[Node], mut previous: impl FnMut(usize) -> Option<usize>) -> Vec<usize> {
    let (mut changes, mut node) = (Vec::new(), nodes.len() - 1);
    while let Some(from) = previous(node).filter(|&from| from > 0) {
        changes.extend((!nodes[from].forced).then_some(nodes[from].at));
        node = from;
    }
    changes.reverse();
    changes
}

/// One pass over the nodes, which admits each as a start once it lies far enough behind.
#[derive(Default)]
struct Sweep {
    envelope: Envelope,
    admitted: usize,
}

impl Sweep {
    /// The best value of a last segment that ends at node `end`, given the `values` of its start.
    /// It must be called for every forced node, in order.
    fn best(
        &mut self,
        nodes: &[Node],
        values: &Layer,
        end: usize,
        space: &Space,
    ) -> Option<(f64, usize)> {
        let target = &nodes[end];
        // `nodes` has already kept the candidates away from forced nodes.
        let ready = |node: &Node| {
            target.forced
                || node.forced
                || (node.at + space.gap <= target.at
                    && (node.area.is_none() || node.area != target.area))
        };
        while self.admitted < end && ready(&nodes[self.admitted]) {
            if let Some((value, _)) = values[self.admitted] {
                self.envelope.insert(Start {
                    node: self.admitted,
                    value,
                    sums: nodes[self.admitted].sums,
                });
            }
            self.admitted += 1;
        }
        let best = self.envelope.best(target.sums);
        if target.forced {
            self.envelope.clear();
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    /// Every admissible set of changes, with `sum(S^2 / W)` summed directly.
    fn brute_force(scores: &[f64], weights: &[f64], space: &Space) -> Vec<(Vec<usize>, f64)> {
        let n = scores.len();
        let admissible = |changes: &[usize], edges: &[usize]| {
            let free = |at: &usize| changes.contains(at);
            let gaps = edges.windows(2).all(|e| {
                let gap = if e[1] == n { space.end_gap } else { space.gap };
                e[1] > e[0] && (e[1] - e[0] >= gap || !e.iter().any(free))
            });
            let per_area = space
                .areas
                .iter()
                .map(|area| changes.iter().filter(|at| area.contains(at)).count());
            let areas = space.areas.is_empty()
                || (per_area.clone().all(|k| k <= 1) && per_area.sum::<usize>() == changes.len());
            gaps && areas && changes.iter().all(|&at| at >= space.first)
        };
        let sets = (0..1_u32 << (n - 1)).filter_map(|bits| {
            let changes: Vec<usize> = (1..n).filter(|at| bits >> (at - 1) & 1 == 1).collect();
            let mut edges = [&[0, n][..], &changes, &space.known].concat();
            edges.sort_unstable();
            let part = |e: &[usize]| {
                scores[e[0]..e[1]].iter().sum::<f64>().powi(2)
                    / weights[e[0]..e[1]].iter().sum::<f64>()
            };
            admissible(&changes, &edges).then(|| (changes, edges.windows(2).map(part).sum()))
        });
        sets.collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_search_equals_brute_force(
            rows in prop::collection::vec((-4.0..4.0, 0.2..3.0), 6..12),
            gap in 1_usize..4,
            first in 0_usize..4,
            layout in 0..4,
            circular: bool,
            penalty in 0.1..8.0_f64,
        ) {
            let (scores, weights): (Vec<f64>, Vec<f64>) = rows.into_iter().unzip();
            let len = scores.len();
            let known = if layout == 1 || layout == 3 { vec![4] } else { vec![] };
            let areas = if layout >= 2 { vec![1..3, 3..4, 5..9] } else { vec![] };
            let space = Space { len, gap, end_gap: if circular { 1 } else { gap }, first, known, areas };
            let sums = Sums::new(&scores, Some(&weights), vec![(len, 0.0)]);
            let (all, sets) = ((1..len).collect::<Vec<_>>(), brute_force(&scores, &weights, &space));
            let net = |set: &(Vec<usize>, f64)| set.1 - penalty * set.0.len() as f64;
            let best = sets.iter().max_by(|a, b| net(a).total_cmp(&net(b))).unwrap();
            prop_assert_eq!(&penalized(&sums, &space, &all, penalty), &best.0);
            for count in 1..4 {
                let best = sets.iter().filter(|set| set.0.len() == count).max_by(|a, b| a.1.total_cmp(&b.1));
                prop_assert_eq!(exactly(&sums, &space, &all, count), best.map(|set| set.0.clone()));
            }
        }
    }
}
