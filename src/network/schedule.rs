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
        // Each user takes its better slot.
        let rates: [&[f64]; 2] = [&[4.0, 1.0], &[10.0, 30.0]];
        assert_eq!((proportional_fair(&rates), round_robin(&rates)), (vec![2.0, 15.0], vec![1.25, 10.0]));
        // The first user takes slot 0, and the two steady ones share slot 1 and a third of slot 0: ln(x) + 2 ln(2 - x)
        // is largest at x = 2 / 3.
        let shares = proportional_fair(&[&[6.0, 0.0], &[3.0, 3.0], &[9.0, 9.0]]);
        for (share, expected) in shares.iter().zip([2.0, 1.0, 3.0]) {
            assert!((share / expected - 1.0).abs() < 0.01, "{shares:?}");
        }
    }
}
