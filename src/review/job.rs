//! Work in the background.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, mpsc},
    thread,
};

use crate::learn::Progress;

/// Tells the event loop that a job has ended.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// Lets keys go before the calling thread's work. Only Linux gives each thread a priority of its own.
pub fn yield_to_the_screen() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}

/// One computation on a thread of its own. Dropping the job cancels it.
pub struct Job<T> {
    progress: Progress,
    result: mpsc::Receiver<Result<T, String>>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(waker: &Waker, work: impl FnOnce(&Progress) -> Result<T, String> + Send + 'static) -> Self {
        let (progress, waker, (sender, result)) = (Progress::default(), waker.clone(), mpsc::channel());
        let (watcher, on_failure) = (progress.part(0.0), sender.clone());
        let started = thread::Builder::new().stack_size(8 << 20).spawn(move || {
            yield_to_the_screen();
            // A fault in a model must not take the editor down with it.
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&progress))).unwrap_or_else(|panic| {
                let message = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                Err(format!("internal error: {}", message.unwrap_or("a background job failed")))
            });
            let _ = sender.send(outcome);
            waker();
        });
        if let Err(error) = started {
            let _ = on_failure.send(Err(format!("cannot start a thread: {error}")));
        }
        Self { progress: watcher, result }
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// If the job in `slot` has ended, empties the slot and gives the result with the job's warnings.
    pub fn finish(slot: &mut Option<Self>) -> Option<(Result<T, String>, Vec<String>)> {
        let result = slot.as_ref()?.result.try_recv().ok()?;
        Some((result, slot.take()?.progress.warnings()))
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_job_becomes_its_error() {
        let (sender, woken) = mpsc::channel();
        let waker: Waker = Arc::new(move || sender.send(()).unwrap());
        let mut slot = Some(Job::<()>::start(&waker, |_| panic!("oh dear")));
        woken.recv().unwrap();
        assert_eq!(Job::finish(&mut slot).unwrap().0, Err("internal error: oh dear".into()));
        assert!(slot.is_none());
    }
}
