//! The logarithmic axis of a map, on which each measured value owns a band.

/// A value and how it is written. One that `--fine` has put between those of the grid has no label.
#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

impl Tick {
    pub fn new(value: u64, label: impl Into<String>) -> Self {
        let (value, label) = (value as f64, label.into());
        Self { value, label }
    }

    pub fn is_labelled(&self) -> bool {
        !self.label.is_empty()
    }
}

/// How many of the ticks have a label.
pub fn labelled(ticks: &[Tick]) -> usize {
    ticks.iter().filter(|tick| tick.is_labelled()).count()
}

/// Where ascending, positive values and their bands lie, in pixels from the start of the axis.
#[derive(Debug)]
pub struct Axis {
    logs: Vec<f64>,
    pub ticks: Vec<f64>,
    /// One more than there are ticks: a band ends half way to the next tick.
    pub edges: Vec<f64>,
    /// Whether some values were too close for a label, so that all are evenly spaced instead.
    pub stretched: bool,
}

impl Axis {
    /// An axis of about `length` whose labels are at least `narrowest` apart. With values between
    /// those, it runs from the first value to the last.
    pub fn new(values: &[Tick], length: f64, narrowest: f64) -> Self {
        let labelled = Vec::from_iter(values.iter().filter(|it| it.is_labelled()).cloned());
        let coarse = Self::of_bands(&labelled, length, narrowest);
        if labelled.len() == values.len() {
            return coarse;
        }
        let (length, margin) = (coarse.length(), coarse.ticks[0]);
        let place = |tick: &Tick| {
            let from_first = coarse.locate(tick.value).unwrap_or(margin) - margin;
            from_first * length / (length - 2.0 * margin)
        };
        let ticks = Vec::from_iter(values.iter().map(place));
        let middles = ticks.windows(2).map(|pair| pair[0].midpoint(pair[1]));
        Self {
            logs: values.iter().map(|tick| tick.value.ln()).collect(),
            edges: [0.0].into_iter().chain(middles).chain([length]).collect(),
            ticks,
            stretched: coarse.stretched,
        }
    }

    fn of_bands(values: &[Tick], length: f64, narrowest: f64) -> Self {
        let logs: Vec<f64> = values.iter().map(|tick| tick.value.ln()).collect();
        let mut steps: Vec<f64> = logs.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let mut smallest = steps.iter().copied().fold(f64::INFINITY, f64::min);
        let mut unit = length / (steps.iter().sum::<f64>() + smallest);
        let stretched = smallest * unit < narrowest;
        if stretched {
            (smallest, unit) = (1.0, length / logs.len() as f64);
            steps.fill(1.0);
        }
        let end_band = if steps.is_empty() {
            length
        } else {
            (smallest * unit).max(narrowest)
        };

        let mut ticks = vec![end_band / 2.0];
        let mut edges = vec![0.0];
        for step in &steps {
            let (last, gap) = (ticks[ticks.len() - 1], (step * unit).max(narrowest));
            edges.push(last + gap / 2.0);
            ticks.push(last + gap);
        }
        edges.push(ticks[ticks.len() - 1] + end_band / 2.0);
        if values.is_empty() {
            (ticks, edges) = (Vec::new(), vec![0.0]);
        }
        Self {
            logs,
            ticks,
            edges,
            stretched,
        }
    }

    pub fn length(&self) -> f64 {
        self.edges[self.edges.len() - 1]
    }

    /// Where any value lies, unless that is off the axis.
    pub fn locate(&self, value: f64) -> Option<f64> {
        let log = value.ln();
        let position = match self.logs[..] {
            [] => return None,
            // A lone band is taken to span a factor of two.
            [only] => self.ticks[0] + (log - only) / 2f64.ln() * self.length(),
            _ => {
                let above = self
                    .logs
                    .partition_point(|&tick| tick < log)
                    .clamp(1, self.logs.len() - 1);
                let share =
                    (log - self.logs[above - 1]) / (self.logs[above] - self.logs[above - 1]);
                self.ticks[above - 1] + share * (self.ticks[above] - self.ticks[above - 1])
            }
        };
        (0.0..=self.length())
            .contains(&position)
            .then_some(position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn axis(values: &[f64]) -> Axis {
        let ticks: Vec<_> = values
            .iter()
            .map(|&value| Tick {
                value,
                label: value.to_string(),
            })
            .collect();
        Axis::new(&ticks, 400.0, 50.0)
    }

    #[test]
    fn equal_factors_take_equal_room() {
        let axis = axis(&[200.0, 400.0, 1600.0]);
        let rounded = |positions: &[f64]| positions.iter().map(|at| at.round()).collect::<Vec<_>>();
        assert_eq!(rounded(&axis.ticks), [50.0, 150.0, 350.0]);
        assert_eq!(rounded(&axis.edges), [0.0, 100.0, 250.0, 400.0]);
        assert_eq!(axis.locate(800.0).map(f64::round), Some(250.0));
        assert_eq!(axis.locate(100.0), None);
        assert!(!axis.stretched);
    }

    #[test]
    fn a_traced_axis_ends_at_its_values() {
        let ticks = [(4, "4"), (8, ""), (16, "16")].map(|(value, label)| Tick::new(value, label));
        let axis = Axis::new(&ticks, 400.0, 50.0);
        let rounded = |positions: &[f64]| positions.iter().map(|at| at.round()).collect::<Vec<_>>();
        assert_eq!(rounded(&axis.ticks), [0.0, 200.0, 400.0]);
        assert_eq!(rounded(&axis.edges), [0.0, 100.0, 300.0, 400.0]);
    }

    #[test]
    fn close_values_keep_room_for_a_label() {
        let axis = axis(&[2.0, 63.0, 64.0, 65.0]);
        assert!(axis.stretched);
        assert!(axis.edges.windows(2).all(|band| band[1] - band[0] > 49.9));
    }
}
