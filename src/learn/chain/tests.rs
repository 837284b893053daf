//! The chain's mathematics against enumerating every path, and against finite differences.

use std::ops::Range;

use fastrand::Rng;
use itertools::Itertools;

use super::{train::Likelihood, *};
use crate::learn::{
    Progress,
    lbfgs::{Objective, assert_gradient, minimise},
};

const NODE_FEATURES: usize = 14;
const EDGE_FEATURES: usize = 3;

fn random_examples(random: &mut Rng, labels: usize, lengths: &[usize]) -> Examples {
    let mut examples = Examples {
        node_features: NODE_FEATURES,
        edge_features: EDGE_FEATURES,
        labels,
        ..Examples::default()
    };
    for &length in lengths {
        examples.sequences.push(examples.gold.len()..examples.gold.len() + length);
        for _ in 0..length {
            // Features 0 and 1 always fire together, so there is always something to merge.
            let pair = if random.bool() { 0..2 } else { 0..0 };
            examples.nodes.push_row(pair.chain((0..2).map(|_| random.u32(2..NODE_FEATURES as u32))));
            examples.edges.push_row((0..EDGE_FEATURES as u32).filter(|_| random.bool()));
            examples.gold.push(random.u16(..labels as u16));
        }
    }
    examples
}

fn random_chain(random: &mut Rng, labels: usize, spread: f32) -> Chain {
    let mut weights = |count: usize| (0..count + PADDING).map(|_| (random.f32() - 0.5) * spread).collect();
    Chain { labels, nodes: weights(NODE_FEATURES * labels), edges: weights(EDGE_FEATURES * labels * labels) }
}

/// Every path through these positions, the most probable first.
fn enumerate(chain: &Chain, examples: &Examples, positions: Range<usize>) -> Vec<Path> {
    let score = |path: &[Label]| -> f64 {
        let mut sum = 0.0;
        for (t, position) in positions.clone().enumerate() {
            sum += examples
                .nodes
                .row(position)
                .iter()
                .map(|&f| f64::from(chain.weight(f, path[t])))
                .sum::<f64>();
            for &f in examples.edges.row(position).iter().filter(|_| t > 0) {
                let row = f as usize * chain.labels + usize::from(path[t - 1]);
                sum += f64::from(chain.edges[row * chain.labels + usize::from(path[t])]);
            }
        }
        sum.exp()
    };
    let all = positions.clone().map(|_| 0..chain.labels as Label).multi_cartesian_product().collect_vec();
    let total: f64 = all.iter().map(|path| score(path)).sum();
    let paths = all.into_iter().map(|labels| Path { probability: score(&labels) / total, labels });
    paths.sorted_by(|a, b| b.probability.total_cmp(&a.probability)).collect()
}

#[test]
fn nbest_and_marginals_match_enumeration() {
    let mut random = Rng::with_seed(1);
    for (labels, length) in [1, 2, 3, 4, 5, 9].into_iter().cartesian_product(1..=4) {
        let (examples, chain) =
            (random_examples(&mut random, labels, &[length]), random_chain(&mut random, labels, 4.0));
        let (all, posterior) =
            (enumerate(&chain, &examples, 0..length), chain.posterior(&examples.nodes, &examples.edges));
        let best = posterior.best(10);
        assert_eq!(best.iter().map(|path| &path.labels).unique().count(), all.len().min(10));
        for (found, expected) in best.iter().zip(&all) {
            let own = all.iter().find(|path| path.labels == found.labels).unwrap();
            assert!(
                (found.probability - expected.probability).abs() < 1e-5,
                "{found:?} against {expected:?}"
            );
            assert!((found.probability - own.probability).abs() < 1e-5);
        }
        for (position, label) in (0..length).cartesian_product(0..labels as Label) {
            let expected: f64 =
                all.iter().filter(|path| path.labels[position] == label).map(|path| path.probability).sum();
            assert!((posterior.marginal(position, label) - expected).abs() < 1e-5);
        }
    }
}

#[test]
fn the_gradient_matches_finite_differences() {
    for labels in [2, 3, 4, 6] {
        let examples = random_examples(&mut Rng::with_seed(2), labels, &[1, 4, 3, 5]);
        let mut likelihood = Likelihood::new(&examples, |_| true, 2.0);
        let parameters = likelihood.curvatures().len();
        assert_gradient(&mut likelihood, parameters, 3);
    }
}

#[test]
fn the_merged_objective_is_that_of_the_unmerged_model() {
    let mut random = Rng::with_seed(4);
    let examples = random_examples(&mut random, 3, &[3, 4, 2]);
    let mut likelihood = Likelihood::new(&examples, |sequence| sequence != 1, 2.0);
    let mut weights: Vec<f32> = likelihood.curvatures().iter().map(|_| random.f32() - 0.5).collect();
    weights.iter_mut().rev().take(PADDING).for_each(|padding| *padding = 0.0);
    let chain = likelihood.chain(&weights);
    assert!(weights.len() < chain.weight_count());
    let mut expected = chain.nodes.iter().chain(&chain.edges).map(|&w| f64::from(w * w)).sum::<f64>() / 4.0;
    for positions in [0..3, 7..9] {
        let paths = enumerate(&chain, &examples, positions.clone());
        expected -= paths
            .iter()
            .find(|path| path.labels == examples.gold[positions.clone()])
            .unwrap()
            .probability
            .ln();
    }
    assert!((likelihood.evaluate(&weights, &mut weights.clone()) - expected).abs() < 1e-4);
}

#[test]
fn dual_ascent_alone_nears_the_optimum_that_lbfgs_alone_finds() {
    for labels in [2, 3, 6] {
        let mut examples = random_examples(&mut Rng::with_seed(7), labels, &[1, 2, 3, 4].repeat(30));
        examples.edges = examples.gold.iter().map(|_| [0, 2]).collect();
        let (mut likelihood, settings) = (Likelihood::new(&examples, |_| true, 0.5), Settings::with_c(0.5));
        let curvatures = likelihood.curvatures();
        let mut weights = vec![0.0; curvatures.len()];
        let at_zero = likelihood.evaluate(&weights, &mut weights.clone());
        assert!(likelihood.ascend(settings, &mut weights, &Progress::default()).unwrap());
        let optimum = minimise(&mut likelihood, &curvatures, 1e-7, &Progress::default()).unwrap().objective;
        let left = (likelihood.evaluate(&weights, &mut weights.clone()) - optimum) / (at_zero - optimum);
        assert!((-1e-4..0.1).contains(&left), "{left} of the way is left with {labels} labels");
    }
}

#[test]
fn a_long_sequence_with_huge_weights_stays_finite() {
    let mut random = Rng::with_seed(5);
    let (examples, chain) = (random_examples(&mut random, 3, &[2000]), random_chain(&mut random, 3, 300.0));
    let posterior = chain.posterior(&examples.nodes, &examples.edges);
    for position in 0..2000 {
        let total: f64 = (0..3).map(|label| posterior.marginal(position, label)).sum();
        assert!((total - 1.0).abs() < 1e-3, "{total} at {position}");
    }
    assert!(posterior.best(10).iter().all(|path| (0.0..=1.0).contains(&path.probability)));
}

#[test]
fn training_gives_the_same_bits_on_any_number_of_threads() {
    let examples = random_examples(&mut Rng::with_seed(6), 3, &[20; 300]);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            Chain::train(&examples, |_| true, Settings::with_c(1.0), &Progress::default()).unwrap()
        })
    });
    assert_eq!(one, three);
    assert!(one.1 < 6000.0 * 3f64.ln());
}
