//! Prints the argon2id hashes (19 MiB, t=2, p=1) that all cores together compute in a second, reusing their memory.

use std::time::{Duration, Instant};

use argon2_rust::params::Memory;
use argon2_rust::{Algorithm, Argon2, Params, Version};

const TIME: Duration = Duration::from_secs(3);

fn rate() -> Result<f64, argon2_rust::Error> {
    let params = Params::builder().memory(Memory::mib(19)).passes(2).lanes(1).build()?;
    let mut hasher = Argon2::new(Algorithm::Argon2id, Version::V0x13, params).hasher();
    let (started, mut hashes) = (Instant::now(), 0);
    while started.elapsed() < TIME {
        hasher.hash_into(b"a password", &[0; 16], &mut [0; 32])?;
        hashes += 1;
    }
    Ok(f64::from(hashes) / started.elapsed().as_secs_f64())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let threads: Vec<_> =
        (0..std::thread::available_parallelism()?.get()).map(|_| std::thread::spawn(rate)).collect();
    let mut total = 0.0;
    for thread in threads {
        total += thread.join().map_err(|_| "a thread panicked")??;
    }
    println!("{total}");
    Ok(())
}
