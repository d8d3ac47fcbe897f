//! Named counters, and the profile of instantiation.

use std::collections::BTreeMap;

/// A quantifier with instances in this many generations feeds itself, directly or through others.
const GENERATIONS_OF_A_LOOP: u32 = 10;

#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub instances: u64,
    /// A bit for each generation in which it had one.
    generations: u128,
}

#[derive(Clone, Default)]
pub struct Statistics {
    counts: BTreeMap<&'static str, u64>,
    quantifiers: BTreeMap<String, Profile>,
}

impl Profile {
    pub fn count(&mut self, generation: u32) {
        self.instances += 1;
        self.generations |= 1 << generation.min(u128::BITS - 1);
    }

    pub fn is_loop(&self) -> bool {
        self.generations.count_ones() >= GENERATIONS_OF_A_LOOP
    }
}

impl Statistics {
    pub fn add(&mut self, name: &'static str, count: u64) {
        *self.counts.entry(name).or_default() += count;
    }

    pub fn add_profile(&mut self, quantifier: &str, profile: Profile) {
        let sum = self.quantifiers.entry(quantifier.to_owned()).or_default();
        (sum.instances, sum.generations) = (sum.instances + profile.instances, sum.generations | profile.generations);
    }

    pub fn merge(&mut self, other: &Statistics) {
        other.counts.iter().for_each(|(name, &count)| self.add(name, count));
        other.quantifiers.iter().for_each(|(name, &profile)| self.add_profile(name, profile));
    }

    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.counts.iter().map(|(&name, &count)| (name, count))
    }

    /// The quantifiers by name, those with the most instances first.
    pub fn quantifiers(&self) -> Vec<(&str, Profile)> {
        let mut all: Vec<_> = self.quantifiers.iter().map(|(name, &profile)| (name.as_str(), profile)).collect();
        all.sort_by_key(|quantifier| std::cmp::Reverse(quantifier.1.instances));
        all
    }
}
