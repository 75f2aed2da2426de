//! Times the native `regex` crate: a line of JSON in, and a line of JSON out, as in `../job.ts`.

use std::error::Error;
use std::hint::black_box;
use std::io::stdin;
use std::time::Instant;

use regex::bytes::{CaptureLocations, Regex, RegexBuilder};
use serde::Deserialize;
use serde_json::{Value, json};

/// Quick runs are timed in batches this long, far above the clock's cost.
const BATCH_MS: f64 = 2.0;
const LEAST_SAMPLES: usize = 3;
/// As in rebar. The default refuses the larger dictionaries.
const SIZE_LIMIT: usize = 100 << 20;

#[derive(Deserialize)]
struct Request {
    job: Job,
    budget: Budget,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Job {
    model: String,
    patterns: Vec<String>,
    case_insensitive: bool,
    unicode: bool,
    replacement: String,
    haystack: String,
    repeat: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Budget {
    warm_up_ms: f64,
    measure_ms: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in stdin().lines() {
        let Request { job, budget } = serde_json::from_str(&line?)?;
        let outcome = measure(&job, &budget)
            .unwrap_or_else(|error| json!({ "failure": "error", "detail": error.to_string() }));
        println!("{outcome}");
    }
    Ok(())
}

fn measure(job: &Job, budget: &Budget) -> Result<Value, regex::Error> {
    let mut builder = RegexBuilder::new(&as_one_pattern(&job.patterns));
    builder.case_insensitive(job.case_insensitive).unicode(job.unicode).size_limit(SIZE_LIMIT);
    let regex = builder.build()?;
    let mut groups = regex.capture_locations();
    let haystack = job.haystack.repeat(job.repeat.unwrap_or(1));
    let text = haystack.as_bytes();
    let lines = || haystack.lines().map(str::as_bytes).collect::<Vec<_>>();

    Ok(match job.model.as_str() {
        "count" => time(budget, || regex.find_iter(text).count()),
        "count-spans" => time(budget, || regex.find_iter(text).map(|found| found.len()).sum()),
        "count-captures" => time(budget, || count_captures(&regex, &mut groups, text)),
        "grep" | "filter" => {
            let lines = lines();
            time(budget, || lines.iter().filter(|line| regex.is_match(line)).count())
        }
        "grep-captures" => {
            let lines = lines();
            time(budget, || {
                lines.iter().map(|line| count_captures(&regex, &mut groups, line)).sum()
            })
        }
        "compile" => time(budget, || builder.build().map_or(0, |new| new.find_iter(text).count())),
        "find" => time(budget, || regex.find(text).map_or(0, |found| found.end())),
        "replace-all" => time(budget, || regex.replace_all(text, job.replacement.as_bytes()).len()),
        model => json!({ "failure": "unsupported", "detail": format!("takes no part in {model}") }),
    })
}

/// The crate's sets give no positions; this alternation has the same matches.
fn as_one_pattern(patterns: &[String]) -> String {
    patterns.iter().map(|pattern| format!("(?:{pattern})")).collect::<Vec<_>>().join("|")
}

fn count_captures(regex: &Regex, groups: &mut CaptureLocations, text: &[u8]) -> usize {
    let (mut count, mut at) = (0, 0);
    while at <= text.len()
        && let Some(found) = regex.captures_read_at(groups, text, at)
    {
        count += (0..groups.len()).filter(|&group| groups.get(group).is_some()).count();
        at = found.end() + usize::from(found.is_empty());
    }
    count
}

fn time(budget: &Budget, mut run: impl FnMut() -> usize) -> Value {
    let count = run();
    let mut sample_for = |ms: f64, batch: usize, least_samples: usize| {
        let mut samples = Vec::new();
        let begun = Instant::now();
        while samples.len() < least_samples || ms_since(begun) < ms {
            let start = Instant::now();
            for _ in 0..batch {
                assert_eq!(black_box(run()), count);
            }
            samples.push(ms_since(start) / batch as f64);
        }
        samples
    };
    let warm_up_runs = sample_for(budget.warm_up_ms, 1, 1).len();
    let batch = (BATCH_MS * warm_up_runs as f64 / budget.warm_up_ms).ceil() as usize;
    let mut samples = sample_for(budget.measure_ms, batch, LEAST_SAMPLES);
    samples.sort_by(f64::total_cmp);
    json!({ "ms": samples[samples.len() / 2], "count": count })
}

fn ms_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1000.0
}
