//! Throughput with full buffers. A panel holds one user's weights at a time, so each slot goes whole to one user.

/// The turns that the mean user gets. The error of a proportional-fair share falls as one over this.
const TURNS: usize = 200;

/// From each user's rate in each slot.
pub fn round_robin(rates: &[&[f64]]) -> Vec<f64> {
    rates.iter().map(|slots| slots.iter().sum::<f64>() / (slots.len() * rates.len()) as f64).collect()
}

/// The slots repeat, and each goes to the user whose rate is highest against all that it has had so far.
///
/// In the long run this maximises the sum of the logarithms of the throughputs.
pub fn proportional_fair(rates: &[&[f64]]) -> Vec<f64> {
    let slots = rates.first().map_or(1, |slots| slots.len());
    let reachable = rates.iter().filter(|slots| slots.iter().any(|&rate| rate > 0.0)).count().max(1);
    if slots == 1 {
        // Without fading, the fair shares of time are equal.
        return rates.iter().map(|slots| slots[0] / reachable as f64).collect();
    }
    let (turns, mut had) = (reachable * TURNS.next_multiple_of(slots), vec![0.0; rates.len()]);
    for turn in 0..turns {
        let claim = |user: usize| rates[user][turn % slots] / f64::max(had[user], 1e-100);
        let winner = (1..rates.len()).fold(0, |best, user| if claim(user) > claim(best) { user } else { best });
        had[winner] += rates[winner][turn % slots];
    }
    had.iter().map(|sum| sum / turns as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fair_shares_maximise_the_sum_of_logarithms() {
        let check = |rates: &[&[f64]], optimum: &[f64]| {
            let shares = proportional_fair(rates);
            let errors = shares.iter().zip(optimum).map(|(share, best)| (share / best - 1.0).abs());
            assert!(errors.fold(0.0, f64::max) < 2.0 / TURNS as f64, "{shares:?}");
        };
        // Each user takes its better slot.
        check(&[&[4.0, 1.0], &[10.0, 30.0]], &[2.0, 15.0]);
        // The first user takes a share x of slot 0, and two steady ones the rest: ln(x) + 2 ln(2 - x) peaks at 2 / 3.
        check(&[&[6.0, 0.0], &[3.0, 3.0], &[9.0, 9.0]], &[2.0, 1.0, 3.0]);
    }

    #[test]
    fn round_robin_shares_every_slot_equally() {
        assert_eq!(round_robin(&[&[4.0, 1.0], &[10.0, 30.0]]), [1.25, 10.0]);
    }
}
